package signal

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"sync"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Query is a Signal over the rows of a GORM query. Its value is a [*Result].
type Query[T any] struct {
	node      node
	build     func(ctx context.Context) (*gorm.DB, error)
	aggregate bool

	// moving makes a step to another page one step.
	moving sync.Mutex

	mu sync.Mutex
	// page is 0 until it is set or read, and moves counts how often it was set.
	page, moves int
	// fresh makes the next read pass the cache.
	fresh bool
}

// NewQuery makes a Signal of query, which may be typed or raw. T is what a row
// is read into: a model, any struct, map[string]any or a single value. If the
// query names no model or table, T is its model. If T is any, each row is a
// pointer to a record of the query's model.
//
// Nothing is read until it is asked for, and later changes to query have no effect.
func NewQuery[T any](query *gorm.DB, options ...Option) *Query[T] {
	own := prepare[T](query)
	return newQuery[T](func(context.Context) (*gorm.DB, error) { return own, nil }, options)
}

// NewQueryFunc is [NewQuery] for a query that depends on other Signals, such as a
// search text. It is built again when one that build reads with its context changes.
func NewQueryFunc[T any](build func(ctx context.Context) (*gorm.DB, error), options ...Option) *Query[T] {
	return newQuery[T](func(ctx context.Context) (*gorm.DB, error) {
		query, err := build(ctx)
		if err != nil {
			return nil, err
		}
		if query == nil {
			return nil, errors.New("signal: the function of NewQueryFunc returned no query")
		}
		return prepare[T](query), nil
	}, options)
}

// NewAggregate is [NewQuery] for counts, sums and other figures that cost much
// and weigh little. Its rows are cached under their SQL and bindings, and are
// computed once however many callers ask at the same time.
func NewAggregate[T any](query *gorm.DB, options ...Option) *Query[T] {
	q := NewQuery[T](query, options...)
	q.aggregate = true
	return q
}

func newQuery[T any](build func(context.Context) (*gorm.DB, error), options []Option) *Query[T] {
	q := &Query[T]{build: build, node: node{kind: KindQuery, options: slices.Clone(options)}}
	q.node.run = func(ctx context.Context) (any, error) { return q.read(ctx) }
	return q
}

func prepare[T any](query *gorm.DB) *gorm.DB {
	db := dialect.Own(query)
	if s := db.Statement; s.Model == nil && s.Table == "" && s.TableExpr == nil && s.SQL.Len() == 0 {
		db = db.Model(new(T))
	}
	return db.Session(&gorm.Session{})
}

// TooManyRowsError is the error of a read that found more than [MaxRows] rows.
type TooManyRowsError struct{ Limit int }

func (e *TooManyRowsError) Error() string {
	return fmt.Sprintf("signal: the query has more than the limit of %d rows; narrow it, give it a PageSize or raise MaxRows", e.Limit)
}

// Get implements [Signal]. On an attached database it reads again once a table
// that it read has changed, or the polling interval has passed. On any other, and
// in a transaction, only the first call reads.
func (q *Query[T]) Get(ctx context.Context) (*Result[T], error) { return get[*Result[T]](ctx, &q.node) }

// Subscribe implements [Signal]. While it lasts, the query is polled for other
// programs' writes.
func (q *Query[T]) Subscribe(ctx context.Context, fn func(*Result[T], error)) (stop func()) {
	return subscribe(ctx, &q.node, fn)
}

// Label implements [Signal].
func (q *Query[T]) Label() string { return q.node.label() }

// Invalidate makes the next Get build and read the query again.
func (q *Query[T]) Invalidate() { q.node.reset() }

// Refresh reads the current page again, past any cache, from the database or
// transaction that the query was made on.
func (q *Query[T]) Refresh(ctx context.Context) (*Result[T], error) {
	q.mu.Lock()
	q.fresh = true
	q.mu.Unlock()
	return q.move(ctx, func(page int) int { return page })
}

// Next moves to the next page, or stays on the last.
func (q *Query[T]) Next(ctx context.Context) (*Result[T], error) {
	return q.move(ctx, func(page int) int { return max(page, page+1) })
}

// Previous moves to the previous page, or stays on the first.
func (q *Query[T]) Previous(ctx context.Context) (*Result[T], error) {
	return q.move(ctx, func(page int) int { return page - 1 })
}

// GoTo moves to a page, or to the nearest one that exists.
func (q *Query[T]) GoTo(ctx context.Context, page int) (*Result[T], error) {
	return q.move(ctx, func(int) int { return page })
}

// move stays where it was after a failure.
func (q *Query[T]) move(ctx context.Context, to func(page int) int) (*Result[T], error) {
	q.moving.Lock()
	defer q.moving.Unlock()
	from := q.Page()
	q.SetPage(to(from))
	forget(ctx, &q.node)
	result, err := q.Get(ctx)
	if err != nil {
		q.SetPage(from)
	}
	return result, err
}

// Page is the page that was last read, or that the next read will ask for.
func (q *Query[T]) Page() int {
	q.mu.Lock()
	defer q.mu.Unlock()
	return q.pageLocked()
}

func (q *Query[T]) pageLocked() int {
	if q.page == 0 {
		return max(resolve(context.Background(), q.node.options).page, 1)
	}
	return q.page
}

// SetPage is [Query.GoTo] without the read, which the next Get makes.
func (q *Query[T]) SetPage(page int) {
	q.mu.Lock()
	q.page, q.moves = max(page, 1), q.moves+1
	q.mu.Unlock()
	q.node.reset()
}

func (q *Query[T]) read(ctx context.Context) (*Result[T], error) {
	q.mu.Lock()
	page, moves, fresh := q.pageLocked(), q.moves, q.fresh
	q.fresh = false
	q.mu.Unlock()
	result, err := within(ctx, q, func(r reader[T]) (*Result[T], error) {
		r.fresh = fresh
		return r.page(page)
	})
	if err != nil {
		return nil, err
	}
	frameOf(ctx).change(func(r *record) { result.tables = r.tables })
	q.mu.Lock()
	defer q.mu.Unlock()
	if q.moves == moves {
		q.page = result.page
	}
	return result, nil
}

// Total counts the rows of all pages without reading any of them.
func (q *Query[T]) Total(ctx context.Context) (int, error) {
	countRead(ctx)
	return within(ctx, q, reader[T].count)
}

// Each calls visit with every row of every page, in order, from one statement
// and in constant memory. It stops at the first error and returns it.
//
// It holds a connection while it runs. GORM's Preload cannot stream: use [With].
func (q *Query[T]) Each(ctx context.Context, visit func(row *T) error) error {
	db, err := q.build(ctx)
	if err != nil {
		return err
	}
	r := reader[T]{db: db.WithContext(ctx), lookup: lookup{options: resolve(ctx, q.node.options)}}
	return r.each(r.ordered(), visit)
}

// within runs one read of q under its time limit.
func within[T, V any](ctx context.Context, q *Query[T], read func(reader[T]) (V, error)) (V, error) {
	o := resolve(ctx, q.node.options)
	return timed(ctx, o.timeout, func(ctx context.Context) (V, error) {
		db, err := q.build(ctx)
		if err != nil {
			return *new(V), err
		}
		if b := busOf(db); inTransaction(db) {
			// The transaction may be over by the time that a table changes.
			ctx = untracked(ctx)
		} else if b != nil {
			// On a connection of its own, the query may hold the pool's only one.
			if _, pinned := db.Statement.ConnPool.(*sql.Conn); !pinned {
				b.study(ctx)
			}
			frameOf(ctx).readTables(b, o.tables)
		}
		return read(reader[T]{db: db.WithContext(ctx), lookup: lookup{options: o}, aggregate: q.aggregate})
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

func modelName[T any](db *gorm.DB) string {
	t := reflect.TypeFor[T]()
	if db.Statement.Model != nil {
		t = reflect.TypeOf(db.Statement.Model)
	}
	for t.Kind() == reflect.Pointer {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return ""
	}
	return t.String()
}
