package table

import (
	"net/http"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table/internal/views"
	"github.com/tungsten-panel/tungsten/themes"
)

// The routes of saved views. Each takes the parameters id, unless the view is new, and list, the state to save.
const (
	viewEditPath    = "-/views/edit"
	viewUpdatePath  = "-/views/update"
	viewDefaultPath = "-/views/default"
	viewDeletePath  = "-/views/delete"
)

const (
	longestViewName = 80
	// mostViews bounds those of one user for one list.
	mostViews = 100
)

func (l *List) viewRoutes() (routes []panel.Route) {
	add := func(method, path string, handle func(*viewRequest) error) {
		routes = append(routes, panel.Route{
			Method: method, Path: l.config.Source.Path() + "/" + path,
			Allow: func(c *panel.Context) bool { return l.canView(c) && l.hasViews(c) },
			Handle: func(c *panel.Context) error {
				r, err := l.viewRequest(c, path != viewDefaultPath)
				if err == nil && r.view.ID == 0 && path != viewEditPath {
					err = panel.ErrNotFound
				}
				if err != nil {
					return err
				}
				return handle(r)
			},
		})
	}
	add(http.MethodGet, viewEditPath, func(r *viewRequest) error { return r.show("") })
	add(http.MethodPost, viewEditPath, (*viewRequest).save)
	add(http.MethodPost, viewUpdatePath, (*viewRequest).update)
	add(http.MethodPost, viewDefaultPath, (*viewRequest).toggleDefault)
	add(http.MethodGet, viewDeletePath, (*viewRequest).confirmDeletion)
	add(http.MethodPost, viewDeletePath, (*viewRequest).delete)
	return routes
}

// viewRequest is a request about one saved view.
type viewRequest struct {
	*List
	c *panel.Context
	// view has no ID if it is new. others are the rest of the user's own.
	view      views.View
	others    []views.View
	isDefault bool
}

// viewRequest finds the view that the address names. Only its owner may change it.
func (l *List) viewRequest(c *panel.Context, changes bool) (*viewRequest, error) {
	if _, err := l.config.Source.Parent(c); err != nil {
		return nil, err
	}
	saved, err := l.shelf(c).List(c)
	if err != nil {
		return nil, err
	}
	r := &viewRequest{List: l, c: c}
	if asked := c.QueryValue("id"); asked != "" {
		id, _ := strconv.ParseInt(asked, 10, 64) // No view has the id 0.
		view := viewAt(saved, id)
		if view == nil {
			return nil, panel.ErrNotFound
		}
		if r.view = *view; changes && view.User != c.User().ID {
			return nil, panel.ErrForbidden
		}
	}
	r.others = slices.DeleteFunc(saved, func(v views.View) bool { return v.User != c.User().ID || v.ID == r.view.ID })
	remembered, err := l.recall(c)
	r.isDefault = r.view.ID != 0 && remembered.View == r.view.ID
	return r, err
}

func (r *viewRequest) mayShare() bool { return r.table.mayShare == nil || r.table.mayShare(r.c) }

func (r *viewRequest) address() string {
	return r.config.Source.URL(r.c) + "?view=" + number(r.view.ID, 1)
}

func (r *viewRequest) cancel() themes.Action {
	back := r.config.Source.URL(r.c) + "?" + r.c.QueryValue("list")
	return themes.Action{Label: r.c.T("panel.cancel"), URL: back, Attributes: map[string]any{"data-close": true}}
}

func (r *viewRequest) show(problem string) error {
	title := r.c.T("table.views.save")
	if r.view.ID != 0 {
		title = r.c.T("table.views.edit")
	}
	dialog := themes.Dialog{Notice: themes.Notice{Title: title, Text: r.c.T("table.views.holds")}, Width: themes.Narrow, Body: viewForm(r, problem)}
	return r.c.Dialog(dialog, panel.Page{Title: title})
}

// takeState gives the view the state that came with the request, once that has been checked.
func (r *viewRequest) takeState() error {
	q, err := r.openStrictly(r.c, r.c.QueryValue("list"))
	if err == nil {
		r.view.Query = q.viewQuery()
	}
	return err
}

func (r *viewRequest) save() error {
	c, form := r.c, r.c.Form()
	r.view.Name, r.isDefault = strings.TrimSpace(form.Get("name")), form.Get("default") == "true"
	r.view.Shared = r.mayShare() && form.Get("shared") == "true"
	if problem := r.problem(); problem != "" {
		c.Status(http.StatusUnprocessableEntity)
		return r.show(problem)
	}
	if r.view.ID == 0 {
		if err := r.takeState(); err != nil {
			return err
		}
	}
	if err := r.shelf(c).Save(&r.view); err != nil {
		return err
	}
	if err := r.setDefault(r.isDefault); err != nil {
		return err
	}
	return r.finish("table.views.saved", r.address())
}

func (r *viewRequest) problem() string {
	name, label := r.view.Name, r.c.T("table.views.name")
	switch {
	case name == "":
		return r.c.T("invalid.required", "Label", label)
	case !model.Storable(name):
		return r.c.T("invalid.text", "Label", label)
	case utf8.RuneCountInString(name) > longestViewName:
		return r.c.T("table.views.too_long", "Limit", longestViewName)
	case slices.ContainsFunc(r.others, func(v views.View) bool { return strings.EqualFold(v.Name, name) }):
		return r.c.T("table.views.taken")
	case r.view.ID == 0 && len(r.others) >= mostViews:
		return r.c.T("table.views.too_many", "Limit", mostViews)
	default:
		return ""
	}
}

func (r *viewRequest) setDefault(on bool) error {
	return r.memorize(r.c, func(m *memory) {
		if on {
			m.View = r.view.ID
		} else if m.View == r.view.ID {
			m.View = 0
		}
	})
}

func (r *viewRequest) update() error {
	if err := r.takeState(); err != nil {
		return err
	}
	if err := r.shelf(r.c).Save(&r.view); err != nil {
		return err
	}
	return r.finish("table.views.saved", r.address())
}

func (r *viewRequest) toggleDefault() error {
	on, message := r.c.QueryValue("on") == "true", "table.views.default.off"
	if err := r.setDefault(on); err != nil {
		return err
	}
	if on {
		message = "table.views.default.on"
	}
	return r.finish(message, r.address())
}

func (r *viewRequest) confirmDeletion() error {
	notice := themes.Notice{Title: r.c.T("table.views.delete.title", "Name", r.view.Name), Text: r.c.T("table.views.delete.text"), Color: themes.Danger, Icon: "trash"}
	return r.c.Dialog(themes.Dialog{Notice: notice, Body: viewDeletion(r)}, panel.Page{Title: notice.Title})
}

func (r *viewRequest) delete() error {
	if err := r.shelf(r.c).Delete(r.view.ID); err != nil {
		return err
	}
	if err := r.setDefault(false); err != nil {
		return err
	}
	return r.finish("table.views.deleted", r.config.Source.URL(r.c))
}

func (r *viewRequest) finish(message, next string) error {
	r.c.Toast(themes.Notice{Title: r.c.T(message, "Name", r.view.Name), Color: themes.Success})
	return r.c.Redirect(next)
}
