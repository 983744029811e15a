package tree

import (
	"context"
	"io"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
)

// Place is how a tree stands on a page that is not its own.
type Place struct {
	// Title and Description stand above it, and may be "".
	Title, Description string
	// Current is the key of a node to mark and reveal, or "".
	Current string
}

// embedding is the part of a drawing that only a tree on another page has.
type embedding struct {
	// name starts the ids of its elements.
	name, title, subtitle, current string
	// searchForm and searchInput are the attributes that send a search to the component.
	searchForm, searchInput templ.Attributes
}

func (e embedding) id(own string) string {
	if e.name == "" {
		return own
	}
	return e.name + "-" + own
}

// Embed returns the tree for any page or component.
func (v *View) Embed(at Place) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		c, source := panel.From(ctx), v.config.Source
		return live.Mount(source.Path(), func(m *embedded) {
			m.Path, m.Place, m.Search = source.Path(), at, c.QueryValue(source.Slug()+".search")
		}).Render(ctx, w)
	})
}

// embedded is a component, so that it follows the database and keeps its search by itself, whatever is around it.
type embedded struct {
	live.Base
	Path, Search string
	Place        Place
}

type embeddedKey struct{}

func defineEmbedded(r *panel.Registry) error {
	if r.Provided(embeddedKey{}) != nil {
		return nil
	}
	r.Provide(embeddedKey{}, true)
	return live.New[embedded]().Name("tungsten-tree").Allow(panel.SignedIn).Register(r)
}

func (m *embedded) Declare(d *live.Declaration) {
	live.Input(d, &m.Search)
	d.Prop(&m.Place)
}

func (m *embedded) View(c *panel.Context) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		v, _ := c.Provided(viewKey{m.Path}).(*View)
		if v == nil || !v.canView(c) {
			return nil
		}
		name := v.config.Source.Slug()
		d := &drawing{View: v, c: c, search: m.Search, searchName: name + ".search", embedding: embedding{
			name: name, title: m.Place.Title, subtitle: m.Place.Description, current: m.Place.Current,
			searchForm: live.Attributes(live.Submit(m.Refresh)), searchInput: m.Bind(&m.Search).Live().Field().Attributes,
		}}
		if err := d.read(); err != nil {
			return err
		}
		return forestView(d).Render(ctx, w)
	})
}
