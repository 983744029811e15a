package table

import (
	"errors"
	"net/http"
	"net/url"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// The routes of editable cells, and the inputs of a post.
const (
	cellPath        = "-/cell"
	cellOptionsPath = "-/cell-options"
	cellColumn      = "column"
	cellValue       = "value"
	cellSeen        = "seen"
)

// editable reports whether the user may change a row's cell.
func (q *query) editable(col *column, r *row) bool {
	source := q.config.Source
	return col.input != nil && col.input.cell != nil && !source.Trashed(r.record) && source.Permits(q.c, panel.Update, "", r.record) &&
		(col.input.disabled == nil || !col.input.disabled(r))
}

// cellForm is an editable cell, ready to be drawn.
type cellForm struct {
	address, seen string
	field         themes.Field
	control       templ.Component
}

// editor returns the form of a cell. offers holds each select's options, which are read once for a page.
func (q *query) editor(col *column, r *row, title string, offers map[*column]choice.Offer) (_ templ.Component, err error) {
	c, source := q.c, q.config.Source
	key, named := source.Key(r.record), "?"+url.Values{cellColumn: {col.name}}.Encode()
	f := cellForm{address: source.URL(c, key, cellPath) + named, seen: c.Fingerprint(col.format.Field.Get(r.record))}
	f.field = themes.Field{
		ID: q.state.place.id("cell-" + url.QueryEscape(col.name) + "-" + key), Name: cellValue, Value: col.input.cell.Text(c, r.record),
		Label: c.T("table.cell", "Label", col.label(c), "Title", title), Placeholder: c.T(col.placeholder), Bare: true,
	}
	switch col.input.control {
	case textInput:
		if col.numeric() {
			f.field.Attributes = templ.Attributes{"inputmode": "decimal"}
		}
		f.control = labelled(f.field, themes.Input(f.field, "text"))
	case toggleInput:
		f.control = themes.Toggle(f.field)
	case checkboxInput:
		f.control = themes.Checkbox(f.field)
	case selectInput:
		offer, known := offers[col]
		if !known {
			if offer, err = col.format.Choices.Offer(c, nil, nil, ""); err != nil {
				return nil, err
			}
			offers[col] = offer
		}
		if offer.More {
			offer.Choices = nil
		}
		if _, offered := choice.Pick(offer.Choices, f.field.Value); !offered && f.field.Value != "" {
			offer.Choices = append([]themes.Choice{col.format.Choices.Of(c, r.record)}, offer.Choices...)
		}
		control := themes.Select(f.field, offer.Choices)
		if offer.More {
			control = themes.SearchableSelect(f.field, offer.Choices, source.URL(c, cellOptionsPath)+named)
		}
		f.control = labelled(f.field, control)
	}
	return cellEditor(c, f), nil
}

// editedColumn returns the column that the request's address names.
func (l *List) editedColumn(c *panel.Context) (*query, *column, error) {
	q, err := l.forRequest(c)
	if err != nil {
		return nil, nil, err
	}
	col := named(q.columns, c.QueryValue(cellColumn))
	if col == nil || col.input == nil || col.input.cell == nil {
		return nil, nil, panel.ErrNotFound
	}
	return q, col, nil
}

func (l *List) canEdit(c *panel.Context) bool {
	return l.canView(c) && l.config.Source.Permits(c, panel.Update, "", nil)
}

func (l *List) cellOptions(c *panel.Context) error {
	_, col, err := l.editedColumn(c)
	if err != nil {
		return err
	}
	if col.input.control != selectInput {
		return panel.ErrNotFound
	}
	offer, err := col.format.Choices.Offer(c, nil, nil, c.QueryValue("search"))
	if err != nil {
		return err
	}
	return c.JSON(offer)
}

// cellAnswer tells a cell's script what is stored now.
type cellAnswer struct {
	Value string `json:"value"`
	// Seen is what the cell's next post must bring.
	Seen  string `json:"seen"`
	Error string `json:"error,omitempty"`
}

func (l *List) saveCell(c *panel.Context) error {
	q, col, err := l.editedColumn(c)
	if err != nil {
		return err
	}
	source, key := l.config.Source, l.config.Source.Requested(c)
	_, failure := source.Write(c, panel.Update, key, q.cellChange(col, c.Form().Get(cellValue), c.Form().Get(cellSeen)))
	if errors.Is(failure, panel.ErrNotFound) || errors.Is(failure, panel.ErrForbidden) {
		return failure
	}
	var answer cellAnswer
	words := ""
	// The change may have taken the record out of the user's reach.
	if record, err := source.Find(c, key, q.joined([]*column{col})...); err == nil {
		answer.Value, answer.Seen = col.input.cell.Text(c, record), c.Fingerprint(col.format.Field.Get(record))
		words = col.format.Value(c, record).Label
	}
	if errors.As(failure, new(panel.Conflict)) {
		failure = &panel.Error{Status: http.StatusConflict, Message: "table.cell.conflict", Params: []any{"Label", col.label(c), "Value", brief(words)}}
	}
	switch {
	case !c.WantsJSON() && failure != nil:
		return failure
	case !c.WantsJSON():
		return c.Redirect(c.Referrer(source.URL(c)))
	case failure != nil:
		var status int
		status, answer.Error = c.Explain(failure)
		c.Status(status)
	}
	return c.JSON(answer)
}

// cellChange puts the column's own conditions before those of the form.
func (q *query) cellChange(col *column, text, seen string) panel.AnyChange {
	change := col.input.cell.Change(q.c, text, seen)
	edits := change.Edits
	change.Relations = append(change.Relations, q.table.relations...)
	change.Edits = func(c *panel.Context, record any) ([]panel.Edit, error) {
		if col.input.disabled != nil && col.input.disabled(&row{c: c, record: record}) {
			return nil, panel.ErrForbidden
		}
		if col.input.control == selectInput && text != "" && text != col.input.cell.Text(c, record) {
			if found, err := col.format.Choices.Find(c, nil, text); err != nil {
				return nil, err
			} else if len(found) == 0 {
				return nil, panel.Invalid{{Field: col.name, Message: "invalid.choice", Params: []any{"Label", col.label(c)}}}
			}
		}
		return edits(c, record)
	}
	return change
}
