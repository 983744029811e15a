package sheets_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func same[T any](t testing.TB, want, got T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func open(t testing.TB, content string) *sheets.Book {
	t.Helper()
	book, err := sheets.Open(strings.NewReader(content), int64(len(content)), sheets.Limits{})
	must(t, err)
	t.Cleanup(func() { must(t, book.Close()) })
	return book
}

// lines gives the header and the rows, each as "number: cell|cell".
func lines(t testing.TB, table *sheets.Table) []string {
	t.Helper()
	all := []string{fmt.Sprintf("%d: %s", table.HeaderRow, strings.Join(table.Headings, "|"))}
	must(t, table.Each(t.Context(), func(row sheets.Row) error {
		all = append(all, fmt.Sprintf("%d: %s", row.Number, strings.Join(texts(row), "|")))
		return nil
	}))
	return all
}

func texts(row sheets.Row) []string {
	texts := make([]string, len(row.Cells))
	for i, cell := range row.Cells {
		texts[i] = cell.Text
	}
	return texts
}

func firstTable(t testing.TB, content string) *sheets.Table {
	t.Helper()
	table, err := open(t, content).Table(0)
	must(t, err)
	return table
}

func read(t testing.TB, content string) []string {
	t.Helper()
	return lines(t, firstTable(t, content))
}

// readThrough gives the first error met in reading a file to its end.
func readThrough(file io.ReaderAt, size int, limits sheets.Limits, visit func(sheets.Row) error) (err error) {
	book, err := sheets.Open(file, int64(size), limits)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, book.Close()) }()
	table, err := book.Table(0)
	if err != nil {
		return err
	}
	return table.Each(context.Background(), visit)
}

func ignore(sheets.Row) error { return nil }

func refusal(t testing.TB, content string, limits sheets.Limits) sheets.Error {
	t.Helper()
	err := readThrough(strings.NewReader(content), len(content), limits, ignore)
	fault, ok := errors.AsType[*sheets.Error](err)
	if !ok {
		t.Fatalf("got %v, want a fault of the file", err)
	}
	return *fault
}

func TestATableCanBeReadManyTimes(t *testing.T) {
	for _, content := range []string{"a\nb\n", workbook(`<row><c t="s"><v>0</v></c></row><row><c t="s"><v>1</v></c></row>`, shared("a", "b"))} {
		table := firstTable(t, content)
		for range 3 {
			same(t, []string{"1: a", "2: b"}, lines(t, table))
		}
	}
}

func TestEachStopsAtTheVisitorsErrorOrWhenCancelled(t *testing.T) {
	table, visits := firstTable(t, "a\n1\n2\n3\n"), 0
	if err := table.Each(t.Context(), func(sheets.Row) error { visits++; return io.EOF }); !errors.Is(err, io.EOF) || visits != 1 {
		t.Errorf("got %v after %d rows", err, visits)
	}
	ctx, cancel := context.WithCancel(t.Context())
	if err := table.Each(ctx, func(sheets.Row) error { visits++; cancel(); return nil }); !errors.Is(err, context.Canceled) || visits != 2 {
		t.Errorf("got %v after %d rows", err, visits)
	}
}

func TestASheetThatIsNotThereIsAnError(t *testing.T) {
	book := open(t, workbook(`<row><c><v>1</v></c></row>`))
	for _, sheet := range []int{-1, 1} {
		if _, err := book.Table(sheet); err == nil || book.Hidden(sheet) {
			t.Errorf("sheet %d was found", sheet)
		}
	}
}

type failingDisk struct{ io.ReaderAt }

var errDisk = errors.New("the disk failed")

func (d failingDisk) ReadAt(p []byte, offset int64) (int, error) {
	if offset > 10_000 {
		return 0, errDisk
	}
	return d.ReaderAt.ReadAt(p, offset)
}

func TestAFailureToReadIsNotBlamedOnTheFile(t *testing.T) {
	content := bytes.Repeat([]byte("a,b\n"), 200_000)
	if err := readThrough(failingDisk{bytes.NewReader(content)}, len(content), sheets.Limits{}, ignore); !errors.Is(err, errDisk) {
		t.Errorf("got %v", err)
	}
}

func TestAFileShorterThanItsSizeIsTruncated(t *testing.T) {
	content := bytes.Repeat([]byte("a,b\n"), 200_000)
	err := readThrough(bytes.NewReader(content), len(content)+1, sheets.Limits{}, ignore)
	if fault, ok := errors.AsType[*sheets.Error](err); !ok || fault.Cause != sheets.Truncated {
		t.Errorf("got %v", err)
	}
}
