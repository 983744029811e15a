package form

import "github.com/tungsten-panel/tungsten/internal/display"

// SliderField is a number between two bounds.
type SliderField struct{ Numeric[*SliderField] }

// Slider adds a slider, with an input beside it in which the number can be typed or
// cleared. By default it goes from 0 to 100 in steps of 1.
func (f *Form[T]) Slider(target any) *SliderField {
	field := &SliderField{}
	field.declare(field, f.scope, f.scope.resolve(target, display.Number)).control.slides = true
	return field.Min(0).Max(100).Step(1)
}
