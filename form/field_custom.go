package form

import (
	"errors"
	"fmt"
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Control is a type of field of your own, for values of the type V. A browser posts
// any number of texts under the field's name, and none if the field is empty.
type Control[V any] struct {
	// Format writes a value as the texts that the inputs would post for it. It is not
	// asked about NULL.
	Format func(c *panel.Context, value V) []string
	// Parse reads texts that the user has changed. It returns [Refuse] for wrong ones.
	Parse func(c *panel.Context, texts []string) (V, error)
	// Render draws the inputs with field's Name and Values, and gives one element its ID.
	// The form adds the label and the notes.
	Render func(c *panel.Context, field themes.Field) templ.Component
	// View draws a value on a view page. Without it, the value is shown as text.
	View func(c *panel.Context, value V) templ.Component
}

// CustomField is a field with a [Control] of your own.
type CustomField struct{ Field[*CustomField] }

// Custom adds a field of your own type. It is validated, reacts and is saved as any other.
func Custom[T, V any](f *Form[T], target any, control Control[V]) *CustomField {
	kind := model.KindOf(reflect.TypeFor[V]())
	if accessor, err := f.scope.specimen.Input(target, kind); err == nil {
		target = accessor
	}
	field, format := &CustomField{}, f.scope.resolve(target, display.Text)
	return field.bind(field, f.scope.add(format, customControl[V]{control, format, kind}))
}

type customControl[V any] struct {
	Control[V]
	format *display.Format
	kind   model.Kind
}

var _ viewer = customControl[int]{}

func (u customControl[V]) check() error {
	field := u.format.Field
	switch {
	case u.Format == nil || u.Parse == nil || u.Render == nil:
		return errors.New("a Control needs Format, Parse and Render")
	case u.kind == field.Kind, u.kind.Numeric() && field.Kind.Numeric(), u.kind.Temporal() && field.Kind.Temporal(), u.kind == model.JSON && field.HoldsJSON():
		return nil
	default:
		return fmt.Errorf("%s cannot hold the %s of this Control", field, reflect.TypeFor[V]())
	}
}

func (customControl[V]) traits() traits { return traits{omitsEmpty: true} }

// texts shows nothing for a stored value that a V cannot hold, which then stays as it is.
func (u customControl[V]) texts(c *panel.Context, plain any) []string {
	if value, err := model.As[V](plain); err == nil && plain != nil {
		return u.Format(c, value)
	}
	return nil
}

func (customControl[V]) normal(texts []string) (normal []string) {
	for _, text := range texts {
		normal = append(normal, lineEndings.Replace(text))
	}
	return normal
}

func (u customControl[V]) parse(in *input) (any, error) {
	value, err := u.Parse(in.part.context(false), in.texts)
	if err != nil {
		return nil, err
	}
	plain, err := u.format.Field.Plain(value)
	if err != nil {
		return nil, Refuse(u.format.Field.Kind.Message(err))
	}
	return plain, nil
}

func (u customControl[V]) render(in *input) (templ.Component, error) {
	return u.Render(in.part.context(false), in.view()), nil
}

func (u customControl[V]) show(in *input) (templ.Component, error) {
	if value, err := model.As[V](in.initial); err == nil && in.initial != nil && u.View != nil {
		return u.View(in.part.context(true), value), nil
	}
	return showValue(u.format.Value(in.c(), in.stored()), ""), nil
}
