package table_test

import (
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

func TestListsShowSearchAndExportEachValue(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
			t.Text(&m.Name)
			t.Tags(&m.Skills).Most(2).Options(panel.Option{Value: "go", Label: "Golang", Color: themes.Info})
			t.Tags(&m.Hobbies).Searchable()
			t.Money(table.EachOf(&m.Fees, func(f *fee) any { return &f.Amount }), "USD")
		}))
		all := enrol(t, db, member{Name: "Al", Skills: []string{"go", "<b>", "sql", "css"}}, member{Name: "Bo"})
		testdb.Must(t, db.Model(&all[0]).Association("Hobbies").Append(&hobby{Name: "Chess"}, &hobby{Name: "Cheese"}))
		enrol(t, db, fee{MemberID: 1, Amount: money("1.5")}, fee{MemberID: 1, Amount: money("2")})

		page := admin.Get("members")
		testdb.Equal(t, page.Texts("#row-1 .tg-values li"), []string{"Golang", "<b>", "+2 more", "Chess", "Cheese", "$1.50", "$2.00"})
		testdb.Equal(t, page.Find("#row-1 .tg-more").AttrOr("title", ""), "sql, css")
		testdb.Equal(t, page.Rows()[1], []string{"Bo", "", "", ""})
		testdb.Equal(t, listed(admin, "members?search=che", "hobbies"), "[Chess Cheese]")
		testdb.Equal(t, listed(admin, "members", "fees.amount"), "[1.50 2.00] []")
		testdb.Equal(t, admin.Get("members/export.csv").CSV()[1], []string{"1", "Al", "Golang, <b>, sql, css", "Chess, Cheese", "$1.50, $2.00"})
	})
}

func TestEachTypeOfColumnDrawsItsValue(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, resource.New[grade](), members(func(t *memberTable, m *member) {
		t.Image(&m.Skills).Round().Most(1)
		t.Text(&m.Name)
		t.Icon(&m.Standing)
		t.Color(&m.Grade.Color)
		t.Link(&m.Note)
		t.Link(&m.Grade)
		t.Since(&m.JoinedAt)
		t.Content("Own", func(_ *panel.Context, m *member) templ.Component {
			if !m.Active {
				return nil
			}
			return themes.Badge(themes.Choice{Label: "is " + m.Name})
		}).Placeholder("Resting")
	}))
	grades := enrol(t, db, grade{Name: "Gold", Color: "#fc0"}, grade{Name: "Odd", Color: "url(/x)"})
	enrol(t, db,
		member{
			Name: "Al", Skills: []string{"/a.png", "https://example.com/b.png", "/c.png"}, Standing: new(standing("trial")), GradeID: &grades[0].ID,
			Note: "https://example.com/?a=1", JoinedAt: new(time.Now().Add(-73 * time.Hour)), Active: true,
		},
		member{Name: "Bo", Standing: new(standing("left")), GradeID: &grades[1].ID, Note: "javascript:alert(1)", JoinedAt: new(time.Now().AddDate(0, 0, 70))},
		member{Name: "Cy", Note: "cy@example.com"})

	page := admin.Get("members")
	attr := func(selector, name string) string { return page.Find(selector).AttrOr(name, "none") }
	testdb.Equal(t, page.Rows(), [][]string{
		{"+1 more", "Al", "", "#fc0", "https://example.com/?a=1", "Gold", "3 days ago", "is Al"},
		{"", "Bo", "Left", "url(/x)", "javascript:alert(1)", "Odd", "In 2 months", "Resting"},
		{"", "Cy", "", "", "cy@example.com", "", "", "Resting"},
	})
	testdb.Equal(t, []string{attr("#row-1 .tg-round img", "src"), attr("#row-1 [role=img].tg-info", "aria-label"), attr("#row-1 rect", "fill"), attr("#row-2 rect", "fill")},
		[]string{"/a.png", "On trial", "#fc0", "none"})
	testdb.Equal(t, []string{attr("#row-1 .tg-cell-link[target=_blank]", "href"), attr("#row-2 .tg-cell-link", "href"), attr("#row-3 .tg-cell-link", "href")},
		[]string{"https://example.com/?a=1", "/admin/grades/2", "mailto:cy@example.com"})
	testdb.Equal(t, page.Text("#row-1 .tg-row-link"), "Al")
	testdb.Equal(t, admin.Get("members/export.csv").CSV()[0], []string{"ID", "Skills", "Name", "Standing", "Grade color", "Note", "Grade", "Joined at"})
	if _, has := admin.List("members").Data[0]["own"]; has {
		t.Error("JSON has a column that is only markup")
	}
}

func TestACellHasTheLookThatItsColumnDeclares(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
		t.Text(&m.Name).Description(&m.Grade).TooltipFunc(func(c *panel.Context) string { return `"` + t.Record(c).Name + `"` })
		t.ColumnGroup("Details", func() {
			t.Text(&m.Note).Limit(5).Wrap().Copyable().Placeholder("Nothing")
			t.Money(&m.Balance, "USD").Copyable().Align(table.Center).Description(table.CountOf(&m.Fees)).
				ColorFunc(func(c *panel.Context) themes.Color {
					return map[bool]themes.Color{true: themes.Danger}[t.Record(c).Balance.IsNegative()]
				})
		})
		t.Number(&m.Visits).URLFunc(func(c *panel.Context) string { return t.Record(c).Note })
		t.RowURL(func(_ *panel.Context, m *member) string { return map[string]string{"Al": "/elsewhere"}[m.Name] })
	}))
	gold := enrol(t, db, grade{Name: "Gold"})[0]
	enrol(t, db, member{Name: "Al", GradeID: &gold.ID, Note: "javascript:éé", Balance: money("-1200.5"), Visits: new(1)}, member{Name: "Bo"})

	page := admin.Get("members")
	attrs := func(selector, name string) (values []string) {
		for _, found := range page.Find(selector).EachIter() {
			values = append(values, found.AttrOr(name, ""))
		}
		return values
	}
	testdb.Equal(t, page.Texts("#row-1 .tg-description"), []string{"Gold", "0"})
	testdb.Equal(t, page.Texts("td.tg-wrap"), []string{"javas…", "Nothing"})
	testdb.Equal(t, attrs("#row-1 td[title]", "title"), []string{`"Al"`, "javascript:éé"})
	testdb.Equal(t, attrs("#row-1 tg-copy", "data-text"), []string{"javascript:éé", "-1200.50"})
	testdb.Equal(t, page.Texts("td.tg-centered .tg-danger"), []string{"-$1,200.50"})
	testdb.Equal(t, attrs(".tg-row-link", "href"), []string{"/elsewhere"})
	testdb.Equal(t, attrs(".tg-spans > *", "colspan"), []string{"2", "2", "1", ""})
	testdb.Equal(t, page.Text(".tg-spans th"), "Details")
	if href := attrs(".tg-cell-link", "href"); len(href) != 1 || strings.HasPrefix(href[0], "javascript") {
		t.Errorf("the link leads to %q", href)
	}
	testdb.Equal(t, admin.Get("members/export.csv").CSV()[1][2], "javascript:éé")
}

func TestAnExtensionAddsColumnsAndTabsForEachRequest(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
		t.Text(&m.Name)
		t.Extend(func(c *panel.Context, t *memberTable, m *member) error {
			var hobbies []hobby
			err := c.Related(&hobby{}).Find(&hobbies).Error
			for _, h := range hobbies {
				is := func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("id = ?", h.ID) }
				t.Boolean(table.Exists(&m.Hobbies).Where(is).Name(strings.ToLower(h.Name))).Label(h.Name).Sortable()
				t.Tab(strings.ToLower(h.Name), h.Name, func(_ *panel.Context, rows *gorm.DB) *gorm.DB {
					return rows.Joins("JOIN member_hobbies ON member_id = members.id").Where("hobby_id >= ?", h.ID)
				})
			}
			return err
		})
		t.Text(&m.Note)
	}))
	all := enrol(t, db, member{Name: "Al"}, member{Name: "Bo"})
	testdb.Equal(t, headingsOf(admin.Get("members")), []string{"Name", "Note"})

	testdb.Must(t, db.Model(&all[1]).Association("Hobbies").Append(&hobby{Name: "Chess"}, &hobby{Name: "Go"}))
	page := admin.Get("members?sort=-chess")
	testdb.Equal(t, headingsOf(page), []string{"Name", "Chess", "Go", "Note"})
	testdb.Equal(t, page.Rows(), [][]string{{"Bo", "Yes", "Yes", ""}, {"Al", "No", "No", ""}})
	testdb.Equal(t, page.Texts("#list-tabs a"), []string{"All 2", "Chess 1", "Go 1"})
	testdb.Equal(t, firstCells(admin.Get("members?tab=chess")), "Bo") // The join finds two rows.
}

func TestAnEmptyTableTellsNothingYetFromNothingMatches(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
		t.Text(&m.Name).Searchable()
		t.TabsBy(&m.Standing).Tab("full").Default()
		t.EmptyState("Nobody has joined", "Invite somebody.")
	}))
	for _, address := range []string{"members", "members?search=x"} {
		testdb.Contains(t, admin.Get(address).Text(".tg-empty"), "Nobody has joined", "Invite somebody.", "New member")
	}
	enrol(t, db, member{Name: "Al"})
	page := admin.Get("members?search=x")
	testdb.Contains(t, page.Text(".tg-empty"), "No members match")
	testdb.Equal(t, firstCells(page.Click(".tg-empty a")), "Al")
}
