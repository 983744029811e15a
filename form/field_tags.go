package form

import (
	"cmp"
	"encoding/json"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/pairs"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// TagsField is a list of short texts that the user makes up.
type TagsField struct {
	Field[*TagsField]
	control *tagsControl
}

// Tags adds an input for a JSON list, or for a text column that holds its tags with a
// separator between them. A tag is kept once, in the order in which it was added.
func (f *Form[T]) Tags(target any) *TagsField {
	control := &tagsControl{format: f.scope.resolve(target, display.List), separator: ",", most: 1000, suggestions: constant[[]string](nil)}
	field := &TagsField{control: control}
	return field.bind(field, f.scope.add(control.format, control))
}

// Separator ends a tag as it is typed, and stands between those of a text column.
// The default is a comma. Spaces around it are stored but need not be typed.
func (f *TagsField) Separator(separator string) *TagsField {
	if separator == "" || strings.ContainsAny(separator, "\r\n") {
		f.field.scope.mistakes.Add("the separator of tags cannot be empty or hold a line break")
	}
	f.control.separator = separator
	return f
}

// Suggestions are offered as the user types. Any other tag is accepted too.
func (f *TagsField) Suggestions(tags ...string) *TagsField {
	f.control.suggestions = constant(tags)
	return f
}

// SuggestionsFunc makes the suggestions depend on the request and the record.
func (f *TagsField) SuggestionsFunc(tags func(c *panel.Context) []string) *TagsField {
	f.control.suggestions = asked(tags)
	return f
}

// MinTags refuses fewer than n tags, unless there are none.
func (f *TagsField) MinTags(n int) *TagsField {
	f.control.least = n
	return f
}

// MaxTags refuses more than n tags. The default is 1,000.
func (f *TagsField) MaxTags(n int) *TagsField {
	f.control.most = n
	return f
}

// MaxTagLength refuses a new tag of more than n characters.
func (f *TagsField) MaxTagLength(n int) *TagsField {
	if n < 1 {
		f.field.scope.mistakes.Add("a length must be at least 1, not %d", n)
	}
	f.control.longest = n
	return f
}

// Placeholder is shown while there are no tags.
func (f *TagsField) Placeholder(text string) *TagsField {
	f.control.placeholder = text
	return f
}

// tagsControl has a text for each tag, and a last one for what is being typed. Only that
// one is split, so a tag of a JSON list may hold the separator. It is empty once normal.
type tagsControl struct {
	format               *display.Format
	separator            string
	suggestions          func(*part) []string
	least, most, longest int
	placeholder          string
}

var _ viewer = (*tagsControl)(nil)

func (t *tagsControl) isJSON() bool { return t.format.Field.Kind == model.JSON }

func (t *tagsControl) check() error {
	switch field := t.format.Field; {
	case field.Kind == model.Links:
		return fmt.Errorf("%s is a relation; use MultiSelect for it", field)
	case t.isJSON() && (!holdsShape(field, reflect.Slice) || slices.Contains([]model.Kind{model.Unsupported, model.JSON}, field.Element().Kind)):
		return fmt.Errorf("%s is not a list of texts or numbers", field)
	case t.least < 0 || t.most < max(t.least, 1):
		return fmt.Errorf("%s cannot have at least %d and at most %d tags", field, t.least, t.most)
	default:
		return nil
	}
}

// holdsShape reports whether a JSON field is a Go slice or map, as wanted, or takes any document.
func holdsShape(field *model.Accessor, wanted reflect.Kind) bool {
	if !field.Direct() {
		return true
	}
	base := field.Column.Base
	isRaw := base.Kind() == reflect.Slice && base.Elem().Kind() == reflect.Uint8
	return isRaw || base.Kind() == wanted || base.Kind() == reflect.String || base.Kind() == reflect.Interface
}

// typedSeparator is the separator as it is typed.
func (t *tagsControl) typedSeparator() string {
	return cmp.Or(strings.TrimSpace(t.separator), t.separator)
}

func (t *tagsControl) split(text string) (tags []string) {
	for tag := range strings.SplitSeq(text, t.typedSeparator()) {
		tags = append(tags, strings.TrimSpace(tag))
	}
	return tags
}

func (t *tagsControl) texts(_ *panel.Context, value any) []string {
	if t.isJSON() {
		return append(model.SplitList(value), "")
	}
	return []string{model.Text.Format(value)}
}

func (t *tagsControl) normal(texts []string) (tags []string) {
	seen := map[string]bool{"": true}
	for i, text := range texts {
		parts := []string{lineEndings.Replace(text)}
		if i == len(texts)-1 || !t.isJSON() {
			parts = t.split(parts[0])
		}
		for _, tag := range parts {
			if !seen[tag] {
				seen[tag], tags = true, append(tags, tag)
			}
		}
	}
	return append(tags, "")
}

// tagsIn returns the tags among normal texts.
func tagsIn(texts []string) []string { return texts[:max(len(texts)-1, 0)] }

func (t *tagsControl) cleared(in *input) any {
	if t.isJSON() {
		return "[]"
	}
	return in.empty()
}

func (t *tagsControl) parse(in *input) (any, error) {
	field, tags := t.format.Field, tagsIn(in.texts)
	if len(tags) > t.most {
		return nil, Refuse("invalid.max_tags", "Count", t.most)
	}
	if len(tags) < t.least {
		return nil, Refuse("invalid.min_tags", "Count", t.least)
	}
	for _, tag := range tags {
		if t.longest > 0 && utf8.RuneCountInString(tag) > t.longest && !slices.Contains(in.opening, tag) {
			return nil, Refuse("invalid.tag_length", "Count", t.longest, "Tag", tag)
		}
	}
	if t.isJSON() {
		return t.list(tags, in.initial)
	}
	text := strings.Join(tags, t.separator)
	if size := field.Length(); size > 0 && utf8.RuneCountInString(text) > size {
		return nil, Refuse("invalid.max_length", "Count", size)
	}
	return parseValue(field, text)
}

// list writes tags as JSON. Those that are stored already keep their type.
func (t *tagsControl) list(tags []string, stored any) (any, error) {
	var old []json.RawMessage
	_ = json.Unmarshal([]byte(model.JSON.Format(stored)), &old) // What is no list has no types to keep.
	known := map[string]string{}
	for _, value := range old {
		known[lineEndings.Replace(last(model.SplitList("["+string(value)+"]")))] = string(value)
	}
	element, values := t.format.Field.Element(), make([]string, len(tags))
	for i, tag := range tags {
		value, err := element.Parse(tag)
		switch {
		case known[tag] != "":
			values[i] = known[tag]
		case err != nil:
			return nil, Refuse("invalid.tag", "Tag", tag)
		case element.Kind.Numeric() || element.Kind == model.Bool:
			values[i] = element.Kind.Format(value)
		default:
			values[i] = pairs.Quote(tag)
		}
	}
	return parseValue(t.format.Field, "["+strings.Join(values, ",")+"]")
}

func (t *tagsControl) render(in *input) (templ.Component, error) {
	f, tags := in.view(), tagsIn(in.texts)
	// A flood of tags goes back as the text that it came as, which costs far less to draw.
	drawn := min(len(tags), max(2*t.most, len(in.opening), 1000))
	f.Values, f.Value = tags[:drawn], strings.Join(tags[drawn:], t.separator)
	f.Placeholder = in.c().T(cmp.Or(t.placeholder, "tags.new"))
	var suggestions []string
	if !in.locked() {
		suggestions = t.suggestions(in.part)
	}
	in.variant += strings.Join(suggestions, "\x00")
	return themes.TagsInput(f, t.typedSeparator(), suggestions), nil
}

func (t *tagsControl) stored(in *input) []string {
	return tagsIn(in.textsOf(t.format.Field.Get(in.stored())))
}

func (t *tagsControl) describe(in *input) string { return strings.Join(t.stored(in), ", ") }

func (t *tagsControl) show(in *input) (templ.Component, error) {
	if tags := t.stored(in); len(tags) > 0 {
		return themes.TagList(tags), nil
	}
	return display.Value{}.Show(), nil
}
