package signal

import (
	"context"
	"slices"
	"sync"
	"time"
)

// record is the outcome of one run of a Signal, with all that it read. It never
// changes once the run is over.
type record struct {
	value any
	err   error
	// version is shared by consecutive records whose outcomes are equal.
	version uint64
	// pass is the number of the pass that made the record.
	pass uint64

	sources  []source
	readings []*reading
	// clock is the bus's clock when the run began.
	clock uint64
	// oldest is the age of the data, and due is when to ask the database whether
	// another program has changed it.
	oldest, due time.Time
}

// source is another Signal, as a run saw it.
type source struct {
	node *node
	seen *record
}

// reading is what a run read from one database.
type reading struct {
	bus        *bus
	sql, named []string
	tables     func() []string
}

func (r *record) readingOf(b *bus) *reading {
	if at := slices.IndexFunc(r.readings, func(known *reading) bool { return known.bus == b }); at >= 0 {
		return r.readings[at]
	}
	added := &reading{bus: b}
	added.tables = sync.OnceValue(func() []string {
		tables := added.named
		for _, sql := range added.sql {
			tables = union(tables, b.dialect.Scanner().Reads(sql))
		}
		return tables
	})
	r.readings = append(r.readings, added)
	return added
}

func (r *record) tables() (tables []string) {
	for _, reading := range r.readings {
		tables = union(tables, reading.tables())
	}
	return slices.Sorted(slices.Values(tables))
}

// pollEvery keeps polling to a tenth of the time. It stays a little below the
// interval, so that a change is on the screen by then and not only found.
func pollEvery(interval, cost time.Duration) time.Duration { return max(interval-interval/8, 10*cost) }

func (r *record) expire(read time.Time, after time.Duration) {
	if r.oldest.IsZero() || read.Before(r.oldest) {
		r.oldest = read
	}
	if due := read.Add(after); r.due.IsZero() || due.Before(r.due) {
		r.due = due
	}
}

// written reports whether the bus knows of a change to what the run read.
func (r *record) written() bool {
	return slices.ContainsFunc(r.readings, func(reading *reading) bool { return reading.bus.changedSince(r.clock, reading.tables) })
}

// longestQuiet bounds how long a result stands without a write, since its query
// may depend on the time.
const longestQuiet = time.Minute

// outdated reports whether the run's own reads must be made again.
func (r *record) outdated(ctx context.Context) bool {
	switch {
	case r.err != nil, r.written():
		return true
	case len(r.readings) == 0, time.Now().Before(r.due):
		return false
	default:
		return time.Since(r.oldest) > longestQuiet ||
			slices.ContainsFunc(r.readings, func(reading *reading) bool { return !reading.bus.quietSince(ctx, r.oldest) })
	}
}

// walk visits the record and those behind it, each once.
func (r *record) walk(n *node, visited map[*record]bool, visit func(*node, *record)) {
	if !visited[r] {
		visited[r] = true
		visit(n, r)
		for _, s := range r.sources {
			s.seen.walk(s.node, visited, visit)
		}
	}
}
