package export_test

import (
	"errors"
	"io"
	"runtime/metrics"
	"strconv"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// The benchmarks report ratios within one run, which say more than times do
// across machines.

var orderSheet = export.Sheet{Name: "Orders", Columns: []export.Column{
	{Heading: "ID"}, {Heading: "Number"}, {Heading: "Customer"}, {Heading: "Status"},
	{Heading: "Total", Format: export.Money("$", 2)}, {Heading: "Gift"}, {Heading: "Created", Format: export.DateTime()},
}}

func orders(n int) export.Rows {
	statuses, start := []string{"new", "paid", "shipped"}, time.Date(2025, 1, 1, 0, 0, 0, 0, time.UTC)
	return func(write func([]any) error) error {
		for i := range n {
			row := []any{
				i, "SO-" + strconv.Itoa(100_000+i), "Customer " + strconv.Itoa(i*7919%5000), statuses[i%3],
				decimal.New(int64(i)*7919%100_000, -2), i%10 == 0, start.Add(time.Duration(i) * 31 * time.Second),
			}
			if err := write(row); err != nil {
				return err
			}
		}
		return nil
	}
}

// plainExcelize writes the same values with excelize's StreamWriter and its
// defaults. It styles nothing, so it has less to do.
func plainExcelize(w io.Writer, _ export.Sheet, rows export.Rows) (err error) {
	file := excelize.NewFile()
	defer func() { err = errors.Join(err, file.Close()) }()
	stream, err := file.NewStreamWriter("Sheet1")
	if err != nil {
		return err
	}
	number := 0
	err = rows(func(row []any) error {
		for i, value := range row {
			if amount, ok := value.(decimal.Decimal); ok {
				row[i], _ = strconv.ParseFloat(amount.String(), 64)
			}
		}
		number++
		return stream.SetRow("A"+strconv.Itoa(number), row)
	})
	return errors.Join(err, stream.Flush(), file.Write(w))
}

type cost struct{ seconds, peakMB float64 }

// measure samples the heap, garbage included, each millisecond of one export.
func measure(b *testing.B, write writer, rows int) cost {
	liveHeap()
	done, peak := make(chan struct{}), make(chan uint64)
	go func() {
		sample := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}
		var most uint64
		for tick := time.Tick(time.Millisecond); ; {
			metrics.Read(sample)
			most = max(most, sample[0].Value.Uint64())
			select {
			case <-tick:
			case <-done:
				peak <- most
				return
			}
		}
	}()
	start := time.Now()
	err := write(io.Discard, orderSheet, orders(rows))
	elapsed := time.Since(start)
	close(done)
	result := cost{elapsed.Seconds(), float64(<-peak) / 1e6}
	testdb.Must(b, err)
	return result
}

func BenchmarkXLSXAgainstPlainExcelize(b *testing.B) {
	const rows = 1_000_000
	var ours, plain cost
	for b.Loop() {
		o, p := measure(b, export.XLSX, rows), measure(b, plainExcelize, rows)
		ours = cost{ours.seconds + o.seconds, max(ours.peakMB, o.peakMB)}
		plain = cost{plain.seconds + p.seconds, max(plain.peakMB, p.peakMB)}
	}
	b.ReportMetric(0, "ns/op")
	b.ReportMetric(ours.seconds/plain.seconds, "time/plain")
	b.ReportMetric(ours.peakMB/plain.peakMB, "heap/plain")
	b.ReportMetric(float64(rows*b.N)/ours.seconds, "rows/s")
}

func BenchmarkPeakHeapAtTenTimesTheRows(b *testing.B) {
	run := func(write writer) func(*testing.B) {
		return func(b *testing.B) {
			var small, large float64
			for b.Loop() {
				small, large = max(small, measure(b, write, 100_000).peakMB), max(large, measure(b, write, 1_000_000).peakMB)
			}
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(large/small, "heap-1M/100k")
			b.ReportMetric(large, "peak-MB")
		}
	}
	b.Run("xlsx", run(export.XLSX))
	b.Run("csv", run(export.CSV))
}
