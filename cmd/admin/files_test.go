package main

import (
	"fmt"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/acceptance"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

func content(t *testing.T, folder, name string) string {
	t.Helper()
	file, err := os.ReadFile(filepath.Join(folder, name))
	testdb.Must(t, err)
	return string(file)
}

func TestExportTakesTheListsParametersAndWritesAFile(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	succeeds(t, admin(t, folder, "seed", "--orders=200"))
	const query = "tab=delivered&sort=-total&filter[created_at][from]=2001-01-01&search=a"
	want := signInAsPrinted(admin(t, folder, anyPort)).Get("orders/export.csv?" + query).Body
	for _, arguments := range [][]string{
		{"orders?" + query},
		append([]string{"orders"}, strings.Split(query, "&")...),
		{"orders", "--tab", "delivered", "--sort=-total", "--filter", "created_at.from=2001-01-01", "--search", "a"},
	} {
		command := admin(t, folder, append([]string{"export", "-o", "out.csv"}, arguments...)...)
		succeeds(t, command)
		testdb.Equal(t, content(t, folder, "out.csv"), want)
		testdb.Equal(t, command.Stdout.String(), fmt.Sprintf("out.csv holds %d rows.\n", strings.Count(want, "\n")-1))
	}
	piped := admin(t, folder, "export", "orders?"+query, "--format=csv", "-o", "-")
	succeeds(t, piped)
	testdb.Equal(t, piped.Stdout.String(), want)

	failsInOneLine(t, admin(t, folder, "export", "orders", "--tab", "none", "-o", "out.csv"), "tab")
	failsInOneLine(t, admin(t, folder, "export", "nothings"), `"nothings"`)
	failsInOneLine(t, admin(t, folder, "export", "orders", "-o", "missing/out.csv"), "cannot write missing/out.csv")
	testdb.Equal(t, content(t, folder, "out.csv"), want)

	self, err := os.Executable()
	testdb.Must(t, err)
	// script gives the command a terminal.
	onTerminal := exec.Command("script", "-qec", `"$ADMIN" export orders`, os.DevNull)
	onTerminal.Dir, onTerminal.Env = folder, []string{asCommand + "=1", "ADMIN=" + self}
	command := acceptance.Start(t, onTerminal)
	succeeds(t, command)
	testdb.Contains(t, command.Stdout.String(), "\r[ ", "]   0%", ".xlsx holds 200 rows.")
}

func TestImportReadsAFileAndFailsIfARowIsRejected(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	succeeds(t, admin(t, folder, "seed", "--orders=100"))
	run := func(status int, arguments ...string) string {
		t.Helper()
		command := admin(t, folder, append([]string{"import"}, arguments...)...)
		testdb.Equal(t, command.Wait(), status)
		return command.Stdout.String() + command.Stderr.String()
	}
	for _, slug := range []string{"customers", "products"} {
		for _, name := range []string{"own.xlsx", "own.csv"} {
			succeeds(t, admin(t, folder, "export", slug, "-o", name))
			testdb.Contains(t, run(0, slug, name), "0 created, 0 updated,", "0 rejected")
		}
	}
	file := "Name;E-Mail;Birthday;Town\nSample One;one@example.com;03/04/1990;x\nSample Two;none;;\n"
	testdb.Must(t, os.WriteFile(filepath.Join(folder, "new.csv"), []byte(file), 0o600))
	testdb.Contains(t, run(1, "customers", "new.csv"), "ambiguous", "--dates dmy")
	testdb.Contains(t, run(1, "customers", "new.csv", "--dates=dmy", "--dry-run"), "“Town” is skipped", "Row 3: Email must be an email address", "1 to create")
	testdb.Contains(t, run(1, "customers", "new.csv", "--dates=dmy"), "nothing was written", "--good-rows")
	testdb.Contains(t, content(t, folder, "new-rejected.csv"), "3;Email must be")
	testdb.Contains(t, run(1, "customers", "new.csv", "--dates=dmy", "--good-rows", "--column", "Town=phone"), "1 created")
	var found []shop.Customer
	testdb.Must(t, testdb.Open(t, "sqlite:"+filepath.Join(folder, "demo.db")).Where("name LIKE 'Sample %'").Find(&found).Error)
	testdb.Equal(t, []any{len(found), found[0].Phone, found[0].Birthday.Format("January 2")}, []any{1, "x", "April 3"})
	testdb.Contains(t, run(1, "orders", "new.csv"), `"orders" that can be imported`)
	testdb.Contains(t, run(1, "customers", "missing.csv"), "missing.csv")
}

func TestAKilledImportResumesAndWritesNoRowTwice(t *testing.T) {
	t.Parallel()
	const rows = 40_000
	folder := t.TempDir()
	succeeds(t, admin(t, folder, "seed", "--orders=1"))
	db := testdb.Open(t, "sqlite:"+filepath.Join(folder, "demo.db"))
	written := func() (count int64) {
		testdb.Must(t, db.Model(&shop.Customer{}).Where("name = 'Sample'").Count(&count).Error)
		return count
	}
	server := admin(t, folder, anyPort)
	client := signInAsPrinted(server)
	file := testpanel.Attachment{Field: "file", Name: "many.csv", Content: "Name\n" + strings.Repeat("Sample\n", rows)}
	client.Get("customers/-/import").Form().SubmitFiles(file).Follow().FormAt(`.tg-import form[method="post"]`).Submit()
	start := client.Jobs("done").Click(".tg-job a").Form().Set("rows", "good")
	posted := make(chan struct{})
	go func() {
		defer close(posted)
		request := client.Request(http.MethodPost, start.Action, strings.NewReader(start.Values.Encode()), "Content-Type", "application/x-www-form-urlencoded")
		if answer, err := client.HTTP.Do(request); err == nil { // The server may die first.
			_ = answer.Body.Close()
		}
	}()
	testdb.Eventually(t, "the first batch", func() bool { return written() > 0 })
	server.Kill()
	<-posted
	testdb.Equal(t, written() < rows, true)
	// The job's lease has run out, as it would in a few seconds.
	testdb.Must(t, db.Exec("UPDATE tungsten_jobs SET beat = 1").Error)
	testdb.Contains(t, signInAsPrinted(admin(t, folder, anyPort)).Jobs("done").Text(".tg-job"), "40,000 created")
	testdb.Equal(t, written(), rows)
}
