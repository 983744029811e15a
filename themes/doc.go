// Package themes is the look of a panel: its templ components, styles, browser
// scripts, icons and messages. It knows no database.
//
// Components take plain values and find the rest in the context that they are
// rendered with, which [NewContext] prepares. A panel does that for each request.
//
//	@themes.Badge(themes.Choice{Label: "Paid", Color: themes.Success, Icon: "check"})
//	@themes.Button(themes.Action{Label: themes.T(ctx, "form.save"), Color: themes.Primary})
//
// A [Theme] sets the colours, the font and the measures. An [Icon] is one of the Heroicons outline
// set by name, or your own. Text comes from the [Catalogue] through [T], and numbers and times from the [Locale].
//
// The sources of the styles and scripts are in assets/. Their bundles in dist/
// are embedded, so a program needs no Node.js.
package themes
