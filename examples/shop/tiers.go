package shop

import (
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// Tier is a level of the loyalty programme. Each is a tab of the customers, in this list's order.
type Tier struct {
	ID    uint
	Name  string       `gorm:"size:60;not null"`
	Color themes.Color `gorm:"size:16"`
	// Ribbon is the colour that the member's card is printed in.
	Ribbon string `gorm:"size:32"`
	// Discount is in percent.
	Discount     int  `gorm:"not null"`
	FreeDelivery bool `gorm:"not null"`
	Position     int  `gorm:"not null"`

	Customers []Customer `gorm:"constraint:OnDelete:SET NULL"`
}

var tabColors = []panel.Option{
	{Value: themes.Primary, Label: "Violet"}, {Value: themes.Info, Label: "Blue"}, {Value: themes.Success, Label: "Green"},
	{Value: themes.Warning, Label: "Amber"}, {Value: themes.Danger, Label: "Red"},
}

func tiers() panel.Plugin {
	return resource.New[Tier]().
		Icon("trophy").
		Group("Sales").
		Table(func(t *table.Table[Tier], tier *Tier) {
			t.Text(&tier.Name).AlwaysShown()
			t.Color(&tier.Ribbon).Copyable()
			t.Select(&tier.Color).Label("Tab colour").Options(tabColors...).Placeholder("Grey")
			t.ColumnGroup("Benefits", func() {
				t.TextInput(&tier.Discount).Label("Discount in %")
				t.Toggle(&tier.FreeDelivery)
			})
			t.Number(table.CountOf(&tier.Customers)).Sortable().Summarize(table.Sum)
			t.Reorder(&tier.Position)
			t.WithoutViews()
			t.EmptyState("No tiers yet", "Each tier becomes a tab above the customers.")
		}).
		Form(func(f *form.Form[Tier], tier *Tier) {
			f.Text(&tier.Name).Required()
			f.Select(&tier.Color).Label("Tab colour").Options(tabColors...)
			f.Color(&tier.Ribbon)
			f.Number(&tier.Discount).Min(0).Max(50).Suffix("%")
			f.Toggle(&tier.FreeDelivery)
		})
}

// tiers draws on no random number. A customer's tier follows from their number of orders, and one without any has none.
func (s *seeder) tiers() error {
	all := []Tier{
		{Name: "Gold", Color: themes.Warning, Ribbon: "#d4a017", Discount: 10, FreeDelivery: true, Position: 1},
		{Name: "Silver", Color: themes.Info, Ribbon: "#a8b2bd", Discount: 5, FreeDelivery: true, Position: 2},
		{Name: "Bronze", Color: themes.Success, Ribbon: "#b0703c", Discount: 2, Position: 3},
	}
	if err := s.db.Create(all).Error; err != nil {
		return err
	}
	for i, least := range []int{12, 6, 2} {
		regulars := s.db.Model(&Order{}).Select("customer_id").Group("customer_id").Having("COUNT(*) >= ?", least)
		if err := s.db.Model(&Customer{}).Where("tier_id IS NULL AND id IN (?)", regulars).UpdateColumn("tier_id", all[i].ID).Error; err != nil {
			return err
		}
	}
	return nil
}
