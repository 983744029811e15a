package sheets_test

import (
	"errors"
	"slices"
	"testing"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

func TestTheHeaderIsFoundByItsShape(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		row  int
	}{
		"first":                         {"Name,Age\nAnn,5\n", 1},
		"under a title":                 {"People\nName,City\nAnn,Oslo\n", 2},
		"under a padded title":          {"People,,\n,,\nName,City,Age\nAnn,Oslo,5\n", 3},
		"under a block of details":      {"Exported,2025-04-03\nBy,Ann\n\nName,City,Job\nBo,Oslo,cook\n", 4},
		"under details with no gap":     {"Exported,2025-04-03\nName,City,Age\nBo,Oslo,5\nCy,Rome,6\n", 2},
		"under a title, over gaps":      {"People\nName,City,Job\nAnn,,\nBo,,\n", 2},
		"with a gap of its own":         {",Name,City\na,Ann,Oslo\nb,Bo,Rome\n", 1},
		"with a gap, over mixed rows":   {",Name,Age\na,Ann,unknown\nb,Bo,5\n", 1},
		"of years":                      {"Name,2024,2025\nAnn,none,none\nBo,1,2\n", 1},
		"over a row with stray values":  {"Name,Age\nAnn,unknown,a,b,c\nBo,5\n", 1},
		"over only a row with strays":   {"Name,Age\nAnn,5,a,b,c\n", 1},
		"over rows that all run beyond": {"Name,Age\nAnn,5,1,2,3\nBo,6,1,2,3\n", 1},
		"over an empty row":             {"Name,City\n\nAnn,Oslo\nBo,Rome\n", 1},
		"with a gap, over an empty row": {",Name,City\n\na,Ann,Oslo\nb,Bo,Rome\n", 1},
	} {
		t.Run(name, func(t *testing.T) { same(t, c.row, firstTable(t, c.text).HeaderRow) })
	}
}

func TestKnownHeadingsOutweighShape(t *testing.T) {
	known := func(heading string) bool { return slices.Contains([]string{"Name", "City"}, heading) }
	for text, want := range map[string]int{
		"Person,Place\nName,City\nAnn,Oslo\n":  2,
		"People\nName, City\nAnn, Oslo\n":      2,
		"Name\nAnn;Bo\nCy;Di\n":                1,
		"People\n\nName\nAnn\n":                3,
		"Name,City\nAnn,Oslo\nName,City\n":     1,
		"Wer,Wo\nAnn,Oslo\nBo,City\nCy,Rome\n": 1,
		"Title\nWer,Wo\nAnn,Oslo\n":            2,
		"Wer,Wo\nAnn,Oslo\nName,\nCy,Rome\n":   1,
	} {
		t.Run(text, func(t *testing.T) {
			table, err := open(t, text).TableWith(0, known)
			must(t, err)
			same(t, want, table.HeaderRow)
		})
	}
}

func TestHeadingsKeepTheirColumns(t *testing.T) {
	same(t, []string{"", "Name", "", "Name"}, firstTable(t, ", Name ,,Name,\n,a,,b,\n").Headings)
}

func TestTheUserCanSayWhichRowIsTheHeader(t *testing.T) {
	book := open(t, "a,b\n\nc,d\ne,f\n")
	table, err := book.TableAt(0, 3)
	must(t, err)
	same(t, []string{"3: c|d", "4: e|f"}, lines(t, table))
	for _, row := range []int{-1, 2, 5} {
		_, err := book.TableAt(0, row)
		fault, _ := errors.AsType[*sheets.Error](err)
		same(t, &sheets.Error{Cause: sheets.NoHeader, Row: row}, fault)
	}
}
