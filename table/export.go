package table

import (
	"errors"
	"io"
	"net/http"
	"path"
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/spool"
	"github.com/tungsten-panel/tungsten/panel"
)

type exportFile struct {
	name, contentType string
	write             func(io.Writer, export.Sheet, export.Rows) error
}

var (
	xlsxFile = exportFile{"export.xlsx", "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet", export.XLSX}
	csvFile  = exportFile{"export.csv", "text/csv; charset=utf-8", export.CSV}
)

// export streams all pages of the Signal that the list itself shows.
func (l *List) export(file exportFile) func(*panel.Context) error {
	return func(c *panel.Context) error {
		q, err := l.openStrictly(c, c.RawQuery())
		if err != nil {
			return err
		}
		columns := q.exported()
		sheet := export.Sheet{Name: model.Capital(l.config.Source.Plural())}
		for _, col := range columns {
			sheet.Columns = append(sheet.Columns, export.Column{Heading: col.label(c), Format: col.cellFormat()})
		}
		name := l.config.Source.Slug() + "-" + time.Now().In(c.Locale().Zone()).Format(time.DateOnly) + path.Ext(file.name)
		err = c.Download(name, file.contentType, func(c *panel.Context, w io.Writer) error {
			cells := make([]any, len(columns))
			return file.write(w, sheet, func(write func([]any) error) error {
				return q.each(c, q.table.needs(columns), func(r *row) error {
					for i, col := range columns {
						cells[i] = col.exported(r)
					}
					return write(cells)
				})
			})
		})
		if long, ok := errors.AsType[*export.TextTooLongError](err); ok {
			params := []any{"Label", long.Heading, "Row", long.Row, "Limit", long.Limit}
			return &panel.Error{Status: http.StatusUnprocessableEntity, Message: "table.export.too_long", Params: params}
		}
		return err
	}
}

// each visits all matching rows in order. Rows that need further queries cannot have them while
// a statement is open, so their keys are noted first and they are read a batch at a time.
func (q *query) each(c *panel.Context, n needs, visit func(*row) error) (err error) {
	if n.terms() == nil && n.collected == nil && q.config.Pivot == nil || !q.config.Source.Keyed() {
		return q.rows(n.joined).Each(c, func(record *any) error {
			r := &row{c: c, record: *record}
			q.derive(r, n, nil)
			return visit(r)
		})
	}
	m, keys := q.table.model, &spool.Lines{}
	defer func() { err = errors.Join(err, keys.Close()) }()
	matching := q.matching().WithContext(c)
	if err := m.Scan(matching.Order(q.ordering().Clause()), nil, func(record any) error { return keys.Add(m.Key.Of(record)) }); err != nil {
		return err
	}
	return keys.Batches(model.Batch, func(batch []string) error {
		records, err := m.Load(m.Few(q.all().WithContext(c), m.Among(m.Key, batch), len(batch)), n.joined...)
		if err != nil {
			return err
		}
		rows, err := q.complete(c, records, n)
		byKey := make(map[string]*row, len(rows))
		for _, r := range rows {
			byKey[m.Key.Of(r.record)] = r
		}
		for _, key := range batch {
			if r := byKey[key]; err == nil && r != nil {
				err = visit(r)
			}
		}
		return err
	})
}

func (col *column) cellFormat() export.Format {
	if col.several() {
		return export.Format{}
	}
	return col.format.CellFormat()
}

// addExports gives the page its links, which spell out what the user's memory adds to its address.
func (q *query) addExports(v *view) {
	if !q.canExport(q.c) || v.Path != q.config.Source.URL(q.c) && v.Name == "" {
		return
	}
	asked := q.state.with(func(s *state) {
		s.Sort, s.Columns, s.perPage = sortText(q.chosenOrder()), q.arranged().Columns, 0
	}).alone()
	v.exports = map[string]string{}
	for _, file := range []exportFile{xlsxFile, csvFile} {
		v.exports[file.name] = asked.at(q.config.Source.URL(q.c, file.name))
	}
}

// exported returns a column for each part of the key, then those that are shown.
// One that shows just the key is not repeated.
func (q *query) exported() []*column {
	var keys []*column
	rest := slices.DeleteFunc(q.shown(), func(col *column) bool { return col.drawnOnly })
	for _, part := range q.table.model.Key {
		field := q.table.model.Access(part)
		key := &column{
			format: &display.Format{Field: field, Choices: &choice.Set{Field: field}},
			label:  func(*panel.Context) string { return field.Label() },
		}
		shown := func(col *column) bool {
			return col.name == field.Name() && col.text == nil && !col.format.Choices.Declared()
		}
		if at := slices.IndexFunc(rest, shown); at >= 0 {
			key, rest = rest[at], slices.Delete(slices.Clone(rest), at, at+1)
		}
		keys = append(keys, key)
	}
	return append(keys, rest...)
}
