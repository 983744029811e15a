package resource_test

import (
	"database/sql"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/google/uuid"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
)

type sale struct {
	ID      uint
	Region  string          `gorm:"size:20"`
	Amount  decimal.Decimal `gorm:"type:decimal(12,2)"`
	VaultID uint
	Vault   vault
	SoldAt  time.Time
}

// takings are the sales of one region.
type takings struct {
	Region string `gorm:"primaryKey"`
	Sales  int
	Amount decimal.Decimal `gorm:"type:decimal(12,2)"`
	Latest time.Time
}

// receipt has no key.
type receipt struct {
	Region string
	Amount *decimal.Decimal `gorm:"type:decimal(12,2)"`
}

func march(day int) time.Time { return time.Date(2026, 3, day, 12, 30, 0, 0, time.UTC) }

func addSales(t *testing.T, db *gorm.DB) {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&vault{}, &sale{}))
	testdb.Must(t, db.Create([]vault{{Name: "Cellar"}, {Name: "Attic"}}).Error)
	for i, region := range []string{"north", "south", "north", "west", "south", "north"} {
		testdb.Must(t, db.Create(&sale{Region: region, Amount: decimal.New(int64(1010*(i+1)), -2), VaultID: uint(1 + i%2), SoldAt: march(i + 1)}).Error)
	}
}

func byRegion(c *panel.Context) *gorm.DB {
	return panel.SourceOf[sale](c).Query(c).Select("region, COUNT(*) AS sales, ROUND(SUM(amount), 2) AS amount, MAX(sold_at) AS latest").Group("region")
}

// column returns one column of a list's JSON.
func column(client *testpanel.Client, path, name string) (values []string) {
	for _, row := range client.List(path).Data {
		values = append(values, fmt.Sprint(row[name]))
	}
	return values
}

// watch returns a function that waits until the page is stale, and returns it as it then is.
func watch(t *testing.T, client *testpanel.Client, path string) func() *testpanel.Page {
	stream := client.Watch("-/events", client.Get(path).Region("main"))
	return func() *testpanel.Page {
		t.Helper()
		if _, open := stream.Next(); !open {
			t.Fatal("the event stream has ended")
		}
		return client.Get(path)
	}
}

func TestAGroupedQueryIsATableLikeAnyOther(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		addSales(t, db)
		sales := resource.New[sale]().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("region <> ?", "west") })
		grouped := resource.New[takings]().From(byRegion).Table(func(t *table.Table[takings], r *takings) {
			t.Text(&r.Region).Searchable().Sortable()
			t.Number(&r.Sales).Sortable()
			t.Money(&r.Amount, "USD").Sortable().Summarize(table.Sum)
			t.DateTime(&r.Latest).Sortable()
			t.Tab("busy", "Busy", func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("sales > ?", 2) })
			t.SelectFilter(&r.Sales)
			t.DateFilter(&r.Latest)
		})
		site := testpanel.Start(t, db, panel.Config{}, sales, grouped)
		admin := site.Admin()

		page := admin.Get("takings").Expect(http.StatusOK)
		testdb.Equal(t, page.Rows(), [][]string{{"north", "3", "$101.00", "Mar 6, 2026 12:30"}, {"south", "2", "$70.70", "Mar 5, 2026 12:30"}})
		testdb.Contains(t, page.Text("tfoot"), "$171.70")
		for query, want := range map[string]string{
			"sort=amount": "south north", "sort=-latest": "north south", "search=SOU": "south", "tab=busy": "north",
			"filter[sales]=2": "south", "filter[latest][from]=2026-03-06": "north",
		} {
			testdb.Equal(t, query+": "+strings.Join(column(admin, "takings?"+query, "region"), " "), query+": "+want)
		}
		testdb.Equal(t, admin.Get("takings/export.csv?tab=busy").CSV()[1][:3], []string{"north", "3", "101.00"})
		testdb.Contains(t, page.Click(".tg-row-link").Expect(http.StatusOK).Text("main"), "north", "Mar 6, 2026")

		changed := watch(t, admin, "takings")
		testdb.Must(t, db.Create(&sale{Region: "east", Amount: decimal.New(5, 0), VaultID: 1, SoldAt: march(9)}).Error)
		testdb.Equal(t, changed().Rows()[0], []string{"east", "1", "$5.00", "Mar 9, 2026 12:30"})

		// The query starts from the sales' own, so it needs their rules too.
		clerk := site.User("clerk")
		testdb.Must(t, site.Panel.Access().Grant("clerk", "takings", access.View))
		clerk.Get("takings").Expect(http.StatusForbidden)
		testdb.Must(t, site.Panel.Access().Grant("clerk", "sales", access.View))
		testdb.Equal(t, len(clerk.Get("takings").Rows()), 3)
	})
}

// route is a plugin of one route for every user.
type route struct {
	method, path string
	handle       func(c *panel.Context) error
}

func (p route) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: p.method, Path: p.path, Allow: panel.SignedIn, Handle: p.handle, Live: p.method == http.MethodGet})
}

func TestNothingWritesToAReadOnlyResource(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		addSales(t, db)
		var noted atomic.Int64
		note := actions.New[sale]("note").Run(func(_ *panel.Context, s *sale) error {
			noted.Add(int64(s.ID))
			return nil
		})
		rename := actions.New[sale]("rename").Run(func(_ *panel.Context, s *sale) error {
			s.Region = "elsewhere"
			return nil
		})
		sales := resource.New[sale]().ReadOnly().Table(func(t *table.Table[sale], s *sale) {
			t.Text(&s.Region)
			t.RowActions(note, rename)
			t.BulkActions(note)
		})
		write := route{http.MethodPost, "/write", func(c *panel.Context) error {
			source, change := panel.SourceOf[sale](c), panel.Change[sale]{Ability: "own"}
			for _, operation := range []panel.Operation{panel.Create, panel.Update, panel.Delete, panel.ForceDelete} {
				_, one := source.Write(c, operation, "1", change)
				_, all := source.WriteAll(c, operation, panel.Selection{All: true}, change)
				if !errors.Is(one, panel.ErrForbidden) || !errors.Is(all, panel.ErrForbidden) {
					return fmt.Errorf("the operation %d gave %w and %w", operation, one, all)
				}
			}
			return c.Redirect(c.URL())
		}}
		site := testpanel.Start(t, db, panel.Config{}, sales, resource.New[sale]().Slug("plain").ReadOnly(), write)
		admin := site.Admin()
		token := admin.Get("sales").FormAt(`form[action$="/logout"]`).Values

		for _, page := range []*testpanel.Page{admin.Get("plain"), admin.Get("plain/1")} {
			testdb.Equal(t, page.Expect(http.StatusOK).Texts(`main [href$="/edit"], main [href$="/create"], main [href$="/delete"], .tg-row-select`), nil)
		}
		for _, path := range []string{"plain/create", "plain/1/edit", "plain/1/delete", "plain/-/selection/delete"} {
			admin.Get(path).Expect(http.StatusNotFound)
			if status := admin.Post(path, token).Status; status != http.StatusNotFound && status != http.StatusMethodNotAllowed {
				t.Errorf("a post to %s answered %d", path, status)
			}
		}
		admin.Post("write", token).Expect(http.StatusSeeOther)

		admin.Post("sales/2/note", token).Expect(http.StatusSeeOther)
		testdb.Equal(t, noted.Load(), 2)
		admin.Post("sales/2/rename", token).Expect(http.StatusInternalServerError)
		testdb.Contains(t, site.Log(), "an action has changed a sale, which cannot be saved because the sales are read-only")
		testdb.Equal(t, column(admin, "sales", "region"), []string{"north", "south", "north", "west", "south", "north"})

		// An action that runs needs the ability to update, as it does anywhere.
		clerk := site.User("clerk")
		testdb.Must(t, site.Panel.Access().Grant("clerk", "sales", access.View))
		clerk.Get("sales/2/note").Expect(http.StatusForbidden)
	})
}

func TestAViewWithoutAKeyIsListedPagedAndExported(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		addSales(t, db)
		testdb.Must(t, db.Exec("CREATE VIEW receipts AS SELECT region, amount FROM sales UNION ALL SELECT region, NULL FROM sales").Error)
		lookUp := actions.New[receipt]("map").URLFunc(func(_ *panel.Context, r *receipt) string { return "/map/" + r.Region })
		receipts := resource.New[receipt]().ReadOnly().Table(func(t *table.Table[receipt], r *receipt) {
			t.Text(&r.Region).Sortable().Searchable()
			t.Money(&r.Amount, "USD")
			t.TabsBy(&r.Region)
			t.PerPage(5)
			t.RowActions(lookUp)
		})
		admin := testpanel.Start(t, db, panel.Config{}, receipts, resource.New[receipt]().Slug("derived").ReadOnly()).Admin()

		var walked []string
		for page := range 3 {
			for _, row := range admin.Get("receipts?sort=-region&page=" + strconv.Itoa(page+1)).Expect(http.StatusOK).Rows() {
				walked = append(walked, strings.TrimSpace(strings.Join(row, " ")))
			}
		}
		testdb.Equal(t, walked, []string{
			"west $40.40", "west", "south $50.50", "south $20.20", "south", "south", "north $60.60", "north $30.30", "north $10.10", "north", "north", "north",
		})
		testdb.Equal(t, admin.Get("receipts/export.csv?tab=west").CSV(), [][]string{{"Region", "Amount"}, {"west", ""}, {"west", "40.40"}})
		testdb.Equal(t, admin.List("receipts?search=west").Data, []map[string]any{{"region": "west", "amount": nil}, {"region": "west", "amount": "40.40"}})
		page := admin.Get("receipts")
		testdb.Equal(t, page.Find(".tg-row-link, .tg-row-select").Length(), 0)
		testdb.Equal(t, page.Find(`[href="/map/north"]`).Length(), 5)
		admin.Get("receipts/north").Expect(http.StatusNotFound)
		testdb.Equal(t, admin.List("derived").Meta.Pagination.Total, 12)

		changed := watch(t, admin, "receipts?tab=west")
		testdb.Must(t, db.Model(&sale{}).Where("region = ?", "west").Update("amount", 7).Error)
		testdb.Equal(t, changed().Rows(), [][]string{{"west", ""}, {"west", "$7.00"}})
	})
}

// quote is in no database.
type quote struct {
	Code    string `gorm:"primaryKey"`
	Price   decimal.Decimal
	Change  float64
	Volume  uint64
	Open    bool
	At      time.Time
	Expires *time.Time `gorm:"type:date"`
	Note    sql.NullString
	Ref     uuid.UUID `gorm:"type:uuid"`
	Extra   json.RawMessage
	Tags    []string `gorm:"serializer:json"`
	VaultID uint
	Vault   *vault
	Source  string `gorm:"-"`
	desk    string
}

func quotes() []quote {
	tokyo := time.FixedZone("", 9*60*60)
	return []quote{
		{
			Code: "zinc", Price: decimal.RequireFromString("12345678901234567.891"), Change: -0.5, Volume: math.MaxUint64, Open: true,
			At: time.Date(2026, 3, 2, 1, 0, 0, 123456789, tokyo), Expires: new(march(20)), Note: sql.NullString{String: `it's a "q?" \ 日本 😀`, Valid: true},
			Ref: uuid.UUID{1}, Extra: json.RawMessage(`{"grade": "A"}`), Tags: []string{"metal"}, VaultID: 2, Vault: &vault{Name: "As given"}, Source: "wire", desk: "east",
		},
		{Code: "amber", Price: decimal.RequireFromString("9.5"), Change: 10, Volume: 9, At: march(1).Add(6 * time.Hour), Extra: json.RawMessage(`{oops`), VaultID: 1},
		{Code: "null", Price: decimal.RequireFromString("10.25"), Change: math.NaN(), Volume: 10, Note: sql.NullString{String: "a\x00b\xff", Valid: true}},
	}
}

func TestASliceIsATableLikeAnyOther(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		addSales(t, db)
		var calls atomic.Int64
		var picked signal.Value[string]
		held := signal.NewValue(quotes())
		pick := actions.New[quote]("pick").Run(func(_ *panel.Context, q *quote) error {
			picked.Update(func(before string) string { return before + q.Code + ":" + q.desk + " " })
			return nil
		})
		rows := func(c *panel.Context) ([]quote, error) {
			calls.Add(1)
			return held.Get(c)
		}
		listed := resource.New[quote]().Rows(rows).MaxRows(4).Table(func(t *table.Table[quote], q *quote) {
			t.Text(&q.Code).Searchable().Sortable().Format(func(c *panel.Context) string {
				q := t.Record(c)
				return q.Code + q.Source + q.desk
			})
			t.Number(&q.Price).Sortable()
			t.Number(&q.Change).Sortable().Summarize(table.Sum)
			t.Number(&q.Volume).Sortable()
			t.Boolean(&q.Open).Sortable()
			t.DateTime(&q.At).Sortable()
			t.Text(&q.Note).Searchable()
			t.Text(panel.JSONPath(&q.Extra, "grade")).Searchable()
			t.Text(&q.Tags).Searchable()
			t.Text(&q.Vault.Name).Sortable().Searchable()
			t.TabsBy(&q.Code)
			t.SelectFilter(&q.Open)
			t.SelectFilter(&q.Price)
			t.SelectFilter(&q.Ref)
			t.DateFilter(&q.At)
			t.DateFilter(&q.Expires)
			t.RowActions(pick)
			t.BulkActions(pick)
		})
		site := testpanel.Start(t, db, panel.Config{}, listed, resource.New[quote]().Slug("bare").Rows(rows).Table(func(t *table.Table[quote], q *quote) {
			t.Text(&q.Code).Format(func(c *panel.Context) string { return t.Record(c).Code + t.Record(c).Source })
		}))
		admin := site.Admin()

		calls.Store(0)
		page := admin.Get("quotes").Expect(http.StatusOK)
		testdb.Equal(t, calls.Load(), 1)
		testdb.Equal(t, page.Rows()[0], []string{
			"zincwireeast", "12,345,678,901,234,567.891", "-0.5", "18,446,744,073,709,551,615", "Yes", "Mar 1, 2026 16:00", `it's a "q?" \ 日本 😀`, "A", `["metal"]`, "Attic",
		})
		testdb.Contains(t, page.Text("tfoot"), "9.5")
		testdb.Equal(t, held.Peek()[0].Vault.Name, "As given")
		for query, want := range map[string]string{
			"": "zinc amber null", "sort=code": "amber null zinc", "sort=price": "amber null zinc", "sort=change": "null zinc amber", "sort=-volume": "zinc null amber",
			"sort=at": "null zinc amber", "sort=open": "amber null zinc", "sort=vault.name": "null zinc amber", "tab=null": "null",
			"search=" + url.QueryEscape(`"q?" \ 本 😀`): "zinc", "search=metal": "zinc", "search=cellar": "amber",
			"filter[open]=true": "zinc", "filter[price]=9.50": "amber", "filter[ref]=" + uuid.UUID{1}.String(): "zinc",
			"filter[at][to]=2026-03-01": "zinc amber", "filter[expires][from]=2026-03-20&filter[expires][to]=2026-03-20": "zinc",
		} {
			testdb.Equal(t, query+": "+strings.Join(column(admin, "quotes?"+query, "code"), " "), query+": "+want)
		}
		testdb.Equal(t, column(admin, "quotes", "at")[0], "2026-03-01T16:00:00.123456789Z")
		testdb.Equal(t, admin.Get("quotes/export.csv?tab=zinc").CSV()[1][:3], []string{"zinc", "zincwireeast", "12345678901234567.891"})
		testdb.Equal(t, admin.Get("bare").Rows(), [][]string{{"zincwire"}, {"amber"}, {"null"}})
		testdb.Equal(t, admin.Get("bare/export.csv").CSV()[1], []string{"zinc", "zincwire"})
		testdb.Contains(t, admin.Get("quotes/amber").Expect(http.StatusOK).Text("main"), "9.5", "Cellar")
		admin.Get("quotes/tin").Expect(http.StatusNotFound)

		page.Press(`[formaction$="/zinc/pick"]`).Expect(http.StatusSeeOther)
		admin.Get("quotes?filter[open]=false").Press(`[formaction$="/selection/pick"]`, url.Values{posted.All: {"true"}}).Form().Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, picked.Peek(), "zinc:east amber: null: ")

		calls.Store(0)
		site.User("clerk").Get("quotes").Expect(http.StatusForbidden)
		testdb.Equal(t, calls.Load(), 0)

		changed := watch(t, admin, "bare")
		held.Set(nil)
		testdb.Contains(t, changed().Text("main"), "No quotes yet")
		held.Set(make([]quote, 5))
		testdb.Contains(t, admin.Get("quotes").Expect(http.StatusInternalServerError).Text("main"), "There are 5 quotes, which is more than this table's limit of 4 rows.")
	})
}

func TestCursorsGroupsSQLAndJSONColumnsWorkOverASlice(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		listed := resource.New[quote]().Rows(func(*panel.Context) ([]quote, error) { return quotes(), nil }).Table(func(t *table.Table[quote], q *quote) {
			t.Text(&q.Code)
			t.Number(table.SQL[int]("Letters", "LENGTH(code)")).Sortable()
			t.JSONColumns(&q.Extra)
			t.GroupBy(&q.Open)
			t.Paginate(table.Cursor)
			t.PerPage(1, 10)
		})
		admin := testpanel.Start(t, db, panel.Config{}, listed).Admin()
		for query, want := range map[string]string{"": "zinc amber null", "sort=-letters": "amber null zinc", "sort=extra.grade": "amber null zinc"} {
			page := admin.Get("quotes?" + query)
			second := page.Click(`a[rel="next"]`)
			testdb.Equal(t, page.Text(".tg-row-link")+" "+second.Text(".tg-row-link")+" "+second.Click(`a[rel="next"]`).Text(".tg-row-link"), want)
		}
		testdb.Equal(t, admin.Get("quotes/export.csv").CSV(), [][]string{{"Code", "Letters", "Grade"}, {"zinc", "4", "A"}, {"amber", "5", ""}, {"null", "4", ""}})
		testdb.Equal(t, admin.Get("quotes?group=open&per_page=10").Expect(http.StatusOK).Texts(".tg-row-link"), []string{"amber", "null", "zinc"})
	})
}

// ledger is a vault with its sales.
type ledger struct {
	ID    uint
	Name  string
	Sales []sale `gorm:"foreignKey:VaultID"`
}

func TestRelationsKeepToWhatIsReadOnly(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		addSales(t, db)
		ledgers := func(slug string, configure func(*resource.Resource[sale])) panel.Plugin {
			return resource.New[ledger]().Slug(slug).From(func(c *panel.Context) *gorm.DB { return c.DB().Raw("SELECT id, name FROM vaults WHERE id > ?", 0) }).
				Relations(func(r *resource.Relations[ledger], l *ledger) { configure(resource.Relation[sale](r, &l.Sales)) })
		}
		sales := resource.New[sale]().Table(func(t *table.Table[sale], s *sale) {
			t.Text(&s.Region)
			t.RowActions(actions.Edit[sale]())
		})
		open := ledgers("open", func(*resource.Resource[sale]) {})
		closed := ledgers("closed", func(r *resource.Resource[sale]) { r.ReadOnly() })
		admin := testpanel.Start(t, db, panel.Config{}, sales, open, closed).Admin()

		// The sales have a resource of their own, so a read-only parent does not keep them from changing.
		admin.Get("open/2/sales/create").Form().Set("region", "east").Set("amount", "1").Submit().Expect(http.StatusSeeOther)
		page := admin.Get("closed/2").Expect(http.StatusOK)
		testdb.Equal(t, page.Rows(), [][]string{{"south"}, {"west"}, {"north"}, {"east"}})
		testdb.Equal(t, page.Find(`main [href$="/edit"], main [href$="/create"]`).Length(), 0)
		admin.Get("closed/2/sales/2/edit").Expect(http.StatusForbidden)
		admin.Get("open/2/sales/2/edit").Expect(http.StatusOK)
	})
}

func TestAFailingOriginFailsItsPage(t *testing.T) {
	t.Parallel()
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{},
		resource.New[receipt]().Rows(func(*panel.Context) ([]receipt, error) { return nil, panel.Halt("The till is closed.") }),
		resource.New[takings]().From(func(c *panel.Context) *gorm.DB { return panel.SourceOf[takings](c).Query(c) }),
		resource.New[takings]().Slug("none").From(func(*panel.Context) *gorm.DB { return nil }),
	)
	admin := site.Admin()
	testdb.Contains(t, admin.Get("receipts").Text("main"), "The till is closed.")
	admin.Get("takings").Expect(http.StatusInternalServerError)
	admin.Get("none").Expect(http.StatusInternalServerError)
	testdb.Contains(t, site.Log(), "the function that gives the takings reads them itself", "the function that gives the takings returned no query")
}

func TestEveryMistakeInAnOriginIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	none := func(*panel.Context) ([]receipt, error) { return nil, nil }
	wrong.next("the function that gives the records is nil")
	missing := resource.New[takings]().From(nil)
	wrong.next("From or Rows can be called only once", "MaxRows needs a limit of 1 or more")
	twice := resource.New[receipt]().Rows(none).From(byRegion).MaxRows(0)
	wrong.next("MaxRows needs Rows")
	limited := resource.New[sale]().MaxRows(5)
	wrong.next("so its records have no pages")
	paged := resource.New[receipt]().Slug("paged").ReadOnly().RecordActions()
	wrong.next("needs a primary key to find its record by")
	run := actions.New[receipt]("run").Run(func(*panel.Context, *receipt) error { return nil })
	keyless := resource.New[receipt]().Slug("keyless").ReadOnly().Table(func(t *table.Table[receipt], _ *receipt) { t.RowActions(run) })
	edited := resource.New[sale]().Slug("edited").ReadOnly().Table(func(t *table.Table[sale], _ *sale) {
		wrong.next("writes to the sales, which are read-only")
		t.RowActions(actions.Edit[sale]())
	})
	wrong.next("must hold only small letters")
	misnamed := resource.Table[vault]("Late sales", nil)
	wrong.next("a table has no pages and no link of its own")
	grouped := resource.Table[vault]("grouped", nil).Group("Reports")
	wrong.next(`the slug "grouped" is in use`)
	again := resource.Table[vault]("grouped", nil)
	wrong.check(t, startWith(t, missing, twice, limited, paged, keyless, edited, misnamed, grouped, again))
}
