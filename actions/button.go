package actions

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// Set is the actions of one place, such as a table's rows.
type Set struct {
	host *Host
	all  []*mounted
}

// Relations names what must be loaded with a record for [Set.Buttons], as GORM's Preload does.
func (s *Set) Relations() (relations []string) {
	for _, m := range s.all {
		relations = append(relations, m.relations...)
	}
	return relations
}

// Buttons returns those that the user gets for a record, or for nil if the actions take none or
// a selection. place starts the ids of any menus.
func (s *Set) Buttons(c *panel.Context, place string, record any) ([]themes.Action, error) {
	return buttons(c, s.all, place, record)
}

// Load reads a record again with the set's Relations, if it has any.
func (s *Set) Load(c *panel.Context, record any) (any, error) {
	return s.host.load(c, record, s.Relations())
}

func (h *Host) load(c *panel.Context, record any, relations []string) (any, error) {
	if relations == nil || record == nil {
		return record, nil
	}
	return h.Source.WithTrashed().Find(c, h.Source.Key(record), relations...)
}

// Trash says what a list shows of the trash, for [Set.ForList].
type Trash struct{ Live, Trashed bool }

// ForList leaves out the actions over a selection that no listed record could take.
func (s *Set) ForList(shown Trash) *Set {
	return &Set{s.host, forList(s.all, shown)}
}

func forList(all []*mounted, shown Trash) (kept []*mounted) {
	for _, m := range all {
		if m.items != nil {
			group := *m
			group.items = forList(m.items, shown)
			kept = append(kept, &group)
		} else if m.inTrash && shown.Trashed || !m.inTrash && shown.Live {
			kept = append(kept, m)
		}
	}
	return kept
}

func buttons(c *panel.Context, all []*mounted, place string, record any) (offered []themes.Action, err error) {
	for _, m := range all {
		button, ok, err := m.button(c, place, record, nil)
		if err != nil {
			return nil, err
		}
		if ok {
			offered = append(offered, button)
		}
	}
	return offered, nil
}

// allowed reports whether the user might use the action on some record.
func (m *mounted) allowed(c *panel.Context) bool { return m.permits(c, nil) }

func (m *mounted) permits(c *panel.Context, record any) bool {
	if m.allow != nil && !m.allow(c) {
		return false
	}
	if m.host == nil || m.members != nil {
		return m.public || c.User() != nil || m.placement == inForm
	}
	source := m.host.Source
	switch m.kind {
	case creating:
		return source.Permits(c, panel.Create, m.ability, nil)
	case replicating:
		return source.Allows(c, access.View, record) && source.Permits(c, panel.Create, m.ability, nil)
	case editingPivot:
		return source.Permits(c, panel.Attach, m.ability, record)
	default:
		if !m.runs() {
			return source.Permits(c, panel.Update, cmp.Or(m.ability, access.View), record)
		}
		return source.Permits(c, m.operation, m.ability, record)
	}
}

// applies asks the conditions, without which the action is hidden.
func (m *mounted) applies(c *panel.Context, record any) bool {
	if record != nil && m.host != nil && m.kind != viewing && m.members == nil && m.host.Source.Trashed(record) != m.inTrash {
		return false
	}
	return !slices.ContainsFunc(m.visible, func(visible func(*panel.Context, any) bool) bool { return !visible(c, record) })
}

func (m *mounted) isDisabled(c *panel.Context, record any) bool {
	return slices.ContainsFunc(m.disabled, func(disabled func(*panel.Context, any) bool) bool { return disabled(c, record) })
}

// button reports false if the user does not get the action.
func (m *mounted) button(c *panel.Context, place string, record any, with arguments) (button themes.Action, offered bool, err error) {
	if with != nil {
		c = (&state{arguments: with}).into(c)
	}
	of := about{c, record, m.placement == onSelection}
	if !m.permits(c, record) || !of.several && !m.applies(c, record) {
		return button, false, nil
	}
	if m.kind == creating || m.kind == attaching || m.kind == replicating {
		if full, err := m.host.Source.Full(c); full || err != nil {
			return button, false, err
		}
	}
	button = m.face(of)
	button.Disabled = !of.several && m.isDisabled(c, record)
	switch {
	case m.members != nil:
		button.ID = place + "-" + cmp.Or(m.path, m.name)
		button.Menu, err = buttons(c, m.items, place, record)
		return button, button.Menu != nil, err
	case m.url != nil:
		if button.URL = m.url(c, record); m.newTab {
			button.Attributes = templ.Attributes{"target": "_blank", "rel": "noopener", "hx-boost": "false"}
		}
		return button, button.URL != "", nil
	case m.placement != inForm:
		button.Effect = m.effect()
		button.URL, err = m.signed(c, m.address(c, record), with)
	}
	return button, true, err
}

// face is the button without what it does.
func (m *mounted) face(of about) themes.Action {
	label := model.Capital(strings.ReplaceAll(m.name, "-", " "))
	if m.label != "" {
		label = m.say(of.c, m.label)
	}
	face := themes.Action{
		Label: m.ownLabel.get(of, label), Icon: m.ownIcon.get(of, m.icon), Color: m.ownColor.get(of, m.color),
		Tooltip: m.tooltip.get(of, ""), Shortcut: m.shortcut.get(of, ""), Style: m.style,
	}
	if m.members != nil && m.style == "" && m.placement == onRecord && !m.ownLabel.given && m.ownLabel.ask == nil {
		face.Style = themes.AsIcon
	}
	return face
}

// say returns one of the preset's texts.
func (m *mounted) say(c *panel.Context, id string, params ...any) string {
	if id == "" || m.host == nil {
		return c.T(id, params...)
	}
	source := m.host.Source
	if tie := source.Tie(); tie != nil && !tie.Joined() {
		id = cmp.Or(associations[id], id)
	}
	if params == nil && m.kind != creating && m.kind != attaching {
		return c.T(id) // The catalogue remembers a text without parameters, which each row asks for.
	}
	return c.T(id, append(params, "Noun", source.Noun(), "Plural", source.Plural())...)
}

func (m *mounted) hasForm() bool { return m.kind > operating || m.input != nil }

// asks reports whether the action opens a modal before it runs.
func (m *mounted) asks() bool { return m.opens || m.question != "" }

func (m *mounted) effect() themes.Effect {
	switch {
	case m.leads:
		return themes.Leads
	case m.asks() && m.placement != onSelection:
		return themes.Opens
	default:
		return themes.Runs
	}
}

func (m *mounted) address(c *panel.Context, record any) string {
	switch {
	case m.host == nil && c.OnSite():
		return siteRoutes + m.name
	case m.host == nil:
		return c.URL(panelRoutes[1:] + m.name)
	case m.placement != onRecord:
		return m.host.Source.URL(c, m.path)
	case m.path == "":
		return m.host.Source.URL(c, m.host.Source.Key(record))
	default:
		return m.host.Source.URL(c, m.host.Source.Key(record), m.path)
	}
}

// signed adds arguments to an address, which they are then bound to.
func (m *mounted) signed(c *panel.Context, address string, with arguments) (string, error) {
	if with == nil || m.leads {
		return address, nil
	}
	signed, err := c.Sign("arguments "+address, with)
	return address + "?" + url.Values{withField: {signed}}.Encode(), err
}
