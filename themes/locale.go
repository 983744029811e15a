package themes

import (
	"embed"
	"fmt"
	"io/fs"
	"strings"
	"sync"
	"time"

	"github.com/nicksnyder/go-i18n/v2/i18n"
	"github.com/shopspring/decimal"
	"golang.org/x/text/language"
)

// Each language has a folder, with a file for each part of the panel.
//
//go:embed messages
var catalogueFiles embed.FS

var catalogue = sync.OnceValue(func() *i18n.Localizer {
	bundle := i18n.NewBundle(language.English)
	paths, _ := fs.Glob(catalogueFiles, "messages/en/*.json")
	for _, path := range paths {
		file, _ := catalogueFiles.ReadFile(path)
		// The files are embedded, so only a broken build panics.
		bundle.MustParseMessageFileBytes(file, "en.json")
	}
	return i18n.NewLocalizer(bundle, "en")
})

// Locale is how a reader wants text, numbers and times. It is safe for
// concurrent use.
type Locale struct {
	zone *time.Location
	// fixed remembers the messages that take no parameters.
	fixed sync.Map
}

// NewLocale returns the English locale, with times shown in zone.
func NewLocale(zone *time.Location) *Locale { return &Locale{zone: zone} }

// Zone is the time zone in which times are shown, typed, filtered and exported.
func (l *Locale) Zone() *time.Location { return l.zone }

// T returns the message with the given id. Parameters come as pairs of a name
// and a value, and an int named "Count" chooses the plural form. An id that is
// not in the catalogue is returned as it is.
func (l *Locale) T(id string, params ...any) string {
	if len(params) == 0 {
		known, _ := l.fixed.Load(id)
		if text, ok := known.(string); ok {
			return text
		}
	}
	data := make(map[string]any, len(params)/2)
	config := i18n.LocalizeConfig{MessageID: id, TemplateData: data}
	for i := 0; i+1 < len(params); i += 2 {
		name, value := fmt.Sprint(params[i]), params[i+1]
		if n, ok := value.(int); ok {
			if value = l.Count(n); name == "Count" {
				config.PluralCount = n
			}
		}
		data[name] = value
	}
	// A message without plural forms comes back whole, beside an error.
	text, _ := catalogue().Localize(&config)
	if text == "" {
		return id
	}
	if len(params) == 0 {
		l.fixed.Store(id, text)
	}
	return text
}

// Count writes a whole number with thousands separators.
func (l *Locale) Count(n int) string { return l.Number(decimal.NewFromInt(int64(n)), 0) }

// Number writes n with thousands separators, rounded to the given decimals, or
// with all that it has if decimals is negative.
func (l *Locale) Number(n decimal.Decimal, decimals int) string {
	text := n.String()
	if decimals >= 0 {
		text = n.StringFixed(int32(min(decimals, 100)))
	}
	digits, negative := strings.CutPrefix(text, "-")
	whole, fraction, hasFraction := strings.Cut(digits, ".")
	var out strings.Builder
	if negative {
		out.WriteByte('-')
	}
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			out.WriteString(l.T("format.thousands"))
		}
		out.WriteByte(whole[i])
	}
	if hasFraction {
		out.WriteString(l.T("format.point") + fraction)
	}
	return out.String()
}

// Money writes an amount after its currency's symbol.
func (l *Locale) Money(amount decimal.Decimal, symbol string, decimals int) string {
	number, negative := strings.CutPrefix(l.Number(amount, decimals), "-")
	if negative {
		return "-" + symbol + number
	}
	return symbol + number
}

// Date writes the day of t, in t's own zone.
func (l *Locale) Date(t time.Time) string { return t.Format(l.T("format.date")) }

// DateTime writes the day and the clock of t, in t's own zone.
func (l *Locale) DateTime(t time.Time) string { return t.Format(l.T("format.date_time")) }
