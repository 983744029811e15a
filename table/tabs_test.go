package table_test

import (
	"fmt"
	"net/http"
	"net/url"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

func orderedGrades() panel.Plugin {
	return resource.New[grade]().Table(func(t *table.Table[grade], g *grade) {
		t.Text(&g.Name)
		t.Reorder(&g.Position)
	})
}

func membersByGrade() panel.Plugin {
	return members(func(t *memberTable, m *member) {
		t.Text(&m.Name).Searchable()
		t.TabsBy(&m.Grade).OptionColor(&m.Grade.Color).OptionIcon(&m.Grade.Icon)
	})
}

func tabsOf(c *testpanel.Client, address string) (tabs []string) {
	for _, tab := range c.List(address).Meta.Tabs {
		tabs = append(tabs, fmt.Sprintf("%s=%d", tab.Slug, tab.Count))
	}
	return tabs
}

func TestTabsAreTheRowsOfAnotherTableInItsOrder(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, membersByGrade(), orderedGrades())
		enrol(t, db, grade{Name: "Gold", Position: 3, Color: "warning", Icon: "star"}, grade{Name: "Crème brûlée", Position: 1, Color: `x" y`, Icon: "none"},
			grade{Name: "gold!", Position: 2}, grade{Name: "Золотой", Position: 4}, grade{Name: "金", Position: 5}, grade{Name: "★", Position: 6}, grade{Name: "All", Position: 7})
		enrol(t, db, member{Name: "Al", GradeID: new(uint(1))}, member{Name: "Ann", GradeID: new(uint(3))}, member{Name: "Bo", GradeID: new(uint(1))},
			member{Name: "Cy", GradeID: new(uint(5))}, member{Name: "Ada"})

		testdb.Equal(t, tabsOf(admin, "members"), []string{"all=5", "creme-brulee=0", "gold-3=1", "gold=2", "золотой=0", "金=1", "6=0", "all-7=0"})
		testdb.Equal(t, tabsOf(admin, "members?search=a")[:4], []string{"all=3", "creme-brulee=0", "gold-3=1", "gold=1"})
		testdb.Equal(t, listed(admin, "members?tab=gold", "name"), "Al Bo")
		testdb.Equal(t, listed(admin, "members?tab="+url.QueryEscape("金"), "name"), "Cy")
		page := admin.Get("members")
		testdb.Equal(t, page.Texts("#list-tabs a:has(.tg-icon):has(.tg-warning)"), []string{"Gold 2"})
		testdb.Equal(t, page.Find("#list-tabs .tg-icon").Length(), 1)

		admin.Get("grades").Press("#move-chevron-up-1").Expect(http.StatusSeeOther)
		testdb.Equal(t, tabsOf(admin, "members")[:4], []string{"all=5", "creme-brulee=0", "gold=2", "gold-3=1"})

		statements := testdb.Record(t, db)
		admin.List("members?search=b")
		testdb.Equal(t, readsOf(statements.Take(), "GROUP BY"), 1)
	})
}

func TestAnOpenTabFollowsItsRowThroughANewName(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, membersByGrade(), orderedGrades())
	enrol(t, db, grade{Name: "Gold"})
	enrol(t, db, member{Name: "Al", GradeID: new(uint(1))}, member{Name: "Bo"})
	region := admin.Get("members?tab=gold").Region("main")
	stream := admin.Watch("-/events", region)

	testdb.Must(t, db.Model(&grade{ID: 1}).Update("name", "Platinum").Error)
	if _, told := stream.Next(); !told {
		t.Fatal("the stream did not tell of the new name")
	}
	fresh := admin.Refresh(region)
	testdb.Equal(t, []string{fresh.Text("#list-tabs [aria-current]"), firstCells(fresh), fresh.Text(".tg-alert")}, []string{"Platinum 1", "Al", ""})
}

func TestATabHasItsOwnColumnsAndSortOnTheFirstClick(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
		t.Text(&m.Name).Sortable()
		t.Text(&m.Note)
		t.Number(&m.Visits).Sortable().Hidden()
		t.AllTab().Label("Everybody").Icon("users")
		t.TabsBy(&m.Standing).Tab("full").Label("Members").Color(themes.Primary).Columns(&m.Visits, &m.Name).DefaultSort(&m.Visits, table.Descending)
		t.Tab("hidden", "Hidden", func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows }).VisibleFunc(func(*panel.Context) bool { return false })
	}))
	full := new(standing("full"))
	enrol(t, db, member{Name: "Al", Standing: full, Visits: new(1)}, member{Name: "Bo", Standing: full, Visits: new(9)}, member{Name: "Cy"})

	page := admin.Get("members?sort=name")
	testdb.Equal(t, page.Texts("#list-tabs a"), []string{"Everybody 3", "On trial 0", "Members 2", "Left 0"})
	testdb.Equal(t, headingsOf(page), []string{"Name", "Note"})
	own := page.Click("#list-tabs a:has(.tg-primary)")
	testdb.Equal(t, own.Rows(), [][]string{{"9", "Bo"}, {"1", "Al"}})
	testdb.Equal(t, own.Click("#export-csv").CSV(), [][]string{{"ID", "Visits", "Name"}, {"2", "9", "Bo"}, {"1", "1", "Al"}})
	testdb.Equal(t, firstCells(own.Click("#list-tabs a")), "Al Bo Cy")
	admin.Get("members?tab=hidden", "Accept", "application/json").Expect(http.StatusBadRequest)
}

func TestTabsWorkInARelationManager(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, orderedGrades(), resource.New[member]().Relations(func(r *resource.Relations[member], m *member) {
		resource.Relation[member](r, &m.Pupils).Table(func(t *memberTable, m *member) {
			t.Text(&m.Name)
			t.TabsBy(&m.Grade)
		})
	}))
	enrol(t, db, grade{Name: "Gold"})
	enrol(t, db, member{Name: "Al", GradeID: new(uint(1))})
	enrol(t, db, member{Name: "Bo", MentorID: new(uint(1)), GradeID: new(uint(1))}, member{Name: "Cy", MentorID: new(uint(1))})
	page := admin.Get("members/1")
	testdb.Equal(t, page.Texts("#list-tabs a"), []string{"All 2", "Gold 1"})
	testdb.Equal(t, firstCells(page.Click("#list-tabs a:last-child")), "Bo")
}

func TestAWrongTabStopsTheStart(t *testing.T) {
	t.Parallel()
	testdb.Contains(t, mistakesOf(t, func(t *memberTable, m *member) {
		t.Text(&m.Name)
		tabs := t.TabsBy(&m.Grade).OptionColor(&m.Note)
		tabs.Tab("gold").Columns(&m.Note).Icon("nope").Default()
		t.AllTab().Default()
	}), "tabs_test.go", "member.Note is not a column of the record that member.Grade points at", `cannot hold "gold"`, "no column for member.Note", `"nope"`, "default tab already")
}

func TestTabsWithoutAListOfTheirOwnGoByLabelOrByAField(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, membersByGrade(), members(func(t *memberTable, m *member) {
		t.TabsBy(&m.Grade).OptionSort(&m.Grade.Position, table.Descending).OptionLabel(&m.Grade.Icon)
	}).Slug("ranked"))
	enrol(t, db, grade{Name: "Silver", Icon: "s", Position: 2}, grade{Name: "Bronze", Icon: "b", Position: 1}, grade{Name: "Gold", Icon: "g", Position: 3})
	testdb.Equal(t, tabsOf(admin, "members"), []string{"all=0", "bronze=0", "gold=0", "silver=0"})
	testdb.Equal(t, tabsOf(admin, "ranked"), []string{"all=0", "g=0", "s=0", "b=0"})
}
