package table_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

func editableMembers() []panel.Plugin {
	open := func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("name <> ?", "Secret") }
	return []panel.Plugin{
		resource.New[grade]().Scope(open),
		members(func(t *memberTable, m *member) {
			t.Text(&m.ID)
			t.TextInput(&m.Name)
			t.TextInput(&m.Visits)
			t.Select(&m.Standing).Values("trial", "full")
			t.Select(&m.Grade)
			t.Toggle(&m.Active).DisabledFunc(func(c *panel.Context) bool { return t.Record(c).Name == "Fixed" })
			t.TextInput(&m.Note).VisibleFunc(func(*panel.Context) bool { return false })
		}).Form(func(f *form.Form[member], m *member) {
			f.Text(&m.Name).Label("Full name").Required().Unique()
			f.Select(&m.Standing).DisabledFunc(func(c *panel.Context) bool { return f.Stored(c).Name == "Fixed" })
			f.Toggle(&m.Active)
			f.BeforeSave(func(_ *panel.Context, m *member) error {
				m.Name = strings.TrimSuffix(m.Name, "!")
				return nil
			})
		}).Policy(access.Update, func(_ *panel.Context, m *member) bool { return m.Name != "Boss" }),
	}
}

// setCell posts a cell as its script does, and returns the status with the stored value or the error.
func setCell(t *testing.T, cell *testpanel.Form, value string) (status int, answer string) {
	t.Helper()
	var got struct{ Value, Error string }
	page := cell.Set("value", value).Submit("Accept", "application/json")
	testdb.Must(t, json.Unmarshal([]byte(page.Body), &got))
	if got.Error != "" {
		return page.Status, got.Error
	}
	return page.Status, got.Value
}

func TestACellIsSavedWithTheRulesOfTheFormAndTheModel(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, editableMembers()...)
		enrol(t, db, grade{Name: "Gold"}, grade{Name: "Secret"})
		enrol(t, db, member{Name: "Al", Visits: new(3), Active: true, Note: "kept"}, member{Name: "Fixed"})
		for _, step := range []struct {
			cell, value string
			status      int
			answer      string
		}{
			{"name-1", "Alan!", 200, "Alan"},
			{"name-1", "", 422, "Full name is required."},
			{"name-1", "Fixed", 422, "Full name is already taken."},
			{"name-1", strings.Repeat("a", 41), 422, "40"},
			{"visits-1", "0", 200, "0"},
			{"visits-1", "1.5", 422, "whole number"},
			{"visits-1", "", 200, ""},
			{"standing-1", "full", 200, "full"},
			{"standing-1", "left", 422, "Standing"},
			{"standing-2", "full", 403, "Standing"},
			{"grade-1", "1", 200, "1"},
			{"grade-1", "2", 422, "Grade"},
			{"active-1", "", 200, "false"},
		} {
			status, answer := setCell(t, admin.Get("members").FormAt("#cell-"+step.cell+"-cell form"), step.value)
			if status != step.status || status == 200 && answer != step.answer || !strings.Contains(answer, step.answer) {
				t.Errorf("%s = %q was answered with %d %q, want %d %q", step.cell, step.value, status, answer, step.status, step.answer)
			}
		}
		var stored member
		testdb.Must(t, db.First(&stored, 1).Error)
		testdb.Equal(t, []any{stored.Name, stored.Visits == nil, *stored.Standing, *stored.GradeID, stored.Active, stored.Note},
			[]any{"Alan", true, standing("full"), uint(1), false, "kept"})
		testdb.Equal(t, admin.Get("members").Texts("#cell-grade-1 option"), []string{"", "Gold"})
	})
}

func TestACellRefusesToUndoSomebodyElsesChange(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		_, admin := openClub(t, db, editableMembers()...)
		enrol(t, db, member{Name: "Al"})
		page := admin.Get("members")
		testdb.Must(t, db.Model(&member{ID: 1}).Update("name", "Theirs").Error)

		status, answer := setCell(t, page.FormAt("#cell-name-1-cell form"), "Mine")
		testdb.Equal(t, []any{status, answer}, []any{409, "Somebody else has just changed Name to “Theirs”. Save again to replace that."})
		// Without scripts, a change to another field stands beside theirs.
		page.FormAt("#cell-visits-1-cell form").Set("value", "7").Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, listed(admin, "members", "name")+" "+listed(admin, "members", "visits"), "Theirs 7")
	})
}

func TestACellKeepsToThePolicy(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	site, admin := openClub(t, db, editableMembers()...)
	enrol(t, db, member{Name: "Al"}, member{Name: "Boss"}, member{Name: "Fixed"})
	page := admin.Get("members")
	testdb.Equal(t, []int{page.Find("#row-1 tg-cell").Length(), page.Find("#row-2 tg-cell").Length(), page.Find("#row-3 tg-cell").Length()}, []int{5, 0, 4})
	for address, want := range map[string]int{"2/-/cell?column=name": 403, "3/-/cell?column=active": 403, "1/-/cell?column=note": 404, "1/-/cell?column=id": 404, "9/-/cell?column=name": 404} {
		cell := page.FormAt("#cell-name-1-cell form")
		cell.Action = "/admin/members/" + address
		cell.Set("seen", "").Set("value", "true").Submit().Expect(want)
	}

	testdb.Must(t, site.Panel.Access().Grant("reader", "members", access.View))
	reader := site.User("reader")
	seen := reader.Get("members")
	testdb.Equal(t, []any{seen.Find("tg-cell").Length(), seen.Rows()[0][1]}, []any{0, "Al"})
	post := seen.FormAt("#tg-post")
	post.Action = "/admin/members/1/-/cell?column=name"
	post.Set("value", "Eve").Submit().Expect(http.StatusForbidden)
	testdb.Equal(t, listed(admin, "members", "name"), "Al Boss Fixed")
}

func TestACellThatCannotBeEditedStopsTheStart(t *testing.T) {
	t.Parallel()
	testdb.Contains(t, mistakesOf(t, func(t *memberTable, m *member) {
		t.TextInput(&m.Grade.Name)
		t.TextInput(&m.JoinedAt)
		t.Select(&m.Note)
		t.Toggle(&m.Name)
		t.TextInput(&m.Visits).Values(1)
	}), "edit_test.go", "member.Grade.Name cannot be edited in a cell", "member.JoinedAt is not text or a number", "the select for member.Note has nothing to offer",
		"member.Name is not a boolean", "only a Select column has options")
}

func TestAReadOnlyTableThatEditsStopsTheStart(t *testing.T) {
	t.Parallel()
	_, err := panel.New(testdb.SQLite(t), panel.Config{}, members(func(t *memberTable, m *member) { t.Toggle(&m.Active) }).ReadOnly())
	testdb.Contains(t, fmt.Sprint(err), "the members are read-only")
}
