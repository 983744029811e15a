package form_test

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/resource"
)

type letterhead struct {
	Motto string
	Logo  string
	Terms []string
}

func textFile(field, content string) testpanel.Attachment {
	return testpanel.Attachment{Field: field, Name: content + ".txt", Content: content}
}

func TestAStandaloneFormKeepsItsFilesUntilTheyAreReleased(t *testing.T) {
	for _, apart := range []bool{false, true} {
		db := testdb.SQLite(t)
		system := map[bool]*gorm.DB{false: db, true: testdb.SQLite(t)}[apart]
		var current atomic.Pointer[letterhead]
		current.Store(&letterhead{})
		settings := form.NewStandalone("letterhead", func(f *form.Form[letterhead], l *letterhead) {
			f.Text(&l.Motto)
			f.File(&l.Logo).Required().Folder("logos")
			f.File(&l.Terms)
		}).Allow(panel.SignedIn).Page("/letterhead", "Letterhead", func(*panel.Context) (*letterhead, error) { return new(*current.Load()), nil }).
			Submit("Save", func(c *panel.Context, l *letterhead) error {
				if before := current.Load(); before.Logo != l.Logo {
					if err := c.Files().Release(c, before.Logo); err != nil {
						return err
					}
				}
				if l.Motto == "no" {
					return form.Refuse("Not that motto.")
				}
				current.Store(l)
				return nil
			})
		site := testpanel.Start(t, db, panel.Config{SystemDB: system}, settings)
		user := site.User()
		left := func() []string {
			site.SweepFully(system)
			return slices.Sorted(maps.Values(site.Stored()))
		}
		testdb.Equal(t, user.Get("letterhead").Find("main form").AttrOr("enctype", ""), "multipart/form-data")
		testdb.Equal(t, user.Get("letterhead").Form().SubmitFiles(textFile("terms", "abandoned")).Problem("logo"), "Logo is required.")
		user.Get("letterhead").Form().SubmitFiles(textFile("logo", "first"), textFile("terms", "terms")).Expect(http.StatusSeeOther)
		testdb.Equal(t, left(), []string{"first", "terms"})
		testdb.Equal(t, strings.HasPrefix(current.Load().Logo, "private/logos/") && site.Stored()[current.Load().Logo] == "first", true)

		user.Get("letterhead").Form().Set("motto", "no").SubmitFiles(textFile("logo", "refused")).Expect(http.StatusUnprocessableEntity)
		testdb.Equal(t, left(), []string{"first", "terms"})
		user.Get("letterhead").Form().SubmitFiles(textFile("logo", "second")).Expect(http.StatusSeeOther)
		testdb.Equal(t, left(), []string{"second", "terms"})
		testdb.Equal(t, user.Get("letterhead").Click("a.tg-file-name").Body, "second")
		testdb.Equal(t, site.Log(), "")
	}
}

type album struct {
	ID     uint
	Cover  string `gorm:"size:60"`
	Code   string `gorm:"size:20"`
	Year   int
	Counts map[string]int `gorm:"serializer:json"`
	Sealed string
	Pages  []albumPage `gorm:"serializer:json"`
}

type albumPage struct{ Scan string }

func albums(declare func(f *form.Form[album], a *album)) panel.Plugin {
	return resource.New[album]().Form(declare)
}

func TestWrongFileFieldsStopTheStart(t *testing.T) {
	for want, declare := range map[string]func(f *form.Form[album], a *album){
		"album.Year cannot hold the paths of files":       func(f *form.Form[album], a *album) { f.File(&a.Year) },
		"album.Counts is JSON, but not a list of strings": func(f *form.Form[album], a *album) { f.File(&a.Counts) },
		"album.Code holds 20 characters":                  func(f *form.Form[album], a *album) { f.Image(&a.Code) },
		`"pdf" is not a media type`:                       func(f *form.Form[album], a *album) { f.File(&a.Cover).Accept("pdf") },
		"MaxFiles need a list of files":                   func(f *form.Form[album], a *album) { f.File(&a.Cover).MaxFiles(2) },
		"MinFiles is more than MaxFiles":                  func(f *form.Form[album], a *album) { f.File(&a.Sealed).Multiple().MinFiles(3).MaxFiles(2) },
		"cannot be negative":                              func(f *form.Form[album], a *album) { f.File(&a.Cover).MaxSize(-1) },
		"write & before the field":                        func(f *form.Form[album], a *album) { f.Image(a.Cover).Multiple() },
	} {
		_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords()}, albums(declare))
		if err == nil {
			t.Fatalf("no mistake where %s", want)
		}
		testdb.Contains(t, err.Error(), "field_file_test.go:", want)
	}
}

func TestALockedFileFieldShowsItsFileAndTakesNone(t *testing.T) {
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&album{}))
	site := testpanel.Start(t, db, panel.Config{}, albums(func(f *form.Form[album], a *album) {
		f.File(&a.Cover).Folder("a/folder/that/makes/the/path/too/long")
		f.File(&a.Sealed).Disabled()
	}))
	sealed, err := site.Panel.Files().Add(t.Context(), panel.NewFile{Name: "sealed.txt"}, strings.NewReader("sealed"))
	testdb.Must(t, err)
	testdb.Must(t, db.Create(&album{Sealed: sealed.Path}).Error)
	page := site.Admin().Get("albums/1/edit")
	testdb.Equal(t, page.FileNames(), []string{"sealed.txt"})
	testdb.Equal(t, page.Find("[data-name=sealed] button, [data-name=sealed] [type=file]").Length(), 0)
	page.Form().SubmitFiles(textFile("sealed", "forged")).Expect(http.StatusSeeOther)
	testdb.Equal(t, len(site.Stored()), 1)
	page.Form().Set("sealed", page.Upload(textFile("cover", "other")).Ticket()).Submit().Expect(http.StatusSeeOther)
	var saved album
	testdb.Must(t, db.Take(&saved).Error)
	testdb.Equal(t, saved.Sealed, sealed.Path)

	testdb.Equal(t, page.Form().SubmitFiles(textFile("cover", "cover")).Problem("cover"), "Cover is too long to be stored.")
}

func TestFilesOfManyItemsTakeNoMoreQueries(t *testing.T) {
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&album{}))
	statements := testdb.Record(t, db)
	site := testpanel.Start(t, db, panel.Config{}, albums(func(f *form.Form[album], a *album) {
		form.Repeater(f, &a.Pages, func(f *form.Form[albumPage], p *albumPage) { f.File(&p.Scan) })
	}))
	admin := site.Admin()
	queries := func(address string, items int) (counts []int) {
		var record album
		for range items {
			file, err := site.Panel.Files().Add(t.Context(), panel.NewFile{Name: "scan.txt"}, strings.NewReader("scan"))
			testdb.Must(t, err)
			record.Pages = append(record.Pages, albumPage{file.Path})
		}
		testdb.Must(t, db.Create(&record).Error)
		edit := admin.Get(address + "/edit").Form()
		for _, ask := range []func() *testpanel.Page{
			func() *testpanel.Page { return admin.Get(address) },
			func() *testpanel.Page { return admin.Get(address + "/edit") },
			func() *testpanel.Page { return edit.Press("refresh", "Tungsten-Refresh", "-") },
		} {
			statements.Take()
			testdb.Equal(t, ask().Expect(http.StatusOK).Find("a.tg-file-name").Length(), items)
			// The session and the bell's count are read again by the clock, whatever the page holds.
			counts = append(counts, len(slices.DeleteFunc(statements.Take(), func(sql string) bool {
				return strings.Contains(sql, "tungsten_sessions") || strings.Contains(sql, "tungsten_notifications")
			})))
		}
		return counts
	}
	testdb.Equal(t, queries("albums/1", 100), queries("albums/2", 10))
}
