package importer

import (
	"errors"
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
	"github.com/tungsten-panel/tungsten/themes"
)

// mapping is the page on which the user confirms a file's columns.
type mapping struct {
	*file
	order
	// values are the first few of each column.
	values  [][]string
	problem string
}

const (
	valuesShown  = 3
	rowsSearched = 50
)

var errEnough = errors.New("enough rows")

func (f *file) mapping(o order) (*mapping, error) {
	o.Options = Options{Sheet: f.Sheet, HeaderRow: &f.table.HeaderRow}
	m, rows := &mapping{file: f, order: o, values: make([][]string, len(f.columns))}, 0
	err := f.table.Each(f.c, func(row sheets.Row) error {
		for i, cell := range row.Cells[:len(f.columns)] {
			if text := strings.TrimSpace(cell.Shown()); text != "" && len(m.values[i]) < valuesShown {
				m.values[i] = append(m.values[i], brief(text))
			}
		}
		if rows++; rows == rowsSearched {
			return errEnough
		}
		return nil
	})
	if errors.Is(err, errEnough) {
		err = nil
	}
	return m, f.worded(err)
}

func (m *mapping) sheetChoices() (choices []themes.Choice) {
	for _, name := range m.book.Sheets() {
		choices = append(choices, themes.Choice{Value: name, Label: name})
	}
	return choices
}

func (m *mapping) fieldChoices() (choices []themes.Choice) {
	for _, field := range m.intake.Fields() {
		choice := themes.Choice{Value: field.Name, Label: field.Label}
		if field.Key || field.Unique {
			choice.Label = m.c.T("import.columns.matches", "Label", field.Label)
		}
		choices = append(choices, choice)
	}
	return choices
}

func (m *mapping) selectOf(col *column) themes.Field {
	field := themes.Field{ID: "import-column-" + col.letter, Name: columnField + col.letter, Placeholder: m.c.T("import.columns.skip"), Bare: true}
	if col.field != nil {
		field.Value = col.field.Name
	}
	return field
}

func (m *mapping) headerRow() themes.Field {
	return themes.Field{
		ID: "import-header", Name: headerField, Label: m.c.T("import.columns.header"), Placeholder: strconv.Itoa(m.table.HeaderRow),
		Attributes: map[string]any{"min": "0", "max": "1000000"},
	}
}

// answers are the ways to read an ambiguous cell.
func (a *Ambiguity) answers(c *panel.Context) (name string, choices []themes.Choice) {
	if !a.Date {
		for _, way := range [][3]string{{string(Point), ".", "import.decimals.point"}, {string(Comma), ",", "import.decimals.comma"}} {
			plain, _ := spelling.Number(a.Example, spelling.Mark(way[1]))
			choices = append(choices, themes.Choice{Value: way[0], Label: c.T(way[2]), Description: c.T("import.reads_as", "Example", a.Example, "Value", plain)})
		}
		return decimalsField, choices
	}
	for _, way := range [][2]string{{string(DayFirst), "import.dates.day"}, {string(MonthFirst), "import.dates.month"}, {string(YearFirst), "import.dates.year"}} {
		if moment, ok := spelling.Date(a.Example, spelling.Order(way[0])); ok {
			choices = append(choices, themes.Choice{Value: way[0], Label: c.T(way[1]), Description: c.T("import.reads_as", "Example", a.Example, "Value", c.Locale().Date(moment.Time))})
		}
	}
	return datesField, choices
}
