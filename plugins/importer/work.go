package importer

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"runtime/debug"
	"slices"
	"time"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

const (
	// batchRows share a transaction and a checkpoint.
	batchRows   = 1000
	mostSamples = 5
	mostRejects = 20
)

// work takes a file's rows.
type work struct {
	*file
	checkpoints
	report  Report
	rejects rejects
	// ignored counts, by their names, the rows in which the form did not take a field.
	ignored map[string]int
	// done counts the rows of all passes, of which there are so many.
	done, passes int
	// explained holds the words for errors that are the same in many rows, each of which would be logged.
	explained map[string]string
}

// tally is what became of one batch.
type tally struct {
	Created, Updated, Unchanged int            `json:",omitempty"`
	Rejects                     []Reject       `json:",omitempty"`
	Ignored                     map[string]int `json:",omitempty"`
}

// entry is a row that has been read. It has a reason if it is rejected already.
type entry struct {
	number int
	texts  form.Row
	reason string
}

var errRejected = errors.New("a row was rejected")

func (w *work) run() error {
	w.passes, w.explained = 1, map[string]string{}
	if w.DryRun {
		return w.pass(w.c, 0, w.check)
	}
	after, err := w.replay(w.c, w.count)
	if err != nil {
		return err
	}
	// All or nothing has no checkpoint before it has all.
	if w.GoodRows || after > 0 {
		defer func() { w.report.Written = w.report.Created+w.report.Updated > 0 }()
		return w.pass(w.c, after, w.save)
	}
	return w.allOrNothing()
}

// allOrNothing checks first, so that it holds no lock for a file that it will not write.
func (w *work) allOrNothing() error {
	w.passes = 2
	if err := w.pass(w.c, 0, w.check); err != nil || w.report.Rejected > 0 || w.report.Created+w.report.Updated == 0 {
		return err
	}
	w.report, w.ignored = Report{}, nil
	_, err := w.c.Transact("", func(c *panel.Context) (string, error) {
		if err := w.pass(c, 0, w.save); err != nil || w.report.Rejected == 0 {
			return "", err
		}
		return "", errRejected
	})
	if w.report.Written = err == nil; errors.Is(err, errRejected) {
		return nil
	}
	return err
}

// pass takes the rows after one, a batch at a time, and meanwhile reads the next batch.
func (w *work) pass(c *panel.Context, after int, take func(*panel.Context, []entry) (tally, error)) error {
	ctx, stop := context.WithCancel(c)
	batches, columns := make(chan []entry, 1), w.assigned()
	var unread error
	go func() {
		defer close(batches)
		unread = w.readBatches(ctx, columns, after, batches)
	}()
	defer func() {
		stop()
		// The file must be left alone before it is read again.
		for range batches {
		}
	}()
	for batch := range batches {
		own, err := take(c, batch)
		if err == nil {
			err = w.count(own)
		}
		if err != nil {
			return err
		}
	}
	if unread != nil {
		return w.worded(unread)
	}
	return nil
}

func (w *work) readBatches(ctx context.Context, columns []*column, after int, batches chan<- []entry) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	batch := make([]entry, 0, batchRows)
	send := func() error {
		select {
		case batches <- batch:
			batch = make([]entry, 0, batchRows)
			return nil
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	err = w.table.Each(ctx, func(row sheets.Row) error {
		if row.Number <= after || row.Number == w.totalsRow {
			return nil
		}
		texts, reason := w.read(columns, row)
		if batch = append(batch, entry{row.Number, texts, reason}); len(batch) < batchRows {
			return nil
		}
		return send()
	})
	if err != nil || len(batch) == 0 {
		return err
	}
	return send()
}

func (w *work) check(c *panel.Context, batch []entry) (tally, error) {
	results, err := w.intake.Check(c, readable(batch))
	if err != nil {
		return tally{}, err
	}
	return w.judge(batch, results), nil
}

func (w *work) save(c *panel.Context, batch []entry) (own tally, err error) {
	started := time.Now()
	_, err = c.Transact("", func(c *panel.Context) (string, error) {
		results, err := w.intake.Save(c, readable(batch))
		if err != nil {
			return "", err
		}
		own = w.judge(batch, results)
		return "", w.mark(c, batch[len(batch)-1].number, own)
	})
	if len(batch) == batchRows {
		c.LetOthersWrite(time.Since(started))
	}
	return own, err
}

func readable(batch []entry) []form.Row {
	rows := make([]form.Row, 0, len(batch))
	for _, e := range batch {
		if e.reason == "" {
			rows = append(rows, e.texts)
		}
	}
	return rows
}

// judge takes a result for each row of a batch that could be read.
func (w *work) judge(batch []entry, results []form.RowResult) (own tally) {
	for _, e := range batch {
		var result form.RowResult
		if e.reason == "" {
			result, results = results[0], results[1:]
			e.reason = w.explain(result.Err)
		}
		outcome := Unchanged
		switch {
		case e.reason != "":
			outcome, own.Rejects = Rejected, append(own.Rejects, Reject{e.number, e.reason})
		case result.Created:
			outcome, own.Created = Created, own.Created+1
		case result.Changed:
			outcome, own.Updated = Updated, own.Updated+1
		default:
			own.Unchanged++
		}
		for _, name := range result.Ignored {
			if own.Ignored == nil {
				own.Ignored = map[string]int{}
			}
			own.Ignored[name]++
		}
		if len(w.report.Samples) < mostSamples && outcome != Rejected {
			w.sample(e, outcome)
		}
	}
	return own
}

func (w *work) explain(err error) string {
	if err == nil {
		return ""
	}
	cause := err.Error()
	if w.explained[cause] == "" {
		if len(w.explained) > batchRows {
			clear(w.explained)
		}
		_, w.explained[cause] = w.c.Explain(err)
	}
	return w.explained[cause]
}

func (w *work) sample(e entry, outcome Outcome) {
	sample := Sample{Row: e.number, Outcome: outcome}
	for _, col := range w.assigned() {
		sample.Cells = append(sample.Cells, w.shown(col, e.texts[col.field.Name]))
	}
	w.report.Samples = append(w.report.Samples, sample)
}

// count adds a batch that is over.
func (w *work) count(own tally) error {
	r := &w.report
	r.Created, r.Updated, r.Unchanged, r.Rejected = r.Created+own.Created, r.Updated+own.Updated, r.Unchanged+own.Unchanged, r.Rejected+len(own.Rejects)
	r.Rejects = append(r.Rejects, own.Rejects[:min(len(own.Rejects), mostRejects-len(r.Rejects))]...)
	for name, rows := range own.Ignored {
		if w.ignored == nil {
			w.ignored = map[string]int{}
		}
		w.ignored[name] += rows
	}
	if w.done += own.Created + own.Updated + own.Unchanged + len(own.Rejects); w.Progress != nil {
		w.Progress(w.done, w.rows*w.passes)
	}
	return w.rejects.add(own.Rejects)
}

func (w *work) finish() Report {
	for _, name := range slices.Sorted(maps.Keys(w.ignored)) {
		w.note("import.note.ignored", "Label", w.fieldNamed(name).Label, "Count", w.ignored[name])
	}
	for _, col := range w.assigned() {
		w.report.Headings = append(w.report.Headings, col.field.Label)
	}
	w.report.Notes = w.notes
	return w.report
}
