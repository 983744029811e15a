package form

import (
	"reflect"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// Computation is a value that is worked out from a record. [Computed] makes one.
type Computation struct {
	label string
	// result is a struct whose one field has the value's type, so that the value can be
	// shown as any field is. run returns a pointer to one.
	result reflect.Type
	run    func(*part) any
}

// Computed is the target of an entry whose value no field holds:
//
//	l.Money(form.Computed("Line total", func(c *panel.Context) decimal.Decimal {
//		item := l.Stored(c)
//		return item.Price.Mul(decimal.NewFromInt(item.Quantity))
//	}), "USD")
//
// V is a type that a field could have, and a nil pointer is no value. Name the relations
// that value reads with [Infolist.Load].
func Computed[V any](label string, value func(c *panel.Context) V) *Computation {
	type result struct{ Value V }
	get := asked(value)
	return &Computation{label, reflect.TypeFor[result](), func(p *part) any { return &result{get(p)} }}
}

func (c *Computation) declare(s *scope, style display.Style) *display.Format {
	m, err := model.Struct(c.result)
	if value := c.result.Field(0).Type; err != nil || len(m.Columns) != 1 || m.Columns[0].FieldType != value || m.Columns[0].Kind == model.Unsupported {
		s.mistakes.Add("%q is a %s, which is not text, a number, a boolean, a time, a slice or a map", c.label, value)
	} else {
		m.Schema.Name = "Computed(" + c.label + ")"
		return display.Declare(m.Specimen(), &s.mistakes, m.Access(m.Columns[0]), style)
	}
	wrong := &display.Format{Style: style}
	wrong.Bind(&s.mistakes, nil)
	return wrong
}

// ContentEntry is markup of your own.
type ContentEntry struct{ Entry[*ContentEntry] }

// Content adds what a function draws, under a label. A nil component is no value.
func (l *Infolist[T]) Content(label string, content func(c *panel.Context) templ.Component) *ContentEntry {
	entry := &ContentEntry{}
	f := l.scope.addUnbound(label, contentEntry{content: asked(content)})
	f.presentation = &presentation{}
	return entry.bind(entry, f)
}

type contentEntry struct {
	subject
	content func(*part) templ.Component
}

var _ viewer = contentEntry{}

func (e contentEntry) show(in *input) (templ.Component, error) {
	if content := e.content(in.part); content != nil {
		return content, nil
	}
	return noValue{}, nil
}
