package conformance

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/url"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// sample is a random order, with what the in-memory model needs of it.
type sample struct {
	order
	customer string
	// text is all that is searchable, in small letters without accents.
	text string
}

// listing is a random address of the list, and what it means in memory.
type listing struct {
	query   url.Values
	keeps   []func(sample) bool
	compare []func(a, b sample) int
}

var sampleTabs = map[string]func(sample) bool{
	"all":     func(sample) bool { return true },
	"new":     func(s sample) bool { return is(s.Status, "new") },
	"paid":    func(s sample) bool { return is(s.Status, "paid") },
	"sent":    func(s sample) bool { return is(s.Status, "sent") },
	"special": func(s sample) bool { return s.Gift || s.Total.GreaterThanOrEqual(amount("100")) },
}

var sampleSorts = map[string]func(a, b sample) int{
	"number":        func(a, b sample) int { return cmp.Compare(a.Number, b.Number) },
	"customer.name": func(a, b sample) int { return cmp.Compare(a.customer, b.customer) },
	"status":        func(a, b sample) int { return nullsFirst(a.Status, b.Status, cmp.Compare) },
	"quantity":      func(a, b sample) int { return nullsFirst(a.Quantity, b.Quantity, cmp.Compare) },
	"total":         func(a, b sample) int { return a.Total.Cmp(b.Total) },
	"gift":          func(a, b sample) int { return cmp.Compare(strconv.FormatBool(a.Gift), strconv.FormatBool(b.Gift)) },
	"placed_at":     func(a, b sample) int { return nullsFirst(a.PlacedAt, b.PlacedAt, time.Time.Compare) },
}

func is[V comparable](value *V, wanted ...V) bool {
	return value != nil && slices.Contains(wanted, *value)
}

func nullsFirst[V any](a, b *V, compare func(a, b V) int) int {
	switch {
	case a == nil && b == nil:
		return 0
	case a == nil:
		return -1
	case b == nil:
		return 1
	default:
		return compare(*a, *b)
	}
}

func pick[V any](r *rand.Rand, from ...V) V { return from[r.IntN(len(from))] }

func sometimes[V any](r *rand.Rand, value V) *V { return pick(r, nil, &value, &value, &value, &value) }

func seedSamples(t *testing.T, db *gorm.DB, r *rand.Rand) []sample {
	t.Helper()
	migrateShop(t, db)
	// These names are in the same order under any collation.
	customers := insert(t, db, []customer{{Name: "Cédric"}, {Name: "Anna"}, {Name: "Dora"}, {Name: "Bo"}})
	rows := make([]order, 120)
	for i := range rows {
		words := []string{"Red", "réd", "box", "50%", "a_b", "axb", "Ann", ""}
		rows[i] = order{
			Number: fmt.Sprintf("n%03d", r.IntN(60)), Note: pick(r, words...) + " " + pick(r, words...),
			Status: sometimes(r, pick(r, "new", "paid", "sent")), Quantity: sometimes(r, r.IntN(14)-2),
			Total: decimal.New(int64(r.IntN(40)*510-1000), -2), Gift: r.IntN(4) == 0, CustomerID: sometimes(r, pick(r, customers...).ID),
			PlacedAt: sometimes(r, instant("2026-03-26 00:00:00").Add(time.Duration(r.IntN(6*24))*time.Hour)),
		}
	}
	var samples []sample
	for _, row := range insert(t, db, rows) {
		s := sample{order: row}
		if row.CustomerID != nil {
			s.customer = customers[*row.CustomerID-1].Name
		}
		s.text = strings.ReplaceAll(strings.ToLower(row.Number+" "+s.customer+" "+row.Note), "é", "e")
		samples = append(samples, s)
	}
	return samples
}

func randomListing(r *rand.Rand, zone *time.Location) listing {
	l := listing{query: url.Values{"tab": {pick(r, "all", "all", "new", "paid", "sent", "special")}}}
	perhaps := func(name string, keep func(sample) bool, values ...string) {
		if r.IntN(4) == 0 {
			l.query[name], l.keeps = values, append(l.keeps, keep)
		}
	}
	words := []string{pick(r, "red", "ced", "ann", "%", "_", "n01", "box"), pick(r, "", "o", "a")}
	perhaps("search", func(s sample) bool { return strings.Contains(s.text, words[0]) && strings.Contains(s.text, words[1]) },
		strings.ToUpper(words[0])+" "+words[1])
	statuses := []string{pick(r, "new", "paid"), pick(r, "paid", "sent", "lost")}
	perhaps("filter[status]", func(s sample) bool { return is(s.Status, statuses...) }, statuses...)
	first, second := 1+r.UintN(4), 1+r.UintN(5)
	perhaps("filter[customer]", func(s sample) bool { return is(s.CustomerID, first, second) }, fmt.Sprint(first), fmt.Sprint(second))
	gift := r.IntN(3) == 0
	perhaps("filter[gift]", func(s sample) bool { return s.Gift == gift }, strconv.FormatBool(gift))
	day := func(s sample) string { return s.PlacedAt.In(zone).Format(time.DateOnly) }
	from, to := fmt.Sprint("2026-03-", 26+r.IntN(5)), fmt.Sprint("2026-03-", 28+r.IntN(4))
	perhaps("filter[placed_at][from]", func(s sample) bool { return s.PlacedAt != nil && day(s) >= from }, from)
	perhaps("filter[placed_at][to]", func(s sample) bool { return s.PlacedAt != nil && day(s) <= to }, to)

	names, direction := slices.Sorted(maps.Keys(sampleSorts)), 1
	var keys []string
	for _, i := range r.Perm(len(names))[:r.IntN(4)] {
		sign := pick(r, 1, -1)
		keys, direction = append(keys, map[int]string{-1: "-"}[sign]+names[i]), sign
		l.compare = append(l.compare, func(a, b sample) int { return sign * sampleSorts[names[i]](a, b) })
	}
	l.compare = append(l.compare, func(a, b sample) int { return direction * cmp.Compare(a.ID, b.ID) })
	l.query.Set("sort", strings.Join(keys, ","))
	l.query.Set("per_page", pick(r, "10", "25", "50"))
	return l
}

// keys returns the keys that a tab of the listing should show, in order.
func (l listing) keys(samples []sample, tab string) (keys []string) {
	kept := slices.DeleteFunc(slices.Clone(samples), func(s sample) bool {
		return !sampleTabs[tab](s) || slices.ContainsFunc(l.keeps, func(keep func(sample) bool) bool { return !keep(s) })
	})
	slices.SortFunc(kept, func(a, b sample) (order int) {
		for _, compare := range l.compare {
			order = cmp.Or(order, compare(a, b))
		}
		return order
	})
	for _, s := range kept {
		keys = append(keys, fmt.Sprint(s.ID))
	}
	return keys
}

func TestPagesExportsAndBadgesAgreeWithAModel(t *testing.T) {
	t.Parallel()
	const zoneName = "Europe/Berlin" // Its clocks change on 29 March 2026.
	zone, err := time.LoadLocation(zoneName)
	testdb.Must(t, err)
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		r := rand.New(rand.NewPCG(2026, 3))
		samples := seedSamples(t, db, r)
		admin := serveIn(t, db, zoneName, orders()).admin
		for round := range 60 {
			l := randomListing(r, zone)
			query, want := l.query.Encode(), l.keys(samples, l.query.Get("tab"))
			var paged []string
			for page, last := 1, 1; page <= last; page++ {
				list := admin.List(fmt.Sprintf("orders?%s&page=%d", query, page))
				paged, last = append(paged, values(list, "_key")...), list.Meta.Pagination.LastPage
				testdb.Equal(t, list.Meta.Pagination.Total, len(want))
				testdb.Equal(t, len(list.Meta.Tabs), len(sampleTabs))
				for _, tab := range list.Meta.Tabs {
					testdb.Equal(t, tab.Count, len(l.keys(samples, tab.Slug)))
				}
			}
			testdb.Equal(t, paged, want)
			testdb.Equal(t, nth(admin.Get("orders/export.csv?" + query).CSV()[1:], 0), want)
			if round%6 == 0 {
				testdb.Equal(t, nth(admin.Get("orders/export.xlsx?" + query).Cells()[1:], 0), want)
			}
			if t.Failed() {
				t.Fatalf("in round %d, for orders?%s", round, query)
			}
		}
	})
}
