package resource

import (
	"errors"
	"net/http"
	"slices"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// pages serves one resource in one panel.
type pages[T any] struct {
	source             *panel.Source[T]
	plural             string
	list               *table.List[T]
	editor             *form.Editor[T]
	viewer             viewer[T]
	view, edit, delete *actions.Action[T]
}

// viewer draws a view page. It is the infolist, or else the form.
type viewer[T any] interface {
	Find(c *panel.Context, key string) (*T, error)
	Entries(c *panel.Context, record *T) (templ.Component, error)
}

// routes lists the fixed paths before those with a key, which would match them too.
func (p *pages[T]) routes() []panel.Route {
	const get, post = http.MethodGet, http.MethodPost
	path := "/" + p.source.Slug()
	return slices.Concat([]panel.Route{
		{Method: get, Path: path, Allow: p.view.Allowed, Handle: p.showList, Live: true},
		{Method: get, Path: path + "/create", Allow: p.canCreate, Handle: p.withNew(p.showForm)},
		{Method: post, Path: path + "/create", Allow: p.canCreate, Handle: p.withNew(p.save), Resumable: true},
	}, p.list.Routes(), []panel.Route{
		{Method: get, Path: path + "/:key", Allow: p.view.Allowed, Handle: p.showRecord, Live: true},
		{Method: get, Path: path + "/:key/edit", Allow: p.edit.Allowed, Handle: p.withRecord(p.showForm)},
		{Method: post, Path: path + "/:key/edit", Allow: p.edit.Allowed, Handle: p.withRecord(p.save), Resumable: true},
	}, p.delete.Routes(p.recordPage))
}

func (p *pages[T]) canCreate(c *panel.Context) bool { return c.Can(access.Create, p.source.Slug()) }

func (p *pages[T]) withNew(handle func(*panel.Context, *T) error) func(*panel.Context) error {
	return func(c *panel.Context) error { return handle(c, nil) }
}

func (p *pages[T]) withRecord(handle func(*panel.Context, *T) error) func(*panel.Context) error {
	return func(c *panel.Context) error {
		record, err := p.editor.Find(c, c.Param("key"))
		if err != nil {
			return err
		}
		return handle(c, record)
	}
}

func (p *pages[T]) showList(c *panel.Context) error {
	if c.WantsJSON() {
		return p.list.JSON(c)
	}
	page := panel.Page{Title: model.Capital(p.plural), Breadcrumbs: []themes.Link{p.listLink(c), {Label: c.T("resource.list")}}}
	var create templ.Component
	if p.canCreate(c) {
		label := c.T("resource.new", "Noun", p.source.Noun())
		create = themes.Button(themes.Action{Label: label, Icon: "plus", Color: themes.Primary, URL: c.URL(p.source.Slug(), "create")})
		page.Actions = append(page.Actions, create)
	}
	if err := p.list.Show(c, &page, create); err != nil {
		return err
	}
	return c.Render(page)
}

func (p *pages[T]) showRecord(c *panel.Context) error {
	record, err := p.viewer.Find(c, c.Param("key"))
	if err != nil {
		return err
	}
	entries, err := p.viewer.Entries(c, record)
	if err != nil {
		return err
	}
	page := p.recordPage(c, record, c.T("action.view"))
	page.Actions, page.Body = p.buttons(c, record, p.edit, p.delete), entries
	return c.Render(page)
}

func (p *pages[T]) showForm(c *panel.Context, record *T) error {
	body, err := p.editor.Show(c, record)
	if err != nil {
		return err
	}
	return c.Render(p.formPage(c, record, body))
}

// save leads from a create to the new record or to an empty form, and from an edit back to its form.
func (p *pages[T]) save(c *panel.Context, record *T) error {
	outcome, err := p.editor.Submit(c, record)
	if outcome.Form != nil {
		return c.Render(p.formPage(c, record, outcome.Form))
	}
	if err != nil || outcome.Key == "" {
		return err
	}
	slug := p.source.Slug()
	message, next := "resource.created", c.URL(slug, outcome.Key)
	if record != nil {
		message, next = "resource.saved", c.URL(slug, outcome.Key, "edit")
	}
	// The record is saved, but it may now be one that this user cannot see.
	title := p.source.Noun()
	switch saved, err := p.source.Find(c, outcome.Key); {
	case err == nil:
		title = p.source.Title(c, saved)
	case errors.Is(err, panel.ErrForbidden):
		next = c.URL(slug, "create")
	default:
		next = c.URL(slug)
	}
	if outcome.Another {
		next = c.URL(slug, "create")
	}
	c.Toast(themes.Notice{Title: c.T(message, "Title", title), Color: themes.Success})
	return c.Redirect(next)
}
