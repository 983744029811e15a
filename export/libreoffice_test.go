package export_test

import (
	"encoding/csv"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// recalculate makes LibreOffice work out each formula, rather than trust its cached value.
const recalculate = `<oor:items xmlns:oor="http://openoffice.org/2001/registry">
<item oor:path="/org.openoffice.Office.Calc/Formula/Load"><prop oor:name="OOXMLRecalcMode"><value>0</value></prop></item>
</oor:items>`

// shownByLibreOffice opens a workbook, and returns its cells as they are shown.
func shownByLibreOffice(t *testing.T, book []byte) [][]string {
	t.Helper()
	program, err := exec.LookPath("soffice")
	if err != nil {
		testdb.Missing(t, "install LibreOffice (libreoffice-calc) to run this test")
	}
	folder := t.TempDir()
	profile, file := filepath.Join(folder, "profile"), filepath.Join(folder, "book.xlsx")
	testdb.Must(t, os.MkdirAll(filepath.Join(profile, "user"), 0o700))
	testdb.Must(t, os.WriteFile(filepath.Join(profile, "user", "registrymodifications.xcu"), []byte(recalculate), 0o600))
	testdb.Must(t, os.WriteFile(file, book, 0o600))

	const commasQuotesUTF8 = "csv:Text - txt - csv (StarCalc):44,34,76"
	command := exec.CommandContext(t.Context(), program, "-env:UserInstallation=file:///"+strings.TrimPrefix(filepath.ToSlash(profile), "/"),
		"--headless", "--convert-to", commasQuotesUTF8, "--outdir", folder, file)
	command.Env = append(os.Environ(), "LC_ALL=C.UTF-8")
	said, err := command.CombinedOutput()
	converted, missing := os.ReadFile(filepath.Join(folder, "book.csv"))
	if err != nil || missing != nil {
		t.Fatalf("LibreOffice did not convert the workbook (%v): %s", err, said)
	}
	rows, err := csv.NewReader(strings.NewReader(string(converted))).ReadAll()
	testdb.Must(t, err)
	return rows
}

func TestLibreOfficeReadsTheSameValues(t *testing.T) {
	t.Parallel()
	sheet := export.Sheet{Name: "Ada's orders", Columns: []export.Column{
		{Heading: "Name"}, {Heading: "Key"}, {Heading: "Units", Format: export.Number(0), Total: true},
		{Heading: "Amount", Format: export.Money("€", 2), Total: true}, {Heading: "Gift"},
		{Heading: "Due", Format: export.Date()}, {Heading: "Placed", Format: export.DateTime()},
	}}
	evening := time.Date(2026, 3, 31, 18, 30, 5, 123456e3, time.FixedZone("", -10*3600))
	book := xlsx(t, sheet, table(
		[]any{"00530", 1, 1200, decimal.RequireFromString("1234.5"), true, evening, evening},
		[]any{"=1+1", int64(123456789012345), -5, 0.1, false, time.Date(1815, 12, 10, 0, 0, 0, 0, time.UTC), nil},
		[]any{" 東京 <R&D> ", int64(1<<63 - 1), nil, decimal.RequireFromString("-0.3"), nil, nil, nil},
		[]any{"two\nlines", 0.25, 0, "on request", nil, nil, nil},
	))
	testdb.Equal(t, shownByLibreOffice(t, book), [][]string{
		{"Name", "Key", "Units", "Amount", "Gift", "Due", "Placed"},
		{"00530", "1", "1,200", "€1,234.50", "TRUE", "2026-03-31", "2026-03-31 18:30:05"},
		{"=1+1", "123456789012345", "-5", "€0.10", "FALSE", "1815-12-10", ""},
		{" 東京 <R&D> ", "9223372036854775807", "", "-€0.30", "", "", ""},
		{"two\nlines", "0.25", "0", "on request", "", "", ""},
		{"", "", "", "", "", "", ""},
		{"Total", "", "1,195", "€1,234.30", "", "", ""},
	})
}
