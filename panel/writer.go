package panel

import (
	"errors"
	"net/http"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// writer is a write in progress.
type writer struct {
	AnySource
	AnyChange
	operation Operation
	// several is whether the write is one of many, which share the reasons for their failures.
	several bool
}

func (w *writer) write(c *Context, key string) (string, error) {
	if c.verified && !w.Permits(c, w.operation, w.Ability, nil) {
		if _, err := w.Parent(c); err != nil {
			return "", err
		}
		return "", ErrForbidden
	}
	defer w.forgetRows(c)
	r := w.newRow()
	saved, err := c.Transact(w.Once, func(c *Context) (string, error) {
		record, err := w.loadOne(c, key)
		if err != nil {
			return "", err
		}
		return w.process(c, r, record)
	})
	if err != nil {
		return "", w.explain(c, r, err)
	}
	return saved, nil
}

func (w *writer) newRow() *row {
	r := &row{model: w.model, ability: access.Update, forGood: w.operation == ForceDelete}
	switch w.operation {
	case Create:
		r.ability = access.Create
	case Delete, ForceDelete:
		r.ability = access.Delete
	default:
	}
	return r
}

// lock comes before the read, so that what is validated is what is replaced. It is a
// statement of its own, because a scope may hold a join or a DISTINCT that FOR UPDATE refuses.
func (s AnySource) lock(c *Context, where clause.Expression) error {
	if s.ReadOnly() {
		return nil // A view or a query may have no rows to lock.
	}
	return c.DB().Session(&gorm.Session{SkipHooks: true}).Model(s.model.New()).Unscoped().Select("?", dialect.Raw("1")).
		Where(where).Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate}).Find(new([]int)).Error
}

// prepare comes first in a transaction, since MySQL shows it the rows as they were at its first read.
func (w *writer) prepare(c *Context) error {
	if w.operation == Use {
		return nil
	}
	if err := prepareGuards(c, w.model); err != nil {
		return err
	}
	if w.operation == Create || w.operation == Attach || w.operation == Restore && w.nesting != nil && w.tie.Single {
		return w.makeRoom(c)
	}
	return nil
}

func (w *writer) loadOne(c *Context, key string) (any, error) {
	if err := w.prepare(c); err != nil {
		return nil, err
	}
	if w.operation == Create {
		record := w.model.New()
		return record, w.adopt(c, record)
	}
	if err := w.lock(c, w.model.Among(w.model.Key, []string{key})); err != nil {
		return nil, w.unlessImpossibleKey(err)
	}
	return w.Find(c, key, w.Relations...)
}

// process writes a record that is new, or locked and loaded.
func (w *writer) process(c *Context, r *row, record any) (string, error) {
	steps := []func(*Context, *row) error{w.admit, w.edit, w.operate, hook(w.BeforeSave), w.admitNew, w.guarded, hook(w.AfterSave)}
	if w.operation == Use {
		steps = []func(*Context, *row) error{w.admit, w.edit, hook(w.BeforeSave), w.unchanged, hook(w.AfterSave)}
	}
	if err := r.take(c, record, steps); err != nil {
		return "", err
	}
	return w.model.Key.Of(record), nil
}

// take opens the row with a record, and runs steps until one fails.
func (r *row) take(c *Context, record any, steps []func(*Context, *row) error) error {
	r.open(c, record)
	for _, step := range steps {
		if err := step(c, r); err != nil {
			return err
		}
	}
	return nil
}

func hook(run func(*Context, any) error) func(*Context, *row) error {
	return func(c *Context, r *row) error {
		if run == nil {
			return nil
		}
		return run(c, r.record)
	}
}

// The errors of a record that is in the trash, or not, when the opposite is needed.
var (
	errTrashed    = &Error{Status: http.StatusNotFound, Message: "error.trashed"}
	errNotTrashed = &Error{Status: http.StatusNotFound, Message: "error.not_trashed"}
)

func (w *writer) admit(c *Context, r *row) (err error) {
	switch trashed := w.model.Trashed(r.record); {
	case w.operation == Create:
		return nil
	case !w.Permits(c, w.operation, w.Ability, r.record):
		return ErrForbidden
	case w.operation == Delete && trashed:
		return errTrashed
	case w.operation == Restore && !trashed:
		return errNotTrashed
	}
	r.where, err = w.model.Is(w.model.Key, w.model.Key.Of(r.record))
	return err
}

// admitNew asks the policy about a new record as it would be stored.
func (w *writer) admitNew(c *Context, r *row) error {
	if w.operation != Create {
		return nil
	}
	if err := w.adopt(c, r.record); err != nil {
		return err
	}
	if !w.Permits(c, Create, w.Ability, r.record) {
		return errRefusedRecord
	}
	return nil
}

// errRefusedRecord is not ErrForbidden, since the user can change their input and try again.
var errRefusedRecord = &Error{Status: http.StatusForbidden, Message: "error.refused_record"}

func (w *writer) edit(c *Context, r *row) error {
	if w.Edits == nil {
		return nil
	}
	edits, err := w.Edits(c, r.record)
	if err != nil {
		return err
	}
	var refused refusals
	r.apply(c, edits, &refused)
	return refused.err()
}

// operate makes the operation's own change to the record.
func (w *writer) operate(c *Context, r *row) error {
	switch w.operation {
	case Restore:
		r.draft.Restore()
	case Detach:
		if !w.tie.Joined() {
			w.tie.Disown(r.record)
		}
	case Attach:
		if w.tie.Joined() {
			return nil
		}
		// Of several in one transaction, the first may have taken the only place.
		return errors.Join(w.refuseIfFull(c), w.adopt(c, r.record), w.placeLast(c, r.record))
	case Create:
		return w.placeLast(c, r.record)
	default:
	}
	return nil
}

func (w *writer) guarded(c *Context, r *row) error {
	return r.guarded(c, Writing{Source: &w.AnySource, Operation: w.operation}, func() error { return w.save(c, r) })
}

func (w *writer) save(c *Context, r *row) error {
	parent, err := w.Parent(c)
	if err != nil {
		return err
	}
	if parent == nil {
		return r.save(c)
	}
	if w.link != nil && w.operation == Create {
		if err := w.link.Forget(c.DB(), parent, w.link.Linked.Of(r.record)); err != nil {
			return err
		}
	}
	if err := r.save(c); err != nil || !w.tie.Joined() {
		return err
	}
	switch key := w.tie.References.Of(r.record); {
	case w.operation == Detach:
		return w.tie.Unlink(c.DB(), parent, []string{key})
	case w.operation != Create && w.operation != Attach:
		return nil
	case w.pivot == nil:
		return w.tie.Link(c.DB(), parent, []string{key})
	default:
		_, err := w.pivot.Write(c, Create, "", AnyChange{BeforeSave: func(_ *Context, row any) error { return w.tie.Aim(row, key) }})
		return err
	}
}

// explain turns a violated constraint into words. It runs after the rollback, so it can ask the database.
func (w *writer) explain(c *Context, r *row, err error) error {
	v, violated := w.model.Dialect.Violated(err)
	if !violated {
		return err
	}
	failed := r.failed()
	switch inUse := failed.ability == access.Delete && v.Rule == dialect.ForeignKey; {
	case inUse && failed == r:
		return w.inUse(c, r.record)
	case inUse:
		return Invalid{{Field: failed.relation, Message: "invalid.item_in_use"}}
	default:
		return failed.own(failed.explain(c, v))
	}
}
