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
	// Value is nil to clear the field. It is [Children] for a has-many relation and
	// [Links] for a many-to-many one, which must be among the change's Relations.
	Value any
	// Seen is the [Context.Fingerprint] of the value that the editor was shown.
	// If the stored value is by now neither that nor the new one, the save fails
	// with a [Conflict]. An empty Seen overwrites whatever is there.
	Seen string
}

// Children changes the records of a has-many relation. Those that it does not
// mention stay as they are.
type Children []Child

// Child is a change to one record of a has-many relation.
type Child struct {
	// Key is the record's, or "" to create one.
	Key string
	// Name and a dot start the names of its fields in a [Problem] or a [Conflict].
	Name  string
	Edits []Edit
	// Delete deletes the record, after any Edits to its own relations.
	Delete bool
}

// Links changes which records a many-to-many relation holds. The others stay, so
// two editors never undo each other's links.
type Links struct {
	// Add holds pointers to records, and Remove the keys of linked ones.
	Add    []any
	Remove []string
}

// Change describes a create or an update.
type Change[T any] struct {
	// Edits validates the input and returns what to write, or an [Invalid]. It
	// runs inside the transaction, with the locked record as it is stored, or
	// with a new one. Only what it returns, or sets in the record, is written.
	Edits func(c *Context, record *T) ([]Edit, error)
	// BeforeSave gets the record with its edits, and what it sets is written too.
	// AfterSave gets it as it was written. An error from either undoes the save.
	BeforeSave, AfterSave func(c *Context, record *T) error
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
	if c.verified && !c.Can(ability, s.slug) {
		return "", ErrForbidden
	}
	w := writer[T]{Source: s, Change: change, key: key, row: row{model: s.model, ability: ability}}
	saved, err := c.Transact(change.Once, w.run)
	if v, violated := s.model.Dialect.Violated(err); violated {
		failed := w.row.failed()
		switch inUse := failed.ability == access.Delete && v.Rule == dialect.ForeignKey; {
		case inUse && failed == &w.row:
			return "", &Error{Status: http.StatusConflict, Message: "error.in_use"}
		case inUse:
			return "", Invalid{{Field: failed.relation, Message: "invalid.item_in_use"}}
		default:
			return "", failed.own(failed.explain(c, v))
		}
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
	key string
	row row
}

func (w *writer[T]) run(c *Context) (string, error) {
	record, err := w.load(c)
	if err != nil {
		return "", err
	}
	w.row.open(record)
	var edits []Edit
	if w.Edits != nil {
		if edits, err = w.Edits(c, record); err != nil {
			return "", err
		}
	}
	var refused refusals
	if w.row.apply(c, edits, &refused); refused.err() != nil {
		return "", refused.err()
	}
	if w.BeforeSave != nil {
		if err := w.BeforeSave(c, record); err != nil {
			return "", err
		}
	}
	if err = w.row.save(c); err == nil && w.AfterSave != nil {
		err = w.AfterSave(c, record)
	}
	return w.Key(record), err
}

// load locks the row before it reads it, so that what is validated is what is
// replaced. The lock is a statement of its own, because a scope may hold a
// join or a DISTINCT that FOR UPDATE refuses.
func (w *writer[T]) load(c *Context) (_ *T, err error) {
	if w.row.ability == access.Create {
		return new(T), nil
	}
	if w.row.where, err = w.model.Is(w.model.Key, w.key); err != nil {
		return nil, ErrNotFound
	}
	lock := c.DB().Session(&gorm.Session{SkipHooks: true}).Model(new(T)).Unscoped().Select("?", dialect.Raw("1")).
		Where(w.row.where).Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate})
	if err := lock.Find(new([]int)).Error; err != nil {
		return nil, w.unlessImpossibleKey(err)
	}
	return w.Find(c, w.key, w.Relations...)
}

// asField returns the accessor of an edit to one of the model's own fields, or nil.
func asField(edit Edit) *model.Accessor {
	field, _ := edit.Field.(*model.Accessor)
	return field
}
