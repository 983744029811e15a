package shop

import (
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// Customer is somebody who orders. gorm.Model makes deleting one a soft delete,
// so their orders keep their name.
type Customer struct {
	gorm.Model
	Name       string     `gorm:"size:120;not null"`
	Email      *string    `gorm:"size:190;uniqueIndex"`
	Phone      string     `gorm:"size:32"`
	Birthday   *time.Time `gorm:"type:date"`
	PostalCode string     `gorm:"size:16"`
	City       string     `gorm:"size:80"`
	Region     string     `gorm:"size:80"`
	Country    string     `gorm:"size:80"`
	Newsletter bool
	TierID     *uint `gorm:"index"`
	Tier       *Tier

	Orders  []Order
	Card    *LoyaltyCard `gorm:"constraint:OnDelete:CASCADE"`
	Remarks []Remark     `gorm:"polymorphic:Subject"`
}

// LoyaltyCard is a customer's one card.
type LoyaltyCard struct {
	ID         uint
	CustomerID *uint  `gorm:"uniqueIndex"`
	Number     string `gorm:"size:20;not null;uniqueIndex"`
	Points     int    `gorm:"not null"`
}

func customers() panel.Plugin {
	return resource.New[Customer]().
		Icon("users").
		Group("Sales").
		Table(func(t *table.Table[Customer], c *Customer) {
			t.Text(&c.Name).Searchable().Sortable()
			t.Link(&c.Email).Searchable().Copyable().Placeholder("No email")
			t.Text(&c.PostalCode)
			t.Text(&c.City).Searchable().Sortable()
			t.Text(&c.Country).Sortable()
			t.Date(&c.CreatedAt).Label("Joined").Sortable()
			t.ColumnGroup("Purchases", func() {
				total := func(o *Order) any { return &o.Total }
				t.Number(table.CountOf(&c.Orders)).Sortable().Hidden()
				t.Money(table.SumOf(&c.Orders, total).Where(notCancelled), currency).Label("Spent").Sortable().Hidden()
				t.Money(table.AverageOf(&c.Orders, total).Where(notCancelled), currency).Label("Average order").Sortable().Hidden()
				t.Since(table.MaxOf(&c.Orders, func(o *Order) any { return &o.CreatedAt })).Label("Last order").Sortable().Hidden()
			})
			t.Boolean(table.Exists(&c.Card)).Label("Has a card").Sortable().Hidden()
			t.Checkbox(&c.Newsletter).Hidden()
			// A city can be imported only with its region.
			t.Text(&c.Region).ExportOnly()
			t.TabsBy(&c.Tier).OptionColor(&c.Tier.Color)
			t.GroupBy(&c.Tier)
			t.GroupBy(&c.Country)
			t.Tab("subscribed", "Newsletter", func(_ *panel.Context, query *gorm.DB) *gorm.DB {
				return query.Where("newsletter = ?", true)
			})
			t.Tab("unreachable", "No contact details", func(_ *panel.Context, query *gorm.DB) *gorm.DB {
				return query.Where("email IS NULL AND phone = ''")
			})
			customerFilters(t, c)
		}).
		Form(customerForm).
		WidgetsBelow(resource.View, customerSpending()).
		Relations(func(r *resource.Relations[Customer], c *Customer) {
			// The orders bring their own table and form, and get pages under the customer's.
			resource.Relation[Order](r, &c.Orders).Pages()
			resource.Relation[LoyaltyCard](r, &c.Card).Label("loyalty card", "loyalty cards").Icon("credit-card")
			remarks(r, &c.Remarks)
		})
}

func customerForm(f *form.Form[Customer], c *Customer) {
	f.Section("Contact", func() {
		f.Text(&c.Name).Required()
		f.Text(&c.Email).Email().Unique().ValidateOnBlur()
		f.Text(&c.Phone)
		f.Date(&c.Birthday)
		f.Select(&c.Tier)
		f.Toggle(&c.Newsletter).Label("Receives the newsletter").FullWidth()
	}).Description("Who they are, and how to reach them.").Aside()

	// Each list follows the one before it, and a change clears what no longer fits.
	f.Section("Address", func() {
		f.Select(&c.Country).Options(countries()...)
		f.Select(&c.Region).OptionsFunc(func(ctx *panel.Context) []panel.Option { return regionsOf(f.Draft(ctx).Country) })
		f.Select(&c.City).OptionsFunc(func(ctx *panel.Context) []panel.Option {
			return citiesOf(f.Draft(ctx).Country, f.Draft(ctx).Region)
		})
		f.Text(&c.PostalCode).RequiredFunc(func(ctx *panel.Context) bool { return f.Draft(ctx).City != "" })
	}).Description("Where their orders are delivered.").Aside()
}
