package form

import (
	"errors"
	"maps"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/embedding"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Action is an action of the package actions.
type Action interface {
	// Embed is how a form takes hold of the action.
	Embed(site embedding.Site) embedding.Action
}

// heldAction is an action beside a field or an entry.
type heldAction struct {
	embedding.Action
	role  embedding.Role
	style themes.Style
}

func (f *field) hold(role embedding.Role, style themes.Style, of reflect.Type, actions ...Action) {
	site := embedding.Site{Registry: f.scope.registry, At: declare.Here(), Role: role, Model: of}
	if f.scope.owner == nil {
		site.Source = f.scope.source
	}
	for _, action := range actions {
		f.actions = append(f.actions, heldAction{action.Embed(site), role, style})
	}
}

// Actions puts buttons beside the field. Their record is the [Form.Draft], and what they set in
// it appears in the form. Nothing is stored until the user saves.
func (f *Field[Self]) Actions(actions ...Action) Self {
	f.field.hold(embedding.OnDraft, themes.AsButton, f.field.scope.model.Schema.ModelType, actions...)
	return f.self
}

// Actions puts buttons beside the entry, which act on the record that it belongs to.
func (e *Entry[Self]) Actions(actions ...Action) Self {
	e.field.hold(embedding.OnStored, themes.AsLink, e.field.scope.model.Schema.ModelType, actions...)
	return e.self
}

// Actions adds a row of buttons, which act on the record.
func (l *Infolist[T]) Actions(actions ...Action) *ContentEntry {
	row := l.Content("", func(*panel.Context) templ.Component { return templ.NopComponent }).FullWidth()
	row.field.hold(embedding.OnStored, themes.AsButton, l.scope.model.Schema.ModelType, actions...)
	return row
}

// CreateOption lets the user create a related record in a modal, and then chooses it:
// CreateOption(actions.Create[Customer]()).
func (c *Choice[Self]) CreateOption(action Action) Self {
	return c.holdForOption(embedding.CreatesOption, action)
}

// EditOption lets the user edit the chosen record in a modal: EditOption(actions.Edit[Customer]()).
func (f *SelectField) EditOption(action Action) *SelectField {
	return f.holdForOption(embedding.EditsOption, action)
}

// EditOption is [SelectField.EditOption].
func (f *TreeSelectField) EditOption(action Action) *TreeSelectField {
	return f.holdForOption(embedding.EditsOption, action)
}

func (c *Choice[Self]) holdForOption(role embedding.Role, action Action) Self {
	switch choices := c.control.format.Choices; {
	case c.field.accessor() == nil:
	case !choices.Related():
		c.field.scope.mistakes.Add("the options of %s are not records, so none can be created or edited", c.field.accessor())
	default:
		c.field.hold(role, themes.AsIcon, choices.Field.Relation.Target.Schema.ModelType, action)
	}
	return c.self
}

// subject returns the record of an action, and reports whether the input has what it needs.
func (in *input) subject(action heldAction) (record any, ready bool) {
	switch choices, _ := in.control.(*choiceControl); action.role {
	case embedding.OnStored:
		return in.stored(), in.part.sheet.viewing
	case embedding.OnDraft:
		in.part.sheet.reactive = true
		record = in.part.draft
	case embedding.EditsOption:
		chosen := choices.chosen(in, in.texts)
		if len(chosen) == 0 || chosen[0].Record == nil {
			return nil, false
		}
		record = chosen[0].Record
	default:
	}
	return record, !in.part.sheet.viewing && !in.disabled && (!in.readOnly || action.role == embedding.OnDraft)
}

// buttons returns the input's actions that the user gets.
func (in *input) buttons() (buttons []templ.Component, err error) {
	for i, action := range in.actions {
		record, ready := in.subject(action)
		if !ready {
			continue
		}
		offered, err := action.Buttons(in.c(), record)
		if err != nil {
			return nil, err
		}
		for _, button := range offered {
			if action.role != embedding.OnStored && button.URL == "" {
				button.Attributes = press(verbRun, strconv.Itoa(i)+":"+in.name)
				button.Attributes["id"] = in.id() + "-action-" + strconv.Itoa(i)
			}
			buttons = append(buttons, themes.Trigger(button, action.style))
		}
	}
	return buttons, nil
}

// runAction returns the sheet to draw once the action is done, and nil while its modal answers.
func (e *exchange) runAction(s *sheet) (*sheet, error) {
	number, name, _ := strings.Cut(e.post.argument, ":")
	in := s.find(name)
	i, err := strconv.ParseUint(number, 10, 16)
	if err != nil || in == nil || int(i) >= len(in.actions) {
		return nil, panel.ErrNotFound
	}
	action := in.actions[i]
	record, ready := in.subject(action)
	if !ready {
		return nil, panel.ErrForbidden
	}
	modal, carry := e.c.Above(s.echoed())
	var result embedding.Result
	err = s.assigning(in.part, func(*input) bool { return true }, func() (err error) {
		result, err = action.Serve(modal, embedding.Press{Record: record, Address: s.address, Name: in.id() + "-modal", Carry: carry})
		return err
	})
	if errors.Is(err, panel.ErrForbidden) || errors.Is(err, panel.ErrNotFound) || err == nil && !result.Done {
		return nil, err
	}
	if err != nil {
		return e.refuseAction(name, err)
	}
	if result.Saved != nil {
		return e.chooseOption(name, result.Saved)
	}
	return s, s.settle()
}

// refuseAction shows the form as it was, with the reason beside the field.
func (e *exchange) refuseAction(name string, failure error) (*sheet, error) {
	s, err := e.open(e.c, e.record)
	if err != nil {
		return nil, err
	}
	status, message := e.c.Explain(failure)
	e.c.Status(status)
	s.report(panel.Invalid{{Field: name, Message: "form.action_refused", Params: []any{"Reason", message}}})
	return s, nil
}

// chooseOption starts from the stored record again, which may hold the option as it was.
func (e *exchange) chooseOption(name string, option any) (_ *sheet, err error) {
	if e.reload != nil {
		if e.record, err = e.reload(); err != nil {
			return nil, err
		}
	}
	s, err := e.open(e.c, e.record)
	if err != nil {
		return nil, err
	}
	in := s.find(name)
	if in == nil {
		return s, nil
	}
	choices, _ := in.control.(*choiceControl)
	in.assigned = new(in.normal(append(slices.Clone(in.texts), choices.format.Choices.Field.Relation.References.Of(option))))
	s.redrawn, s.focus = in, in.id()
	if err := s.settle(); err != nil {
		return nil, err
	}
	return s, s.afterChanges()
}

// echoed is the post without what the user has typed in secret fields, which no page may hold.
func (s *sheet) echoed() map[string][]string {
	values := maps.Clone(s.post.values)
	var blank func(p *part)
	blank = func(p *part) {
		for _, in := range p.inputs {
			if in == nil {
				continue
			}
			if in.traits.secret && values.Has(in.name) {
				values.Set(in.name, "")
			}
			for _, item := range in.items {
				blank(item)
			}
		}
	}
	blank(s.root)
	return values
}
