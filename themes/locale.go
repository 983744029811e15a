package themes

import (
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"time"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

// Locale is how a reader wants text, numbers and times. It is safe for
// concurrent use.
type Locale struct {
	*speech
	zone *time.Location
}

// speech is one language.
type speech struct {
	tag       string
	messages  messages
	localizer *i18n.Localizer
	// translates is whether the application has messages of its own for it.
	translates bool
	formats
}

func newSpeech(tag string, all messages, translates bool) *speech {
	own := language.Make(tag)
	bundle := i18n.NewBundle(own)
	_ = bundle.AddMessages(own, slices.Collect(maps.Values(all))...) // Catalogue.Add has refused a language without plural rules.
	return &speech{tag: tag, messages: all, localizer: i18n.NewLocalizer(bundle, tag), translates: translates, formats: formatsOf(all)}
}

var usualCatalogue Catalogue

// NewLocale returns the English locale, with times shown in zone.
func NewLocale(zone *time.Location) *Locale { return usualCatalogue.Locale(english, zone) }

// Language is the tag of the locale's language, such as "de".
func (l *Locale) Language() string { return l.tag }

// Zone is the time zone in which times are shown, typed, filtered and exported.
func (l *Locale) Zone() *time.Location { return l.zone }

// T returns the message with an id, or the translation of one of the application's labels. Anything
// else is returned as it is. Parameters come as pairs of a name and a value. An integer named "Count"
// chooses the plural form, and texts named "Noun" and "Plural" are translated too.
func (l *Locale) T(id string, params ...any) string {
	message := l.messages[id]
	if message == nil {
		return id
	}
	if len(params) == 0 && !strings.Contains(message.Other, "{{") {
		return message.Other
	}
	data := make(map[string]any, len(params)/2)
	config := i18n.LocalizeConfig{MessageID: id, TemplateData: data}
	for i := 0; i+1 < len(params); i += 2 {
		name, value := fmt.Sprint(params[i]), params[i+1]
		if name == "Count" {
			value = asInt(value)
		}
		switch given := value.(type) {
		case int:
			if value = l.Count(given); name == "Count" {
				config.PluralCount = given
			}
		case string:
			if name == "Noun" || name == "Plural" {
				value = l.T(given)
			}
		}
		data[name] = value
	}
	// A message without the plural form comes back in its form "other", beside an error.
	if text, _ := l.localizer.Localize(&config); text != "" {
		return text
	}
	return id
}

// asInt turns an integer of any type into an int, and leaves other values as they are.
func asInt(value any) any {
	if v := reflect.ValueOf(value); v.CanInt() || v.CanUint() && v.Uint() <= math.MaxInt {
		return v.Convert(reflect.TypeFor[int]()).Interface()
	}
	return value
}

// Choices returns declared options in the locale's language. It does not change those that it is given.
func (l *Locale) Choices(declared []Choice) []Choice {
	if !l.translates {
		return declared
	}
	choices := slices.Clone(declared)
	for i, c := range choices {
		choices[i].Label, choices[i].Group, choices[i].Description = l.T(c.Label), l.T(c.Group), l.T(c.Description)
	}
	return choices
}
