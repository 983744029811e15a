package shop

import (
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// ProductTag ties a tag to a product, with fields of its own.
type ProductTag struct {
	ProductID uint `gorm:"primaryKey"`
	TagID     uint `gorm:"primaryKey"`
	// Featured puts the product at the top of the tag's page.
	Featured bool `gorm:"not null"`
	Position int  `gorm:"not null"`
}

// Attribute is a line of a product's data sheet as a row, which can be searched and reported on.
type Attribute struct {
	ID        uint
	ProductID uint   `gorm:"not null;index"`
	Name      string `gorm:"not null"`
	Value     string `gorm:"not null"`
	Position  int    `gorm:"not null"`
}

func productRelations(r *resource.Relations[Product], p *Product) {
	resource.Pivot[ProductTag](resource.Relation[Tag](r, &p.Tags)).
		Table(func(t *table.Table[ProductTag], link *ProductTag) {
			t.Boolean(&link.Featured).Sortable()
			t.Reorder(&link.Position)
		}).
		Form(func(f *form.Form[ProductTag], link *ProductTag) {
			f.Toggle(&link.Featured).Help("Show the product first under this tag.").FullWidth()
		})

	resource.Relation[Attribute](r, &p.Attributes).Icon("table-cells").
		Table(func(t *table.Table[Attribute], a *Attribute) {
			t.Text(&a.Name).Searchable()
			t.Text(&a.Value).Searchable()
			t.Reorder(&a.Position)
		}).
		Form(func(f *form.Form[Attribute], a *Attribute) {
			f.Text(&a.Name).Required()
			f.Text(&a.Value).Required()
		})

	remarks(r, &p.Remarks)
}
