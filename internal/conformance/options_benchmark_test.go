package conformance

import (
	"net/http"
	"testing"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

type subscriber struct {
	ID   uint
	Name string `gorm:"size:40;index"`
}

type subscription struct {
	ID           uint
	SubscriberID uint
	Subscriber   subscriber
}

// BenchmarkAMillionOptions opens a form whose select has that many, and searches for
// a word that all of them have and for one that only the last has.
func BenchmarkAMillionOptions(b *testing.B) {
	for _, kind := range testdb.Kinds {
		b.Run(kind, func(b *testing.B) {
			db := testdb.Open(b, testdb.URL(b, kind))
			testdb.Must(b, db.AutoMigrate(&subscriber{}, &subscription{}))
			testdb.Must(b, db.Exec(`INSERT INTO subscribers (name)
				WITH RECURSIVE numbers (n) AS (SELECT 0 UNION ALL SELECT n + 1 FROM numbers WHERE n < 999)
				SELECT CONCAT('Reader ', 1000000 + high.n * 1000 + low.n) FROM numbers high, numbers low`).Error)
			testdb.Must(b, db.Exec(map[bool]string{true: "ANALYZE TABLE subscribers", false: "ANALYZE subscribers"}[kind == "mysql"]).Error)
			admin := testpanel.Start(b, db, panel.Config{}, resource.New[subscription]().Form(func(f *form.Form[subscription], s *subscription) {
				f.Select(&s.Subscriber)
			})).Admin()
			b.Run("open", func(b *testing.B) {
				for b.Loop() {
					admin.In(b).Get("subscriptions/create").Expect(http.StatusOK)
				}
			})
			for _, search := range []struct{ name, text, found string }{{"common", "reader", "Reader 1000000"}, {"rare", "1999999", "Reader 1999999"}} {
				b.Run(search.name, func(b *testing.B) {
					f := admin.In(b).Get("subscriptions/create").Form()
					for b.Loop() {
						testdb.Contains(b, f.Ask("subscriber", search.text).Expect(http.StatusOK).Body, search.found)
					}
				})
			}
		})
	}
}
