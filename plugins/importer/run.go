package importer

import (
	"errors"
	"fmt"
	"io"

	"github.com/tungsten-panel/tungsten/panel"
)

// Options say how to read a file, and what to do with it. The zero value finds out what it
// can, and writes all rows or none.
type Options struct {
	// Sheet names a workbook's sheet. The default is the one whose headings fit best.
	Sheet string `json:",omitempty"`
	// HeaderRow is the number of the row with the headings, or 0 if there is none. Nil finds it.
	HeaderRow *int `json:",omitempty"`
	// Columns give a column, by its letter or its heading, to the field with a name, or with "" to none.
	// The others go by their headings.
	Columns map[string]string `json:",omitempty"`
	// Dates and Decimals settle what the file itself does not. See [Ambiguity].
	Dates    DateOrder   `json:",omitempty"`
	Decimals DecimalMark `json:",omitempty"`
	// GoodRows writes the rows that pass, whatever becomes of the others.
	GoodRows bool `json:",omitempty"`
	// DryRun only checks the rows.
	DryRun bool `json:",omitempty"`

	// Progress, if it is not nil, is told how much of the work is done.
	Progress func(done, total int) `json:"-"`
	// Rejected, if it is not nil, is called if any row was rejected. write produces a file of those rows,
	// with their numbers and reasons, for which the extension is ".xlsx" or ".csv".
	Rejected func(extension string, write func(w io.Writer) error) error `json:"-"`
}

// DateOrder is that of a date such as 03/04/25.
type DateOrder string

// The orders.
const (
	DayFirst   DateOrder = "dmy"
	MonthFirst DateOrder = "mdy"
	YearFirst  DateOrder = "ymd"
)

// DecimalMark is what stands before a number's decimals.
type DecimalMark string

// The marks.
const (
	Point DecimalMark = "point"
	Comma DecimalMark = "comma"
)

// Report is what became of a file's rows, or in a dry run what would.
type Report struct {
	Created, Updated, Unchanged, Rejected int
	// Written is whether any of those that are counted as created or updated have been.
	Written bool
	// Notes say what was skipped or assumed.
	Notes []string
	// Rejects are the first of the rejected rows.
	Rejects []Reject
	// Headings are the labels of the fields that the file has, and Samples its first rows as they were read.
	Headings []string
	Samples  []Sample
}

// Reject is a row that was not written.
type Reject struct {
	// Row is its number, as a spreadsheet shows it.
	Row    int
	Reason string
}

// Sample is a row with what becomes of it.
type Sample struct {
	Row     int
	Outcome Outcome
	Cells   []string
}

// Outcome is what becomes of a row.
type Outcome string

// The outcomes.
const (
	Created   Outcome = "created"
	Updated   Outcome = "updated"
	Unchanged Outcome = "unchanged"
	Rejected  Outcome = "rejected"
)

// Run imports a file of a size into the resource with a slug, for the user of c. A fault of the file is a
// [panel.Error] or an [Ambiguity], and rejected rows are no error. After an error, the report says what had been written.
func Run(c *panel.Context, slug string, file io.ReaderAt, size int64, options Options) (Report, error) {
	t, ok := c.Provided(targetKey(slug)).(*target)
	if !ok {
		return Report{}, fmt.Errorf("the panel has no resource with the slug %q that can be imported", slug)
	}
	return t.run(c, file, size, options, "")
}

// run keeps checkpoints under the ID of a job, if that is not "".
func (t *target) run(c *panel.Context, content io.ReaderAt, size int64, options Options, job string) (_ Report, err error) {
	if !t.allows(c) {
		return Report{}, panel.ErrForbidden
	}
	f, err := t.open(c, content, size, options)
	if err != nil {
		return Report{}, err
	}
	defer func() { err = errors.Join(err, f.book.Close()) }()
	if err := f.checkColumns(); err != nil {
		return Report{}, err
	}
	if err := f.survey(); err != nil {
		return Report{}, err
	}
	w := &work{file: f, checkpoints: checkpoints(job)}
	defer func() { err = errors.Join(err, w.rejects.close()) }()
	err = w.run()
	report := w.finish()
	if err == nil && report.Rejected > 0 && options.Rejected != nil {
		err = options.Rejected(f.extension(), w.writeRejected)
	}
	return report, err
}

// Summary counts the rows in a sentence.
func (r Report) Summary(c *panel.Context) string {
	counts := []any{"Created", r.Created, "Updated", r.Updated, "Unchanged", r.Unchanged, "Rejected", r.Rejected}
	if r.Written || r.Created+r.Updated == 0 {
		return c.T("import.summary", counts...)
	}
	return c.T("import.summary.unwritten", counts...)
}
