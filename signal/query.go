package signal

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Query is a Signal over the rows of a GORM query. It is safe for concurrent use.
type Query[T any] struct {
	db        *gorm.DB
	options   []Option
	aggregate bool

	mu     sync.Mutex
	result *Result[T]
}

// NewQuery makes a Signal of query, which may be typed or raw. T is what a row
// is read into: a model, any struct, map[string]any or a single value. If the
// query names no model or table, T is its model.
//
// Nothing is read until it is asked for, and later changes to query have no effect.
func NewQuery[T any](query *gorm.DB, options ...Option) *Query[T] {
	db := dialect.Own(query)
	if s := db.Statement; s.Model == nil && s.Table == "" && s.TableExpr == nil && s.SQL.Len() == 0 {
		db = db.Model(new(T))
	}
	return &Query[T]{db: db.Session(&gorm.Session{}), options: slices.Clone(options)}
}

// NewAggregate is [NewQuery] for counts, sums and other figures that cost much
// and weigh little. Its rows are cached under their SQL and bindings, and are
// computed once however many callers ask at the same time.
func NewAggregate[T any](query *gorm.DB, options ...Option) *Query[T] {
	q := NewQuery[T](query, options...)
	q.aggregate = true
	return q
}

// TooManyRowsError is the error of a read that found more than [MaxRows] rows.
type TooManyRowsError struct{ Limit int }

func (e *TooManyRowsError) Error() string {
	return fmt.Sprintf("signal: the query has more than the limit of %d rows; narrow it, give it a PageSize or raise MaxRows", e.Limit)
}

// Get returns the current result. Only the first call reads the database.
func (q *Query[T]) Get(ctx context.Context) (*Result[T], error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.result != nil {
		return q.result, nil
	}
	o := resolve(ctx, q.options)
	return q.load(ctx, o, o.page, false)
}

// Refresh reads the current page again, past any cache, from the database or
// transaction that the query was made on.
func (q *Query[T]) Refresh(ctx context.Context) (*Result[T], error) {
	return q.move(ctx, true, func(page int) int { return page })
}

// Next moves to the next page, or stays on the last.
func (q *Query[T]) Next(ctx context.Context) (*Result[T], error) {
	return q.move(ctx, false, func(page int) int { return max(page, page+1) })
}

// Previous moves to the previous page, or stays on the first.
func (q *Query[T]) Previous(ctx context.Context) (*Result[T], error) {
	return q.move(ctx, false, func(page int) int { return page - 1 })
}

// GoTo moves to a page, or to the nearest one that exists.
func (q *Query[T]) GoTo(ctx context.Context, page int) (*Result[T], error) {
	return q.move(ctx, false, func(int) int { return page })
}

func (q *Query[T]) move(ctx context.Context, fresh bool, to func(page int) int) (*Result[T], error) {
	q.mu.Lock()
	defer q.mu.Unlock()
	o := resolve(ctx, q.options)
	page := max(o.page, 1)
	if q.result != nil {
		page = q.result.page
	}
	return q.load(ctx, o, to(page), fresh)
}

// load reads a page. After a failure the Signal keeps the result that it had.
func (q *Query[T]) load(ctx context.Context, o options, page int, fresh bool) (*Result[T], error) {
	result, err := timed(ctx, o.timeout, func(ctx context.Context) (*Result[T], error) {
		return reader[T]{db: q.db.WithContext(ctx), options: o, aggregate: q.aggregate, fresh: fresh}.page(page)
	})
	if err != nil {
		return nil, err
	}
	result.model = q.model()
	q.result = result
	return result, nil
}

// Total counts the rows of all pages without reading any of them.
func (q *Query[T]) Total(ctx context.Context) (int, error) {
	o := resolve(ctx, q.options)
	return timed(ctx, o.timeout, func(ctx context.Context) (int, error) {
		return reader[T]{db: q.db.WithContext(ctx), options: o}.count()
	})
}

func timed[V any](ctx context.Context, timeout time.Duration, read func(context.Context) (V, error)) (V, error) {
	if timeout > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, timeout)
		defer cancel()
	}
	value, err := read(ctx)
	if err != nil && ctx.Err() != nil {
		err = ctx.Err() // Each driver has its own words for this.
	}
	return value, err
}

func (q *Query[T]) model() string {
	t := reflect.TypeFor[T]()
	if q.db.Statement.Model != nil {
		t = reflect.TypeOf(q.db.Statement.Model)
	}
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return ""
	}
	return t.String()
}

// Each calls visit with every row of every page, in order, from one statement
// and in constant memory. It stops at the first error and returns it.
//
// It holds a connection while it runs. GORM's Preload cannot stream: use [With].
func (q *Query[T]) Each(ctx context.Context, visit func(row *T) error) error {
	r := reader[T]{db: q.db.WithContext(ctx), options: resolve(ctx, q.options)}
	return r.each(r.ordered(), visit)
}
