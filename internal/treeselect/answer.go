package treeselect

import (
	"cmp"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

const (
	// pageOfSiblings is how many children show at a time, and mostRows how many nodes in all.
	pageOfSiblings = 100
	mostRows       = 2000
	// mostOpened is how many nodes open by themselves, to show what is chosen.
	mostOpened = 200
)

// state is what the browser holds while the picker is open, and sends back with each question.
type state struct {
	draft []string
	// open holds the keys of the open nodes. more has a node's once for each further page of its children, or "" for the roots.
	open, more []string
}

func (s state) encode() string {
	return url.Values{"value": s.draft, "open": s.open, "more": s.more}.Encode()
}

// row is a node, ready to be drawn.
type row struct {
	// id is the keys from the root down, since a graph shows a node more than once.
	id, key string
	choice  themes.Choice
	label   dialect.Matches
	// ticked is "true", "false" or "mixed".
	ticked     string
	disabled   bool
	count      int
	open, more bool
	rows       []*row
}

// Answer responds to the question of the picker's script: a query of its state, of what to do, and to which node.
func (p *Picker) Answer(question string) error {
	params, err := url.ParseQuery(question)
	if err != nil || slices.ContainsFunc(slices.Concat(params["value"], params["search"]), func(text string) bool { return !model.Storable(text) }) {
		return &panel.Error{Status: http.StatusBadRequest, Message: "invalid.text"}
	}
	if err := p.read(); err != nil {
		return err
	}
	s, node := state{slices.DeleteFunc(params["value"], func(value string) bool { return value == "" }), params["open"], params["more"]}, params.Get("node")
	switch params.Get("do") {
	case "start":
		if p.cascades() {
			s.draft = p.cover(p.leaves(s.draft...))
		}
		s = p.reveal(s.draft)
	case "tick":
		s.draft = p.toggle(s.draft, node)
	case "clear":
		s.draft = nil
	case "open":
		s.open = append(s.open, node)
	case "close":
		s.open = slices.DeleteFunc(s.open, func(key string) bool { return key == node })
	case "more":
		s.more = append(s.more, node)
	case "select":
		return p.conclude(s.draft)
	}
	list, err := p.list(s, strings.TrimSpace(params.Get("search")))
	if err != nil {
		return err
	}
	return p.c.Fragment(list)
}

// reveal opens the nodes and the pages that hold the chosen ones.
func (p *Picker) reveal(draft []string) state {
	s, above := state{draft: draft}, p.outline.Ancestors(draft...)
	s.open = p.inOrder(above)
	s.open = s.open[:min(len(s.open), mostOpened)]
	maps.Copy(above, setOf(draft))
	for _, parent := range append([]string{""}, s.open...) {
		keys, pages := p.under(parent), 0
		for i, key := range keys[:min(len(keys), mostRows/2)] {
			if above[key] {
				pages = i / pageOfSiblings
			}
		}
		s.more = append(s.more, slices.Repeat([]string{parent}, pages)...)
	}
	return s
}

func (p *Picker) under(parent string) []string {
	if parent == "" {
		return p.roots()
	}
	return p.outline.Children(parent)
}

// conclude answers with the values for the form, and with how they look.
func (p *Picker) conclude(draft []string) error {
	values := draft
	if p.cascades() {
		values = p.stored(p.leaves(draft...))
	}
	chosen, err := p.Chosen(draft)
	if err != nil {
		return err
	}
	return p.c.Fragment(conclusion(p, values, chosen))
}

// mostNamed is how many values the closed picker names.
const mostNamed = 8

// Chosen labels values for the closed picker. Those past the first few stay as they are.
func (p *Picker) Chosen(values []string) ([]themes.Choice, error) {
	found, err := p.set.Find(p.c, nil, values[:min(len(values), mostNamed)]...)
	chosen := make([]themes.Choice, len(values))
	for i, value := range values {
		chosen[i], _ = choice.Pick(found, value)
		chosen[i].Value, chosen[i].Label = value, cmp.Or(chosen[i].Label, value)
	}
	return chosen, err
}

// found returns the matches of a search with all above them, and whether there are more.
func (p *Picker) found(search string) (map[string]bool, bool, error) {
	offer, err := p.set.Offer(p.c, nil, nil, search)
	var keys []string
	for _, match := range offer.Choices {
		lacks := func(word string) bool { return dialect.Match(match.Label, word).First() < 0 }
		if p.set.Related() || !slices.ContainsFunc(strings.Fields(search), lacks) {
			keys = append(keys, match.Value)
		}
	}
	shown := p.outline.Ancestors(keys...)
	maps.Copy(shown, setOf(keys))
	return shown, offer.More, err
}

func (p *Picker) list(s state, search string) (_ templ.Component, err error) {
	var found map[string]bool
	var partial bool
	if search != "" {
		if found, partial, err = p.found(search); err != nil {
			return nil, err
		}
	}
	top, open, mark := &row{open: true}, setOf(s.open), p.marker(s.draft)
	all := []*row{top}
	for i := 0; i < len(all); i++ {
		r, keys := all[i], p.under(all[i].key)
		if found != nil {
			keys = slices.DeleteFunc(slices.Clone(keys), func(key string) bool { return !found[key] })
		}
		// Nothing under the record itself can be its parent.
		if r.count = len(keys); r.key == p.self && r != top && !p.above {
			r.count = 0
		}
		if r.open = r.count > 0 && (r == top || found != nil || open[r.key]); !r.open {
			continue
		}
		pages := 1 + len(s.more) - len(slices.DeleteFunc(slices.Clone(s.more), func(key string) bool { return key == r.key }))
		size := min(len(keys), pages*pageOfSiblings, max(mostRows-len(all), 0))
		r.more, partial = size < len(keys) && len(all)+size < mostRows, partial || len(all)+size >= mostRows
		for _, key := range keys[:size] {
			child := &row{id: r.id + "/" + key, key: key}
			mark(child)
			r.rows, all = append(r.rows, child), append(all, child)
		}
	}
	return nodeList(p, top, s, partial), p.label(all[1:], search)
}

// marker returns the function that shows a draft in a row.
func (p *Picker) marker(draft []string) func(*row) {
	own, ticked, above := setOf(draft), setOf(draft), map[string]bool{}
	if p.Ticking != One && p.Ticking != Each {
		ticked, above = p.withBranches(draft), p.outline.Ancestors(draft...)
	}
	return func(r *row) {
		r.disabled = p.barred(r.key) && !own[r.key] || p.Ticking == Heads && ticked[r.key] && !own[r.key]
		switch {
		case ticked[r.key]:
			r.ticked = "true"
		case above[r.key]:
			r.ticked = "mixed"
		default:
			r.ticked = "false"
		}
	}
}

func (p *Picker) label(rows []*row, search string) error {
	keys := map[string]bool{}
	for _, r := range rows {
		keys[r.key] = true
	}
	found, err := p.set.Find(p.c, nil, slices.Sorted(maps.Keys(keys))...)
	choices := make(map[string]themes.Choice, len(found))
	for _, own := range found {
		choices[own.Value] = own
	}
	for _, r := range rows {
		r.choice = choices[r.key]
		r.label = dialect.Match(cmp.Or(r.choice.Label, r.key), search)
	}
	return err
}

// Indented returns the choices for a browser without scripts: all of a small tree in its order, or else offer as it is.
func (p *Picker) Indented(offer choice.Offer, partial bool) (choices []themes.Choice, _ error) {
	if partial {
		return offer.Choices, nil
	}
	if err := p.read(); err != nil {
		return nil, err
	}
	p.descend(func(key string, depth int) bool {
		if own, offered := choice.Pick(offer.Choices, key); offered && !p.barred(key) {
			choices = append(choices, themes.Choice{Value: key, Label: strings.Repeat("\u00a0\u00a0\u00a0", depth) + own.Label})
		}
		return true
	})
	return choices, nil
}
