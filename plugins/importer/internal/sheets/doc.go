// Package sheets reads the cells of an xlsx, CSV or TSV file in flat memory. It
// judges a file by its content, never by its name.
//
//	book, err := sheets.Open(file, size, sheets.Limits{})
//	defer book.Close()
//	table, err := book.Table(0)
//	err = table.Each(ctx, func(row sheets.Row) error {
//		fmt.Println(row.Number, table.Headings[0], row.Cells[0].Text)
//		return nil
//	})
//
// Whatever is wrong with the file itself is an [*Error], whose [Cause] can be
// translated. Damage far into a file comes to light only when [Table.Each]
// reaches it, so the rows that it has visited count only if it returns nil.
//
// Workbooks are read here and not by excelize, whose row iterator gives no cell
// types, takes a sheet that is cut short for a whole one, and keeps an index of
// every shared string in memory.
package sheets
