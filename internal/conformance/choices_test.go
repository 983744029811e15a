package conformance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

type keyword struct {
	ID        uint
	Name      string
	Code      string
	Field     string
	Private   bool
	DeletedAt gorm.DeletedAt
}

type weekday int

func (weekday) Options() []panel.Option {
	return []panel.Option{{Value: 1, Label: "Monday", Description: "The first"}, {Value: 2, Label: "Tuesday"}, {Value: 6, Label: "Saturday"}}
}

type essay struct {
	ID       uint
	Title    string
	Keywords []keyword `gorm:"many2many:essay_keywords"`
	Days     []weekday `gorm:"serializer:json"`
	Formats  *string
	Readers  []uint         `gorm:"serializer:json"`
	Extra    map[string]any `gorm:"serializer:json"`
	Due      *weekday
	Tone     *string
	Signed   *bool
	Origin   string
}

func essayForm(f *form.Form[essay], e *essay) {
	f.Text(&e.Title)
	f.MultiSelect(&e.Keywords).OptionLabel(&e.Keywords[0].Name, &e.Keywords[0].Code).GroupBy(&e.Keywords[0].Field)
	f.CheckboxList(&e.Days).Max(2)
	f.MultiToggleButtons(&e.Formats).Values("pdf", "print", "<web>")
	f.MultiSelect(&e.Readers).From(&keyword{})
	f.CheckboxList(panel.JSONPath(&e.Extra, "flags")).Values("x", "y").Min(2)
	f.Radio(&e.Due)
	f.ToggleButtons(&e.Tone).Values("dry", "warm")
	f.Checkbox(&e.Signed)
	f.Hidden(&e.Origin).Default("panel")
}

func TestChoicesOfOneAndOfSeveral(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &keyword{}, &essay{})
		insert(t, db, []keyword{
			{Name: "Go", Code: "g", Field: "Code"}, {Name: "Oak", Code: "o", Field: "Wood"}, {Name: "SQL", Code: "s", Field: "Code"},
			{Name: "Secret", Private: true}, {Name: "Trashed"},
		})
		exec(t, db, "UPDATE keywords SET deleted_at = ? WHERE id = 5", instant("2026-01-01 00:00:00"))
		public := resource.New[keyword]().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("private = ?", false) })
		s := serve(t, db, resource.New[essay]().Form(essayForm), public)
		linked := func(t *testing.T, id any) (keys []int) {
			testdb.Must(t, db.Table("essay_keywords").Where("essay_id = ?", id).Order("keyword_id").Pluck("keyword_id", &keys).Error)
			return keys
		}
		row := func(t *testing.T, id any) string {
			columns := map[string]any{}
			testdb.Must(t, db.Table("essays").Where("id = ?", id).Take(&columns).Error)
			return fmt.Sprint(columns)
		}
		newEssay := func(t *testing.T, keywords ...int) (uint, string) {
			id := insert(t, db, essay{}).ID
			for _, key := range keywords {
				exec(t, db, "INSERT INTO essay_keywords (essay_id, keyword_id) VALUES (?, ?)", id, key)
			}
			return id, pageOf("essays", id, "edit")
		}

		s.run("each value makes the round trip", func(t *testing.T, admin *client) {
			key := lastKey(open(admin, "essays/create", "due", "6", "tone", "warm", "signed", "true", "origin", "forged").
				Set("keywords", "3", "1", "3").Set("days", "6", "1").Set("formats", "<web>").Set("readers", "2").Set("extra.flags", "x", "y").Submit())
			testdb.Equal(t, stored[essay](t, db, "id = ?", key), essay{
				ID: 1, Days: []weekday{6, 1}, Formats: new(`["<web>"]`), Readers: []uint{2}, Extra: map[string]any{"flags": []any{"x", "y"}},
				Due: new(weekday(6)), Tone: new("warm"), Signed: new(true), Origin: "panel",
			})
			testdb.Equal(t, linked(t, key), []int{1, 3})
			shown := open(admin, pageOf("essays", key, "edit")).Values
			testdb.Equal(t, fmt.Sprint(shown["keywords"], shown["days"], shown["formats"], shown["readers"], shown["due"], shown["tone"], shown["origin"]),
				"[1 3] [1 6] [<web>] [2] [6] [warm] []")
			view := admin.Get(pageOf("essays", key))
			testdb.Equal(t, view.Texts(".tg-entries li"), []string{"Go g", "SQL s", "Saturday", "Monday", "<web>", "Oak", "x", "y"})
			testdb.Equal(t, view.Texts(".tg-entries dt")[6:], []string{"Due", "Tone", "Signed"})
			testdb.Equal(t, view.Texts(".tg-entries dd")[6:], []string{"Saturday", "warm", "Yes"})
		})
		s.run("an untouched save changes no byte", func(t *testing.T, admin *client) {
			id, edit := newEssay(t, 2, 4, 5)
			for _, columns := range []string{"days = NULL, readers = NULL, extra = NULL", `days = '[6, 9, 1]', formats = 'pdf', readers = '[ 5 ]', due = 4, tone = ''`} {
				exec(t, db, "UPDATE essays SET "+columns+" WHERE id = ?", id)
				before := row(t, id)
				submit(admin, edit).Expect(http.StatusSeeOther)
				testdb.Equal(t, row(t, id), before)
				testdb.Equal(t, linked(t, id), []int{2, 4, 5})
			}
		})
		s.run("removing every option empties the relation, as far as the user can see it", func(t *testing.T, admin *client) {
			id, edit := newEssay(t, 1, 2, 4, 5)
			exec(t, db, "UPDATE essays SET days = '[1]' WHERE id = ?", id)
			lacks(t, admin.Get(edit).Body, "Secret", "Trashed")
			open(admin, edit).Untick("keywords").Untick("days").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, linked(t, id), []int{4, 5})
			testdb.Equal(t, stored[essay](t, db, "id = ?", id).Days, []weekday{})
		})
		s.run("only offered options are accepted, and the others stay chosen", func(t *testing.T, admin *client) {
			id, edit := newEssay(t)
			for _, key := range []string{"4", "5", "99", "x'"} {
				page := open(admin, edit).Set("keywords", "1", key).Set("readers", key).Set("due", "3").Submit()
				expectProblems(t, page, "keywords", "Keywords must be one of the options offered.", "readers", "Readers must be one of the options offered.",
					"due", "Due must be one of the options offered.")
				testdb.Equal(t, page.Form().Values["keywords"], []string{"1"})
			}
			expectProblems(t, open(admin, edit, "extra.flags", "x").Set("days", "1", "2", "6").Submit(),
				"days", "Days can have at most 2 items.", "extra.flags", "Flags must have at least 2 items.")
			testdb.Equal(t, linked(t, id), nil)
		})
		s.run("a radio button that the form has cleared stays cleared", func(t *testing.T, admin *client) {
			id, edit := newEssay(t)
			exec(t, db, "UPDATE essays SET due = 1 WHERE id = ?", id)
			refreshed(open(admin, edit, "due", "3")).Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[essay](t, db, "id = ?", id).Due, nil)
		})
		s.run("two editors' links both stand", func(t *testing.T, admin *client) {
			id, edit := newEssay(t, 1)
			first, second := open(admin, edit).Set("keywords", "2"), open(admin, edit).Set("keywords", "1", "2", "3")
			first.Submit().Expect(http.StatusSeeOther)
			second.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, linked(t, id), []int{2, 3})
		})
		s.run("records are listed in their groups", func(t *testing.T, admin *client) {
			page := admin.Get("essays/create")
			testdb.Equal(t, page.Texts(`[name=keywords] [label=Code] option`), []string{"Go g", "SQL s"})
			testdb.Contains(t, page.Form().Ask("keywords", "oak").Body, `"label":"Oak o","group":"Wood"`)
			page.Form().Ask("title", "").Expect(http.StatusNotFound)
		})
		s.run("thousands of options are searched, linked and unlinked", func(t *testing.T, admin *client) {
			many, keys := make([]keyword, 2500), []string{}
			for i := range many {
				many[i].Name = fmt.Sprintf("Word %04d", i)
			}
			testdb.Must(t, db.CreateInBatches(many, 100).Error)
			for _, k := range many {
				keys = append(keys, fmt.Sprint(k.ID))
			}
			id, edit := newEssay(t)
			testdb.Equal(t, len(options(admin.Get(edit), "keywords")), 100)
			testdb.Equal(t, offered(t, open(admin, edit).Ask("keywords", "2499")), []string{"Word 2499"})
			open(admin, edit).Set("keywords", keys...).Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, len(open(admin, edit).Values["keywords"]), 2500)
			open(admin, edit).Set("keywords", keys[0]).Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, linked(t, id), []int{int(many[0].ID)})
		})
	})
}

type territory struct {
	ID       uint
	Name     string
	ParentID *uint
}

type outlet struct {
	ID                          uint
	Name                        string
	CountryID, RegionID, CityID *uint
	Country, Region, City       *territory
}

func TestDropdownsThreeDeep(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &territory{}, &outlet{})
		for i, name := range strings.Fields("Germany France Saxony Brittany Dresden Rennes") {
			place := territory{Name: name}
			if i > 1 {
				place.ParentID = new(uint(i - 1))
			}
			insert(t, db, place)
		}
		// The city comes first, to show that the order of the declaration does not matter.
		s := serve(t, db, resource.New[outlet]().Form(func(f *form.Form[outlet], o *outlet) {
			f.Text(&o.Name)
			f.Select(&o.City).Scope(func(c *panel.Context, query *gorm.DB) *gorm.DB {
				return query.Where("parent_id = ?", f.Draft(c).RegionID)
			})
			f.Select(&o.Region).Scope(func(c *panel.Context, query *gorm.DB) *gorm.DB {
				return query.Where("parent_id = ?", f.Draft(c).CountryID)
			})
			f.Select(&o.Country).Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("parent_id IS NULL") })
		}))
		newOutlet := func(t *testing.T, country, region, city uint) string {
			return pageOf("outlets", insert(t, db, outlet{CountryID: &country, RegionID: &region, CityID: &city}).ID, "edit")
		}

		s.run("each list follows the one before it", func(t *testing.T, admin *client) {
			testdb.Equal(t, options(admin.Get("outlets/create"), "region"), nil)
			page := open(admin, "outlets/create", "country", "2", "region", "4").Press("refresh")
			testdb.Equal(t, [][]string{options(page, "region"), options(page, "city")}, [][]string{{"Brittany"}, {"Rennes"}})
			testdb.Equal(t, offered(t, page.Form().Ask("city", "e")), []string{"Rennes"})
			key := lastKey(page.Form().Set("city", "6").Submit())
			testdb.Equal(t, stored[outlet](t, db, "id = ?", key).CityID, new(uint(6)))
		})
		s.run("a change clears the choices that no longer fit", func(t *testing.T, admin *client) {
			f := refreshed(open(admin, newOutlet(t, 1, 3, 5), "country", "2"))
			testdb.Equal(t, []string{f.Values.Get("region"), f.Values.Get("city")}, []string{"", ""})
			saved := stored[outlet](t, db, "id = ?", lastKey(f.Submit()))
			testdb.Equal(t, []*uint{saved.CountryID, saved.RegionID, saved.CityID}, []*uint{new(uint(2)), nil, nil})
		})
		s.run("a save refuses what the server would not offer", func(t *testing.T, admin *client) {
			edit := newOutlet(t, 1, 3, 5)
			expectProblems(t, submit(admin, edit, "city", "6"), "city", "City must be one of the options offered.")
			expectProblems(t, submit(admin, edit, "country", "2"),
				"region", "Region must be one of the options offered.", "city", "City must be one of the options offered.")
		})
		s.run("a stored choice that does not fit outlasts a change to something else", func(t *testing.T, admin *client) {
			key := lastKey(refreshed(open(admin, newOutlet(t, 1, 4, 5), "name", "Odd")).Submit())
			testdb.Equal(t, stored[outlet](t, db, "id = ?", key).RegionID, new(uint(4)))
		})
	})
}
