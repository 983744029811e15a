package actions

import (
	"slices"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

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
	needsNone := m.kind == creating && !m.fromRecord || m.kind == attaching
	switch {
	case m.members != nil:
		if slices.ContainsFunc(m.members, func(member *Any) bool { return member != nil && member.members != nil }) || m.placement == inForm {
			return "is a group, which cannot stand in another or beside a field"
		}
	case m.url != nil && (m.runs() || m.opens || m.placement == onSelection):
		return "opens a URL, so it cannot also run, have a modal or take a selection"
	case m.download != nil && (m.runs() || m.opens || m.url != nil || m.kind != own || m.placement == inForm):
		return "is a download, so it cannot also run, have a modal, open a URL or stand beside a field"
	case (m.defaults != nil || m.fromRecord) && m.kind != creating:
		return "creates nothing, so it takes neither Defaults nor FromRecord"
	case m.kind == own && m.url == nil && m.download == nil && !m.runs() && (m.content == nil || m.placement == onSelection):
		return "does nothing; give it Run, Form, Content, URL or Download"
	case m.input != nil && !m.form.Derived(), !m.form.Derived() && m.kind != creating && m.kind != editing && m.kind != replicating:
		return "cannot have a Form over its record"
	case m.host == nil && m.kind != own:
		return "needs a stored record of a resource"
	case m.placement == inForm || m.host == nil:
	case m.public:
		return "belongs to a resource, so it cannot be Public"
	case m.kind > viewing && m.host.Source.ReadOnly() && !m.host.Lenient:
		return "writes to the " + m.host.Source.Plural() + ", which are read-only"
	case !m.host.Source.Keyed() && m.placement != onPage && m.url == nil:
		return "needs a primary key to find its record by; without one, a row's action can only open a URL"
	case needsNone && m.placement != onPage:
		return "takes no record, so it belongs in a list's header"
	case m.placement == onPage && m.kind != own && !needsNone:
		return "needs a record, so it cannot stand in a list's header"
	case m.placement == onSelection && m.kind != own && m.kind != operating && m.kind != editing:
		return "takes one record, not a selection"
	case m.placement == onSelection && m.then != nil:
		return "hands over to another with its one record, so it cannot take a selection"
	case (m.operation == panel.Attach || m.operation == panel.Detach) && m.host.Source.Tie() == nil, m.kind == editingPivot && m.host.Pivot == nil:
		return "belongs in a relation manager, which for EditPivot must have pivot fields"
	}
	return ""
}
