package actions

import (
	"cmp"
	"net/http"
	"slices"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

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
			return source.Permits(c, panel.Use, cmp.Or(m.ability, access.View), record)
		}
		return source.Permits(c, m.does(), m.ability, record)
	}
}

// does is the action's operation. Your own saves what it sets in a record, unless that is read-only.
func (m *mounted) does() panel.Operation {
	if m.kind == own && m.host.Source.ReadOnly() {
		return panel.Use
	}
	return m.operation
}

// applies asks the conditions, without which the action is hidden.
func (m *mounted) applies(c *panel.Context, record any) bool {
	return !m.acrossTrash(record) && !slices.ContainsFunc(m.visible, func(visible func(*panel.Context, any) bool) bool { return !visible(c, record) })
}

// acrossTrash reports whether the record is in the trash and the action is for the others, or the reverse.
func (m *mounted) acrossTrash(record any) bool {
	return record != nil && m.host != nil && m.kind != viewing && m.members == nil && m.host.Source.Trashed(record) != m.inTrash
}

func (m *mounted) isDisabled(c *panel.Context, record any) bool {
	return slices.ContainsFunc(m.disabled, func(disabled func(*panel.Context, any) bool) bool { return disabled(c, record) })
}

// admit refuses a record for which the action is hidden or disabled, by itself or by each group that holds it.
func (m *mounted) admit(c *panel.Context, record any) error {
	reason := c.T("action.unavailable")
	offers := func(group *mounted) bool {
		return group == nil || group.permits(c, record) && group.applies(c, record) && !group.isDisabled(c, record)
	}
	switch {
	case m.acrossTrash(record) && m.inTrash:
		reason = c.T("error.not_trashed")
	case m.acrossTrash(record):
		reason = c.T("error.trashed")
	case !m.applies(c, record), m.groups != nil && !slices.ContainsFunc(m.groups, offers):
	case m.isDisabled(c, record):
		reason = cmp.Or(spoken(m.tooltip, about{c: c, record: record}, ""), reason)
	default:
		return nil
	}
	return &panel.Error{Status: http.StatusForbidden, Message: "action.reason", Params: []any{"Reason", reason}}
}
