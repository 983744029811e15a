package conformance

import (
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

type country struct {
	ID   uint
	Name string
}

type tier string

func (tier) Options() []panel.Option {
	return []panel.Option{
		{Value: tier("gold"), Label: "Gold member", Color: themes.Warning, Icon: "star"},
		{Value: tier("basic"), Label: "Basic member"},
	}
}

type customer struct {
	ID        uint
	Name      string
	Tier      tier
	Active    bool
	Visits    int
	Credit    decimal.Decimal `gorm:"type:decimal(12,2)"`
	Born      *time.Time      `gorm:"type:date"`
	SeenAt    *time.Time
	CountryID *uint
	Country   *country
	DeletedAt gorm.DeletedAt
}

type order struct {
	ID         uint
	Number     string
	Status     *string
	Note       string
	Quantity   *int
	Total      decimal.Decimal `gorm:"type:decimal(12,2)"`
	Gift       bool
	PlacedAt   *time.Time
	CustomerID *uint
	Customer   *customer
}

// orders declares the list that most tests use.
func orders() *resource.Resource[order] {
	return resource.New[order]().Table(func(t *table.Table[order], o *order) {
		t.Text(&o.Number).Searchable().Sortable()
		t.Text(&o.Customer.Name).Label("Customer").Searchable().Sortable()
		t.Badge(&o.Status).Sortable()
		t.Text(&o.Note).Searchable()
		t.Number(&o.Quantity).Sortable().Summarize(table.Sum)
		t.Money(&o.Total, "USD").Sortable().Summarize(table.Sum)
		t.Boolean(&o.Gift).Sortable()
		t.DateTime(&o.PlacedAt).Sortable()
		t.TabsBy(&o.Status)
		t.Tab("special", "Special", func(_ *panel.Context, q *gorm.DB) *gorm.DB { return q.Where("gift").Or("total >= 100") })
		t.SelectFilter(&o.Status)
		t.SelectFilter(&o.Customer)
		t.SelectFilter(&o.Customer.Tier)
		t.SelectFilter(&o.Customer.Country)
		t.SelectFilter(&o.Gift)
		t.SelectFilter(&o.Quantity)
		t.DateFilter(&o.PlacedAt)
	})
}

func migrateShop(t *testing.T, db *gorm.DB) {
	t.Helper()
	migrate(t, db, &country{}, &customer{}, &order{})
}

// seedShop stores three customers and six orders, with keys counted from 1.
func seedShop(t *testing.T, db *gorm.DB) {
	t.Helper()
	migrateShop(t, db)
	countries := insert(t, db, []country{{Name: "Brazil"}, {Name: "Norway"}})
	customers := insert(t, db, []customer{
		{
			Name: "Luís Gonçalves", Tier: "gold", Active: true, Visits: 1200, Credit: amount("1500.50"), CountryID: &countries[0].ID,
			Born: new(instant("1980-02-29 00:00:00")), SeenAt: new(instant("2026-01-05 08:15:00")),
		},
		{Name: "Bjørn Hansen", Tier: "basic", Visits: 3, Credit: amount("-20"), CountryID: &countries[1].ID},
		{Name: "Ada Stone", Tier: "basic"},
	})
	luis, bjorn, ada := &customers[0].ID, &customers[1].ID, &customers[2].ID
	at := func(text string) *time.Time { return new(instant(text)) }
	insert(t, db, []order{
		{Number: "A1", Status: new("new"), Note: "red box", Quantity: new(10), Total: amount("0.10"), PlacedAt: at("2026-03-01 00:00:00"), CustomerID: luis},
		{Number: "A2", Status: new("paid"), Note: "blue box", Quantity: new(9), Total: amount("1234.50"), PlacedAt: at("2026-03-31 23:30:00"), CustomerID: bjorn},
		{Number: "A3", Status: new("paid"), Note: "red bag", Total: amount("0.20"), Gift: true, PlacedAt: at("2026-04-01 00:00:00"), CustomerID: luis},
		{Number: "A4", Note: "green bag", Quantity: new(2000), Total: amount("100"), PlacedAt: at("2026-02-28 23:59:59"), CustomerID: ada},
		{Number: "A5", Status: new("new"), Quantity: new(-5), Total: amount("-5"), Gift: true},
		{Number: "A6", Status: new("paid"), Note: "red tin", Quantity: new(9), Total: amount("9"), PlacedAt: at("2026-03-15 12:00:00"), CustomerID: bjorn},
	})
}
