// Package export writes a stream of typed rows as an Excel workbook or as CSV,
// in constant memory.
//
//	sheet := export.Sheet{
//		Name:    "Orders",
//		Columns: []export.Column{{Heading: "Number"}, {Heading: "Total", Format: export.Money("$", 2)}},
//	}
//	err := export.XLSX(file, sheet, func(write func(row []any) error) error {
//		return write([]any{"00530", decimal.RequireFromString("12.50")})
//	})
//
// A cell is nil, a string, bool, int, int64, float64, decimal.Decimal or
// time.Time. Text stays text: it never becomes a formula, and in a workbook
// never a number. A time is written as its own zone's clock shows it.
//
// A number or date that a workbook cannot hold exactly is written as text. Text
// too long for a cell is an error, so that nothing is cut silently. Control
// characters are kept, and each counts as seven characters towards that limit.
package export
