package widgets

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
)

// CustomWidget is content of your own.
type CustomWidget struct {
	Base[*CustomWidget]
	custom *custom
}

// Custom shows what body returns in a card with a title. It follows the Signals and tables that
// body reads, so body must change nothing. It may hold forms, actions and live components.
func Custom(key, title string, body func(c *panel.Context) (templ.Component, error)) *CustomWidget {
	w := &CustomWidget{custom: &custom{body: body}}
	return w.start(w, customKind, key, title, w.custom)
}

// Bare leaves out the card and its title.
func (w *CustomWidget) Bare() *CustomWidget {
	w.custom.bare = true
	return w
}

type custom struct {
	body func(c *panel.Context) (templ.Component, error)
	bare bool
}

func (cu *custom) prepare(_ *panel.Registry, at *placed) error {
	if cu.body == nil {
		return at.site.Errorf("the widget %q needs a function", at.key)
	}
	return nil
}

func (cu *custom) draw(c *panel.Context, at *placed) (templ.Component, error) {
	body, err := cu.body(c)
	if body == nil {
		body = templ.NopComponent
	}
	if cu.bare {
		return body, err
	}
	return card(c, at, body), err
}
