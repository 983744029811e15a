package tree_test

import (
	"fmt"
	"net/http"
	"net/url"
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

// grow plants a tree in which each node has ten children, until there are so many.
func grow(b *testing.B, kind string, nodes int) *forest {
	b.Helper()
	db := testdb.Open(b, testdb.URL(b, kind))
	testdb.Must(b, db.AutoMigrate(&twig{}))
	f, all := startWithin(b, db, 100*time.Millisecond, twigs(ordered)), make([]twig, nodes)
	for i := range all {
		if all[i] = (twig{ID: uint(i + 1), Name: fmt.Sprint("n", i), Position: i%10 + 1}); i >= 10 {
			all[i].ParentID = new(uint(i / 10))
		}
	}
	testdb.Must(b, db.CreateInBatches(all, 100).Error)
	testdb.Must(b, db.Exec(map[bool]string{true: "ANALYZE TABLE twigs", false: "ANALYZE twigs"}[kind == "mysql"]).Error)
	return f
}

// BenchmarkALargeTree does the same in turn to a tree of 1,000 nodes and one of 100,000.
func BenchmarkALargeTree(b *testing.B) {
	for _, kind := range testdb.Kinds {
		b.Run(kind, func(b *testing.B) {
			sizes := []int{1000, 100_000}
			forests := []*forest{grow(b, kind, sizes[0]), grow(b, kind, sizes[1])}
			spent := map[string]*[2]time.Duration{"open": {}, "expand": {}, "move": {}, "open-after-change": {}}
			for b.Loop() {
				for i, f := range forests {
					timed := func(step string, requests ...func() *testpanel.Page) {
						started := time.Now()
						for _, request := range requests {
							request().Expect(http.StatusOK)
						}
						spent[step][i] += time.Since(started)
					}
					post := func(route string, params url.Values) func() *testpanel.Page {
						form := f.post(route, params)
						return func() *testpanel.Page { return form.Submit("Tungsten-Refresh", "-") }
					}
					show := func() *testpanel.Page { return f.admin.Get("twigs") }
					refresh := func() *testpanel.Page { return f.admin.Get("twigs", "Tungsten-Refresh", "-") }
					// The search for strays goes on in the background, and must not fall into the next step's time.
					rest := func() { f.admin.Get("twigs?whole=true") }
					post("-/tree/turn", url.Values{"do": {"close-all"}})()
					rest()
					timed("open", show)
					timed("expand", post("-/tree/turn", url.Values{"do": {"open"}, "node": {"1"}}), show)
					for _, beside := range []int{sizes[i] - 15, sizes[i] - 5} {
						timed("move", post("-/tree/move", url.Values{"node": {fmt.Sprint(sizes[i])}, "place": {"after"}, "to": {fmt.Sprint(beside)}}), refresh)
						rest()
					}
					testdb.Must(b, f.db.Model(&twig{ID: 1}).Update("name", time.Now().String()).Error)
					timed("open-after-change", show)
					rest()
				}
			}
			for step, times := range spent {
				b.ReportMetric(float64(times[1])/float64(times[0]), step+"-large/small")
			}
		})
	}
}
