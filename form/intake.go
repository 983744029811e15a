package form

import (
	"errors"
	"runtime"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Intake saves rows that come from a file, each as if its record's form had been posted
// with the row's fields. It serves one goroutine.
type Intake struct {
	editor *Editor
	fields []IntakeField
	// unique are the form's fields that can name a record.
	unique []*field
	// key has the accessors of the model's key.
	key []*model.Accessor
	// foreignKeys has those of the relations that a row can also give by their foreign key.
	foreignKeys map[*field]*model.Accessor
	// lanes take rows side by side in a check. A save uses the first.
	lanes []*lane
	// promised holds the names of rows that a check has passed, if a later row can refer to them.
	promised map[string]bool
}

// Row holds a row's texts by the names of their fields. A field that it lacks is left unchanged. An
// empty text clears the field of a stored record, and leaves that of a new one to its default.
type Row map[string]string

// RowResult is what became of a [Row].
type RowResult struct {
	// Err is why the row was refused. A [panel.Invalid] has the form's labels and messages.
	Err error
	// Created is whether it is a new record, and Changed whether anything is written at all.
	Created, Changed bool
	// Ignored names the fields whose texts were not taken, since the form hides or locks them for this record.
	Ignored []string
}

// Intake returns one for the fields that the user's form has.
func (e *Editor) Intake(c *panel.Context) (*Intake, error) {
	t := &Intake{editor: e, foreignKeys: map[*field]*model.Accessor{}}
	for _, f := range e.scope.fields {
		if f.accessor() != nil {
			t.foreignKeys[f] = f.foreignKey()
		}
	}
	for _, column := range e.scope.model.Key {
		t.key = append(t.key, e.scope.model.Access(column))
	}
	blank, err := openSheet(c, e.scope, venue{}, nil, &submission{})
	if err != nil {
		return nil, err
	}
	return t, t.describe(c, blank)
}

// Check is [Intake.Save] that stores nothing. It runs no hook, so one of those, or the database, may still refuse a row.
func (t *Intake) Check(c *panel.Context, rows []Row) ([]RowResult, error) {
	return t.take(c, rows, true)
}

// Save writes up to a thousand or so rows in one transaction, and refuses each wrong one alone.
//
// A row with a key updates that record. One without updates the record that has its value of a unique
// field, and otherwise creates one. A key that no record has is refused, unless the form can set it.
func (t *Intake) Save(c *panel.Context, rows []Row) (results []RowResult, err error) {
	_, err = c.Transact("", func(c *panel.Context) (_ string, err error) {
		results, err = t.take(c, rows, false)
		return "", err
	})
	return results, err
}

// arrival is the rows of one Check or Save, and what has been read for all of them.
type arrival struct {
	*Intake
	rehearses bool
	// free holds the values of each unique field that no record has, by their fingerprints.
	free map[*field]map[string]bool
}

// arriving is one row of those.
type arriving struct {
	*arrival
	lane   *lane
	texts  Row
	key    string
	result *RowResult
}

func (t *Intake) take(c *panel.Context, rows []Row, rehearse bool) ([]RowResult, error) {
	a := &arrival{Intake: t, rehearses: rehearse, free: map[*field]map[string]bool{}}
	results, each, all := make([]RowResult, len(rows)), make([]arriving, len(rows)), make([]*arriving, len(rows))
	for i, texts := range rows {
		each[i], all[i] = arriving{arrival: a, texts: texts, result: &results[i]}, &each[i]
	}
	if err := a.match(c, all); err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, func(row *arriving) bool { return row.result.Err != nil })
	failures, err := a.write(c, all)
	if err != nil {
		return nil, err
	}
	for i, row := range all {
		if failure := failures[i]; failure != nil && !errors.Is(failure, errUnchanged) {
			*row.result = RowResult{Err: t.worded(failure)}
		}
	}
	return results, nil
}

func (a *arrival) write(c *panel.Context, rows []*arriving) (failures []error, _ error) {
	const mostLanes, fewestRows = 4, 100
	batches := make([]panel.Batch, 1)
	if a.rehearses && a.independent() {
		batches = make([]panel.Batch, max(1, min(runtime.GOMAXPROCS(0), mostLanes, len(rows)/fewestRows)))
	}
	for i := range batches {
		if i == len(a.lanes) {
			a.lanes = append(a.lanes, newLane(a.editor))
		}
		var err error
		if batches[i], err = a.lanes[i].batch(c, rows[i*len(rows)/len(batches):(i+1)*len(rows)/len(batches)]); err != nil {
			return nil, err
		}
		batches[i].Independent = a.independent()
	}
	if a.rehearses {
		return a.editor.source.Rehearse(c, batches...)
	}
	return a.editor.source.WriteBatch(c, batches[0])
}

// independent reports whether no row's validation can depend on an earlier row being stored.
func (t *Intake) independent() bool {
	return !slices.ContainsFunc(t.editor.scope.all, func(f *field) bool {
		return f.queries || f.unique != nil && !slices.Contains(t.unique, f) || t.refersToItself(f)
	})
}

func (t *Intake) refersToItself(f *field) bool {
	choices, ok := f.control.(*choiceControl)
	return ok && choices.format.Choices.Related() && choices.format.Choices.Field.Relation.Target.Schema == t.editor.scope.model.Schema
}

// hooked reports whether a save runs more than its edits.
func (d *declaration) hooked() bool {
	saves := func(f *field) bool {
		_, is := f.control.(saver)
		return is
	}
	return d.beforeSave != nil || d.afterSave != nil || slices.ContainsFunc(d.all, saves)
}

// checkIndexes finds what only a unique index would refuse, so that a check can tell too.
func (row *arriving) checkIndexes(s *sheet) error {
	for _, f := range row.unique {
		if in := s.root.inputs[f.index]; f.unique == nil && !in.hidden {
			if err := in.checkUnique([]*model.Accessor{f.accessor()}); errors.As(err, new(panel.Invalid)) {
				return named(err, f.name)
			} else if err != nil {
				return err
			}
		}
	}
	return nil
}

// named makes a refusal that of a field.
func named(refusal error, name string) error {
	problems, _ := errors.AsType[panel.Invalid](refusal)
	problems[0].Field = name
	return problems
}

// ignored names the fields for which a row has a new text that the form does not take.
func (s *sheet) ignored() (names []string) {
	for _, in := range s.root.inputs {
		if in != nil && in.received && (in.hidden || in.locked()) && in.posted != nil && !slices.Equal(in.posted, in.opening) {
			names = append(names, in.name)
		}
	}
	return names
}

// worded gives problems the labels and messages that the form would show them with.
func (t *Intake) worded(err error) error {
	problems, ok := errors.AsType[panel.Invalid](err)
	if !ok {
		return err
	}
	problems = slices.Clone(problems)
	for i, problem := range problems {
		for _, own := range t.fields {
			if own.Name == problem.Field && own.field != nil {
				problems[i] = own.field.reworded(problem)
			}
			if own.Name == problem.Field {
				problems[i].Params = append(slices.Clip(problem.Params), "Label", own.Label)
			}
		}
	}
	return problems
}
