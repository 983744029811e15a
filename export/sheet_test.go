package export_test

import (
	"errors"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

type writer func(io.Writer, export.Sheet, export.Rows) error

func eachWriter(t *testing.T, test func(t *testing.T, write writer)) {
	t.Run("xlsx", func(t *testing.T) { test(t, export.XLSX) })
	t.Run("csv", func(t *testing.T) { test(t, export.CSV) })
}

func oneColumn(format export.Format) export.Sheet {
	return export.Sheet{Name: "Values", Columns: []export.Column{{Heading: "Value", Format: format}}}
}

// cells makes a row of each value.
func cells(values ...any) export.Rows {
	return repeat(len(values), func(i int) any { return values[i] })
}

func repeat(n int, value func(i int) any) export.Rows {
	return func(write func([]any) error) error {
		row := make([]any, 1)
		for i := range n {
			row[0] = value(i)
			if err := write(row); err != nil {
				return err
			}
		}
		return nil
	}
}

func table(rows ...[]any) export.Rows {
	return func(write func([]any) error) error {
		for _, row := range rows {
			if err := write(row); err != nil {
				return err
			}
		}
		return nil
	}
}

var errLost = errors.New("the connection was lost")

// thenLost fails after the given rows.
func thenLost(rows export.Rows) export.Rows {
	return func(write func([]any) error) error { return errors.Join(rows(write), errLost) }
}

// fullDisk takes so many bytes and no more.
type fullDisk struct{ room int }

var errDiskFull = errors.New("the disk is full")

func (d *fullDisk) Write(p []byte) (int, error) {
	if d.room -= len(p); d.room < 0 {
		return 0, errDiskFull
	}
	return len(p), nil
}

type writerFunc func(p []byte)

func (f writerFunc) Write(p []byte) (int, error) {
	f(p)
	return len(p), nil
}

func liveHeap() int64 {
	runtime.GC()
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	return int64(stats.HeapAlloc)
}

func TestAFailingRowSourceFailsTheExport(t *testing.T) {
	eachWriter(t, func(t *testing.T, write writer) {
		out := writerFunc(func([]byte) { t.Error("part of a small file that failed was written") })
		if err := write(out, oneColumn(export.Format{}), thenLost(cells("first"))); !errors.Is(err, errLost) {
			t.Errorf("got %v, want the source's error", err)
		}
	})
}

func TestAFailingWriterFailsTheExportWhereverItFails(t *testing.T) {
	eachWriter(t, func(t *testing.T, write writer) {
		rows, size := repeat(10_000, func(i int) any { return i }), 0
		testdb.Must(t, write(writerFunc(func(p []byte) { size += len(p) }), oneColumn(export.Format{}), rows))
		for _, room := range []int{0, size / 2, size - 3000, size - 100} {
			if err := write(&fullDisk{room}, oneColumn(export.Format{}), rows); !errors.Is(err, errDiskFull) {
				t.Errorf("with room for %d of %d bytes got %v, want the writer's error", room, size, err)
			}
		}
	})
}

func TestARowThatDoesNotFitItsColumnsIsAnError(t *testing.T) {
	eachWriter(t, func(t *testing.T, write writer) {
		for want, row := range map[string][]any{
			"a row has 2 cells for 1 columns": {"a", "b"},
			"a row has 0 cells for 1 columns": {},
			"a cell cannot hold a *string":    {new("a")},
		} {
			err := write(io.Discard, oneColumn(export.Format{}), func(write func([]any) error) error { return write(row) })
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("got %v, want %q", err, want)
			}
		}
	})
}

func TestMemoryStaysFlatAsRowsAreWritten(t *testing.T) {
	eachWriter(t, func(t *testing.T, write writer) {
		// 100 MB of text. The first quarter fills a workbook's buffer.
		const rows = 100_000
		text := strings.Repeat("0123456789", 100)
		var early, late int64
		testdb.Must(t, write(io.Discard, oneColumn(export.Format{}), repeat(rows, func(i int) any {
			switch i {
			case rows / 4:
				early = liveHeap()
			case rows - 1:
				late = liveHeap()
			}
			return strings.Clone(text)
		})))
		if grown := late - early; grown > 4<<20 {
			t.Errorf("the live heap grew by %d bytes after the first quarter of the rows", grown)
		}
	})
}

func TestARowThatFailedFailsTheExportEvenIfTheSourceCarriesOn(t *testing.T) {
	eachWriter(t, func(t *testing.T, write writer) {
		err := write(io.Discard, oneColumn(export.Format{}), func(write func([]any) error) error {
			_ = write([]any{struct{}{}})
			_ = write([]any{"second"})
			return nil
		})
		testdb.Contains(t, fmt.Sprint(err), "a cell cannot hold a struct {}")
	})
}

func TestOrdinaryRowsAreWrittenWithoutAllocating(t *testing.T) {
	eachWriter(t, func(t *testing.T, write writer) {
		const rows = 50_000
		sheet := export.Sheet{Columns: []export.Column{{Total: true}, {}, {Total: true}, {Format: export.Money("$", 2), Total: true}, {}, {}}}
		row := []any{1234, "R&D", 0.25, decimal.New(1999, -2), true, time.Date(2026, 3, 31, 9, 30, 0, 0, time.UTC)}
		allocations := func(n int) float64 {
			return testing.AllocsPerRun(1, func() {
				testdb.Must(t, write(io.Discard, sheet, table(slices.Repeat([][]any{row}, n)...)))
			})
		}
		if each := (allocations(rows) - allocations(1)) / rows; each > 0.1 {
			t.Errorf("a row takes %.2f allocations", each)
		}
	})
}
