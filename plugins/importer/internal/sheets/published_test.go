package sheets_test

import (
	"encoding/json"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

// published gives the public data files that match a pattern, by name.
func published(t *testing.T, pattern string) map[string]string {
	t.Helper()
	folder := os.Getenv("TUNGSTEN_TEST_DATA")
	if folder == "" {
		testdb.Missing(t, "set TUNGSTEN_TEST_DATA to a folder that holds "+pattern)
	}
	paths, err := filepath.Glob(filepath.Join(folder, pattern))
	if err != nil || len(paths) == 0 {
		t.Fatalf("%s has no %s: %v", folder, pattern, err)
	}
	files := map[string]string{}
	for _, path := range paths {
		content, err := os.ReadFile(path)
		must(t, err)
		files[filepath.Base(path)] = string(content)
	}
	return files
}

func TestPublishedCSVFilesGiveTheirRecords(t *testing.T) {
	expected := published(t, "csv/json/*.json")
	for name, content := range published(t, "csv/csvs/*.csv") {
		t.Run(name, func(t *testing.T) {
			var want, got []map[string]string
			must(t, json.Unmarshal([]byte(expected[strings.TrimSuffix(name, ".csv")+".json"]), &want))
			table := firstTable(t, content)
			must(t, table.Each(t.Context(), func(row sheets.Row) error {
				record := map[string]string{}
				for i, cell := range row.Cells {
					record[table.Headings[i]] = cell.Text
				}
				got = append(got, record)
				return nil
			}))
			same(t, want, got)
		})
	}
}

type expectedSheet struct {
	Name                    string
	NonEmptyRows, HeaderRow int
	Header                  []expectedCell
	AboveHeader, Rows       []expectedRow
}

type expectedRow struct {
	Row   int
	Cells []expectedCell
}

type expectedCell struct {
	Ref, Type string
	Value     any
}

var kindNames = map[sheets.Kind]string{
	sheets.Text: "string", sheets.Number: "number", sheets.Bool: "bool", sheets.Failure: "error",
	sheets.Date: "date", sheets.DateTime: "datetime", sheets.Duration: "duration",
}

func (c expectedCell) String() string {
	text := fmt.Sprint(c.Value)
	number, _ := c.Value.(float64)
	switch c.Type {
	case "number":
		text = strconv.FormatFloat(number, 'f', -1, 64)
	case "bool":
		text = strings.ToUpper(text)
	case "datetime":
		text = strings.Replace(text, "T", " ", 1)
	case "duration":
		text = fmt.Sprintf("%02d:%02d:%02d", int(number)/3600, int(number)/60%60, int(number)%60)
	}
	return c.Ref + " " + c.Type + " " + text
}

func TestPublishedWorkbooksGiveTheirCells(t *testing.T) {
	var expected struct {
		Files map[string]struct{ Sheets []expectedSheet }
	}
	must(t, json.Unmarshal([]byte(published(t, "xlsx/expected.json")["expected.json"]), &expected))
	for name, content := range published(t, "xlsx/*.xlsx") {
		t.Run(name, func(t *testing.T) {
			book := open(t, content)
			var names []string
			for i, sheet := range expected.Files[name].Sheets {
				names = append(names, sheet.Name)
				t.Run(sheet.Name, func(t *testing.T) { checkSheet(t, book, i, sheet) })
			}
			same(t, names, book.Sheets())
		})
	}
}

func checkSheet(t *testing.T, book *sheets.Book, index int, sheet expectedSheet) {
	table, err := book.Table(index)
	if sheet.NonEmptyRows == 0 {
		same[error](t, &sheets.Error{Cause: sheets.NoRows}, err)
		return
	}
	must(t, err)
	if sheet.HeaderRow > 0 {
		same(t, sheet.HeaderRow, table.HeaderRow)
	}
	table, err = book.TableAt(index, 0)
	must(t, err)
	got := map[int][]string{}
	must(t, table.Each(t.Context(), func(row sheets.Row) error {
		for i, cell := range row.Cells {
			if cell.Kind != sheets.Empty {
				ref, err := excelize.CoordinatesToCellName(i+1, row.Number)
				must(t, err)
				got[row.Number] = append(got[row.Number], ref+" "+kindNames[cell.Kind]+" "+cell.Text)
			}
		}
		return nil
	}))
	same(t, sheet.NonEmptyRows, len(got))
	for _, row := range append(append(sheet.AboveHeader, expectedRow{sheet.HeaderRow, sheet.Header}), sheet.Rows...) {
		var want []string
		for _, cell := range row.Cells {
			want = append(want, cell.String())
		}
		same(t, want, got[row.Row])
	}
}
