package conformance

import (
	"errors"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/tree"
)

type crate struct {
	ID      uint
	Name    string
	Code    string
	Secret  string
	Worth   decimal.Decimal `gorm:"type:decimal(12,2)"`
	Bottles []bottle
	Labels  []sticker `gorm:"many2many:crate_stickers"`
}

type bottle struct {
	ID      uint
	CrateID uint
	Name    string
}

type sticker struct {
	ID   uint
	Name string
}

func stackCrates(t *testing.T, db *gorm.DB, count int) {
	migrate(t, db, &crate{}, &bottle{})
	all := make([]crate, count)
	for i := range all {
		all[i] = crate{Name: fmt.Sprint("c", i+1), Code: fmt.Sprint("k", i+1), Secret: "hush", Worth: amount("1.25")}
	}
	testdb.Must(t, db.CreateInBatches(all, 100).Error)
}

func crates(more func(t *table.Table[crate], c *crate)) *resource.Resource[crate] {
	return resource.New[crate]().Table(func(t *table.Table[crate], c *crate) {
		t.Text(&c.Name).Sortable().Searchable()
		t.PerPage(2, 50)
		more(t, c)
	})
}

func TestTheExportDialogChoosesRowsColumnsAndFormat(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		stackCrates(t, db, 5)
		s := serve(t, db, crates(func(t *table.Table[crate], c *crate) {
			t.Text(&c.Code).ExportOnly().ExportFunc(func(c *panel.Context) any { return strings.ToUpper(t.Record(c).Code) })
			t.Money(&c.Worth, "EUR")
			t.Number(table.CountOf(&c.Bottles)).Hidden()
			t.Text(&c.Secret).VisibleFunc(func(*panel.Context) bool { return false })
		}))
		const list = "crates?sort=-name&page=2"
		dialog := func(admin *client) *testpanel.Form {
			return admin.Get(list).Click("#export-options").Form().Set("format", "csv")
		}
		selected := func(admin *client, ticked url.Values) *testpanel.Form {
			return admin.Get(list).Press(`#list-selection [formaction*="export"]`, ticked).Form().Set("format", "csv")
		}
		s.run("an export-only column is in no page", func(t *testing.T, admin *client) {
			lacks(t, admin.Get(list).Text(".tg-table")+fmt.Sprint(admin.List(list).Data), "Code", "k3", "K3")
			testdb.Equal(t, admin.Get(list).Click("#export-csv").CSV()[:2], [][]string{{"ID", "Name", "Worth", "Code"}, {"5", "c5", "1.25", "K5"}})
		})
		for _, columns := range [][]string{{"name"}, {"name", "bottles_count"}} {
			s.run(fmt.Sprint("rows keep the list's order with ", columns), func(t *testing.T, admin *client) {
				names := func(f *testpanel.Form) string {
					return strings.Join(nth(f.Set("column", columns...).Submit().CSV(), 0), " ")
				}
				testdb.Equal(t, names(dialog(admin)), "Name c5 c4 c3 c2 c1")
				testdb.Equal(t, names(dialog(admin).Set("rows", "page")), "Name c3 c2")
				testdb.Equal(t, names(selected(admin, url.Values{"_keys": {"1", "4", "99"}})), "Name c4 c1")
				testdb.Equal(t, names(selected(admin, url.Values{"_all": {"true"}, "_except": {"2 5"}})), "Name c4 c3 c1")
				many := url.Values{"_keys": {"3" + strings.Repeat(" 77", 1500)}}
				testdb.Equal(t, names(selected(admin, many)), "Name c3")
			})
		}
		s.run("columns get their headings, and CSV its separator", func(t *testing.T, admin *client) {
			file := dialog(admin).Set("column", "worth", "bottles_count").Set("heading.worth", "=Wert").Set("separator", "semicolon").Set("rows", "page").Submit()
			testdb.Equal(t, file.Body, "\uFEFF'=Wert;Bottles\n1,25;0\n1,25;0\n")
			testdb.Contains(t, admin.Get("crates/export.csv?separator=tab").Body, "1\tc1\t1.25\tK1")
			testdb.Contains(t, admin.Get("crates/export.csv?separator=x").Expect(http.StatusBadRequest).Body, "separator")
		})
		s.run("a workbook can end in totals", func(t *testing.T, admin *client) {
			for _, file := range []*testpanel.Page{dialog(admin).Set("format", "xlsx").Set("totals", "true").Submit(), admin.Get("crates/export.xlsx?totals=true")} {
				cells := file.Cells()
				testdb.Equal(t, cells[len(cells)-1][:3], []string{"Total", "", "€6.25"})
			}
		})
		s.run("a column that the user may not see cannot be asked for", func(t *testing.T, admin *client) {
			lacks(t, admin.Get(list).Click("#export-options").Text("form"), "Secret")
			lacks(t, dialog(admin).Set("column", "secret").Submit().Expect(http.StatusBadRequest).Body, "hush")
			testdb.Contains(t, dialog(admin).Set("column", "").Submit().Toast(), "Choose at least one column.")
		})
		s.run("it needs the ability to export", func(t *testing.T, _ *client) {
			testdb.Must(t, s.Panel.Access().Grant("reader", "crates", access.View))
			reader := s.User("reader")
			page := reader.Get(list)
			testdb.Equal(t, page.Find(".tg-exports").Length(), 0)
			reader.Get("crates/-/export/options").Expect(http.StatusForbidden)
			reader.Post("crates/-/export", url.Values{"_csrf": {page.Find(`[name="_csrf"]`).AttrOr("value", "")}}).Expect(http.StatusForbidden)
		})
	})
}

type limb struct {
	ID       uint
	Name     string
	ParentID *uint
	Parent   *limb
}

func TestRelationManagersAndTreesExport(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		stackCrates(t, db, 2)
		migrate(t, db, &limb{})
		insert(t, db, []bottle{{CrateID: 1, Name: "mine"}, {CrateID: 2, Name: "theirs"}, {CrateID: 1, Name: "mine too"}})
		insert(t, db, []sticker{{Name: "red"}, {Name: "blue"}})
		exec(t, db, "INSERT INTO crate_stickers (crate_id, sticker_id) VALUES (1, 2), (2, 1)")
		for _, l := range []limb{{Name: "b"}, {Name: "a"}, {Name: "b1", ParentID: new(uint(1))}, {Name: "a1", ParentID: new(uint(2))}, {Name: "a1x", ParentID: new(uint(4))}} {
			insert(t, db, l)
		}
		site := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{ExportRows: 5}},
			resource.New[crate]().Relations(func(r *resource.Relations[crate], c *crate) {
				resource.Relation[bottle](r, &c.Bottles)
				resource.Relation[sticker](r, &c.Labels)
			}),
			resource.New[limb]().Tree(func(*tree.Tree[limb], *limb) {}))
		admin := site.Admin()
		testdb.Equal(t, admin.Get("crates/1").Click("#export-csv").CSV(), [][]string{{"ID", "Name"}, {"1", "mine"}, {"3", "mine too"}})
		testdb.Equal(t, admin.Get("crates/1?relation=labels").Click("#export-xlsx").Cells(), [][]string{{"ID", "Name"}, {"2", "blue"}})
		admin.Get("crates/9/bottles/export.csv").Expect(http.StatusNotFound)
		testdb.Equal(t, admin.Get("limbs").Press("#export-csv").CSV(), [][]string{
			{"ID", "Level", "Name", "Parent"}, {"2", "1", "a", ""}, {"4", "2", "a1", "a"}, {"5", "3", "a1x", "a1"}, {"1", "1", "b", ""}, {"3", "2", "b1", "b"},
		})
		admin.Get("crates/export.csv?tree=true").Expect(http.StatusBadRequest)

		// A job finds its parent as the request did.
		insert(t, db, []bottle{{CrateID: 2}, {CrateID: 2}, {CrateID: 2}, {CrateID: 2}, {CrateID: 2}})
		admin.Get("crates/2").Press("#export-csv").Expect(http.StatusSeeOther)
		testdb.Equal(t, nth(admin.Jobs("done").Click(".tg-job a").CSV(), 0), []string{"ID", "2", "4", "5", "6", "7", "8"})
	})
}

func TestALargeExportBecomesAJob(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		stackCrates(t, db, 12)
		var stalls atomic.Bool
		site := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{ExportRows: 10}}, crates(func(t *table.Table[crate], c *crate) {
			t.Text(&c.Code).ExportFunc(func(c *panel.Context) any {
				if stalls.Load() && t.Record(c).ID == 7 {
					<-c.Done()
				}
				return nil
			})
		}))
		admin := site.Admin()
		testdb.Equal(t, len(admin.Get("crates?search=c1").Click("#export-csv").CSV()), 5)
		testdb.Equal(t, len(admin.Get("crates/export.csv").CSV()), 13)

		page := admin.Get("crates?sort=-name")
		page.Press("#export-xlsx")
		testdb.Contains(t, page.Press("#export-xlsx").Toast(), "Export of 12 crates", "You will be notified")
		testdb.Equal(t, admin.Jobs("done").Find(".tg-job").Length(), 1)
		testdb.Eventually(t, "a notification", func() bool { return strings.Contains(admin.Get("-/notifications").Body, "holds 12 rows") })
		testdb.Equal(t, nth(admin.Get("-/notifications").Click(".tg-notification a").Cells(), 1)[:3], []string{"Name", "c9", "c8"})

		stalls.Store(true)
		admin.Get("crates").Press("#export-csv")
		testdb.Eventually(t, "progress", func() bool { return admin.Get("-/jobs").Text(".tg-progress") == "50%" })
		admin.Get("-/jobs").Press(`[data-state="running"] button`)
		testdb.Equal(t, admin.Jobs("cancelled").Find(`[data-state="cancelled"] a`).Length(), 0)
		testdb.Equal(t, len(site.Stored()), 1)
	})
}

func TestAnExportIsOneSnapshotAndBlocksNoWriter(t *testing.T) {
	t.Parallel()
	for name, query := range map[string]string{"in one statement": "", "in batches": "?columns=bottles_count"} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				const rows = 2500
				stackCrates(t, db, rows)
				var once sync.Once
				written := errors.New("nothing was written")
				s := serve(t, db, crates(func(t *table.Table[crate], c *crate) {
					t.Text(&c.Code).ExportFunc(func(c *panel.Context) any {
						once.Do(func() {
							written = errors.Join(db.Exec("UPDATE crates SET code = 'changed'").Error, db.Exec("DELETE FROM crates WHERE id = 2400").Error,
								db.Create(&bottle{CrateID: 2000}).Error, db.Create(&crate{Name: "late"}).Error)
						})
						return t.Record(c).Code
					})
					t.Number(table.CountOf(&c.Bottles)).Hidden()
				}))
				file := s.admin.Get("crates/export.csv" + query)
				testdb.Must(t, written)
				testdb.Equal(t, len(file.CSV()), rows+1)
				testdb.Contains(t, file.Body, "c2400,k2400")
				lacks(t, file.Body, "changed", "late", "k2000,1")
			})
		})
	}
}

func TestAClientThatLeavesStopsAnExport(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	stackCrates(t, db, 2000)
	var last atomic.Uint64
	s := serve(t, db, crates(func(t *table.Table[crate], c *crate) {
		t.Text(&c.Code).ExportFunc(func(c *panel.Context) any {
			if last.Store(uint64(t.Record(c).ID)); t.Record(c).ID == 1000 {
				<-c.Done()
			}
			return strings.Repeat("x", 100)
		})
	}))
	answer, err := s.admin.HTTP.Do(s.admin.Request(http.MethodGet, "crates/export.csv", nil))
	testdb.Must(t, err)
	_, err = io.ReadFull(answer.Body, make([]byte, 100))
	testdb.Must(t, errors.Join(err, answer.Body.Close()))
	pool, err := db.DB()
	testdb.Must(t, err)
	busy := pool.Stats().InUse
	testdb.Eventually(t, "the query to end", func() bool { return pool.Stats().InUse < max(busy, 1) })
	testdb.Equal(t, last.Load() < 2000, true)
	testdb.Equal(t, s.Log(), "")
}

func TestAnActionOnManyRecordsBecomesAJob(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		stackCrates(t, db, 450)
		type input struct{ Code string }
		recode := actions.Ask("recode", nil, func(c *panel.Context, record *crate, in *input) error {
			if record.ID == 300 && in.Code == "slow" {
				<-c.Done()
			}
			if record.Code = in.Code; record.ID == 2 {
				return panel.Halt("It is sealed.")
			}
			return nil
		})
		site := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{BulkRecords: 100}}, crates(func(t *table.Table[crate], _ *crate) {
			t.BulkActions(recode, actions.Edit[crate](), actions.Delete[crate]())
		}))
		admin := site.Admin()
		onAll := func(list, action string) *testpanel.Form {
			return admin.Get(list).Press(`[formaction$="selection/`+action+`"]`, url.Values{"_all": {"true"}, "_except": {"1"}}).Form()
		}
		testdb.Contains(t, onAll("crates?search=c45", "recode").Set("code", "few").Submit().Toast(), "2 crates")
		testdb.Equal(t, admin.Get("-/jobs").Find(".tg-job").Length(), 0)

		form := onAll("crates", "recode").Set("code", "new")
		form.Submit()
		testdb.Contains(t, form.Submit().Toast(), "Recode: 449 crates", "in the background")
		jobs := admin.Jobs("done")
		testdb.Equal(t, jobs.Find(".tg-job").Length(), 1)
		testdb.Contains(t, jobs.Text(".tg-job"), "448", "It is sealed.")
		testdb.Equal(t, count[crate](t, db, "code = 'new'"), 448)

		onAll("crates", "edit").Set("_fields", "name").Set("name", "same").Submit().Expect(http.StatusSeeOther)
		admin.Jobs("done")
		testdb.Equal(t, count[crate](t, db, "name = 'same' AND code <> ''"), 449)

		onAll("crates", "recode").Set("code", "slow").Submit()
		testdb.Eventually(t, "progress", func() bool { return admin.Get("-/jobs").Text(".tg-progress") == "44%" })
		admin.Get("-/jobs").Press(`[data-state="running"] button`)
		testdb.Contains(t, admin.Jobs("cancelled").Text(`[data-state="cancelled"]`), "199", "It was cancelled.")
		testdb.Equal(t, count[crate](t, db, "code = 'slow'"), 199)

		onAll("crates", "delete").Submit()
		admin.Jobs("done")
		testdb.Equal(t, count[crate](t, db, "id > 0"), 1)
		testdb.Equal(t, site.Log(), "")
	})
}
