package shop

import (
	"time"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/tree"
)

// Category is a part of the catalogue, and may lie within another.
type Category struct {
	ID          uint
	Name        string `gorm:"size:80;not null"`
	ParentID    *uint  `gorm:"index"`
	Parent      *Category
	Position    int    `gorm:"not null;default:0"`
	Visible     bool   `gorm:"default:true"`
	Description string `gorm:"size:1000"`
	CreatedAt   time.Time
	UpdatedAt   time.Time
}

// categories declares no table, so its JSON and exports come from the model.
func categories() panel.Plugin {
	return resource.New[Category]().Icon("tag").Group("Catalogue").
		Tree(func(t *tree.Tree[Category], c *Category) {
			t.Order(&c.Position)
			t.Description(&c.Description)
			t.IconFunc(func(_ *panel.Context, c *Category) string {
				if c.Visible {
					return "folder"
				}
				return "eye-slash"
			})
			t.MaxDepth(4)
			t.OpenDepth(2)
			t.OnDelete(tree.Lift)
		}).
		Form(func(f *form.Form[Category], c *Category) {
			f.Text(&c.Name).Required()
			f.TreeSelect(&c.Parent).Placeholder("The top level")
			f.Textarea(&c.Description)
			f.Toggle(&c.Visible)
		})
}

// sampleBranches lists each parent before its children. The ranges that hold the products exist already.
var sampleBranches = []struct {
	parent   string
	children []string
}{
	{"", []string{"Furniture", "Accessories", "Office"}},
	{"Furniture", []string{"Seating", "Tables", "Storage"}},
	{"Accessories", []string{"Lighting", "Decor"}},
	{"Seating", []string{"Chairs", "Stools", "Benches"}},
	{"Tables", []string{"Dining tables", "Coffee tables"}},
	{"Lighting", []string{"Floor lamps", "Pendants"}},
}

// branches draws on no random number.
func (s *seeder) branches() error {
	opened, keys := s.end.Add(-history), map[string]*uint{}
	for _, branch := range sampleBranches {
		for i, name := range branch.children {
			category := Category{Name: name, Visible: true, CreatedAt: opened, UpdatedAt: opened}
			if err := s.db.Where("name = ?", name).FirstOrCreate(&category).Error; err != nil {
				return err
			}
			keys[name] = &category.ID
			if err := s.db.Model(&category).UpdateColumns(map[string]any{"parent_id": keys[branch.parent], "position": i + 1}).Error; err != nil {
				return err
			}
		}
	}
	return nil
}
