package panel

import (
	"context"
	"fmt"
	"io/fs"
	"slices"
	"sync"
	"time"
	_ "time/tzdata" // A user's zone must not depend on the files that the machine has.

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// Messages adds the application's own messages to the panel, from files such as de.json. They
// translate its labels, replace built-in messages, or add a language. See [themes.Catalogue.Add].
func Messages(files fs.FS) Plugin { return &messageFolder{files, declare.Here()} }

type messageFolder struct {
	files    fs.FS
	declared declare.Site
}

func (f *messageFolder) Register(r *Registry) error {
	if err := r.panel.locales.catalogue.Add(f.files); err != nil {
		return f.declared.Errorf("cannot add the messages: %w", err)
	}
	return nil
}

// locales are the languages and zones of a panel's users.
type locales struct {
	catalogue themes.Catalogue
	offered   []themes.Language
	usual     *themes.Locale
	// chosen holds the Locale of each localeChoice that has been made.
	chosen sync.Map
	// users holds the Signal of each recent user's choice. Every request asks, and even a cached query would have to be built first.
	mu    sync.Mutex
	users map[string]*signal.Computed[localeChoice]
}

func (l *locales) settle(config Config) (wrong []error) {
	all := l.catalogue.Languages()
	for _, tag := range config.Languages {
		if at := languageAt(all, tag); at >= 0 {
			l.offered = append(l.offered, all[at])
		} else {
			wrong = append(wrong, fmt.Errorf("there are no messages for the language %q of Config.Languages; panel.Messages adds some", tag))
		}
	}
	if l.offered == nil {
		l.offered = all
	}
	l.usual = l.catalogue.Locale(l.offered[0].Tag, config.TimeZone)
	return wrong
}

func languageAt(languages []themes.Language, tag string) int {
	return slices.IndexFunc(languages, func(l themes.Language) bool { return l.Tag == tag })
}

// localeChoice is a user's preference. An empty field, or one that is no longer on offer, leaves the choice to the panel.
type localeChoice struct {
	Language string `json:",omitempty"`
	Zone     string `json:",omitempty"`
}

const (
	localePreference = "locale"
	// languageCookie lets the login page speak the language of whoever last chose one in this browser.
	languageCookie = "tungsten_language"
)

func (l *locales) of(choice localeChoice) *themes.Locale {
	if languageAt(l.offered, choice.Language) < 0 {
		choice.Language = l.usual.Language()
	}
	known, _ := l.chosen.Load(choice)
	if locale, ok := known.(*themes.Locale); ok {
		return locale
	}
	zone, err := time.LoadLocation(choice.Zone)
	if choice.Zone == "" || err != nil {
		zone = l.usual.Zone()
	}
	locale := l.catalogue.Locale(choice.Language, zone)
	l.chosen.Store(choice, locale)
	return locale
}

func (p *Panel) choiceOf(userID string) *signal.Computed[localeChoice] {
	const mostUsers = 10_000
	l := &p.locales
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.users[userID] == nil {
		if l.users == nil || len(l.users) >= mostUsers {
			l.users = map[string]*signal.Computed[localeChoice]{}
		}
		l.users[userID] = signal.NewComputed(func(ctx context.Context) (choice localeChoice, err error) {
			err = p.readPreference(ctx, userID, localePreference, &choice)
			return choice, err
		}, signal.Label("locale"))
	}
	return l.users[userID]
}

// localize gives the request the language and the zone of its user.
func (c *Context) localize() (err error) {
	var choice localeChoice
	if c.user == nil {
		choice.Language = c.Cookie(languageCookie)
	} else {
		choice, err = c.panel.choiceOf(c.user.ID).Get(c)
	}
	if choice != (localeChoice{}) {
		c.setting.Locale = c.panel.locales.of(choice)
	} else {
		c.setting.Locale = c.panel.locales.usual
	}
	return err
}

// edition differs between two pages of which one cannot replace the other's body: by their assets or their language.
func (c *Context) edition() string {
	if language := c.Locale().Language(); language != c.panel.locales.usual.Language() {
		return c.area().version + "-" + language
	}
	return c.area().version
}
