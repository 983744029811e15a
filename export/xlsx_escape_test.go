package export_test

import (
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestControlCharactersAreWrittenAsExcelsEscapes(t *testing.T) {
	for text, want := range map[string]string{
		"a\x00b\x1bc":   "a_x0000_b_x001B_c",
		"\x7f\uffff":    "_x007F__xFFFF_",
		"_x0041_":       "_x005F_x0041_",
		"_x0041_x0042_": "_x005F_x0041_x005F_x0042_",
		"_x0041\x01":    "_x005F_x0041_x0001_",
		"size_x1200px":  "size_x1200px",
	} {
		book := xlsx(t, oneColumn(export.Format{}), cells(text))
		testdb.Contains(t, partText(t, book, "xl/worksheets/sheet1.xml"), "<t>"+want+"</t>")
	}
}

func TestAnyTextComesBackFromAWorkbookUnchanged(t *testing.T) {
	pieces := rapid.OneOf(rapid.StringN(1, 3, -1), rapid.SampledFrom([]string{"_", "x", "_x005F", "_x000d", "x0041_", "_xD800_", "\x01", "\x7f", "\r", "\n", " "}))
	rapid.Check(t, func(r *rapid.T) {
		text := strings.Join(rapid.SliceOfN(pieces, 1, 12).Draw(r, "pieces"), "")
		if got, err := workbook(t, oneColumn(export.Format{}), text).GetCellValue("Values", "A2"); got != text {
			r.Fatalf("%q came back as %q (%v)", text, got, err)
		}
	})
}

func TestBytesThatAreNotUTF8AreSpelledOut(t *testing.T) {
	testdb.Equal(t, readCell(t, export.Format{}, "caf\xe9 \uFFFD"), textCell("caf\\xE9 \uFFFD"))
}

func TestSpacesAroundTextAreMarkedToBeKept(t *testing.T) {
	for _, text := range []string{" a", "a ", "a\n", "\ta"} {
		testdb.Contains(t, partText(t, xlsx(t, oneColumn(export.Format{}), cells(text)), firstWorksheet), `<t xml:space="preserve">`+text+"</t>")
	}
}
