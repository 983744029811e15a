package export_test

import (
	"errors"
	"io"
	"os"
	"runtime"
	"strings"
	"testing"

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
		lost := errors.New("the connection was lost")
		err := write(io.Discard, oneColumn(export.Format{}), func(write func([]any) error) error {
			return errors.Join(write([]any{"first"}), lost)
		})
		if !errors.Is(err, lost) {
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

func TestAFailedWorkbookLeavesNoTemporaryFileAndWritesNothing(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	spooled := func() int {
		entries, err := os.ReadDir(folder)
		testdb.Must(t, err)
		return len(entries)
	}
	text, lost := strings.Repeat("x", 30_000), errors.New("the connection was lost")
	out := writerFunc(func([]byte) { t.Error("part of a failed workbook was written") })
	err := export.XLSX(out, oneColumn(export.Format{}), func(write func([]any) error) error {
		testdb.Must(t, repeat(600, func(int) any { return text })(write))
		testdb.Equal(t, spooled(), 1)
		return lost
	})
	testdb.Equal(t, errors.Is(err, lost), true)
	testdb.Equal(t, spooled(), 0)
}
