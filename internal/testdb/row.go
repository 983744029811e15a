package testdb

import (
	"database/sql"
	"testing"

	"gorm.io/gorm"
)

// Row returns the row with an id as the database itself writes each of its values.
func Row(t testing.TB, db *gorm.DB, table string, id any) map[string]string {
	t.Helper()
	columns, err := db.Migrator().ColumnTypes(table)
	Must(t, err)
	text := "TEXT"
	if db.Name() == "mysql" {
		text = "CHAR"
	}
	row := map[string]string{}
	for _, column := range columns {
		var value sql.NullString
		Must(t, db.Table(table).Select("CAST("+column.Name()+" AS "+text+")").Where("id = ?", id).Row().Scan(&value))
		if row[column.Name()] = value.String; !value.Valid {
			row[column.Name()] = "<NULL>"
		}
	}
	return row
}
