package table_test

import (
	"net/http"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func TestSummariesCoverThePageAndAllMatches(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, members(func(t *memberTable, m *member) {
			t.Text(&m.Name).Searchable()
			t.Text(&m.Note).Summarize(table.Count)
			t.Money(&m.Balance, "USD").Summarize(table.Sum, table.Average, table.Range)
			t.Number(&m.Visits).Summarize(table.Average, table.Count)
			t.Boolean(&m.Active).Summarize(table.Count)
			t.DateTime(&m.JoinedAt).Summarize(table.Range)
			t.PerPage(2)
		}))
		enrol(t, db,
			member{Name: "Al", Balance: money("0.10"), Note: " ", Active: true, JoinedAt: utc("2026-03-31 22:30")},
			member{Name: "Ann", Balance: money("0.20"), Visits: new(1)},
			member{Name: "Bo", Balance: money("99999999999.99"), Visits: new(2), Note: "x", JoinedAt: utc("2025-12-24 08:00")})

		page := admin.Get("members")
		testdb.Equal(t, page.Texts("#list-page-summary .tg-summary"),
			[]string{"Count 1", "Sum $0.30", "Average $0.15", "Range $0.10 – $0.20", "Average 1", "Count 1", "Count 1", "Range Apr 1, 2026"})
		testdb.Equal(t, page.Texts("#list-summary .tg-summary"), []string{
			"Count 2", "Sum $100,000,000,000.29", "Average $33,333,333,333.43", "Range $0.10 – $99,999,999,999.99", "Average 1.5", "Count 2", "Count 1",
			"Range Dec 24, 2025 – Apr 1, 2026",
		})
		one := admin.Get("members?search=al")
		testdb.Equal(t, one.Texts("tfoot th"), []string{"All matches"})
		testdb.Equal(t, one.Texts("#list-summary .tg-summary")[4:6], []string{"Average –", "Count 0"})
	})
}

func TestGroupsHaveTheFiguresOfAllTheirRows(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, orderedGrades(), members(func(t *memberTable, m *member) {
			t.Text(&m.Name).Sortable()
			t.Money(&m.Balance, "USD").Summarize(table.Sum)
			t.Number(&m.Visits).VisibleFunc(func(*panel.Context) bool { return false })
			t.GroupBy(&m.Standing).Default()
			t.GroupBy(&m.Grade)
			t.GroupBy(&m.Note)
			t.GroupBy(&m.Active).Descending()
			t.GroupBy(&m.JoinedAt)
			t.GroupBy(table.MaxOf(&m.Fees, func(f *fee) any { return &f.PaidAt }).Name("paid")).ByMonth()
			t.GroupBy(&m.Visits)
			t.PerPage(10, 2)
		}))
		enrol(t, db, grade{Name: "Gold", Position: 2}, grade{Name: "Silver", Position: 1})
		trial, full, gold := new(standing("trial")), new(standing("full")), new(uint(1))
		enrol(t, db,
			member{Name: "Al", Standing: full, Balance: money("1"), GradeID: gold, Note: "a", JoinedAt: utc("2026-03-28 22:59")},
			member{Name: "Bo", Standing: trial, Balance: money("2"), GradeID: new(uint(2)), Note: "A", JoinedAt: utc("2026-03-29 21:59"), Active: true},
			member{Name: "Cy", Standing: full, Balance: money("4"), GradeID: gold, Note: "a", JoinedAt: utc("2026-03-28 23:00")},
			member{Name: "Di", Balance: money("8"), JoinedAt: utc("2026-03-29 22:00")},
			member{Name: "Ed", Standing: full, Balance: money("16")})
		testdb.Must(t, db.Exec("UPDATE members SET note = NULL WHERE name = 'Ed'").Error)
		enrol(t, db, fee{MemberID: 1, PaidAt: utc("2026-06-30 22:00")}, fee{MemberID: 2, PaidAt: utc("2026-06-30 21:00")})

		expect := func(query, rows string, groups ...string) {
			t.Helper()
			page := admin.Get("members?" + query)
			testdb.Equal(t, page.Texts(".tg-group"), groups)
			testdb.Equal(t, firstCells(page), rows)
		}
		expect("sort=-name", "Bo Ed Cy Al Di", "On trial 1 Sum $2.00", "Full 3 Sum $21.00", "No value 1 Sum $8.00")
		expect("per_page=2&page=2", "Cy Ed", "Full 3 Sum $21.00")
		expect("group=grade", "Di Ed Bo Al Cy", "No value 2 Sum $24.00", "Silver 1 Sum $2.00", "Gold 2 Sum $5.00")
		expect("group=active&sort=name", "Bo Al Cy Di Ed", "Yes 1 Sum $2.00", "No 4 Sum $29.00")
		// Berlin's clocks go forward on 29 March.
		expect("group=joined_at&sort=name", "Ed Al Bo Cy Di", "No value 1 Sum $16.00", "Mar 28, 2026 1 Sum $1.00", "Mar 29, 2026 2 Sum $6.00", "Mar 30, 2026 1 Sum $8.00")
		expect("group=paid", "Cy Di Ed Bo Al", "No value 3 Sum $28.00", "June 2026 1 Sum $2.00", "July 2026 1 Sum $1.00")
		byNote := admin.Get("members?group=note")
		testdb.Equal(t, len(byNote.Texts(".tg-group")), 3)
		testdb.Contains(t, byNote.Text(".tg-group"), "No value 2 Sum $24.00", "A 1 Sum $2.00", "a 2 Sum $5.00")

		testdb.Equal(t, cellsAt(admin.Get("members?sort=-name").Click("#export-csv").CSV()[1:], 1), []string{"Bo", "Ed", "Cy", "Al", "Di"})
		plain := admin.Get("members").Click("#list-groups a")
		testdb.Equal(t, []any{plain.Find(".tg-group").Length(), firstCells(plain)}, []any{0, "Al Bo Cy Di Ed"})
		admin.Get("members?group=visits", "Accept", "application/json").Expect(http.StatusBadRequest)
	})
}

func TestFiguresShowNoBinaryNoiseAndNoUnsetTime(t *testing.T) {
	t.Parallel()
	type parcel struct {
		ID       uint
		ParcelID *uint
		Inner    []parcel
		Light    float32
		Heavy    float64
		Cents    int
		SentAt   time.Time
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, db.AutoMigrate(&parcel{}))
		_, admin := openClub(t, db, resource.New[parcel]().Table(func(t *table.Table[parcel], p *parcel) {
			t.Money(&p.Cents, "USD").MinorUnits()
			t.Number(&p.Light).Summarize(table.Sum)
			t.Number(&p.Heavy).Summarize(table.Sum)
			t.DateTime(&p.SentAt).Summarize(table.Count, table.Range)
			t.Number(table.SumOf(&p.Inner, func(p *parcel) any { return &p.Light }))
			t.Number(table.SumOf(&p.Inner, func(p *parcel) any { return &p.Heavy }))
			t.Date(table.MinOf(&p.Inner, func(p *parcel) any { return &p.SentAt }))
			t.Text(table.SQL[string]("Asks", "'why?'"))
			t.GroupBy(&p.SentAt)
			t.GroupBy(&p.Cents)
		}))
		enrol(t, db, parcel{Light: 0.4, Heavy: 0.4, Cents: 333, SentAt: *utc("2026-03-01 12:00")})
		enrol(t, db, parcel{ParcelID: new(uint(1)), Light: 0.1, Heavy: 0.1, SentAt: *utc("2026-03-02 12:00")}, parcel{ParcelID: new(uint(1)), Light: 0.2, Heavy: 0.2, SentAt: *utc("2026-03-03 12:00")})
		testdb.Must(t, db.Exec("UPDATE parcels SET sent_at = '0001-01-01 00:00:00' WHERE id = 3").Error)

		page := admin.Get("parcels")
		testdb.Equal(t, page.Texts("#list-summary .tg-summary"), []string{"Sum 0.7", "Sum 0.7", "Count 2", "Range Mar 1, 2026 – Mar 2, 2026"})
		testdb.Equal(t, page.Rows()[0][4:], []string{"0.3", "0.3", "Mar 2, 2026", "why?"})
		testdb.Equal(t, admin.Get("parcels?group=sent_at").Texts(".tg-group button"), []string{"No value 1", "Mar 1, 2026 1", "Mar 2, 2026 1"})
		testdb.Equal(t, admin.Get("parcels?group=cents").Texts(".tg-group button"), []string{"$0.00 2", "$3.33 1"})
	})
}
