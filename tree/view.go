package tree

import (
	"net/http"
	"sync"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// View serves a declared tree, under its source's path.
type View struct {
	*declaration
	config       Config
	node, header *actions.Set
	// lastStrays holds what was last found, if anything, by a strayKey.
	lastStrays sync.Map
}

// The routes, after the source's path.
const (
	ownPath     = "-/tree"
	movePath    = ownPath + "/move"
	turnPath    = ownPath + "/turn"
	savePath    = ownPath + "/save"
	discardPath = ownPath + "/discard"
)

// Routes returns all of the tree's routes but its page.
func (v *View) Routes() []panel.Route {
	path := v.config.Source.Path() + "/"
	routes := []panel.Route{
		{Method: http.MethodPost, Path: path + movePath, Allow: v.takesDrops, Handle: v.move},
		{Method: http.MethodPost, Path: path + turnPath, Allow: v.canView, Handle: v.turn},
	}
	if v.collects {
		routes = append(routes,
			panel.Route{Method: http.MethodPost, Path: path + savePath, Allow: v.takesDrops, Handle: v.saveDraft},
			panel.Route{Method: http.MethodPost, Path: path + discardPath, Allow: v.canView, Handle: v.discardDraft})
	}
	return routes
}

// Path is the route of the tree's page, which is the source's own if the tree replaces its list.
func (v *View) Path() string {
	if v.withList {
		return v.config.Source.Path() + "/" + ownPath
	}
	return v.config.Source.Path()
}

// URL is the address of that page.
func (v *View) URL(c *panel.Context) string {
	if v.withList {
		return v.config.Source.URL(c, ownPath)
	}
	return v.config.Source.URL(c)
}

func (v *View) canView(c *panel.Context) bool { return v.config.Source.Can(c, access.View) }

// Show makes the tree the body of page, and its header's actions the page's.
func (v *View) Show(c *panel.Context, page *panel.Page) error {
	d := &drawing{View: v, c: c, search: c.QueryValue("search"), searchName: "search", patient: c.QueryValue(wholeParam) != ""}
	if err := d.read(); err != nil {
		return err
	}
	for _, button := range d.buttons {
		page.Actions = append(page.Actions, themes.Trigger(button, themes.AsButton))
	}
	page.Body = forestView(d)
	return nil
}
