package dialect

import (
	"context"
	"errors"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/sqlscan"
)

// Scanner returns the scanner for the dialect's SQL.
func (d Dialect) Scanner() sqlscan.Scanner {
	return sqlscan.Scanner{MySQL: d == MySQL, Brackets: d == SQLite}
}

// ripples lists, for each database, rows of a kind, a name and a text:
// a link from one table to another, a view and its query, or a table and the
// body of a trigger on it.
var ripples = map[Dialect]string{
	SQLite: `SELECT type, tbl_name, sql FROM sqlite_master WHERE type IN ('view', 'trigger')
		UNION ALL SELECT 'link', k."table", m.name FROM sqlite_master m, pragma_foreign_key_list(m.name) k
			WHERE m.type = 'table' AND (k.on_delete NOT IN ('NO ACTION', 'RESTRICT') OR k.on_update NOT IN ('NO ACTION', 'RESTRICT'))`,
	Postgres: `SELECT 'view', viewname::text, definition FROM pg_views WHERE schemaname NOT IN ('pg_catalog', 'information_schema')
		UNION ALL SELECT 'trigger', c.relname::text, p.prosrc FROM pg_trigger t
			JOIN pg_class c ON c.oid = t.tgrelid JOIN pg_proc p ON p.oid = t.tgfoid WHERE NOT t.tgisinternal
		UNION ALL SELECT 'link', a.relname::text, b.relname::text FROM (
			SELECT confrelid, conrelid FROM pg_constraint WHERE contype = 'f' AND (confdeltype NOT IN ('a', 'r') OR confupdtype NOT IN ('a', 'r'))
			UNION SELECT inhparent, inhrelid FROM pg_inherits UNION SELECT inhrelid, inhparent FROM pg_inherits
		) l (source, target) JOIN pg_class a ON a.oid = source JOIN pg_class b ON b.oid = target`,
	MySQL: `SELECT 'view', table_name, view_definition FROM information_schema.views WHERE table_schema = DATABASE()
		UNION ALL SELECT 'trigger', event_object_table, action_statement FROM information_schema.triggers WHERE event_object_schema = DATABASE()
		UNION ALL SELECT 'link', referenced_table_name, table_name FROM information_schema.referential_constraints
			WHERE constraint_schema = DATABASE() AND (delete_rule NOT IN ('NO ACTION', 'RESTRICT') OR update_rule NOT IN ('NO ACTION', 'RESTRICT'))`,
}

// Ripples returns for each table those that a write to it can change as well:
// through a cascading foreign key, a trigger, a view or a partition.
func (d Dialect) Ripples(ctx context.Context, pool gorm.ConnPool) (_ map[string][]string, err error) {
	rows, err := pool.QueryContext(ctx, ripples[d])
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()
	found := map[string][]string{}
	for rows.Next() {
		var kind, name string
		var text []byte
		if err := rows.Scan(&kind, &name, &text); err != nil {
			return nil, err
		}
		switch name = sqlscan.Name(name); kind {
		case "link":
			found[name] = append(found[name], sqlscan.Name(string(text)))
		case "trigger":
			written, _ := d.Scanner().Writes(string(text) + ";")
			found[name] = append(found[name], written...)
		case "view":
			for _, table := range d.Scanner().Reads(string(text)) {
				found[table] = append(found[table], name)
			}
		}
	}
	return found, rows.Err()
}
