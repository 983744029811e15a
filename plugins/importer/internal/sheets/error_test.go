package sheets_test

import (
	"archive/zip"
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/png"
	"slices"
	"strings"
	"testing"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

const twoRows = `<row r="1"><c r="A1" t="s"><v>0</v></c></row><row r="2"><c r="A2"><v>12345</v></c></row>`

// compound is the start of an old Office file with a stream of the given name.
func compound(t *testing.T, stream string) string {
	file := make([]byte, 1024)
	copy(file, "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1")
	for i, name := range []string{"Root Entry", stream} {
		entry := file[512+128*i:]
		entry[64] = byte(copy(entry, encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), name+"\x00")))
	}
	return string(file)
}

func TestARefusalNamesItsCause(t *testing.T) {
	var locked, picture bytes.Buffer
	must(t, excelize.NewFile().Write(&locked, excelize.Options{Password: "secret"}))
	must(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 9, 9))))
	whole := workbook(twoRows, shared("a"))
	unsupported := func(format string) sheets.Error { return sheets.Error{Cause: sheets.Unsupported, Format: format} }
	at := func(cause sheets.Cause, row int) sheets.Error { return sheets.Error{Cause: cause, Row: row} }
	truncated, damaged, noRows := at(sheets.Truncated, 0), at(sheets.Damaged, 0), at(sheets.NoRows, 0)

	for name, c := range map[string]struct {
		content string
		want    sheets.Error
	}{
		"a password": {locked.String(), at(sheets.Encrypted, 0)},
		"xls":        {compound(t, "Workbook"), at(sheets.OldExcel, 0)},
		"doc":        {compound(t, "WordDocument"), unsupported("doc")},
		"ods":        {zipped(parts{"mimetype": "application/vnd.oasis.opendocument.spreadsheet"}), unsupported("ods")},
		"xlsb":       {zipped(parts{"_rels/.rels": links("officeDocument", "xl/workbook.bin")}), unsupported("xlsb")},
		"docx":       {zipped(parts{"_rels/.rels": links("officeDocument", "word/document.xml")}), unsupported("docx")},
		"zipped CSV": {zipped(parts{"a.csv": "a,b"}), unsupported("zip")},
		"empty zip":  {zipped(nil), unsupported("zip")},
		"pdf":        {"%PDF-1.7\n1 0 obj\n", unsupported("pdf")},
		"png":        {picture.String(), unsupported("png")},
		"html":       {"\uFEFF<html>\n<table>", unsupported("html")},
		"xml":        {`<?xml version="1.0"?><Workbook/>`, unsupported("xml")},
		"json":       {"[\n  {\"a\": 1, \"b\": 2}\n]", unsupported("json")},
		"binary":     {"\x07\x01\x02\x03\x04\x90abc", unsupported("")},

		"no bytes":         {"", noRows},
		"only a mark":      {"\uFEFF", noRows},
		"only a hint":      {"sep=;\n", noRows},
		"only empty cells": {",,\n , ,\n", noRows},
		"an empty sheet":   {workbook(`<row><c s="0"/></row>`), noRows},

		"half a workbook":       {whole[:len(whole)/2], truncated},
		"half a UTF-8 letter":   {"Name\nZoë\nRen\xC3", truncated},
		"half a UTF-16 letter":  {"\xFF\xFEa\x00\n\x00b", truncated},
		"half a surrogate pair": {"\xFF\xFEa\x00\n\x00\x3D\xD8", truncated},
		"zeros for an end":      {strings.Repeat("a,b\n", 5000) + strings.Repeat("\x00", 100), truncated},

		"a missing string":  {workbook(`<row><c t="s"><v>1</v></c></row>`, shared("a")), damaged},
		"no strings":        {workbook(twoRows), damaged},
		"rows out of order": {workbook(`<row r="2"/><row r="1"/>`), damaged},
		"a column too far":  {workbook(`<row><c r="ZZZZZZZZZZZZZZZ1"><v>1</v></c></row>`), damaged},
		"an unknown entity": {workbook(`<row><c t="str"><v>&own;</v></c></row>`), damaged},
		"a missing sheet":   {workbook("", parts{"xl/_rels/workbook.xml.rels": links()}), damaged},

		"a quote never closed":        {"a,b\n1,2\n\"3,4\n5,6\n", at(sheets.Malformed, 3)},
		"a quote closed by a later":   {"a,b\n\"1,2\n3,4\n\"5\",6\n", at(sheets.Malformed, 2)},
		"a quote in the header":       {"\"a;b\n1;2\n", at(sheets.Malformed, 1)},
		"a quote in the first record": {"Title\n\na;b\n1;\"2\n3;4\n", at(sheets.Malformed, 4)},
		"a quote in a second cell":    {"a,\"b\n1,2\n", at(sheets.Malformed, 1)},
		"a comma among stray quotes":  {"a,b\n\"say \"hi\", ok\",2\n", at(sheets.Malformed, 2)},
		"quotes after backslashes":    {"a,b\n\"say \\\"hi\\\" ok\",2\n", at(sheets.Malformed, 2)},
		"a row without an end":        {"a,b\n\"" + strings.Repeat("1,2\n", 3<<20), at(sheets.LongRow, 2)},
		"too many columns":            {"a,b\n1,2\n" + strings.Repeat("x,", 20_000), at(sheets.LongRow, 3)},

		"two encodings":         {"Name\n\"Zo\në\"\nRen\xE9e\nAndr\xE9e\n", at(sheets.BadEncoding, 3)},
		"a mark that is untrue": {"\uFEFFName\nRen\xE9e\n", at(sheets.BadEncoding, 2)},
		"a lone surrogate":      {"\xFF\xFEa\x00\n\x00\x00\xDCb\x00", at(sheets.BadEncoding, 2)},
		"UTF-32":                {"\xFF\xFE\x00\x00a\x00\x00\x00", at(sheets.BadEncoding, 1)},
		"Cyrillic":              {encoded(t, charmap.Windows1251, "Name\nИван Петров\nМосква\n"), at(sheets.BadEncoding, 2)},
		"Shift JIS":             {encoded(t, japanese.ShiftJIS, "Name\n山田太郎\n東京都、千代田区\n"), at(sheets.BadEncoding, 2)},
		"Mac Roman":             {encoded(t, charmap.Macintosh, "Name\nMüller\nRenée\n"), at(sheets.BadEncoding, 2)},
		"DOS":                   {encoded(t, charmap.CodePage850, "Name\nRenée\nKöln\n"), at(sheets.BadEncoding, 2)},
		"Polish":                {encoded(t, charmap.Windows1250, "Name\nWrocław\nDąbrowa\n"), at(sheets.BadEncoding, 2)},
	} {
		t.Run(name, func(t *testing.T) { same(t, c.want, refusal(t, c.content, sheets.Limits{})) })
	}
}

func TestAPartCutAnywhereIsTruncated(t *testing.T) {
	whole := workbookParts(twoRows, shared("a", "unused"), styled("0"))
	for name, content := range whole {
		for length := range len(content) {
			if got := refusal(t, workbook("", whole, parts{name: content[:length]}), sheets.Limits{}); got.Cause != sheets.Truncated {
				t.Fatalf("%s as %q: %s", name, content[:length], got.Cause)
			}
		}
	}
}

func TestAChangedByteNeverChangesACell(t *testing.T) {
	whole := workbook(twoRows, shared("a"))
	for at := range len(whole) {
		content := []byte(whole)
		content[at] ^= 0x10
		var got []string
		err := readThrough(bytes.NewReader(content), len(content), sheets.Limits{}, func(row sheets.Row) error {
			got = append(got, texts(row)...)
			return nil
		})
		if _, explained := errors.AsType[*sheets.Error](err); !explained && (err != nil || !slices.Equal(got, []string{"12345"})) {
			t.Errorf("byte %d: got %q, %v", at, got, err)
		}
	}
}

// checkReadOrRefused requires cells of valid text, or a refusal with a cause.
func checkReadOrRefused(t *testing.T, content string) {
	err := readThrough(strings.NewReader(content), len(content), sheets.Limits{}, func(row sheets.Row) error {
		for _, cell := range row.Cells {
			if !utf8.ValidString(cell.Shown()) || (cell.Kind == sheets.Empty) != (cell.Text == "") {
				t.Errorf("row %d has %+v", row.Number, cell)
			}
		}
		return nil
	})
	if _, explained := errors.AsType[*sheets.Error](err); err != nil && !explained {
		t.Error(err)
	}
}

func FuzzAnyTextIsReadOrRefused(f *testing.F) {
	for _, text := range []string{"Title\n\na;b\r\n\"1\"\"\";'=2\r", "sep=|\na|\"b\" c\n\xE9|=\"1\"", "\xFF\xFEa\x00\n\x00b\x00"} {
		f.Add(text)
	}
	f.Fuzz(checkReadOrRefused)
}

func FuzzAnySheetIsReadOrRefused(f *testing.F) {
	f.Add(twoRows+`<row><c s="1"><v>45750.5</v></c><c t="d" s="1"><v>2025-04-03</v></c></row>`, "[h]:mm")
	f.Add(twoRows+`<row><c s="1"><v>5</v></c><c><f>1</f><is><t>_x0041_&lt;<![CDATA[a]]></t></is></c></row>`, `"a"00\-0`)
	f.Fuzz(func(t *testing.T, rows, format string) {
		checkReadOrRefused(t, workbook(rows, shared("a"), styled(format)))
	})
}

func TestAWorkbookMayNotUnpackBeyondTheLimit(t *testing.T) {
	content, limits := workbook(strings.Repeat(`<row><c><v>1</v></c></row>`, 10_000)), sheets.Limits{Unpacked: 100_000}
	same(t, sheets.Error{Cause: sheets.TooLarge, Limit: 100_000}, refusal(t, content, limits))

	t.Run("whatever size it declares", func(t *testing.T) {
		// The directory's entry has the size 22 bytes before the name.
		understated := []byte(content)
		binary.LittleEndian.PutUint32(understated[strings.LastIndex(content, sheetPart)-22:], 1000)
		archive, err := zip.NewReader(bytes.NewReader(understated), int64(len(understated)))
		must(t, err)
		same(t, 1000, int(archive.File[len(archive.File)-1].UncompressedSize64))
		same(t, sheets.Damaged, refusal(t, string(understated), limits).Cause)
	})
}

func TestAnErrorSaysWhatAndWhere(t *testing.T) {
	for fault, want := range map[sheets.Error]string{
		{Cause: sheets.Truncated}:                  "cut short",
		{Cause: sheets.Damaged}:                    "damaged",
		{Cause: sheets.Encrypted}:                  "password",
		{Cause: sheets.OldExcel}:                   "old .xls",
		{Cause: sheets.TooLarge, Limit: 500}:       "500 bytes",
		{Cause: sheets.Unsupported}:                "not a workbook",
		{Cause: sheets.Unsupported, Format: "ods"}: ".ods",
		{Cause: sheets.NoRows}:                     "no rows",
		{Cause: sheets.NoHeader, Row: 7}:           "Row 7 is empty",
		{Cause: sheets.Malformed, Row: 7}:          "quote in row 7",
		{Cause: sheets.LongRow, Row: 7}:            "Row 7 is too long",
		{Cause: sheets.BadEncoding, Row: 7}:        "row 7 is in an unknown encoding",
	} {
		if got := fault.Error(); !strings.Contains(got, want) {
			t.Errorf("%s: %q lacks %q", fault.Cause, got, want)
		}
	}
}
