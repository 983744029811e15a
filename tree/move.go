package tree

import (
	"errors"
	"net/http"
	"net/url"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// The places of a move, relative to the node in its parameter to. Without that, inside and first mean the top level.
const (
	before = "before"
	after  = "after"
	inside = "inside"
	first  = "first"
)

func isRefusal(err error) bool {
	return errors.Is(err, panel.ErrForbidden) || errors.Is(err, panel.ErrNotFound)
}

func (v *View) canMove(c *panel.Context) bool {
	return !v.fixed && v.canView(c) && v.config.Source.Permits(c, panel.Update, "", nil)
}

func (v *View) move(c *panel.Context) error {
	source, key, to, place := v.config.Source, c.QueryValue("node"), c.QueryValue("to"), c.QueryValue("place")
	if !slices.Contains([]string{before, after, inside, first}, place) || to == "" && (place == before || place == after) {
		return &panel.Error{Status: http.StatusBadRequest, Message: "tree.refused.malformed"}
	}
	var undo url.Values
	title, err := c.Transact("", func(c *panel.Context) (string, error) {
		if err := v.lock(c); err != nil {
			return "", err
		}
		record, err := source.Find(c, key)
		if err != nil {
			return "", err
		}
		key = source.Key(record)
		if undo, err = v.wayBack(c, key, v.ParentOf(record)); err != nil {
			return "", err
		}
		parent, at, err := v.destination(c, key, to, place)
		if err != nil {
			return "", err
		}
		return source.Title(c, record), v.put(c, source, parent, at, key)
	})
	if err != nil {
		return err
	}
	notice := themes.Notice{Title: c.T("tree.moved_back", "Title", title), Color: themes.Success}
	if c.QueryValue("undo") == "" {
		notice.Title = c.T("tree.moved", "Title", title)
		notice.Actions = []themes.Action{{Label: c.T("tree.undo"), URL: source.URL(c, movePath) + "?" + undo.Encode(), Effect: themes.Runs}}
	}
	if to != "" && (place == inside || place == first) {
		if err := v.memorize(c, func(m *memory) { m.turn(to, true) }); err != nil {
			return err
		}
	}
	c.Toast(notice)
	return v.finish(c)
}

// finish tells a script that the tree has changed, and leads any other browser back to it.
func (v *View) finish(c *panel.Context) error {
	if c.Header(region.RefreshHeader) == "" {
		return c.Redirect(c.Referrer(v.URL(c)))
	}
	c.SetHeader(region.DoneHeader, "true")
	return c.Fragment(templ.NopComponent)
}

func (v *View) destination(c *panel.Context, key, to, place string) (parent string, at *spot, _ error) {
	if to != "" {
		target, err := v.config.Source.Find(c, to)
		if isRefusal(err) {
			return "", nil, v.refuse("tree.refused.moved")
		} else if err != nil {
			return "", nil, err
		}
		if to, parent = v.config.Source.Key(target), v.ParentOf(target); to == key {
			return "", nil, v.refuse("tree.refused.cycle")
		}
	}
	switch place {
	case inside:
		return to, &spot{key: key, last: true}, nil
	case first:
		return to, &spot{key: key}, nil
	default:
		return parent, &spot{key: key, beside: to, after: place == after}, nil
	}
}

// wayBack returns the parameters of the move that would put a node where it is now.
func (v *View) wayBack(c *panel.Context, key, parent string) (url.Values, error) {
	back := url.Values{"node": {key}, "to": {parent}, "place": {first}, "undo": {"true"}}
	siblings, err := v.Nodes(v.config.Source.Query(c).Where(v.Under(parent)))
	if at := slices.IndexFunc(siblings, func(n hierarchy.Node) bool { return n.Key == key }); at > 0 {
		back["to"], back["place"] = []string{siblings[at-1].Key}, []string{after}
	}
	return back, err
}
