package panel

import (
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

// Operation is what a write does to its record.
type Operation int

// The operations. Each needs the ability of its name.
const (
	Update Operation = iota
	Create
	// Delete moves a record with a DeletedAt to the trash, and deletes any other.
	Delete
	Restore
	ForceDelete
	// Attach and Detach are for a source from [Nest]. They make a record one of the
	// parent's, or no longer, and need the ability to update the parent. Where that sets
	// the record's own foreign key, they need the ability to update the record too.
	Attach
	Detach
	// Use runs the hooks of a change on a record, and writes nothing to it, so it works on a
	// read-only source too. It needs the ability to update.
	Use
)

// Change describes a write. Its zero value changes nothing but what the operation does.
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
	// Ability is needed in place of the operation's own.
	Ability access.Ability
	// Once makes a write happen once: for a day, another with the same Once
	// returns the first one's key.
	Once string
}

// AnyChange is a [Change] for an [AnySource].
type AnyChange struct {
	Edits                 func(c *Context, record any) ([]Edit, error)
	BeforeSave, AfterSave func(c *Context, record any) error
	Relations             []string
	Ability               access.Ability
	Once                  string
}

// Write is [Source.Write].
func (s AnySource) Write(c *Context, operation Operation, key string, change AnyChange) (string, error) {
	return s.writer(operation, change).write(c, key)
}

func (s AnySource) writer(operation Operation, change AnyChange) *writer {
	return &writer{AnySource: s.reaching(operation), AnyChange: change, operation: operation}
}

// asField returns the accessor of an edit to one of the model's own fields, or nil.
func asField(edit Edit) *model.Accessor {
	field, _ := edit.Field.(*model.Accessor)
	return field
}
