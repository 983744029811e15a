package signal

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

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
