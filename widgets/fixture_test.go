package widgets_test

import (
	"net/url"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/widgets"
)

type stage string

func (stage) Options() []panel.Option {
	return []panel.Option{{Value: "open", Label: "Open", Color: themes.Info}, {Value: "won", Label: "Won"}, {Value: "lost", Label: "Lost"}}
}

type client struct {
	ID      uint
	Name    string
	Country *string `gorm:"size:40"`
}

type deal struct {
	ID       uint
	Stage    stage           `gorm:"size:8"`
	Amount   decimal.Decimal `gorm:"type:decimal(12,2)"`
	Cents    *int
	Owner    string `gorm:"size:40"`
	ClientID *uint
	Client   *client
	Closed   *time.Time
	Due      *time.Time `gorm:"type:date"`
}

func closed(d *deal) any { return &d.Closed }

func amount(d *deal) any { return &d.Amount }

func byStage(d *deal) any { return &d.Stage }

var english = themes.NewLocale(time.UTC)

var (
	count   = widgets.Count[deal]().Over(closed).Linked()
	revenue = widgets.Sum(amount).Money("USD").Over(closed).Linked()
)

// at is a deal that was closed at a time such as "2025-03-30 01:30", in UTC.
func at(when, value string, more ...func(*deal)) deal {
	moment, err := time.Parse("2006-01-02 15:04", when)
	if err != nil {
		panic(err)
	}
	d := deal{Stage: "won", Amount: decimal.RequireFromString(value), Closed: &moment}
	for _, change := range more {
		change(&d)
	}
	return d
}

func in(s stage) func(*deal) { return func(d *deal) { d.Stage = s } }

func by(owner string) func(*deal) { return func(d *deal) { d.Owner = owner } }

// with gives a deal one of the clients 1 Acme (Peru), 2 <b>Bolt, & Co (Peru), 3 Acme (no country) and 4 Dune (an empty one).
func with(id uint) func(*deal) { return func(d *deal) { d.ClientID = &id } }

func deals() *resource.Resource[deal] {
	return resource.New[deal]().Table(func(t *table.Table[deal], d *deal) {
		t.Money(&d.Amount, "USD").Sortable()
		t.Text(&d.Owner).Searchable()
		t.TabsBy(&d.Stage)
		t.NumberFilter(&d.Amount)
	})
}

func fill(t *testing.T, db *gorm.DB, records ...deal) *gorm.DB {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&client{}, &deal{}))
	testdb.Must(t, db.Create([]client{{Name: "Acme", Country: new("Peru")}, {Name: "<b>Bolt, & Co", Country: new("Peru")}, {Name: "Acme"}, {Name: "Dune", Country: new("")}}).Error)
	if records != nil {
		testdb.Must(t, db.Create(records).Error)
	}
	return db
}

func board(all ...widgets.Widget) *widgets.Dashboard {
	return widgets.NewDashboard("/", "Board").Allow(panel.SignedIn).DateRange(table.AllTime).Widgets(all...)
}

func serve(t *testing.T, db *gorm.DB, all ...widgets.Widget) *testpanel.Client {
	t.Helper()
	return testpanel.Start(t, db, panel.Config{}, board(all...), deals(), resource.New[client]()).Admin()
}

func chooseLocale(user *testpanel.Client, language, zone string) {
	user.Get("-/locale").Form().Set("language", language).Set("zone", zone).Submit()
}

func between(first, last string) string {
	return "/admin?" + url.Values{"from": {first}, "to": {last}}.Encode()
}

// amountsBehind follows a link, and returns the amounts of all the rows that it lists.
func amountsBehind(user *testpanel.Client, page *testpanel.Page, selector string) (amounts []any) {
	for _, row := range user.List(page.Find(selector).AttrOr("href", "") + "&sort=amount").Data {
		amounts = append(amounts, row["amount"])
	}
	return amounts
}
