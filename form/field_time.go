package form

import (
	"fmt"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TimeField is a time of day. Its methods take one as text, such as "09:30".
type TimeField struct {
	Field[*TimeField]
	control *timeControl
}

// Time adds an input for a time of day, which belongs to no zone. The field is a string
// or a pointer to one, in a text column or one tagged gorm:"type:time(0)". A time is
// stored as 09:30:00, or as 09:30 if the column is too short for that.
func (f *Form[T]) Time(target any) *TimeField {
	control := &timeControl{format: f.scope.resolve(target, display.Text), least: fixedLimit(""), most: fixedLimit("")}
	field := &TimeField{control: control}
	field.bind(field, f.scope.add(control.format, control))
	field.field.rules = append(field.field.rules, limited(control.apply))
	return field
}

// Seconds asks for seconds as well. Without it, only a value that has some shows them.
func (f *TimeField) Seconds() *TimeField {
	f.control.seconds = true
	return f
}

// Min refuses a time before earliest.
func (f *TimeField) Min(earliest string) *TimeField {
	f.control.least, f.control.fixed[0] = fixedLimit(earliest), f.constant(earliest)
	return f
}

// MinFunc makes the minimum depend on the request and the record. Empty text is no minimum.
func (f *TimeField) MinFunc(earliest func(c *panel.Context) string) *TimeField {
	f.control.least = askedLimit(earliest)
	return f
}

// Max refuses a time after latest.
func (f *TimeField) Max(latest string) *TimeField {
	f.control.most, f.control.fixed[1] = fixedLimit(latest), f.constant(latest)
	return f
}

// MaxFunc makes the maximum depend on the request and the record. Empty text is no maximum.
func (f *TimeField) MaxFunc(latest func(c *panel.Context) string) *TimeField {
	f.control.most = askedLimit(latest)
	return f
}

func (f *TimeField) constant(text string) string {
	clock, ok := readClock(text)
	if !ok {
		f.field.scope.mistakes.Add("%q is not a time of day such as \"09:30\"", text)
	}
	return clock
}

type timeControl struct {
	format      *display.Format
	seconds     bool
	least, most limit[string]
	// fixed holds the bounds that are constants.
	fixed [2]string
}

var _ viewer = (*timeControl)(nil)

// readClock returns a time of day as 09:30:00, in which form times compare as text.
func readClock(text string) (string, bool) {
	for _, layout := range []string{"15:04", time.TimeOnly} {
		if t, err := time.Parse(layout, text); err == nil {
			return t.Format(time.TimeOnly), true
		}
	}
	return "", false
}

// shortClock drops zero seconds from what readClock returned, as a browser does.
func shortClock(clock string) string { return strings.TrimSuffix(clock, ":00") }

// holdsSeconds reports whether the column is long enough for them.
func (t *timeControl) holdsSeconds() bool {
	size := t.format.Field.Length()
	return size == 0 || size >= len(time.TimeOnly)
}

func (t *timeControl) check() error {
	switch field := t.format.Field; {
	case field.Kind != model.Text:
		return fmt.Errorf("%s is not text, so it cannot hold a time of day; for a time.Time, use DateTime", field)
	case !t.holdsSeconds() && (t.seconds || field.Length() < len("15:04")):
		return fmt.Errorf("%s holds %d characters, which is too few for its times", field, field.Length())
	case t.fixed[1] != "" && t.fixed[0] > t.fixed[1]:
		return fmt.Errorf("the Min of %s, %s, is after its Max, %s", field, t.fixed[0], t.fixed[1])
	default:
		return nil
	}
}

func (t *timeControl) texts(_ *panel.Context, value any) []string {
	text := model.Text.Format(value)
	if clock, ok := readClock(text); ok {
		text = clock
	}
	return []string{text}
}

func (*timeControl) normal(texts []string) []string {
	text := strings.TrimSpace(lineBreaks.Replace(last(texts)))
	if clock, ok := readClock(text); ok && len(text) <= len(time.TimeOnly) {
		text = shortClock(clock)
	}
	return []string{text}
}

func (t *timeControl) parse(in *input) (any, error) {
	clock, ok := readClock(in.text())
	if !t.holdsSeconds() {
		clock = shortClock(clock)
	}
	if !ok || len(in.text()) > len(clock) || len(clock) == len(time.TimeOnly) && !t.holdsSeconds() {
		return nil, Refuse("invalid.time")
	}
	return parseValue(t.format.Field, clock)
}

// cleared is NULL for a column of a time type, which cannot hold empty text.
func (t *timeControl) cleared(in *input) any {
	if field := t.format.Field; field.Direct() && field.Column.HoldsClock() {
		return nil
	}
	return in.empty()
}

// apply returns the refusal of the field's value by its column and its bounds.
func (t *timeControl) apply(in *input, stored bool) error {
	if field := t.format.Field; in.writes && in.value == nil && field.Direct() && field.Column.NotNull {
		return Refuse("invalid.required")
	}
	clock, ok := readClock(in.text())
	if !ok {
		return nil
	}
	if least, ok := readClock(t.least(in.part, stored)); ok && clock < least {
		return Refuse("invalid.earliest", "Limit", shortClock(least))
	}
	if most, ok := readClock(t.most(in.part, stored)); ok && clock > most {
		return Refuse("invalid.latest", "Limit", shortClock(most))
	}
	return nil
}

func (t *timeControl) render(in *input) (templ.Component, error) {
	f := in.view()
	// A time input would drop text that it cannot show.
	if clock, _ := readClock(f.Value); f.Value == themes.Incomplete {
		f.Value = ""
	} else if f.Value != shortClock(clock) {
		in.variant += "text"
		return themes.Input(f, "text"), nil
	}
	if t.seconds || len(f.Value) == len(time.TimeOnly) {
		f.Attributes["step"] = "1"
	}
	for i, bound := range []limit[string]{t.least, t.most} {
		if clock, ok := readClock(bound(in.part, false)); ok {
			name := []string{"min", "max"}[i]
			f.Attributes[name] = shortClock(clock)
			in.variant += name + clock
		}
	}
	return themes.TimeInput(f), nil
}

func (t *timeControl) describe(in *input) string {
	return last(in.textsOf(t.format.Field.Get(in.stored())))
}

func (t *timeControl) show(in *input) (templ.Component, error) {
	return display.Value{Choice: themes.Choice{Label: t.describe(in)}}.Show(), nil
}
