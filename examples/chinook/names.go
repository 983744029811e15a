package main

import "gorm.io/gorm/schema"

// names maps the models to Chinook's tables. It is InvoiceLine.InvoiceLineId in
// the SQLite and MySQL editions, and invoice_line.invoice_line_id in PostgreSQL's.
type names struct {
	schema.NamingStrategy
	snakeCase bool
}

func (n names) TableName(model string) string { return n.spell(model) }

func (n names) JoinTableName(model string) string { return n.spell(model) }

func (n names) ColumnName(table, field string) string {
	switch {
	case field == "ID" && n.snakeCase:
		return table + "_id"
	case field == "ID":
		return table + "Id"
	case len(field) > 2 && field[len(field)-2:] == "ID":
		return n.spell(field[:len(field)-2] + "Id")
	default:
		return n.spell(field)
	}
}

func (n names) spell(name string) string {
	if n.snakeCase {
		return n.NamingStrategy.ColumnName("", name)
	}
	return name
}
