package panel

import (
	"cmp"
	"fmt"
	"reflect"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/signal"
)

// Scope narrows a query to the records that a request may reach. Its conditions
// are put in brackets, so an Or in it cannot escape them.
type Scope func(c *Context, query *gorm.DB) *gorm.DB

// Source is the records of the model T as a panel may reach them: under one
// slug's access rules, and within one scope.
type Source[T any] struct{ *source }

type source struct {
	model *model.Model
	slug  string
	noun  string
	scope Scope
	title func(record any) string
}

// SourceConfig configures a source. Its zero value derives all from the model.
type SourceConfig[T any] struct {
	// Slug names the source in addresses and access rules. The default is the
	// model's name in kebab-case plural, such as "invoice-lines".
	Slug string
	// Noun is what one record is called inside a sentence, such as "invoice line".
	Noun string
	// Scope narrows all reads and writes. Nil means all records.
	Scope Scope
	// Title names a record. The default is the model's String method, or else a
	// field such as Name or Title, or else the noun and the key.
	Title func(record *T) string
}

// NewSource declares a source.
//
// The first source of a model is its home. Wherever another record's form or
// filter offers records of the model, they come through the home's scope.
func NewSource[T any](r *Registry, config SourceConfig[T]) (*Source[T], error) {
	m, err := model.Parse(r.DB(), reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	if len(m.Key) == 0 {
		return nil, fmt.Errorf("the model %s has no primary key; give it a field ID, or tag one with gorm:\"primaryKey\"", m.Name())
	}
	s := &source{model: m, slug: cmp.Or(config.Slug, m.Slug()), noun: cmp.Or(config.Noun, model.Noun(m.Name())), scope: config.Scope}
	if config.Title != nil {
		s.title = func(record any) string {
			typed, _ := record.(*T)
			return config.Title(typed)
		}
	}
	if r.panel.sources[m.Schema.ModelType] == nil {
		r.panel.sources[m.Schema.ModelType] = s
	}
	r.panel.allSources = append(r.panel.allSources, s)
	return &Source[T]{s}, nil
}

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

// Noun is what one record is called inside a sentence.
func (s *Source[T]) Noun() string { return s.noun }

// SoftDeletes reports whether deleted records stay in the table, marked as such.
func (s *Source[T]) SoftDeletes() bool { return s.model.Trash() != nil }

// Slug names the source in access rules and in addresses.
func (s *Source[T]) Slug() string { return s.slug }

// Can reports whether the user's roles give them an ability on the source.
func (s *Source[T]) Can(c *Context, ability access.Ability) bool { return c.Can(ability, s.slug) }

// Allows reports whether the user has an ability on one record.
func (s *Source[T]) Allows(c *Context, ability access.Ability, _ *T) bool { return s.Can(c, ability) }

// URL returns the address of the source's list, or of a page under it, as [Context.URL] does.
func (s *Source[T]) URL(c *Context, parts ...string) string {
	return c.URL(append([]string{s.slug}, parts...)...)
}

// Key returns a record's primary key as text that is safe in a URL's path.
func (s *Source[T]) Key(record *T) string { return s.model.Key.Of(record) }

// Query starts every read: it selects the records that this request may see.
// If the user may not view them, running it fails with [ErrForbidden].
func (s *Source[T]) Query(c *Context) *gorm.DB {
	query := c.scoped(new(T), s.source)
	if !c.Can(access.View, s.slug) {
		_ = query.AddError(ErrForbidden)
	}
	return query
}

// Related selects the records of a model that this request may link to. record
// is a pointer to any value of the model. Choosing an order's customer does not
// need the ability to view customers, but it stays within their scope.
func (c *Context) Related(record any) *gorm.DB {
	return c.scoped(record, c.panel.sources[reflect.TypeOf(record).Elem()])
}

// scoped is the one place where scopes are applied. GORM adds soft deletes.
func (c *Context) scoped(record any, s *source) *gorm.DB {
	query := c.DB().Model(record)
	if s != nil && s.scope != nil {
		query = dialect.Narrow(query, func(query *gorm.DB) *gorm.DB { return s.scope(c, query) })
	}
	return query.Session(&gorm.Session{})
}

// Find reads the record with a key, with relations named as GORM's Preload names
// them. Those of a has-many or many-to-many relation come through their own
// source's scope. A record outside the scope is [ErrNotFound].
func (s *Source[T]) Find(c *Context, key string, relations ...string) (*T, error) {
	joined, collected := s.model.Split(relations)
	where, err := s.model.Is(s.model.Key, key)
	if err != nil {
		return nil, ErrNotFound
	}
	one := signal.NewQuery[T](s.Query(c).Where(where).Limit(1), signal.With(joined...), signal.PageSize(0))
	result, err := one.Get(c)
	if err != nil {
		return nil, s.unlessImpossibleKey(err)
	}
	record, ok := result.First()
	if !ok {
		return nil, ErrNotFound
	}
	if err := s.model.LoadCollections(c.Related, []any{&record}, collected); err != nil {
		return nil, err
	}
	return &record, nil
}

// unlessImpossibleKey reads a key that the column cannot hold as a missing one.
func (s *source) unlessImpossibleKey(err error) error {
	if v, ok := s.model.Dialect.Violated(err); ok && v.Rule == dialect.BadValue {
		return ErrNotFound
	}
	return err
}
