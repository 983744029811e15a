package table_test

import (
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func TestAScopeThatJoinsRepeatsNoRowAnywhere(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		joining := func(join string) panel.Scope {
			return func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Joins(join) }
		}
		declare := func(t *memberTable, m *member) {
			t.Text(table.SQL[string]("Shout", "UPPER(name)")).Sortable()
			t.Tags(&m.Hobbies)
			t.Number(table.CountOf(&m.Hobbies))
			t.Money(&m.Balance, "USD").Summarize(table.Sum)
			t.TabsBy(&m.Grade)
			t.GroupBy(&m.Grade)
		}
		const liking = "JOIN member_hobbies ON member_id = members.id JOIN hobbies ON hobbies.id = hobby_id"
		_, admin := openClub(t, db,
			resource.New[hobby]().Scope(joining("JOIN member_hobbies liked ON liked.hobby_id = hobbies.id")),
			resource.New[grade]().Scope(joining("JOIN members holders ON holders.grade_id = grades.id")),
			members(declare).Scope(joining(liking)),
			members(declare).Slug("distinct").Scope(func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Joins(liking).Distinct() }))
		gold := &enrol(t, db, grade{Name: "Gold"}, grade{Name: "Unused"})[0].ID
		all := enrol(t, db, member{Name: "Al", Balance: money("1"), GradeID: gold}, member{Name: "Bo", Balance: money("2"), GradeID: gold}, member{Name: "Cy", Balance: money("4")})
		hobbies := enrol(t, db, hobby{Name: "Chess"}, hobby{Name: "Go"})
		testdb.Must(t, db.Model(&all[0]).Association("Hobbies").Append(&hobbies[0], &hobbies[1]))
		testdb.Must(t, db.Model(&all[1]).Association("Hobbies").Append(&hobbies[0]))

		for _, slug := range []string{"members", "distinct"} {
			page := admin.Get(slug + "?sort=-shout&group=grade")
			testdb.Equal(t, page.Texts("#list-tabs a, .tg-group, #list-summary .tg-summary"), []string{"All 2", "Gold 2", "Gold 2 Sum $3.00", "Sum $3.00"})
			testdb.Equal(t, page.Click("#export-csv").CSV()[1:], [][]string{{"2", "BO", "Chess", "1", "2.00"}, {"1", "AL", "Chess, Go", "2", "1.00"}})
		}
	})
}

func TestATabWithALimitKeepsTheFirstOfTheMatches(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
			t.Text(&m.Name).Searchable()
			t.Tab("top", "Top two", func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Order("balance DESC").Limit(2) })
		}).Scope(func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("active = ?", false) }))
		enrol(t, db, member{Name: "Al", Balance: money("1")}, member{Name: "Ann", Balance: money("5")}, member{Name: "Bo", Balance: money("9")},
			member{Name: "Ada", Balance: money("3")}, member{Name: "Apart", Balance: money("99"), Active: true})
		testdb.Equal(t, []any{listed(admin, "members?tab=top", "name"), tabsOf(admin, "members")}, []any{"Ann Bo", []string{"all=4", "top=2"}})
		testdb.Equal(t, listed(admin, "members?tab=top&search=a", "name"), "Ann Ada")
	})
}
