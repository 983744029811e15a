package resource

import (
	"errors"
	"net/http"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// build runs the declarations, and adds the routes.
func (p *pages) build(registry *panel.Registry) (err error) {
	var mistakes declare.Mistakes
	// Each of the other routes would repeat this mistake.
	if err := registry.Route(panel.Route{Method: http.MethodGet, Path: p.source.Path(), Allow: p.canView, Handle: p.showList, Live: true}); err != nil {
		return p.site.Errorf("the slug %q is in use, so choose another with Slug: %w", p.source.Slug(), err)
	}
	if p.source.Keyed() {
		mistakes.Include(p.buildForms(registry))
	} else if p.paged = false; p.relations != nil || p.recordActions != nil || !p.form.Derived() || !p.infolist.Derived() {
		mistakes.At(p.site, "the model %s has no primary key, so its records have no pages for a Form, an Infolist, Relations or RecordActions", p.model.Name())
		p.relations, p.recordActions = nil, nil
	}
	hosting := actions.HostConfig{
		Source: p.source, Editor: p.editor, Viewer: p.viewer, Pages: p.paged, Page: p.heading, List: p.listURL, Lenient: p.parent != nil || p.inherited,
	}
	config := table.Config{Registry: registry, Source: p.source, Editor: p.editor, Icon: p.icon, Open: p.open}
	if p.tree.Declared() {
		config.Outline = func(c *panel.Context, visit func(string, int) error) error { return p.nodes.Each(c, visit) }
	}
	edit, remove := actions.Edit[actions.None]().Any(), actions.Delete[actions.None]().Any()
	usualHeader := []*actions.Any{actions.View[actions.None]().Any()}
	if !p.source.ReadOnly() && !p.aside {
		config.Defaults = table.Actions{Row: []*actions.Any{edit, remove}, Bulk: []*actions.Any{remove}, Header: []*actions.Any{actions.Create[actions.None]().Any()}}
		usualHeader = append(usualHeader, edit, remove)
	}
	if p.parent != nil {
		mistakes.Include(p.relate(registry, &hosting, &config))
	}
	config.Host = actions.NewHost(registry, hosting)
	p.list, err = table.New(config, p.table)
	mistakes.Include(err)

	if p.tree.Declared() {
		mistakes.Include(p.buildTree(registry, config))
	}

	mistakes.Include(p.buildBoards(registry))

	header := p.recordActions
	if header == nil && p.paged {
		header = usualHeader
	}
	p.header, err = config.Host.OnRecords(header...)
	if mistakes.Include(err); p.source.Keyed() && !p.aside {
		mistakes.Include(config.Host.ServeViews())
	}
	if !p.paged && (p.relations != nil || p.recordActions != nil) {
		mistakes.At(p.site, "Relations and RecordActions stand on a record's pages, which a simple resource lacks, and a relation without Pages too")
	}
	if err := registry.Route(p.routes()...); err != nil {
		mistakes.At(p.site, "the slug %q is in use, so choose another with Slug: %w", p.source.Slug(), err)
	}
	if p.relations != nil {
		registry.Finally(func() error { return p.buildRelations(registry) })
	}
	return mistakes.Err()
}

func (p *pages) buildForms(registry *panel.Registry) (err error) {
	var wrongEntries error
	p.editor, err = form.New(registry, p.source, p.form)
	if p.viewer = p.editor.Viewer(); !p.infolist.Derived() {
		p.viewer, wrongEntries = form.NewViewer(registry, p.source, p.infolist)
	}
	return errors.Join(err, wrongEntries)
}

func (p *pages) routes() []panel.Route {
	const get, post = http.MethodGet, http.MethodPost
	list, record, routes := p.source.Path(), p.source.RecordPath(), p.list.Routes()
	if p.paged {
		routes = append(routes, panel.Route{Method: get, Path: record, Allow: p.canView, Handle: p.showRecord, Live: true})
	}
	if !p.paged || p.source.ReadOnly() {
		return routes
	}
	return append(routes, []panel.Route{
		{Method: get, Path: list + "/create", Allow: p.canCreate, Handle: p.withNew(p.showForm), Live: p.boards[Create] != nil},
		{Method: post, Path: list + "/create", Allow: p.canCreate, Handle: p.withNew(p.save), Resumable: true},
		{Method: get, Path: record + "/edit", Allow: p.canEdit, Handle: p.withRecord(p.showForm), Live: p.relations != nil || p.boards[Edit] != nil},
		{Method: post, Path: record + "/edit", Allow: p.canEdit, Handle: p.withRecord(p.save), Resumable: true},
	}...)
}
