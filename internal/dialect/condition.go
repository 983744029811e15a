package dialect

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// All joins conditions with AND, each in brackets.
func All(conditions ...clause.Expression) clause.Expression {
	return group{" AND ", "1 = 1", conditions}
}

// Any joins conditions with OR, each in brackets. With none it matches nothing.
func Any(conditions ...clause.Expression) clause.Expression {
	return group{" OR ", "1 = 0", conditions}
}

// group brackets always. GORM's own groups guess from the text whether to.
type group struct {
	operator, empty string
	conditions      []clause.Expression
}

func (g group) Build(b clause.Builder) {
	write := func(sql string) { _, _ = b.WriteString(sql) }
	if len(g.conditions) == 0 {
		write(g.empty)
		return
	}
	// SQLite refuses an expression that is 1,000 deep, and each operator adds a level.
	if half := len(g.conditions) / 2; half > 50 {
		g.conditions = []clause.Expression{group{g.operator, g.empty, g.conditions[:half]}, group{g.operator, g.empty, g.conditions[half:]}}
	}
	several := len(g.conditions) > 1
	if several {
		write("(")
	}
	for i, condition := range g.conditions {
		if i > 0 {
			write(g.operator)
		}
		write("(")
		condition.Build(b)
		write(")")
	}
	if several {
		write(")")
	}
}

// Own returns a copy of query that can be changed in place. Functions passed
// to its Scopes method have run, so its clauses are complete.
func Own(query *gorm.DB) *gorm.DB {
	own := query.Session(&gorm.Session{}).Scopes()
	// Reading a query as a condition is GORM's only public way to run its scopes.
	own.Statement.BuildCondition(own)
	return own
}

// Narrow applies a programmer's scope to query, with the scope's conditions in
// brackets of their own. An Or in it therefore never escapes earlier conditions.
// A scope only chooses rows: an order that it sets is dropped.
func Narrow(query *gorm.DB, scope func(*gorm.DB) *gorm.DB) *gorm.DB {
	query = Own(query)
	conditions := takeWhere(query)
	query = Own(scope(query))
	delete(query.Statement.Clauses, "ORDER BY")
	for _, condition := range append(conditions, takeWhere(query)...) {
		query = query.Where(All(condition))
	}
	return query
}

func takeWhere(query *gorm.DB) []clause.Expression {
	where, ok := query.Statement.Clauses["WHERE"].Expression.(clause.Where)
	delete(query.Statement.Clauses, "WHERE")
	if !ok || len(where.Exprs) == 0 {
		return nil
	}
	return []clause.Expression{bare{where}}
}

// bare hides that a condition is a WHERE clause, which GORM would merge.
type bare struct{ where clause.Where }

func (c bare) Build(b clause.Builder) { c.where.Build(b) }
