package themes_test

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"
	"testing"
	"testing/fstest"
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/themes"
)

var (
	placeholder = regexp.MustCompile(`\{\{\.\w+\}\}|\{[a-z]+\}`)
	// pluralForms are those that a language's plural messages need.
	pluralForms = map[string]string{
		"en": "one other", "de": "one other", "fr": "many one other", "es": "many one other", "pt": "many one other",
		"id": "other", "zh": "other", "ar": "few many one other two zero",
	}
)

func formsOf(message any) map[string]any {
	if forms, ok := message.(map[string]any); ok {
		return forms
	}
	return map[string]any{"other": message}
}

func placeholdersOf(text any) []string {
	return slices.Compact(slices.Sorted(slices.Values(placeholder.FindAllString(fmt.Sprint(text), -1))))
}

func TestEveryLanguageHasEveryMessageWithItsParametersAndPluralForms(t *testing.T) {
	var all themes.Catalogue
	original := catalogue(t, "en")
	testdb.Equal(t, len(all.Languages()), len(pluralForms))
	for _, language := range all.Languages() {
		own, locale := catalogue(t, language.Tag), all.Locale(language.Tag, time.UTC)
		testdb.Equal(t, slices.Sorted(maps.Keys(own)), slices.Sorted(maps.Keys(original)))
		for id, message := range own {
			forms, name := formsOf(message), language.Tag+": "+id
			if names := strings.Join(slices.Sorted(maps.Keys(forms)), " "); names != pluralForms[language.Tag] && (len(forms) > 1 || len(formsOf(original[id])) > 1) {
				t.Errorf("%s has the plural forms %s", name, names)
			}
			if got, want := placeholdersOf(forms["other"]), placeholdersOf(formsOf(original[id])["other"]); !slices.Equal(got, want) {
				t.Errorf("%s has the parameters %s, not %s", name, got, want)
			}
			var params []any
			for _, known := range placeholdersOf(original[id]) {
				params = append(params, strings.Trim(known, "{.}"), "x")
			}
			for _, count := range []int{0, 1, 2, 3, 11, 100, 1_000_000} {
				if text := locale.T(id, append(params, "Count", count)...); text == id || strings.Contains(text, "{{") || strings.Contains(text, "<no value>") {
					t.Errorf("%s comes out as %q", name, text)
				}
			}
		}
	}
}

func TestEachLanguageWritesNumbersAndDatesInItsOwnWay(t *testing.T) {
	var all themes.Catalogue
	moment := time.Date(2026, 3, 5, 14, 30, 0, 0, time.UTC)
	for tag, want := range map[string]string{
		"en": "-€1,234.50 | Mar 5, 2026 14:30 | March 2026", "de": "-1.234,50_€ | 05.03.2026 14:30 | März 2026",
		"fr": "-1_234,50_€ | 5 mars 2026 14:30 | mars 2026", "es": "-1.234,50_€ | 5 mar 2026 14:30 | marzo de 2026",
		"pt": "-€_1.234,50 | 05/03/2026 14:30 | março de 2026", "id": "-€1.234,50 | 5 Mar 2026 14.30 | Maret 2026",
		"zh": "-€1,234.50 | 2026年3月5日 14:30 | 2026年3月", "ar": "-1,234.50_€ | 5 مارس 2026 14:30 | مارس 2026",
	} {
		l := all.Locale(tag, time.UTC)
		got := l.Money(decimal.New(-12345, -1), "€", 2) + " | " + l.DateTime(moment) + " | " + l.Month(moment)
		testdb.Equal(t, strings.NewReplacer("\u00a0", "_", "\u202f", "_").Replace(got), want)
	}
	arabic, forms := all.Locale("ar", time.UTC), map[string]bool{}
	for _, count := range []int{1, 2, 3, 11} {
		forms[strings.Trim(strings.ReplaceAll(arabic.T("ago.days", "Count", count), fmt.Sprint(count), ""), " ")] = true
	}
	testdb.Equal(t, len(forms), 4)
}

func files(pairs ...string) fstest.MapFS {
	all := fstest.MapFS{}
	for pair := range slices.Chunk(pairs, 2) {
		all[pair[0]] = &fstest.MapFile{Data: []byte(pair[1])}
	}
	return all
}

func TestAnApplicationReplacesMessagesTranslatesLabelsAndAddsLanguages(t *testing.T) {
	var all themes.Catalogue
	testdb.Must(t, all.Add(files(
		"en.json", `{"form.save": "Store", "Colour": "Color"}`,
		"de/labels.json", "\uFEFF"+`{"orders": "bestellungen", "Description": "Beschreibung", "parcels": {"one": "ein Paket", "other": "{{.Count}} Pakete"}}`,
		"de-CH.json", `{"format.thousands": "’", "format.name": "Deutsch (Schweiz)"}`,
		"nl.json", `{"panel.cancel": "Annuleren"}`)))
	testdb.Equal(t, all.Languages()[8:], []themes.Language{{Tag: "de-CH", Name: "Deutsch (Schweiz)"}, {Tag: "nl", Name: "nl"}})
	swiss, dutch := all.Locale("de-CH", time.UTC), all.Locale("nl", time.UTC)
	testdb.Equal(t, []string{all.Locale("en", time.UTC).T("form.save"), dutch.T("panel.cancel"), dutch.T("form.save"), swiss.T("panel.cancel")}, []string{"Store", "Annuleren", "Store", "Abbrechen"})
	testdb.Equal(t, []string{swiss.T("Orders"), swiss.T("Description"), swiss.T("parcels", "Count", 1), swiss.T("parcels", "Count", 1200), swiss.T("Unknown {{.X}}")},
		[]string{"Bestellungen", "Beschreibung", "ein Paket", "1’200 Pakete", "Unknown {{.X}}"})
	testdb.Contains(t, swiss.T("table.empty.title", "Plural", "orders"), "bestellungen")
}

func TestWrongMessagesAreRefusedWithTheirFile(t *testing.T) {
	for want, given := range map[string]fstest.MapFS{
		"there is no file":                   files("de.txt", "{}"),
		"labels.json does not start with":    files("labels.json", "{}"),
		"de.json: it is not a JSON object":   files("de.json", `{"a": "b",}`),
		`de.json: "a" needs a text`:          files("de.json", `{"a": {"one": "b"}}`),
		`"b" needs a text`:                   files("de.json", `{"b": 1}`),
		`"a" has a malformed parameter`:      files("de.json", `{"a": "{{.Count"}`),
		`"format.months" needs twelve names`: files("de.json", `{"format.months": "Januar"}`),
	} {
		testdb.Contains(t, fmt.Sprint(new(themes.Catalogue).Add(given)), want)
	}
}
