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
type Source[T any] struct{ source }

// source is a Source of any model. Its copies differ only in their reach.
type source struct {
	*declaredSource
	reach reach
}

type declaredSource struct {
	model        *model.Model
	slug         string
	noun, plural string
	scope        Scope
	title        func(record any) string
	policies     map[access.Ability]func(c *Context, record any) bool
	read         func(c *Context, query *gorm.DB, joined []string) ([]any, error)
	// position is nil unless the user can put the records in order.
	position *model.Accessor
	// nesting is nil unless the source is from [Nest].
	*nesting
}

// reach widens or shifts a source.
type reach uint8

const (
	// trashed adds the records in the trash.
	trashed reach = 1 << iota
	// others replaces the records of a nested source's parent with all the rest.
	others
)

func (s source) including(more reach) source { return source{s.declaredSource, s.reach | more} }

// SourceConfig configures a source. Its zero value derives all from the model.
type SourceConfig[T any] struct {
	// Slug names the source in addresses and access rules. The default is the
	// model's name in kebab-case plural, such as "invoice-lines".
	Slug string
	// Noun and Plural are what one record and several are called inside a sentence.
	Noun, Plural string
	// Scope narrows all reads and writes. Nil means all records.
	Scope Scope
	// Title names a record. The default is the model's String method, or else a
	// field such as Name or Title, or else the noun and the key.
	Title func(record *T) string
	// Policies take an ability away for some records. See [Source.Allows].
	Policies map[access.Ability]func(c *Context, record *T) bool
}

// NewSource declares a source.
//
// The first source of a model is its home. Wherever another record's form or
// filter offers records of the model, they come through the home's scope.
func NewSource[T any](r *Registry, config SourceConfig[T]) (*Source[T], error) {
	s, err := declareSource(r, config)
	if err != nil {
		return nil, err
	}
	if r.panel.sources[s.model.Schema.ModelType] == nil {
		r.panel.sources[s.model.Schema.ModelType] = &s.source
	}
	r.panel.allSources = append(r.panel.allSources, &s.source)
	return s, nil
}

func declareSource[T any](r *Registry, config SourceConfig[T]) (*Source[T], error) {
	m, err := model.Parse(r.DB(), reflect.TypeFor[T]())
	if err != nil {
		return nil, err
	}
	if len(m.Key) == 0 {
		return nil, fmt.Errorf("the model %s has no primary key; give it a field ID, or tag one with gorm:\"primaryKey\"", m.Name())
	}
	s := describe(m)
	s.slug, s.noun, s.scope, s.read = cmp.Or(config.Slug, s.slug), cmp.Or(config.Noun, s.noun), config.Scope, readRecords[T]
	s.plural = cmp.Or(config.Plural, model.Plural(s.noun))
	if config.Title != nil {
		s.title = func(record any) string { return config.Title(typed[T](record)) }
	}
	for ability, policy := range config.Policies {
		s.policies[ability] = func(c *Context, record any) bool { return policy(c, typed[T](record)) }
	}
	return &Source[T]{s}, nil
}

// describe returns what a model says of itself.
func describe(m *model.Model) source {
	noun := model.Noun(m.Name())
	return source{declaredSource: &declaredSource{
		model: m, slug: m.Slug(), noun: noun, plural: model.Plural(noun), policies: map[access.Ability]func(*Context, any) bool{},
	}}
}

func readRecords[T any](c *Context, query *gorm.DB, joined []string) ([]any, error) {
	result, err := signal.NewQuery[T](query, signal.With(joined...), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(c)
	if err != nil {
		return nil, err
	}
	return signal.Pluck(result, func(record *T) any { return new(*record) }), nil
}

// SourceOf returns the home source of the model T, through which a component or a
// page of your own reads and writes as the model's resource does. It panics if the
// panel has no resource for T.
func SourceOf[T any](c *Context) *Source[T] {
	home := c.panel.sources[reflect.TypeFor[T]()]
	if home == nil {
		panic(fmt.Sprintf("panel: there is no resource for the model %s", reflect.TypeFor[T]()))
	}
	return &Source[T]{*home}
}

// Noun is what one record is called inside a sentence.
func (s source) Noun() string { return s.noun }

// Plural is what several records are called inside a sentence.
func (s source) Plural() string { return s.plural }

// SoftDeletes reports whether deleted records stay in the table, in its trash.
func (s source) SoftDeletes() bool { return s.model.Trash() != nil }

// Slug names the source in access rules and in addresses.
func (s source) Slug() string { return s.slug }

// Key returns a record's primary key as text that is safe in a URL's path.
func (s *Source[T]) Key(record *T) string { return s.model.Key.Of(record) }

// Trashed reports whether a record is in the trash.
func (s *Source[T]) Trashed(record *T) bool { return s.model.Trashed(record) }

// WithTrashed returns the same source with the records in the trash too.
func (s *Source[T]) WithTrashed() *Source[T] { return &Source[T]{s.including(trashed)} }

// Query starts every read: it selects the records that this request may see.
// If the user may not view them, running it fails with [ErrForbidden].
func (s source) Query(c *Context) *gorm.DB {
	query := c.scoped(s.model.New(), &s)
	if !s.Can(c, access.View) {
		query.Error = ErrForbidden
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
	if s == nil {
		return query.Session(&gorm.Session{})
	}
	for _, own := range s.withHome() {
		if own.scope != nil {
			query = dialect.Narrow(query, func(query *gorm.DB) *gorm.DB { return own.scope(c, query) })
		}
	}
	if s.nesting != nil {
		query = s.withinParent(c, query)
	}
	if s.reach&trashed != 0 {
		query = query.Unscoped()
	}
	return query.Session(&gorm.Session{})
}

// Find reads the record with a key, with relations named as GORM's Preload names
// them. Those of a has-many or many-to-many relation come through their own
// source's scope. A record outside the scope is [ErrNotFound], and one that a
// policy keeps the user from viewing is [ErrForbidden].
func (s *Source[T]) Find(c *Context, key string, relations ...string) (*T, error) {
	record, err := s.find(c, key, relations)
	return typed[T](record), err
}

func (s source) find(c *Context, key string, relations []string) (any, error) {
	where, err := s.model.Is(s.model.Key, key)
	if err != nil {
		return nil, ErrNotFound
	}
	records, err := s.load(c, s.Query(c).Where(where).Limit(1), relations)
	switch {
	case err != nil:
		return nil, s.unlessImpossibleKey(err)
	case len(records) == 0:
		return nil, ErrNotFound
	case !s.allows(c, access.View, records[0]):
		return nil, ErrForbidden
	default:
		return records[0], nil
	}
}

func (s source) load(c *Context, query *gorm.DB, relations []string) ([]any, error) {
	joined, collected := s.model.Split(relations)
	records, err := s.read(c, query, joined)
	if err != nil || len(records) == 0 {
		return nil, err
	}
	return records, s.model.LoadCollections(c.Related, records, collected)
}

// unlessImpossibleKey reads a key that the column cannot hold as a missing one.
func (s source) unlessImpossibleKey(err error) error {
	if v, ok := s.model.Dialect.Violated(err); ok && v.Rule == dialect.BadValue {
		return ErrNotFound
	}
	return err
}
