package resource

import (
	"cmp"
	"reflect"
	"regexp"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/tree"
	"github.com/tungsten-panel/tungsten/widgets"
)

// Resource is the declaration of the pages for the model T.
type Resource[T any] struct{ d *declaration }

// declaration is a Resource without its model's type.
type declaration struct {
	model    reflect.Type
	site     declare.Site
	mistakes declare.Mistakes

	source      panel.SourceConfig
	icon, group string
	// link has what else has been said of the resource's link.
	link           panel.NavigationItem
	counted        bool
	countScope     panel.Scope
	table          table.Declaration
	tree           tree.Declaration
	form, infolist form.Declaration
	search         search

	listPage      []func(c *panel.Context, page *panel.Page) error
	unlisted      bool
	recordActions []*actions.Any
	relations     func(*relations)
	// widgets has a place for each [Page].
	widgets [Edit + 1]*widgets.BoardConfig
	// paged is whether records have pages of their own, or else modals.
	paged bool
	// related is true of a resource from [Relation], which may have a pivot.
	related bool
	pivot   *pivot
	// aside is true of a resource from [Table].
	aside bool
	// caption and description stand above the table that Show draws.
	caption, description string
}

// New starts a resource. It is complete as it is: whatever is not declared is
// derived from the model.
func New[T any]() *Resource[T] {
	return &Resource[T]{&declaration{model: reflect.TypeFor[T](), site: declare.Here(), paged: true}}
}

var validSlug = regexp.MustCompile(`^[a-z0-9][a-z0-9_-]*$`)

// Slug names the resource in addresses and access rules. The default is the
// model's name in kebab-case plural, such as "invoice-lines".
func (r *Resource[T]) Slug(slug string) *Resource[T] {
	if !validSlug.MatchString(slug) {
		r.d.mistakes.Add("the slug %q must hold only small letters, digits, dashes and underscores, and start with a letter or digit", slug)
		return r
	}
	r.d.source.Slug = slug
	return r
}

// Label says what one record and several are called inside a sentence, as in
// Label("person", "people"). The default comes from the model's name.
func (r *Resource[T]) Label(singular, plural string) *Resource[T] {
	r.d.source.Noun, r.d.source.Plural = singular, plural
	return r
}

// Icon is the name of the resource's icon in the Heroicons outline set.
func (r *Resource[T]) Icon(name string) *Resource[T] {
	if !themes.HasIcon(name) {
		r.d.mistakes.Add("the icon %q is not a name in the Heroicons outline set, such as \"shopping-bag\"", name)
		return r
	}
	r.d.icon = name
	return r
}

// Group puts the resource under a heading in the sidebar.
func (r *Resource[T]) Group(label string) *Resource[T] {
	r.d.group = label
	return r
}

// NavigationOrder sorts the links of a group. Equal ones stay in the order in which they were given to the panel.
func (r *Resource[T]) NavigationOrder(order int) *Resource[T] {
	r.d.link.Order = order
	return r
}

// NavigationParent puts the resource's link under the one that leads to a path, such as "/orders".
func (r *Resource[T]) NavigationParent(path string) *Resource[T] {
	r.d.link.Parent = path
	return r
}

// NavigationCountColor is the colour of the badge of [Resource.NavigationCount]. The default is the primary one.
func (r *Resource[T]) NavigationCountColor(color themes.Color) *Resource[T] {
	r.d.link.CountColor = color
	return r
}

// Unlisted leaves the resource's link out of the sidebar. Its pages stay.
func (r *Resource[T]) Unlisted() *Resource[T] {
	r.d.unlisted = true
	return r
}

// ListPage lets change rearrange the page of the list or the tree before it is drawn: its title, its
// buttons, or what stands around its body. It runs for each refresh too, so it must write nothing.
func (r *Resource[T]) ListPage(change func(c *panel.Context, page *panel.Page) error) *Resource[T] {
	r.d.listPage = append(r.d.listPage, change)
	return r
}

// NavigationCount shows beside the resource's link how many of its records are
// within scope, or how many there are if scope is nil. The count stays current.
func (r *Resource[T]) NavigationCount(scope panel.Scope) *Resource[T] {
	r.d.counted, r.d.countScope = true, scope
	return r
}

// Title names a record in headings, notices and other resources' selects. Use
// only the record's own fields: its relations may not be loaded. The default is
// the model's String method, or else a field such as Name, Title or Number.
func (r *Resource[T]) Title(title func(record *T) string) *Resource[T] {
	r.d.source.Title = erase.Pure(title)
	return r
}

// Scope narrows the resource to some of the model's records, in its pages, counts,
// exports and saves, and in other resources' selects. The rest are not found.
func (r *Resource[T]) Scope(scope panel.Scope) *Resource[T] {
	r.d.source.Scope = scope
	return r
}

// Table declares the list. record is not a real one: it only lends the addresses
// of its fields.
func (r *Resource[T]) Table(declaration func(t *table.Table[T], record *T)) *Resource[T] {
	r.d.table = table.Declare(declaration)
	return r
}

// Form declares the fields of the create and edit pages, which the view page follows
// unless there is an Infolist. record is not a real one: it only lends the addresses
// of its fields.
func (r *Resource[T]) Form(declaration func(f *form.Form[T], record *T)) *Resource[T] {
	r.d.form = form.Fields(declaration)
	return r
}

// Infolist declares the view page. record is not a real one: it only lends the
// addresses of its fields.
func (r *Resource[T]) Infolist(declaration func(l *form.Infolist[T], record *T)) *Resource[T] {
	r.d.infolist = form.Entries(declaration)
	return r
}

// Policy takes an ability away for the records for which allows returns false, wherever the
// resource's records appear. Use only the record's own fields, or query with c.DB(). For Create it
// gets the record as it would be stored.
//
// A record that may not be viewed cannot be opened or acted on, but is still listed: Scope hides rows.
func (r *Resource[T]) Policy(ability access.Ability, allows func(c *panel.Context, record *T) bool) *Resource[T] {
	r.d.addPolicy(ability, erase.Func(allows))
	return r
}

func (r *declaration) addPolicy(ability access.Ability, allows func(*panel.Context, any) bool) {
	if r.source.Policies == nil {
		r.source.Policies = map[access.Ability]func(*panel.Context, any) bool{}
	}
	before := r.source.Policies[ability]
	r.source.Policies[ability] = func(c *panel.Context, record any) bool {
		return (before == nil || before(c, record)) && allows(c, record)
	}
}

// RecordActions stand in the header of the view and edit pages, in place of View, Edit and
// Delete. A link to the page itself is left out.
func (r *Resource[T]) RecordActions(list ...*actions.Action[T]) *Resource[T] {
	r.d.recordActions = append(append([]*actions.Any{}, r.d.recordActions...), actions.Untyped(list)...)
	return r
}

// Simple creates, views and edits the records in modals over the list, and not on pages of their own.
func (r *Resource[T]) Simple() *Resource[T] {
	r.d.paged = false
	return r
}

// homeKey finds the pages of the first resource of a model.
type homeKey struct{ model reflect.Type }

// Register implements [panel.Plugin].
func (r *Resource[T]) Register(registry *panel.Registry) error { return r.d.register(registry) }

func (r *declaration) register(registry *panel.Registry) error {
	var mistakes declare.Mistakes
	mistakes.Include(r.mistakes.Err())
	if r.related {
		return r.site.Errorf("a relation comes with its parent, so it is not given to panel.New")
	}
	if r.aside {
		// Each widget that shows it registers it too.
		if registry.Provided(asideKey{r}) != nil {
			return nil
		}
		registry.Provide(asideKey{r}, true)
		registry.Finally(func() error { return r.registerAside(registry) })
		return mistakes.Err()
	}
	source, err := panel.NewSource(registry, r.model, r.source)
	if err != nil {
		mistakes.At(r.site, "%w", err)
		return mistakes.Err()
	}
	if slug := source.Slug(); !validSlug.MatchString(slug) {
		mistakes.At(r.site, "the model's name gives the slug %q, which cannot stand in an address; choose one with Slug", slug)
	}
	p := &pages{declaration: *r, source: source, icon: cmp.Or(r.icon, usualIcon)}
	if registry.Provided(homeKey{r.model}) == nil {
		registry.Provide(homeKey{r.model}, p)
	}
	registry.Provide(shownKey{r}, p)
	registry.Provide(slugKey(source.Slug()), p)
	mistakes.Include(p.build(registry))
	item := r.link
	item.Label, item.Icon, item.Group, item.Path, item.Visible = model.Capital(source.Plural()), p.icon, r.group, source.Path(), p.canView
	if r.counted {
		item.Count = func(c *panel.Context) (int, error) { return p.count(c, r.countScope) }
	}
	if !r.unlisted {
		registry.Navigation(item)
	}
	mistakes.Include(p.registerSearch(registry))
	return mistakes.Err()
}

const usualIcon = "rectangle-stack"
