package importer_test

import (
	"errors"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/xuri/excelize/v2"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/storage"
	"github.com/tungsten-panel/tungsten/plugins/importer"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

const mappingForm = `.tg-import form[method="post"]`

func upload(user *testpanel.Client, name, content string) *testpanel.Page {
	return user.Get("items").Click(`.tg-heading [href$="import"]`).Form().SubmitFiles(testpanel.Attachment{Field: "file", Name: name, Content: content})
}

// ended follows a post to its job's page, once that has ended.
func ended(t *testing.T, posted *testpanel.Page) (page *testpanel.Page) {
	t.Helper()
	testdb.Eventually(t, "the job to end", func() bool {
		page = posted.Follow()
		return page.Find(".tg-progress").Length() == 0
	})
	return page
}

func figures(page *testpanel.Page) string {
	return strings.Join(page.Texts(".tg-import-figures :not(div)"), " ")
}

func TestAFileIsMappedCheckedAndImported(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := open(t, db)
		admin := s.Admin()
		columns := upload(admin, "<b>list.csv", "Name;Name;Since;Colour\nLamp;bright;03/04/2025;red\n;nameless;;\n").Follow()
		testdb.Equal(t, columns.Texts(".tg-import-columns label"), []string{"A Name", "B Name", "C Since", "D Colour"})
		testdb.Equal(t, columns.Texts(".tg-import-columns p"), []string{"Lamp", "bright · nameless", "03/04/2025", "red"})
		testdb.Equal(t, columns.Texts(".tg-import-columns [selected]"), []string{"Name", "Since"})
		twice := columns.FormAt(mappingForm).Set("column.B", "name").Set("column.D", "code").Submit().Expect(http.StatusUnprocessableEntity)
		testdb.Contains(t, twice.Text(".tg-alert"), "both go to Name")

		asked := ended(t, twice.FormAt(mappingForm).Set("column.B", "notes").Submit())
		testdb.Contains(t, asked.Text("#import-question"), "03/04/2025 is Apr 3, 2025", "03/04/2025 is Mar 4, 2025")
		preview := ended(t, asked.Form().Set("dates", "dmy").Submit())
		testdb.Equal(t, figures(preview), "To create 1 To update 0 Unchanged 0 Rejected 1")
		testdb.Equal(t, preview.Texts("#import-samples td"), []string{"2", "To create", "Lamp", "bright", "Apr 3, 2025", "red"})
		testdb.Equal(t, preview.Texts("#import-rejects td"), []string{"3", "Name is required."})
		testdb.Contains(t, preview.Click("#import-rejects a").Body, "3;Name is required.;;nameless;;")
		testdb.Equal(t, preview.Click(`#import-start a[href*="columns"]`).Texts(".tg-import-columns [selected]"), []string{"Name", "Notes", "Since", "Code (finds the record)"})
		testdb.Equal(t, s.names(), "")

		start := preview.Form()
		start.Submit()
		done := ended(t, start.Submit())
		testdb.Equal(t, figures(done), "Created 1 Updated 0 Unchanged 0 Rejected 1")
		testdb.Contains(t, done.Text(".tg-alert"), "The good rows of <b>list.csv have been imported")
		testdb.Equal(t, s.stored(), []string{`Lamp|red||0|0|0|true|2025-04-03T00:00:00|-|"bright"|[]||-|[]`})

		other := s.Admin()
		other.Get(start.Action).Expect(http.StatusNotFound)
		other.Get(preview.Find(`#import-start a[href*="columns"]`).AttrOr("href", "")).Expect(http.StatusUnprocessableEntity)
	})
}

func TestTheUserChoosesTheSheetAndTheHeader(t *testing.T) {
	t.Parallel()
	s := open(t, testdb.SQLite(t))
	file := workbook(t, func(book *excelize.File) error {
		_, err := book.NewSheet("Autumn")
		_, failure := book.NewSheet("Empty")
		return errors.Join(err, failure, book.SetSheetCol("Sheet1", "A1", &[]string{"Name", "spring"}), book.SetSheetCol("Autumn", "A1", &[]string{"Name", "Notes", "autumn"}))
	})
	columns := upload(s.Admin(), "list.xlsx", file).Follow()
	testdb.Equal(t, columns.Texts(".tg-import-columns p"), []string{"spring"})
	testdb.Contains(t, columns.FormAt(".tg-import-source").Set("sheet", "Empty").Submit().Text(".tg-alert"), "empty")
	columns = columns.FormAt(".tg-import-source").Set("sheet", "Autumn").Set("header", "2").Submit()
	preview := ended(t, columns.FormAt(mappingForm).Set("column.A", "name").Submit())
	testdb.Contains(t, preview.Text("#import-start"), "Other saves wait while it writes.")
	ended(t, preview.Form().Submit())
	testdb.Equal(t, s.names(), "autumn")
}

func TestTheUploadPageRefusesAndOffersExamples(t *testing.T) {
	t.Parallel()
	s := open(t, testdb.SQLite(t), items(), importer.New[item]().MaxBytes(10<<10))
	admin := s.Admin()
	testdb.Contains(t, upload(admin, "big.csv", numbered(2000)).Problem("file"), "larger than the limit of 10 KiB")
	testdb.Contains(t, upload(admin, "list.pdf", testpanel.PDF("x")).Problem("file"), "type pdf")
	testdb.Contains(t, admin.Get("items/-/import").Form().Submit().Problem("file"), "Choose a file.")
	for _, format := range []string{"xlsx", "csv"} {
		report := s.run(admin.Get("items/-/import").Click(`[href$="example.`+format+`"]`).Body, importer.Options{})
		testdb.Equal(t, []any{counts(report), reasons(report), len(report.Headings)}, []any{"1 0 0 0", []string(nil), 14})
	}

	testdb.Must(t, s.Panel.Access().Grant("editor", "items", access.View, access.Create, access.Update))
	editor := s.User("editor")
	testdb.Equal(t, editor.Get("items").Find(`[href$="import"]`).Length(), 0)
	editor.Get("items/-/import").Expect(http.StatusForbidden)
}

// stalling has an import wait in its second batch until it is stopped.
func stalling(stalls *atomic.Bool, reached chan<- struct{}) []panel.Plugin {
	return []panel.Plugin{importer.New[item](), items(func(f *form.Form[item], _ *item) {
		f.BeforeSave(func(c *panel.Context, i *item) error {
			if i.Name == "n1200" && stalls.Swap(false) {
				reached <- struct{}{}
				<-c.Done()
			}
			return nil
		})
	})}
}

// unmatched has rows that nothing would match to a record on a second run. Row 3 is rejected, unless all must pass.
func unmatched(mode string) string {
	file := strings.Replace(numbered(1400), "Code", "Notes", 1)
	if mode == "good" {
		return strings.Replace(file, "n2,", ",", 1)
	}
	return file
}

func TestAnInterruptedImportResumesAndWritesNoRowTwice(t *testing.T) {
	t.Parallel()
	for mode, want := range map[string][2]int{"good": {999, 1399}, "all": {0, 1400}} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				var stalls atomic.Bool
				stalls.Store(true)
				reached := make(chan struct{}, 1)
				s := open(t, db, stalling(&stalls, reached)...)
				admin := s.Admin()
				started := ended(t, upload(admin, "list.csv", unmatched(mode)).Follow().FormAt(mappingForm).Submit()).Form().Submit()
				<-reached
				admin.HTTP.CloseIdleConnections()
				testdb.Must(t, s.Panel.Shutdown(t.Context()))
				testdb.Equal(t, len(s.items()), want[0])

				again := testpanel.Start(t, db, panel.Config{Storage: storage.Folder(s.Folder)}, stalling(&stalls, reached)...).Stranger()
				again.SignIn(admin.User.Email, testpanel.Password)
				again.Jobs("done")
				testdb.Equal(t, len(s.items()), want[1])
				if page := again.Get(started.Header.Get("Location")); mode == "good" {
					testdb.Equal(t, figures(page), "Created 1,399 Updated 0 Unchanged 0 Rejected 1")
					testdb.Equal(t, page.Click("#import-rejects a").CSV()[1][:2], []string{"3", "Name is required."})
				}

				// A crash after the last commit leaves the job to run once more.
				testdb.Must(t, db.Exec("UPDATE tungsten_jobs SET state = 'running', ended = 0, beat = 1, input = ? WHERE title LIKE 'Import%'", inputOf(t, db)).Error)
				testpanel.Start(t, db, panel.Config{Storage: storage.Folder(s.Folder)}, stalling(&stalls, reached)...)
				testdb.Contains(t, again.Jobs("done").Find(".tg-job").First().Text(), "been imported")
				testdb.Equal(t, len(s.items()), want[1])
			})
		})
	}
}

// inputOf makes the import's input again from its result, which holds the same order.
func inputOf(t *testing.T, db *gorm.DB) string {
	var result string
	testdb.Must(t, db.Raw("SELECT result FROM tungsten_jobs WHERE title LIKE 'Import%'").Scan(&result).Error)
	return `{"Arguments":` + result + `}`
}

func TestACancelledImportSaysWhatItHasWritten(t *testing.T) {
	t.Parallel()
	for mode, written := range map[string]int{"good": 999, "all": 0} {
		t.Run(mode, func(t *testing.T) {
			t.Parallel()
			var stalls atomic.Bool
			stalls.Store(true)
			reached := make(chan struct{}, 1)
			s := open(t, testdb.SQLite(t), stalling(&stalls, reached)...)
			started := ended(t, upload(s.Admin(), "list.csv", unmatched(mode)).Follow().FormAt(mappingForm).Submit()).Form().Submit()
			<-reached
			testdb.Equal(t, started.Follow().Text(".tg-progress"), map[string]string{"good": "71%", "all": "85%"}[mode])
			started.Follow().Press(".tg-job button").Expect(http.StatusSeeOther)
			said := ended(t, started).Text(".tg-job")
			testdb.Equal(t, []any{strings.Contains(said, "Cancelled"), strings.Contains(said, "999 created"), len(s.items())}, []any{true, written > 0, written})
		})
	}
}
