package widgets

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
)

// Listing is a table or a tree for pages of your own, as resource.Table and resource.Tree declare them.
type Listing interface {
	// Listing describes it to a widget.
	Listing() ListingConfig
}

// ListingConfig is what a widget needs of a [Listing].
type ListingConfig struct {
	Name, Title, Description string
	// Register adds it to a panel that does not have it yet.
	Register func(r *panel.Registry) error
	// Dated reports, once that has been done, whether it has a date filter.
	Dated  func(r *panel.Registry) bool
	Allows func(c *panel.Context) bool
	// Show draws it under a heading, with days for that filter.
	Show func(title, description string, days Days) templ.Component
}

// TableWidget is a table or a tree.
type TableWidget struct {
	Base[*TableWidget]
	listing *listing
}

// Table shows a table with all that it declares: search, filters, tabs, paging and actions. Its name is
// the widget's key and its heading the title. It need not be given to panel.New.
func Table(of Listing) *TableWidget {
	w := &TableWidget{listing: &listing{ListingConfig: of.Listing()}}
	return w.start(w, tableKind, w.listing.Name, w.listing.Title, w.listing).Description(w.listing.Description).Span(gridColumns)
}

// Tree is [Table] for a tree, which takes half the width.
func Tree(of Listing) *TableWidget { return Table(of).Span(gridColumns / 2) }

// Dated gives the dashboard's days to the table's first date filter, until the user sets that one themselves.
func (w *TableWidget) Dated() *TableWidget {
	w.listing.dated = true
	return w
}

type listing struct {
	ListingConfig
	dated bool
}

func (l *listing) prepare(r *panel.Registry, at *placed) error {
	at.needs = append(at.needs, l.Allows)
	if err := l.Register(r); err != nil {
		return err
	}
	r.Finally(func() error {
		if l.dated && !l.Dated(r) {
			return at.site.Errorf("the table %q is Dated, so it needs a DateFilter", at.key)
		}
		return nil
	})
	return nil
}

func (l *listing) draw(c *panel.Context, at *placed) (templ.Component, error) {
	var days Days
	if l.dated {
		days = Range(c)
	}
	return l.Show(at.title, at.description, days), nil
}
