package widgets

import (
	"regexp"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// Widget is a stat, a chart, a table, a tree or content of your own. One can stand in several places.
type Widget interface{ declared() *widget }

// Base is what all widgets can do. Self is the widget's own type, so that a chain of calls keeps that type's methods.
type Base[Self any] struct {
	self   Self
	widget *widget
}

func (b *Base[Self]) declared() *widget { return b.widget }

// Description stands below the title, or below a stat's figure.
func (b *Base[Self]) Description(text string) Self {
	b.widget.description = text
	return b.self
}

// Span is how many of the grid's 12 columns the widget takes on a wide screen. By default
// a stat takes 3, a table all, and any other 6. A narrower screen shows fewer side by side.
func (b *Base[Self]) Span(columns int) Self {
	if b.widget.span = columns; columns < 1 || columns > gridColumns {
		b.widget.mistakes.Add("a widget spans from 1 to %d columns, not %d", gridColumns, columns)
	}
	return b.self
}

// Allow keeps the widget from the users for whom allow returns false.
func (b *Base[Self]) Allow(allow func(c *panel.Context) bool) Self {
	b.widget.allow = append(b.widget.allow, allow)
	return b.self
}

const gridColumns = 12

// The kinds of widgets, as the styles know them.
const (
	statKind   = "stat"
	chartKind  = "chart"
	tableKind  = "table"
	customKind = "custom"
)

// widget is what has been declared of one.
type widget struct {
	site     declare.Site
	mistakes declare.Mistakes

	kind, key, title, description string
	span                          int
	allow                         []func(*panel.Context) bool
	content                       content
	// trended is true of a stat that may have a sparkline. It keeps the room for one, so that nothing jumps.
	trended bool
}

// content is what tells one kind of widget from another.
type content interface {
	// prepare checks the declaration for one of its places, once every model has its home.
	prepare(r *panel.Registry, at *placed) error
	draw(c *panel.Context, at *placed) (templ.Component, error)
}

var validKey = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`)

func (b *Base[Self]) start(self Self, kind, key, title string, own content) Self {
	w := &widget{site: declare.Here(), kind: kind, key: key, title: title, content: own, span: gridColumns / 2}
	if !validKey.MatchString(key) {
		w.mistakes.Add("the widget's key %q must hold only small letters, digits, dashes and underscores", key)
	}
	b.self, b.widget = self, w
	return self
}

// placed is a widget in one place of one panel.
type placed struct {
	*widget
	board *Board
	// needs are the abilities that its data needs.
	needs []func(*panel.Context) bool
	// links holds the link of each of its metrics that has one, by the metric's place in the widget.
	links map[int]*link
}

func (p *placed) allows(c *panel.Context) bool {
	refuses := func(allow func(*panel.Context) bool) bool { return !allow(c) }
	return !slices.ContainsFunc(p.needs, refuses) && !slices.ContainsFunc(p.allow, refuses)
}
