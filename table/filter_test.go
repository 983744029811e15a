package table_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

const filterAll = "1 2 3 4 5"

func filterWhere(sql string, values ...any) panel.Scope {
	return func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where(sql, values...) }
}

func filterOfEachType() panel.Plugin {
	older := table.Period{Name: "older", Label: "Older", Days: func(today time.Time) (first, last time.Time) { return first, today.AddDate(0, 0, -7) }}
	return filterList("posts", func(t *filterTable, p *filterPost) {
		t.Money(&p.Cents, "EUR").MinorUnits()
		t.TernaryFilter(&p.Pinned)
		t.TernaryFilter(&p.Pinned).Name("decided").Nullable()
		t.ToggleFilter(&p.Pinned).Name("top").Label("On top")
		t.TernaryFilter(&p.Title).Name("titled")
		t.TernaryFilter(&p.AuthorID).Name("signed")
		t.TernaryFilter(&p.Notes).Labels("Some", "None")
		t.TernaryFilter(panel.JSONPath(&p.Extra, "wet"))
		t.ToggleFilter(table.Exists(&p.Tags))
		t.ToggleFilterBy("odd", "Odd", func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("id = 1").Or("id = 3") })
		t.TernaryFilterBy("noted", "Noted", func(_ *panel.Context, rows *gorm.DB) *gorm.DB {
			return rows.Joins("JOIN filter_notes ON filter_notes.filter_post_id = filter_posts.id")
		}, filterWhere("id > 2"))
		t.TextFilter(&p.Title)
		t.TextFilter(&p.Author)
		t.SelectFilter(&p.Tags).Multiple()
		t.TextFilter(&p.Tags).Name("tagged")
		t.SelectFilter(table.EachOf(&p.Notes, func(n *filterNote) any { return &n.Mood }))
		t.SelectFilter(table.SQL[string]("Upper", "UPPER(status)"))
		t.NumberFilter(&p.Price)
		t.NumberFilter(&p.Cents)
		t.NumberFilter(&p.Cents).Money("BHD").MinorUnits().Name("dinars")
		t.NumberFilter(&p.Ratio)
		t.NumberFilter(table.CountOf(&p.Tags))
		t.NumberFilter(table.SumOf(&p.Notes, func(n *filterNote) any { return &n.Stars }))
		t.NumberFilter(table.SQL[decimal.Decimal]("Triple", "price * 3"))
		t.NumberFilter(panel.JSONPath(&p.Extra, "size"))
		t.DateFilter(&p.At)
		t.DateFilter(&p.Day)
		t.DateFilter(&p.At).Name("old").Presets(older)
	})
}

func TestEachTypeOfFilterKeepsItsRows(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := filterSite(t, db, filterOfEachType())
		filterExpect(t, admin, "posts?filter", map[string]string{
			"[pinned]=true": "1 3", "[pinned]=false": "2", "[pinned]=": filterAll, "[decided]=false": "4 5", "[top]=true": "1 3", "[top]=false": filterAll,
			"[titled]=true": "1 2 3", "[titled]=false": "4 5", "[signed]=false": "5", "[notes]=true": "1 2", "[notes]=false": "3 4 5",
			"[extra.wet]=true": "1", "[extra.wet]=false": "2", "[tags_exists]=true": "1 2 3",
			"[odd]=true": "1 3", "[odd]=true&search=3": "3", "[noted]=true": "1 2", "[noted]=false": "3 4 5", "[noted]=true&filter[odd]=true": "1",
			"[title]=LAIT+cafe": "1", "[title]=%25": "2", "[title]=+": filterAll, "[author]=bjorn": "2", "[tagged]=SQ": "1 2",
			"[tags]=1&filter[tags]=2": "1 2", "[tags]=3": "3", "[tags]=99": "", "[notes.mood]=glad": "1", "[notes.mood]=gone": "", "[upper]=PAID": "1 3",
			"[price][from]=0.1&filter[price][to]=19.99": "1 2", "[price][from]=19.991": "3", "[price][to]=-3": "4", "[price][from]=5&filter[price][to]=1": "",
			"[cents][from]=12.5&filter[cents][to]=12.5": "1", "[cents][from]=12.501": "2", "[dinars][from]=1.251": "2",
			"[ratio][from]=0.1&filter[ratio][to]=0.1": "1", "[ratio][from]=0.7&filter[ratio][to]=0.7": "2",
			"[tags_count][from]=1&filter[tags_count][to]=1.5": "2 3", "[notes_sum_stars][to]=2": "2 3 4 5", "[triple][to]=0.3": "1 4",
			"[extra.size][from]=9.6": "2", "[at]=today": "1", "[at]=yesterday": "2", "[at]=last_7_days": "1 2", "[at]=last_30_days": "1 2 3",
			"[at]=last_30_days&filter[at][to]=" + filterDate(-1): "2 3", "[day]=today": "1", "[day]=yesterday": "2", "[old]=older": "3 4",
		})

		page := admin.Get("posts?filter[tags]=1&filter[tags]=2&filter[cents][to]=1250.5&filter[top]=true&filter[notes]=true&filter[at]=today&filter[title]=au")
		testdb.Equal(t, filterKeys(page), "1")
		testdb.Equal(t, filterChips(page), []string{"On top", "Notes: Some", "Title: au", "Tags: go", "Tags: sql", "Cents up to: €1,250.50", "At: Today"})
		testdb.Equal(t, filterChips(page.FormAt("#list-form").Submit()), filterChips(page))
		testdb.Equal(t, filterOptions(page, "filter[notes.mood]"), []string{"cross", "glad"})
		testdb.Equal(t, filterOptions(page, "filter[upper]"), []string{"NEW", "PAID"})
		testdb.Contains(t, admin.Get("posts/-/filter-options?name=tags&search=WE").Body, `[{"value":"3","label":"web"}]`)
		testdb.Contains(t, admin.Get("posts/-/filter-options?name=notes.mood&search=gl").Body, `[{"value":"glad","label":"glad"}]`)
	})
}

func TestMalformedFiltersAreRefused(t *testing.T) {
	t.Parallel()
	problems := map[string]string{"filter[title]=" + strings.Repeat("x", 501): "limit of 500", "filter[top]=true&filter[top]=false": "only once"}
	for _, query := range []string{
		"[pinned]=1", "[odd]=yes", "[price]=5", "[price][from]=five", "[price][to]=1e400", "[price][least]=1", "[at]=older", "[old]=today", "[tags]=go", "[title][from]=a",
	} {
		name, _, _ := strings.Cut(query, "=")
		problems["filter"+query] = "filter" + name
	}
	filterRefused(t, filterSite(t, testdb.SQLite(t), filterOfEachType()), problems)
}

func TestPeriodsFollowTheCalendar(t *testing.T) {
	t.Parallel()
	days := func(period table.Period, today string) string {
		day, err := time.Parse(time.DateOnly, today)
		testdb.Must(t, err)
		first, last := period.Days(day)
		return first.Format(time.DateOnly) + " " + last.Format(time.DateOnly)
	}
	testdb.Equal(t, days(table.Last7Days, "2028-03-01"), "2028-02-24 2028-03-01")
	testdb.Equal(t, days(table.ThisMonth, "2028-02-10"), "2028-02-01 2028-02-29")
	testdb.Equal(t, days(table.LastMonth, "2028-03-31"), "2028-02-01 2028-02-29")
	testdb.Equal(t, days(table.LastMonth, "2028-01-31"), "2027-12-01 2027-12-31")
	testdb.Equal(t, days(table.ThisQuarter, "2028-12-31"), "2028-10-01 2028-12-31")
	testdb.Equal(t, days(table.ThisYear, "2028-12-31"), "2028-01-01 2028-12-31")
	testdb.Equal(t, days(table.LastYear, "2028-01-01"), "2027-01-01 2027-12-31")
}

func TestADefaultAppliesEverywhereUntilTheAddressNamesTheFilter(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := filterSite(t, db, filterList("posts", func(t *filterTable, p *filterPost) {
			t.SelectFilter(&p.Status).Multiple().Default("paid", filterStatus("new"))
			t.ToggleFilter(&p.Pinned).Default()
			t.DateFilter(&p.At).Default(table.Last7Days)
			t.BulkActions(actions.Delete[filterPost]())
		}), filterList("others", func(t *filterTable, p *filterPost) {
			t.NumberFilter(&p.Price).Default(0, nil)
			t.TernaryFilter(&p.Pinned).Default(true)
			t.TextFilter(&p.Title).Default("cafe")
			t.SelectFilter(&p.Author).DefaultFunc(func(*panel.Context) []any { return []any{1, 2} })
		}))
		filterExpect(t, admin, "posts?", map[string]string{
			"": "1", "filter[pinned]=": "1 2", "filter[pinned]=false": "1 2", "filter[at]=": "1 3", "filter[at][from]=2001-01-01": "1 3",
			"filter[at][from]=&filter[pinned]=": "1 2 3 4", "filter[at]=&filter[pinned]=&filter[status]=": filterAll,
		})
		filterExpect(t, admin, "others?", map[string]string{
			"": "1", "filter[pinned]=": "1 2", "filter[pinned]=&filter[title]=": "1 2", "filter[pinned]=&filter[title]=&filter[price]=": "1 2 4",
		})
		testdb.Equal(t, len(admin.Get("posts/export.csv").CSV()), 2)

		page := admin.Get("posts")
		testdb.Equal(t, filterChips(page), []string{"Status: Paid", "Status: New", "Pinned", "At: Last 7 days"})
		testdb.Equal(t, filterKeys(page.Click(`.tg-indicators a:contains("Pinned")`)), "1 2")
		testdb.Equal(t, filterKeys(page.FormAt("#list-form").Set("filter[pinned]", "").Submit()), "1 2")
		cleared := page.Click(`.tg-indicators a:contains("Reset")`)
		for _, same := range []*testpanel.Page{cleared, cleared.FormAt("#list-form").Submit()} {
			testdb.Equal(t, []any{filterKeys(same), len(filterChips(same)), len(same.Click("#export-csv").CSV())}, []any{filterAll, 0, 6})
		}

		testdb.Must(t, db.Exec("DELETE FROM filter_post_tags").Error)
		testdb.Must(t, db.Exec("DELETE FROM filter_notes").Error)
		page.Press(`[formaction*="/selection/delete"]`, url.Values{posted.All: {"true"}}).Form().Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, filterKeys(cleared.FormAt("#list-form").Submit()), "2 3 4 5")
	})
}

func TestAFilterNarrowsAndClearsThoseThatDependOnIt(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := filterSite(t, db, filterList("posts", func(t *filterTable, p *filterPost) {
			country := t.SelectFilter(&p.Author.Country).Name("country")
			city := t.SelectFilter(&p.Author.City).Name("city").DependsOn(country)
			t.SelectFilter(&p.Author).DependsOn(city)
			t.SelectFilter(&p.Tags).DependsOn(city)
			t.SelectFilter(&p.Status).DependsOn(country)
			t.SelectFilter(table.EachOf(&p.Notes, func(n *filterNote) any { return &n.Mood })).DependsOn(city)
			t.SelectFilter(&p.AuthorID).DependsOn(country).OptionScope(func(c *panel.Context, authors *gorm.DB) *gorm.DB {
				return authors.Where("country NOT IN ?", append(country.Chosen(c), "Peru"))
			})
			t.SelectFilter(&p.Title).DependsOn(country).OptionsFunc(func(c *panel.Context) []panel.Option {
				return []panel.Option{{Value: "in " + strings.Join(country.Chosen(c), "")}}
			})
			price := t.NumberFilter(&p.Price)
			t.ToggleFilterBy("twice", "Twice", func(c *panel.Context, rows *gorm.DB) *gorm.DB {
				from, _ := price.Range(c)
				return rows.Where("price >= ?", from.IntPart()*2)
			}).DependsOn(price).VisibleFunc(func(c *panel.Context) bool { return price.Active(c) })
		}))
		offered := func(page *testpanel.Page) (all []string) {
			for name := range strings.FieldsSeq("city author tags status notes.mood author_id title") {
				all = append(all, strings.Join(filterOptions(page, "filter["+name+"]"), ","))
			}
			return all
		}
		testdb.Equal(t, offered(admin.Get("posts")), []string{"Bergen,Oslo,Recife", "Ada,Bjørn,Idle,Luís", "go,sql,web", "New,Paid,Lost", "cross,glad", "Ada,Bjørn,Luís", "in"})
		testdb.Equal(t, offered(admin.Get("posts?filter[country]=Brazil")), []string{"Recife", "Luís", "web", "Paid", "", "Ada,Bjørn", "in Brazil"})
		page := admin.Get("posts?filter[country]=Norway&filter[city]=Bergen&filter[tags]=2&filter[price][from]=1")
		testdb.Equal(t, offered(page), []string{"Bergen,Oslo", "Bjørn", "sql", "New,Paid", "cross", "Luís", "in Norway"})
		testdb.Contains(t, admin.Get("posts/-/filter-options?name=author&search=a&filter[country]=Norway").Body, `[{"value":"1","label":"Ada"}]`)
		testdb.Contains(t, admin.Get("posts/-/filter-options?name=city&search=e&filter[country]=Norway").Body, `[{"value":"Bergen","label":"Bergen"}]`)

		testdb.Equal(t, filterChips(page.FormAt("#list-form").Submit()), filterChips(page))
		moved := page.FormAt("#list-form").Set("filter[country]", "Brazil").Submit()
		testdb.Equal(t, []string{filterKeys(moved), moved.Text("#list .tg-alert")}, []string{"3", ""})
		testdb.Equal(t, filterChips(moved), []string{"Author country: Brazil", "Price from: 1"})
		testdb.Equal(t, filterChips(page.Click(`.tg-indicators a:contains("Norway")`)), []string{"Price from: 1"})

		// An address means what it says, even where that is nothing.
		filterExpect(t, admin, "posts?", map[string]string{"filter[country]=Brazil&filter[city]=Oslo": "", "filter[twice]=true&filter[price][from]=10": "3"})
		filterRefused(t, admin, map[string]string{"filter[twice]=true": "is not known"})
		testdb.Equal(t, []int{admin.Get("posts").Find("#filter-twice").Length(), page.Find("#filter-twice").Length()}, []int{0, 1})
	})
}

func TestALongListOfOptionsIsSearchedAndNotShipped(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	admin := filterSite(t, db, filterList("posts", func(t *filterTable, p *filterPost) { t.SelectFilter(&p.Tags).Multiple() }))
	for i := range 40 {
		testdb.Must(t, db.Create(&filterTag{Name: fmt.Sprintf("a%02d", i)}).Error)
	}
	page := admin.Get("posts?filter[tags]=3")
	testdb.Equal(t, strings.Join(filterOptions(page, "filter[tags]"), " "), "web a00 a01 a02 a03 a04 a05 a06 a07 a08 a09")
	testdb.Equal(t, strings.Count(admin.Get(page.Find("tg-select").AttrOr("data-search-url", "")).Body, `"value"`), 43)
	found := page.FormAt("#list-form").Set("filter[tags][find]", "sq").Submit()
	testdb.Equal(t, []any{filterOptions(found, "filter[tags]"), filterKeys(found)}, []any{[]string{"web", "sql"}, "3"})
}

func TestAColumnsSearchStandsUnderItsHeadingForThoseWhoSeeTheColumn(t *testing.T) {
	t.Parallel()
	admin := filterSite(t, testdb.SQLite(t), filterList("posts", func(t *filterTable, p *filterPost) {
		t.TextFilter(&p.Title).InColumn()
		t.TextFilter(&p.Status).InColumn()
		t.Text(&p.Title).Label("Headline")
		t.Text(&p.Status).VisibleFunc(func(*panel.Context) bool { return false })
	}))
	page := admin.Get("posts?filter[title]=nothing")
	testdb.Equal(t, []int{page.Find(`thead input[name="filter[title]"][value=nothing]`).Length(), page.Find("thead [type=search]").Length()}, []int{1, 1})
	testdb.Equal(t, filterChips(page.FormAt("#list-form").Submit()), []string{"Headline: nothing"})
	// A browser sends the toolbar's copy, and then the column's own input.
	filterExpect(t, admin, "posts?filter[title]=nothing&filter[title]=", map[string]string{"lait": "1 3", "": filterAll})
	filterRefused(t, admin, map[string]string{"filter[status]=paid": "is not known"})
}

func TestDeferredFiltersHaveAFormOfTheirOwn(t *testing.T) {
	t.Parallel()
	admin := filterSite(t, testdb.SQLite(t), filterList("posts", func(t *filterTable, p *filterPost) {
		t.DeferFilters()
		t.SelectFilter(&p.Status).Default("new")
		t.QueryBuilder()
	}))
	page := admin.Get("posts?filter[status]=&search=3&" + ruleAt("1", "id|gt|1"))
	testdb.Equal(t, page.Find(`#list-form select[name="filter[status]"]`).Length(), 0)
	testdb.Equal(t, filterKeys(page.FormAt("#list-form").Set("search", "").Submit()), "2 3 4 5")
	applied := page.FormAt("#list-filter-form").Set("filter[status]", "paid").Submit()
	testdb.Equal(t, []string{filterKeys(applied), filterKeys(applied.FormAt("#list-form").Set("search", "").Submit())}, []string{"3", "3"})
}

func TestFiltersCanBeAddedForOneRequest(t *testing.T) {
	t.Parallel()
	admin := filterSite(t, testdb.SQLite(t), filterList("posts", func(t *filterTable, p *filterPost) {
		status := t.SelectFilter(&p.Status)
		t.Extend(func(_ *panel.Context, t *filterTable, p *filterPost) error {
			t.SelectFilter(&p.Author).DependsOn(status)
			t.Number(&p.Price)
			return nil
		})
		t.QueryBuilder()
	}))
	filterExpect(t, admin, "posts?", map[string]string{"filter[author]=1": "1 4", "filter[author]=1&" + ruleAt("1", "price|lt|0"): "4"})
	testdb.Equal(t, filterOptions(admin.Get("posts?filter[status]=new"), "filter[author]"), []string{"Ada", "Bjørn"})
}

// filterPage shows tables at /report.
type filterPage struct{ body templ.Component }

func (p filterPage) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/report", Allow: panel.SignedIn, Handle: func(c *panel.Context) error {
		return c.Render(panel.Page{Title: "Report", Body: p.body})
	}})
}

func TestTablesOnOnePageKeepTheirOwnFilters(t *testing.T) {
	t.Parallel()
	declare := func(t *filterTable, p *filterPost) {
		t.Text(&p.ID).Searchable()
		t.DeferFilters()
		status := t.SelectFilter(&p.Status)
		t.SelectFilter(&p.Author).DependsOn(status)
		t.TextFilter(&p.ID).InColumn()
		t.DateFilter(&p.At)
		table.FormFilter(t, "ask", func(f *form.Form[filterQuestion], in *filterQuestion) { f.Number(&in.Least) },
			func(_ *panel.Context, rows *gorm.DB, in *filterQuestion) *gorm.DB {
				return rows.Where("id >= ?", in.Least)
			})
		t.QueryBuilder()
	}
	left, right := resource.Table("left", declare), resource.Table("right", declare)
	admin := filterSite(t, testdb.SQLite(t), filterList("posts", func(*filterTable, *filterPost) {}), left, right, filterPage{templ.Join(left.Show(), right.Show())})

	page := admin.Get("report").FormAt("#left-list-filter-form").Set("left.filter[status]", "new").Set("left.filter[ask][least]", "3").Submit()
	page = page.Click("#right-list-rules-button").FormAt("#right-list-rules").Set("right.filter[rules][1][value]", "5").Submit()
	testdb.Equal(t, page.Texts(".tg-row-link, .tg-alert"), []string{"4", "5"})
	testdb.Equal(t, page.Find(`[name^="filter"]`).Length(), 0)
	ids := map[string]bool{}
	for _, element := range page.Find("main [id]").EachIter() {
		if id := element.AttrOr("id", ""); ids[id] {
			t.Errorf("two elements have the id %q", id)
		} else {
			ids[id] = true
		}
	}
	draft := admin.Get(page.Find("#left-list-filter-form").AttrOr("data-deferred", "") + "&left.filter[status]=paid&filter[status]=new")
	testdb.Equal(t, filterOptions(draft, "left.filter[author]"), []string{"Ada", "Luís"})
}

type filterQuestion struct {
	Least   int
	Author  uint
	Kind    string
	Since   *time.Time
	Strict  bool
	Because string
}

func TestAFormFilterParsesValidatesAndRunsItsOwnQuery(t *testing.T) {
	t.Parallel()
	narrow := func(_ *panel.Context, rows *gorm.DB, in *filterQuestion) *gorm.DB {
		if rows = rows.Where("id >= ?", in.Least); in.Author > 0 {
			rows = rows.Where("author_id = ?", in.Author)
		}
		if in.Strict {
			rows = rows.Where("pinned = ?", true)
		}
		return rows.Or("id = 2")
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := filterSite(t, db, filterList("posts", func(t *filterTable, _ *filterPost) {
			table.FormFilter(t, "ask", func(f *form.Form[filterQuestion], in *filterQuestion) {
				f.Number(&in.Least).Min(1).Required()
				f.Select(&in.Author).From(&filterAuthor{})
				f.Date(&in.Since)
				f.Toggle(&in.Strict)
				f.Text(&in.Because).VisibleFunc(func(c *panel.Context) bool { return f.Draft(c).Strict })
			}, narrow)
		}), filterList("usual", func(t *filterTable, _ *filterPost) {
			table.FormFilter(t, "ask", func(f *form.Form[filterQuestion], in *filterQuestion) { f.Number(&in.Least).Default(4) }, narrow)
		}))
		filterExpect(t, admin, "", map[string]string{
			"posts": filterAll, "posts?filter[ask][least]=&filter[ask][strict]=false": filterAll, "posts?filter[ask][least]=4": "2 4 5",
			"posts?filter[ask][least]=4&search=5": "5", "posts?filter[ask][least]=1&filter[ask][author]=1&filter[ask][strict]=true": "1 2",
			"usual": "2 4 5", "usual?filter[ask]=": filterAll, "usual?filter[ask][least]=5": "2 5",
		})
		filterRefused(t, admin, map[string]string{
			"filter[ask][least]=0": "at least 1", "filter[ask][least]=x": "Least", "filter[ask][author]=1": "Least is required.",
			"filter[ask][least]=1&filter[ask][author]=99": "Author", "filter[ask][kind]=a": "is not known", "filter[ask][least]=1&filter[ask][because]=a": "is not known",
		})
		wrong := admin.Get("posts?filter[ask][least]=0")
		testdb.Equal(t, []any{filterKeys(wrong), wrong.Find(`[name="filter[ask][least]"][value="0"][aria-invalid]`).Length()}, []any{filterAll, 1})

		page := admin.Get("posts?filter[ask][least]=1&filter[ask][author]=3&filter[ask][since]=2026-03-01&filter[ask][strict]=true&filter[ask][because]=so")
		testdb.Equal(t, filterChips(page), []string{"Least: 1", "Author: Luís", "Since: Mar 1, 2026", "Strict", "Because: so"})
		testdb.Equal(t, filterChips(page.FormAt("#list-form").Submit()), filterChips(page))
		testdb.Equal(t, filterKeys(page.Click(`.tg-indicators a:contains("Luís")`)), "1 2 3")
		testdb.Equal(t, filterChips(page.Click(`.tg-indicators a:contains("Least")`)), nil)
		for _, eased := range []*testpanel.Page{page.FormAt("#list-form").Untick("filter[ask][strict]").Submit(), page.Click(`.tg-indicators a:contains("Strict")`)} {
			testdb.Equal(t, []any{len(filterChips(eased)), eased.Text("#list .tg-alert")}, []any{3, ""})
		}
		testdb.Contains(t, admin.Get("posts/-/filter-options?name=ask&field=author&search=luis").Body, `[{"value":"3","label":"Luís"}]`)
		testdb.Equal(t, filterKeys(admin.Get("usual").Click(".tg-indicators .tg-badge")), filterAll)
	})
}

func TestWrongFiltersStopTheStart(t *testing.T) {
	t.Parallel()
	_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords()}, filterList("posts", func(t *filterTable, p *filterPost) {
		status := t.SelectFilter(&p.Status).OptionScope(filterWhere("1 = 1"))
		status.DependsOn(t.NumberFilter(&p.Price).MinorUnits().Default("some", nil))
		t.TernaryFilter(&p.Pinned).Name("status")
		t.NumberFilter(&p.Title)
		t.TextFilter(&p.Author).InColumn()
		t.SelectFilter(&p.Cents).Default("many")
		t.ToggleFilterBy("a[b]", "Brackets", nil)
		t.DateFilter(&p.At).Presets(table.Today, table.Today, table.Period{})
		t.QueryBuilder(table.Computed("Shout", func(*panel.Context, *filterPost) string { return "!" }))
		t.QueryBuilder()
		table.FormFilter(t, "ask", func(f *form.Form[filterQuestion], in *filterQuestion) { f.Password(&in.Kind) }, nil)
	}))
	testdb.Contains(t, fmt.Sprint(err), "filter_test.go:", "takes no OptionScope", "declared before it", "call Money first", `"some" is not a number`,
		`with the name "status"`, "Title is not a number", "InColumn needs a column", "cannot hold the default", "no square bracket", "scope that is nil",
		`two periods named "today"`, "a period needs", "computed in Go", "two query builders", "cannot have kind", "needs a function")
}
