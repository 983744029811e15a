package panel

import (
	"fmt"
	"reflect"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// Source is the records of the model T as a panel may reach them: under one
// slug's access rules and policies, and within one scope.
type Source[T any] struct{ source *AnySource }

// SourceOf returns the home source of the model T, through which a component or a
// page of your own reads and writes as the model's resource does. It panics if the
// panel has no resource for T.
func SourceOf[T any](c *Context) *Source[T] {
	home := c.panel.sources[reflect.TypeFor[T]()]
	if home == nil {
		panic(fmt.Sprintf("panel: there is no resource for the model %s", reflect.TypeFor[T]()))
	}
	return &Source[T]{home}
}

// Any returns the same source without its type, which has further methods.
func (s *Source[T]) Any() *AnySource { return s.source }

// WithTrashed returns the same source with the records in the trash too.
func (s *Source[T]) WithTrashed() *Source[T] { return &Source[T]{s.source.WithTrashed()} }

// Key returns a record's primary key as text that is safe in a URL's path.
func (s *Source[T]) Key(record *T) string { return s.source.Key(record) }

// Allows is [AnySource.Allows].
func (s *Source[T]) Allows(c *Context, ability access.Ability, record *T) bool {
	return s.source.Allows(c, ability, erase.Record(record))
}

// Query is [AnySource.Query], which starts every read.
func (s *Source[T]) Query(c *Context) *gorm.DB { return s.source.Query(c) }

// Find is [AnySource.Find].
func (s *Source[T]) Find(c *Context, key string, relations ...string) (*T, error) {
	record, err := s.source.Find(c, key, relations...)
	return erase.As[T](record), err
}

// Each is [AnySource.Each].
func (s *Source[T]) Each(c *Context, selection Selection, visit func(record *T) error) error {
	return s.source.Each(c, selection, func(record any) error { return visit(erase.As[T](record)) })
}

// Create stores a new record and returns its key.
func (s *Source[T]) Create(c *Context, change Change[T]) (string, error) {
	return s.Write(c, Create, "", change)
}

// Update changes the record with a key, and returns the key that it then has.
func (s *Source[T]) Update(c *Context, key string, change Change[T]) (string, error) {
	return s.Write(c, Update, key, change)
}

// Delete deletes the record with a key, softly if its model has a DeletedAt.
func (s *Source[T]) Delete(c *Context, key string) error {
	_, err := s.source.Write(c, Delete, key, AnyChange{})
	return err
}

// Write is the one write path: authorize, load through the scope, validate, save with the
// model's hooks, and commit, which tells the bus. It returns the key that the record then has.
func (s *Source[T]) Write(c *Context, operation Operation, key string, change Change[T]) (string, error) {
	return s.source.Write(c, operation, key, change.untyped())
}

// WriteAll is [AnySource.WriteAll].
func (s *Source[T]) WriteAll(c *Context, operation Operation, selection Selection, change Change[T]) (Tally, error) {
	return s.source.WriteAll(c, operation, selection, change.untyped())
}

func (change *Change[T]) untyped() AnyChange {
	plain := AnyChange{
		BeforeSave: erase.Func(change.BeforeSave), AfterSave: erase.Func(change.AfterSave),
		Relations: change.Relations, Ability: change.Ability, Once: change.Once,
	}
	if change.Edits != nil {
		plain.Edits = func(c *Context, record any) ([]Edit, error) { return change.Edits(c, erase.As[T](record)) }
	}
	return plain
}
