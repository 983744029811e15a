package panel_test

import (
	"errors"
	"io"
	"io/fs"
	"maps"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/storage"
)

var memoTexts = panel.FileColumn{Table: "memos", Column: "text"}

func addFile(t *testing.T, site *testpanel.Site, content string) string {
	t.Helper()
	file, err := site.Panel.Files().Add(t.Context(), panel.NewFile{Name: content + ".txt"}, strings.NewReader(content))
	testdb.Must(t, err)
	return file.Path
}

func contents(site *testpanel.Site) []string { return slices.Sorted(maps.Values(site.Stored())) }

func TestAProgramAddsFindsAndOpensFiles(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		files := testpanel.Start(t, db, panel.Config{}).Panel.Files()
		added, err := files.Add(t.Context(), panel.NewFile{Name: "Übersicht 😀.pdf", Folder: "../Ärzte & Co/./2026//", Public: true}, strings.NewReader(testpanel.PDF("a")))
		testdb.Must(t, err)
		testdb.Equal(t, strings.HasPrefix(added.Path, "public/Ärzte-Co/2026/") && strings.HasSuffix(added.Path, ".pdf"), true)
		found, err := files.Find(t.Context(), "old/scan.pdf", added.Path)
		testdb.Must(t, err)
		testdb.Equal(t, found, []panel.File{{Path: "old/scan.pdf", Name: "scan.pdf"}, {Path: added.Path, Name: "Übersicht 😀.pdf", Type: "application/pdf", Size: 19}})
		file, err := files.Open(t.Context(), added.Path)
		testdb.Must(t, err)
		content, err := io.ReadAll(file)
		testdb.Must(t, errors.Join(err, file.Close()))
		testdb.Equal(t, string(content), testpanel.PDF("a"))
		_, err = files.Open(t.Context(), "old/scan.pdf")
		testdb.Equal(t, errors.Is(err, fs.ErrNotExist), true)
	})
}

func TestTheSweepTakesOnlyWhatHasBeenUnusedForADay(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, withMemos(t, db), panel.Config{}, memoTexts)
		files := site.Panel.Files()
		sweepAfter := func(passed time.Duration) []string {
			site.AgeFiles(db, passed)
			_, err := files.Sweep(t.Context())
			testdb.Must(t, err)
			return contents(site)
		}
		addFile(t, site, "abandoned")
		kept := addFile(t, site, "kept")
		testdb.Must(t, files.Keep(t.Context(), kept))
		withMemos(t, db, addFile(t, site, "alone"), `{"a":["`+strings.ReplaceAll(addFile(t, site, "in JSON"), "/", `\/`)+`"]}`)

		testdb.Equal(t, sweepAfter(24*time.Hour), []string{"abandoned", "alone", "in JSON", "kept"})
		testdb.Equal(t, sweepAfter(2*time.Hour), []string{"alone", "in JSON", "kept"})
		testdb.Must(t, errors.Join(db.Delete(&memo{}, 1).Error, files.Release(t.Context(), kept)))
		testdb.Equal(t, sweepAfter(100*time.Hour), []string{"alone", "in JSON", "kept"})
		testdb.Equal(t, sweepAfter(26*time.Hour), []string{"in JSON"})
		var rows int64
		testdb.Must(t, db.Table("tungsten_files").Count(&rows).Error)
		testdb.Equal(t, rows, 1)
	})
}

func TestTheSweepRemembersAColumnThatIsNoLongerDeclared(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		before := testpanel.Start(t, withMemos(t, db), panel.Config{}, memoTexts)
		withMemos(t, db, addFile(t, before, "one"), addFile(t, before, "two"))
		testdb.Equal(t, before.SweepFully(db), 0)

		after := testpanel.Start(t, db, panel.Config{Storage: storage.Folder(before.Folder)})
		testdb.Must(t, db.Delete(&memo{}, 2).Error)
		testdb.Equal(t, after.SweepFully(db), 1)
		testdb.Must(t, db.Migrator().RenameTable("memos", "notes"))
		addFile(t, after, "abandoned")
		testdb.Equal(t, after.SweepFully(db), 1)
		testdb.Contains(t, after.Log(), "spares the files", "memos.text")
		_, err := before.Panel.Files().Sweep(t.Context())
		testdb.Contains(t, err.Error(), "cannot look for files in memos.text")
		testdb.Equal(t, contents(before), []string{"one"})
	})
}

func TestAFileThatTheSweepMayBeTakingIsRefusedUnlessItIsInUse(t *testing.T) {
	db := withMemos(t, testdb.SQLite(t))
	site := testpanel.Start(t, db, panel.Config{}, inbox("/inbox", panel.Upload{}), memoTexts)
	form := site.User().Get("inbox").Form().SubmitFiles(paper("a.txt", "a")).Form()
	site.AgeFiles(db, 23*time.Hour)
	form.Submit().Expect(http.StatusOK)
	site.AgeFiles(db, 90*time.Minute)
	testdb.Contains(t, form.Submit().Problem("papers"), "no longer stored")
	withMemos(t, db, slices.Collect(maps.Keys(site.Stored()))...)
	form.Submit().Expect(http.StatusOK)
	testdb.Must(t, db.Delete(&memo{}, 1).Error)
	testdb.Equal(t, site.SweepFully(db), 1)
	testdb.Contains(t, form.Submit().Problem("papers"), "no longer stored")
}

func TestAServingPanelSweepsByItself(t *testing.T) {
	db := testdb.SQLite(t)
	site := testpanel.Start(t, db, panel.Config{KeepUnusedFiles: time.Second})
	addFile(t, site, "abandoned")
	site.AgeFiles(db, time.Hour)
	testdb.Eventually(t, "the sweep", func() bool { return len(site.Stored()) == 0 })
}

func TestAPublicPageHasAddressesOnlyForPublicFiles(t *testing.T) {
	var paths []string
	site := serve(t, panel.Config{}, onRoute(panel.Route{Method: http.MethodGet, Path: "/links", Site: true, Public: true, Handle: func(c *panel.Context) error {
		c.Send("text/plain", []byte(c.FileURL(nil, c.QueryValue("path"))))
		return nil
	}}))
	public, err := site.Panel.Files().Add(t.Context(), panel.NewFile{Name: "a.png", Folder: "a/b", Public: true}, strings.NewReader(testpanel.PNG(1)))
	testdb.Must(t, err)
	visitor := site.Stranger()
	for _, path := range []string{public.Path, addFile(t, site, "private"), "javascript:alert(1)", ""} {
		paths = append(paths, visitor.Get("/links?path="+path).Body)
	}
	testdb.Equal(t, paths, []string{"/-/site/files/" + strings.TrimPrefix(public.Path, "public/a/b/"), "", "", ""})
	testdb.Equal(t, visitor.Get(paths[0]).Body, testpanel.PNG(1))
}
