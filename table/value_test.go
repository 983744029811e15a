package table_test

import (
	"fmt"
	"testing"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func TestValuesAreComputedInGoAndInSQL(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
			t.Text(&m.Name)
			t.Text(&m.Grade) // Its table has a name too, which the bare one below must not be taken for.
			t.Text(table.SQL[string]("Shout", "UPPER(name)")).Searchable().Sortable()
			t.Money(table.SQL[decimal.Decimal]("Balance, doubled", "balance * ?", 2), "USD").Sortable().Summarize(table.Sum)
			t.Boolean(table.SQLFunc[bool]("Mine", func(c *panel.Context) clause.Expression { return gorm.Expr("note = ?", c.User().Email) })).Sortable()
			t.Number(table.Computed("Letters", func(_ *panel.Context, m *member) *int {
				if m.Note == "" {
					return nil
				}
				return new(len(m.Name))
			}).Name("size"))
		}))
		gold := enrol(t, db, grade{Name: "Gold"})[0]
		enrol(t, db, member{Name: "bo", Balance: money("10.05"), GradeID: &gold.ID, Note: "?"}, member{Name: "al", Balance: money("-3")}, member{Name: "cy", Balance: money("9")})

		page := admin.Get("members?sort=-balance_doubled")
		testdb.Equal(t, page.Rows(), [][]string{{"bo", "Gold", "BO", "$20.10", "No", "2"}, {"cy", "", "CY", "$18.00", "No", ""}, {"al", "", "AL", "-$6.00", "No", ""}})
		testdb.Equal(t, page.Text("#list-summary .tg-summary"), "Sum $32.10")
		testdb.Equal(t, listed(admin, "members?sort=shout", "shout"), "AL BO CY")
		testdb.Equal(t, listed(admin, "members?search=cy", "name"), "cy")
		testdb.Equal(t, listed(admin, "members?sort=mine", "size"), "2 <nil> <nil>")
		testdb.Equal(t, admin.Get("members/export.csv?sort=shout").CSV(), [][]string{
			{"ID", "Name", "Grade", "Shout", "Balance, doubled", "Mine", "Letters"},
			{"2", "al", "", "AL", "-6.00", "FALSE", ""}, {"1", "bo", "Gold", "BO", "20.10", "FALSE", "2"}, {"3", "cy", "", "CY", "18.00", "FALSE", ""},
		})
	})
}

func TestRelationsAreCountedAndAddedUpWithinTheirScope(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		small := func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("amount < ?", 1000) }
		_, admin := openClub(t, db, resource.New[fee]().Scope(small), members(func(t *memberTable, m *member) {
			amount := func(f *fee) any { return &f.Amount }
			t.Text(&m.Name)
			t.Number(table.CountOf(&m.Fees)).Sortable().Summarize(table.Sum)
			t.Money(table.SumOf(&m.Fees, amount), "USD").Sortable().Summarize(table.Sum)
			t.Money(table.AverageOf(&m.Fees, amount), "USD").Sortable()
			t.Money(table.MinOf(&m.Fees, amount), "USD").Sortable()
			t.DateTime(table.MaxOf(&m.Fees, func(f *fee) any { return &f.PaidAt })).Sortable()
			t.Boolean(table.Exists(&m.Pupils)).Sortable().Summarize(table.Count)
			t.Number(table.CountOf(&m.Hobbies)).Sortable()
			t.Text(table.MaxOf(&m.Hobbies, func(h **hobby) any { return &(*h).Name }))
			t.Number(table.CountOf(&m.Fees).Name("unpaid").Where(func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("paid_at IS NULL") }))
			t.PerPage(10, 100)
		}))
		all := enrol(t, db, member{Name: "Al"}, member{Name: "Bo"}, member{Name: "Cy"})
		testdb.Must(t, db.Model(&all[2]).Update("mentor_id", all[1].ID).Error)
		testdb.Must(t, db.Model(&all[2]).Association("Hobbies").Append(&hobby{Name: "Chess"}, &hobby{Name: "Go"}))
		fees := enrol(t, db,
			fee{MemberID: 1, Amount: money("0.10"), PaidAt: utc("2026-01-05 09:00")}, fee{MemberID: 1, Amount: money("0.20"), PaidAt: utc("2026-07-01 10:30")},
			fee{MemberID: 2, Amount: money("9")}, fee{MemberID: 2, Amount: money("5000")}, fee{MemberID: 3, Amount: money("7")})
		testdb.Must(t, db.Delete(&fees[4]).Error)

		page := admin.Get("members")
		testdb.Equal(t, page.Rows(), [][]string{
			{"Al", "2", "$0.30", "$0.15", "$0.10", "Jul 1, 2026 12:30", "No", "0", "", "0"},
			{"Bo", "1", "$9.00", "$9.00", "$9.00", "", "Yes", "0", "", "1"},
			{"Cy", "0", "$0.00", "", "", "", "No", "2", "Go", "0"},
		})
		testdb.Equal(t, page.Texts("#list-summary .tg-summary"), []string{"Sum 3", "Sum $9.30", "Count 1"})
		for sort, want := range map[string]string{
			"fees_count": "Cy Bo Al", "-fees_sum_amount": "Bo Al Cy", "fees_avg_amount": "Cy Al Bo", "-fees_min_amount": "Bo Al Cy",
			"-fees_max_paid_at": "Al Cy Bo", "-pupils_exists": "Bo Cy Al", "-hobbies_count": "Cy Bo Al",
		} {
			testdb.Equal(t, sort+" "+listed(admin, "members?sort="+sort, "name"), sort+" "+want)
		}

		statements := testdb.Record(t, db)
		reads := func() int {
			statements.Take()
			admin.List("members?per_page=100&sort=fees_count")
			return readsOf(statements.Take(), "fees")
		}
		few := reads()
		for i := range 60 {
			enrol(t, db, member{Name: fmt.Sprint("m", i)})
		}
		testdb.Equal(t, []int{few, reads()}, []int{2, 2})
	})
}

func TestAValueThatCannotServeStopsTheStart(t *testing.T) {
	t.Parallel()
	testdb.Contains(t, mistakesOf(t, func(t *memberTable, m *member) {
		inGo := table.Computed("Letters", func(_ *panel.Context, m *member) int { return len(m.Name) })
		t.Number(inGo).Sortable().Searchable().Summarize(table.Sum)
		t.Text(table.Computed("Other", func(*panel.Context, *grade) string { return "" }))
		t.Text(table.SQL[chan int]("Pipe", "1"))
		t.Number(table.CountOf(&m.Name))
		t.Number(table.SumOf(&m.Pupils, func(p *member) any { return &p.Name }))
		t.Tags(&m.Hobbies).Sortable()
		t.Text(&m.Name).Summarize(table.Average)
		t.Icon(&m.Note)
		t.Text(table.SQL[string]("Asks", "CONCAT('why?', ?)", "no"))
	}),
		"2 question marks for 1 bindings",
		`value_test.go`, `"Letters" is computed in Go, so it cannot be sorted by`, "cannot be searched", "cannot be summarized",
		`"Other" is computed from a table_test.grade, but the table holds member`, `"Pipe" is a chan int`,
		"does not point at a has-many, has-one or many-to-many relation", "member.Name is not a number, so it has no sum",
		"member.Hobbies has a value for each related record", "takes only Count", "member.Note has no icons")
}
