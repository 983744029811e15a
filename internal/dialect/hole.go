package dialect

import (
	"context"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// Hole stands in raw SQL for an expression that has bindings, which text cannot hold. The
// functions of this package take it as they take a column, and [Fill] puts the expression in.
const Hole = "\x00"

// Fill returns outer with each Hole of its raw SQL replaced by value.
func Fill(outer, value clause.Expression) clause.Expression { return filled{outer, value} }

type filled struct{ outer, value clause.Expression }

func (f filled) Build(b clause.Builder) { f.outer.Build(filler{b, f.value}) }

type filler struct {
	clause.Builder
	value clause.Expression
}

func (f filler) AddVar(w clause.Writer, vars ...any) {
	for i, v := range vars {
		if i > 0 {
			_ = w.WriteByte(',')
		}
		column, isColumn := v.(clause.Column)
		switch nested, isNested := v.(clause.Expression); {
		case isColumn && column.Raw:
			f.writeRaw(column.Name)
		case isNested:
			nested.Build(f)
		default:
			f.Builder.AddVar(w, v)
		}
	}
}

func (f filler) writeRaw(sql string) {
	for i, piece := range strings.Split(sql, Hole) {
		if i > 0 {
			_ = f.WriteByte('(')
			f.value.Build(f.Builder)
			_ = f.WriteByte(')')
		}
		_, _ = f.WriteString(piece)
	}
}

// Late is SQL that depends on the context of the statement that it is written into. It lets a
// declaration, which all requests share, hold a subquery within each request's own scope.
type Late func(ctx context.Context) clause.Expression

// Build implements clause.Expression.
func (l Late) Build(b clause.Builder) {
	inner := b
	for f, ok := inner.(filler); ok; f, ok = inner.(filler) {
		inner = f.Builder
	}
	if statement, ok := inner.(*gorm.Statement); ok {
		l(statement.Context).Build(b)
	}
}
