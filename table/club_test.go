package table_test

import (
	"fmt"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // The tests must not depend on the zones that a system has.

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// Most tests of this package share the models of a club, since each model costs time to compile.

type standing string

func (standing) Options() []panel.Option {
	return []panel.Option{
		{Value: "trial", Label: "On trial", Color: themes.Info, Icon: "clock"},
		{Value: "full", Label: "Full", Color: themes.Success, Icon: "check"},
		{Value: "left", Label: "Left"},
	}
}

type grade struct {
	ID       uint
	Name     string
	Color    string
	Icon     string
	Position int
}

type hobby struct {
	ID   uint
	Name string
}

type fee struct {
	ID        uint
	MemberID  uint
	Amount    decimal.Decimal `gorm:"type:decimal(12,2)"`
	PaidAt    *time.Time
	DeletedAt gorm.DeletedAt
}

type member struct {
	ID       uint
	Name     string `gorm:"size:40"`
	Note     string
	Standing *standing `gorm:"size:16"`
	Visits   *int
	Balance  decimal.Decimal `gorm:"type:decimal(14,2)"`
	Active   bool
	JoinedAt *time.Time
	Skills   []string `gorm:"serializer:json"`
	GradeID  *uint
	Grade    *grade
	MentorID *uint
	Pupils   []member `gorm:"foreignKey:MentorID"`
	Fees     []fee
	Hobbies  []*hobby `gorm:"many2many:member_hobbies"`
}

type memberTable = table.Table[member]

func members(declare func(t *memberTable, m *member)) *resource.Resource[member] {
	return resource.New[member]().Table(declare)
}

func berlin() *time.Location {
	zone, err := time.LoadLocation("Europe/Berlin")
	if err != nil {
		panic(err)
	}
	return zone
}

// openClub serves resources over the club's tables, in Berlin's time zone.
func openClub(t *testing.T, db *gorm.DB, plugins ...panel.Plugin) (*testpanel.Site, *testpanel.Client) {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&grade{}, &hobby{}, &member{}, &fee{}))
	site := testpanel.Start(t, db, panel.Config{TimeZone: berlin()}, plugins...)
	return site, site.Admin()
}

// enrol stores records, without those that they hold, and returns them with their keys.
func enrol[T any](t *testing.T, db *gorm.DB, records ...T) []T {
	t.Helper()
	testdb.Must(t, db.Omit(clause.Associations).Create(&records).Error)
	return records
}

func money(text string) decimal.Decimal { return decimal.RequireFromString(text) }

// utc reads a time such as "2026-03-31 21:30".
func utc(text string) *time.Time {
	at, err := time.Parse("2006-01-02 15:04", text)
	if err != nil {
		panic(err)
	}
	return &at
}

// listed returns one column of a list's JSON as text, with spaces between the rows.
func listed(c *testpanel.Client, address, column string) string {
	var texts []string
	for _, row := range c.List(address).Data {
		texts = append(texts, fmt.Sprint(row[column]))
	}
	return strings.Join(texts, " ")
}

func cellsAt(rows [][]string, column int) (cells []string) {
	for _, row := range rows {
		cells = append(cells, row[column])
	}
	return cells
}

// firstCells returns the first column of a page, with spaces between the rows.
func firstCells(page *testpanel.Page) string {
	return strings.Join(cellsAt(page.Expect(http.StatusOK).Rows(), 0), " ")
}

func headingsOf(page *testpanel.Page) []string {
	return page.Texts("#list-headings th:not(.tg-row-actions, .tg-row-select, .tg-row-move)")
}

// readsOf counts the statements that name a table.
func readsOf(statements []string, table string) int {
	return len(slices.DeleteFunc(slices.Clone(statements), func(sql string) bool { return !strings.Contains(sql, table) }))
}

// mistakesOf returns what panel.New says of a declaration.
func mistakesOf(t *testing.T, declare func(t *memberTable, m *member)) string {
	t.Helper()
	_, err := panel.New(testdb.SQLite(t), panel.Config{}, members(declare))
	if err == nil {
		t.Fatal("the declaration was accepted")
	}
	return err.Error()
}
