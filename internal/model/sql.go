package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Relations are reached by subqueries, never by joins: a join would make the
// bare column names in a programmer's own conditions ambiguous.

// alias names the table that lies depth relations away from the record.
func (a *Accessor) alias(depth int) string {
	switch {
	case depth > 0:
		return "tungsten_" + strconv.Itoa(depth)
	case a.Across != nil:
		return a.Across.Collection.Target.Alias()
	default:
		return a.Model.Alias()
	}
}

// local is the value in SQL, within the table that holds it.
func (a *Accessor) local() string {
	d := a.Model.Dialect
	sql := a.Model.qualify(a.alias(len(a.Via)), a.Columns()[0])
	if a.Derived != nil {
		sql = dialect.Hole
	}
	switch {
	case len(a.Keys) > 0:
		return a.inJSON(sql)
	case a.Kind == JSON:
		return d.AsText(sql)
	default:
		return sql
	}
}

// SQL is the value as an expression in a query on the model. If the value may be a derived
// one, the text must go through [Accessor.Term].
func (a *Accessor) SQL() string {
	sql := a.local()
	if a.Direct() && a.Kind == Decimal && a.Column.storedAsText() {
		sql = a.Model.Dialect.AsNumber(sql)
	}
	for i, relation := range slices.Backward(a.Via) {
		sql = fmt.Sprintf("(SELECT %s FROM %s %s WHERE %s)",
			sql, a.Model.Dialect.Table(relation.Target.Schema.Table), a.alias(i+1), relation.on(a.alias(i), a.alias(i+1)))
	}
	return sql
}

// Exact is SQL for telling values apart, as In does.
func (a *Accessor) Exact() string {
	if a.freeText() {
		return a.Model.Dialect.Exactly(a.SQL())
	}
	return a.SQL()
}

func (a *Accessor) freeText() bool { return a.Kind == Text && (!a.Direct() || a.Column.FreeText()) }

// on is the condition that joins the owner's row to the target's.
func (r *Relation) on(owner, target string) string {
	return pairs(r.Target.Dialect, target, r.References, owner, r.Foreign)
}

// through turns a condition on the table holding the value into one on the model.
func (a *Accessor) through(condition clause.Expression) clause.Expression {
	list := func(alias string, columns Key) clause.Column {
		names := make([]string, len(columns))
		for i, column := range columns {
			names[i] = a.Model.qualify(alias, column)
		}
		return dialect.Raw(strings.Join(names, ", "))
	}
	condition = a.filled(condition)
	for i, relation := range slices.Backward(a.Via) {
		table := dialect.Raw(a.Model.Dialect.Table(relation.Target.Schema.Table) + " " + a.alias(i+1))
		condition = a.Model.Dialect.Membership(
			dialect.Expr("( ? ) IN (SELECT ? FROM ? WHERE ?)", list(a.alias(i), relation.Foreign), list(a.alias(i+1), relation.References), table, condition),
			dialect.Expr("EXISTS (SELECT 1 FROM ? WHERE ? AND ?)", table, dialect.Raw(relation.on(a.alias(i), a.alias(i+1))), dialect.All(condition)))
	}
	if a.Across != nil {
		return a.Across.Any(condition)
	}
	return condition
}

// Search matches records in which each word of text occurs in one of fields.
func Search(fields []*Accessor, text string) clause.Expression {
	if slices.ContainsFunc(fields, (*Accessor).inOwnJSON) {
		return searchJSON(fields, text)
	}
	words := strings.Fields(text)
	slices.Sort(words)
	var all []clause.Expression
	for _, word := range slices.Compact(words) {
		places := make([]clause.Expression, len(fields))
		for i, field := range fields {
			if places[i] = field.through(field.Model.Dialect.Contains(field.local(), word)); field.Across != nil {
				places[i] = dialect.Probing(places[i])
			}
		}
		all = append(all, dialect.Any(places...))
	}
	return dialect.All(all...)
}

// In matches records whose value is one of the given plain values.
func (a *Accessor) In(values ...any) (clause.Expression, error) {
	matches := make([]clause.Expression, len(values))
	for i, value := range values {
		var err error
		switch text := a.Kind.Format(value); {
		case a.Kind == Link:
			matches[i], err = a.Model.is(a.alias(len(a.Via)), a.Relation.Foreign, text)
		case a.Direct():
			matches[i], err = a.Model.equals(a.local(), a.Column, value)
		case a.Kind.Numeric():
			matches[i] = dialect.Expr("? = "+a.Model.Dialect.AsNumber("?"), dialect.Raw(a.local()), text)
		default:
			matches[i] = dialect.Expr("? = ?", dialect.Raw(a.local()), text)
		}
		if err != nil {
			return nil, err
		}
		// The first comparison can use an index, and this one cannot.
		if exact := a.Model.Dialect.Exactly(a.local()); a.freeText() && exact != a.local() {
			matches[i] = dialect.All(matches[i], dialect.Expr("? = ?", dialect.Raw(exact), a.Kind.Format(value)))
		}
	}
	return a.through(dialect.Any(matches...)), nil
}

// Possible returns those of the conditions on columns that the database can
// evaluate. Only the server knows whether a column can hold a given text, and
// one that cannot fails the whole query. A query for no rows asks it cheaply.
func (m *Model) Possible(db *gorm.DB, columns []*Column, conditions []clause.Expression) ([]clause.Expression, error) {
	if m.Dialect == dialect.SQLite || len(conditions) == 0 || !slices.ContainsFunc(columns, (*Column).FreeText) {
		return conditions, nil
	}
	possible, err := m.Dialect.Try(db, func() error {
		return db.Session(&gorm.Session{SkipHooks: true}).Model(m.New()).Select("?", dialect.Raw("1")).
			Where(dialect.Any(conditions...)).Limit(0).Find(new([]int)).Error
	})
	switch {
	case possible:
		return conditions, err
	case err != nil || len(conditions) == 1:
		return nil, err
	}
	half := len(conditions) / 2
	first, firstErr := m.Possible(db, columns, conditions[:half])
	second, secondErr := m.Possible(db, columns, conditions[half:])
	return slices.Concat(first, second), errors.Join(firstErr, secondErr)
}

// During matches times from start up to, but not including, end. A zero time
// leaves that side open.
func (a *Accessor) During(start, end time.Time) clause.Expression {
	if a.Direct() {
		return a.through(a.Model.Dialect.During(a.local(), start, end))
	}
	// JSON holds times as ISO text in UTC, which sorts as the times do.
	bounds := []clause.Expression{dialect.Expr("? IS NOT NULL", dialect.Raw(a.local()))}
	bound := func(operator string, t time.Time) {
		if !t.IsZero() && t.UTC().Year() <= 9999 {
			bounds = append(bounds, dialect.Expr("? "+operator+" ?", dialect.Raw(a.local()), strings.TrimSuffix(a.Kind.Format(t), "Z")))
		}
	}
	bound(">=", start)
	bound("<", end)
	return a.through(dialect.All(bounds...))
}

// Among is In for values written as text.
func (a *Accessor) Among(texts ...string) (_ clause.Expression, err error) {
	values := make([]any, len(texts))
	for i, text := range texts {
		if values[i], err = a.Parse(text); err != nil {
			return nil, err
		}
	}
	return a.In(values...)
}
