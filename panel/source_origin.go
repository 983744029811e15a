package panel

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"sync"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/signal"
)

// origin gives a source its rows in place of the model's table. It has one of the two functions.
type origin struct {
	query   func(c *Context) *gorm.DB
	rows    func(c *Context) ([]any, error)
	maxRows int
	// find and unfold may be nil.
	find   func(c *Context, key string) (any, error)
	unfold func(records []any) ([]any, error)
	// place is its index in the panel's origins.
	place int
}

// usualMaxRows is the default of SourceConfig.MaxRows.
const usualMaxRows = 10_000

// originsKey finds all of a panel's origins.
type originsKey struct{}

func (s *declaredSource) setOrigin(r *Registry, config SourceConfig) error {
	switch {
	case config.From != nil && config.Rows != nil:
		return errors.New("the records come from a query or from Rows, not from both")
	case config.MaxRows < 0 || config.MaxRows > 0 && config.Rows == nil:
		return errors.New("MaxRows needs Rows, and a limit of 1 or more")
	case config.Find != nil && (config.Rows == nil || len(s.model.Key) != 1):
		return errors.New("a function to Find a record needs Rows, and a primary key of one field")
	case config.From != nil || config.Rows != nil:
		all, _ := r.Provided(originsKey{}).([]*origin)
		s.origin = &origin{query: config.From, rows: config.Rows, find: config.Find, maxRows: cmp.Or(config.MaxRows, usualMaxRows), place: len(all)}
		r.Provide(originsKey{}, append(all, s.origin))
	case s.home != nil:
		s.origin, s.model = s.home.origin, s.home.model
	}
	if s.readOnly = config.ReadOnly || config.From != nil || config.Rows != nil; s.readOnly {
		s.model.ReadTimesFromText()
	}
	if config.Rows != nil {
		s.model = s.model.Numbered(givenRecord)
	}
	return nil
}

// ReadOnly reports whether the records can only be read, as those of a view are. So are
// those of a source whose model's home is read-only.
func (s AnySource) ReadOnly() bool { return s.readOnly || s.home != nil && s.home.readOnly }

// Keyed reports whether the model has a primary key, which only that of a read-only source
// may lack. Without one, records can be listed but not found.
func (s AnySource) Keyed() bool { return len(s.model.Key) > 0 }

// table selects all of the source's rows, before any scope.
func (s AnySource) table(c *Context) *gorm.DB {
	if s.origin == nil {
		return c.DB().Model(s.model.New()).Session(&gorm.Session{})
	}
	query, err := s.fromOrigin(c)
	if err != nil {
		query = c.DB().Model(s.model.New())
		query.Error = err
	}
	return query.Session(&gorm.Session{})
}

// askedKey marks the context of an origin's own function.
type askedKey struct{ origin *origin }

func (s AnySource) fromOrigin(c *Context) (*gorm.DB, error) {
	if c.Value(askedKey{s.origin}) != nil {
		return nil, fmt.Errorf("panel: the function that gives the %s reads them itself; start its query from c.DB()", s.plural)
	}
	asked := c.With(context.WithValue(c, askedKey{s.origin}, true))
	if s.origin.query == nil {
		rows, err := s.givenRows(asked)
		return s.model.OverGiven(c.DB(), rows), err
	}
	query := s.origin.query(asked)
	if query == nil {
		return nil, fmt.Errorf("panel: the function that gives the %s returned no query", s.plural)
	}
	// GORM would drop the error of a subquery, such as a refusal to view its rows.
	return s.model.Over(c.DB(), query), query.Error
}

// given is what an origin's function has returned in one request.
type given struct {
	sync.Mutex
	records []any
	rows    clause.Expression
	err     error
}

func (c *Context) given(o *origin) *given {
	known, _ := c.remembered.LoadOrStore(o, &given{})
	g, _ := known.(*given)
	return g
}

// A row's number is its origin's place, followed by its index in so many bits.
const indexBits = 32

func (s AnySource) givenRows(c *Context) (clause.Expression, error) {
	g := c.given(s.origin)
	g.Lock()
	defer g.Unlock()
	// A figure that a page would not wait for may be there for the next caller.
	if g.rows != nil || g.err != nil && !errors.Is(g.err, signal.ErrPending) {
		return g.rows, g.err
	}
	if g.records, g.err = s.origin.rows(c); g.err == nil && s.origin.unfold != nil {
		g.records, g.err = s.origin.unfold(g.records)
	}
	if g.err == nil && len(g.records) > s.origin.maxRows {
		params := []any{"Plural", s.plural, "Number", c.Locale().Count(len(g.records)), "Limit", c.Locale().Count(s.origin.maxRows)}
		g.err = &Error{Status: http.StatusInternalServerError, Message: "source.too_many_rows", Params: params}
	}
	if g.err == nil {
		g.rows = s.model.Given(c.DB(), g.records, int64(s.origin.place)<<indexBits)
	}
	return g.rows, g.err
}

// Unfold has the result of a source's Rows pass through a function, as nested records must to become
// rows. Call it while the panel is being declared.
func (s AnySource) Unfold(unfold func(records []any) ([]any, error)) {
	if s.origin != nil {
		s.origin.unfold = unfold
	}
}

// findGiven asks the origin's own function. Only a scope makes it need all the rows.
func (s AnySource) findGiven(c *Context, key string, where clause.Expression) ([]any, error) {
	if !s.Can(c, access.View) {
		return nil, ErrForbidden
	}
	if s.nesting != nil || slices.ContainsFunc(s.withHome(), func(own *declaredSource) bool { return own.scope != nil }) {
		if within, err := s.load(c, s.Query(c).Where(where).Limit(1), nil); within == nil {
			return nil, err
		}
	}
	plain, err := s.model.Key.Plain(key)
	if err != nil {
		return nil, ErrNotFound
	}
	record, err := s.origin.find(c, plain)
	if err != nil || record == nil {
		return nil, err
	}
	return []any{s.model.Clone(record)}, nil
}

// givenRecord returns the record that a row was made from, or nil outside its request.
func givenRecord(ctx context.Context, number int64) any {
	c := From(ctx)
	if c == nil {
		return nil
	}
	all, _ := c.Provided(originsKey{}).([]*origin)
	place, index := int(number>>indexBits), int(number&(1<<indexBits-1))
	if place < 0 || place >= len(all) {
		return nil
	}
	g := c.given(all[place])
	g.Lock()
	defer g.Unlock()
	if index >= len(g.records) {
		return nil
	}
	return g.records[index]
}

// forgetRows has the next read ask for the rows again, since an action may have changed them.
func (s AnySource) forgetRows(c *Context) {
	if s.origin != nil {
		c.remembered.Delete(s.origin)
	}
}

// unchanged ends a [Use], whose hooks must not take the record for one that is saved.
func (w *writer) unchanged(_ *Context, r *row) error {
	if r.changes() {
		return fmt.Errorf("panel: an action has changed a %s, which cannot be saved because the %s are read-only", w.noun, w.plural)
	}
	return nil
}

// digest stands for the key of a record that has none.
func digest(m *model.Model, record any) string {
	sum := sha256.Sum256([]byte(m.Content(record)))
	return hex.EncodeToString(sum[:8])
}
