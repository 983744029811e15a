package model

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Narrow keeps those rows of a query on the model that a programmer's scope keeps, as
// [dialect.Narrow] does. A scope that joins, groups or limits would repeat rows, make names
// ambiguous or be overruled by paging, so it then chooses keys in a query of its own.
func (m *Model) Narrow(rows *gorm.DB, scope func(*gorm.DB) *gorm.DB) *gorm.DB {
	narrowed := dialect.Narrow(rows, scope)
	s := narrowed.Statement
	_, limits := s.Clauses["LIMIT"]
	_, groups := s.Clauses["GROUP BY"]
	if len(m.Key) == 0 || narrowed.Error != nil || !limits && !groups && !s.Distinct && len(s.Joins) == len(rows.Statement.Joins) {
		return narrowed
	}
	chosen := rows.Session(&gorm.Session{NewDB: true}).Model(m.New()).Unscoped()
	chosen.Statement.Table, chosen.Statement.TableExpr = rows.Statement.Table, rows.Statement.TableExpr
	if s.Unscoped {
		rows = dialect.Own(rows).Unscoped()
	}
	if !limits {
		return dialect.Own(rows).Where(dialect.Expr("( ? ) IN ( ? )", m.list(m.Key), m.keysOf(dialect.Narrow(chosen, scope))))
	}
	var order clause.OrderBy
	chosen = dialect.Narrow(chosen.Where("( ? ) IN ( ? )", m.list(m.Key), m.keysOf(rows)), func(rows *gorm.DB) *gorm.DB {
		rows = dialect.Own(scope(rows))
		order, _ = rows.Statement.Clauses["ORDER BY"].Expression.(clause.OrderBy)
		return rows
	})
	if order.Expression == nil {
		order.Columns = append(order.Columns, m.KeyOrder(false)...)
	}
	// MySQL takes a limit only in a table of its own.
	return dialect.Own(rows).Where(dialect.Expr("( ? ) IN (SELECT * FROM ( ? ) tungsten_chosen)", m.list(m.Key), m.keysOf(chosen.Order(order))))
}

func (m *Model) keysOf(rows *gorm.DB) *gorm.DB {
	rows = dialect.Own(rows)
	rows.Statement.Distinct, rows.Statement.Selects = false, nil
	for i := range rows.Statement.Joins {
		rows.Statement.Joins[i].Omits = []string{"*"} // GORM would select a joined relation's columns too.
	}
	return rows.Select("?", m.list(m.Key))
}
