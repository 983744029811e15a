package signal

import (
	"database/sql"
	"errors"
	"fmt"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// reader runs the statements of one read.
type reader[T any] struct {
	options
	db        *gorm.DB
	aggregate bool
	// fresh reads past the cache.
	fresh bool
}

func (r reader[T]) page(page int) (*Result[T], error) {
	result := &Result[T]{page: 1, pageSize: r.pageSize, pollingInterval: r.pollingInterval}
	limit, offset := r.pageSize, 0
	if r.pageSize > 0 {
		total, err := r.count()
		if err != nil {
			return nil, err
		}
		result.total = total
		result.page = min(max(page, 1), result.LastPage())
		offset = (result.page - 1) * r.pageSize
	}
	if r.maxRows >= 0 && (limit == 0 || limit > r.maxRows) {
		limit = r.maxRows + 1 // The extra row proves that there are too many.
	}
	query := window(r.ordered(), limit, offset)
	read := func() (rows[T], error) { return r.rows(query) }
	var err error
	if r.aggregate {
		result.rows, err = cached(query, r.cacheLifetime, r.fresh, read)
	} else {
		result.rows, err = read()
	}
	if err != nil {
		return nil, err
	}
	if r.maxRows >= 0 && len(result.data) > r.maxRows {
		return nil, &TooManyRowsError{Limit: r.maxRows}
	}
	if r.pageSize == 0 {
		result.total = len(result.data)
	}
	return result, nil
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
	if len(r.relations) == 0 {
		err := query.Find(&found.data).Error
		return found, err
	}
	err := r.each(query, func(row *T) error {
		found.data = append(found.data, *row)
		return nil
	})
	return found, err
}

// scanner returns the statement that reads query, and the way to scan its rows.
func (r reader[T]) scanner(query *gorm.DB) (*gorm.DB, func(*sql.Rows, *T) error, error) {
	if len(r.relations) == 0 {
		plain := query.Session(&gorm.Session{NewDB: true})
		return query, func(rows *sql.Rows, row *T) error {
			if err := plain.ScanRows(rows, row); err != nil {
				return err
			}
			return model.AfterFind(plain, row)
		}, nil
	}
	if isRaw(query) {
		return query, nil, errors.New("signal: With cannot load relations for a raw query")
	}
	m, err := model.Parse(query, reflect.TypeFor[T]())
	if err != nil {
		return query, nil, fmt.Errorf("signal: %w", err)
	}
	loader, err := m.Loader(r.relations)
	if err != nil {
		return query, nil, fmt.Errorf("signal: %w", err)
	}
	return loader.Query(query), func(rows *sql.Rows, row *T) error { return loader.Scan(query, rows, row) }, nil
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
	for rows.Next() {
		row := new(T)
		if err := scan(rows, row); err != nil {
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
	return cached(query, r.cacheLifetime, r.fresh, func() (total int, err error) {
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

// selectsRecords reports whether each row of the query is one row of a model.
func selectsRecords(query *gorm.DB) bool {
	s := query.Statement
	_, grouped := s.Clauses["GROUP BY"]
	computed := s.Clauses["SELECT"].Expression != nil ||
		slices.ContainsFunc(s.Selects, func(column string) bool { return computes.MatchString(column) })
	return s.Model != nil && !isRaw(query) && !grouped && !s.Distinct && !computed
}

var (
	computes = regexp.MustCompile(`(?i)\(|\bdistinct\b`)
	selects  = regexp.MustCompile(`(?i)^[\s(]*(select|with)\b`)
	// bounded finds a clause at the end of a statement that LIMIT cannot follow.
	bounded = regexp.MustCompile(`(?is)\b(limit|offset|fetch|for)\s[^)']*$`)
)

func isRaw(query *gorm.DB) bool { return query.Statement.SQL.Len() > 0 }

func rawSQL(query *gorm.DB) string {
	return strings.TrimRight(query.Statement.SQL.String(), "; \t\r\n")
}

// window limits the query to limit rows from offset, within any limit of its own.
func window(query *gorm.DB, limit, offset int) *gorm.DB {
	if limit == 0 {
		return query
	}
	query = dialect.Own(query)
	switch text, bounds := rawSQL(query), fmt.Sprintf("\nLIMIT %d OFFSET %d", limit, offset); {
	case !isRaw(query):
		own, _ := query.Statement.Clauses["LIMIT"].Expression.(clause.Limit)
		if own.Limit != nil && *own.Limit >= 0 {
			limit = max(min(limit, *own.Limit-offset), 0)
		}
		query = query.Limit(limit).Offset(max(own.Offset, 0) + offset)
	case bounded.MatchString(text):
		query = wrap("SELECT * FROM (", query, ") tungsten_rows"+bounds)
	case selects.MatchString(text):
		// MariaDB ignores the order of a subquery that has no limit.
		query = wrap("", query, bounds)
	}
	return query.Session(&gorm.Session{})
}

// wrap puts SQL around a query that the caller owns.
func wrap(before string, query *gorm.DB, after string) *gorm.DB {
	if !isRaw(query) {
		return query.Session(&gorm.Session{NewDB: true}).Raw(before+" ? "+after, query)
	}
	// The line break ends any comment at the end of the statement.
	text := before + rawSQL(query) + "\n" + after
	query.Statement.SQL.Reset()
	query.Statement.SQL.WriteString(text)
	return query
}

// dryRun builds the statement of a query without running it.
func dryRun(query *gorm.DB) *gorm.Statement {
	return query.Session(&gorm.Session{DryRun: true, SkipHooks: true}).Find(&[]map[string]any{}).Statement
}
