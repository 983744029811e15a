package sheets_test

import (
	"io"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"pgregory.net/rapid"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

type writer func(io.Writer, export.Sheet, export.Rows) error

var writers = map[string]writer{"csv": export.CSV, "xlsx": export.XLSX}

func exported(t testing.TB, write writer, columns []export.Column, count int, row func(int) []any) string {
	t.Helper()
	var out strings.Builder
	must(t, write(&out, export.Sheet{Name: "Records", Columns: columns}, func(add func([]any) error) error {
		for i := range count {
			if err := add(row(i)); err != nil {
				return err
			}
		}
		return nil
	}))
	return out.String()
}

var awkwardText = rapid.Custom(func(t *rapid.T) string {
	piece := rapid.OneOf(rapid.StringN(0, 3, -1), rapid.SampledFrom([]string{
		",", ";", "\t", "|", `"`, "'", " ", "=", "-", "@", "\r", "\n", "\x00", "\x1B", "\x7F", "_x", "_x0041_", "00530", "<", "&amp;", `\`,
	}))
	return strings.Join(rapid.SliceOfN(piece, 0, 5).Draw(t, "pieces"), "")
})

type record struct {
	values []any
	texts  []string
}

var records = rapid.Custom(func(t *rapid.T) record {
	name, note := awkwardText.Draw(t, "name"), awkwardText.Draw(t, "note")
	count, active := rapid.Int64().Draw(t, "count"), rapid.Bool().Draw(t, "active")
	amount := decimal.New(rapid.Int64().Draw(t, "amount"), -rapid.Int32Range(0, 8).Draw(t, "scale"))
	first, last := time.Date(1850, 1, 1, 0, 0, 0, 0, time.UTC), time.Date(9999, 12, 31, 0, 0, 0, 0, time.UTC)
	moment := time.UnixMilli(rapid.Int64Range(first.UnixMilli(), last.UnixMilli()).Draw(t, "moment")).UTC()
	return record{
		values: []any{name, count, amount, active, moment, moment, note},
		texts: []string{
			name, strconv.FormatInt(count, 10), amount.String(), strings.ToUpper(strconv.FormatBool(active)),
			moment.Format(time.DateOnly), moment.Format(time.DateTime + ".999"), note,
		},
	}
})

func TestAnExportReadsBackUnchanged(t *testing.T) {
	columns := []export.Column{
		{Heading: "Name"}, {Heading: "+/-"}, {Heading: "Amount"}, {Heading: "Active"},
		{Heading: "Day", Format: export.Date()}, {Heading: "At", Format: export.DateTime()}, {Heading: "Name"},
	}
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			for seed := range 150 {
				rows := rapid.SliceOfN(records, 0, 8).Example(seed)
				want := []string{"1: Name|+/-|Amount|Active|Day|At|Name"}
				for i, row := range rows {
					want = append(want, strconv.Itoa(i+2)+": "+strings.Join(row.texts, "|"))
				}
				same(t, want, read(t, exported(t, write, columns, len(rows), func(i int) []any { return rows[i].values })))
			}
		})
	}
}

func TestAnExportOfOneColumnReadsBackUnchanged(t *testing.T) {
	for name, write := range writers {
		t.Run(name, func(t *testing.T) {
			for seed := range 150 {
				rows := rapid.SliceOfN(awkwardText, 0, 8).Example(seed)
				want := []string{"1: Name"}
				for i, text := range rows {
					if strings.TrimSpace(text) != "" {
						want = append(want, strconv.Itoa(i+2)+": "+text)
					}
				}
				content := exported(t, write, []export.Column{{Heading: "Name"}}, len(rows), func(i int) []any { return []any{rows[i]} })
				table, err := open(t, content).TableWith(0, func(heading string) bool { return heading == "Name" })
				must(t, err)
				same(t, want, lines(t, table))
			}
		})
	}
}

func TestAnExportedWorkbookKeepsItsKinds(t *testing.T) {
	day := time.Date(2025, 4, 3, 0, 0, 0, 0, time.UTC)
	columns := []export.Column{
		{Heading: "a"}, {Heading: "b", Format: export.Money("USD", 2)}, {Heading: "c"},
		{Heading: "d", Format: export.Date()}, {Heading: "e"}, {Heading: "f"},
	}
	content := exported(t, export.XLSX, columns, 1, func(int) []any { return []any{"00530", -5, true, day, day, nil} })
	var got []sheets.Kind
	must(t, firstTable(t, content).Each(t.Context(), func(row sheets.Row) error {
		for _, cell := range row.Cells {
			got = append(got, cell.Kind)
		}
		return nil
	}))
	same(t, []sheets.Kind{sheets.Text, sheets.Number, sheets.Bool, sheets.Date, sheets.DateTime, sheets.Empty}, got)
}
