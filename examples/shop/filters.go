package shop

import (
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

func orderFilters(t *table.Table[Order], o *Order) {
	t.SelectFilter(&o.Customer).Searchable()
	t.SelectFilter(&o.Status)
	t.NumberFilter(&o.Total)
	t.DateFilter(&o.CreatedAt).Label("Placed")

	// Staff can ask about every column, and about these too.
	rules := t.QueryBuilder()
	rules.Field(&o.Customer.Country)
	rules.Field(&o.Customer.Newsletter).Label("Customer gets the newsletter")
	rules.Field(&o.PaidAt).Label("Paid")
	rules.Field(table.EachOf(&o.Items, func(i *OrderItem) any { return &i.Product })).Label("Product")
	rules.Field(&o.Notes)
}

// customerFilters has three places, each of which offers only what the ones before it leave.
func customerFilters(t *table.Table[Customer], c *Customer) {
	t.FilterLayout(table.FiltersAbove)
	country := t.SelectFilter(&c.Country)
	region := t.SelectFilter(&c.Region).DependsOn(country)
	t.SelectFilter(&c.City).Multiple().DependsOn(region)
	t.DateFilter(&c.CreatedAt).Label("Joined")
}

func productFilters(t *table.Table[Product], p *Product) {
	t.FilterLayout(table.FiltersInSlideOver)
	t.DeferFilters()
	category := t.TreeFilter(&p.Category)
	t.SelectFilter(panel.JSONPath(&p.Specs, "material")).DependsOn(category)
	t.SelectFilter(&p.Tags).Multiple()
	t.NumberFilter(&p.Price)
	t.TernaryFilter(&p.Active)
	t.ToggleFilterBy("low_stock", "Low on stock", func(_ *panel.Context, query *gorm.DB) *gorm.DB {
		return query.Where("stock < ?", 10)
	})
	table.FormFilter(t, "sales", salesForm, soldWell).Label("Sales")
}

// Sales is what the products' own filter asks for.
type Sales struct {
	Units int
	Since *time.Time
}

func salesForm(f *form.Form[Sales], in *Sales) {
	f.Number(&in.Units).Label("Sold at least").Suffix("units").Min(1)
	f.Date(&in.Since).Label("Sold since")
}

func soldWell(c *panel.Context, products *gorm.DB, in *Sales) *gorm.DB {
	sold := c.DB().Model(&OrderItem{}).Select("product_id").Group("product_id").Having("SUM(quantity) >= ?", max(in.Units, 1))
	if in.Since != nil {
		sold = sold.Where("order_id IN (?)", c.DB().Model(&Order{}).Select("id").Where("created_at >= ?", in.Since.UTC()))
	}
	return products.Where("products.id IN (?)", sold)
}

func postFilters(t *table.Table[Post], p *Post) {
	t.TextFilter(&p.Title).InColumn()
	t.SelectFilter(&p.Topic).Multiple()
	t.SelectFilter(&p.Tags).Multiple()
	t.TextFilter(&p.Summary)
	t.ToggleFilter(&p.Likes).Label("Liked")
	t.DateFilter(&p.PublishedAt).Label("Published").Presets(table.Last30Days, table.ThisYear, table.LastYear)
	t.QueryBuilder(&p.Title, &p.Topic, &p.Tags, &p.Readers, &p.PublishedAt)
}
