// Package export writes a stream of typed rows as an Excel workbook or as CSV,
// in constant memory and without temporary files.
//
//	sheet := export.Sheet{Name: "Orders", Columns: []export.Column{
//		{Heading: "Number"},
//		{Heading: "Amount", Format: export.Money("$", 2), Total: true},
//	}}
//	err := export.XLSX(file, sheet, func(write func(row []any) error) error {
//		return write([]any{"00530", decimal.RequireFromString("12.50")})
//	})
//
// A cell is nil, a string, bool, int, int64, float64, decimal.Decimal or
// time.Time. Text stays text: it never becomes a formula, and in a workbook
// never a number. A time is written as its own zone's clock shows it.
// [FileName] makes a name for the file from any text.
//
// CSV holds every value exactly. A workbook has limits:
//
//   - An integer or decimal of more than 15 digits is written as text.
//   - A float is stored in full, and a spreadsheet shows 15 of its digits. It is
//     text if that would change its units or cents, or if it is out of range.
//   - A time is kept to the microsecond, and after 2078 to within 20 of them.
//     Before March 1900 or after 9999 it is text.
//   - Spaces, line breaks and control characters are kept. A byte that is not
//     UTF-8 is spelled out, as \xE9.
//   - Text too long for a cell is a [TextTooLongError], and is never cut. A
//     control character counts as seven towards that limit.
//
// The total of a column is the exact sum of its numbers, under the same limits.
// Where a spreadsheet would come to the same sum it is a SUBTOTAL formula, which
// follows the filter.
package export
