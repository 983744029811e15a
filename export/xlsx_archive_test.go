package export_test

import (
	"archive/zip"
	"bytes"
	"errors"
	"io"
	"path/filepath"
	"testing"

	"go.uber.org/goleak"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestTheArchiveIsSentWhileItIsMadeRatherThanHeldInMemory(t *testing.T) {
	var total, largest int
	out := writerFunc(func(p []byte) { total, largest = total+len(p), max(largest, len(p)) })
	testdb.Must(t, export.XLSX(out, orderSheet, orders(20_000)))
	if largest > total/4 {
		t.Errorf("%d of the workbook's %d bytes came in one write", largest, total)
	}
}

func TestALargeWorkbookNeedsNoTemporaryFile(t *testing.T) {
	t.Setenv("TMPDIR", filepath.Join(t.TempDir(), "missing"))
	testdb.Must(t, export.XLSX(io.Discard, orderSheet, orders(60_000)))
}

func TestAWorkbookThatFailsWithinItsFirstRowsWritesNothing(t *testing.T) {
	var out bytes.Buffer
	testdb.Equal(t, errors.Is(export.XLSX(&out, orderSheet, thenLost(orders(10_000))), errLost), true)
	testdb.Equal(t, out.Len(), 0)
}

func TestAWorkbookThatFailsHalfwayCannotBeOpened(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	var out bytes.Buffer
	testdb.Equal(t, errors.Is(export.XLSX(&out, orderSheet, thenLost(orders(20_000))), errLost), true)
	if _, err := zip.NewReader(bytes.NewReader(out.Bytes()), int64(out.Len())); out.Len() == 0 || !errors.Is(err, zip.ErrFormat) {
		t.Errorf("opening the %d bytes that were sent gave %v", out.Len(), err)
	}
}

func TestAWorkbookStopsAskingForRowsWhenTheWriterFails(t *testing.T) {
	defer goleak.VerifyNone(t, goleak.IgnoreCurrent())
	var produced int
	err := export.XLSX(&fullDisk{100_000}, orderSheet, func(write func([]any) error) error {
		return orders(1_000_000)(func(row []any) error {
			produced++
			return write(row)
		})
	})
	if !errors.Is(err, errDiskFull) || produced > 15_000 {
		t.Errorf("got %v after %d rows", err, produced)
	}
}

func TestAPanicOfTheWriterReachesTheCaller(t *testing.T) {
	defer func() { testdb.Equal(t, recover(), any("unplugged")) }()
	_ = export.XLSX(writerFunc(func([]byte) { panic("unplugged") }), orderSheet, orders(20_000))
}
