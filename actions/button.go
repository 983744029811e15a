package actions

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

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
		button.Menu, err = buttons(c, m.items, place, record, with)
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
		Label: spoken(m.ownLabel, of, label), Icon: m.ownIcon.get(of, m.icon), Color: m.ownColor.get(of, m.color),
		Tooltip: spoken(m.tooltip, of, ""), Shortcut: m.shortcut.get(of, ""), Style: m.style,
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
	case m.download != nil:
		return themes.Downloads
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
