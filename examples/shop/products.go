package shop

import (
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// Product is something that the shop sells.
type Product struct {
	ID          uint
	Name        string  `gorm:"size:120;not null"`
	SKU         *string `gorm:"size:32;uniqueIndex"`
	CategoryID  *uint   `gorm:"index"`
	Category    *Category
	Price       decimal.Decimal `gorm:"type:decimal(12,2);not null"`
	Stock       int
	Active      bool       `gorm:"default:true"`
	ReleasedOn  *time.Time `gorm:"type:date"`
	Description string     `gorm:"size:2000"`
	// Specs is stored as JSON. The declarations reach into it with panel.JSONPath.
	Specs     map[string]any `gorm:"serializer:json"`
	CreatedAt time.Time
	UpdatedAt time.Time
}

func products() panel.Plugin {
	return resource.New[Product]().
		Icon("cube").
		Group("Catalogue").
		Table(func(t *table.Table[Product], p *Product) {
			t.Text(&p.Name).Searchable().Sortable()
			t.Text(&p.SKU).Searchable()
			t.Badge(&p.Category.Name).Label("Category").Searchable().Sortable()
			t.Money(&p.Price, currency).Sortable()
			t.Number(&p.Stock).Sortable().Summarize(table.Sum)
			t.Boolean(&p.Active).Sortable()
			t.Date(&p.ReleasedOn).Label("Released").Sortable()
			t.SelectFilter(&p.Category)
			t.SelectFilter(panel.JSONPath(&p.Specs, "material"))
			t.SelectFilter(&p.Active)
			t.DefaultSort(&p.Name, table.Ascending)
		}).
		Form(func(f *form.Form[Product], p *Product) {
			f.Text(&p.Name).Required()
			f.Text(&p.SKU).Unique().Placeholder("SEA-001")
			f.Select(&p.Category)
			f.Date(&p.ReleasedOn)
			f.Money(&p.Price, currency).Required().Min(0)
			f.Number(&p.Stock).Min(0).Max(100_000)
			f.Text(panel.JSONPath(&p.Specs, "material"))
			f.Number(panel.JSONPath(&p.Specs, "weight")).Label("Weight in kg").Min(0).Decimals(1)
			f.Textarea(&p.Description)
			f.Toggle(&p.Active).Help("Switch this off for a product that is no longer sold.").FullWidth()
		})
}
