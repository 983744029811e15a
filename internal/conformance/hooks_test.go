package conformance

import (
	"errors"
	"fmt"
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

// article has hooks that go wrong on purpose for certain titles.
type article struct {
	ID        uint
	Title     string
	Slug      string
	Revision  int
	Published bool   `gorm:"default:true"`
	Shouted   string `gorm:"-"`
}

type journalEntry struct {
	ID   uint
	Text string
}

type review struct {
	ID        uint
	ArticleID uint
	Article   article
}

func (a *article) BeforeSave(*gorm.DB) error {
	if a.Title == "invalid" {
		return panel.Invalid{{Field: "title", Message: "Choose a better title."}}
	}
	a.Slug = strings.ReplaceAll(strings.ToLower(a.Title), " ", "-")
	return nil
}

func (a *article) BeforeUpdate(tx *gorm.DB) error {
	tx.Statement.SetColumn("Revision", a.Revision+1)
	return nil
}

func (a *article) AfterSave(tx *gorm.DB) error {
	if err := tx.Create(&journalEntry{Text: fmt.Sprint("saved ", a.ID, " ", a.Title)}).Error; err != nil {
		return err
	}
	switch a.Title {
	case "failing":
		return errors.New("an internal detail")
	case "panicking":
		panic("an internal detail")
	}
	return nil
}

func (a *article) BeforeDelete(tx *gorm.DB) error {
	if a.Title == "precious" {
		return &panel.Error{Status: http.StatusConflict, Message: "This one stays."}
	}
	return tx.Create(&journalEntry{Text: "deleted " + a.Title}).Error
}

func (a *article) AfterFind(*gorm.DB) error {
	a.Shouted = strings.ToUpper(a.Title)
	return nil
}

func TestModelHooksRunInsideTheSave(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &article{}, &journalEntry{}, &review{})
		articles := resource.New[article]().Table(func(t *table.Table[article], a *article) {
			t.Text(&a.Title).Searchable().Format(func(c *panel.Context) string { return t.Record(c).Shouted })
		}).Form(func(f *form.Form[article], a *article) {
			f.Text(&a.Title)
			f.Toggle(&a.Published)
		})
		reviews := resource.New[review]().Table(func(t *table.Table[review], r *review) {
			t.Text(&r.Article.Title).Format(func(c *panel.Context) string { return t.Record(c).Article.Shouted })
		})
		s := serve(t, db, articles, reviews)

		s.run("what a hook changes is written", func(t *testing.T, admin *client) {
			key := lastKey(open(admin, "articles/create", "title", "First Post").Untick("published").Submit())
			created := stored[article](t, db, "id = ?", key)
			testdb.Equal(t, []any{created.Slug, created.Revision, created.Published}, []any{"first-post", 0, false})

			submit(admin, pageOf("articles", key, "edit"), "title", "Second Post").Expect(http.StatusSeeOther)
			updated := stored[article](t, db, "id = ?", key)
			testdb.Equal(t, []any{updated.Slug, updated.Revision}, []any{"second-post", 1})

			submit(admin, pageOf("articles", key, "delete")).Expect(http.StatusSeeOther)
			for _, text := range []string{"saved " + key + " First Post", "saved " + key + " Second Post", "deleted Second Post"} {
				testdb.Equal(t, count[journalEntry](t, db, "text = ?", text), 1)
			}
		})
		s.run("a save without changes runs no hook", func(t *testing.T, admin *client) {
			id := insert(t, db, article{Title: "same"}).ID
			submit(admin, pageOf("articles", id, "edit")).Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[article](t, db, "id = ?", id).Revision, 0)
		})
		s.run("a hook can refuse a field", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "articles/create", "title", "invalid"), "title", "Choose a better title.")
		})
		s.run("a hook that fails or panics undoes everything and keeps the input", func(t *testing.T, admin *client) {
			id := insert(t, db, article{Title: "stable"}).ID
			for _, title := range []string{"failing", "panicking"} {
				for _, address := range []string{"articles/create", pageOf("articles", id, "edit")} {
					page := submit(admin, address, "title", title).Expect(http.StatusInternalServerError)
					testdb.Equal(t, page.Form().Values.Get("title"), title)
					lacks(t, page.Body, "an internal detail")
				}
				testdb.Equal(t, count[article](t, db, "title = ?", title)+count[journalEntry](t, db, "text LIKE ?", "%"+title), 0)
			}
			testdb.Contains(t, s.Log(), "an internal detail")
		})
		s.run("a hook can refuse a delete", func(t *testing.T, admin *client) {
			id := insert(t, db, article{Title: "precious"}).ID
			testdb.Contains(t, submit(admin, pageOf("articles", id, "delete")).Expect(http.StatusConflict).Text("main"), "This one stays.")
			testdb.Equal(t, count[article](t, db, "id = ?", id), 1)
		})
		s.run("AfterFind runs for pages and exports, and linking saves nothing else", func(t *testing.T, admin *client) {
			id := insert(t, db, article{Title: "quiet"}).ID
			submit(admin, "reviews/create", "article", fmt.Sprint(id)).Expect(http.StatusSeeOther)
			for _, address := range []string{"articles?search=quiet", "reviews"} {
				page := admin.Get(address)
				testdb.Equal(t, page.Rows(), [][]string{{"QUIET"}})
				testdb.Equal(t, page.Click("#export-csv").CSV()[1][1], "QUIET")
			}
			testdb.Equal(t, count[journalEntry](t, db, "text LIKE '%quiet'"), 1)
		})
	})
}
