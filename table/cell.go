package table

import (
	"cmp"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

// look is how a column's cells are drawn.
type look struct {
	// text replaces the value's words, and draw the whole content. It returns nil for no value.
	text                      func(*row) string
	draw                      func(*row) templ.Component
	description, tooltip, url func(*row) string
	color                     func(*row) themes.Color
	placeholder               string
	align                     Alignment
	// limit bounds a value's characters, and most the values of a list. Each is 0 by default.
	limit, most    int
	wrap, copyable bool
	// splits is whether a JSON list is shown as its values, and lines whether each has a line.
	splits, lines bool
	// pressable is whether the content holds links or controls, so that it cannot be a link itself.
	pressable bool
	// kind is a class for the cells, or "".
	kind string
}

// The defaults keep long texts and lists out of the page.
const (
	longestCell    = 160
	longestWrapped = 1000
	mostInCell     = 5
)

// cell is what a row shows in a column.
type cell struct {
	// text is the content, unless that is a component.
	text    string
	content templ.Component

	description, tooltip, url, copied string
}

// plain reports whether there is nothing but text to draw, as in most cells.
func (c cell) plain() bool { return c == cell{text: c.text} }

func (col *column) cell(r *row) (c cell) {
	r = r.about(col)
	ask := func(text func(*row) string) string {
		if text == nil {
			return ""
		}
		return cut(text(r), longestWrapped)
	}
	c.description, c.tooltip = cut(ask(col.description), col.longest()), ask(col.tooltip)
	if col.draw != nil {
		c.content = col.draw(r)
	} else {
		col.fill(&c, r)
	}
	if c.text == "" && c.content == nil {
		c.content = noValue(r.c.T(col.placeholder))
		return c
	}
	if col.url != nil {
		c.url = col.url(r)
	}
	if col.copyable {
		c.copied = col.exact(r)
	}
	if col.color != nil {
		c.content = tinted(col.color(r), c)
	}
	return c
}

func (col *column) longest() int {
	if col.wrap {
		return cmp.Or(col.limit, longestWrapped)
	}
	return cmp.Or(col.limit, longestCell)
}

func (col *column) fill(c *cell, r *row) {
	values := col.values(r)
	shown := values[:min(len(values), cmp.Or(col.most, mostInCell))]
	for i, value := range shown {
		if shown[i].Label = cut(value.Label, col.longest()); shown[i].Label != value.Label && col.limit > 0 {
			c.tooltip = cmp.Or(c.tooltip, cut(value.Label, longestWrapped))
		}
	}
	switch {
	case len(values) == 0:
	case len(values) > 1:
		c.content = valueList(r.c, shown, labels(values[len(shown):]), col.lines)
	case values[0].Plain():
		c.text = values[0].Label
	default:
		c.content = values[0].Show()
	}
}

// class aligns the column's cells, and keeps digits in line.
func (col *column) class() string {
	var classes []string
	add := func(class string, applies bool) {
		if applies {
			classes = append(classes, class)
		}
	}
	kind, atEnd := col.format.Field.Kind, col.align == End || col.align == "" && col.numeric()
	add("tg-number", atEnd)
	add("tg-centered", col.align == Center)
	add("tg-digits", !atEnd && (col.numeric() || kind.Temporal() || kind == model.Integer && col.format.Style == display.Text))
	add("tg-wrap", col.wrap)
	add(col.kind, col.kind != "")
	return strings.Join(classes, " ")
}

// canLead reports whether the column's content can be the link to the row's record.
func (col *column) canLead() bool { return col.url == nil && !col.pressable && col.kind == "" }
