package signal

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// reader runs the statements of one read.
type reader[T any] struct {
	lookup
	db        *gorm.DB
	aggregate bool
}

func (r reader[T]) page(page int) (_ *Result[T], err error) {
	result := &Result[T]{model: modelName[T](r.db), page: 1, pageSize: r.pageSize, pollingInterval: r.pollingInterval}
	if r.pageSize == 0 {
		result.rows, err = r.window(0, 0)
		result.total = len(result.data)
		return result, err
	}
	if result.total, err = r.count(); errors.Is(err, ErrPending) {
		return r.uncounted(result, page)
	} else if err != nil {
		return nil, err
	}
	result.page = min(max(page, 1), result.LastPage())
	offset := (result.page - 1) * r.pageSize
	if result.rows, err = r.window(r.pageSize, offset); err != nil {
		return nil, err
	}
	if !r.fresh && len(result.data) != min(r.pageSize, result.total-offset) {
		// The rows show that another program has outdated the cached total.
		r.fresh = true
		return r.page(page)
	}
	return result, nil
}

// uncounted reads a page while its total is pending. One row more than the page
// holds shows whether there is a next one.
func (r reader[T]) uncounted(result *Result[T], page int) (_ *Result[T], err error) {
	result.page = min(max(page, 1), math.MaxInt32/r.pageSize)
	offset := (result.page - 1) * r.pageSize
	if r.maxRows >= r.pageSize {
		r.maxRows = Unlimited
	}
	if result.rows, err = r.window(r.pageSize+1, offset); err != nil {
		return nil, err
	}
	if result.IsEmpty() && result.page > 1 {
		// Only the total can say where the last page is.
		r.db = r.db.WithContext(context.WithValue(r.db.Statement.Context, patienceKey{}, (*patience)(nil)))
		return r.page(page)
	}
	result.total, result.pending = offset+len(result.data), len(result.data) > r.pageSize
	result.data = result.data[:min(len(result.data), r.pageSize)]
	return result, nil
}

// window reads limit rows from offset, or all for a limit of 0.
func (r reader[T]) window(limit, offset int) (found rows[T], err error) {
	if r.maxRows >= 0 && (limit == 0 || limit > r.maxRows) {
		limit = r.maxRows + 1 // The extra row proves that there are too many.
	}
	if query := window(r.ordered(), limit, offset); r.aggregate {
		found, err = cached(query, r.lookup, r.rows)
	} else {
		found, err = r.rows(query)
	}
	if err == nil && r.maxRows >= 0 && len(found.data) > r.maxRows {
		err = &TooManyRowsError{Limit: r.maxRows}
	}
	return found, err
}

// rows is what one statement gave.
type rows[T any] struct {
	data []T
	// statement is built when it is asked for, which is rare.
	statement func() *gorm.Statement
}

func (r reader[T]) rows(query *gorm.DB) (rows[T], error) {
	found := rows[T]{data: []T{}, statement: func() *gorm.Statement {
		shown, _, _ := r.scanner(query)
		return dryRun(shown)
	}}
	if t := r.untyped(); !r.loads() && t != nil {
		records := reflect.New(reflect.SliceOf(reflect.PointerTo(t)))
		err := query.Find(records.Interface()).Error
		for _, record := range records.Elem().Seq2() {
			row, _ := reflect.TypeAssert[T](record)
			found.data = append(found.data, row)
		}
		return found, err
	} else if !r.loads() {
		err := query.Find(&found.data).Error
		return found, err
	}
	err := r.each(query, func(row *T) error {
		found.data = append(found.data, *row)
		return nil
	})
	return found, err
}

// untyped returns the type of the query's model if T is any, and otherwise nil.
func (r reader[T]) untyped() reflect.Type {
	if _, is := any(new(T)).(*any); !is || r.db.Statement.Model == nil {
		return nil
	}
	return reflect.Indirect(reflect.ValueOf(r.db.Statement.Model)).Type()
}

// loads reports whether the rows need a statement of the model's own making.
func (r reader[T]) loads() bool { return len(r.relations) > 0 || len(r.only) > 0 }

// scanner returns the statement that reads query, and the way to scan its rows.
func (r reader[T]) scanner(query *gorm.DB) (*gorm.DB, func(rows *sql.Rows, into any) error, error) {
	if !r.loads() {
		plain := query.Session(&gorm.Session{NewDB: true})
		return query, func(rows *sql.Rows, row any) error {
			if err := plain.ScanRows(rows, row); err != nil {
				return err
			}
			return model.AfterFind(plain, row)
		}, nil
	}
	if isRaw(query) {
		return query, nil, errors.New("signal: With cannot load relations for a raw query, nor Only choose its columns")
	}
	m, err := model.Parse(query, cmp.Or(r.untyped(), reflect.TypeFor[T]()))
	if err != nil {
		return query, nil, fmt.Errorf("signal: %w", err)
	}
	loader, err := m.Loader(r.relations)
	if err != nil {
		return query, nil, fmt.Errorf("signal: %w", err)
	}
	loader.Only(r.only)
	return loader.Query(query), func(rows *sql.Rows, row any) error { return loader.Scan(query, rows, row) }, nil
}

func (r reader[T]) each(query *gorm.DB, visit func(*T) error) (err error) {
	if query.Error != nil {
		return query.Error
	}
	if len(query.Statement.Preloads) > 0 {
		return errors.New("signal: Preload cannot be streamed or combined with With; name the relation in With instead")
	}
	query, scan, err := r.scanner(query)
	if err != nil {
		return err
	}
	rows, err := query.Rows()
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	for t := r.untyped(); rows.Next(); {
		row := new(T)
		var into any = row
		if t != nil {
			into = reflect.New(t).Interface()
			*row, _ = into.(T)
		}
		if err := scan(rows, into); err != nil {
			return err
		}
		if err := visit(row); err != nil {
			return err
		}
	}
	return rows.Err()
}

func (r reader[T]) count() (int, error) {
	query := dialect.Own(r.db)
	if query.Error != nil {
		return 0, query.Error
	}
	query.Statement.Preloads = nil
	_, limited := query.Statement.Clauses["LIMIT"]
	if !limited {
		delete(query.Statement.Clauses, "ORDER BY")
	}
	if limited || !selectsRecords(query) || len(query.Statement.Joins) > 0 {
		query = wrap("SELECT COUNT(*) FROM (", query, ") tungsten_rows")
	} else {
		query = query.Select("COUNT(*)")
	}
	query = query.Session(&gorm.Session{SkipHooks: true})
	return cached(query, r.lookup, func(query *gorm.DB) (total int, err error) {
		err = query.Find(&total).Error
		return total, err
	})
}

// ordered ends the order in the primary key, so that a row is on exactly one page.
func (r reader[T]) ordered() *gorm.DB {
	query := dialect.Own(r.db)
	order, _ := query.Statement.Clauses["ORDER BY"].Expression.(clause.OrderBy)
	if selectsRecords(query) && order.Expression == nil && query.Statement.TableExpr == nil {
		if m, err := model.Parse(query, reflect.Indirect(reflect.ValueOf(query.Statement.Model)).Type()); err == nil {
			descending := m.KeyOrder(true)
			for i, term := range m.KeyOrder(false) {
				if !slices.Contains(order.Columns, term) && !slices.Contains(order.Columns, descending[i]) {
					query = query.Order(term)
				}
			}
		}
	}
	return query.Session(&gorm.Session{})
}
