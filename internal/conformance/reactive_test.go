package conformance

import (
	"net/http"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/themes"
)

type course struct {
	ID            uint
	Title, Slug   string
	Room          string `gorm:"size:20"`
	Stage         string
	Paid, Premium bool
	Fee           *int
	Invitation    string
	Least, Most   int
	Starts, Ends  *time.Time `gorm:"type:date"`
	Code          string
	CodeAgain     string `gorm:"-"`
	Stars         *int
	Stamp         string
}

var stars = form.Control[int]{
	Format: func(_ *panel.Context, n int) []string { return []string{strings.Repeat("*", n)} },
	Parse: func(_ *panel.Context, texts []string) (int, error) {
		if strings.Trim(texts[0], "*") != "" {
			return 0, form.Refuse("Type only stars.")
		}
		return len(texts[0]), nil
	},
	Render: func(_ *panel.Context, field themes.Field) templ.Component { return themes.Input(field, "text") },
	View:   func(_ *panel.Context, n int) templ.Component { return templ.Raw(strconv.Itoa(n) + " of 5") },
}

func courseForm(f *form.Form[course], c *course) {
	f.Text(&c.Slug).Follow(func(ctx *panel.Context) any { return strings.ReplaceAll(strings.ToLower(f.Draft(ctx).Title), " ", "-") })
	f.Text(&c.Title).Unique(&c.Room).Message("unique", "This room has such a course.").ValidateOnBlur()
	f.Text(&c.Room).Rule(func(ctx *panel.Context) error {
		c := f.Draft(ctx)
		if c.Room == "Attic" || c.Room == "Hall" && c.Most > 50 {
			return form.Refuse("That room will not do.")
		}
		return nil
	})
	f.Select(&c.Stage).OptionsFunc(func(ctx *panel.Context) []panel.Option {
		c := f.Draft(ctx)
		return map[string][]panel.Option{"": {{Value: "planned"}}, "planned": {{Value: "open"}}, "open": {{Value: "over"}}}[c.Stage]
	}).DisabledFunc(func(ctx *panel.Context) bool { return f.Draft(ctx).Stage == "open" })
	f.Toggle(&c.Paid)
	f.Section("Price", func() {
		f.Number(&c.Fee).RequiredFunc(func(ctx *panel.Context) bool { return f.Draft(ctx).Premium })
		f.Toggle(&c.Premium).VisibleFunc(func(ctx *panel.Context) bool {
			c := f.Draft(ctx)
			return c.Paid || c.Premium
		})
	}).VisibleFunc(func(ctx *panel.Context) bool { return f.Draft(ctx).Paid })
	f.Text(&c.Invitation).OnlyOnCreate()
	f.Number(&c.Least)
	f.Number(&c.Most).AtLeast(&c.Least).OnlyOnEdit()
	f.Date(&c.Starts)
	f.Date(&c.Ends).GreaterThan(&c.Starts)
	f.Text(&c.Code).Different(&c.Title)
	f.Text(&c.CodeAgain).Same(&c.Code)
	form.Custom(f, &c.Stars, stars)
	f.Placeholder("Seats", func(c *panel.Context) string { return strconv.Itoa(f.Draft(c).Most - f.Draft(c).Least) })

	f.BeforeFill(func(_ *panel.Context, c *course) error {
		if c.Stage == "locked" {
			return panel.Halt("This course is locked.")
		}
		if c.Stage == "roomless" {
			c.Room = "Suggested"
		}
		return nil
	})
	f.BeforeSave(func(_ *panel.Context, c *course) error {
		if c.Title == "Halt before" {
			return panel.Halt("Not that one.")
		}
		if c.CodeAgain != "" {
			c.Stamp = "saw " + c.CodeAgain
		}
		return nil
	})
	f.AfterSave(func(c *panel.Context, saved *course) error {
		if err := c.DB().Create(&territory{Name: saved.Title, ParentID: &saved.ID}).Error; err != nil || saved.Title != "Halt after" {
			return err
		}
		return panel.Halt("Undo it all.")
	})
}

func TestFieldsFollowAndCheckEachOther(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &course{}, &territory{})
		s := serve(t, db, resource.New[course]().Form(courseForm))
		editOf := func(t *testing.T, c course) string { return pageOf("courses", insert(t, db, c).ID, "edit") }
		saved := func(t *testing.T, key string) course { return stored[course](t, db, "id = ?", key) }

		s.run("a slug follows its title until the user types their own", func(t *testing.T, admin *client) {
			f := refreshed(open(admin, "courses/create", "title", "First Aid"))
			testdb.Equal(t, f.Values.Get("slug"), "first-aid")
			f = refreshed(f.Set("title", "Second Aid"))
			testdb.Equal(t, f.Values.Get("slug"), "second-aid")
			f = refreshed(refreshed(f.Set("slug", "mine")).Set("title", "Third Aid"))
			testdb.Equal(t, saved(t, lastKey(f.Submit())).Slug, "mine")
		})
		s.run("it follows in a plain post too, but leaves a stored slug of its own", func(t *testing.T, admin *client) {
			testdb.Equal(t, saved(t, lastKey(submit(admin, "courses/create", "title", "Plain Post"))).Slug, "plain-post")
			testdb.Equal(t, saved(t, lastKey(submit(admin, editOf(t, course{Title: "A", Slug: "a"}), "title", "B"))).Slug, "b")
			testdb.Equal(t, saved(t, lastKey(submit(admin, editOf(t, course{Title: "C", Slug: "own"}), "title", "D"))).Slug, "own")
			testdb.Equal(t, saved(t, lastKey(submit(admin, editOf(t, course{Title: "E"})))).Slug, "")
		})
		s.run("a hidden field stores nothing, and cannot reveal itself", func(t *testing.T, admin *client) {
			page := admin.Get("courses/create")
			lacks(t, page.Text(".tg-form"), "Price", "Most")
			c := saved(t, lastKey(page.Form().Set("fee", "5").Set("premium", "true").Set("most", "9").Set("invitation", "Come").Submit()))
			testdb.Equal(t, []any{c.Fee, c.Premium, c.Most, c.Invitation}, []any{(*int)(nil), false, 0, "Come"})
			testdb.Equal(t, saved(t, lastKey(submit(admin, pageOf("courses", c.ID, "edit"), "invitation", "Go"))).Invitation, "Come")
		})
		s.run("what was typed in a field comes back with it", func(t *testing.T, admin *client) {
			edit := editOf(t, course{Paid: true, Premium: true, Fee: new(7654321)})
			lacks(t, open(admin, edit).Untick("paid").Press("refresh").Body, "7654321")
			f := refreshed(refreshed(open(admin, edit, "fee", "12").Untick("premium").Untick("paid")))
			c := saved(t, lastKey(refreshed(f.Set("paid", "true")).Submit()))
			testdb.Equal(t, []any{*c.Fee, c.Premium}, []any{12, false})
		})
		s.run("a field is required by another", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "courses/create", "paid", "true", "premium", "true"), "fee", "Fee is required.")
		})
		s.run("a choice does not decide whether it could be made", func(t *testing.T, admin *client) {
			edit := editOf(t, course{Stage: "planned"})
			expectProblems(t, submit(admin, edit, "stage", "over"), "stage", "Stage must be one of the options offered.")
			testdb.Equal(t, saved(t, lastKey(refreshed(open(admin, edit, "stage", "open")).Submit())).Stage, "open")
			testdb.Equal(t, saved(t, lastKey(submit(admin, edit, "stage", "over"))).Stage, "open")
		})
		s.run("fields are compared when either changes", func(t *testing.T, admin *client) {
			edit := editOf(t, course{Title: "Compared", Least: 5, Most: 8})
			expectProblems(t, submit(admin, edit, "least", "10", "starts", "2026-05-02", "ends", "2026-05-02", "code", "Compared", "code_again", "x"),
				"most", "Most cannot be less than Least.", "ends", "Ends must be after Starts.",
				"code", "Code must differ from Title.", "code_again", "Code again must be the same as Code.")
			expectProblems(t, submit(admin, edit, "code", "k"), "code_again", "Code again must be the same as Code.")
			key := lastKey(submit(admin, edit, "least", "8", "ends", "2026-05-02", "code", "k", "code_again", "k"))
			testdb.Equal(t, saved(t, key).Stamp, "saw k")
			submit(admin, editOf(t, course{Least: 9, Most: 1, Code: "old"}), "title", "Old data").Expect(http.StatusSeeOther)
		})
		s.run("a rule of one's own holds against a change to any field, but not against old data", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, editOf(t, course{Room: "Hall"}), "most", "51"), "room", "That room will not do.")
			submit(admin, editOf(t, course{Room: "Attic"}), "most", "51").Expect(http.StatusSeeOther)
		})
		s.run("uniqueness can hold within another field", func(t *testing.T, admin *client) {
			insert(t, db, course{Title: "Yoga", Room: "One"})
			expectProblems(t, submit(admin, "courses/create", "title", "Yoga", "room", "One"), "title", "This room has such a course.")
			key := lastKey(submit(admin, "courses/create", "title", "Yoga", "room", "Two"))
			expectProblems(t, submit(admin, pageOf("courses", key, "edit"), "room", "One"), "title", "This room has such a course.")
		})
		s.run("a field that was left shows its error until that is mended, and no other does", func(t *testing.T, admin *client) {
			insert(t, db, course{Title: "Taken"})
			page := open(admin, "courses/create", "title", "Taken", "least", "x", "_check", "title").Press("refresh")
			testdb.Equal(t, page.Texts(".tg-error"), []string{"This room has such a course."})
			page = page.Form().Press("refresh")
			testdb.Equal(t, page.Texts(".tg-error"), []string{"This room has such a course."})
			testdb.Equal(t, page.Form().Set("title", "Free").Press("refresh").Find(".tg-error").Length(), 0)
		})
		s.run("a placeholder follows the input", func(t *testing.T, admin *client) {
			testdb.Equal(t, open(admin, editOf(t, course{Least: 2, Most: 3}), "most", "12").Press("refresh").Text("output"), "10")
		})
		s.run("a field of one's own type makes the round trip", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "courses/create", "stars", "3"), "stars", "Type only stars.")
			key := lastKey(submit(admin, "courses/create", "stars", "***"))
			testdb.Equal(t, []any{saved(t, key).Stars, open(admin, pageOf("courses", key, "edit")).Values.Get("stars")}, []any{new(3), "***"})
			shown := entries(admin.Get(pageOf("courses", key)))
			testdb.Equal(t, shown["Stars"], "3 of 5")
			lacks(t, admin.Get(pageOf("courses", key)).Text(".tg-entries"), "Code again", "Invitation")
			testdb.Equal(t, saved(t, lastKey(open(admin, pageOf("courses", key, "edit")).Untick("stars").Submit())).Stars, nil)
		})
		s.run("what a hook fills in is saved, and a hook can refuse the form", func(t *testing.T, admin *client) {
			testdb.Equal(t, saved(t, lastKey(submit(admin, editOf(t, course{Stage: "roomless"})))).Room, "Suggested")
			edit := editOf(t, course{Title: "Shut"})
			f := open(admin, edit, "title", "Opened")
			exec(t, db, "UPDATE courses SET stage = 'locked' WHERE title = 'Shut'")
			testdb.Contains(t, admin.Get(edit).Expect(http.StatusUnprocessableEntity).Body, "This course is locked.")
			f.Submit().Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, count[course](t, db, "title = 'Opened'"), 0)
		})
		s.run("a hook that halts undoes the save and keeps the input", func(t *testing.T, admin *client) {
			for title, message := range map[string]string{"Halt before": "Not that one.", "Halt after": "Undo it all."} {
				page := submit(admin, "courses/create", "title", title).Expect(http.StatusUnprocessableEntity)
				testdb.Contains(t, page.Text(".tg-alert"), message)
				testdb.Equal(t, page.Form().Values.Get("title"), title)
				testdb.Equal(t, count[course](t, db, "title = ?", title)+count[territory](t, db, "name = ?", title), 0)
			}
			key := lastKey(submit(admin, "courses/create", "title", "Noted"))
			testdb.Equal(t, count[territory](t, db, "name = 'Noted' AND parent_id = "+key), 1)
		})
		s.run("create another leads to an empty form", func(t *testing.T, admin *client) {
			page := open(admin, "courses/create", "title", "One of many").Press("another").Follow()
			testdb.Equal(t, []string{page.Text("h1"), page.Form().Values.Get("title"), page.Text(".tg-toast")}, []string{"Create course", "", "Created One of many"})
		})
	})
}
