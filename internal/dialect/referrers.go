package dialect

import "gorm.io/gorm"

// Referrer is a foreign key that keeps the rows it points at from being deleted.
type Referrer struct {
	Table string
	// Columns point at Referenced, in which "" stands for the primary key's column at that place.
	Columns, Referenced []string
}

// referrers lists, for each database, the table, the constraint and a pair of columns, in the pairs' order.
var referrers = map[Dialect]string{
	SQLite: `SELECT m.name, k.id, k."from", COALESCE(k."to", '') FROM sqlite_master m, pragma_foreign_key_list(m.name) k
		WHERE m.type = 'table' AND k."table" = ? COLLATE NOCASE AND k.on_delete IN ('NO ACTION', 'RESTRICT') ORDER BY m.name, k.id, k.seq`,
	Postgres: `SELECT CASE WHEN pg_table_is_visible(t.oid) THEN t.relname::text ELSE s.nspname || '.' || t.relname END, c.conname::text, a.attname::text, b.attname::text
		FROM pg_constraint c CROSS JOIN unnest(c.conkey, c.confkey) WITH ORDINALITY AS k (own, referenced, place)
		JOIN pg_class t ON t.oid = c.conrelid JOIN pg_namespace s ON s.oid = t.relnamespace
		JOIN pg_attribute a ON a.attrelid = c.conrelid AND a.attnum = k.own
		JOIN pg_attribute b ON b.attrelid = c.confrelid AND b.attnum = k.referenced
		WHERE c.contype = 'f' AND c.conparentid = 0 AND c.confrelid = to_regclass(?) AND c.confdeltype IN ('a', 'r') ORDER BY 1, 2, k.place`,
	MySQL: `SELECT k.table_name, k.constraint_name, k.column_name, k.referenced_column_name
		FROM information_schema.key_column_usage k JOIN information_schema.referential_constraints r
			ON r.constraint_schema = DATABASE() AND r.constraint_name = k.constraint_name AND r.table_name = k.table_name
		WHERE k.table_schema = DATABASE() AND k.referenced_table_name = ? AND r.delete_rule IN ('NO ACTION', 'RESTRICT')
		ORDER BY k.table_name, k.constraint_name, k.ordinal_position`,
}

// Referrers asks the catalogue which foreign keys guard the rows of a table.
func (d Dialect) Referrers(db *gorm.DB, table string) (found []Referrer, err error) {
	if d == Postgres {
		table = d.Table(table)
	}
	rows, err := db.Raw(referrers[d], table).Rows()
	if err != nil {
		return nil, err
	}
	defer func() { _ = rows.Close() }()
	var last [2]string
	for rows.Next() {
		var constraint [2]string
		var column, referenced string
		if err := rows.Scan(&constraint[0], &constraint[1], &column, &referenced); err != nil {
			return nil, err
		}
		if constraint != last {
			found, last = append(found, Referrer{Table: constraint[0]}), constraint
		}
		own := &found[len(found)-1]
		own.Columns, own.Referenced = append(own.Columns, column), append(own.Referenced, referenced)
	}
	return found, rows.Err()
}
