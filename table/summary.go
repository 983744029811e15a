package table

import (
	"cmp"
	"errors"
	"slices"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// Summary is a figure over a column's values.
type Summary int

// The summaries. Each passes over rows that have no value.
const (
	// Sum and Average are for numbers, and exact for a decimal column.
	Sum Summary = iota + 1
	Average
	// Count counts the rows that have a value, or in a column of booleans those that say yes.
	Count
	// Range is the least and the greatest number or time.
	Range
)

var summaryLabels = map[Summary]string{Sum: "table.sum", Average: "table.average", Count: "table.count", Range: "table.range"}

func (col *column) summarize(summaries []Summary) {
	t, field := col.table, col.format.Field
	if len(summaries) == 0 {
		t.mistakes.Add("Summarize needs a summary, such as table.Sum")
	}
	if !t.mayRank(field, "summarized") {
		return
	}
	for _, summary := range summaries {
		switch {
		case summaryLabels[summary] == "":
			t.mistakes.Add("%d is not a summary; use table.Sum, Average, Count or Range", summary)
		case summary != Count && !field.Kind.Numeric() && (summary != Range || !field.Kind.Temporal()):
			t.mistakes.Add("%s is not a number, so it takes only Count, or Range if it is a time", field)
		case !slices.Contains(col.summaries, summary):
			col.summaries = append(col.summaries, summary)
		}
	}
}

// tally is what a column's summaries are worked out from, for some rows.
type tally struct {
	Group    model.Scanned `gorm:"column:tungsten_group"`
	Rows     int           `gorm:"column:tungsten_rows"`
	Count    int           `gorm:"column:tungsten_count"`
	Sum      model.Scanned `gorm:"column:tungsten_sum"`
	Least    model.Scanned `gorm:"column:tungsten_least"`
	Greatest model.Scanned `gorm:"column:tungsten_greatest"`
}

// tallies reads a column's tally over rows, or with a group one for each of its values. A nil column gives only Rows.
func (q *query) tallies(col *column, rows *gorm.DB, group clause.Expression) ([]tally, error) {
	selected, label := []clause.Expression{dialect.Expr("COUNT(*) AS tungsten_rows")}, "groups"
	if col != nil {
		selected, label = append(selected, col.aggregates()...), "summaries of "+col.name
	}
	if group != nil {
		selected = slices.Insert(selected, 0, dialect.Expr("? AS tungsten_group", q.table.model.Dialect.AsStored(group)))
		rows = rows.Clauses(clause.GroupBy{Columns: []clause.Column{dialect.Raw("1")}})
	}
	rows = rows.Select("?", clause.CommaExpression{Exprs: selected})
	result, err := signal.NewAggregate[tally](rows, q.label(label), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(q.figures)
	if err != nil {
		return nil, err
	}
	return result.Data(), nil
}

func (col *column) aggregates() []clause.Expression {
	field := col.format.Field
	sql, counted := field.Present(), field.Present()
	switch {
	case field.Kind == model.Bool && field.Keys != nil:
		counted = "CASE WHEN " + sql + " = 'true' THEN 1 END"
	case field.Kind == model.Bool:
		counted = "CASE WHEN " + sql + " THEN 1 END"
	case col.format.Style == display.Boolean:
		counted = "NULLIF(" + sql + ", 0)"
	case field.Kind == model.Text:
		counted = "NULLIF(" + field.Model.Dialect.Exactly(field.Model.Dialect.AsText(sql)) + ", '')"
	}
	terms := []clause.Expression{field.Term("COUNT(" + counted + ") AS tungsten_count")}
	if slices.Contains(col.summaries, Sum) || slices.Contains(col.summaries, Average) {
		_, scale := field.Digits()
		terms = append(terms, field.Term(field.Model.Dialect.Sum(sql, scale)+" AS tungsten_sum"))
	}
	if slices.Contains(col.summaries, Range) {
		terms = append(terms, field.Term(field.Extreme("MIN", sql)+" AS tungsten_least"), field.Term(field.Extreme("MAX", sql)+" AS tungsten_greatest"))
	}
	return terms
}

// figure is a summary in words. Its text is "" while it is pending.
type figure struct{ label, text string }

// figures words a column's summaries. A nil tally is pending.
func (col *column) figures(c *panel.Context, t *tally) []figure {
	figures := make([]figure, len(col.summaries))
	for i, summary := range col.summaries {
		if figures[i].label = c.T(summaryLabels[summary]); t != nil {
			figures[i].text = cmp.Or(col.word(c, summary, t), "–")
		}
	}
	return figures
}

func (col *column) word(c *panel.Context, summary Summary, t *tally) string {
	format := *col.format
	if format.Field.Kind.Numeric() && format.Style != display.Money {
		format.Style = display.Number
	}
	switch {
	case summary == Count:
		return c.Locale().Count(t.Count)
	case summary == Sum:
		return format.Write(c, format.Field.Sum(t.Sum))
	case t.Count == 0:
		return ""
	case summary == Average:
		// The sum is exact, so dividing here rounds only once.
		places := int32(format.Decimals)
		if format.Style != display.Money && places <= 0 {
			places, format.Decimals = 2, -1
		}
		return format.Write(c, format.Field.Sum(t.Sum).DivRound(decimal.NewFromInt(int64(t.Count)), places-format.Shift()))
	}
	least, greatest := col.bound(c, format, t.Least), col.bound(c, format, t.Greatest)
	if least == greatest {
		return least
	}
	return c.T("table.range.between", "From", least, "To", greatest)
}

func (col *column) bound(c *panel.Context, format display.Format, value model.Scanned) string {
	bound := format.Field.Read(value)
	if _, isTime := bound.(time.Time); isTime {
		format.Style = display.Date // Two days and two clocks would not fit a column.
	}
	return format.Write(c, bound)
}

// summarized returns the figures of each of columns over some rows, or nil if none has any.
func (q *query) summarized(columns []*column, rows *gorm.DB) (figures [][]figure, _ error) {
	for i, col := range columns {
		if col.summaries == nil {
			continue
		}
		if figures == nil {
			figures = make([][]figure, len(columns))
		}
		switch tallies, err := q.tallies(col, rows, nil); {
		case errors.Is(err, signal.ErrPending):
			figures[i] = col.figures(q.c, nil)
		case err != nil:
			return nil, err
		default:
			figures[i] = col.figures(q.c, &tallies[0])
		}
	}
	return figures, nil
}
