package explorer_test

import (
	"archive/zip"
	"fmt"
	"io"
	"maps"
	"net/http"
	"net/url"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/plugins/explorer"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

type shelf struct {
	explorer.Folder
	Owner string `gorm:"size:20"`
}

type paper struct {
	explorer.Document[shelf]
	Owner string `gorm:"size:20"`
}

type cabinet struct {
	t     *testing.T
	db    *gorm.DB
	site  *testpanel.Site
	admin *testpanel.Client
}

// open has the folders 1 Work, with 2 Plans and in that 3 Old, and 4 Home.
func open(t *testing.T, db *gorm.DB, e *explorer.Explorer[shelf, paper]) *cabinet {
	testdb.Must(t, db.AutoMigrate(&shelf{}, &paper{}))
	site := testpanel.Start(t, db, panel.Config{}, e)
	c := &cabinet{t, db, site, site.Admin()}
	c.folder("Work", 0)
	c.folder("Plans", 1)
	c.folder("Old", 2)
	c.folder("Home", 0)
	return c
}

func plain() *explorer.Explorer[shelf, paper] { return explorer.New[shelf, paper]() }

func orNone(id uint) *uint { return map[bool]*uint{true: &id}[id > 0] }

func (c *cabinet) folder(name string, parent uint) {
	testdb.Must(c.t, c.db.Create(&shelf{Folder: explorer.Folder{Name: name, ParentID: orNone(parent)}}).Error)
}

// file stores a document under any name, as another program could.
func (c *cabinet) file(folder uint, name, content string) *paper {
	stored, err := c.site.Panel.Files().Add(c.t.Context(), panel.NewFile{Name: name}, strings.NewReader(content))
	testdb.Must(c.t, err)
	var own paper
	own.Hold(stored)
	own.Name, own.FolderID = name, orNone(folder)
	testdb.Must(c.t, c.db.Create(&own).Error)
	return &own
}

func (c *cabinet) listed(query string) string {
	return strings.Join(c.admin.Get("files?"+query).Texts(".tg-document-name"), " ")
}

func (c *cabinet) download(folder uint, action string) *testpanel.Page {
	return c.admin.Get(fmt.Sprint("files?filter[folder]=", folder)).Press(`.tg-heading [formaction$="/` + action + `"]`)
}

func (c *cabinet) selection(values url.Values) *testpanel.Page {
	return c.admin.Get("files").Press(`[formaction$="selection/download"]`, values)
}

// unzip returns the content of each entry, by its name.
func unzip(t *testing.T, page *testpanel.Page) map[string]string {
	t.Helper()
	archive, err := zip.NewReader(strings.NewReader(page.Expect(http.StatusOK).Body), int64(len(page.Body)))
	testdb.Must(t, err)
	entries := map[string]string{}
	for _, file := range archive.File {
		reader, err := file.Open()
		testdb.Must(t, err)
		content, err := io.ReadAll(reader)
		testdb.Must(t, err)
		if _, twice := entries[file.Name]; twice || !filepath.IsLocal(file.Name) {
			t.Errorf("the entry %q is there twice, or leads out of the archive", file.Name)
		}
		entries[file.Name] = string(content)
	}
	return entries
}

func TestFilesAreUploadedFoundRenamedAndMoved(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		c := open(t, db, plain().BeforeUpload(func(_ *panel.Context, p *paper) error {
			p.Owner = "us"
			return nil
		}))
		page := c.admin.Get("files?filter[folder]=2")
		testdb.Equal(t, []string{page.Text(".tg-heading p"), page.Text("[role=treeitem][aria-current] > .tg-node a.tg-row-link")}, []string{"Work / Plans", "Plans"})
		uploaded := page.Click("[href*=upload]").Form().SubmitFiles(
			testpanel.Attachment{Field: "files", Name: "plan.pdf", Content: testpanel.PDF("plan")},
			testpanel.Attachment{Field: "files", Name: "photo.png", Content: testpanel.PNG(9)},
			testpanel.Attachment{Field: "files", Name: "notes.txt", Content: "<script>text</script>"})
		testdb.Equal(t, uploaded.Toast(), "Uploaded 3 files")
		testdb.Equal(t, testdb.Row(t, db, "papers", 1)["owner"], "us")
		for query, want := range map[string]string{
			"filter[folder]=2": "notes.txt photo.png plan.pdf", "filter[folder]=1": "", "search=PH": "photo.png", "filter[type]=pdf&filter[type]=text": "notes.txt plan.pdf",
		} {
			testdb.Equal(t, query+" "+c.listed(query), query+" "+want)
		}
		testdb.Equal(t, c.admin.Get("files/3").Text("pre"), "<script>text</script>")
		testdb.Equal(t, c.admin.Get(c.admin.Get("files/2").Find("img.tg-document-preview").AttrOr("src", "")).Body, testpanel.PNG(9))

		c.admin.Get("files/1/rename").Form().Set("name", "Año \"2\".pdf").Submit().Expect(http.StatusSeeOther)
		c.admin.Get("files/1/move").Form().Set("folder", "4").Submit().Expect(http.StatusSeeOther)
		c.admin.Get("files").Press(`[formaction$="selection/move"]`, url.Values{"_keys": {"2"}}).Form().Set("folder", "").Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, []string{c.listed("filter[folder]=4"), c.listed("filter[folder]=2")}, []string{`Año "2".pdf`, "notes.txt"})
		one := c.admin.Get("files").Press(`[formaction$="files/1/download"]`)
		testdb.Equal(t, []string{one.Body, one.Header.Get("Content-Disposition")}, []string{testpanel.PDF("plan"), "attachment; filename*=utf-8''A%C3%B1o%20_2_.pdf"})

		// The sweep takes a file once its document has gone, and no other.
		c.admin.Get("files/3/delete").Form().Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, []int{c.site.SweepFully(db), len(c.site.Stored())}, []int{1, 2})
	})
}

func TestFoldersAreMadeWhereTheUserIsAndDeletedOnlyWhenEmpty(t *testing.T) {
	t.Parallel()
	c := open(t, testdb.SQLite(t), plain().BeforeNewFolder(func(_ *panel.Context, s *shelf) error {
		s.Owner += "us"
		return nil
	}))
	c.admin.Get("files?filter[folder]=4").Click("[href*=new-folder]").Form().Set("name", "Garden").Submit().Expect(http.StatusSeeOther)
	c.admin.Get("shelves/5/edit").Form().Set("name", "Yard").Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, []string{c.admin.Get("files?filter[folder]=5").Text(".tg-heading p"), testdb.Row(t, c.db, "shelves", 5)["owner"]}, []string{"Home / Yard", "us"})
	c.file(5, "a.txt", "a")
	testdb.Contains(t, c.admin.Get("shelves/5/delete").Form().Submit().Body, "Yard holds a file")
	c.admin.Get("shelves/3/delete").Form().Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, c.admin.Get("files").Texts("#tg-sidebar li a"), []string{"Files"})
}

func TestAFolderIsDownloadedWithItsSubfolders(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		c := open(t, db, plain())
		c.file(1, "a.txt", "first")
		c.file(1, "A.TXT", "second")
		c.file(1, "a (2).txt", "third")
		c.file(1, "plans", "fourth")
		c.file(2, "p.pdf", testpanel.PDF("p"))
		c.file(4, "elsewhere.txt", "fifth")
		whole := c.download(1, "download")
		testdb.Equal(t, whole.Header.Get("Content-Disposition"), "attachment; filename=Work.zip")
		testdb.Equal(t, unzip(t, whole), map[string]string{
			"a.txt": "first", "A (2).TXT": "second", "a (2) (2).txt": "third", "plans": "fourth", "Plans (2)/": "", "Plans (2)/p.pdf": testpanel.PDF("p"), "Plans (2)/Old/": "",
		})
		grouped := unzip(t, c.download(1, "download-by-type"))
		testdb.Equal(t, []string{grouped["Text/a.txt"], grouped["PDF/Plans/p.pdf"]}, []string{"first", testpanel.PDF("p")})
		testdb.Equal(t, c.download(3, "download").Toast(), "Old holds no files, so there is nothing to download.")

		testdb.Equal(t, unzip(t, c.selection(url.Values{"_keys": {"1 6"}})), map[string]string{"a.txt": "first", "elsewhere.txt": "fifth"})
		matches := unzip(t, c.selection(url.Values{"_all": {"true"}, "_list": {"filter[folder]=1"}, "_except": {"1 3"}}))
		testdb.Equal(t, matches, map[string]string{"A.TXT": "second", "plans": "fourth"})
	})
}

func TestNoEntryLeadsOutOfItsArchive(t *testing.T) {
	t.Parallel()
	c := open(t, testdb.SQLite(t), plain())
	c.folder("..", 4)
	c.folder("/etc", 5)
	for _, name := range []string{"../../up.txt", `..\..\up.txt`, "/root.txt", "C:drive.txt", ".. ", ".", "NUL.txt", "tab\t\u202etxt.exe", "e\u0301.txt", "é.txt", strings.Repeat("ü", 120) + ".txt"} {
		c.file(6, name, "x")
	}
	// A cycle among the folders ends the walk.
	testdb.Must(t, c.db.Model(&shelf{}).Where("id = 4").Update("parent_id", 6).Error)
	want := []string{"_/", "_/_etc/"}
	for _, name := range []string{".._.._up.txt", ".._.._up (2).txt", "_root.txt", "C_drive.txt", "_", "_ (2)", "_NUL.txt", "tab__txt.exe", "é.txt", "é (2).txt", strings.Repeat("ü", 98) + ".txt"} {
		want = append(want, "_/_etc/"+name)
	}
	testdb.Equal(t, slices.Sorted(maps.Keys(unzip(t, c.download(4, "download")))), slices.Sorted(slices.Values(want)))
}

func TestAMissingFileIsSkippedLoggedAndListed(t *testing.T) {
	t.Parallel()
	c := open(t, testdb.SQLite(t), plain())
	lost := c.file(2, "lost.txt", "gone")
	c.file(1, "kept.txt", "here")
	testdb.Must(t, os.Remove(filepath.Join(c.site.Folder, lost.Path)))
	entries := unzip(t, c.download(1, "download"))
	testdb.Equal(t, []string{entries["kept.txt"], entries["Files left out.txt"]}, []string{"here", "This file is missing from the storage:\r\nPlans/lost.txt\r\n"})
	testdb.Contains(t, c.site.Log(), "file is missing", lost.Path)
	testdb.Contains(t, c.admin.Get("files").Press(`[formaction$="files/1/download"]`).Toast(), "lost.txt is missing")
	testdb.Contains(t, c.admin.Get("files/1").Text(".tg-alert"), "lost.txt is missing")
}

func TestThePolicyAndTheScopesHoldForEachFile(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		c := open(t, db, plain().
			Policy(access.View, func(_ *panel.Context, p *paper) bool { return !strings.HasPrefix(p.Name, "secret") }).
			FolderPolicy(access.View, func(_ *panel.Context, s *shelf) bool { return s.Name != "Old" }).
			FolderScope(func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("name <> 'Home'") }).
			Scope(func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("size = 1").Or("size > 2") }))
		c.file(1, "open.txt", "1")
		c.file(2, "secret.png", testpanel.PNG(1))
		c.file(3, "old.txt", "3")
		c.file(4, "home.txt", "4444")
		c.file(1, "two.txt", "22")
		c.file(0, "loose.txt", "6")
		testdb.Equal(t, []any{c.listed(""), c.admin.Get("files").Find(".tg-document-name img").Length()}, []any{"loose.txt old.txt open.txt secret.png", 0})
		note := "1 file was left out, because you may not view it.\r\n"
		testdb.Equal(t, unzip(t, c.download(1, "download")), map[string]string{"open.txt": "1", "Plans/": "", "Files left out.txt": note})
		testdb.Equal(t, unzip(t, c.selection(url.Values{"_keys": {"1 2 4 5"}})), map[string]string{"open.txt": "1", "Files left out.txt": note})
		testdb.Contains(t, c.download(2, "download").Toast(), "you may not view it")
		c.admin.Get("files/2").Expect(http.StatusForbidden)
		post := c.admin.Get("files").FormAt("#tg-post")
		for address, status := range map[string]int{"files/2": http.StatusForbidden, "files/4": http.StatusNotFound, "shelves/3": http.StatusForbidden, "shelves/4": http.StatusNotFound} {
			c.admin.Post(address+"/download", post.Values).Expect(status)
		}
		testdb.Contains(t, c.admin.Get("files/1/move").Form().Set("folder", "3").Submit().Problem("folder"), "may not put files")
		testdb.Contains(t, c.admin.Get("files/1/move").Form().Set("folder", "4").Submit().Problem("folder"), "one of the options")
		c.site.User().Get("files").Expect(http.StatusForbidden)
	})
}

func TestAnUploadPastItsLimitsStoresNoDocument(t *testing.T) {
	t.Parallel()
	c := open(t, testdb.SQLite(t), plain().Accept("application/pdf").MaxSize(100))
	for content, reason := range map[string]string{"plain text": "PDF", testpanel.PDF(strings.Repeat("x", 100)): "100"} {
		refused := c.admin.Get("files").Click("[href*=upload]").Form().SubmitFiles(testpanel.Attachment{Field: "files", Name: "a.pdf", Content: content})
		testdb.Contains(t, refused.Expect(http.StatusUnprocessableEntity).Problem("files"), reason)
	}
	testdb.Equal(t, c.listed(""), "")
}
