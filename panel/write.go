package panel

import (
	"net/http"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// Accessor reads and writes one value of a record, which is a pointer to a model.
type Accessor interface {
	// Name is the field's name in forms and in a [Problem].
	Name() string
	Get(record any) any
	Set(record, value any) error
}

// Edit is a new value for one field.
type Edit struct {
	Field Accessor
	// Value is nil to clear the field.
	Value any
	// Seen is the [Context.Fingerprint] of the value that the editor was shown.
	// If the stored value is by now neither that nor the new one, the save fails
	// with a [Conflict]. An empty Seen overwrites whatever is there.
	Seen string
}

// Change describes a create or an update.
type Change[T any] struct {
	// Edits validates the input and returns what to write, or an [Invalid]. It
	// runs inside the transaction, with the locked record as it is stored, or
	// with a new one. Only what it returns, or sets in the record, is written.
	Edits func(c *Context, record *T) ([]Edit, error)
	// Relations are loaded into the record that an update is given.
	Relations []string
	// Once makes a create happen once: for a day, another with the same Once
	// returns the first one's key.
	Once string
}

// Create stores a new record and returns its key.
func (s *Source[T]) Create(c *Context, change Change[T]) (string, error) {
	return s.write(c, access.Create, "", change)
}

// Update changes the record with a key, and returns the key that it then has.
func (s *Source[T]) Update(c *Context, key string, change Change[T]) (string, error) {
	return s.write(c, access.Update, key, change)
}

// Delete deletes the record with a key, softly if its model has a DeletedAt.
func (s *Source[T]) Delete(c *Context, key string) error {
	_, err := s.write(c, access.Delete, key, Change[T]{})
	return err
}

// write is the one write path: authorize, load through the scope, validate,
// save with the model's hooks, and commit, which tells the bus.
func (s *Source[T]) write(c *Context, ability access.Ability, key string, change Change[T]) (string, error) {
	if !c.verified {
		return "", errExpired
	}
	if !c.Can(ability, s.slug) {
		return "", ErrForbidden
	}
	w := writer[T]{Source: s, Change: change, ability: ability, key: key}
	saved, err := c.transact(change.Once, func(c *Context) (saved string, err error) {
		err = guard(func() (err error) {
			saved, err = w.run(c)
			return err
		})
		return saved, err
	})
	if v, violated := s.model.Dialect.Violated(err); violated {
		if ability == access.Delete && v.Rule == dialect.ForeignKey {
			return "", &Error{Status: http.StatusConflict, Message: "error.in_use"}
		}
		return "", s.explain(c, v, w.record, w.edits)
	}
	if err != nil {
		return "", err
	}
	return saved, nil
}

// writer is one write in progress.
type writer[T any] struct {
	*Source[T]
	Change[T]
	ability access.Ability
	key     string
	record  *T
	edits   []Edit
}

func (w *writer[T]) run(c *Context) (string, error) {
	w.record = new(T)
	where, err := w.load(c)
	if err != nil {
		return "", err
	}
	draft := w.model.Draft(w.record)
	if err := w.apply(c, draft); err != nil {
		return "", err
	}
	switch {
	case w.ability == access.Create:
		err = draft.Insert(c.DB())
	case w.ability == access.Delete:
		err = draft.Delete(c.DB(), where)
	case draft.Changed():
		err = draft.Update(c.DB(), where)
	}
	return w.Key(w.record), err
}

// load locks the row before it reads it, so that what is validated is what is
// replaced. The lock is a statement of its own, because a scope may hold a
// join or a DISTINCT that FOR UPDATE refuses.
func (w *writer[T]) load(c *Context) (clause.Expression, error) {
	if w.ability == access.Create {
		return dialect.Any(), nil
	}
	where, err := w.model.Is(w.model.Key, w.key)
	if err != nil {
		return nil, ErrNotFound
	}
	lock := c.DB().Session(&gorm.Session{SkipHooks: true}).Model(new(T)).Unscoped().Select("?", dialect.Raw("1")).
		Where(where).Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate})
	if err := lock.Find(new([]int)).Error; err != nil {
		return nil, w.unlessImpossibleKey(err)
	}
	w.record, err = w.Find(c, w.key, w.Relations...)
	return where, err
}

func (w *writer[T]) apply(c *Context, draft *model.Draft) (err error) {
	if w.Edits == nil {
		return nil
	}
	if w.edits, err = w.Edits(c, w.record); err != nil {
		return err
	}
	var invalid Invalid
	var conflict Conflict
	for _, edit := range w.edits {
		stored := c.Fingerprint(edit.Field.Get(w.record))
		if err := edit.Field.Set(w.record, edit.Value); err != nil {
			invalid = append(invalid, Problem{Field: edit.Field.Name(), Message: model.Text.Message(err)})
			continue
		}
		if field, ok := edit.Field.(*model.Accessor); ok {
			draft.Given(field, edit.Value)
		}
		if edit.Seen != "" && stored != edit.Seen && stored != c.Fingerprint(edit.Field.Get(w.record)) {
			conflict = append(conflict, edit.Field.Name())
		}
	}
	switch {
	case invalid != nil:
		return invalid
	case conflict != nil:
		return conflict
	default:
		return nil
	}
}
