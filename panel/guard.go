package panel

import (
	"reflect"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// Guard keeps a rule that spans a model's records, such as that they form a tree. Its functions run
// inside the transaction of every write through any source of the model, and each may be nil.
type Guard struct {
	// Prepare runs before the record is locked and read.
	Prepare func(c *Context) error
	// BeforeSave runs after the write's own hooks, and what it sets in the record is written too.
	// It returns what is to run once the record has been, or nil.
	BeforeSave func(c *Context, w Writing) (after func() error, err error)
}

// Writing is a write in progress, as a [Guard] sees it.
type Writing struct {
	Source    *AnySource
	Operation Operation
	// Loaded is the record before its edits, and Record is the one to save.
	Loaded, Record any
	// Item is true of a record that is written as one of another's [Children]. Source is then its model's home.
	Item bool
}

// Guard adds a guard for a model, which is a struct type.
func (r *Registry) Guard(of reflect.Type, guard Guard) {
	guards, _ := r.Provided(guardKey{of}).([]Guard)
	r.Provide(guardKey{of}, append(guards, guard))
}

type guardKey struct{ model reflect.Type }

func guardsOf(c *Context, m *model.Model) []Guard {
	guards, _ := c.Provided(guardKey{m.Schema.ModelType}).([]Guard)
	return guards
}

func prepareGuards(c *Context, m *model.Model) error {
	for _, guard := range guardsOf(c, m) {
		if guard.Prepare != nil {
			if err := guard.Prepare(c); err != nil {
				return err
			}
		}
	}
	return nil
}

// watch notes a row as it is for its model's guards, if that has any. Call it before any edit.
func (r *row) watch(c *Context) {
	if guardsOf(c, r.model) != nil {
		r.loaded = r.model.Clone(r.record)
	}
}

// guarded saves a row between its model's guards.
func (r *row) guarded(c *Context, writing Writing, save func() error) error {
	writing.Loaded, writing.Record = r.loaded, r.record
	steps := []func() error{save}
	for _, guard := range guardsOf(c, r.model) {
		if guard.BeforeSave == nil {
			continue
		}
		after, err := guard.BeforeSave(c, writing)
		if err != nil {
			return r.own(err)
		}
		if after != nil {
			steps = append(steps, func() error { return r.own(after()) })
		}
	}
	for _, step := range steps {
		if err := step(); err != nil {
			return err
		}
	}
	return nil
}

// saveItem saves a row that is one of another's children.
func (r *row) saveItem(c *Context) error {
	if r.loaded == nil || !r.changes() {
		return r.save(c)
	}
	if err := prepareGuards(c, r.model); err != nil {
		return err
	}
	operation := map[access.Ability]Operation{access.Create: Create, access.Update: Update, access.Delete: Delete}[r.ability]
	writing := Writing{Source: new(describe(r.model)).Home(c), Operation: operation, Item: true}
	return r.guarded(c, writing, func() error { return r.save(c) })
}
