package tree

import (
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// The places of a move, relative to the node in its parameter to. Without that, inside and first mean the
// top level of the partition in its parameter tree.
const (
	before = "before"
	after  = "after"
	inside = "inside"
	first  = "first"
)

// mayChange reports whether the user may rearrange a record, or with nil, any.
func (v *View) mayChange(c *panel.Context, record any) bool {
	operation := panel.Use
	if v.stored() {
		operation = panel.Update
	}
	return v.canView(c) && v.config.Source.Permits(c, operation, "", record)
}

// mayDrag reports whether the user may pick a record up, or with nil, any.
func (v *View) mayDrag(c *panel.Context, record any) bool {
	if v.dragging == onlyOut {
		return v.config.Source.Allows(c, access.View, record)
	}
	return v.dragging == anywhere && v.mayChange(c, record)
}

// takesDrops reports whether the user may put any node down here.
func (v *View) takesDrops(c *panel.Context) bool {
	return (v.dragging == anywhere || len(v.receivers) > 0) && v.mayChange(c, nil)
}

// find reads the record of a node.
func (v *View) find(c *panel.Context, key string) (record any, err error) {
	source := v.config.Source
	if len(v.Model.Key) == 1 && v.Model.Key[0].Is(v.Key[0]) {
		record, err = source.Find(c, key)
	} else if record, err = v.keeper.lookUpIn(source.Query(c))(key); record != nil && !source.Allows(c, access.View, record) {
		return nil, panel.ErrForbidden
	}
	if err == nil && (record == nil || v.KeyOf(record) != key || !v.shows(v.PartitionOf(record))) {
		return nil, panel.ErrNotFound
	}
	return record, err
}

// movable is find for a node that the user has picked up.
func (v *View) movable(c *panel.Context, key string) (any, error) {
	record, err := v.find(c, key)
	if err == nil && !v.mayDrag(c, record) {
		return nil, panel.ErrForbidden
	}
	return record, err
}

// moving is a request to move a node into this tree, from the same or another.
type moving struct {
	*View
	c      *panel.Context
	origin *View
	// from and to name nodes as the page does, and tree a partition.
	from, to, place, tree string
}

// split returns the key of the node that a page names, and in a graph that of the parent under which it stands.
func split(id string) (parent, key string) {
	steps := strings.Split("/"+id, "/")
	return steps[len(steps)-2], last(steps)
}

func (m *moving) key() string {
	_, key := split(m.from)
	return key
}

func (v *View) move(c *panel.Context) error {
	m := &moving{View: v, c: c, origin: v, from: c.QueryValue("node"), to: c.QueryValue("to"), place: c.QueryValue("place"), tree: c.QueryValue("tree")}
	if !slices.Contains([]string{before, after, inside, first}, m.place) || m.to == "" && (m.place == before || m.place == after) {
		return &panel.Error{Status: http.StatusBadRequest, Message: "tree.refused.malformed"}
	}
	if path := c.QueryValue("origin"); path != "" {
		if m.origin, _ = c.Provided(viewKey{path}).(*View); m.origin == nil {
			return panel.ErrNotFound
		}
	}
	if err := m.make(); err != nil {
		return err
	}
	if m.to != "" && (m.place == inside || m.place == first) {
		if err := v.memorize(c, func(remembered *memory) { remembered.turn(m.to, true) }); err != nil {
			return err
		}
	}
	return v.finish(c)
}

func (m *moving) make() error {
	receive, crosses := m.receivers[m.origin.config.Source.Model()], m.origin != m.View
	if receive != nil && !crosses && m.Partition != nil {
		record, err := m.find(m.c, m.key())
		if err != nil {
			return err
		}
		crosses = m.PartitionOf(record) != m.tree
	}
	switch {
	case !crosses && m.dragging != anywhere:
		return panel.ErrForbidden
	case !crosses && m.collects:
		return m.collect()
	case !crosses:
		return m.saveNow()
	}
	for _, v := range []*View{m.origin, m.View} {
		if unsaved, err := v.recallDraft(m.c); err != nil {
			return err
		} else if len(unsaved.Moves) > 0 {
			return m.keeper.refuse("tree.refused.unsaved")
		}
	}
	switch {
	case receive != nil:
		return m.hand(receive)
	case m.adjoins(m.origin):
		return m.saveNow()
	default:
		return m.keeper.refuse("tree.refused.foreign")
	}
}

// adjoins reports whether two trees show partitions of the same one, and save a move between them by themselves.
func (v *View) adjoins(other *View) bool {
	plain := func(v *View) bool { return v.Partition != nil && v.dragging == anywhere && v.save == nil }
	return v.keeper == other.keeper && plain(v) && plain(other)
}

func (m *moving) saveNow() error {
	var undo url.Values
	title, err := m.c.Transact("", func(c *panel.Context) (string, error) {
		if err := m.begin(c); err != nil {
			return "", err
		}
		record, err := m.origin.movable(c, m.key())
		if err != nil {
			return "", err
		}
		places, err := m.keeper.Places(c, m.config.Source.Query(c))
		if err != nil {
			return "", err
		}
		at, err := m.route(c, places)
		if err != nil {
			return "", err
		}
		if undo, err = m.wayBack(places, at); err != nil {
			return "", err
		}
		if m.save == nil {
			return m.config.Source.Title(c, record), m.keeper.put(c, m.config.Source, m.config.Source.Key(record), at)
		}
		return m.config.Source.Title(c, record), m.delegate(c, []spot{at})
	})
	if err != nil {
		return err
	}
	c := m.c
	notice := themes.Notice{Title: c.T("tree.moved_back", "Title", title), Color: themes.Success}
	if c.QueryValue("undo") == "" {
		notice.Title = c.T("tree.moved", "Title", title)
		notice.Actions = []themes.Action{{Label: c.T("tree.undo"), URL: m.origin.config.Source.URL(c, movePath) + "?" + undo.Encode(), Effect: themes.Runs}}
	}
	c.Toast(notice)
	return nil
}

// route works out where a node stands, and where it is to.
func (m *moving) route(c *panel.Context, places hierarchy.Places) (spot, error) {
	node, err := places.Node(m.key())
	if err != nil {
		return spot{}, err
	}
	if node.Key == "" {
		return spot{}, panel.ErrNotFound
	}
	if m.Join != nil {
		node.Parent, _ = split(m.from)
	}
	return m.destination(c, places, spot{Key: node.Key, From: node.Parent, Origin: node.Partition})
}

// destination completes a spot from the request's parameters.
func (m *moving) destination(c *panel.Context, places hierarchy.Places, at spot) (spot, error) {
	at.Last, at.Partition = m.place == inside, at.Origin
	if m.to == "" && m.Partition != nil {
		all, err := m.partitions(c)
		if _, shown := choice.Pick(all, m.tree); err == nil && !shown {
			err = m.keeper.refuse("tree.refused.moved")
		}
		at.Partition = m.tree
		return at, err
	} else if m.to == "" {
		return at, nil
	}
	above, key := split(m.to)
	if _, err := m.find(c, key); err != nil && !isRefusal(err) {
		return at, err
	} else if err != nil {
		return at, m.keeper.refuse("tree.refused.moved")
	}
	target, err := places.Node(key)
	if m.Join != nil {
		target.Parent = above
	}
	switch at.Parent, at.Partition = key, target.Partition; {
	case key == at.Key:
		return at, m.keeper.refuse("tree.refused.cycle")
	case m.place == before || m.place == after:
		at.Parent, at.Beside, at.After = target.Parent, key, m.place == after
	}
	return at, err
}

// wayBack returns the parameters of the move that would take one back.
func (m *moving) wayBack(places hierarchy.Places, at spot) (url.Values, error) {
	// In a graph a node is named with its parent.
	id := func(parent, key string) string {
		if m.Join == nil || parent == "" {
			return key
		}
		return parent + "/" + key
	}
	back := url.Values{"node": {id(at.Parent, at.Key)}, "to": {at.From}, "place": {first}, "undo": {"true"}}
	if m.origin.Partition != nil {
		back.Set("tree", at.Origin)
	}
	if m.origin != m.View {
		back.Set("origin", m.config.Source.Path())
	}
	siblings, err := places.Under(at.From, at.Origin)
	if index := slices.IndexFunc(siblings, func(n hierarchy.Node) bool { return n.Key == at.Key }); index > 0 {
		back["to"], back["place"] = []string{id(at.From, siblings[index-1].Key)}, []string{after}
	}
	return back, err
}

// finish tells a script that the tree has changed, and leads any other browser back to it.
func (v *View) finish(c *panel.Context) error {
	if c.Header(region.RefreshHeader) == "" {
		return c.Redirect(c.Referrer(v.URL(c)))
	}
	c.SetHeader(region.DoneHeader, "true")
	return c.Fragment(templ.NopComponent)
}
