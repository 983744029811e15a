package shop

import (
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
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
	Specs map[string]any `gorm:"serializer:json"`
	// Specifications are JSON too, and hold whatever else there is to say.
	Specifications []Specification `gorm:"serializer:json"`
	// Images and Manual hold the paths of uploaded files.
	Images    []string `gorm:"serializer:json"`
	Manual    string   `gorm:"size:191"`
	CreatedAt time.Time
	UpdatedAt time.Time

	Tags       []Tag       `gorm:"many2many:product_tags"`
	Attributes []Attribute `gorm:"constraint:OnDelete:CASCADE"`
	Remarks    []Remark    `gorm:"polymorphic:Subject"`
}

// Specification is one line of a product's data sheet.
type Specification struct {
	Name  string `json:"name"`
	Value string `json:"value"`
}

// lowStock is the number of pieces below which a product is running out.
const lowStock = 30

func products() panel.Plugin {
	return resource.New[Product]().
		Icon("cube").
		Group("Catalogue").
		Table(func(t *table.Table[Product], p *Product) {
			worth := table.SQL[decimal.Decimal]("Stock value", "price * stock")
			t.Text(&p.Name).Searchable().Sortable().Tooltip(&p.Description)
			t.Text(&p.SKU).Searchable()
			t.Badge(&p.Category.Name).Label("Category").Searchable().Sortable()
			t.Money(&p.Price, currency).Sortable()
			t.Number(&p.Stock).Sortable().Summarize(table.Sum, table.Range)
			t.Boolean(&p.Active).Sortable()
			t.Date(&p.ReleasedOn).Label("Released").Sortable()
			t.Image(&p.Images).Most(2).Hidden()
			t.Tags(&p.Tags).Most(3).Hidden()
			t.Money(worth, currency).Sortable().Summarize(table.Sum).Hidden()
			t.TabsBy(panel.JSONPath(&p.Specs, "material"))
			t.Tab("low-stock", "Low stock", func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("stock < ?", lowStock) }).
				Icon("exclamation-triangle").Color(themes.Warning).
				Columns(&p.Images, &p.Name, &p.Stock, &p.Price, worth, &p.Active).DefaultSort(&p.Stock, table.Ascending)
			t.GroupBy(&p.Category)
			productFilters(t, p)
			t.DefaultSort(&p.Name, table.Ascending)
			t.RowActions(actions.Edit[Product](), actions.Group(toggleActive, actions.Replicate[Product](), actions.Delete[Product]()))
			t.BulkActions(actions.Edit[Product](), actions.Delete[Product]())
		}).
		Form(productForm).
		RecordActions(toggleActive, actions.View[Product](), actions.Edit[Product](), actions.Group(copySpecifications, actions.Delete[Product]())).
		Relations(productRelations)
}

func productForm(f *form.Form[Product], p *Product) {
	f.Section("Details", func() {
		f.Text(&p.Name).Required()
		f.Text(&p.SKU).Unique().Placeholder("SEA-001").Actions(suggestSKU)
		f.TreeSelect(&p.Category).CreateOption(actions.Create[Category]()).EditOption(actions.Edit[Category]())
		f.Date(&p.ReleasedOn)
		f.Textarea(&p.Description)
	})
	f.Section("Images and documents", func() {
		f.Image(&p.Images).Public().Folder("products").MaxFiles(8).FullWidth().Help("The first image is the main one.")
		f.File(&p.Manual).Accept("application/pdf").FullWidth().Help("Only staff can open it.").
			FolderFunc(func(c *panel.Context) string { return f.Draft(c).manualFolder() })
	}).Collapsible()
	f.Section("Price and stock", func() {
		f.Money(&p.Price, currency).Required().Min(0)
		f.Number(&p.Stock).Min(0).Max(100_000)
		f.Toggle(&p.Active).Help("Switch this off for a product that is no longer sold.").FullWidth()
	})
	f.Section("Data sheet", func() {
		f.Text(panel.JSONPath(&p.Specs, "material"))
		f.Number(panel.JSONPath(&p.Specs, "weight")).Label("Weight in kg").Min(0).Decimals(1)
		form.Repeater(f, &p.Specifications, func(f *form.Form[Specification], s *Specification) {
			f.Text(&s.Name).Required().Span(4)
			f.Text(&s.Value).Required().Span(6)
		}).Table().Max(30)
	}).Collapsible()
}

func (p *Product) manualFolder() string {
	if p.SKU == nil {
		return "manuals"
	}
	return "manuals/" + *p.SKU
}
