package table_test

import (
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

var pagings = map[string]table.Paging{"numbered": table.Numbered, "simple": table.Simple, "cursor": table.Cursor}

// everything declares a table with every part that the reference knows.
func everything(slug string) panel.Plugin {
	return members(func(t *memberTable, m *member) {
		paid := table.SumOf(&m.Fees, func(f *fee) any { return &f.Amount })
		t.Text(&m.ID)
		t.Text(&m.Name).Searchable().Sortable()
		t.Text(&m.Note).Searchable()
		t.Text(&m.Grade).Searchable().Sortable()
		t.Badge(&m.Standing).Sortable()
		t.Boolean(&m.Active).Sortable()
		t.DateTime(&m.JoinedAt).Sortable()
		t.Number(table.CountOf(&m.Hobbies)).Sortable()
		t.Money(&m.Balance, "USD").Sortable().Summarize(table.Sum, table.Average, table.Range)
		t.Number(&m.Visits).Sortable().Summarize(table.Count)
		t.Money(paid, "USD").Sortable().Summarize(table.Sum)
		t.TabsBy(&m.Grade)
		t.Tab("special", "Special", func(_ *panel.Context, rows *gorm.DB) *gorm.DB {
			return rows.Where("active = ?", true).Or("balance >= 60")
		})
		t.Tab("paying", "Paying", func(_ *panel.Context, rows *gorm.DB) *gorm.DB {
			return rows.Joins("JOIN fees ON fees.member_id = members.id")
		})
		t.SelectFilter(&m.Standing).Multiple()
		t.SelectFilter(&m.Grade).Multiple()
		t.SelectFilter(&m.Hobbies).Multiple()
		t.TernaryFilter(&m.Active)
		t.NumberFilter(&m.Balance)
		t.DateFilter(&m.JoinedAt)
		t.QueryBuilder(&m.Note, &m.Standing, &m.Visits, &m.Active, &m.JoinedAt, &m.Grade, &m.Grade.Name, &m.Hobbies, paid)
		t.GroupBy(&m.Standing)
		t.GroupBy(&m.Grade)
		t.GroupBy(&m.JoinedAt)
		t.PerPage(7, 20)
		t.Paginate(pagings[slug])
		t.RowActions()
	}).Slug(slug)
}

func keysOf(all []member) (keys []string) {
	for _, m := range all {
		keys = append(keys, fmt.Sprint(m.ID))
	}
	return keys
}

// figuresOf is what the summaries of some members should say, without thousands separators.
func figuresOf(all []member) string {
	dollars := func(amount decimal.Decimal) string { return strings.Replace("$"+amount.StringFixed(2), "$-", "-$", 1) }
	var balances []decimal.Decimal
	paid, visited := decimal.Zero, 0
	for _, m := range all {
		if balances, paid = append(balances, m.Balance), paid.Add(m.paid()); m.Visits != nil {
			visited++
		}
	}
	sum := decimal.Sum(decimal.Zero, balances...)
	bounds := slices.Compact([]string{dollars(decimal.Min(balances[0], balances...)), dollars(decimal.Max(balances[0], balances...))})
	return fmt.Sprintf("Sum %s Average %s Range %s Count %d Sum %s",
		dollars(sum), dollars(sum.DivRound(decimal.NewFromInt(int64(len(all))), 2)), strings.Join(bounds, " – "), visited, dollars(paid))
}

func figuresAt(page *testpanel.Page, row string) string {
	return strings.ReplaceAll(page.Text(row+" .tg-summary"), ",", "")
}

// checkPage compares a page with the part of all that it should show.
func checkPage(t *testing.T, page *testpanel.Page, q *question, shown, all []member) {
	t.Helper()
	testdb.Equal(t, page.Expect(http.StatusOK).Text(".tg-alert"), "")
	testdb.Equal(t, cellsAt(page.Rows(), 0), keysOf(shown))
	testdb.Equal(t, figuresAt(page, "#list-summary"), figuresOf(all))
	if len(shown) < len(all) {
		testdb.Equal(t, figuresAt(page, "#list-page-summary"), figuresOf(shown))
	}
	var groups []string
	for i, m := range shown {
		if alike := referenceGroups[q.query.Get("group")]; alike != nil && (i == 0 || alike(m, shown[i-1]) != 0) {
			whole := slices.DeleteFunc(slices.Clone(all), func(other member) bool { return alike(m, other) != 0 })
			groups = append(groups, fmt.Sprint(len(whole), " ", figuresOf(whole)))
		}
	}
	testdb.Equal(t, strings.ReplaceAll(page.Text(".tg-group .tg-badge, .tg-group .tg-summary"), ",", ""), strings.Join(groups, " "))
}

// walk follows the links to the last page and back to the first.
func walk(t *testing.T, page *testpanel.Page, q *question, want []member) {
	t.Helper()
	size, _ := strconv.Atoi(q.query.Get("per_page"))
	pages := slices.Collect(slices.Chunk(want, size))
	if len(pages) == 0 {
		testdb.Contains(t, page.Text(".tg-empty"), "No members match")
	}
	for _, way := range []string{"next", "prev"} {
		for i, shown := range pages {
			if i > 0 {
				page = page.Click("a[rel=" + way + "]")
			}
			checkPage(t, page, q, shown, want)
		}
		testdb.Equal(t, page.Find("a[rel="+way+"]").Length(), 0)
		slices.Reverse(pages)
	}
}

func TestPagesTotalsBadgesSummariesAndExportsEqualAReference(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		r, slugs := rand.New(rand.NewPCG(2026, 6)), []string{"numbered", "cursor", "simple", "cursor"}
		_, admin := openClub(t, db, orderedGrades(), everything("numbered"), everything("simple"), everything("cursor"))
		all := enrolAtRandom(t, db, r, 45)
		const rounds = 48
		answered := 0
		for round := range rounds {
			q, slug := askAtRandom(r), slugs[round%len(slugs)]
			query, want := "?"+q.query.Encode(), q.answer(all, q.query.Get("tab"))
			answered += min(len(want), 1)

			list := admin.List(slug + query)
			testdb.Equal(t, []int{list.Meta.Pagination.Total, len(list.Meta.Tabs)}, []int{len(want), len(referenceTabs)})
			var badges []string
			for _, tab := range list.Meta.Tabs {
				badges = append(badges, fmt.Sprint(len(q.answer(all, tab.Slug))))
				testdb.Equal(t, fmt.Sprint(tab.Count), badges[len(badges)-1])
			}
			page := admin.Get(slug + query)
			testdb.Equal(t, page.Texts("#list-tabs .tg-badge"), badges)
			walk(t, page, q, want)
			testdb.Equal(t, cellsAt(page.Press("#export-csv").CSV()[1:], 0), keysOf(want))
			if round%8 == 0 {
				testdb.Equal(t, cellsAt(page.Press("#export-xlsx").Cells()[1:], 0), keysOf(want))
			}
			if t.Failed() {
				t.Fatalf("in round %d, for %s%s", round, slug, query)
			}
		}
		if answered < rounds*2/3 {
			t.Errorf("only %d of %d questions had any rows, so the test shows little", answered, rounds)
		}
	})
}
