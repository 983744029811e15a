package tree

import (
	"cmp"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// mostRemembered bounds the nodes that a user's memory names. Past it the oldest choice is forgotten.
const mostRemembered = 300

// memory is how one user has opened a tree.
type memory struct {
	// Depth replaces the tree's OpenDepth, unless it is 0.
	Depth int `json:"depth,omitempty"`
	// Turned are the nodes that they have opened or closed, the latest last.
	Turned []turned `json:"turned,omitempty"`
}

type turned struct {
	Key  string `json:"key"`
	Open bool   `json:"open,omitempty"`
	// More is how many further pages of children show.
	More int `json:"more,omitempty"`
}

func (m *memory) of(key string) (own turned, known bool) {
	if at := slices.IndexFunc(m.Turned, func(t turned) bool { return t.Key == key }); at >= 0 {
		return m.Turned[at], true
	}
	return turned{Key: key}, false
}

func (m *memory) note(own turned) {
	m.Turned = append(slices.DeleteFunc(m.Turned, func(t turned) bool { return t.Key == own.Key }), own)
	m.Turned = m.Turned[max(len(m.Turned)-mostRemembered, 0):]
}

func (m *memory) turn(key string, open bool) {
	own, _ := m.of(key)
	own.Open = open
	m.note(own)
}

func (v *View) memoryName() string { return "tree " + v.config.Source.Path() }

func (v *View) recall(c *panel.Context) (m memory, err error) {
	err = c.Preference(v.memoryName(), &m)
	m.Depth = cmp.Or(m.Depth, v.openDepth)
	return m, err
}

func (v *View) memorize(c *panel.Context, change func(*memory)) error {
	var m memory
	if err := c.Preference(v.memoryName(), &m); err != nil {
		return err
	}
	change(&m)
	return c.SetPreference(v.memoryName(), m)
}

// turn opens or closes a node or all of them, or shows more of one's children.
func (v *View) turn(c *panel.Context) error {
	const longestKey = 4000
	key := c.QueryValue("node")
	changes := map[string]func(*memory){
		"open":      func(m *memory) { m.turn(key, true) },
		"close":     func(m *memory) { m.turn(key, false) },
		"open-all":  func(m *memory) { *m = memory{Depth: v.maxDepth} },
		"close-all": func(m *memory) { *m = memory{Depth: 1} },
		"more": func(m *memory) {
			own, _ := m.of(key)
			m.note(turned{key, true, own.More + 1})
		},
	}
	change := changes[c.QueryValue("do")]
	if change == nil || len(key) > longestKey || !model.Storable(key) {
		return panel.ErrNotFound
	}
	if err := v.memorize(c, change); err != nil {
		return err
	}
	return v.finish(c)
}
