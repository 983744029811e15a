package acceptance_test

import (
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/internal/acceptance"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

// buildOutside builds a program as a module of its own, which cannot import
// Tungsten's internal packages. It requires the versions that Tungsten does, so
// the module cache has all that it needs.
func buildOutside(t *testing.T, source string) (executable string) {
	const module = "github.com/tungsten-panel/tungsten"
	checkout, err := filepath.Abs("../..")
	testdb.Must(t, err)
	read := func(name string) string {
		content, err := os.ReadFile(name)
		testdb.Must(t, err)
		return string(content)
	}
	folder := t.TempDir()
	for name, content := range map[string]string{
		"main.go": read(source),
		"go.sum":  read("../../go.sum"),
		"go.mod": strings.Replace(read("../../go.mod"), "module "+module, "module example.com/orders", 1) +
			fmt.Sprintf("\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", module, checkout),
	} {
		testdb.Must(t, os.WriteFile(filepath.Join(folder, name), []byte(content), 0o600))
	}
	executable = filepath.Join(folder, "orders.exe")
	build := exec.CommandContext(t.Context(), "go", "build", "-buildvcs=false", "-o", executable, ".")
	build.Dir, build.Env = folder, append(os.Environ(), "GOPROXY=off", "GOWORK=off")
	if output, err := build.CombinedOutput(); err != nil {
		t.Fatalf("%s does not build: %v\n%s", source, err, output)
	}
	return executable
}

// The program in testdata is a promise to users: change Tungsten, not the program.
func TestAProgramOutsideTheCheckoutTakesAnOrderFromTheFormToTheWorkbook(t *testing.T) {
	t.Parallel()
	command := exec.Command(buildOutside(t, "testdata/orders/main.go"))
	command.Dir = t.TempDir()
	command.Env = []string{"TUNGSTEN_ADMIN_EMAIL=owner@example.com", "TUNGSTEN_ADMIN_PASSWORD=" + testpanel.Password}

	probe, err := net.Listen("tcp", "127.0.0.1:8080")
	if err != nil {
		testdb.Missing(t, "stop whatever listens on 127.0.0.1:8080, which the program needs: "+err.Error())
	}
	testdb.Must(t, probe.Close())
	owner := acceptance.Start(t, command).Client()
	owner.SignIn("owner@example.com", testpanel.Password).Expect(http.StatusSeeOther)

	customer := owner.Get("customers/create").Form().Set("name", "Inês Almeida").Submit().Expect(http.StatusSeeOther)
	order := func(number, status, total string) *testpanel.Page {
		return owner.Get("orders/create").Form().Set("customer", path.Base(customer.Header.Get("Location"))).
			Set("number", number).Set("status", status).Set("total", total).Submit()
	}
	testdb.Equal(t, order("0042", "paid", "1234.50").Follow().Text("h1"), "0042")
	order("0043", "new", "8").Expect(http.StatusSeeOther)
	testdb.Equal(t, order("0042", "new", "1").Expect(http.StatusUnprocessableEntity).Problem("number"), "Number is already taken.")

	list := owner.Get("orders?tab=paid&search=ines").Expect(http.StatusOK)
	testdb.Equal(t, list.Texts(".tg-row-link"), []string{"0042"})
	// A page may come ahead of its figures, but JSON waits for them.
	testdb.Equal(t, owner.List("orders").Meta.Pagination.Total, 2)
	workbook := list.Click("#export-xlsx")
	rows := workbook.Cells()
	if len(rows) != 2 {
		t.Fatalf("the workbook holds %q, want a header and one order", rows)
	}
	testdb.Equal(t, rows[0], []string{"ID", "Number", "Customer", "Status", "Total", "Created at"})
	testdb.Equal(t, rows[1][:5], []string{"1", "0042", "Inês Almeida", "paid", "$1,234.50"})
	total, err := workbook.Workbook().GetCellValue("Orders", "E2", excelize.Options{RawCellValue: true})
	testdb.Must(t, err)
	testdb.Equal(t, total, "1234.5")
}
