package tree

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// wholeParam asks for a page that waits for its nodes, as a browser without scripts needs.
const wholeParam = "whole"

// drawing is a view as one request has it.
type drawing struct {
	*View
	c                  *panel.Context
	search, searchName string
	patient            bool
	embedding

	// waiting is whether the nodes are left for the browser to fetch.
	waiting bool
	trees   []drawnTree
	// leftOut counts the partitions past the limit.
	leftOut int
	// buttons are the header's, unless each partition has its own.
	buttons []themes.Action
	// moved holds the keys of the nodes with unsaved moves.
	moved map[string]bool
}

// drawnTree is one partition with all its queries done.
type drawnTree struct {
	id        string
	partition themes.Choice
	top       item
	buttons   []themes.Action
	// strays counts the nodes that no root leads to.
	strays  int
	unsaved int
}

// item is a node, ready to be drawn.
type item struct {
	*node
	label                 dialect.Matches
	link                  themes.Action
	icon, description     string
	badges                []themes.Choice
	labelContent, content templ.Component
	actions               []themes.Action
	movable               bool
	items                 []item
}

func (d *drawing) route(path string, params url.Values) string {
	return d.config.Source.URL(d.c, path) + "?" + params.Encode()
}

func (d *drawing) turnURL(do, id string) string {
	return d.route(turnPath, url.Values{"do": {do}, "node": {id}})
}

// draftURL is that of the button which saves or discards a tree's moves.
func (d *drawing) draftURL(path string, t drawnTree) string {
	return d.route(path, url.Values{"tree": {t.partition.Value}})
}

// attributes tell the script what can be dragged where.
func (d *drawing) attributes(t drawnTree) templ.OrderedAttributes {
	source := d.config.Source
	var takes []string
	if d.takesDrops(d.c) {
		for of := range d.receivers {
			takes = append(takes, of.String())
		}
	}
	rearranges := d.dragging == anywhere && d.mayChange(d.c, nil)
	return templ.OrderedAttributes{
		{Key: "data-origin", Value: source.Path()}, {Key: "data-partition", Value: t.partition.Value},
		{Key: "data-move", Value: source.URL(d.c, movePath)}, {Key: "data-turn", Value: source.URL(d.c, turnPath)},
		{Key: "data-model", Value: source.Model().String()}, {Key: "data-receives", Value: strings.Join(slices.Sorted(slices.Values(takes)), " ")},
		{Key: "data-rearranges", Value: rearranges}, {Key: "data-parted", Value: rearranges && d.Partition != nil}, {Key: "data-searching", Value: d.search != ""},
	}
}

func (d *drawing) read() (err error) {
	c := d.c
	if limit := c.Limits().SearchLength; utf8.RuneCountInString(d.search) > limit || !model.Storable(d.search) {
		return &panel.Error{Status: http.StatusBadRequest, Message: "table.problem.too_long", Params: []any{"Name", "search", "Limit", limit}}
	}
	d.search = strings.TrimLeft(d.search, " ")
	if d.Partition == nil {
		if d.buttons, err = d.header.Buttons(c, d.id("tree-header"), nil); err != nil {
			return err
		}
	}
	d.patient = d.patient || d.search != "" || c.Header(region.RefreshHeader) != ""
	if d.waiting = d.lazy && !d.patient; d.waiting {
		return nil
	}
	outline, moves, err := d.drafted()
	if d.waiting = errors.Is(err, signal.ErrPending); d.waiting {
		return nil
	} else if err != nil {
		return err
	}
	remembered, err := d.recall(c)
	if err != nil {
		return err
	}
	revealed, err := d.aboveCurrent(outline)
	if err != nil {
		return err
	}
	partitions, err := d.partitions(c)
	if err != nil {
		return err
	}
	d.leftOut = max(len(partitions)-mostPartitions, 0)
	for _, partition := range partitions[:len(partitions)-d.leftOut] {
		t, err := d.readTree(&reader{View: d.View, c: c, partition: partition.Value, remembered: &remembered, revealed: revealed}, outline)
		if err != nil {
			return err
		}
		unsaved, _ := concerning(partition.Value, moves)
		t.partition, t.unsaved = partition, len(unsaved)
		d.trees = append(d.trees, t)
	}
	return nil
}

// drafted returns the outline with the user's unsaved moves. It is nil if the tree can be read by levels.
func (d *drawing) drafted() (*hierarchy.Outline, []spot, error) {
	unsaved, err := d.recallDraft(d.c)
	if err != nil || d.ByLevels() && unsaved.Moves == nil {
		return nil, nil, err
	}
	c := d.c
	if !d.patient {
		c = c.Impatient()
	}
	stored, err := d.outline(c)
	if err != nil {
		return nil, nil, err
	}
	outline, moves := d.replay(stored, unsaved.Moves)
	d.moved = map[string]bool{}
	for _, at := range moves {
		d.moved[at.Key] = true
	}
	return outline, moves, nil
}

func (d *drawing) aboveCurrent(outline *hierarchy.Outline) ([]string, error) {
	if d.current == "" {
		return nil, nil
	}
	if outline != nil {
		return append(slices.Collect(maps.Keys(outline.Ancestors(d.current))), d.current), nil
	}
	places, err := d.Places(d.c, d.config.Source.Query(d.c))
	if err != nil {
		return nil, err
	}
	return places.Path(d.current, d.maxDepth)
}

func (d *drawing) readTree(r *reader, outline *hierarchy.Outline) (t drawnTree, err error) {
	if t.id = d.id("tree"); d.Partition != nil {
		t.id += "-" + strconv.Itoa(len(d.trees)+1)
		if t.buttons, err = d.header.Buttons(d.c, t.id+"-header", nil, partitionArgument.Is(r.partition)); err != nil {
			return t, err
		}
	}
	switch search := strings.TrimSpace(d.search); {
	case outline != nil:
		t.top.node, err = r.walk(outline, search)
	case search == "":
		t.top.node, err = r.browse()
	default:
		t.top.node, err = r.search(search)
	}
	if err != nil {
		return t, err
	}
	records := make([]any, len(r.all))
	for i, n := range r.all {
		records[i] = n.record
	}
	_, collected := d.needs()
	if err := d.Model.LoadCollections(d.c.Related, records, collected); err != nil {
		return t, err
	}
	t.strays = len(r.strays)
	t.top.items, err = d.items(t.top.children, 1)
	return t, err
}

var strayLabels = map[hierarchy.Stray]string{hierarchy.Orphan: "tree.orphan", hierarchy.Cycle: "tree.cycle"}

func (d *drawing) items(nodes []*node, depth int) (_ []item, err error) {
	c, acting, items := d.c, d.c, make([]item, len(nodes))
	if depth >= d.maxDepth || depth == d.shownDepth {
		acting = c.With(context.WithValue(c, deepestKey{}, true))
	}
	for i, n := range nodes {
		it := d.item(n)
		if it.actions, err = d.node.Buttons(acting, d.id("node-"+n.id), n.record); err != nil {
			return nil, err
		}
		if it.items, err = d.items(n.children, depth+1); err != nil {
			return nil, err
		}
		items[i] = it
	}
	return items, nil
}

func (d *drawing) item(n *node) item {
	c := d.c
	it := item{node: n, movable: d.mayDrag(c, n.record), description: words(c, d.description, n.record).Label}
	it.label = dialect.Match(cmp.Or(words(c, d.label, n.record).Label, d.config.Source.Title(c, n.record)), d.search)
	if d.link != nil {
		it.link.URL = d.link(c, n.record)
	} else {
		it.link = d.config.Open(c, n.record)
	}
	if badge := words(c, d.badge, n.record); badge.Label != "" {
		it.badges = append(it.badges, badge)
	}
	if n.stray != 0 {
		it.badges = append(it.badges, themes.Choice{Label: c.T(strayLabels[n.stray]), Color: themes.Warning, Icon: "exclamation-triangle"})
	}
	if d.moved[n.key] {
		it.badges = append(it.badges, themes.Choice{Label: c.T("tree.unsaved_node"), Color: themes.Info})
	}
	if d.icon != nil {
		it.icon = d.icon(c, n.record)
	}
	if d.labelContent != nil {
		it.labelContent = d.labelContent(c, n.record)
	}
	if d.content != nil {
		it.content = d.content(c, n.record)
	}
	return it
}

func words(c *panel.Context, format *display.Format, record any) themes.Choice {
	if format == nil {
		return themes.Choice{}
	}
	return format.Value(c, record).Choice
}
