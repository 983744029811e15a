package shop

import (
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/tree"
)

// Menu is a place for links on the shop's site.
type Menu string

// The menus.
const (
	Header Menu = "header"
	Footer Menu = "footer"
)

// Options implements [panel.Enum].
func (Menu) Options() []panel.Option {
	return []panel.Option{
		{Value: Header, Label: "Header", Description: "At the top of every page."},
		{Value: Footer, Label: "Footer", Description: "The small print below."},
	}
}

// MenuItem is a link, or a heading over further ones.
type MenuItem struct {
	ID       uint
	Menu     Menu   `gorm:"size:16;not null"`
	Name     string `gorm:"size:80;not null"`
	Address  string `gorm:"size:200"`
	ParentID *uint  `gorm:"index"`
	Parent   *MenuItem
	Position int
}

// menus shows a tree for each menu, and lets items be dragged from one to the other.
func menus() panel.Plugin {
	return resource.New[MenuItem]().Slug("menus").Label("link", "menus").Icon("bars-3-bottom-left").Group("Website").Simple().
		Tree(func(t *tree.Tree[MenuItem], m *MenuItem) {
			t.Partition(&m.Menu)
			t.Order(&m.Position)
			t.Description(&m.Address)
			t.MaxDepth(3)
			t.OpenDepth(3)
			t.OnDelete(tree.Lift)
		}).
		Form(func(f *form.Form[MenuItem], m *MenuItem) {
			f.Text(&m.Name).Required()
			f.Text(&m.Address).Placeholder("/blog")
		})
}

func (s *seeder) menus() error {
	type link struct {
		name, address string
		below         []link
	}
	var add func(menu Menu, parent *uint, links []link) error
	add = func(menu Menu, parent *uint, links []link) error {
		for i, l := range links {
			item := MenuItem{Menu: menu, Name: l.name, Address: l.address, ParentID: parent, Position: i + 1}
			if err := s.db.Create(&item).Error; err != nil {
				return err
			}
			if err := add(menu, &item.ID, l.below); err != nil {
				return err
			}
		}
		return nil
	}
	err := add(Header, nil, []link{
		{"Shop", "/shop", []link{{"Furniture", "/shop/furniture", nil}, {"Lighting", "/shop/lighting", nil}, {"Office", "/shop/office", nil}}},
		{"Journal", "/blog", nil},
		{"Showroom", "/showroom", nil},
	})
	if err != nil {
		return err
	}
	return add(Footer, nil, []link{
		{"Service", "", []link{{"Delivery", "/help/delivery", nil}, {"Returns", "/help/returns", nil}}},
		{"Contact", "/contact", nil},
		{"Sitemap", "/sitemap.xml", nil},
	})
}
