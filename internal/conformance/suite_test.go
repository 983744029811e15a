package conformance

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // The tests must not depend on the zones that a system has.

	"github.com/shopspring/decimal"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

type client = testpanel.Client

// scene is a running panel, and an administrator who has signed in to it.
type scene struct {
	*testpanel.Site
	t     *testing.T
	admin *client
}

func serve(t *testing.T, db *gorm.DB, plugins ...panel.Plugin) *scene {
	t.Helper()
	return serveIn(t, db, "UTC", plugins...)
}

func serveIn(t *testing.T, db *gorm.DB, zoneName string, plugins ...panel.Plugin) *scene {
	t.Helper()
	zone, err := time.LoadLocation(zoneName)
	testdb.Must(t, err)
	site := testpanel.Start(t, db, panel.Config{TimeZone: zone}, plugins...)
	return &scene{site, t, site.Admin()}
}

// run checks one behaviour in a subtest.
func (s *scene) run(behaviour string, test func(t *testing.T, admin *client)) {
	s.t.Helper()
	s.t.Run(behaviour, func(t *testing.T) { test(t, s.admin.In(t)) })
}

func migrate(t *testing.T, db *gorm.DB, models ...any) {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(models...))
}

func exec(t *testing.T, db *gorm.DB, statement string, values ...any) {
	t.Helper()
	testdb.Must(t, db.Exec(statement, values...).Error)
}

// insert stores a record, or a slice of them, and returns it with its keys.
func insert[T any](t *testing.T, db *gorm.DB, record T) T {
	t.Helper()
	testdb.Must(t, db.Omit(clause.Associations).Create(&record).Error)
	return record
}

// stored reads the one row that matches, even if it is in the trash.
func stored[T any](t *testing.T, db *gorm.DB, where string, values ...any) T {
	t.Helper()
	var rows []T
	testdb.Must(t, db.Unscoped().Where(where, values...).Find(&rows).Error)
	if len(rows) != 1 {
		t.Fatalf("%d rows match %s %v, want 1", len(rows), where, values)
	}
	return rows[0]
}

// count counts the rows that match, those in the trash included.
func count[T any](t *testing.T, db *gorm.DB, where string, values ...any) int {
	t.Helper()
	var rows int64
	testdb.Must(t, db.Model(new(T)).Unscoped().Where(where, values...).Count(&rows).Error)
	return int(rows)
}

func amount(text string) decimal.Decimal { return decimal.RequireFromString(text) }

// instant reads a time in UTC, such as "2026-03-31 21:30:00".
func instant(text string) time.Time {
	t, err := time.Parse(time.DateTime, text)
	if err != nil {
		panic(err)
	}
	return t
}

// pageOf is the address of a record's page: pageOf("orders", 7, "edit").
func pageOf(slug string, key any, rest ...string) string {
	return strings.Join(append([]string{slug, fmt.Sprint(key)}, rest...), "/")
}

// lastKey is the key of the record to which a saved form leads.
func lastKey(saved *testpanel.Page) string {
	address := strings.TrimSuffix(saved.Expect(http.StatusSeeOther).Header.Get("Location"), "/edit")
	return address[strings.LastIndex(address, "/")+1:]
}

// open returns a page's form, with inputs set from pairs of a name and a value.
func open(c *client, address string, pairs ...string) *testpanel.Form {
	f := c.Get(address).Expect(http.StatusOK).Form()
	for pair := range slices.Chunk(pairs, 2) {
		f.Set(pair[0], pair[1])
	}
	return f
}

// submit opens a form, sets some inputs and posts it.
func submit(c *client, address string, pairs ...string) *testpanel.Page {
	return open(c, address, pairs...).Submit()
}

// values returns one column of a list's JSON as text. A null is empty.
func values(list testpanel.List, column string) []string {
	texts := make([]string, len(list.Data))
	for i, row := range list.Data {
		if row[column] != nil {
			texts[i] = fmt.Sprint(row[column])
		}
	}
	return texts
}

// expectRows compares one column of a list's JSON, in order.
func expectRows(t *testing.T, c *client, address, column string, want ...string) {
	t.Helper()
	if got := values(c.List(address), column); !slices.Equal(got, want) {
		t.Errorf("%s lists %q, want %q", address, got, want)
	}
}

// badges returns each tab of a list's JSON as "slug=count".
func badges(list testpanel.List) (tabs []string) {
	for _, tab := range list.Meta.Tabs {
		tabs = append(tabs, fmt.Sprintf("%s=%d", tab.Slug, tab.Count))
	}
	return tabs
}

func nth(rows [][]string, column int) []string {
	cells := make([]string, len(rows))
	for i, row := range rows {
		cells[i] = row[column]
	}
	return cells
}

func headings(page *testpanel.Page) []string {
	return page.Texts(".tg-table thead th:not(.tg-row-actions, .tg-row-select, .tg-row-move)")
}

func sums(page *testpanel.Page) []string { return page.Texts("#list-summary .tg-summary") }

// options returns the labels that a select offers, without its placeholder.
func options(page *testpanel.Page, name string) []string {
	return page.Texts(`select[name="` + name + `"] option:not([value=""])`)
}

// found returns the labels with which the server answers a select's search.
func found(t *testing.T, c *client, address string) []string {
	t.Helper()
	return offered(t, c.Get(address))
}

// offered returns the labels in the answer to a search for options.
func offered(t *testing.T, page *testpanel.Page) (labels []string) {
	t.Helper()
	var answer struct{ Choices []struct{ Label string } }
	testdb.Must(t, json.Unmarshal([]byte(page.Expect(http.StatusOK).Body), &answer))
	for _, choice := range answer.Choices {
		labels = append(labels, choice.Label)
	}
	return labels
}

// inputs returns the names of a form's own fields, in order.
func inputs(page *testpanel.Page) (names []string) {
	for _, control := range page.Find(".tg-form input[name], .tg-form select[name], .tg-form textarea[name]").EachIter() {
		if name := control.AttrOr("name", ""); !strings.HasPrefix(name, "_") {
			names = append(names, name)
		}
	}
	return names
}

// entries returns a view page's values by their labels.
func entries(page *testpanel.Page) map[string]string {
	page.Find(".tg-entries .tg-muted, .tg-entries .tg-muted + .tg-unseen").Remove()
	shown, texts := map[string]string{}, page.Texts(".tg-entries dd")
	for i, label := range page.Texts(".tg-entries dt") {
		shown[label] = texts[i]
	}
	return shown
}

// expectProblems wants a form back with exactly these errors, given as pairs of
// a field's name and the text beside it.
func expectProblems(t *testing.T, page *testpanel.Page, pairs ...string) {
	t.Helper()
	want, got := map[string]string{}, map[string]string{}
	for pair := range slices.Chunk(pairs, 2) {
		want[pair[0]] = pair[1]
	}
	for _, name := range inputs(page) {
		if problem := page.Problem(name); problem != "" {
			got[name] = problem
		}
	}
	if page.Status != http.StatusUnprocessableEntity || !maps.Equal(got, want) {
		t.Errorf("the form answered %d with %q, want 422 with %q; it says %q", page.Status, got, want, page.Text(".tg-alert"))
	}
}

func lacks(t *testing.T, text string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if strings.Contains(text, part) {
			t.Errorf("%q should not be in: %.600s", part, text[max(strings.Index(text, part)-200, 0):])
		}
	}
}
