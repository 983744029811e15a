package importer

import (
	"maps"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

// column is one of a file's.
type column struct {
	at              int
	letter, heading string
	// field is nil for a column that is skipped.
	field *form.IntakeField
	// chosen is whether the user has said where it goes, and rival an earlier column whose field its heading names.
	chosen bool
	rival  *column
	conventions
}

// letterOf names a column as a spreadsheet does.
func letterOf(at int) (letter string) {
	for at++; at > 0; at = (at - 1) / 26 {
		letter = string(rune('A'+(at-1)%26)) + letter
	}
	return letter
}

// name tells a column from others with its heading.
func (col *column) name() string {
	if col.heading == "" {
		return col.letter
	}
	return col.letter + " (" + brief(col.heading) + ")"
}

func brief(text string) string {
	const most = 60
	if letters := []rune(text); len(letters) > most {
		return string(letters[:most-1]) + "…"
	}
	return text
}

// learnHeadings knows a field by the heading that an export gives it, or else by its label, or else by its name.
func (f *file) learnHeadings() error {
	exported, err := f.List().Headings(f.c)
	fields := f.intake.Fields()
	f.known = map[string]*form.IntakeField{}
	for _, heading := range []func(form.IntakeField) string{
		func(field form.IntakeField) string { return exported[field.Name] },
		func(field form.IntakeField) string { return field.Label },
		func(field form.IntakeField) string { return field.Name },
	} {
		for i, field := range fields {
			if folded := spelling.Fold(heading(field)); folded != "" && f.known[folded] == nil {
				f.known[folded] = &fields[i]
			}
		}
	}
	return err
}

func (f *file) fieldNamed(name string) *form.IntakeField {
	fields := f.intake.Fields()
	if at := slices.IndexFunc(fields, func(field form.IntakeField) bool { return field.Name == name }); at >= 0 {
		return &fields[at]
	}
	return f.known[spelling.Fold(name)]
}

func (f *file) assignColumns() error {
	for i, heading := range f.table.Headings {
		f.columns = append(f.columns, &column{at: i, letter: letterOf(i), heading: heading})
	}
	for _, name := range slices.Sorted(maps.Keys(f.Columns)) {
		at := slices.IndexFunc(f.columns, func(col *column) bool { return col.letter == name })
		if at < 0 {
			at = slices.IndexFunc(f.columns, func(col *column) bool { return spelling.Fold(col.heading) == spelling.Fold(name) })
		}
		if at < 0 {
			return refuse("import.no_such_column", "Name", name)
		}
		col := f.columns[at]
		if col.chosen, col.field = true, f.fieldNamed(f.Columns[name]); col.field == nil && f.Columns[name] != "" {
			return refuse("import.no_such_field", "Name", f.Columns[name], "Fields", f.fieldNames())
		}
	}
	for _, col := range f.columns {
		if field := f.known[spelling.Fold(col.heading)]; !col.chosen && field != nil {
			if col.rival = f.columnOf(field); col.rival == nil {
				col.field = field
			}
		}
	}
	return nil
}

func (f *file) fieldNames() string {
	var names []string
	for _, field := range f.intake.Fields() {
		names = append(names, field.Name)
	}
	return strings.Join(names, ", ")
}

func (f *file) columnOf(field *form.IntakeField) *column {
	if at := slices.IndexFunc(f.columns, func(col *column) bool { return col.field == field }); at >= 0 {
		return f.columns[at]
	}
	return nil
}

// assigned returns the columns that go to a field.
func (f *file) assigned() []*column {
	return slices.DeleteFunc(slices.Clone(f.columns), func(col *column) bool { return col.field == nil })
}

// keyColumns returns those of the key, or nil if a part of it has none.
func (f *file) keyColumns() (key []*column) {
	fields := f.intake.Fields()
	for i, field := range fields {
		if col := f.columnOf(&fields[i]); field.Key && col == nil {
			return nil
		} else if field.Key {
			key = append(key, col)
		}
	}
	return key
}

// checkColumns refuses to choose between two columns for one field, and notes those that are skipped.
func (f *file) checkColumns() error {
	var skipped []string
	for _, col := range f.columns {
		if col.heading != "" || col.field != nil {
			f.headed = col.at + 1
		}
		switch first := f.columnOf(col.field); {
		case col.rival != nil && !col.rival.chosen:
			return refuse("import.two_columns", "First", col.rival.name(), "Second", col.name(), "Label", col.rival.field.Label)
		case col.field != nil && first != col:
			return refuse("import.two_columns", "First", first.name(), "Second", col.name(), "Label", col.field.Label)
		case col.field == nil && col.heading != "" && !f.isOwnHeading(col.heading):
			skipped = append(skipped, "“"+brief(col.heading)+"”")
		}
	}
	if !slices.ContainsFunc(f.assigned(), func(col *column) bool { return col.field.Settable }) {
		return refuse("import.no_columns", "Fields", f.fieldNames())
	}
	if skipped != nil {
		f.note("import.note.skipped", "Count", len(skipped), "Columns", strings.Join(skipped[:min(len(skipped), 30)], ", "))
	}
	return nil
}
