package importer_test

import (
	"bytes"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/importer"
	"github.com/tungsten-panel/tungsten/resource"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

func workbook(t *testing.T, fill func(book *excelize.File) error, options ...excelize.Options) string {
	book, file := excelize.NewFile(), new(bytes.Buffer)
	testdb.Must(t, errors.Join(fill(book), book.Write(file, options...), book.Close()))
	return file.String()
}

func TestFilesAsPeopleSaveThemGiveTheSameRecords(t *testing.T) {
	t.Parallel()
	const clean = "Name,Code,Price,Active,Since\nCafé,00530,1234.50,true,2025-04-03\nZoë,7,12.50,false,2025-12-24\n"
	in := func(e encoding.Encoding, text string) string {
		encoded, err := e.NewEncoder().String(text)
		testdb.Must(t, err)
		return encoded
	}
	excel := func(system1904 bool) string {
		return workbook(t, func(book *excelize.File) error {
			padded, err := book.NewStyle(&excelize.Style{CustomNumFmt: new("00000")})
			_, failure := book.NewSheet("Stock")
			return errors.Join(err, failure, book.SetWorkbookProps(&excelize.WorkbookPropsOptions{Date1904: &system1904}),
				book.SetCellStr("Sheet1", "A1", "Read me"), book.SetCellStr("Stock", "B1", "Spring list"),
				book.SetSheetRow("Stock", "B3", &[]any{"Name", "Code", "Price", "Active", "Since"}),
				book.SetSheetRow("Stock", "B4", &[]any{"Café", 530, 1234.5, true, time.Date(2025, 4, 3, 0, 0, 0, 0, time.UTC)}), book.SetCellStyle("Stock", "C4", "C4", padded),
				book.SetSheetRow("Stock", "B6", &[]any{"Zoë", 7, "12,50", "no", time.Date(2025, 12, 24, 0, 0, 0, 0, time.UTC)}))
		})
	}
	s := open(t, testdb.SQLite(t))
	for name, file := range map[string]string{
		"clean":                  clean,
		"a mark and CRLF":        "\uFEFF" + strings.ReplaceAll(clean, "\n", "\r\n"),
		"CR":                     strings.ReplaceAll(clean, "\n", "\r"),
		"UTF-16 with tabs":       in(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), strings.ReplaceAll(clean, ",", "\t")),
		"German Excel":           in(charmap.Windows1252, "Name;Code;Price;Active;Since\r\nCafé;00530;1.234,50 €;WAHR;03.04.2025\r\nZoë;7;12,50 €;FALSCH;24.12.2025\r\n"),
		"American":               "Name,Code,Price,Active,Since\nCafé,00530,\"$1,234.50\",Yes,4/3/2025\nZoë,7,$12.50,No,12/24/2025",
		"British, with sep":      "sep=|\nName|Code|Price|Active|Since\nCafé|00530|1 234.50|Y|03/04/25\nZoë|7|12.5|N|24/12/25\n",
		"a title and empty ones": "Spring list,,,,,,\n,,,,,,\n,NAME,code,,Price,Active,Since\n,Café,00530,,1234.5,1,3 Apr 2025\n,,,,,,\n, Zoë ,7,,12.50,0,\"December 24, 2025\"\n\n",
		"a Mac, with a total":    "Name,Code,Price,Active,Since\nCafe\u0301,00530,1234.50,true,2025-04-03\nZoe\u0308\u00a0,7,12.50,false,2025-12-24\nTotal,,1247.00,,\n",
		"1900":                   excel(false),
		"1904":                   excel(true),
	} {
		testdb.Must(t, s.db.Exec("DELETE FROM items").Error)
		report := s.run(file, importer.Options{})
		testdb.Equal(t, []any{name, reasons(report), s.stored()}, []any{name, []string(nil), []string{
			`Café|00530||1234.5|0|0|true|2025-04-03T00:00:00|-|""|[]||-|[]`, `Zoë|7||12.5|0|0|false|2025-12-24T00:00:00|-|""|[]||-|[]`,
		}})
		if name == "German Excel" {
			testdb.Equal(t, report.Notes, []string{"Column C (Price) has amounts in €. They are taken as USD, and not converted."})
		}
	}
}

func TestAnAmbiguousFileIsNeverGuessed(t *testing.T) {
	t.Parallel()
	s := open(t, testdb.SQLite(t))
	const dates, numbers = "Name,Since\na,03/04/2025\n", "Name;Weight\na;1.234\n"
	testdb.Contains(t, s.refusal(dates, goodRows), "column B (Since)", "“03/04/2025”", "ambiguous")
	testdb.Contains(t, s.refusal(numbers, goodRows), "column B (Weight)", "“1.234”", "ambiguous")
	testdb.Contains(t, s.refusal("Name,Since,Seen\na,03/04/2025,13/04/2025\nb,13/04/2025,\nc,04/13/2025,\n", goodRows), "ambiguous")
	testdb.Contains(t, s.refusal(dates, importer.Options{Dates: "dym"}), "dmy, mdy or ymd")
	testdb.Contains(t, reasons(s.run("Name,Since\na,45750\n", goodRows))[0], "is a number, not a date")
	testdb.Equal(t, s.names(), "")
	s.run(dates, importer.Options{Dates: importer.DayFirst})
	s.run(dates, importer.Options{Dates: importer.MonthFirst})
	s.run(numbers, importer.Options{Decimals: importer.Comma})
	s.run(numbers, importer.Options{Decimals: importer.Point})
	// Another column of the file can tell.
	s.run("Name;Since;Seen;Weight;Price\na;03/04/2025;04/13/2025 10:00;1.234;0,50\n", goodRows)
	all := s.items()
	testdb.Equal(t, []any{all[0].Since.Month(), all[1].Since.Month(), all[2].Weight, all[3].Weight, all[4].Since.Month(), all[4].Weight},
		[]any{time.April, time.March, 1234.0, 1.234, time.March, 1234.0})
	exported := s.run("ID,Weight\n4,1.234\n", goodRows)
	testdb.Equal(t, counts(exported), "0 0 1 0")
	testdb.Contains(t, exported.Notes[0], "“1.234” is read as a number with decimals")
}

func TestAFileThatCannotBeReadSaysWhy(t *testing.T) {
	t.Parallel()
	s := open(t, testdb.SQLite(t), items(), importer.New[item]().MaxBytes(40_000).MaxUnpackedBytes(100_000))
	fill := func(rows int) func(*excelize.File) error {
		return func(book *excelize.File) error {
			return book.SetSheetCol("Sheet1", "A1", new(strings.Fields(strings.Repeat("Name ", rows))))
		}
	}
	whole := workbook(t, fill(3))
	for file, reason := range map[string]string{
		whole[:len(whole)/2]:                                              "truncated",
		numbered(600) + "n601,c6":                                         "truncated",
		numbered(600) + `n601,"c6`:                                        "Row 602 has a quotation mark",
		workbook(t, fill(3), excelize.Options{Password: "sample"}):        "encrypted",
		"\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1" + strings.Repeat("\x00", 1000): "old .xls",
		numbered(5000):                                                    "larger than the limit of 39",
		workbook(t, fill(4000)):                                           "unpacks to more than the limit",
		testpanel.PDF("x"):                                                "type pdf",
		"\n\n":                                                            "empty",
		"Name,Code\n":                                                     "no rows under it",
		"Colour,Size\nred,3\n":                                            "No column goes to a field",
		"Name,Code,Name\na,b,c":                                           "The columns A (Name) and C (Name) both go to Name",
	} {
		testdb.Contains(t, s.refusal(file, goodRows), reason)
	}
	testdb.Contains(t, s.refusal(whole, importer.Options{Sheet: "Other"}), "Its sheets are: Sheet1")
	testdb.Contains(t, s.refusal(whole, importer.Options{Columns: map[string]string{"A": "colour"}}), "no field “colour”")
	testdb.Contains(t, s.refusal(whole, importer.Options{Columns: map[string]string{"Z": "name"}}), "no column “Z”")
	testdb.Equal(t, s.names(), "")
	s.run("a,b\nc,d\n", importer.Options{HeaderRow: new(0), Columns: map[string]string{"B": "name", "A": ""}})
	testdb.Equal(t, s.names(), "b d")
}

func TestAWrongImporterStopsTheStart(t *testing.T) {
	t.Parallel()
	for mistake, plugins := range map[string][]panel.Plugin{
		"no resource for item": {importer.New[item]()},
		"two importers":        {items(), importer.New[item](), importer.New[item]()},
		"read-only":            {resource.New[item]().ReadOnly(), importer.New[item]()},
		"at least 1 byte":      {items(), importer.New[item]().MaxBytes(0)},
	} {
		_, err := panel.New(testdb.SQLite(t), panel.Config{}, plugins...)
		testdb.Contains(t, err.Error(), mistake)
	}
}
