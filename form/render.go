package form

import (
	"fmt"
	"hash/crc32"
	"maps"
	"net/url"
	"slices"
	"strconv"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/themes"
)

// page is a form ready to be drawn.
type page struct {
	venue
	attributes templ.Attributes
	state      string
	notices    []themes.Notice
	body       templ.Component
	// carried holds the hidden inputs of what the user typed in fields that are now hidden.
	carried []templ.Component
	// enter is the button that Enter presses. saves is false until a wizard's last step.
	enter           templ.Attributes
	saves, reactive bool
}

func (s *sheet) render() (_ templ.Component, err error) {
	s.markConflicts()
	p := page{venue: s.venue, notices: s.notices, saves: true, carried: s.root.carry(false)}
	if s.conflicts != nil {
		p.notices = append(p.notices, themes.Notice{Title: s.c.T("form.conflict.title"), Text: s.c.T("form.conflict.text"), Color: themes.Warning})
	}
	for _, name := range slices.Sorted(maps.Keys(s.carry)) {
		for _, value := range s.carry[name] {
			p.carried = append(p.carried, themes.Hidden(name, value))
		}
	}
	if !s.patch && s.midway() && !s.roams() {
		p.enter, p.saves = press(verbStep, stepNext), false
	}
	body, err := s.drawBody()
	if err != nil {
		return nil, err
	}
	p.body, p.reactive = body.content, s.reactive
	p.attributes = templ.Attributes{"data-reactive": s.reactive, "data-embedded": s.embedded, "data-unsaved": s.post.values != nil && s.root.touched()}
	if s.focus != "" {
		p.attributes["data-focus"] = s.focus
	}
	p.attributes["data-origin"] = s.origins()
	if slices.ContainsFunc(s.all, func(f *field) bool { return f.traits.files }) {
		p.attributes["enctype"] = "multipart/form-data"
	}
	p.state, err = s.c.Sign(s.purpose, s.state())
	return formPage(s.c, p), err
}

func (s *sheet) drawBody() (cell, error) {
	if s.patch {
		return s.drawPatch()
	}
	return s.root.drawChildren(s.root.scope.root, s.embedded)
}

// origins changes with what the form was filled from. When the view around a form is drawn
// again, the browser keeps the form unless that has changed.
func (s *sheet) origins() string {
	if s.embedded {
		return s.c.Fingerprint(string(s.origin.Start))
	}
	var values strings.Builder
	for in := range s.root.each {
		values.WriteString(in.current.Value)
	}
	return s.c.Fingerprint(values.String())
}

func (p *part) nodeID(n *node) string {
	return p.sheet.id("layout-" + url.QueryEscape(p.prefix) + strconv.Itoa(n.id))
}

// carry echoes what was posted for the inputs that [part.remember] keeps while they are hidden.
func (p *part) carry(hidden bool) (inputs []templ.Component) {
	for _, in := range p.inputs {
		if in == nil || in.accessor() == nil || (hidden || in.hidden) && (!in.wasShown || !hidden && !in.carried()) {
			continue
		}
		if (hidden || in.hidden) && !in.traits.secret {
			for _, text := range p.sheet.post.values[in.name] {
				inputs = append(inputs, themes.Hidden(in.name, text))
			}
		}
		for _, item := range in.items {
			inputs = append(inputs, item.carry(hidden || in.hidden)...)
		}
	}
	return inputs
}

// draw puts the control between its label and its notes.
func (in *input) draw() (cell, error) {
	s, view := in.part.sheet, in.view()
	drawn := cell{focused: s.focus == view.ID}
	if in.problem != "" {
		drawn.errors++
	}
	view.Footer = in.theirsButton()
	if in.inner != nil {
		items, err := in.drawItems(view)
		drawn.count(items)
		drawn.content = fieldBox(view, nil, items.content, false, nil)
		return drawn, err
	}
	control, err := in.control.render(in)
	if err != nil {
		return cell{}, err
	}
	var slot templ.Attributer
	if in.accessor() != nil {
		slot = in.slot(view)
	}
	buttons, err := in.buttons()
	drawn.content = fieldBox(view, slot, control, in.traits.ownLabel, buttons)
	return drawn, err
}

// slot tells the form's script whether it can keep the control that it has, and when
// a change to it needs the server. See scripts/form/slots.ts.
func (in *input) slot(view themes.Field) templ.OrderedAttributes {
	look := fmt.Sprint(view.Label, view.Required, view.Disabled, view.ReadOnly, in.variant)
	if in.locked() {
		look += in.print(in.texts)
	}
	s := in.part.sheet
	checks := in.checksOnBlur || s.checksOnBlur
	replaced := !in.locked() && s.post.values != nil && (s.redrawn == in || !in.received || !slices.Equal(in.posted, in.texts))
	return templ.OrderedAttributes{
		{Key: "data-name", Value: in.name},
		{Key: "data-revision", Value: strconv.FormatUint(uint64(crc32.ChecksumIEEE([]byte(look))), 36)},
		{Key: "data-replaced", Value: replaced},
		{Key: "data-follows", Value: checks || in.checked || s.conflicts != nil || in.actions != nil},
		{Key: "data-checks", Value: checks},
		{Key: "data-live", Value: in.live},
	}
}
