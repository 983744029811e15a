package shop

import (
	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
)

// Settings hold for the whole shop.
type Settings struct {
	MonthlyGoal decimal.Decimal
	// Announcement stands above every page, unless it is empty.
	Announcement string
}

var settings = form.NewSettings("settings", "Settings", Settings{MonthlyGoal: decimal.NewFromInt(120_000)}, func(f *form.Form[Settings], s *Settings) {
	f.Section("Sales", func() {
		f.Money(&s.MonthlyGoal, currency).Required().Min(1)
	}).Description("The dashboard shows how much of the goal has been reached.").Aside()
	f.Section("Staff", func() {
		f.Text(&s.Announcement).MaxLength(200).FullWidth()
	}).Description("An announcement appears above every page, also those that are open.").Aside()
}).Navigation("cog-6-tooth", "System")
