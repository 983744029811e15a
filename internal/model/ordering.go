package model

import (
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Term is one part of an order.
type Term struct {
	Value                clause.Expression
	Descending, Nullable bool
	// unqualified is true of SQL that may name a column without its table.
	unqualified bool
}

// Sort is the term that sorts by the value.
func (a *Accessor) Sort(descending bool) Term {
	return Term{a.Term(a.sortable()), descending, a.mayBeNull(), a.Derived != nil}
}

// Ordering is a total order of a model's rows, in which NULL is the smallest value.
type Ordering struct {
	dialect dialect.Dialect
	Terms   []Term
}

// Ordering ends terms in the key. That follows the last term's direction, so that an index on
// that column serves the whole order.
func (m *Model) Ordering(terms ...Term) Ordering {
	descending := len(terms) > 0 && terms[len(terms)-1].Descending
	return Ordering{m.Dialect, slices.Concat(terms, m.tieBreakers(descending))}
}

// Clause is the argument for GORM's Order.
func (o Ordering) Clause() clause.OrderBy { return clause.OrderBy{Expression: o} }

// Build implements clause.Expression.
func (o Ordering) Build(b clause.Builder) {
	for i, term := range o.Terms {
		if i > 0 {
			_, _ = b.WriteString(", ")
		}
		term.Value.Build(b)
		_, _ = b.WriteString(o.dialect.Order("", term.Descending, term.Nullable).Column.Name)
	}
}

// Reversed is the same order from its end.
func (o Ordering) Reversed() Ordering {
	o.Terms = slices.Clone(o.Terms)
	for i := range o.Terms {
		o.Terms[i].Descending = !o.Terms[i].Descending
	}
	return o
}

// After matches the rows that follow a place, which has a value for each term as the database gave it.
func (o Ordering) After(place []any) clause.Expression {
	var alike, ways []clause.Expression
	for i, term := range o.Terms {
		same, beyond := term.around(place[i])
		ways, alike = append(ways, dialect.All(append(slices.Clip(alike), beyond)...)), append(alike, same)
	}
	// A database finds the place in an index only by a plain bound, which the alternatives hide.
	switch first := o.Terms[0]; {
	case len(ways) == 1 || place[0] == nil || first.Descending && first.Nullable:
		return dialect.Any(ways...)
	case first.Descending:
		return dialect.All(dialect.Expr("? <= ?", first.Value, place[0]), dialect.Any(ways...))
	default:
		return dialect.All(dialect.Expr("? >= ?", first.Value, place[0]), dialect.Any(ways...))
	}
}

// around returns the conditions of having a value, and of coming after it.
func (t Term) around(value any) (same, beyond clause.Expression) {
	null := dialect.Expr("? IS NULL", t.Value)
	switch same = dialect.Expr("? = ?", t.Value, value); {
	case value == nil && t.Descending:
		return null, dialect.Any()
	case value == nil:
		return null, dialect.Expr("? IS NOT NULL", t.Value)
	case !t.Descending:
		return same, dialect.Expr("? > ?", t.Value, value)
	case t.Nullable:
		return same, dialect.Any(dialect.Expr("? < ?", t.Value, value), null)
	default:
		return same, dialect.Expr("? < ?", t.Value, value)
	}
}

func (a *Accessor) sortable() string {
	switch {
	case a.Direct() && a.Kind.Temporal():
		return a.Model.Dialect.AsInstant(a.SQL())
	case a.Direct() && strings.HasPrefix(strings.ToLower(string(a.Column.DataType)), "enum("):
		// MySQL sorts such a column by its list, but compares it as text.
		return "(" + a.SQL() + " + 0)"
	default:
		return a.SQL()
	}
}

// mayBeNull is true unless the model rules it out. A column can hold NULL whatever its Go type is.
func (a *Accessor) mayBeNull() bool {
	return !a.Direct() || len(a.Via) > 0 || a.Derived != nil || !a.Column.NotNull && !a.Column.PrimaryKey
}

// Order sorts by the value, which is not a derived one.
func (a *Accessor) Order(descending bool) clause.OrderByColumn {
	return a.Model.Dialect.Order(a.sortable(), descending, a.mayBeNull())
}

// Computed is the term that sorts by any expression.
func Computed(value clause.Expression, descending bool) Term {
	return Term{value, descending, true, true}
}
