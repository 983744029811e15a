package importer

import (
	"errors"
	"io"
	"net/http"
	"slices"
	"strings"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

// file is one sheet, with its columns given to fields.
type file struct {
	*target
	Options
	c      *panel.Context
	intake *form.Intake
	// known holds the field that each folded heading stands for.
	known map[string]*form.IntakeField

	book    *sheets.Book
	table   *sheets.Table
	columns []*column
	// headed counts the columns up to the last that has a heading or a field.
	headed int
	notes  []string
	surveyed
}

func refuse(message string, params ...any) error {
	return &panel.Error{Status: http.StatusUnprocessableEntity, Message: message, Params: params}
}

func (f *file) note(message string, params ...any) {
	f.notes = append(f.notes, f.c.T(message, params...))
}

// open reads no more than the start of each sheet. The caller closes the book.
func (t *target) open(c *panel.Context, content io.ReaderAt, size int64, options Options) (_ *file, err error) {
	f := &file{target: t, Options: options, c: c}
	if size > t.maxBytes {
		return nil, refuse("import.file.too_large", "Limit", c.Locale().Bytes(t.maxBytes))
	}
	if !slices.Contains([]DateOrder{"", DayFirst, MonthFirst, YearFirst}, options.Dates) || !slices.Contains([]DecimalMark{"", Point, Comma}, options.Decimals) {
		return nil, refuse("import.unknown_answer")
	}
	if f.intake, err = t.Editor().Intake(c); err != nil {
		return nil, err
	}
	if err := f.learnHeadings(); err != nil {
		return nil, err
	}
	if f.book, err = sheets.Open(content, size, sheets.Limits{Unpacked: t.unpackedBytes}); err != nil {
		return nil, f.worded(err)
	}
	if err = f.chooseSheet(); err == nil {
		err = f.assignColumns()
	}
	if err != nil {
		_ = f.book.Close() // It has only been read.
		return nil, f.worded(err)
	}
	return f, nil
}

func (f *file) isKnown(heading string) bool { return f.known[spelling.Fold(heading)] != nil }

func (f *file) tableOf(sheet int) (*sheets.Table, error) {
	if f.HeaderRow != nil {
		return f.book.TableAt(sheet, max(*f.HeaderRow, 0))
	}
	return f.book.TableWith(sheet, f.isKnown)
}

// mostSheetsTried bounds the search for the sheet that fits best.
const mostSheetsTried = 20

func (f *file) chooseSheet() (err error) {
	names := f.book.Sheets()
	if f.Sheet != "" {
		at := slices.Index(names, f.Sheet)
		if at < 0 {
			return refuse("import.no_such_sheet", "Name", f.Sheet, "Sheets", strings.Join(names, ", "))
		}
		f.table, err = f.tableOf(at)
		return err
	}
	best, filled := -1, 0
	for i, name := range names[:min(len(names), mostSheetsTried)] {
		table, failure := f.tableOf(i)
		if fault, _ := errors.AsType[*sheets.Error](failure); fault != nil && (fault.Cause == sheets.NoRows || fault.Cause == sheets.NoHeader) {
			err = failure
			continue
		} else if failure != nil {
			return failure
		}
		fit := 0
		if !f.book.Hidden(i) {
			fit, filled = 1+len(slices.DeleteFunc(slices.Clone(table.Headings), func(h string) bool { return !f.isKnown(h) })), filled+1
		}
		if fit > best {
			best, f.table, f.Sheet = fit, table, name
		}
	}
	if f.table == nil {
		return err
	}
	if filled > 1 {
		f.note("import.note.sheet", "Name", f.Sheet)
	}
	return nil
}

func (f *file) extension() string {
	if f.book.Workbook() {
		return ".xlsx"
	}
	return ".csv"
}

var faults = map[sheets.Cause]string{
	sheets.Truncated: "import.file.truncated", sheets.Damaged: "import.file.damaged", sheets.Encrypted: "import.file.encrypted",
	sheets.OldExcel: "import.file.old_excel", sheets.TooLarge: "import.file.unpacks_too_large", sheets.Unsupported: "import.file.unsupported",
	sheets.NoRows: "import.file.no_rows", sheets.NoHeader: "import.file.no_header", sheets.Malformed: "import.file.malformed",
	sheets.LongRow: "import.file.long_row", sheets.BadEncoding: "import.file.bad_encoding",
}

// worded turns a fault of the file into the user's words.
func (f *file) worded(err error) error {
	fault, ok := errors.AsType[*sheets.Error](err)
	switch {
	case !ok:
		return err
	case fault.Format != "":
		return refuse("import.file.other_format", "Format", fault.Format)
	case faults[fault.Cause] == "":
		return panel.Halt(fault.Error())
	default:
		return refuse(faults[fault.Cause], "Row", fault.Row, "Limit", f.c.Locale().Bytes(fault.Limit))
	}
}
