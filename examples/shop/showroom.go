package shop

import (
	"net/http"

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
		t.Content("Delivery", func(_ *panel.Context, p *Product) templ.Component {
			if p.Stock < lowStock {
				return themes.Badge(themes.Choice{Label: "Few left", Color: themes.Warning})
			}
			return themes.Badge(themes.Choice{Label: "In stock", Color: themes.Success})
		})
		t.TabsBy(&p.Category.Name)
		t.Layout(table.Cards)
		t.Paginate(table.Infinite)
		t.PerPage(12)
	}).Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("active = ?", true) })
	return []panel.Plugin{cards, showroom{cards.Show()}}
}

type showroom struct{ body templ.Component }

func (p showroom) Register(r *panel.Registry) error {
	allowed := func(c *panel.Context) bool { return c.Can(access.View, "products") }
	r.Navigation(panel.NavigationItem{Label: "Showroom", Icon: "squares-2x2", Group: "Catalogue", Path: "/showroom", Visible: allowed})
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/showroom", Allow: allowed, Live: true, Handle: func(c *panel.Context) error {
		return c.Render(panel.Page{Title: "Showroom", Body: p.body})
	}})
}
