package form

import (
	"context"
	"io"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// view draws a record's fields as read-only entries, in their layouts.
func view(c *panel.Context, root *scope, record any, inCard bool) (templ.Component, error) {
	s := newSheet(c, root, record, &submission{})
	s.viewing = true
	if err := s.root.prepare(); err != nil {
		return nil, err
	}
	if err := s.root.build(s.post); err != nil {
		return nil, err
	}
	if err := s.settle(); err != nil {
		return nil, err
	}
	body, err := s.root.drawChildren(root.root, inCard)
	return entries(body.content), err
}

// unviewable is true of a secret, and of a field that only the form has.
func (in *input) unviewable() bool {
	transient := in.accessor() != nil && in.accessor().Direct() && in.accessor().Column.Loose && in.scope.model.Dialect.Supported()
	return in.traits.secret || transient && in.presentation == nil
}

// noValue is what a viewer shows for nothing: a dash, or an entry's placeholder.
type noValue struct{}

func (noValue) Render(ctx context.Context, w io.Writer) error {
	return display.Value{}.Show().Render(ctx, w)
}

func (in *input) drawEntry() (cell, error) {
	if in.unviewable() {
		return cell{}, nil
	}
	value, err := in.show()
	if err != nil {
		return cell{}, err
	}
	buttons, err := in.buttons()
	look, help := presentation{}, ""
	if in.presentation != nil {
		// A field's help is about filling it in, so only an entry's is shown.
		if look = *in.presentation; in.help != nil {
			help = in.help(in.part)
		}
	}
	return cell{content: entryBox(in.label(in.part), value, help, look, buttons)}, err
}

// show draws the stored value alone.
func (in *input) show() (templ.Component, error) {
	if viewer, ok := in.control.(viewer); ok {
		if shown, err := viewer.show(in); shown != nil || err != nil {
			return shown, err
		}
	}
	value, url := in.format.Value(in.c(), in.stored()), ""
	if accessor := in.accessor(); accessor.Kind == model.Link && accessor.Related(in.stored()) != nil {
		url = in.c().RecordURL(accessor.Related(in.stored()))
	}
	return showValue(value, url), nil
}

// showValue makes a badge of a value with a colour or an icon, and a link of one with an address.
func showValue(value display.Value, url string) templ.Component {
	if value.Color != themes.Gray || value.Icon != "" {
		value.Style = display.Badge
	}
	return entryValue(value, url)
}
