// Package dialect holds what differs between SQLite, PostgreSQL and MySQL, so
// that no other package branches on the database.
package dialect

import (
	"encoding/hex"
	"fmt"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// Dialect is the name of a GORM driver.
type Dialect string

// The supported databases. MySQL covers MariaDB.
const (
	SQLite   Dialect = "sqlite"
	Postgres Dialect = "postgres"
	MySQL    Dialect = "mysql"
)

// Of returns the dialect that db speaks.
func Of(db *gorm.DB) Dialect { return Dialect(db.Name()) }

// Supported reports whether Tungsten can write SQL for d.
func (d Dialect) Supported() bool { return d == SQLite || d == Postgres || d == MySQL }

// Raw marks SQL that GORM must write as it is, even if it holds a question mark.
func Raw(sql string) clause.Column { return clause.Column{Name: sql, Raw: true} }

// Expr is SQL with a question mark for each of vars.
func Expr(sql string, vars ...any) clause.Expression { return clause.Expr{SQL: sql, Vars: vars} }

// Quote quotes one identifier.
func (d Dialect) Quote(name string) string {
	mark := "`"
	if d == Postgres {
		mark = `"`
	}
	return mark + strings.ReplaceAll(name, mark, mark+mark) + mark
}

// Table quotes a table name that may start with its schema.
func (d Dialect) Table(name string) string {
	if schema, table, ok := strings.Cut(name, "."); ok {
		return d.Quote(schema) + "." + d.Quote(table)
	}
	return d.Quote(name)
}

// literal writes text into SQL in a way that no server setting reinterprets.
func (d Dialect) literal(text string) string {
	quoted := "'" + strings.ReplaceAll(text, "'", "''") + "'"
	switch {
	case d == SQLite || !strings.Contains(text, `\`):
		return quoted
	case d == Postgres:
		return "E" + strings.ReplaceAll(quoted, `\`, `\\`)
	default:
		return "CONVERT(X'" + hex.EncodeToString([]byte(text)) + "' USING utf8mb4)"
	}
}

// AsText casts an expression of any type to text.
func (d Dialect) AsText(sql string) string {
	if d == MySQL {
		return "CONVERT(" + sql + " USING utf8mb4)"
	}
	return "CAST(" + sql + " AS TEXT)"
}

// Exactly makes text equal only to the very same text. MySQL's usual collations
// take "Paid", "paid" and "páid " for one value, which the others do not.
func (d Dialect) Exactly(sql string) string {
	if d == MySQL {
		return "CAST(" + d.AsText(sql) + " AS BINARY)"
	}
	return sql
}

// AsNumber casts text that holds a number, so that 9 sorts before 10.
func (d Dialect) AsNumber(sql string) string {
	if d == MySQL {
		return "CAST(" + sql + " AS DECIMAL(65,20))"
	}
	return "CAST(" + sql + " AS NUMERIC)"
}

// AsInstant makes stored times comparable. SQLite keeps them as text, and
// programs write that text in several shapes and with different offsets.
func (d Dialect) AsInstant(sql string) string {
	if d != SQLite {
		return sql
	}
	// Some Go drivers write "2006-01-02 15:04:05 -0700 MST", which SQLite reads
	// only once the offset has a colon and the zone's name is gone.
	minutes := fmt.Sprintf("instr(substr(%s, 20), ' ') + 23", sql)
	return fmt.Sprintf("COALESCE(julianday(%s), julianday(substr(%[1]s, 1, %s - 1) || ':' || substr(%[1]s, %[2]s, 2)))", sql, minutes)
}

// Integer binds a whole number so that it compares with a column of any width.
// PostgreSQL would otherwise fail on a value too large for the column.
func (d Dialect) Integer(n int64) any {
	if d == Postgres {
		return Expr("CAST(? AS BIGINT)", n)
	}
	return n
}

// Instant binds a time for comparison with an AsInstant expression.
func (d Dialect) Instant(t time.Time) any {
	if d == SQLite {
		return Expr("julianday(?)", t.UTC().Format("2006-01-02 15:04:05.999999999"))
	}
	return t.UTC()
}

// At matches the very instant t.
func (d Dialect) At(sql string, t time.Time) clause.Expression {
	same := Expr("? = ?", Raw(d.AsInstant(sql)), d.Instant(t))
	if d != SQLite {
		return same
	}
	// SQLite's own reading of a time ends at the millisecond.
	fraction := fmt.Sprintf("CASE WHEN substr(%s, 20, 1) = '.' THEN ROUND(substr(%[1]s, 20) * 1e9) ELSE 0 END", sql)
	return All(same, Expr("? = ?", Raw(fraction), t.Nanosecond()))
}

// During matches times from start up to, but not including, end. A zero time
// leaves that side open.
func (d Dialect) During(sql string, start, end time.Time) clause.Expression {
	var bounds []clause.Expression
	bound := func(operator string, t time.Time, slackDays int) {
		if t.IsZero() || t.UTC().Year() > 9999 {
			return
		}
		// Comparing the text first lets SQLite use an index on the column. The
		// slack covers any offset that the text may carry.
		if day := t.UTC().AddDate(0, 0, slackDays); d == SQLite && day.Year() <= 9999 {
			bounds = append(bounds, Expr("? "+operator+" ?", Raw(sql), day.Format(time.DateOnly)))
		}
		bounds = append(bounds, Expr("? "+operator+" ?", Raw(d.AsInstant(sql)), d.Instant(t)))
	}
	bound(">=", start, -1)
	bound("<", end, 2)
	if len(bounds) == 0 {
		return Expr("? IS NOT NULL", Raw(sql))
	}
	return All(bounds...)
}

// Order is one ORDER BY term. NULLs count as the smallest value everywhere.
func (d Dialect) Order(sql string, descending, nullable bool) clause.OrderByColumn {
	direction, nulls := "", " NULLS FIRST"
	if descending {
		direction, nulls = " DESC", " NULLS LAST"
	}
	if d != Postgres || !nullable {
		nulls = ""
	}
	return clause.OrderByColumn{Column: Raw(sql + direction + nulls)}
}

// Sum adds up an expression with the given number of decimals, or -1 if that
// is unknown. SQLite stores decimals as floats, so it adds whole minor units.
func (d Dialect) Sum(sql string, decimals int) string {
	if d != SQLite || decimals < 1 {
		return "SUM(" + sql + ")"
	}
	return fmt.Sprintf("SUM(ROUND(%s * 1e%d)) / 1e%[2]d", sql, decimals)
}

// Average is the mean of an expression as for Sum, to six decimals on every database.
func (d Dialect) Average(sql string, decimals int) string {
	sum := d.AsNumber(d.Sum(sql, decimals))
	if d == SQLite {
		sum += " * 1.0"
	}
	return fmt.Sprintf("ROUND(%s / NULLIF(COUNT(%s), 0), 6)", sum, sql)
}

// ExtremeTime is MIN or MAX, as function says, of stored times.
func (d Dialect) ExtremeTime(function, sql string) string {
	if d == SQLite {
		return "strftime('%Y-%m-%d %H:%M:%f', " + function + "(" + d.AsInstant(sql) + "))"
	}
	return function + "(" + sql + ")"
}

// AsStored selects a value as the database holds it. SQLite's drivers would parse a column
// that is declared as a time, and its text could then not be compared with again.
func (d Dialect) AsStored(value clause.Expression) clause.Expression {
	if d == SQLite {
		return Expr("+ ?", value)
	}
	return value
}
