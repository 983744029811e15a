package panel

import "reflect"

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
}

// Guard adds a guard for a model, which is a struct type.
func (r *Registry) Guard(of reflect.Type, guard Guard) {
	guards, _ := r.Provided(guardKey{of}).([]Guard)
	r.Provide(guardKey{of}, append(guards, guard))
}

type guardKey struct{ model reflect.Type }

func (w *writer) guards(c *Context) []Guard {
	guards, _ := c.Provided(guardKey{w.Model()}).([]Guard)
	return guards
}

func (w *writer) prepareGuards(c *Context) error {
	for _, guard := range w.guards(c) {
		if guard.Prepare != nil && w.operation != Use {
			if err := guard.Prepare(c); err != nil {
				return err
			}
		}
	}
	return nil
}

// guarded returns the step that saves a record between its model's guards. Call it before any edit.
func (w *writer) guarded(c *Context, record any) func(*Context, *row) error {
	guards := w.guards(c)
	if guards == nil {
		return w.save
	}
	writing := Writing{Source: &w.AnySource, Operation: w.operation, Loaded: w.model.Clone(record), Record: record}
	return func(c *Context, r *row) error {
		steps := []func() error{func() error { return w.save(c, r) }}
		for _, guard := range guards {
			if guard.BeforeSave == nil {
				continue
			}
			after, err := guard.BeforeSave(c, writing)
			if err != nil {
				return err
			}
			if after != nil {
				steps = append(steps, after)
			}
		}
		for _, step := range steps {
			if err := step(); err != nil {
				return err
			}
		}
		return nil
	}
}
