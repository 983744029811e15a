package panel

import (
	"cmp"
	"fmt"
	"maps"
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

// Scopes returns a scope that keeps what all of scopes do, each in its own brackets. It skips nil ones.
func Scopes(scopes ...Scope) Scope {
	return func(c *Context, query *gorm.DB) *gorm.DB {
		for _, scope := range scopes {
			if scope != nil {
				query = dialect.Narrow(query, func(query *gorm.DB) *gorm.DB { return scope(c, query) })
			}
		}
		return query
	}
}

// AnySource is a [Source] whose model is not known when the program is compiled. Its records are
// pointers to that model. Tables, forms and actions work on it, so that their code is compiled once.
type AnySource struct {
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
	// position is nil unless the user can put the records in order.
	position *model.Accessor
	// home is the source whose rules, scope and policies hold too, or nil.
	home     *AnySource
	readOnly bool
	// origin is nil if the rows are those of the model's table.
	origin *origin
	// aside is true of a source from [Aside].
	aside bool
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
	// unwritten is for what writes no record, and so may need the ability to update a read-only one.
	unwritten
)

func (s AnySource) including(more reach) AnySource {
	return AnySource{s.declaredSource, s.reach | more}
}

// SourceConfig configures a source. Its zero value derives all from the model.
type SourceConfig struct {
	// Slug names the source in addresses and access rules. The default is the
	// model's name in kebab-case plural, such as "invoice-lines".
	Slug string
	// Noun and Plural are what one record and several are called inside a sentence.
	Noun, Plural string
	// Scope narrows all reads and writes. Nil means all records.
	Scope Scope
	// Title names a record. The default is the model's String method, or else a
	// field such as Name or Title, or else the noun and the key.
	Title func(record any) string
	// Policies take an ability away for some records. See [Source.Allows].
	Policies map[access.Ability]func(c *Context, record any) bool
	// ReadOnly refuses every write, as a view needs. The model may then lack a primary key.
	ReadOnly bool
	// From gives the rows as a query, and Rows as pointers to the model, in place of the
	// model's table. Either makes the source read-only. Rows is called once in a request.
	From func(c *Context) *gorm.DB
	Rows func(c *Context) ([]any, error)
	// Find, if it is not nil, gets one record of Rows by its key, or nil if there is none.
	Find func(c *Context, key string) (any, error)
	// MaxRows is the most that Rows may return. The default is 10,000.
	MaxRows int
}

// NewSource declares the source of a model, which is a struct type.
//
// The first source of a model is its home. Wherever another record's form or
// filter offers records of the model, they come through the home's scope.
func NewSource(r *Registry, of reflect.Type, config SourceConfig) (*AnySource, error) {
	s, err := declareSource(r, of, nil, config)
	if err != nil {
		return nil, err
	}
	if r.panel.sources[of] == nil {
		r.panel.sources[of] = s
	}
	r.panel.allSources = append(r.panel.allSources, s)
	return s, nil
}

// Aside declares a source that has no pages of its own, for a table on some other page. Call it in
// [Registry.Finally], when every model has its home.
//
// It keeps to the rules, the scope and the policies of its model's home, besides its own. Where
// there is none, the access rules know it by its slug. Its addresses lie under /-/tables.
func Aside(r *Registry, of reflect.Type, config SourceConfig) (*AnySource, error) {
	s, err := declareSource(r, of, r.panel.sources[of], config)
	if err != nil {
		return nil, err
	}
	if s.aside = true; s.home == nil {
		r.panel.allSources = append(r.panel.allSources, s)
	}
	return s, nil
}

// declareSource takes from home, which may be nil, what config does not say.
func declareSource(r *Registry, of reflect.Type, home *AnySource, config SourceConfig) (*AnySource, error) {
	m, err := model.Parse(r.DB(), of)
	if err != nil {
		return nil, err
	}
	if home != nil && config.Noun == "" {
		config.Noun, config.Plural = home.noun, home.plural
	}
	s := describe(m)
	s.slug, s.noun, s.home = cmp.Or(config.Slug, s.slug), cmp.Or(config.Noun, s.noun), home
	s.plural, s.scope, s.title, s.policies = cmp.Or(config.Plural, model.Plural(s.noun)), config.Scope, config.Title, maps.Clone(config.Policies)
	if home != nil && s.title == nil {
		s.title = home.title
	}
	if err := s.setOrigin(r, config); err != nil {
		return nil, err
	}
	if !s.Keyed() && !s.ReadOnly() {
		return nil, fmt.Errorf("the model %s has no primary key; give it a field ID, or tag one with gorm:\"primaryKey\", or make it ReadOnly", m.Name())
	}
	return &s, nil
}

// describe returns what a model says of itself.
func describe(m *model.Model) AnySource {
	noun := model.Noun(m.Name())
	return AnySource{declaredSource: &declaredSource{model: m, slug: m.Slug(), noun: noun, plural: model.Plural(noun)}}
}

// Shape describes the model to the module's other packages.
func (s AnySource) Shape() *model.Model { return s.model }

// Model is the struct type of the records.
func (s AnySource) Model() reflect.Type { return s.model.Schema.ModelType }

// Noun is what one record is called inside a sentence.
func (s AnySource) Noun() string { return s.noun }

// Plural is what several records are called inside a sentence.
func (s AnySource) Plural() string { return s.plural }

// SoftDeletes reports whether deleted records stay in the table, in its trash.
func (s AnySource) SoftDeletes() bool { return s.model.Trash() != nil }

// Slug names the source in access rules and in addresses.
func (s AnySource) Slug() string { return s.slug }

// Key returns a record's primary key as text that is safe in a URL's path. Unless the
// source is [AnySource.Keyed] it is a digest, which equal records share and which finds none.
func (s AnySource) Key(record any) string {
	if !s.Keyed() {
		return digest(s.model, record)
	}
	return s.model.Key.Of(record)
}

// Trashed reports whether a record is in the trash.
func (s AnySource) Trashed(record any) bool { return s.model.Trashed(record) }

// Home returns the first source of the same model, or this one if that has none.
func (s AnySource) Home(c *Context) *AnySource { return cmp.Or(c.panel.sources[s.Model()], &s) }

// WithTrashed returns the same source with the records in the trash too.
func (s AnySource) WithTrashed() *AnySource { return new(s.including(trashed)) }

// Query starts every read: it selects the records that this request may see.
// If the user may not view them, running it fails with [ErrForbidden].
func (s AnySource) Query(c *Context) *gorm.DB {
	if !s.Can(c, access.View) {
		refused := c.DB().Model(s.model.New()).Session(&gorm.Session{})
		refused.Error = ErrForbidden
		return refused
	}
	return c.scoped(s.model.New(), &s)
}

// Related selects the records of a model that this request may link to. record
// is a pointer to any value of the model. Choosing an order's customer does not
// need the ability to view customers, but it stays within their scope.
func (c *Context) Related(record any) *gorm.DB {
	return c.scoped(record, c.panel.sources[reflect.TypeOf(record).Elem()])
}

// scoped is the one place where scopes are applied. GORM adds soft deletes.
func (c *Context) scoped(record any, s *AnySource) *gorm.DB {
	query := c.DB().Model(record)
	if s == nil {
		return query.Session(&gorm.Session{})
	}
	if s.origin != nil {
		query = s.table(c)
	}
	for _, own := range s.withHome() {
		if own.scope != nil {
			query = s.model.Narrow(query, func(query *gorm.DB) *gorm.DB { return own.scope(c, query) })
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
func (s AnySource) Find(c *Context, key string, relations ...string) (any, error) {
	where, err := s.model.Is(s.model.Key, key)
	if err != nil || !s.Keyed() {
		return nil, ErrNotFound
	}
	var records []any
	if s.origin != nil && s.origin.find != nil {
		records, err = s.findGiven(c, key, where)
	} else {
		records, err = s.load(c, s.Query(c).Where(where).Limit(1), relations)
	}
	switch {
	case err != nil:
		return nil, s.unlessImpossibleKey(err)
	case len(records) == 0:
		return nil, ErrNotFound
	case !s.Allows(c, access.View, records[0]):
		return nil, ErrForbidden
	default:
		return records[0], nil
	}
}

func (s AnySource) load(c *Context, query *gorm.DB, relations []string) ([]any, error) {
	joined, collected := s.model.Split(relations)
	result, err := signal.NewQuery[any](query, signal.With(joined...), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(c)
	if err != nil || result.IsEmpty() {
		return nil, err
	}
	// The Signal ends here, so its rows are the caller's to change.
	return result.Data(), s.model.LoadCollections(c.Related, result.Data(), collected)
}

// unlessImpossibleKey reads a key that the column cannot hold as a missing one.
func (s AnySource) unlessImpossibleKey(err error) error {
	if v, ok := s.model.Dialect.Violated(err); ok && v.Rule == dialect.BadValue {
		return ErrNotFound
	}
	return err
}
