package shop

import (
	"fmt"
	"strings"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// ifActive chooses between two values by whether a product is on sale.
func ifActive[V any](active, inactive V) func(*panel.Context, *Product) V {
	return func(_ *panel.Context, p *Product) V {
		if p.Active {
			return active
		}
		return inactive
	}
}

var toggleActive = actions.New[Product]("toggle-active").
	LabelFunc(func(c *panel.Context, p *Product) string { return c.T(ifActive("Deactivate", "Activate")(c, p)) }).
	IconFunc(ifActive("pause-circle", "play-circle")).
	ColorFunc(ifActive(themes.Warning, themes.Success)).
	Shortcut("alt+a").
	DescriptionFunc(ifActive("It will no longer be sold.", "It will be on sale again.")).
	Run(func(_ *panel.Context, p *Product) error {
		p.Active = !p.Active
		return nil
	}).
	SuccessFunc(func(c *panel.Context, p *Product) string {
		return p.Name + ifActive(" is on sale", " is off sale")(c, p)
	})

// copySpecifications cannot run twice: the product is locked while it looks for rows.
var copySpecifications = actions.New[Product]("copy-specifications").
	Label("Copy specifications to rows").Icon("table-cells").
	Load(func(p *Product) any { return &p.Attributes }).
	Confirm("Each line of the data sheet becomes one of the product's attributes.").
	SubmitLabel("Copy").
	Run(func(c *panel.Context, p *Product) error {
		switch {
		case len(p.Attributes) > 0:
			return panel.Halt("This product has attributes already. Delete them to copy the specifications again.")
		case len(p.Specifications) == 0:
			return panel.Halt("This product has no specifications to copy.")
		}
		rows := make([]Attribute, len(p.Specifications))
		for i, line := range p.Specifications {
			rows[i] = Attribute{ProductID: p.ID, Name: line.Name, Value: line.Value, Position: i + 1}
		}
		return c.DB().Create(rows).Error
	}).
	Success("Copied the specifications")

// addProduct stands in a component, on the restock page.
var addProduct = actions.Create[Product]().Name("add").Color(themes.Gray).Width(themes.Medium).
	Form(func(f *form.Form[Product], p *Product) {
		f.Text(&p.Name).Required().FullWidth()
		f.Money(&p.Price, currency).Required().Min(0)
		f.Number(&p.Stock).Min(0)
	})

// suggestSKU stands beside a field, so it changes the form and stores nothing.
var suggestSKU = actions.New[Product]("suggest").
	Label("Suggest a SKU").Icon("sparkles").Style(themes.AsIcon).
	Run(func(c *panel.Context, draft *Product) error {
		if draft.Category == nil {
			return panel.Halt("Choose a category first: a SKU starts with its name.")
		}
		var last int
		if err := c.DB().Model(&Product{}).Select("COALESCE(MAX(id), 0)").Scan(&last).Error; err != nil {
			return err
		}
		draft.SKU = new(fmt.Sprintf("%.3s-%03d", strings.ToUpper(draft.Category.Name), last+1))
		return nil
	})
