package export

import (
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestAnyTextNamesEachWorksheetValidlyAndDifferently(t *testing.T) {
	pieces := rapid.OneOf(rapid.String(), rapid.SampledFrom([]string{"'", " ", "/", "\xff", "\uffff", "History", " (2)", strings.Repeat("n", 27)}))
	check := func(t rapid.TB, name string) {
		frame := newFrame()
		for range 3 {
			if err := frame.addWorksheet(name); err != nil {
				t.Fatalf("%q: %v", name, err)
			}
		}
		if names := frame.file.GetSheetList(); len(names) != 3 || strings.EqualFold(names[0], "History") {
			t.Fatalf("%q gave %q", name, names)
		}
	}
	check(t, strings.Repeat("n", 27)+" (2)")
	rapid.Check(t, func(r *rapid.T) { check(r, strings.Join(rapid.SliceOfN(pieces, 0, 4).Draw(r, "pieces"), "")) })
}
