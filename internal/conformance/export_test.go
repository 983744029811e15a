package conformance

import (
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type contact struct {
	ID     uint
	Name   string
	Points int64
}

func TestExportsEqualThePage(t *testing.T) {
	t.Parallel()
	texts := []string{"00530", "=1+1", "+49 30 1234", "@home", "-5", "1e5", "TRUE", "2026-01-01", "a,\"b\"\nc", " padded ", "<b>&amp;", "_x0041_", "東京 🙂"}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		migrate(t, db, &contact{})
		for _, text := range texts {
			insert(t, db, contact{Name: text, Points: -5})
		}
		big := insert(t, db, contact{Name: "big", Points: 1<<53 + 1})
		insert(t, db, contact{Name: strings.Repeat("x", 32768)})
		contacts := resource.New[contact]().Table(func(t *table.Table[contact], c *contact) {
			t.Text(&c.Name)
			t.Text(&c.ID).Label("No.")
			t.Number(&c.Points)
			t.SelectFilter(&c.Points)
		})
		s := serve(t, db, orders(), contacts, resource.New[customer]())
		header := []string{"ID", "Number", "Customer", "Status", "Note", "Quantity", "Total", "Gift", "Placed at"}

		s.run("the buttons export all pages of the tab, filter, search and sort", func(t *testing.T, admin *client) {
			page := admin.Get("orders?tab=paid&search=a&filter[customer]=1&filter[customer]=2&sort=-total&per_page=2&page=2")
			testdb.Equal(t, page.Text("#export-xlsx"), "Export to Excel")
			testdb.Equal(t, page.Click("#export-xlsx").Cells(), [][]string{
				header,
				{"2", "A2", "Bjørn Hansen", "paid", "blue box", "9", "$1,234.50", "FALSE", "2026-03-31 23:30:00"},
				{"6", "A6", "Bjørn Hansen", "paid", "red tin", "9", "$9.00", "FALSE", "2026-03-15 12:00:00"},
				{"3", "A3", "Luís Gonçalves", "paid", "red bag", "", "$0.20", "TRUE", "2026-04-01 00:00:00"},
			})
			testdb.Equal(t, page.Click("#export-csv").CSV(), [][]string{
				header,
				{"2", "A2", "Bjørn Hansen", "paid", "blue box", "9", "1234.50", "FALSE", "2026-03-31 23:30:00"},
				{"6", "A6", "Bjørn Hansen", "paid", "red tin", "9", "9.00", "FALSE", "2026-03-15 12:00:00"},
				{"3", "A3", "Luís Gonçalves", "paid", "red bag", "", "0.20", "TRUE", "2026-04-01 00:00:00"},
			})
		})
		s.run("paging parameters do not cut an export", func(t *testing.T, admin *client) {
			testdb.Equal(t, len(admin.Get("orders/export.csv?per_page=2&page=2").CSV()), 7)
		})
		s.run("no rows give the header alone", func(t *testing.T, admin *client) {
			testdb.Equal(t, admin.Get("orders/export.xlsx?search=nothing").Cells(), [][]string{header})
			testdb.Equal(t, admin.Get("orders/export.csv?search=nothing").CSV(), [][]string{header})
		})
		s.run("the file is a named download", func(t *testing.T, admin *client) {
			answer := admin.Get("orders/export.xlsx")
			testdb.Contains(t, answer.Header.Get("Content-Disposition"), "attachment", "orders-", ".xlsx")
			testdb.Contains(t, answer.Header.Get("Content-Type"), "spreadsheetml")
			testdb.Equal(t, answer.Workbook().GetSheetList(), []string{"Orders"})
		})
		s.run("cells have types and formats", func(t *testing.T, admin *client) {
			book := admin.Get("orders/export.xlsx").Workbook()
			for name, want := range map[string]cell{
				"A3": {"number", "2", ""}, "B3": {"text", "A2", ""}, "F5": {"number", "2000", "#,##0"}, "F6": {"number", "-5", "#,##0"},
				"G3": {"number", "1234.5", `"$"#,##0.00`}, "H4": {"boolean", "1", `"TRUE";"TRUE";"FALSE"`}, "I7": {"number", "46096.5", "yyyy-mm-dd hh:mm:ss"},
			} {
				testdb.Equal(t, cellAt(t, book, name), want)
			}
		})
		s.run("the header is bold and frozen", func(t *testing.T, admin *client) {
			book := admin.Get("orders/export.xlsx").Workbook()
			for name, bold := range map[string]bool{"A1": true, "I1": true, "A2": false} {
				style := styleAt(t, book, name)
				testdb.Equal(t, style.Font != nil && style.Font.Bold, bold)
			}
			panes, err := book.GetPanes("Orders")
			testdb.Must(t, err)
			testdb.Equal(t, []any{panes.Freeze, panes.XSplit, panes.YSplit}, []any{true, 0, 1})
		})
		s.run("enums and relations are exported by their labels", func(t *testing.T, admin *client) {
			testdb.Equal(t, admin.Get("customers/export.xlsx").Cells()[:2], [][]string{
				{"ID", "Name", "Tier", "Active", "Visits", "Credit", "Born", "Seen at", "Country"},
				{"1", "Luís Gonçalves", "Gold member", "TRUE", "1200", "1,500.50", "1980-02-29", "2026-01-05 08:15:00", "Brazil"},
			})
		})
		s.run("a column that shows the key moves to the front", func(t *testing.T, admin *client) {
			testdb.Equal(t, admin.Get("contacts/export.csv").CSV()[0], []string{"No.", "Name", "Points"})
		})
		s.run("text stays text in a workbook", func(t *testing.T, admin *client) {
			book := admin.Get("contacts/export.xlsx?filter[points]=-5").Workbook()
			for i, text := range texts {
				testdb.Equal(t, cellAt(t, book, fmt.Sprint("B", i+2)), cell{"text", text, ""})
			}
			testdb.Equal(t, cellAt(t, book, "C2"), cell{"number", "-5", "#,##0"})
		})
		s.run("text is never a formula in CSV", func(t *testing.T, admin *client) {
			rows := admin.Get("contacts/export.csv?filter[points]=-5").CSV()[1:]
			testdb.Equal(t, nth(rows, 1), append([]string{"00530", "'=1+1", "'+49 30 1234", "'@home", "'-5"}, texts[5:]...))
			testdb.Equal(t, rows[0][2], "-5")
		})
		s.run("a number too long for Excel keeps its digits", func(t *testing.T, admin *client) {
			book := admin.Get(fmt.Sprint("contacts/export.xlsx?filter[points]=", big.Points)).Workbook()
			testdb.Equal(t, cellAt(t, book, "C2"), cell{"text", "9007199254740993", ""})
		})
		s.run("text too long for a cell is refused rather than cut", func(t *testing.T, admin *client) {
			refusal := admin.Get("contacts/export.xlsx?filter[points]=0").Expect(http.StatusUnprocessableEntity)
			testdb.Contains(t, refusal.Text("main"), "Name", "32,767")
			testdb.Equal(t, len(admin.Get("contacts/export.csv?filter[points]=0").CSV()[1][1]), 32768)
		})
	})
}

// cell is what a workbook stores, before Excel formats it.
type cell struct{ Type, Value, Format string }

func cellAt(t *testing.T, book *excelize.File, name string) cell {
	t.Helper()
	sheet := book.GetSheetName(0)
	kind, kindErr := book.GetCellType(sheet, name)
	value, valueErr := book.GetCellValue(sheet, name, excelize.Options{RawCellValue: true})
	formula, formulaErr := book.GetCellFormula(sheet, name)
	testdb.Must(t, errors.Join(kindErr, valueErr, formulaErr))
	c := cell{Value: value, Type: map[excelize.CellType]string{
		excelize.CellTypeUnset: "number", excelize.CellTypeNumber: "number", excelize.CellTypeBool: "boolean",
		excelize.CellTypeInlineString: "text", excelize.CellTypeSharedString: "text",
	}[kind]}
	if formula != "" {
		c.Type = "formula"
	}
	if format := styleAt(t, book, name).CustomNumFmt; format != nil && c.Type != "text" {
		c.Format = *format
	}
	return c
}

func styleAt(t *testing.T, book *excelize.File, name string) *excelize.Style {
	t.Helper()
	id, err := book.GetCellStyle(book.GetSheetName(0), name)
	testdb.Must(t, err)
	style, err := book.GetStyle(id)
	testdb.Must(t, err)
	return style
}
