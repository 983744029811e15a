package actions

import (
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
)

// Host serves the actions on the records of one source. A resource makes one for you.
type Host struct {
	HostConfig
	registry *panel.Registry
	// home is whether the source is its model's home, whose actions a [panel.Call] can name.
	home    bool
	mounted []*mounted
}

// HostConfig is what actions need from whatever holds them.
type HostConfig struct {
	Source *panel.AnySource
	// Editor and Viewer are the form and the entries of the presets.
	Editor *form.Editor
	Viewer *form.Viewer
	// Pages is whether the source has create, view and edit pages for the presets to lead to.
	Pages bool
	// Lenient is true where actions were not written for this source alone. Those that a read-only
	// one cannot take are then not offered, and are no mistake.
	Lenient bool
	// Page gives the heading around a dialog that is not a modal. The record may be nil.
	Page func(c *panel.Context, record any, label string) panel.Page
	// List is the address of the page that lists the records.
	List func(c *panel.Context) string
	// Pivot is nil unless the source's records have links with fields. It serves the form of the link
	// to related, or with nil that of a new link. The hooks of change get the related record.
	Pivot func(c *panel.Context, at form.Place, related any, change panel.AnyChange) (form.Outcome, error)
}

// hostKey finds the host of a source, and homeKey that of a model's home.
type (
	hostKey struct{ source *panel.AnySource }
	homeKey struct{ model reflect.Type }
)

// NewHost returns the host of a source.
func NewHost(r *panel.Registry, config HostConfig) *Host {
	h := &Host{HostConfig: config, registry: r}
	r.Provide(hostKey{config.Source}, h)
	if h.home = config.Source.Tie() == nil && homeOf(r, config.Source.Model()) == nil; h.home {
		r.Provide(homeKey{config.Source.Model()}, h)
	}
	return h
}

func homeOf(r *panel.Registry, of reflect.Type) *Host {
	h, _ := r.Provided(homeKey{of}).(*Host)
	return h
}

// placement is what an action is run on.
type placement int

const (
	onRecord placement = iota
	onPage
	onSelection
	// inForm has no route of its own.
	inForm
)

// mounted is an action as one host serves it, in one placement.
type mounted struct {
	*Any
	// host is nil for an action over [None], and for one on a form's draft.
	host      *Host
	placement placement
	// path follows the address of the record, the list or the panel.
	path string
	// leads is true of a preset that is only a link to the source's own page.
	leads bool
	items []*mounted
	// groups holds the group of each place where the action stands, or nil for none.
	groups    []*mounted
	next      *mounted
	editor    *form.Editor
	ask       asker
	pick      *form.Prompt[picked]
	relations []string
	selector  Selector
	// task runs the action on a large selection. Its argument is the post.
	task *panel.Task[string]
}

// OnRecords serves actions for single records, and returns their buttons or their mistakes.
func (h *Host) OnRecords(actions ...*Any) (*Set, error) {
	return h.set(onRecord, nil, actions)
}

// OnPage is [Host.OnRecords] for actions without a record, as in a list's header.
func (h *Host) OnPage(actions ...*Any) (*Set, error) { return h.set(onPage, nil, actions) }

// OnSelection is [Host.OnRecords] for actions that run on each record that is selected in a list.
func (h *Host) OnSelection(selector Selector, actions ...*Any) (*Set, error) {
	return h.set(onSelection, selector, actions)
}

func (h *Host) set(at placement, selector Selector, actions []*Any) (*Set, error) {
	var mistakes declare.Mistakes
	return &Set{h, h.mountAll(&mistakes, at, selector, h.withCompanions(at, actions), nil)}, mistakes.Err()
}

// withCompanions puts Restore and ForceDelete after Delete, in its group if it has one, unless they are there.
func (h *Host) withCompanions(at placement, actions []*Any) []*Any {
	does := func(operation panel.Operation) func(*Any) bool {
		is := func(a *Any) bool { return a != nil && a.kind == operating && a.operation == operation }
		return func(a *Any) bool { return is(a) || a != nil && slices.ContainsFunc(a.members, is) }
	}
	i := slices.IndexFunc(actions, does(panel.Delete))
	if i < 0 || !h.Source.SoftDeletes() {
		return actions
	}
	var missing []*Any
	for _, companion := range []*Any{Restore[None]().spec, ForceDelete[None]().spec} {
		// One that the source has elsewhere brings its conditions along.
		if known := h.find(at, func(m *mounted) bool { return m.operation == companion.operation }); known != nil {
			companion = known.Any
		}
		if !slices.ContainsFunc(actions, does(companion.operation)) {
			missing = append(missing, companion)
		}
	}
	if actions[i].members == nil {
		return slices.Concat(actions[:i+1], missing, actions[i+1:])
	}
	group := *actions[i]
	group.members = slices.Concat(group.members, missing)
	return slices.Concat(actions[:i], []*Any{&group}, actions[i+1:])
}

func (h *Host) mountAll(mistakes *declare.Mistakes, at placement, selector Selector, actions []*Any, group *mounted) (all []*mounted) {
	if slices.Contains(actions, nil) {
		mistakes.Add("one of the actions is nil")
		return nil
	}
	for _, a := range actions {
		all = append(all, h.mountIn(group, mistakes, at, selector, a))
	}
	return all
}

func (h *Host) find(at placement, matches func(*mounted) bool) *mounted {
	for _, m := range h.mounted {
		if m.placement == at && matches(m) {
			return m
		}
	}
	return nil
}

// mount serves an action that stands in no group and takes no selection.
func (h *Host) mount(mistakes *declare.Mistakes, at placement, a *Any) *mounted {
	return h.mountIn(nil, mistakes, at, nil, a)
}

func (h *Host) mountIn(group *mounted, mistakes *declare.Mistakes, at placement, selector Selector, a *Any) *mounted {
	if known := h.find(at, func(m *mounted) bool { return m.Any == a || m.equals(*a) }); known != nil {
		known.groups = append(known.groups, group)
		if h.home && at != onSelection {
			h.registry.Provide(viewKey{a, at == onRecord}, known)
		}
		return known
	}
	m := &mounted{Any: a, host: h, placement: at, selector: selector, groups: []*mounted{group}}
	m.leads = h.Pages && a.leadsToPage() && at != onSelection
	m.path = h.freePath(mistakes, m)
	h.mounted = append(h.mounted, m)
	mistakes.Include(m.prepare(h.registry))
	if a.members != nil {
		m.items = h.mountAll(mistakes, at, selector, a.members, m)
		for _, item := range m.items {
			m.relations = append(m.relations, item.relations...)
		}
		if h.home && at != onSelection {
			h.registry.Provide(viewKey{a, at == onRecord}, m)
		}
		return m
	}
	if a.then != nil && (at == onRecord || a.kind == creating) {
		m.next = h.mount(mistakes, onRecord, a.then)
	} else if a.then != nil && at == onPage {
		m.next = h.mount(mistakes, onPage, a.then)
	}
	if h.home && at != onSelection {
		m.publish(h.registry)
	}
	if err := h.registry.Route(m.routes()...); err != nil {
		mistakes.At(a.site, "the action %q needs another name: %w", a.name, err)
	} else if at == onSelection && m.routes() != nil {
		mistakes.Include(m.addTask(h.registry))
	}
	return m
}

// equals reports whether two presets are configured alike, and so can share an address. With
// any function they are not.
func (a *Any) equals(other Any) bool {
	other.site = a.site
	return a.label != "" && a.members == nil && reflect.DeepEqual(*a, other)
}

// ServeViews gives each record's own address the modal of [View], unless a page or an action has it.
func (h *Host) ServeViews() error {
	if h.Pages || h.find(onRecord, func(m *mounted) bool { return m.path == "" }) != nil {
		return nil
	}
	_, err := h.OnRecords(View[None]().spec)
	return err
}
