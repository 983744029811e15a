package main

import (
	"bufio"
	"fmt"
	"io"
	"net/http"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// smallShop seeds a demo in a new folder.
func smallShop(b *testing.B) (folder string, db *gorm.DB) {
	folder = b.TempDir()
	succeeds(b, admin(b, folder, "seed", "--orders=100"))
	return folder, testdb.Open(b, "sqlite:"+filepath.Join(folder, "demo.db"))
}

func addOrders(b *testing.B, db *gorm.DB, count int) {
	const numbers = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n WHERE i < ?) "
	testdb.Must(b, db.Exec(numbers+`INSERT INTO customers (name, phone, postal_code, city, region, country, newsletter, created_at)
		SELECT 'Sample Customer ' || i, '', '', '', '', '', 0, '2026-01-01 00:00:00+00:00' FROM n`, count/5).Error)
	testdb.Must(b, db.Exec(numbers+`INSERT INTO orders (number, customer_id, status, total, carrier, notes, created_at, updated_at)
		SELECT 'B-' || i, 1 + i * 7919 % ?, 'paid', i * 37 % 100000 / 100.0, '', '', datetime(1767225600 + i * 17, 'unixepoch') || '+00:00', '2026-01-01 00:00:00+00:00' FROM n`,
		count-100, count/5).Error)
	testdb.Must(b, db.Exec("ANALYZE").Error)
}

// plainExport writes the same cells as the demo's list of orders has, in the way that first comes to mind.
func plainExport(b *testing.B, db *gorm.DB) {
	book := excelize.NewFile()
	defer func() { testdb.Must(b, book.Close()) }()
	stream, err := book.NewStreamWriter("Sheet1")
	testdb.Must(b, err)
	rows, err := db.Table("orders").Select("orders.id, number, customers.name, status, total, orders.created_at").
		Joins("LEFT JOIN customers ON customers.id = orders.customer_id").Order("orders.id DESC").Rows()
	testdb.Must(b, err)
	for n := 1; rows.Next(); n++ {
		var row struct {
			ID                   uint
			Number, Name, Status string
			Total                decimal.Decimal
			CreatedAt            time.Time
		}
		testdb.Must(b, db.ScanRows(rows, &row))
		testdb.Must(b, stream.SetRow(fmt.Sprint("A", n), []any{row.ID, row.Number, row.Name, row.Status, row.Total.InexactFloat64(), row.CreatedAt}))
	}
	testdb.Must(b, rows.Err())
	testdb.Must(b, stream.Flush())
	testdb.Must(b, book.Write(io.Discard))
}

func timed(spent *time.Duration, work func()) {
	started := time.Now()
	work()
	*spent += time.Since(started)
}

// BenchmarkExport fetches the orders as a workbook from the demo's own process.
func BenchmarkExport(b *testing.B) {
	for _, count := range []int{200_000, 1_000_000} {
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			folder, db := smallShop(b)
			addOrders(b, db, count)
			server := admin(b, folder, anyPort)
			client := signInAsPrinted(server)
			client.HTTP.Timeout = 0
			var own, plain time.Duration
			for b.Loop() {
				timed(&own, func() {
					answer, err := client.HTTP.Do(client.Request(http.MethodGet, "orders/export.xlsx", nil))
					testdb.Must(b, err)
					defer func() { _ = answer.Body.Close() }()
					size, err := io.Copy(io.Discard, answer.Body)
					testdb.Must(b, err)
					testdb.Equal(b, size > int64(count), true)
				})
				timed(&plain, func() { plainExport(b, db) })
			}
			b.ReportMetric(own.Seconds()/float64(b.N), "s/export")
			b.ReportMetric(float64(own)/float64(plain), "own/plain")
			b.ReportMetric(float64(server.PeakBytes())/1e6, "peak-MB")
		})
	}
}

func sampleCustomer(i int) shop.Customer {
	return shop.Customer{
		Name: fmt.Sprint("Sample Customer ", i), Email: new(fmt.Sprintf("sample%d@example.com", i)), Phone: fmt.Sprint("555 ", i),
		Birthday: new(time.Date(1960, 1, 1+i%15000, 0, 0, 0, 0, time.UTC)), PostalCode: fmt.Sprintf("%05d", i%100000), Country: "Finland", Newsletter: i%3 == 0,
	}
}

func writeCustomers(b *testing.B, path string, count int) {
	file, err := os.Create(path)
	testdb.Must(b, err)
	out := bufio.NewWriter(file)
	_, _ = fmt.Fprintln(out, "Name,Email,Phone,Birthday,Postal code,Country,Newsletter")
	for i := range count {
		c := sampleCustomer(i)
		_, _ = fmt.Fprintf(out, "%s,%s,%s,%s,%s,%s,%t\n", c.Name, *c.Email, c.Phone, c.Birthday.Format(time.DateOnly), c.PostalCode, c.Country, c.Newsletter)
	}
	testdb.Must(b, out.Flush())
	testdb.Must(b, file.Close())
}

// BenchmarkImport runs the command on a CSV file of new customers. The plain way inserts the same records
// from memory, in batches of 100 and of 1,000.
func BenchmarkImport(b *testing.B) {
	for _, count := range []int{100_000, 1_000_000} {
		for _, mode := range []string{"--good-rows=true", "--good-rows=false"} {
			b.Run(fmt.Sprint(count, mode), func(b *testing.B) {
				var own time.Duration
				plain := map[int]*time.Duration{100: new(time.Duration), 1000: new(time.Duration)}
				var peak int64
				for b.Loop() {
					folder, db := smallShop(b)
					writeCustomers(b, filepath.Join(folder, "new.csv"), count)
					timed(&own, func() {
						command := admin(b, folder, "import", "customers", "new.csv", mode)
						peak = max(peak, command.PeakUntilExit())
						succeeds(b, command)
					})
					var stored int64
					testdb.Must(b, db.Model(&shop.Customer{}).Where("email LIKE 'sample%'").Count(&stored).Error)
					testdb.Equal(b, int(stored), count)

					for size, spent := range plain {
						_, db = smallShop(b)
						records := make([]shop.Customer, count)
						for i := range records {
							records[i] = sampleCustomer(i)
						}
						timed(spent, func() { testdb.Must(b, db.CreateInBatches(records, size).Error) })
					}
				}
				b.ReportMetric(own.Seconds()/float64(b.N), "s/import")
				for size, spent := range plain {
					b.ReportMetric(float64(own)/float64(*spent), fmt.Sprint("own/plain-", size))
				}
				b.ReportMetric(float64(peak)/1e6, "peak-MB")
			})
		}
	}
}
