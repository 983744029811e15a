package conformance

import (
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

type dossier struct {
	ID        uint
	Name      string
	Desk      string
	Scan      *string
	Photos    []string       `gorm:"serializer:json;type:json"`
	Papers    string         // A JSON list in a text column.
	Extra     map[string]any `gorm:"serializer:json"`
	Slides    []dossierSlide `gorm:"serializer:json"`
	Annexes   []dossierAnnex `gorm:"constraint:OnDelete:CASCADE"`
	UpdatedAt time.Time
	DeletedAt gorm.DeletedAt
}

type dossierSlide struct{ Title, Picture string }

type dossierAnnex struct {
	ID        uint
	DossierID uint
	Place     int
	Title     string
	File      string
}

func dossiers() *resource.Resource[dossier] {
	return resource.New[dossier]().Form(func(f *form.Form[dossier], d *dossier) {
		f.Text(&d.Name)
		f.File(&d.Scan).Accept("application/pdf").MaxSize(1024).FolderFunc(func(c *panel.Context) string { return "scans/" + f.Draft(c).Name })
		f.Image(&d.Photos).Public().MaxFiles(3)
		f.File(&d.Papers).Multiple()
		f.File(panel.JSONPath(&d.Extra, "seal"))
		f.File(panel.JSONPath(&d.Extra, "stamps")).Multiple()
		form.Repeater(f, &d.Slides, func(f *form.Form[dossierSlide], s *dossierSlide) {
			f.Text(&s.Title)
			f.File(&s.Picture).FolderFunc(func(c *panel.Context) string { return f.Draft(c).Title })
		}).Cloneable()
		form.Repeater(f, &d.Annexes, func(f *form.Form[dossierAnnex], a *dossierAnnex) {
			f.Position(&a.Place)
			f.Text(&a.Title)
			f.File(&a.File)
		}).Cloneable()
		f.AfterSave(func(_ *panel.Context, d *dossier) error {
			if d.Name == "doomed" {
				return form.Refuse("The archive has refused it.")
			}
			return nil
		})
	})
}

// pdf is a document whose content is made of its name, or else of more.
func pdf(field, name string, more ...string) testpanel.Attachment {
	return testpanel.Attachment{Field: field, Name: name, Content: testpanel.PDF(name + strings.Join(more, ""))}
}

func serveDossiers(t *testing.T, db *gorm.DB) *scene {
	t.Helper()
	migrate(t, db, &dossier{}, &dossierAnnex{})
	return serve(t, db, dossiers())
}

// downloads returns what each link to a file gives.
func downloads(c *client, page *testpanel.Page) (contents []string) {
	for _, link := range page.Find("a.tg-file-name").EachIter() {
		contents = append(contents, c.Get(link.AttrOr("href", "")).Expect(http.StatusOK).Body)
	}
	return contents
}

// withItems returns the create form with that many items in a repeater, whose ids count from 0.
func withItems(c *client, repeater string, titles ...string) *testpanel.Form {
	filled := open(c, "dossiers/create")
	for _, title := range titles {
		page := filled.Press("add:" + repeater + ".0")
		filled = page.Form().Set(page.Find(`[name^="`+repeater+`."][name$=".title"]`).Last().AttrOr("name", ""), title)
	}
	return filled
}

func TestUploadedFilesMakeTheRoundTrip(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serveDossiers(t, db)
		row := func(key any) (columns map[string]any) {
			testdb.Must(t, db.Table("dossiers").Where("id = ?", key).Take(&columns).Error)
			return columns
		}
		s.run("each kind of column, and an untouched save", func(t *testing.T, admin *client) {
			files := []testpanel.Attachment{
				pdf("scan", "Größe 1.pdf"), {Field: "photos", Name: "b.png", Content: testpanel.PNG(2)}, {Field: "photos", Name: "a.png", Content: testpanel.PNG(1)},
				{Field: "papers", Name: "notes.txt", Content: "one\r\ntwo\n\x1a"}, pdf("extra.seal", "seal.pdf"), pdf("extra.stamps", "x.pdf"), pdf("extra.stamps", "y.pdf"),
			}
			key := lastKey(open(admin, "dossiers/create", "name", "Zoë & Co/../2026").SubmitFiles(files...))
			var names, contents []string
			for _, file := range files {
				names, contents = append(names, file.Name), append(contents, file.Content)
			}
			for _, page := range []*testpanel.Page{admin.Get(pageOf("dossiers", key)), admin.Get(pageOf("dossiers", key, "edit"))} {
				testdb.Equal(t, page.FileNames(), names)
				testdb.Equal(t, downloads(admin, page), contents)
				testdb.Equal(t, page.Find(".tg-file img").Length(), 2)
			}
			saved, onDisk := stored[dossier](t, db, "id = ?", key), s.Stored()
			testdb.Equal(t, strings.HasPrefix(*saved.Scan, "private/scans/Zoë-Co/2026/") && strings.HasPrefix(saved.Photos[0], "public/"), true)
			testdb.Equal(t, []string{onDisk[*saved.Scan], onDisk[saved.Photos[0]], onDisk[saved.Photos[1]]}, contents[:3])
			testdb.Equal(t, len(onDisk), len(files))
			if stamps, isList := saved.Extra["stamps"].([]any); !isList || len(stamps) != 2 {
				t.Errorf("the stamps are %#v", saved.Extra["stamps"])
			}

			before := row(key)
			open(admin, pageOf("dossiers", key, "edit")).SubmitFiles(testpanel.Attachment{Field: "scan"}).Expect(http.StatusSeeOther)
			testdb.Equal(t, row(key), before)
			testdb.Equal(t, s.SweepFully(db), 0)
			testdb.Equal(t, s.Stored(), onDisk)

			edit := open(admin, pageOf("dossiers", key, "edit"))
			slices.Reverse(edit.Values["photos"])
			edit.Untick("scan").Untick("papers").Submit().Expect(http.StatusSeeOther)
			changed := stored[dossier](t, db, "id = ?", key)
			testdb.Equal(t, changed.Photos, []string{saved.Photos[1], saved.Photos[0]})
			testdb.Equal(t, changed.Scan == nil && changed.Papers == "[]", true)
		})
		s.run("NULLs and paths from elsewhere stay as they are", func(t *testing.T, admin *client) {
			exec(t, db, "INSERT INTO dossiers (id, name) VALUES (100, 'empty')")
			exec(t, db, "INSERT INTO dossiers (id, name, scan, photos, papers) VALUES (101, 'old', ?, ?, ?)", "old\r\nscans/a b.pdf", `[ "x\/1.jpg",  "x/2.jpg" ]`, "")
			for _, key := range []int{100, 101} {
				before := row(key)
				open(admin, pageOf("dossiers", key, "edit")).SubmitFiles().Expect(http.StatusSeeOther)
				testdb.Equal(t, row(key), before)
			}
			view := admin.Get("dossiers/101")
			testdb.Equal(t, view.FileNames(), []string{"a b.pdf", "1.jpg", "2.jpg"})
			testdb.Equal(t, downloads(admin, view), nil)
			open(admin, "dossiers/101/edit").SubmitFiles(testpanel.Attachment{Field: "photos", Name: "3.png", Content: testpanel.PNG(3)}).Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[dossier](t, db, "id = 101").Photos[:2], []string{"x/1.jpg", "x/2.jpg"})
		})
	})
}

func TestUploadCases(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serveDossiers(t, db)
		s.run("two records upload the same name", func(t *testing.T, admin *client) {
			first := lastKey(open(admin, "dossiers/create").SubmitFiles(pdf("scan", "scan.pdf", "first")))
			second := lastKey(open(admin, "dossiers/create").SubmitFiles(pdf("scan", "scan.pdf", "second")))
			testdb.Equal(t, downloads(admin, admin.Get(pageOf("dossiers", first))), []string{testpanel.PDF("scan.pdffirst")})
			testdb.Equal(t, downloads(admin, admin.Get(pageOf("dossiers", second))), []string{testpanel.PDF("scan.pdfsecond")})
		})
		s.run("a replacement whose save fails", func(t *testing.T, admin *client) {
			key := lastKey(open(admin, "dossiers/create").SubmitFiles(pdf("scan", "old.pdf")))
			failed := open(admin, pageOf("dossiers", key, "edit"), "name", "doomed").SubmitFiles(pdf("scan", "new.pdf")).Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, failed.FileNames(), []string{"new.pdf"})
			testdb.Equal(t, downloads(admin, admin.Get(pageOf("dossiers", key))), []string{testpanel.PDF("old.pdf")})

			failed.Form().Set("name", "mended").Submit().Expect(http.StatusSeeOther)
			path := *stored[dossier](t, db, "id = ?", key).Scan
			testdb.Contains(t, path, "/mended/")
			testdb.Equal(t, s.Stored()[path], testpanel.PDF("new.pdf"))

			open(admin, pageOf("dossiers", key, "edit"), "name", "doomed").SubmitFiles(pdf("scan", "newer.pdf")).Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, s.SweepFully(db), 2)
			testdb.Equal(t, downloads(admin, admin.Get(pageOf("dossiers", key))), []string{testpanel.PDF("new.pdf")})
		})
		s.run("a file over the limit", func(t *testing.T, admin *client) {
			large := pdf("scan", "large.pdf", strings.Repeat("x", 5<<20))
			page := open(admin, "dossiers/create", "name", "typed").SubmitFiles(large, pdf("papers", "small.pdf")).Expect(http.StatusUnprocessableEntity)
			expectProblems(t, page, "scan", "large.pdf is larger than the limit of 1 KiB.")
			testdb.Equal(t, count[dossier](t, db, "name = 'typed'"), 0)
			testdb.Equal(t, admin.Get(pageOf("dossiers", lastKey(page.Form().Submit()))).FileNames(), []string{"small.pdf"})
			testdb.Equal(t, count[dossier](t, db, "name = 'typed'"), 1)
		})
		s.run("too many files", func(t *testing.T, admin *client) {
			photo := testpanel.Attachment{Field: "photos", Name: "a.png", Content: testpanel.PNG(1)}
			page := open(admin, "dossiers/create").SubmitFiles(photo, photo, photo, photo)
			expectProblems(t, page, "photos", "Photos can have at most 3 files.")
			testdb.Equal(t, len(page.FileNames()), 4)
		})
		s.run("a post that is sent again", func(t *testing.T, admin *client) {
			filled := open(admin, "dossiers/create", "name", "twice")
			testdb.Equal(t, lastKey(filled.SubmitFiles(pdf("scan", "a.pdf"))), lastKey(filled.SubmitFiles(pdf("scan", "a.pdf"))))
			filled.SubmitFiles(pdf("scan", "a.pdf", "other")).Expect(http.StatusSeeOther)
			testdb.Equal(t, count[dossier](t, db, "name = 'twice'"), 2)
		})
		s.run("somebody else's file", func(t *testing.T, admin *client) {
			other := s.Admin().In(t)
			key := lastKey(open(other, "dossiers/create").SubmitFiles(pdf("scan", "theirs.pdf")))
			for _, reference := range []string{*stored[dossier](t, db, "id = ?", key).Scan, open(other, pageOf("dossiers", key, "edit")).Values.Get("scan")} {
				expectProblems(t, submit(admin, "dossiers/create", "scan", reference), "scan", "A file was not uploaded for this field. Remove it and upload it here.")
			}
		})
		s.run("two editors replace one file", func(t *testing.T, admin *client) {
			address := pageOf("dossiers", lastKey(open(admin, "dossiers/create").SubmitFiles(pdf("scan", "old.pdf"))), "edit")
			late := open(admin, address)
			open(admin, address).SubmitFiles(pdf("scan", "theirs.pdf")).Expect(http.StatusSeeOther)
			conflict := late.SubmitFiles(pdf("scan", "mine.pdf")).Expect(http.StatusConflict)
			testdb.Contains(t, conflict.Problem("scan"), "theirs.pdf")
			testdb.Equal(t, conflict.FileNames(), []string{"mine.pdf"})
			conflict.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, admin.Get(address).FileNames(), []string{"mine.pdf"})
		})
		for repeater, field := range map[string]string{"slides": "picture", "annexes": "file"} {
			s.run("each file stays with its item of "+repeater, func(t *testing.T, admin *client) {
				in := func(id string) string { return repeater + "." + id + "." + field }
				key := lastKey(withItems(admin, repeater, "a", "b", "c").SubmitFiles(pdf(in("0"), "a.pdf"), pdf(in("1"), "b.pdf"), pdf(in("2"), "c.pdf")))
				s.SweepFully(db)
				edit := open(admin, pageOf("dossiers", key, "edit"))
				for _, action := range []string{"remove:" + repeater + ".1", "up:" + repeater + ".2", "clone:" + repeater + ".0"} {
					edit = edit.Press(action).Expect(http.StatusOK).Form()
				}
				edit.Submit().Expect(http.StatusSeeOther)
				testdb.Equal(t, s.SweepFully(db), 1)
				page := admin.Get(pageOf("dossiers", key, "edit"))
				testdb.Equal(t, page.Form().Values.Get(repeater+".0.title"), "c")
				testdb.Equal(t, downloads(admin, page), []string{testpanel.PDF("c.pdf"), testpanel.PDF("a.pdf"), testpanel.PDF("a.pdf")})

				page.Form().Press("remove:" + repeater + ".1").Form().Submit().Expect(http.StatusSeeOther)
				testdb.Equal(t, s.SweepFully(db), 0)
				testdb.Equal(t, downloads(admin, admin.Get(pageOf("dossiers", key))), []string{testpanel.PDF("c.pdf"), testpanel.PDF("a.pdf")})
			})
		}
	})
}

func TestFilesGoWithTheLastRecordThatHasThem(t *testing.T) {
	for name, system := range map[string]func(*testing.T, *gorm.DB) *gorm.DB{
		"one database":     func(_ *testing.T, db *gorm.DB) *gorm.DB { return db },
		"a SystemDB apart": func(t *testing.T, _ *gorm.DB) *gorm.DB { return testdb.SQLite(t) },
	} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				migrate(t, db, &dossier{}, &dossierAnnex{})
				system := system(t, db)
				site := testpanel.Start(t, db, panel.Config{SystemDB: system}, dossiers())
				left := func() []string {
					site.SweepFully(system)
					return slices.Sorted(maps.Values(site.Stored()))
				}
				key := lastKey(withItems(site.Admin(), "annexes", "a").Set("name", "a").SubmitFiles(pdf("scan", "scan.pdf"), pdf("annexes.0.file", "annex.pdf")))
				original := stored[dossier](t, db, "id = ?", key)
				duplicate := insert(t, db, dossier{Scan: original.Scan})
				testdb.Must(t, db.Delete(&original).Error)
				testdb.Equal(t, left(), []string{testpanel.PDF("annex.pdf"), testpanel.PDF("scan.pdf")})
				testdb.Must(t, db.Unscoped().Delete(&original).Error)
				testdb.Equal(t, left(), []string{testpanel.PDF("scan.pdf")})
				exec(t, db, "DELETE FROM dossiers WHERE id = ?", duplicate.ID)
				testdb.Equal(t, left(), nil)
				testdb.Equal(t, site.Log(), "")
			})
		})
	}
}

func TestAPrivateFileFollowsItsRecordsAccess(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &dossier{}, &dossierAnnex{})
		s := serve(t, db, dossiers().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("desk <> 'closed'") }))
		key := lastKey(open(s.admin, "dossiers/create").SubmitFiles(pdf("scan", "scan.pdf")))
		testdb.Must(t, s.Panel.Access().Grant("clerk", "dossiers", access.View))
		clerk := s.User("clerk")
		link := clerk.Get(pageOf("dossiers", key)).Find("a.tg-file-name").AttrOr("href", "")
		clerk.Get(link).Expect(http.StatusOK)
		s.User().Get(link).Expect(http.StatusNotFound)
		exec(t, db, "UPDATE dossiers SET desk = 'closed'")
		clerk.Get(link).Expect(http.StatusNotFound)
		exec(t, db, "UPDATE dossiers SET desk = 'open'")
		clerk.Get(link).Expect(http.StatusOK)
		testdb.Must(t, s.Panel.Access().Revoke("clerk", "dossiers", access.View))
		clerk.Get(link).Expect(http.StatusForbidden)
	})
}
