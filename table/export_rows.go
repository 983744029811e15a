package table

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/spool"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// under returns the same list for another Context of its request.
func (q *query) under(c *panel.Context) *query {
	own := *q
	own.c, own.figures = c, c
	return &own
}

// each visits the file's rows in order. One statement is a snapshot by itself. Rows that need further
// queries cannot have them while it is open, so their keys are noted first, inside a transaction.
func (f *File) each(c *panel.Context, visit func(*row) error) error {
	q, n := f.q.under(c), f.q.table.needs(f.columns)
	simple := n.terms() == nil && n.collected == nil && q.config.Pivot == nil || !q.config.Source.Keyed()
	if f.Page || f.Tree || !simple {
		return c.Snapshot(func(c *panel.Context) error { return f.inBatches(q.under(c), n, visit) })
	}
	q, wanted := f.selection(q)
	rows := signal.NewQuery[any](q.matching().Order(q.ordering().Clause()), q.label("export"), signal.With(n.joined...), signal.Only(onlyRead(f.columns)...))
	return readAhead(c, rows, func(record any) error {
		if !wanted(record) {
			return nil
		}
		r := &row{c: c, record: record}
		q.derive(r, n, nil)
		return visit(r)
	})
}

// readAhead is Each that reads in a goroutine of its own, since reading a row takes as long as all the rest.
func readAhead(c *panel.Context, rows *signal.Query[any], visit func(record any) error) error {
	const handful = 128
	ctx, stop := context.WithCancel(c)
	read := make(chan []any, 4)
	var failure error
	go func() {
		defer close(read)
		defer func() {
			if cause := recover(); cause != nil {
				failure = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
			}
		}()
		some := make([]any, 0, handful)
		failure = rows.Each(c.With(ctx), func(record *any) error {
			if some = append(some, *record); len(some) == handful {
				read <- some
				some = make([]any, 0, handful)
			}
			return ctx.Err()
		})
		read <- some
	}()
	defer func() {
		stop()
		// The query must have ended before its connection is used again.
		for range read {
		}
	}()
	for some := range read {
		for _, record := range some {
			if err := visit(record); err != nil {
				return err
			}
		}
	}
	return cmp.Or(failure, c.Err())
}

// selection narrows q to a few selected rows. More keys than a statement should hold are left to wanted.
func (f *File) selection(q *query) (_ *query, wanted func(record any) bool) {
	m, listed := q.table.model, slices.Sorted(slices.Values(slices.Concat(f.Keys, f.Except)))
	if f.Keys == nil && f.Except == nil {
		return q, func(any) bool { return true }
	}
	if f.Keys != nil && len(f.Keys) <= model.Batch {
		q = q.under(q.c)
		q.narrowings = append(slices.Clip(q.narrowings), among(m, f.Keys))
	}
	return q, func(record any) bool {
		_, found := slices.BinarySearch(listed, m.Key.Of(record))
		return found == (f.Keys != nil)
	}
}

func (f *File) inBatches(q *query, n needs, visit func(*row) error) (err error) {
	if f.Page {
		return q.eachOnPage(n, visit)
	}
	m, lines := q.table.model, &spool.Lines{}
	defer func() { err = errors.Join(err, lines.Close()) }()
	if f.Tree {
		err = q.config.Outline(q.c, func(key string, level int) error { return lines.Add(key + " " + strconv.Itoa(level)) })
	} else {
		narrowed, wanted := f.selection(q)
		err = m.Scan(narrowed.matching().Order(q.ordering().Clause()), nil, func(record any) error {
			if !wanted(record) {
				return nil
			}
			return lines.Add(m.Key.Of(record))
		})
	}
	if err != nil {
		return err
	}
	return lines.Batches(model.Batch, func(batch []string) error { return q.eachListed(batch, n, visit) })
}

func (q *query) eachOnPage(n needs, visit func(*row) error) error {
	page, err := q.page(n.joined)
	if err != nil {
		return err
	}
	rows, err := q.complete(q.c, page.records, n)
	for i := 0; err == nil && i < len(rows); i++ {
		err = visit(rows[i])
	}
	return err
}

// eachListed visits the rows of some lines, each of which is a key, and after a space any level.
func (q *query) eachListed(lines []string, n needs, visit func(*row) error) error {
	m, keys, levels := q.table.model, make([]string, len(lines)), make([]string, len(lines))
	for i, line := range lines {
		keys[i], levels[i], _ = strings.Cut(line, " ")
	}
	records, err := m.Load(m.Few(q.all(), m.Among(m.Key, keys), len(keys)), n.joined...)
	if err != nil {
		return err
	}
	rows, err := q.complete(q.c, records, n)
	byKey := make(map[string]*row, len(rows))
	for _, r := range rows {
		byKey[m.Key.Of(r.record)] = r
	}
	for i, key := range keys {
		if r := byKey[key]; err == nil && r != nil {
			r.level, _ = strconv.Atoi(levels[i]) // Only a tree has any.
			err = visit(r)
		}
	}
	return err
}
