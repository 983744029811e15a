package conformance

import (
	"encoding/json"
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type gadget struct {
	ID    uint
	Name  string
	Specs json.RawMessage `gorm:"type:json"`
	Extra map[string]any  `gorm:"serializer:json"`
	Notes string
}

func gadgets() *resource.Resource[gadget] {
	const oddKey = `it's a "k.e?y" \`
	return resource.New[gadget]().Table(func(t *table.Table[gadget], g *gadget) {
		t.Text(&g.Name)
		t.Text(panel.JSONPath(&g.Specs, "colour")).Searchable().Sortable()
		t.Number(panel.JSONPath(&g.Specs, "size", "width")).Sortable().Summarize(table.Sum)
		t.Boolean(panel.JSONPath(&g.Specs, "wireless"))
		t.Date(panel.JSONPath(&g.Specs, "released")).Sortable()
		t.Text(panel.JSONPath(&g.Extra, oddKey)).Searchable()
		t.Text(panel.JSONPath(&g.Notes, "author")).Searchable()
		t.TabsBy(panel.JSONPath(&g.Specs, "colour"))
		t.SelectFilter(panel.JSONPath(&g.Specs, "colour"))
		t.SelectFilter(panel.JSONPath(&g.Specs, "size", "width"))
		t.SelectFilter(panel.JSONPath(&g.Specs, "wireless"))
		t.DateFilter(panel.JSONPath(&g.Specs, "released"))
	}).Form(func(f *form.Form[gadget], g *gadget) {
		f.Text(&g.Name)
		f.Text(panel.JSONPath(&g.Specs, "colour"))
		f.Number(panel.JSONPath(&g.Specs, "size", "width"))
		f.Toggle(panel.JSONPath(&g.Specs, "wireless"))
		f.Date(panel.JSONPath(&g.Specs, "released"))
		f.Text(panel.JSONPath(&g.Extra, "maker"))
	})
}

func TestJSONPathsWorkLikeColumns(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &gadget{})
		add := func(t *testing.T, name string, specs, extra any, notes string) uint {
			// GORM reads a json.RawMessage from SQLite only if it was stored as bytes.
			if text, ok := specs.(string); ok && db.Name() == "sqlite" {
				specs = json.RawMessage(text)
			}
			exec(t, db, "INSERT INTO gadgets (name, specs, extra, notes) VALUES (@name, @specs, @extra, @notes)",
				map[string]any{"name": name, "specs": specs, "extra": extra, "notes": notes})
			return stored[gadget](t, db, "name = ?", name).ID
		}
		add(t, "lamp", `{"colour": "gr\u00fcn", "size": {"width": 10}, "wireless": true, "released": "2026-03-31"}`, `{"it's a \"k.e?y\" \\": "odd"}`, `{"author": "Kim"}`)
		add(t, "fan", `{"colour": "blue", "size": {"width": 9.5}, "wireless": false, "released": "2026-04-01"}`, `{}`, "")
		add(t, "radio", `{"colour": null, "size": {"width": "wide"}}`, `null`, "not JSON at all")
		add(t, "clock", nil, nil, "[1]")
		s := serve(t, db, gadgets(), resource.New[gadget]().Slug("derived"))
		specs := func(t *testing.T, id any) (document map[string]any) {
			decoder := json.NewDecoder(strings.NewReader(string(stored[gadget](t, db, "id = ?", id).Specs)))
			decoder.UseNumber()
			testdb.Must(t, decoder.Decode(&document))
			return document
		}

		s.run("values are shown, and missing ones are empty", func(t *testing.T, admin *client) {
			page := admin.Get("gadgets").Expect(http.StatusOK)
			testdb.Equal(t, page.Rows(), [][]string{
				{"lamp", "grün", "10", "Yes", "Mar 31, 2026", "odd", "Kim"},
				{"fan", "blue", "9.5", "No", "Apr 1, 2026", "", ""},
				{"radio", "", "wide", "", "", "", ""},
				{"clock", "", "", "", "", "", ""},
			})
			testdb.Equal(t, sums(page), []string{"Sum 19.5"})
			testdb.Equal(t, page.Click("#export-csv").CSV()[1], []string{"1", "lamp", "grün", "10", "TRUE", "2026-03-31", "odd", "Kim"})
		})
		s.run("a search looks at the value alone", func(t *testing.T, admin *client) {
			expectRows(t, admin, "gadgets?search=GRUN+odd+kim", "name", "lamp")
			expectRows(t, admin, "gadgets?search=colour", "name")
			expectRows(t, admin, "gadgets?search=null", "name")
		})
		s.run("values sort by their kind", func(t *testing.T, admin *client) {
			expectRows(t, admin, "gadgets?sort=specs.size.width", "name", "radio", "clock", "fan", "lamp")
			expectRows(t, admin, "gadgets?sort=-specs.colour", "name", "lamp", "fan", "clock", "radio")
			expectRows(t, admin, "gadgets?sort=-specs.released", "name", "fan", "lamp", "clock", "radio")
		})
		s.run("filters and tabs match values", func(t *testing.T, admin *client) {
			testdb.Equal(t, badges(admin.List("gadgets")), []string{"all=4", "blue=1", "grün=1"})
			expectRows(t, admin, "gadgets?tab=gr%C3%BCn", "name", "lamp")
			expectRows(t, admin, "gadgets?filter[specs.colour]=BLUE", "name")
			expectRows(t, admin, "gadgets?filter[specs.size.width]=9.5", "name", "fan")
			expectRows(t, admin, "gadgets?filter[specs.wireless]=false", "name", "fan")
			expectRows(t, admin, "gadgets?filter[specs.released][from]=2026-03-31&filter[specs.released][to]=2026-03-31", "name", "lamp")
		})
		s.run("a save changes its own keys and leaves the rest", func(t *testing.T, admin *client) {
			id := add(t, "kettle", `{"colour": "red", "size": {"width": 1, "depth": 2}, "serial": 12345678901234567890}`, `{"a": [1]}`, "")
			submit(admin, pageOf("gadgets", id, "edit"), "specs.colour", "", "specs.size.width", "2.5", "extra.maker", "R&D").Expect(http.StatusSeeOther)
			testdb.Equal(t, specs(t, id), map[string]any{
				"size": map[string]any{"width": json.Number("2.5"), "depth": json.Number("2")}, "serial": json.Number("12345678901234567890"),
			})
			testdb.Equal(t, stored[gadget](t, db, "id = ?", id).Extra, map[string]any{"a": []any{1.0}, "maker": "R&D"})
		})
		s.run("a create starts the document", func(t *testing.T, admin *client) {
			key := lastKey(submit(admin, "gadgets/create", "specs.size.width", "3", "specs.wireless", "true", "specs.released", "2026-05-01"))
			testdb.Equal(t, specs(t, key), map[string]any{"size": map[string]any{"width": json.Number("3")}, "wireless": true, "released": "2026-05-01"})
		})
		s.run("two people can change different keys of one document", func(t *testing.T, admin *client) {
			id := add(t, "mixer", `{"colour": "red"}`, nil, "")
			first, second := open(admin, pageOf("gadgets", id, "edit")), open(admin, pageOf("gadgets", id, "edit"))
			first.Set("specs.colour", "white").Submit().Expect(http.StatusSeeOther)
			second.Set("specs.wireless", "true").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, specs(t, id), map[string]any{"colour": "white", "wireless": true})
		})
		s.run("a whole document is edited as text and must be JSON", func(t *testing.T, admin *client) {
			const refused = " must be valid JSON of the shape that it stores."
			expectProblems(t, submit(admin, "derived/create", "specs", "{oops", "extra", "[1]"), "specs", "Specs"+refused, "extra", "Extra"+refused)
			key := lastKey(submit(admin, "derived/create", "specs", `{"a": true}`, "extra", `{"b": 1}`))
			testdb.Equal(t, specs(t, key), map[string]any{"a": true})
			submit(admin, pageOf("derived", key, "edit"), "specs", "", "extra", "").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[gadget](t, db, "id = ? AND specs IS NULL AND extra IS NULL", key), 1)
		})
	})
}
