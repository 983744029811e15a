package actions

import (
	"net/http"
	"reflect"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/model"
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
	leads     bool
	items     []*mounted
	next      *mounted
	editor    *form.Editor
	ask       asker
	pick      *form.Prompt[picked]
	relations []string
	selector  Selector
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
	return &Set{h, h.mountAll(&mistakes, at, selector, actions)}, mistakes.Err()
}

func (h *Host) mountAll(mistakes *declare.Mistakes, at placement, selector Selector, actions []*Any) (all []*mounted) {
	if slices.Contains(actions, nil) {
		mistakes.Add("one of the actions is nil")
		return nil
	}
	for _, a := range actions {
		all = append(all, h.mount(mistakes, at, selector, a))
	}
	has := func(operation panel.Operation) func(*mounted) bool {
		return func(m *mounted) bool { return m.kind == operating && m.operation == operation }
	}
	if h.Source.SoftDeletes() && slices.ContainsFunc(all, has(panel.Delete)) {
		for _, companion := range []*Any{Restore[None]().spec, ForceDelete[None]().spec} {
			if slices.ContainsFunc(all, has(companion.operation)) {
				continue
			}
			// One that the source has elsewhere brings its conditions along.
			if known := h.find(at, has(companion.operation)); known != nil {
				companion = known.Any
			}
			all = append(all, h.mount(mistakes, at, selector, companion))
		}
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

func (h *Host) mount(mistakes *declare.Mistakes, at placement, selector Selector, a *Any) *mounted {
	if known := h.find(at, func(m *mounted) bool { return m.Any == a || m.equals(*a) }); known != nil {
		if h.home && at != onSelection {
			h.registry.Provide(viewKey{a, at == onRecord}, known)
		}
		return known
	}
	m := &mounted{Any: a, host: h, placement: at, selector: selector}
	m.leads = h.Pages && a.leadsToPage() && at != onSelection
	m.path = h.freePath(mistakes, m)
	h.mounted = append(h.mounted, m)
	mistakes.Include(m.prepare(h.registry))
	if a.members != nil {
		m.items = h.mountAll(mistakes, at, selector, a.members)
		for _, item := range m.items {
			m.relations = append(m.relations, item.relations...)
		}
		return m
	}
	if a.then != nil && (at == onRecord || a.kind == creating) {
		m.next = h.mount(mistakes, onRecord, nil, a.then)
	} else if a.then != nil {
		m.next = h.mount(mistakes, onPage, nil, a.then)
	}
	if h.home && at != onSelection {
		m.publish(h.registry)
	}
	if err := h.registry.Route(m.routes()...); err != nil {
		mistakes.At(a.site, "the action %q needs another name: %w", a.name, err)
	}
	return m
}

// equals reports whether two presets are configured alike, and so can share an address. With
// any function they are not.
func (a *Any) equals(other Any) bool {
	other.site = a.site
	return a.label != "" && reflect.DeepEqual(*a, other)
}

// leadsToPage is true of a preset that has no reason to open a modal.
func (a *Any) leadsToPage() bool {
	plain := !a.opens && a.beforeFill == nil && a.beforeSave == nil && a.afterSave == nil && a.then == nil
	return plain && (a.kind == creating || a.kind == viewing || a.kind == editing)
}

// freePath numbers a preset whose name is taken. Without pages, the modals have their addresses.
func (h *Host) freePath(mistakes *declare.Mistakes, m *mounted) string {
	path := map[placement]string{onPage: "-/", onSelection: "-/selection/"}[m.placement] + m.name
	switch {
	case m.members != nil:
		return "menu-" + strconv.Itoa(len(h.mounted))
	case m.placement == onPage && m.name == "create":
		path = m.name
	case m.placement == onRecord && m.kind == viewing && (m.leads || m.name == "view"):
		path = ""
	}
	if m.leads {
		return map[kind]string{creating: "create", editing: "edit"}[m.kind]
	}
	taken := func(path string) bool {
		return h.Pages && slices.Contains([]string{"", "create", "edit"}, path) ||
			h.find(m.placement, func(other *mounted) bool { return other.path == path && !other.leads }) != nil
	}
	if taken(path) && m.label == "" {
		mistakes.At(m.site, "the %s have another action or page named %q", h.Source.Plural(), m.name)
	}
	stem := path
	if stem == "" {
		stem = m.name
	}
	for n := 2; taken(path); n++ {
		path = stem + "-" + strconv.Itoa(n)
	}
	return path
}

// prepare runs the action's declarations, and checks that it can stand where it does.
func (m *mounted) prepare(r *panel.Registry) (err error) {
	var mistakes declare.Mistakes
	mistakes.Include(m.mistakes.Err())
	if wrong := m.misplaced(); wrong != "" {
		mistakes.At(m.site, "the action %q %s", m.name, wrong)
		return mistakes.Err()
	}
	if m.input != nil {
		m.ask, err = m.input(r)
		mistakes.Include(err)
	}
	if m.host == nil {
		return mistakes.Err()
	}
	if m.editor = m.host.Editor; !m.form.Derived() {
		m.editor, err = form.New(r, m.host.Source, m.form)
		mistakes.Include(err)
	}
	if m.kind == attaching && m.host.Pivot == nil {
		m.pick, err = newPicker(r, m.host.Source)
		mistakes.Include(err)
	}
	for _, relation := range m.loads {
		specimen := m.host.Source.Shape().Specimen()
		if field, err := specimen.Input(relation(specimen.Record), model.Text); err != nil || field.Kind != model.Link && field.Collection == nil {
			mistakes.At(m.site, "the action %q can Load only the address of a belongs-to, has-many or many-to-many relation", m.name)
		} else {
			m.relations = append(m.relations, field.Needs())
		}
	}
	return mistakes.Err()
}

// misplaced ends the sentence that says what is wrong with the action, or is "".
func (m *mounted) misplaced() string {
	needsNone := m.kind == creating || m.kind == attaching
	switch {
	case m.members != nil:
		if slices.ContainsFunc(m.members, func(member *Any) bool { return member != nil && member.members != nil }) || m.placement == inForm {
			return "is a group, which cannot stand in another or beside a field"
		}
	case m.url != nil && (m.runs() || m.opens || m.placement == onSelection):
		return "opens a URL, so it cannot also run, have a modal or take a selection"
	case m.kind == own && m.url == nil && !m.runs() && (m.content == nil || m.placement == onSelection):
		return "does nothing; give it Run, Form, Content or URL"
	case m.input != nil && !m.form.Derived(), !m.form.Derived() && m.kind != creating && m.kind != editing && m.kind != replicating:
		return "cannot have a Form over its record"
	case m.host == nil && m.kind != own:
		return "needs a stored record of a resource"
	case m.placement == inForm || m.host == nil:
	case m.public:
		return "belongs to a resource, so it cannot be Public"
	case needsNone && m.placement != onPage:
		return "takes no record, so it belongs in a list's header"
	case m.placement == onPage && m.kind != own && !needsNone:
		return "needs a record, so it cannot stand in a list's header"
	case m.placement == onSelection && m.kind != own && m.kind != operating && m.kind != editing:
		return "takes one record, not a selection"
	case (m.operation == panel.Attach || m.operation == panel.Detach) && m.host.Source.Tie() == nil, m.kind == editingPivot && m.host.Pivot == nil:
		return "belongs in a relation manager, which for EditPivot must have pivot fields"
	}
	return ""
}

func (m *mounted) routes() []panel.Route {
	if m.leads || m.url != nil {
		return nil
	}
	path := m.host.Source.Path()
	if m.placement == onRecord {
		path = m.host.Source.RecordPath()
	}
	if m.path != "" {
		path += "/" + m.path
	}
	return m.routesAt(panel.Route{Path: path, Allow: m.allowed})
}

func (m *mounted) routesAt(route panel.Route) (routes []panel.Route) {
	if route.Method, route.Handle = http.MethodGet, m.serve; m.placement != onSelection {
		routes = append(routes, route)
	}
	if route.Method, route.Resumable = http.MethodPost, m.hasForm(); m.runs() {
		routes = append(routes, route)
	}
	return routes
}

// ServeViews gives each record's own address the modal of [View], unless a page or an action has it.
func (h *Host) ServeViews() error {
	if h.Pages || h.find(onRecord, func(m *mounted) bool { return m.path == "" }) != nil {
		return nil
	}
	_, err := h.OnRecords(View[None]().spec)
	return err
}
