package table_test

import (
	"fmt"
	"net/http"
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// BenchmarkALatePage asks in turn for the first page, and for one near the end by its cursor and by its number.
func BenchmarkALatePage(b *testing.B) {
	type entry struct {
		ID    uint
		Score int `gorm:"not null;index"`
		Text  string
	}
	const doublings, late = 19, 20_000
	for _, kind := range testdb.Kinds {
		b.Run(kind, func(b *testing.B) {
			db := testdb.Open(b, testdb.URL(b, kind))
			testdb.Must(b, db.AutoMigrate(&entry{}))
			testdb.Must(b, db.Create(&entry{Text: "Sample"}).Error)
			for i := range doublings {
				testdb.Must(b, db.Exec(fmt.Sprintf("INSERT INTO entries (score, text) SELECT (score * 31 + %d) %% 100003, text FROM entries", 1<<i)).Error)
			}
			testdb.Must(b, db.Exec(map[bool]string{true: "ANALYZE TABLE entries", false: "ANALYZE entries"}[kind == "mysql"]).Error)
			admin := testpanel.Start(b, db, panel.Config{}, resource.New[entry]().Table(func(t *table.Table[entry], e *entry) {
				t.Number(&e.Score).Sortable()
				t.Text(&e.Text)
				t.Paginate(table.Cursor)
				t.PerPage(25)
			})).Admin()
			byNumber := fmt.Sprint("entries?sort=score&page=", late)
			addresses := []string{"entries?sort=score", admin.Get(byNumber).Find("a[rel=next]").AttrOr("href", "absent"), byNumber}
			var spent [3]time.Duration
			for b.Loop() {
				for i, address := range addresses {
					started := time.Now()
					admin.Get(address).Expect(http.StatusOK)
					spent[i] += time.Since(started)
				}
			}
			b.ReportMetric(spent[0].Seconds()*1000/float64(b.N), "first-ms")
			b.ReportMetric(float64(spent[1])/float64(spent[0]), "cursor/first")
			b.ReportMetric(float64(spent[2])/float64(spent[0]), "offset/first")
		})
	}
}
