package shop

import (
	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// showroomPage shows the products on sale as cards, which keep coming as the user scrolls.
func showroomPage() []panel.Plugin {
	cards := resource.Table("showroom", func(t *table.Table[Product], p *Product) {
		t.Image(&p.Images).Label("Picture")
		t.Text(&p.Name).Searchable().Sortable().Description(&p.Category)
		t.Money(&p.Price, currency).Sortable()
		t.Content("Delivery", func(c *panel.Context, p *Product) templ.Component {
			if p.Stock < lowStock {
				return themes.Badge(themes.Choice{Label: c.T("Few left"), Color: themes.Warning})
			}
			return themes.Badge(themes.Choice{Label: c.T("In stock"), Color: themes.Success})
		})
		t.TabsBy(&p.Category.Name)
		t.Layout(table.Cards)
		t.Paginate(table.Infinite)
		t.PerPage(12)
	}).Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("active = ?", true) })
	page := panel.NewPage("/showroom", "Showroom", func(*panel.Context) (templ.Component, error) { return cards.Show(), nil }).
		Allow(func(c *panel.Context) bool { return c.Can(access.View, "products") }).Navigation("squares-2x2", "Catalogue")
	return []panel.Plugin{cards, page}
}
