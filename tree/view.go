package tree

import (
	"cmp"
	"net/http"
	"net/url"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// View serves a declared tree, under its source's path.
type View struct {
	*declaration
	config       Config
	node, header *actions.Set
}

// The routes, after the source's path.
const (
	ownPath  = "-/tree"
	movePath = ownPath + "/move"
	turnPath = ownPath + "/turn"
)

// Routes returns all of the tree's routes but its page.
func (v *View) Routes() []panel.Route {
	path := v.config.Source.Path() + "/"
	return []panel.Route{
		{Method: http.MethodPost, Path: path + movePath, Allow: v.canMove, Handle: v.move},
		{Method: http.MethodPost, Path: path + turnPath, Allow: v.canView, Handle: v.turn},
	}
}

// Path is the route of the tree's page, which is the source's own if the tree replaces its list.
func (v *View) Path() string {
	if v.withList {
		return v.config.Source.Path() + "/" + ownPath
	}
	return v.config.Source.Path()
}

// URL is the address of that page.
func (v *View) URL(c *panel.Context) string {
	if v.withList {
		return v.config.Source.URL(c, ownPath)
	}
	return v.config.Source.URL(c)
}

func (v *View) canView(c *panel.Context) bool { return v.config.Source.Can(c, access.View) }

// drawing is a tree with all its queries done.
type drawing struct {
	address, search, plural, icon string
	moveURL, turnURL              string
	top                           item
	movable, ordered              bool
	// strays counts the nodes that no root leads to, unless they are pending.
	strays  int
	pending bool
	header  []themes.Action
}

// item is a node, ready to be drawn.
type item struct {
	*node
	label       dialect.Matches
	link        themes.Action
	icon        string
	description string
	badges      []themes.Choice
	content     templ.Component
	actions     []themes.Action
	movable     bool
	items       []item
}

func (d *drawing) turn(do, key string) string {
	return d.turnURL + "?" + url.Values{"do": {do}, "node": {key}}.Encode()
}

// Show makes the tree the body of page, and its header's actions the page's.
func (v *View) Show(c *panel.Context, page *panel.Page) (err error) {
	source, r := v.config.Source, &reader{View: v, c: c}
	d := &drawing{
		address: v.URL(c), search: c.QueryValue("search"), plural: source.Plural(), icon: v.config.Icon,
		moveURL: source.URL(c, movePath), turnURL: source.URL(c, turnPath), movable: v.canMove(c), ordered: v.Ordered(),
	}
	if limit := c.Limits().SearchLength; utf8.RuneCountInString(d.search) > limit || !model.Storable(d.search) {
		return &panel.Error{Status: http.StatusBadRequest, Message: "table.problem.too_long", Params: []any{"Name", "search", "Limit", limit}}
	}
	var top *node
	if d.search = strings.TrimLeft(d.search, " "); strings.TrimSpace(d.search) == "" {
		top, err = r.browse()
	} else {
		top, err = r.search(d.search)
	}
	if err != nil {
		return err
	}
	records := make([]any, len(r.all))
	for i, n := range r.all {
		records[i] = n.record
	}
	_, collected := v.needs()
	if err := v.Model.LoadCollections(c.Related, records, collected); err != nil {
		return err
	}
	d.top.node, d.strays, d.pending = top, len(r.strays), r.pending
	if d.top.items, err = v.items(c, d, top.children, 1); err != nil {
		return err
	}
	if d.header, err = v.header.Buttons(c, "tree-header", nil); err != nil {
		return err
	}
	for _, button := range d.header {
		page.Actions = append(page.Actions, themes.Trigger(button, themes.AsButton))
	}
	page.Body = treeView(c, d)
	return nil
}

var strayLabels = map[hierarchy.Stray]string{hierarchy.Orphan: "tree.orphan", hierarchy.Cycle: "tree.cycle"}

func (v *View) items(c *panel.Context, d *drawing, nodes []*node, depth int) (_ []item, err error) {
	source, items := v.config.Source, make([]item, len(nodes))
	for i, n := range nodes {
		it := item{node: n, link: v.config.Open(c, n.record), movable: d.movable && source.Permits(c, panel.Update, "", n.record)}
		it.label = dialect.Match(cmp.Or(words(c, v.label, n.record).Label, source.Title(c, n.record)), d.search)
		it.description = words(c, v.description, n.record).Label
		if badge := words(c, v.badge, n.record); badge.Label != "" {
			it.badges = append(it.badges, badge)
		}
		if n.stray != 0 {
			it.badges = append(it.badges, themes.Choice{Label: c.T(strayLabels[n.stray]), Color: themes.Warning, Icon: "exclamation-triangle"})
		}
		if v.icon != nil {
			it.icon = v.icon(c, n.record)
		}
		if v.content != nil {
			it.content = v.content(c, n.record)
		}
		if it.actions, err = v.node.Buttons(c, "node-"+n.key, n.record); err != nil {
			return nil, err
		}
		if v.config.AddChild != nil && depth < v.maxDepth && depth != v.shownDepth && source.Permits(c, panel.Create, "", nil) {
			it.actions = append([]themes.Action{{Label: c.T("tree.add_child"), Icon: "plus", URL: v.config.AddChild(c, v.Parent, n.key)}}, it.actions...)
		}
		if it.items, err = v.items(c, d, n.children, depth+1); err != nil {
			return nil, err
		}
		items[i] = it
	}
	return items, nil
}

func words(c *panel.Context, format *display.Format, record any) themes.Choice {
	if format == nil {
		return themes.Choice{}
	}
	return format.Value(c, record).Choice
}

// run is a part of a label that the search has or has not found.
type run struct {
	text  string
	found bool
}

func (it item) runs() (runs []run) {
	const longestLabel = 200
	letters := it.label.Letters[:min(len(it.label.Letters), longestLabel)]
	for start, end := 0, 1; end <= len(letters); end++ {
		if end == len(letters) || it.label.Found[end] != it.label.Found[start] {
			runs, start = append(runs, run{string(letters[start:end]), it.label.Found[start]}), end
		}
	}
	return runs
}
