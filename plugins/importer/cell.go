package importer

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

// read returns a row as a form takes it, or why it cannot be read.
func (f *file) read(columns []*column, row sheets.Row) (_ form.Row, reason string) {
	if reason := f.repeated(row.Number); reason != "" {
		return nil, reason
	}
	// A separator in a text without quotes has moved all that follows it.
	if !f.book.Workbook() && f.table.HeaderRow > 0 && slices.ContainsFunc(row.Cells[f.headed:], func(cell sheets.Cell) bool { return strings.TrimSpace(cell.Text) != "" }) {
		return nil, f.c.T("import.too_many_cells")
	}
	texts := make(form.Row, len(columns))
	var reasons []string
	for _, col := range columns {
		cell := row.Cells[col.at]
		text, problem := col.read(cell)
		if texts[col.field.Name] = text; problem != "" {
			reasons = append(reasons, f.c.T(problem, "Label", col.field.Label, "Text", brief(cell.Text)))
		}
	}
	return texts, strings.Join(reasons, " ")
}

// read returns a cell as its field's kind of text, or the message that says why it is none.
func (col *column) read(cell sheets.Cell) (text, problem string) {
	text = strings.TrimSpace(cell.Text)
	switch kind := col.field.Kind; {
	case cell.Kind == sheets.Failure:
		return "", "import.cell.failure"
	case kind == form.AsText && !col.field.Key:
		return cell.Shown(), ""
	case kind == form.AsText:
		return strings.TrimSpace(cell.Shown()), ""
	case text == "", kind == form.AsNumber && cell.Kind == sheets.Number:
		return text, ""
	case kind == form.AsNumber:
		plain, ok := spelling.Number(text, col.mark)
		return plain, unless(ok, "import.cell.number")
	case kind == form.AsBoolean:
		yes, ok := spelling.Bool(text)
		return strconv.FormatBool(yes), unless(ok, "import.cell.boolean")
	case kind == form.AsTime:
		clock, ok := spelling.Clock(text)
		return clock, unless(ok, "import.cell.time")
	default:
		moment, ok := spelling.Date(text, col.order)
		if _, err := strconv.ParseFloat(text, 64); !ok && err == nil {
			return "", "import.cell.serial" // Which day it counts from is not in the cell.
		}
		return moment.Time.Format(layoutOf(moment)), unless(ok, "import.cell.date")
	}
}

func unless(ok bool, problem string) string {
	if ok {
		return ""
	}
	return problem
}

func layoutOf(moment spelling.Moment) string {
	switch {
	case moment.HasZone:
		return time.RFC3339Nano
	case moment.HasClock:
		return "2006-01-02T15:04:05.999999999"
	default:
		return time.DateOnly
	}
}

// shown writes what read has returned so that the user can see how it was understood.
func (f *file) shown(col *column, text string) string {
	switch kind := col.field.Kind; {
	case text == "":
		return ""
	case kind == form.AsBoolean && text == "true":
		return f.c.T("value.yes")
	case kind == form.AsBoolean:
		return f.c.T("value.no")
	case kind == form.AsDate || kind == form.AsDateTime:
		moment, _ := spelling.Date(text, "")
		if moment.HasZone && kind == form.AsDateTime {
			moment.Time = moment.Time.In(f.c.Locale().Zone())
		}
		if moment.HasClock && kind == form.AsDateTime {
			return f.c.Locale().DateTime(moment.Time)
		}
		return f.c.Locale().Date(moment.Time)
	default:
		return brief(text)
	}
}
