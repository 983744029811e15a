package sheets_test

import (
	"archive/zip"
	"fmt"
	"html"
	"io"
	"maps"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

// parts are the files of an archive, by name.
type parts map[string]string

const (
	sheetPart = "xl/worksheets/sheet1.xml"
	linkTypes = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
)

func zipped(files parts) string {
	var out strings.Builder
	archive := zip.NewWriter(&out)
	for _, name := range slices.Sorted(maps.Keys(files)) {
		// Writing to memory cannot fail.
		part, _ := archive.Create(name)
		_, _ = io.WriteString(part, files[name])
	}
	_ = archive.Close()
	return out.String()
}

// links takes a type and a target for each, and makes the type its id.
func links(pairs ...string) string {
	all := "<Relationships>"
	for pair := range slices.Chunk(pairs, 2) {
		all += fmt.Sprintf(`<Relationship Id="%[1]s" Type="%[2]s%[1]s" Target="%[3]s"/>`, pair[0], linkTypes, pair[1])
	}
	return all + "</Relationships>"
}

func workbookParts(rows string, others ...parts) parts {
	files := parts{
		"_rels/.rels":                links("officeDocument", "xl/workbook.xml"),
		"xl/_rels/workbook.xml.rels": links("worksheet", "worksheets/sheet1.xml", "styles", "styles.xml", "sharedStrings", "sharedStrings.xml"),
		"xl/workbook.xml":            `<workbook><sheets><sheet name="One" r:id="worksheet"/></sheets></workbook>`,
		sheetPart:                    `<?xml version="1.0"?><worksheet><sheetData>` + rows + `</sheetData></worksheet>`,
	}
	for _, other := range others {
		maps.Copy(files, other)
	}
	return files
}

func workbook(rows string, others ...parts) string { return zipped(workbookParts(rows, others...)) }

func shared(texts ...string) parts {
	return parts{"xl/sharedStrings.xml": "<sst><si><t>" + strings.Join(texts, "</t></si><si><t>") + "</t></si></sst>"}
}

// styled gives style 1 a format code, or the built-in format that follows "id ".
func styled(code string) parts {
	id, builtIn := strings.CutPrefix(code, "id ")
	if !builtIn {
		id = "164"
	}
	return parts{"xl/styles.xml": `<styleSheet><numFmts><numFmt numFmtId="164" formatCode="` + html.EscapeString(code) + `"/></numFmts>
		<cellStyleXfs><xf numFmtId="14"/></cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="` + id + `"/></cellXfs>
		<dxfs><dxf><numFmt numFmtId="164" formatCode="0"/></dxf></dxfs></styleSheet>`}
}

var from1904 = parts{"xl/workbook.xml": `<workbook><workbookPr date1904="1"/><sheets><sheet name="One" r:id="worksheet"/></sheets>
	<extLst><ext><x15:workbookPr chartTrackingRefBase="1"/></ext></extLst></workbook>`}

func oneCell(t *testing.T, cell string, others ...parts) (got sheets.Cell) {
	t.Helper()
	table, err := open(t, workbook(`<row>`+cell+`<c><v>1</v></c></row>`, others...)).TableAt(0, 0)
	must(t, err)
	must(t, table.Each(t.Context(), func(row sheets.Row) error { got = row.Cells[0]; return nil }))
	return got
}

func TestANumberMeansWhatItsFormatSays(t *testing.T) {
	for _, c := range []struct {
		stored, format string
		kind           sheets.Kind
		text           string
	}{
		{"0.30000000000000004", "General", sheets.Number, "0.3"},
		{"19.989999999999998", "0.00", sheets.Number, "19.99"},
		{"1.5E-7", "0.00E+00", sheets.Number, "0.00000015"},
		{"1.23456789012346E+18", "0", sheets.Number, "1234567890123460000"},
		{"9007199254740993", "0", sheets.Number, "9007199254740993"},
		{"-0", "0", sheets.Number, "0"},
		{"-5.0", `#,##0;[Red]\-#,##0`, sheets.Number, "-5"},
		{"0.15", "0%", sheets.Number, "0.15"},
		{"5", `0 "days"`, sheets.Number, "5"},
		{"5", `[Red][$USD-409]\ 0.00\h_)`, sheets.Number, "5"},
		{"5", `0.00 DM`, sheets.Number, "5"},
		{"5", `0.00 USD`, sheets.Number, "5"},
		{"5", `#,##0 CHF`, sheets.Number, "5"},
		{"5", `Standard`, sheets.Number, "5"},
		{"NaN", "0", sheets.Failure, "NaN"},
		{"45750", "id 14", sheets.Date, "2025-04-03"},
		{"45750", "id 31", sheets.Date, "2025-04-03"},
		{"45750", `[$-F800]dddd\,\ mmmm\ dd\,\ yyyy`, sheets.Date, "2025-04-03"},
		{"45750", `DD.MM.YYYY;@`, sheets.Date, "2025-04-03"},
		{"45750", `mmm`, sheets.Date, "2025-04-03"},
		{"45750", "id 22", sheets.DateTime, "2025-04-03 00:00:00"},
		{"45750.5", "id 14", sheets.DateTime, "2025-04-03 12:00:00"},
		{"45750.604166666664", "d/m/yy h:mm AM/PM", sheets.DateTime, "2025-04-03 14:30:00"},
		{"45750.00000289352", "yyyy-mm-dd hh:mm:ss.000", sheets.DateTime, "2025-04-03 00:00:00.25"},
		{"45750.5", "h:mm", sheets.DateTime, "2025-04-03 12:00:00"},
		{"0.604166666666667", "h:mm", sheets.Time, "14:30:00"},
		{"0", "mm:ss.0", sheets.Time, "00:00:00"},
		{"1.5", "[h]:mm", sheets.Duration, "36:00:00"},
		{"-0.25", "id 46", sheets.Duration, "-06:00:00"},
		{"1", "id 14", sheets.Date, "1900-01-01"},
		{"59", "id 14", sheets.Date, "1900-02-28"},
		{"60", "id 14", sheets.Failure, "60"},
		{"61", "id 14", sheets.Date, "1900-03-01"},
		{"2958465", "id 14", sheets.Date, "9999-12-31"},
		{"2958466", "id 14", sheets.Failure, "2958466"},
		{"0", "id 14", sheets.Failure, "0"},
		{"-1", "id 14", sheets.Failure, "-1"},
	} {
		t.Run(c.stored+" as "+c.format, func(t *testing.T) {
			got := oneCell(t, `<c s="1"><v>`+c.stored+`</v></c>`, styled(c.format))
			same(t, []any{c.kind, c.text}, []any{got.Kind, got.Text})
		})
	}
}

func TestDatesCountFrom1904WhereTheWorkbookSaysSo(t *testing.T) {
	for stored, want := range map[string]string{"0": "1904-01-01", "60": "1904-03-01", "44288": "2025-04-03"} {
		same(t, want, oneCell(t, `<c s="1"><v>`+stored+`</v></c>`, styled("id 14"), from1904).Text)
	}
}

func TestAPaddedNumberIsShownWithItsZeros(t *testing.T) {
	for _, c := range [][3]string{
		{"530", "00000", "00530"},
		{"123456", "00000", "123456"},
		{"5301234", `00000\-0000`, "00530-1234"},
		{"7", `"SKU-"000`, "SKU-007"},
		{"612345678", `0#" "##" "##" "##" "##`, "06 12 34 56 78"},
		{"5.5", "00000", "5.5"},
		{"530", "0.00", "530"},
		{"1530", "#,##0", "1530"},
	} {
		got := oneCell(t, `<c s="1"><v>`+c[0]+`</v></c>`, styled(c[1]))
		same(t, []string{c[0], c[2]}, []string{got.Text, got.Shown()})
	}
}

func TestEachWayToStoreACellIsRead(t *testing.T) {
	strings := parts{"xl/sharedStrings.xml": `<sst><si/><si><r><rPr><b/></rPr><t>山</t></r><r><t>田</t></r><rPh><t>ヤマダ</t></rPh></si></sst>`}
	for cell, want := range map[string][]any{
		`<c s="1"/>`:             {sheets.Empty, ""},
		`<c t="s"><v>0</v></c>`:  {sheets.Empty, ""},
		`<c t="s"><v>1</v></c>`:  {sheets.Text, "山田"},
		`<c t="b"><v>1</v></c>`:  {sheets.Bool, "TRUE"},
		`<c s="9"><v>1</v></c>`:  {sheets.Number, "1"},
		`<c><f>A2*2</f></c>`:     {sheets.Failure, "=A2*2"},
		`<c><f>A2*2</f><v/></c>`: {sheets.Failure, "=A2*2"},

		`<c t="e"><f>NA()</f><v>#N/A</v></c>`:      {sheets.Failure, "#N/A"},
		`<c t="str"><f>""</f><v></v></c>`:          {sheets.Empty, ""},
		`<c t="str"><v>'=1</v></c>`:                {sheets.Text, "'=1"},
		`<c t="d"><v>2025-04-03</v></c>`:           {sheets.Date, "2025-04-03"},
		`<c t="d"><v>2025-04-03T14:30:00Z</v></c>`: {sheets.DateTime, "2025-04-03 14:30:00"},
		`<c t="d"><v>14:29:59.99999999</v></c>`:    {sheets.Time, "14:30:00"},
		`<c t="d"><v>PT36H30M</v></c>`:             {sheets.Duration, "36:30:00"},

		"<x:c\n t = 'inlineStr' note='a>b'><x:is><x:t> a\r\nb </x:t></x:is></x:c>":   {sheets.Text, " a\nb "},
		`<c t="str"><v>&lt;&amp;&#233;&#x20AC;<!-- > --><![CDATA[<&>]]></v></c>`:     {sheets.Text, "<&é€<&>"},
		`<c t="str"><v>_x001B__x005F_x0041_ _xD83D__xDE00_ _x12_ _xyzzy_ _x</v></c>`: {sheets.Text, "\x1B_x0041_ 😀 _x12_ _xyzzy_ _x"},
	} {
		t.Run(cell, func(t *testing.T) {
			got := oneCell(t, cell, strings)
			same(t, want, []any{got.Kind, got.Text})
		})
	}
}

func TestRowsAndCellsNeedNoReferences(t *testing.T) {
	content := workbook(`<row><c><v>1</v></c><c><v>2</v></c><c><v>3</v></c></row><row/>
		<row r="7"><c r="B7"><v>4</v></c><c><v>5</v></c><c r="XFD7" s="0"/></row>
		<row><c/><c><v>6</v></c></row>
		<row><c r="C20"><v>8</v></c><c r="A20"><v>7</v></c></row>`)
	same(t, []string{"1: 1|2|3", "7: |4|5", "8: |6|", "20: 7||8"}, read(t, content))
}

func TestAStrictWorkbookWithUnusualPartsIsRead(t *testing.T) {
	strict := strings.NewReplacer(linkTypes, "http://purl.oclc.org/ooxml/officeDocument/relationships/")
	sheet := `<worksheet><sheetData><row><c t="str"><v>é</v></c></row></sheetData></worksheet>`
	same(t, []string{"1: é"}, read(t, zipped(parts{
		"_rels/.rels":           strict.Replace(links("officeDocument", "/b/main.xml")),
		"b/_rels/main.xml.rels": strict.Replace(links("worksheet", "../Data/S.xml")),
		"b/main.xml":            "\uFEFF" + `<workbook conformance="strict"><sheets><sheet name="One" rel:id="worksheet"/></sheets></workbook>`,
		`data\s.xml`:            encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), sheet),
	})))
}

func TestOnlyWorksheetsAreListed(t *testing.T) {
	book := open(t, workbook("", parts{
		"xl/_rels/workbook.xml.rels": links("worksheet", "worksheets/sheet1.xml", "chartsheet", "chart.xml"),
		"xl/workbook.xml": `<workbook><sheets><sheet name="Chart" r:id="chartsheet"/><sheet name="R&amp;D" r:id="worksheet"/>
			<sheet name="Lists" state="hidden" r:id="worksheet"/></sheets></workbook>`,
	}))
	same(t, []string{"R&D", "Lists"}, book.Sheets())
	same(t, []bool{true, false, true}, []bool{book.Workbook(), book.Hidden(0), book.Hidden(1)})
}

// wordy is a workbook whose rows each have a shared string of their own, in the given order.
func wordy(order []int) (content string, text func(index int) string) {
	text = func(index int) string { return fmt.Sprint(index, strings.Repeat("x", 100+index%200)) }
	var rows strings.Builder
	texts := make([]string, len(order))
	for i, index := range order {
		texts[i] = text(i)
		fmt.Fprintf(&rows, `<row><c t="s"><v>%d</v></c></row>`, index)
	}
	return workbook(rows.String(), shared(texts...)), text
}

func liveBytes() int64 {
	var memory runtime.MemStats
	runtime.GC()
	runtime.ReadMemStats(&memory)
	return int64(memory.HeapAlloc)
}

func TestALargeTableOfStringsStaysOutOfMemory(t *testing.T) {
	folder := t.TempDir()
	t.Setenv("TMPDIR", folder)
	order := rand.New(rand.NewPCG(1, 2)).Perm(150_000) // 30 MB of text
	content, text := wordy(order)
	before, book := liveBytes(), open(t, content)
	table, err := book.TableAt(0, 0)
	must(t, err)
	count := 0
	must(t, table.Each(t.Context(), func(row sheets.Row) error {
		if count++; row.Cells[0].Text != text(order[row.Number-1]) {
			return fmt.Errorf("row %d is %q", row.Number, row.Cells[0].Text)
		}
		return nil
	}))
	same(t, len(order), count)
	if grown := liveBytes() - before; grown > 10<<20 {
		t.Errorf("the book holds %d bytes", grown)
	}
	must(t, book.Close())
	if left, err := os.ReadDir(folder); err != nil || len(left) > 0 {
		t.Errorf("left behind: %v, %v", left, err)
	}
}

func TestConcurrentReadersShareABook(t *testing.T) {
	order := rand.New(rand.NewPCG(1, 2)).Perm(15_000)
	content, text := wordy(order)
	table := firstTable(t, content)
	var readers sync.WaitGroup
	for range 3 {
		readers.Go(func() {
			err := table.Each(t.Context(), func(row sheets.Row) error {
				if row.Cells[0].Text != text(order[row.Number-1]) {
					return fmt.Errorf("row %d is %q", row.Number, row.Cells[0].Text)
				}
				return nil
			})
			if err != nil {
				t.Error(err)
			}
		})
	}
	readers.Wait()
}

func TestFindingTheHeaderReadsOnlyTheStart(t *testing.T) {
	rows := strings.Repeat(`<row><c t="s"><v>0</v></c></row>`, 100)
	table := firstTable(t, workbook("", parts{
		sheetPart:              `<worksheet><sheetData>` + rows,
		"xl/sharedStrings.xml": `<sst><si><t>Name</t></si>`,
	}))
	same(t, []string{"Name"}, table.Headings)
}
