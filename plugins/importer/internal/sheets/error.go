package sheets

import "fmt"

// Cause is why a file cannot be read. Its value suits a translation key.
type Cause string

const (
	// Truncated is a file, or a part of a workbook, that ends too early.
	Truncated Cause = "truncated"
	// Damaged is a workbook that is all there, but makes no sense.
	Damaged Cause = "damaged"
	// Encrypted is a workbook that needs a password.
	Encrypted Cause = "encrypted"
	// OldExcel is the .xls format of Excel 2003 and before.
	OldExcel Cause = "old_excel"
	// TooLarge is a workbook that unpacks to more than Limit bytes.
	TooLarge Cause = "too_large"
	// Unsupported is any other kind of file. Format may say which.
	Unsupported Cause = "unsupported"
	// NoRows is a file or a sheet with nothing in it.
	NoRows Cause = "no_rows"
	// NoHeader means that Row was given as the header, and is empty.
	NoHeader Cause = "no_header"
	// Malformed is a quote in Row that never closes, or closes in the wrong place.
	Malformed Cause = "malformed"
	// LongRow means that Row holds more text or more columns than any record would.
	LongRow Cause = "long_row"
	// BadEncoding is text in an unknown encoding, or in two, first seen in Row.
	BadEncoding Cause = "bad_encoding"
)

// Error is a fault of the file, as opposed to a failure to read from it.
type Error struct {
	Cause Cause
	// Row is set for NoHeader, Malformed, LongRow and BadEncoding.
	Row int
	// Limit is set for TooLarge.
	Limit int64
	// Format is the usual extension of an Unsupported file, such as "ods", or "".
	Format string
}

func (e *Error) Error() string {
	switch e.Cause {
	case Truncated:
		return "The file is cut short. Download or save it again."
	case Encrypted:
		return "The workbook is protected by a password. Save a copy without one."
	case OldExcel:
		return "The file is in Excel's old .xls format. Save it as .xlsx or CSV."
	case TooLarge:
		return fmt.Sprintf("The workbook unpacks to more than %d bytes. Split it into smaller files.", e.Limit)
	case Unsupported:
		if e.Format != "" {
			return fmt.Sprintf("A .%s file cannot be imported. Save the table as .xlsx or CSV.", e.Format)
		}
		return "The file is not a workbook, CSV or TSV. Save the table as .xlsx or CSV."
	case NoRows:
		return "There are no rows to read."
	case NoHeader:
		return fmt.Sprintf("Row %d is empty, so it cannot be the header.", e.Row)
	case Malformed:
		return fmt.Sprintf("A quote in row %d is not closed at the end of its cell. Close it, and double any quotes inside the cell.", e.Row)
	case LongRow:
		return fmt.Sprintf("Row %d is too long to read. In a text file, look there for a quote that is not closed.", e.Row)
	case BadEncoding:
		return fmt.Sprintf("The text in row %d is in an unknown encoding, or not in that of the other rows. Save the file as CSV UTF-8.", e.Row)
	default:
		return "The workbook is damaged. Open it in a spreadsheet program and save it again."
	}
}
