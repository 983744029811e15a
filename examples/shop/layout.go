package shop

import (
	"embed"
	"io/fs"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// sofa is an icon of the shop's own.
//
//go:embed sofa.svg
var sofa string

// labels holds the shop's own words in other languages. Tungsten brings the rest.
//
//go:embed messages
var labels embed.FS

// layout adds to what surrounds the pages.
func layout() []panel.Plugin {
	translations, _ := fs.Sub(labels, "messages") // Only a malformed name fails.
	return []panel.Plugin{
		panel.Messages(translations),
		panel.Assets(bundle("office")),
		panel.NavigationGroup{Label: "Examples", Order: 1, Collapsed: true},
		panel.NavigationItem{Label: "Public site", Icon: "globe-alt", Group: "Website", URL: "/blog"},
		panel.Slot(themes.ContentStart, announcement),
	}
}

func announcement(c *panel.Context) templ.Component {
	own, err := settings.Get(c)
	if err != nil || own.Announcement == "" {
		return nil // The page's own queries will say what is wrong with the database.
	}
	return themes.Alert(themes.Notice{Title: own.Announcement, Color: themes.Info, Icon: "megaphone"})
}
