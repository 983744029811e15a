package sqlscan_test

import (
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/sqlscan"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

var sqlite = sqlscan.Scanner{Brackets: true}

func TestReadsFindsEveryTable(t *testing.T) {
	for sql, want := range map[string]string{
		"SELECT a, b FROM `Orders` WHERE x IN (1, 2) ORDER BY a, b":                      "orders",
		`SELECT * FROM public."order lines" l, items AS i JOIN c ON f(a, b) = 1, d`:      "order lines|items|c|d",
		"SELECT (SELECT max(x) FROM a), y FROM (SELECT 1, 2 FROM b) s, (c JOIN d ON 1)":  "a|b|c|d",
		"WITH r AS (SELECT x, y FROM a UNION SELECT x, y FROM [b c]) SELECT * FROM r":    "a|b c|r",
		"SELECT 'FROM x', 'it''s' /* FROM y */ FROM a -- FROM z\n JOIN ONLY b USING (k)": "a|b",
		`SELECT 'a\' FROM a WHERE x IS DISTINCT FROM y`:                                  "a",
		`SELECT E'a\' FROM x' FROM "select"`:                                             "select",
		"SELECT 1":                                                                       "",
	} {
		testdb.Equal(t, sql+": "+strings.Join(sqlite.Reads(sql), "|"), sql+": "+want)
	}
	testdb.Equal(t, sqlscan.Scanner{MySQL: true}.Reads("SELECT 'a\\' FROM x' # FROM y\nFROM a"), []string{"a"})
}

func TestWritesFindsOnlyTheTablesThatChange(t *testing.T) {
	for sql, want := range map[string]string{
		"INSERT INTO `a` (`x`,`y`) VALUES (?,?),(?,?) ON CONFLICT DO UPDATE SET x = 1":    "a",
		"insert or replace into main.a select x, y from b":                                "a",
		"REPLACE INTO a VALUES (1)":                                                       "a",
		"UPDATE a SET x = replace(x, 'a', 'b'), y = (SELECT 1 FROM b) WHERE z = 'DELETE'": "a",
		"UPDATE a JOIN b ON a.x = b.x, c SET b.y = 1":                                     "a|b|c",
		"DELETE FROM a WHERE x IN (SELECT x FROM b)":                                      "a",
		"DELETE x FROM a x JOIN b ON 1":                                                   "x|a|b",
		"WITH gone AS (DELETE FROM a RETURNING *) INSERT INTO b SELECT * FROM gone":       "a|b",
		"INSERT INTO a (x) VALUES (1); UPDATE b SET x = 1;":                               "a|b",
		"select * from a for update skip locked":                                          "",
		"SAVEPOINT a":                                                                     "",
	} {
		tables, all := sqlite.Writes(sql)
		testdb.Equal(t, sql+": "+strings.Join(tables, "|"), sql+": "+want)
		testdb.Equal(t, all, false)
	}
}

func TestWritesOfAnUnknownStatementAreEverything(t *testing.T) {
	for _, sql := range []string{"CALL tidy()", "TRUNCATE a", "SELECT 1; drop table a", "/* x */ ALTER TABLE a ADD b int"} {
		if _, all := sqlite.Writes(sql); !all {
			t.Errorf("%s is taken to be harmless", sql)
		}
	}
}
