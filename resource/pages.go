package resource

import (
	"errors"
	"net/url"
	"strings"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/tree"
	"github.com/tungsten-panel/tungsten/widgets"
)

// pages serves one resource in one panel.
type pages struct {
	declaration
	source *panel.AnySource
	icon   string
	list   *table.List
	// nodes is nil unless the records are a tree.
	nodes  *tree.View
	editor *form.Editor
	viewer *form.Viewer
	header *actions.Set
	// boards has a place for each [Page].
	boards [Edit + 1]*widgets.Board

	managers []*pages
	// parent is nil unless these are the pages of a relation. home is then the
	// resource of their model, if it has one, as it is for a [Table].
	parent *pages
	home   *pages
	// inherited is whether the table is that of home.
	inherited bool
}

func (p *pages) canView(c *panel.Context) bool { return p.source.Can(c, access.View) }

func (p *pages) canEdit(c *panel.Context) bool {
	return p.canView(c) && p.source.Can(c, access.Update)
}

func (p *pages) canCreate(c *panel.Context) bool { return p.source.Can(c, access.Create) }

func (p *pages) count(c *panel.Context, within panel.Scope) (int, error) {
	query := p.source.Query(c)
	if within != nil {
		query = p.source.Shape().Narrow(query, func(query *gorm.DB) *gorm.DB { return within(c, query) })
	}
	return signal.NewQuery[any](query).Total(c)
}

// open returns the link of a row. A relation without pages leads to those of the records' own resource.
func (p *pages) open(c *panel.Context, record any) themes.Action {
	link := themes.Action{URL: p.source.PageURL(c, record)}
	switch {
	case link.URL == "" || !p.source.Allows(c, access.View, record):
		return themes.Action{}
	case p.paged:
	case p.home != nil && p.home.paged:
		link.URL = p.home.source.URL(c, p.source.Key(record))
	default:
		link.Effect = themes.Opens
	}
	return link
}

func (p *pages) withNew(handle func(*panel.Context, any) error) func(*panel.Context) error {
	return func(c *panel.Context) error {
		if _, err := p.source.Parent(c); err != nil {
			return err
		}
		if !p.source.Permits(c, panel.Create, "", nil) {
			return panel.ErrForbidden
		}
		return handle(c, nil)
	}
}

func (p *pages) withRecord(handle func(*panel.Context, any) error) func(*panel.Context) error {
	return func(c *panel.Context) error {
		record, err := p.editor.Find(c, p.source.Requested(c))
		if err != nil {
			return err
		}
		if !p.source.Allows(c, access.Update, record) {
			return panel.ErrForbidden
		}
		return handle(c, record)
	}
}

func (p *pages) showList(c *panel.Context) error {
	if c.Part() != "" {
		return p.boards[List].Serve(c, nil)
	}
	if c.WantsJSON() {
		return p.list.JSON(c)
	}
	if p.treeIsList() {
		return p.showTree(c)
	}
	page := p.heading(c, nil, c.T("resource.list"))
	if p.nodes != nil {
		page.Actions = append(page.Actions, themes.Button(themes.Action{Label: c.T("tree.title"), Icon: "bars-3-bottom-right", URL: p.nodes.URL(c)}))
	}
	if page.Title = p.plural(c); p.aside && p.caption != "" {
		page.Title, page.Subtitle = c.T(p.caption), c.T(p.description)
	}
	if err := p.list.Show(c, &page, p.boards[List].Params(c)); err != nil {
		return err
	}
	return p.renderList(c, page)
}

func (p *pages) renderList(c *panel.Context, page panel.Page) error {
	for _, change := range p.listPage {
		if err := change(c, &page); err != nil {
			return err
		}
	}
	p.boards[List].Around(c, &page, nil)
	return c.Render(page)
}

func (p *pages) showRecord(c *panel.Context) error {
	record, err := p.viewer.Find(c, p.source.Requested(c))
	if err != nil {
		return err
	}
	if c.Part() != "" {
		return p.boards[View].Serve(c, record)
	}
	entries, err := p.viewer.Entries(c, record)
	if err != nil {
		return err
	}
	page := p.heading(c, record, c.T("action.view"))
	if page.Body = entries; p.source.Trashed(record) {
		notice := themes.Notice{Title: c.T("resource.trashed.title", "Noun", p.source.Noun()), Text: c.T("resource.trashed.text"), Color: themes.Warning, Icon: "trash"}
		page.Body = templ.Join(themes.Alert(notice), entries)
	}
	return p.renderRecord(c, page, record, p.boards[View], p.source.URL(c, p.source.Key(record)))
}

// renderRecord adds the header's actions, the relation managers and the widgets to the page at path.
func (p *pages) renderRecord(c *panel.Context, page panel.Page, record any, board *widgets.Board, path string) error {
	loaded, err := p.header.Load(c, record)
	if err != nil {
		return err
	}
	buttons, err := p.header.Buttons(c, "header", loaded)
	if err != nil {
		return err
	}
	for _, button := range buttons {
		if button.URL != path {
			page.Actions = append(page.Actions, themes.Trigger(button, themes.AsButton))
		}
	}
	related, err := p.showRelations(c, path, board.Params(c))
	if err != nil {
		return err
	}
	page.Body = templ.Join(page.Body, related)
	board.Around(c, &page, record)
	return c.Render(page)
}

func (p *pages) showForm(c *panel.Context, record any) error {
	if c.Part() != "" && record == nil {
		return p.boards[Create].Serve(c, nil)
	} else if c.Part() != "" {
		return p.boards[Edit].Serve(c, record)
	}
	body, err := p.editor.Show(c, record)
	if err != nil {
		return err
	}
	return p.renderForm(c, record, body)
}

func (p *pages) renderForm(c *panel.Context, record any, body templ.Component) error {
	if record == nil {
		page := p.heading(c, nil, c.T("resource.create"))
		page.Title, page.Body = c.T("resource.create_title", "Noun", p.source.Noun()), body
		page.Static = true
		p.boards[Create].Around(c, &page, nil)
		return c.Render(page)
	}
	page := p.heading(c, record, c.T("action.edit"))
	page.Title, page.Body = c.T("resource.edit_title", "Title", page.Title), body
	page.Static = p.relations == nil
	return p.renderRecord(c, page, record, p.boards[Edit], p.source.URL(c, p.source.Key(record), "edit"))
}

// save leads from a create to the new record or to an empty form, and from an edit back to its form.
func (p *pages) save(c *panel.Context, record any) error {
	outcome, err := p.editor.Submit(c, record)
	if outcome.Form != nil {
		return p.renderForm(c, record, outcome.Form)
	}
	if err != nil || !outcome.Saved {
		return err
	}
	message, next := "resource.created", p.source.URL(c, outcome.Key)
	if record != nil {
		message, next = "resource.saved", next+"/edit"
		// The relation manager below the form stays as it was.
		if from := c.Referrer(""); strings.HasPrefix(from, next+"?") {
			next = from
		}
	}
	// The record is saved, but it may now be one that this user cannot see.
	title := c.T(p.source.Noun())
	switch saved, err := p.source.Find(c, outcome.Key); {
	case err == nil:
		if title = p.source.Title(c, saved); record != nil && !p.source.Allows(c, access.Update, saved) {
			next = p.source.URL(c, outcome.Key)
		}
	case errors.Is(err, panel.ErrForbidden) && !p.canView(c):
		next = p.source.URL(c, "create")
	default:
		next = p.source.URL(c)
	}
	if outcome.Another {
		next = p.source.URL(c, "create")
	}
	c.Toast(themes.Notice{Title: c.T(message, "Title", title), Color: themes.Success})
	return c.Redirect(next)
}

// listURL is the page that lists the records, which for a relation without pages is its parent's.
func (p *pages) listURL(c *panel.Context) string {
	if p.parent == nil || p.paged {
		return p.source.URL(c)
	}
	return strings.TrimSuffix(p.source.URL(c), "/"+p.source.Slug()) + "?" + url.Values{relationParam: {p.source.Slug()}}.Encode()
}
