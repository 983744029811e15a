package export_test

import (
	"strings"
	"testing"
	"unicode"
	"unicode/utf8"

	"pgregory.net/rapid"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestFileNamesSuitEverySystem(t *testing.T) {
	for name, want := range map[string]string{
		"orders-2026-03-31":      "orders-2026-03-31.xlsx",
		"Заказы 注文":              "Заказы 注文.xlsx",
		`In/out: "2026"?`:        "In out 2026.xlsx",
		`..\..\secret`:           "secret.xlsx",
		"Two\r\nlines\x00\xff":   "Two lines.xlsx",
		"a\u202Eexe":             "a exe.xlsx",
		"-rf etc. . ":            "rf etc.xlsx",
		"con":                    "_con.xlsx",
		"LPT1 .old":              "_LPT1 .old.xlsx",
		"COM²":                   "_COM².xlsx",
		"Contacts":               "Contacts.xlsx",
		"":                       "export.xlsx",
		"...":                    "export.xlsx",
		strings.Repeat("é", 300): strings.Repeat("é", 97) + ".xlsx",
	} {
		testdb.Equal(t, export.FileName(name, "xlsx"), want)
	}
	testdb.Equal(t, export.FileName("a", ".csv"), "a.csv")
	testdb.Equal(t, export.FileName("a.", ""), "a")
}

func anyName(r *rapid.T, label string) string {
	pieces := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"'", " ", ".", "/", "\xff", "\uffff", "_x002F_", "History", "nul", strings.Repeat("😀", 30)}))
	return strings.Join(rapid.SliceOfN(pieces, 0, 6).Draw(r, label), "")
}

func TestAnyTextMakesAValidFileName(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		name := export.FileName(anyName(r, "name"), anyName(r, "extension"))
		stem, _, _ := strings.Cut(name, ".")
		if stem == "" || len(name) > 200 || !utf8.ValidString(name) || strings.Trim(name, ". ") != name ||
			strings.ContainsAny(name, `<>:"/\|?*`) || strings.ContainsFunc(name, unicode.IsControl) || strings.EqualFold(stem, "nul") {
			r.Fatalf("got %q", name)
		}
	})
}

func TestSheetNamesAreFittedToExcelsRules(t *testing.T) {
	for name, want := range map[string]string{
		"Invoice lines":         "Invoice lines",
		"Sheet1":                "Sheet1",
		"sheet1":                "sheet1",
		"R&D <new>":             "R&D <new>",
		"In/out: [2026]?":       "In out   2026",
		"'Quoted'":              "Quoted",
		"Two\nlines":            "Two lines",
		"":                      "Sheet",
		"***":                   "Sheet",
		"a_x002F_b\xff\uffff":   "a x002F_b",
		"history":               "history (1)",
		strings.Repeat("é", 40): strings.Repeat("é", 31),
		strings.Repeat("😀", 40): strings.Repeat("😀", 15),
	} {
		sheet := oneColumn(export.Format{})
		sheet.Name = name
		book := workbook(t, sheet, "first")
		testdb.Equal(t, book.GetSheetList(), []string{want})
		rows, err := book.GetRows(want)
		testdb.Must(t, err)
		testdb.Equal(t, rows, [][]string{{"Value"}, {"first"}})
	}
}
