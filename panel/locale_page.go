package panel

import (
	"cmp"
	_ "embed" // For the list of zones.
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// zoneNames are those of the IANA time zone database that people live in, which Go has no way to list.
//
//go:embed zones.txt
var zoneNames string

const localeRoute = "/-/locale"

func servePreferences(r *Registry) error {
	r.Slot(themes.AccountMenu, func(c *Context) templ.Component {
		return themes.MenuItem(themes.Action{Label: c.localeTitle(), Icon: "language", URL: c.URL(localeRoute[1:]), Effect: themes.Opens})
	})
	return r.Route(
		Route{Method: http.MethodGet, Path: localeRoute, Allow: SignedIn, Handle: showLocale},
		Route{Method: http.MethodPost, Path: localeRoute, Allow: SignedIn, Handle: saveLocale})
}

func (c *Context) localeTitle() string {
	if len(c.panel.locales.offered) == 1 {
		return c.T("locale.zone")
	}
	return c.T("locale.title")
}

// localeForm is the dialog's content.
type localeForm struct {
	localeChoice
	languages, zones []themes.Choice
	back             string
}

func showLocale(c *Context) error {
	form := localeForm{back: c.Referrer(c.URL())}
	if err := c.Preference(localePreference, &form.localeChoice); err != nil {
		return err
	}
	form.Language = c.Locale().Language()
	for _, language := range c.panel.locales.offered {
		form.languages = append(form.languages, themes.Choice{Value: language.Tag, Label: language.Name})
	}
	for name := range strings.FieldsSeq(zoneNames) {
		region, place, _ := strings.Cut(name, "/")
		if place == "" {
			region = ""
		}
		form.zones = append(form.zones, themes.Choice{Value: name, Label: strings.NewReplacer("_", " ", "/", " / ").Replace(cmp.Or(place, name)), Group: region})
	}
	dialog := themes.Dialog{Notice: themes.Notice{Title: c.localeTitle()}, Width: themes.Narrow, Body: localeView(c, form)}
	return c.Dialog(dialog, Page{Title: c.localeTitle()})
}

func saveLocale(c *Context) error {
	choice, locales := localeChoice{Language: c.Form().Get("language"), Zone: c.Form().Get("zone")}, &c.panel.locales
	if choice.Language != "" && languageAt(locales.offered, choice.Language) < 0 {
		return &Error{Status: http.StatusUnprocessableEntity, Message: "invalid.choice", Params: []any{"Label", c.T("locale.language")}}
	}
	if choice.Zone != "" && !slices.Contains(strings.Fields(zoneNames), choice.Zone) {
		return &Error{Status: http.StatusUnprocessableEntity, Message: "invalid.choice", Params: []any{"Label", c.T("locale.zone")}}
	}
	if err := c.SetPreference(localePreference, choice); err != nil {
		return err
	}
	c.setting.Locale = locales.of(choice)
	c.SetCookie(languageCookie, choice.Language, 365*24*time.Hour)
	c.Toast(themes.Notice{Title: c.T("settings.saved"), Color: themes.Success})
	return c.Redirect(c.Local(c.Form().Get("back"), c.URL()))
}
