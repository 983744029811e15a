package dialect

import (
	"fmt"
	"slices"

	"github.com/shopspring/decimal"
	"golang.org/x/text/unicode/norm"
	"gorm.io/gorm/clause"
)

// Not matches exactly the rows that condition does not, and so those for which it is NULL too.
func Not(condition clause.Expression) clause.Expression {
	if m, ok := condition.(membership); ok {
		return Expr("NOT ?", m.exists)
	}
	return Expr("( ? ) IS NOT TRUE", condition)
}

// Membership is a condition with a subquery, written with IN and as an equal EXISTS.
//
// PostgreSQL joins an IN only where all rows must keep it. Elsewhere, once the subquery's rows
// outgrow its working memory, it reads them all again for each row. So there [Not], [Apart] and
// [Probing] take the EXISTS. The other databases index the subquery's rows, and do best with IN.
func (d Dialect) Membership(in, exists clause.Expression) clause.Expression {
	if d != Postgres {
		return in
	}
	return membership{in, exists}
}

type membership struct {
	clause.Expression
	exists clause.Expression
}

// Probing returns a [Dialect.Membership] as it is best written under OR, and any other condition as it is.
func Probing(condition clause.Expression) clause.Expression {
	if m, ok := condition.(membership); ok {
		return m.exists
	}
	return condition
}

// MostTogether is how many conditions with subqueries a database plans together in good time.
const MostTogether = 6

// Apart keeps the database from turning a condition's subqueries into joins, whose orders it would all weigh up.
func Apart(condition clause.Expression) clause.Expression {
	return Expr("( ? ) IS TRUE", Probing(condition))
}

// Every is [All] for any number of conditions with subqueries.
func Every(conditions ...clause.Expression) clause.Expression {
	conditions = slices.Clone(conditions)
	for i := MostTogether; i < len(conditions); i++ {
		conditions[i] = Apart(conditions[i])
	}
	return All(conditions...)
}

// Length counts the letters of an expression's text.
func (d Dialect) Length(sql string) string {
	if d == MySQL {
		return "CHAR_LENGTH(" + d.AsText(sql) + ")"
	}
	return "LENGTH(" + d.AsText(sql) + ")"
}

// Anchor is where in a text a phrase must stand.
type Anchor int

// The anchors.
const (
	Anywhere Anchor = iota
	AtStart
	AtEnd
	Whole
)

// Holds is [Dialect.Contains] for a phrase at an anchor. It cuts the text where the phrase must
// stand, since the databases disagree on what a pattern's own anchors do at a line's end.
func (d Dialect) Holds(sql, phrase string, at Anchor) clause.Expression {
	if at == Anywhere {
		return d.Contains(sql, phrase)
	}
	letters, operator := []rune(norm.NFC.String(phrase)), ">="
	if at == Whole {
		operator = "="
	}
	all, offset := []clause.Expression{Expr("?", Raw(fmt.Sprintf("%s %s %d", d.Length(sql), operator, len(letters))))}, 0
	for piece := range slices.Chunk(letters, longestPattern) {
		start := fmt.Sprint(offset + 1)
		if at == AtEnd {
			start = fmt.Sprintf("%s - %d", d.Length(sql), len(letters)-offset-1)
		}
		all = append(all, d.Contains(fmt.Sprintf("SUBSTR(%s, %s, %d)", d.AsText(sql), start, len(piece)), string(piece)))
		offset += len(piece)
	}
	return All(all...)
}

// Number binds n so that it compares exactly with a column of any number type. float says that the column holds floats.
func (d Dialect) Number(n decimal.Decimal, float bool) any {
	switch {
	case n.IsInteger() && n.BigInt().IsInt64():
		return d.Integer(n.IntPart())
	case float && d != Postgres:
		return n.InexactFloat64()
	default:
		return Expr(d.AsNumber("?"), n.String())
	}
}

// Reckoned makes the result of arithmetic on decimals comparable. SQLite works in floats, where 0.1 * 3 exceeds 0.3.
func (d Dialect) Reckoned(sql string) string {
	if d == SQLite {
		return "ROUND(" + sql + ", 9)"
	}
	return sql
}
