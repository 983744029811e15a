package themes

import (
	"cmp"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"path"
	"slices"
	"strings"
	"sync"
	"text/template"
	"time"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"golang.org/x/text/language"
)

// Each language has a folder, with a file for each part of the panel.
//
//go:embed messages
var messageFiles embed.FS

const english = "en"

var builtInLanguages = []string{english, "de", "fr", "es", "pt", "id", "zh", "ar"}

// Catalogue is the built-in messages together with an application's own. Its zero value has only the former.
// Once it has given a [Locale], it is safe for concurrent use and takes no more messages.
type Catalogue struct {
	// own holds the application's messages by their language's tag.
	own map[string]messages
	// spoken holds each language that has been used, since one that nobody reads should take no memory.
	spoken sync.Map
}

// messages are by their ids.
type messages map[string]*i18n.Message

// Language is one that a [Catalogue] has.
type Language struct {
	// Tag is as in "de" or "pt-PT", and Name is what the language calls itself.
	Tag, Name string
}

// Add reads an application's messages from files such as de.json, or from folders such as de that hold JSON files.
// A key is the id of a built-in message, or one of the application's labels as it is declared.
// A value is a text, or an object of plural forms.
func (c *Catalogue) Add(files fs.FS) error {
	top, _ := fs.Glob(files, "*.json") // Only a malformed pattern fails.
	nested, _ := fs.Glob(files, "*/*.json")
	if top == nil && nested == nil {
		return errors.New("there is no file such as de.json, and no folder such as de; fs.Sub reaches into a folder")
	}
	for _, name := range append(top, nested...) {
		given, _, _ := strings.Cut(strings.TrimSuffix(name, ".json"), "/")
		tag, err := language.Parse(given)
		if err != nil || i18n.NewBundle(language.English).AddMessages(tag) != nil {
			return fmt.Errorf("%s does not start with the tag of a language, such as de or pt-PT", name)
		}
		read, err := readMessages(files, name)
		if err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if err := read.check(); err != nil {
			return fmt.Errorf("%s: %w", name, err)
		}
		if c.own == nil {
			c.own = map[string]messages{}
		}
		if earlier := c.own[tag.String()]; earlier != nil {
			maps.Copy(earlier, read)
		} else {
			c.own[tag.String()] = read
		}
	}
	return nil
}

// readMessages leaves go-i18n's own reader aside, which would take labels such as "Description" for its keywords.
func readMessages(files fs.FS, name string) (messages, error) {
	content, err := fs.ReadFile(files, name)
	if err != nil {
		return nil, err
	}
	var values map[string]json.RawMessage
	if err := json.Unmarshal([]byte(strings.TrimPrefix(string(content), "\uFEFF")), &values); err != nil {
		return nil, fmt.Errorf("it is not a JSON object: %w", err)
	}
	read := make(messages, len(values))
	for id, value := range values {
		var forms struct{ Zero, One, Two, Few, Many, Other string }
		if json.Unmarshal(value, &forms.Other) != nil && json.Unmarshal(value, &forms) != nil || forms.Other == "" {
			return nil, fmt.Errorf(`%q needs a text, or plural forms that include "other"`, id)
		}
		read[id] = &i18n.Message{ID: id, Zero: forms.Zero, One: forms.One, Two: forms.Two, Few: forms.Few, Many: forms.Many, Other: forms.Other}
	}
	return read, nil
}

func (all messages) check() error {
	for _, id := range slices.Sorted(maps.Keys(all)) {
		m := all[id]
		for _, form := range []string{m.Zero, m.One, m.Two, m.Few, m.Many, m.Other} {
			if _, err := template.New(id).Parse(form); err != nil {
				return fmt.Errorf("%q has a malformed parameter, where one looks like {{.Count}}: %w", id, err)
			}
		}
		if strings.HasPrefix(id, "format.") && strings.HasSuffix(id, "months") && strings.Count(m.Other, ",") != 11 {
			return fmt.Errorf("%q needs twelve names, with commas between them", id)
		}
	}
	return nil
}

// builtIn reads those of a language's embedded files that match a pattern.
func builtIn(tag, pattern string) messages {
	all := messages{}
	names, _ := fs.Glob(messageFiles, path.Join("messages", tag, pattern))
	for _, name := range names {
		read, _ := readMessages(messageFiles, name) // A test reads them all.
		maps.Copy(all, read)
	}
	return all
}

// Languages returns the built-in ones, English first, and then the application's.
func (c *Catalogue) Languages() (all []Language) {
	const name = "format.name"
	tags := slices.Clone(builtInLanguages)
	for _, tag := range slices.Sorted(maps.Keys(c.own)) {
		if !slices.Contains(tags, tag) {
			tags = append(tags, tag)
		}
	}
	for _, tag := range tags {
		all = append(all, Language{tag, cmp.Or(c.own[tag][name], builtIn(tag, "formats.json")[name], &i18n.Message{Other: tag}).Other})
	}
	return all
}

// Locale returns how a language is read in a time zone. A message that "pt-PT" lacks comes from "pt", and then from English.
func (c *Catalogue) Locale(tag string, zone *time.Location) *Locale {
	known, ok := c.spoken.Load(tag)
	if !ok {
		known, _ = c.spoken.LoadOrStore(tag, sync.OnceValue(func() *speech { return c.speak(tag) }))
	}
	speak, _ := known.(func() *speech)
	return &Locale{speech: speak(), zone: zone}
}

func (c *Catalogue) speak(tag string) *speech {
	base, _, _ := strings.Cut(tag, "-")
	all, translates := messages{}, false
	for _, layer := range slices.Compact([]string{english, base, tag}) {
		maps.Copy(all, builtIn(layer, "*.json"))
		maps.Copy(all, c.own[layer].inBothCases())
		translates = translates || c.own[layer] != nil
	}
	return newSpeech(tag, all, translates)
}

// inBothCases lets one entry serve the noun "orders" and the heading "Orders".
func (all messages) inBothCases() messages {
	both := maps.Clone(all)
	for id, m := range all {
		if upper := recase(id, strings.ToUpper); all[upper] == nil && !strings.Contains(id, ".") {
			both[upper] = &i18n.Message{ID: upper, Other: recase(m.Other, strings.ToUpper)}
		}
		if lower := recase(id, strings.ToLower); all[lower] == nil {
			both[lower] = &i18n.Message{ID: lower, Other: m.Other}
		}
	}
	return both
}

// recase changes the first letter.
func recase(text string, change func(string) string) string {
	for _, first := range text {
		return change(string(first)) + strings.TrimPrefix(text, string(first))
	}
	return ""
}
