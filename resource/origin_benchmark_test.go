package resource_test

import (
	"fmt"
	"net/http"
	"strconv"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
)

// BenchmarkRows serves a sorted page with tabs and a sum, none of which is cached.
func BenchmarkRows(b *testing.B) {
	for _, kind := range testdb.Kinds {
		for _, count := range []int{100, 1000, 10_000} {
			b.Run(kind+"/"+strconv.Itoa(count), func(b *testing.B) {
				rows := make([]takings, count)
				for i := range rows {
					rows[i] = takings{Region: fmt.Sprint("Region ", i*7919%count), Sales: i % 4, Amount: decimal.New(int64(i), -2), Latest: march(i)}
				}
				listed := resource.New[takings]().Rows(func(*panel.Context) ([]takings, error) { return rows, nil }).
					Table(func(t *table.Table[takings], r *takings) {
						t.Text(&r.Region).Sortable()
						t.Money(&r.Amount, "USD").Summarize(table.Sum)
						t.DateTime(&r.Latest)
						t.TabsBy(&r.Sales)
					})
				config := panel.Config{Signals: []signal.Option{signal.CacheLifetime(0)}}
				admin := testpanel.Start(b, testdb.Open(b, testdb.URL(b, kind)), config, listed).Admin()
				for b.Loop() {
					admin.Get("takings?sort=region").Expect(http.StatusOK)
				}
			})
		}
	}
}
