package shop

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// kitPage shows the components from which Tungsten's own pages are made.
func kitPage() panel.Plugin {
	return panel.NewPage("/kit", "Component kit", func(*panel.Context) (templ.Component, error) {
		section := func(title string, body templ.Component) themes.Cell {
			return themes.Cell{Content: themes.Section(themes.Panel{Title: title, Body: body})}
		}
		return themes.Cells(2, []themes.Cell{
			section("Buttons", kitButtons()), section("Badges and icons", kitBadges()),
			section("Alerts", kitAlerts()), section("Controls", kitControls()),
			section("Waiting and empty", kitStates()), section("Tabs and text", kitTabs()),
		}), nil
	}).Allow(panel.SignedIn).Description("Build your own pages from the package themes, and they follow the theme.").Navigation("puzzle-piece", "Examples")
}

var (
	meaningColors = []themes.Choice{
		{Label: "Primary", Color: themes.Primary}, {Label: "Gray"}, {Label: "Success", Color: themes.Success},
		{Label: "Warning", Color: themes.Warning}, {Label: "Danger", Color: themes.Danger}, {Label: "Info", Color: themes.Info},
	}
	namedColors = []themes.Choice{
		{Label: "Blue", Color: themes.Blue}, {Label: "Green", Color: themes.Green}, {Label: "Purple", Color: themes.Purple}, {Label: "Orange", Color: themes.Orange},
		{Label: "Indigo", Color: themes.Indigo}, {Label: "Teal", Color: themes.Teal}, {Label: "Pink", Color: themes.Pink},
	}
	sampleWoods = []themes.Choice{{Value: "oak", Label: "Oak"}, {Value: "ash", Label: "Ash"}, {Value: "walnut", Label: "Walnut"}}
)
