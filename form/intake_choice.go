package form

import (
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// keyIn returns the key that a row gives a relation under the name of its foreign key.
func (f *field) keyIn(row *arriving) (key string, given bool) {
	foreign := row.foreignKeys[f]
	if foreign == nil {
		return "", false
	}
	text, given := row.texts[foreign.Name()]
	if text == "" {
		return "", given
	}
	if value, err := foreign.Parse(text); err == nil {
		text = f.accessor().Relation.References.Text(value)
	}
	return text, given
}

// receiveCell takes a key as it is. Which option a name means can depend on the other fields, so that waits for [choiceControl.translate].
func (s *choiceControl) receiveCell(in *input, row Row) {
	key, hasKey := in.keyIn(in.part.sheet.row)
	name, hasName := row[in.name]
	if key == "" {
		key, in.cell = name, name
	}
	if in.received = (hasKey || hasName) && (key != "" || !in.part.isNew()); in.received {
		in.posted = in.normal([]string{key})
	}
}

// namesIn splits a cell into the names of its options.
func (s *choiceControl) namesIn(cell string) (names []string) {
	if !s.many {
		return []string{strings.TrimSpace(cell)}
	}
	if strings.HasPrefix(cell, "[") {
		return model.SplitList(cell)
	}
	for name := range strings.FieldsFuncSeq(cell, func(r rune) bool { return r == ',' || r == ';' || r == '\n' }) {
		if name = strings.TrimSpace(name); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// saysStored reports whether a cell names just what the record has, be that no longer on offer or a name that others have too.
func (s *choiceControl) saysStored(in *input) bool {
	if in.part.isNew() {
		return false
	}
	var labels []string
	for _, match := range s.chosen(in, in.opening) {
		if match.Record != nil && !s.many && slices.Contains(shelfOf(in).set.Names(in.c(), match.Record), in.cell) {
			return true
		}
		labels = append(labels, match.Label)
	}
	sorted := func(cell string) []string { return slices.Sorted(slices.Values(s.namesIn(plainly(cell)))) }
	return slices.Equal(sorted(in.cell), sorted(strings.Join(labels, ", ")))
}

// translate replaces the name in a row's cell with the value that it means.
func (s *choiceControl) translate(in *input) error {
	if in.misfit = nil; s.saysStored(in) {
		if in.posted = in.opening; !in.locked() && in.assigned == nil {
			in.texts = in.opening
		}
		return nil
	}
	if in.locked() || in.assigned != nil {
		return nil
	}
	names := s.namesIn(in.cell)
	if whole, err := s.meant(in, in.cell); err == nil && len(names) > 1 && whole != nil {
		names = []string{in.cell} // A label may have a comma in it.
	}
	var texts []string
	for _, name := range names {
		values, err := s.meant(in, name)
		switch row := in.part.sheet.row; {
		case err != nil:
			return err
		case len(values) == 1:
			texts = append(texts, values[0])
			continue
		case len(values) > 1:
			in.misfit = Refuse("invalid.namesakes", "Name", name)
		case row.rehearses && row.refersToItself(in.field) && row.promised[choice.Fold(name)]:
			continue
		default:
			in.misfit = Refuse("invalid.unknown_name", "Name", name)
		}
		in.texts, in.unfit = []string{in.cell}, []string{in.cell}
		return nil
	}
	in.texts = in.normal(texts)
	return nil
}

func (s *choiceControl) meant(in *input, name string) ([]string, error) {
	own := shelfOf(in)
	if own.set.Listed() {
		choices, err := own.set.List(in.c(), nil)
		return choice.Called(choices, name), err
	}
	if own.directory == nil {
		own.directory = own.set.Directory(in.part.sheet.row.refersToItself(in.field))
	}
	return own.directory.Find(in.c(), name)
}

// readRelated fills the shelves of the relations that have no scope, with a query or two for all rows.
func (l *lane) readRelated(c *panel.Context, rows []*arriving) error {
	for _, f := range l.editor.scope.fields {
		s, ok := f.control.(*choiceControl)
		if !ok || !f.takesCells() || !s.format.Choices.Related() || s.scope != nil {
			continue
		}
		if l.directories[f] == nil {
			l.directories[f] = s.format.Choices.Directory(rows[0].refersToItself(f))
		}
		own := newShelf(s.format.Choices, "")
		own.directory, l.memo[shelfKey{f, ""}] = l.directories[f], own
		if err := s.stock(c, own, f, rows); err != nil {
			return err
		}
	}
	return nil
}

func (s *choiceControl) stock(c *panel.Context, own *shelf, f *field, rows []*arriving) error {
	var keys, names []string
	for _, row := range rows {
		if key, _ := f.keyIn(row); key != "" && model.Storable(key) {
			keys = append(keys, key)
		} else if cell := row.texts[f.name]; cell != "" {
			names = append(names, s.namesIn(cell)...)
		}
	}
	if names = slices.Compact(slices.Sorted(slices.Values(names))); names != nil {
		if err := own.directory.Learn(c, names...); err != nil {
			return err
		}
	}
	for _, name := range names {
		found, err := own.directory.Find(c, name)
		if keys = append(keys, found...); err != nil {
			return err
		}
	}
	matches, err := own.set.Match(c, nil, slices.Compact(slices.Sorted(slices.Values(keys))))
	for _, match := range matches {
		own.found[match.Value] = &match
	}
	return err
}
