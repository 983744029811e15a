package table_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type filterAuthor struct {
	ID      uint
	Name    string `gorm:"size:40"`
	Country string `gorm:"size:40"`
	City    string `gorm:"size:40"`
}

type filterTag struct {
	ID   uint
	Name string `gorm:"size:40"`
}

type filterNote struct {
	ID           uint
	FilterPostID uint
	Mood         string `gorm:"size:20"`
	Stars        int
	DeletedAt    gorm.DeletedAt
}

type filterStatus string

func (filterStatus) Options() []panel.Option {
	return []panel.Option{{Value: "new", Label: "New"}, {Value: "paid", Label: "Paid"}, {Value: "lost", Label: "Lost"}}
}

type filterPost struct {
	ID       uint
	Title    *string       `gorm:"size:400"`
	Status   *filterStatus `gorm:"size:10"`
	Pinned   *bool
	Price    decimal.NullDecimal `gorm:"type:decimal(12,2)"`
	Cents    int64
	Ratio    float32
	At       *time.Time
	Day      *time.Time     `gorm:"type:date"`
	Extra    map[string]any `gorm:"serializer:json"`
	AuthorID *uint
	Author   *filterAuthor
	Tags     []filterTag `gorm:"many2many:filter_post_tags"`
	Notes    []filterNote
}

// filterZone is far from UTC, and its midnight is hours away.
var filterZone = time.FixedZone("test", map[bool]int{true: -7, false: 7}[(time.Now().UTC().Hour()+10)%24 < 6]*3600)

// filterDay is a clock time so many days from today, in that zone.
func filterDay(days, hour, minute int) time.Time {
	now := time.Now().In(filterZone)
	return time.Date(now.Year(), now.Month(), now.Day()+days, hour, minute, 0, 0, filterZone)
}

func filterDate(days int) string { return filterDay(days, 0, 0).Format(time.DateOnly) }

// filterSeed writes five posts, of which the last has no values.
func filterSeed(t *testing.T, db *gorm.DB) {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&filterAuthor{}, &filterTag{}, &filterPost{}, &filterNote{}))
	authors := []filterAuthor{{1, "Ada", "Norway", "Oslo"}, {2, "Bjørn", "Norway", "Bergen"}, {3, "Luís", "Brazil", "Recife"}, {4, "Idle", "Peru", "Lima"}}
	tags := []filterTag{{1, "go"}, {2, "sql"}, {3, "web"}}
	testdb.Must(t, db.Create(&authors).Error)
	testdb.Must(t, db.Create(&tags).Error)
	price := func(text string) decimal.NullDecimal { return decimal.NewNullDecimal(decimal.RequireFromString(text)) }
	day := func(days int) *time.Time {
		local := filterDay(days, 0, 0)
		return new(time.Date(local.Year(), local.Month(), local.Day(), 0, 0, 0, 0, time.UTC))
	}
	trashed := gorm.DeletedAt{Time: time.Now(), Valid: true}
	for _, post := range []filterPost{
		{
			Title: new("Café au lait"), Status: new(filterStatus("paid")), Pinned: new(true), Price: price("0.10"), Cents: 1250, Ratio: 0.1,
			At: new(filterDay(0, 0, 0)), Day: day(0), Extra: map[string]any{"size": 9.5, "wet": true, "kind": "cup"}, AuthorID: new(uint(1)),
			Tags: tags[:2], Notes: []filterNote{{Mood: "glad", Stars: 5}, {Mood: "glad", Stars: 1}},
		},
		{
			Title: new("100% cafe"), Status: new(filterStatus("new")), Pinned: new(false), Price: price("19.99"), Cents: 1251, Ratio: 0.7,
			At: new(filterDay(-1, 23, 59)), Day: day(-1), Extra: map[string]any{"size": 10, "wet": false}, AuthorID: new(uint(2)),
			Tags: tags[1:2], Notes: []filterNote{{Mood: "cross", Stars: 2}, {Mood: "gone", DeletedAt: trashed}},
		},
		{
			Title: new("lait\n"), Status: new(filterStatus("paid")), Pinned: new(true), Price: price("20"), Cents: -5, Ratio: 2,
			At: new(filterDay(-7, 23, 59)), Day: day(3), Extra: map[string]any{"size": "big"}, AuthorID: new(uint(3)), Tags: tags[2:],
		},
		{Title: new(""), Status: new(filterStatus("new")), Price: price("-3"), At: new(filterDay(-800, 12, 0)), AuthorID: new(uint(1))},
		{},
	} {
		testdb.Must(t, db.Create(&post).Error)
	}
}

type filterTable = table.Table[filterPost]

// filterList has a column for the key, and what declare adds.
func filterList(slug string, declare func(t *filterTable, p *filterPost)) panel.Plugin {
	return resource.New[filterPost]().Slug(slug).Table(func(t *filterTable, p *filterPost) {
		t.Text(&p.ID).Searchable()
		declare(t, p)
	})
}

func filterSite(t *testing.T, db *gorm.DB, lists ...panel.Plugin) *testpanel.Client {
	t.Helper()
	filterSeed(t, db)
	return testpanel.Start(t, db, panel.Config{TimeZone: filterZone}, lists...).Admin()
}

// filterExpect checks the keys of the rows, and their total, for each query that follows start.
func filterExpect(t *testing.T, client *testpanel.Client, start string, keysByQuery map[string]string) {
	t.Helper()
	for query, want := range keysByQuery {
		var keys []string
		list := client.In(t).List(start + query)
		for _, row := range list.Data {
			keys = append(keys, fmt.Sprint(row["_key"]))
		}
		if got := strings.Join(keys, " "); got != want || list.Meta.Pagination.Total != len(keys) {
			t.Errorf("%s%s lists %q with a total of %d, want %q", start, query, got, list.Meta.Pagination.Total, want)
		}
	}
}

// filterRefused checks that each query is a notice on the page, and a 400 for JSON and exports, that holds its words.
func filterRefused(t *testing.T, client *testpanel.Client, wordsByQuery map[string]string) {
	t.Helper()
	for query, words := range wordsByQuery {
		client := client.In(t)
		testdb.Contains(t, client.Get("posts?"+query).Expect(http.StatusOK).Text("#list .tg-alert"), words)
		testdb.Contains(t, client.Get("posts?"+query, "Accept", "application/json").Expect(http.StatusBadRequest).Body, words)
		client.Get("posts/export.csv?" + query).Expect(http.StatusBadRequest)
	}
}

// filterKeys returns the keys of a page's rows.
func filterKeys(page *testpanel.Page) string { return page.Text("tbody .tg-row-link") }

func filterChips(page *testpanel.Page) []string { return page.Texts(".tg-indicators .tg-badge") }

func filterOptions(page *testpanel.Page, name string) []string {
	return page.Texts(`select[name="` + name + `"] option:not([value=""])`)
}
