package sheets_test

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

func encoded(t testing.TB, as encoding.Encoding, text string) string {
	t.Helper()
	content, err := as.NewEncoder().String(text)
	must(t, err)
	return content
}

func TestEveryEncodingSeparatorAndLineEndGivesTheSameCells(t *testing.T) {
	const text = "Name,City,Price\nZoë Müller,Besançon,€5\n„Spaß“,São Paulo,7\n"
	want := []string{"1: Name|City|Price", "2: Zoë Müller|Besançon|€5", "3: „Spaß“|São Paulo|7"}
	for _, c := range []struct {
		name string
		as   encoding.Encoding
	}{
		{"UTF-8", unicode.UTF8},
		{"UTF-8", unicode.UTF8BOM},
		{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)},
		{"UTF-16LE", unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM)},
		{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.UseBOM)},
		{"UTF-16BE", unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM)},
		{"Windows-1252", charmap.Windows1252},
	} {
		for _, separator := range ",;\t|" {
			for _, end := range []string{"\n", "\r\n", "\r"} {
				for _, hint := range []string{"", "sep=,\n"} {
					t.Run(fmt.Sprintf("%s %q %q %q", c.name, separator, end, hint), func(t *testing.T) {
						content := encoded(t, c.as, strings.NewReplacer(",", string(separator), "\n", end).Replace(hint+text))
						same(t, want, read(t, content))
						book := open(t, content)
						same(t, []any{c.name, separator, false, []string{""}}, []any{book.Encoding(), book.Separator(), book.Workbook(), book.Sheets()})
					})
				}
			}
		}
	}
}

func TestOneLateByteDecidesTheEncoding(t *testing.T) {
	for _, last := range []string{"Ren\xE9", "René"} {
		got := read(t, "Name\n"+strings.Repeat("Ann\n", 100_000)+last)
		same(t, "100002: René", got[len(got)-1])
	}
}

func TestUTF16WithoutAMarkIsKnownInAnyScript(t *testing.T) {
	content := encoded(t, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), "名前\t住所\n山田太郎😀\t東京都千代田区一番町\n")
	same(t, []string{"1: 名前|住所", "2: 山田太郎😀|東京都千代田区一番町"}, read(t, content))
}

func TestTheSeparatorIsToldFromPunctuation(t *testing.T) {
	for name, c := range map[string]struct {
		text string
		want []string
	}{
		"decimal commas":                {"Item;Price\nTea;12,50\nJam;3,40\n", []string{"1: Item|Price", "2: Tea|12,50", "3: Jam|3,40"}},
		"more commas than semicolons":   {"Name, first;Price, net\nLee, Ann;1,50\n", []string{"1: Name, first|Price, net", "2: Lee, Ann|1,50"}},
		"semicolons in values":          {"Item,Tags\nTea,hot;green;loose\nJam,red;sweet;jar\n", []string{"1: Item|Tags", "2: Tea|hot;green;loose", "3: Jam|red;sweet;jar"}},
		"a comma in the title":          {"Prices, 2025\nItem;Price\nTea;1\n", []string{"2: Item|Price", "3: Tea|1"}},
		"one column of decimals":        {"Price\n12,50\n3,40\n", []string{"1: Price", "2: 12,50", "3: 3,40"}},
		"one column of names":           {"Name\nLee, Ann\nDoe, Jo\n", []string{"1: Name", "2: Lee, Ann", "3: Doe, Jo"}},
		"one column with one semicolon": {"Note\nfine\na;b\nfine\n", []string{"1: Note", "2: fine", "3: a;b", "4: fine"}},
		"spaces after commas":           {"Item, Note\nTea, \"hot, green\"\n", []string{"1: Item|Note", "2: Tea|hot, green"}},
		"spaces, under a title":         {"Prices\nItem, Net, Tax\nTea, 1, 2\n", []string{"2: Item|Net|Tax", "3: Tea| 1| 2"}},
		"rows without their last cells": {"Item,Note\nTea\nJam\nOil\n", []string{"1: Item|Note", "2: Tea|", "3: Jam|", "4: Oil|"}},
		"a header alone":                {"Item;Price", []string{"1: Item|Price"}},
		"a title and a header alone":    {"Prices\n\nItem;Price\n", []string{"3: Item|Price"}},
		"an unusual hint":               {"\"sep=^\"\r\na,b^c\n1,2^3", []string{"1: a,b|c", "2: 1,2|3"}},
	} {
		t.Run(name, func(t *testing.T) { same(t, c.want, read(t, c.text)) })
	}
}

func TestAFieldIsReadAsItsWriterMeantIt(t *testing.T) {
	for field, want := range map[string]string{
		`12" pipe`:       `12" pipe`,
		`"Big" Joe`:      `"Big" Joe`,
		`"say "hi" now"`: `say "hi" now`,
		`"12" pipe"`:     `12" pipe`,
		`"a, b"  `:       `a, b`,
		"\"a\r\nb\rc\"":  "a\r\nb\rc",
		`""""`:           `"`,
		` padded `:       ` padded `,
		`'=1+1`:          `=1+1`,
		`'+49 30 1234`:   `+49 30 1234`,
		`''@home`:        `'@home`,
		`'t Hooft`:       `'t Hooft`,
		`="00530"`:       `00530`,
		`"=""00530"""`:   `00530`,
		`'="00530"`:      `="00530"`,
		`="a"&"b"`:       `="a"&"b"`,
	} {
		t.Run(field, func(t *testing.T) {
			same(t, []string{"1: a|b", "2: " + want + "|x", "3: y|z"}, read(t, "a,b\n"+field+",x\ny,z\n"))
		})
	}
}

func TestRowsAreNumberedAsASpreadsheetShowsThem(t *testing.T) {
	same(t, []string{"3: a|b", "4: 1\n2|x", "8: 3|", "9: 4|5||6"}, read(t, "Title\n\na,b,,\n\"1\n2\",x\n\n,\n , \n3\n4,5,,6,,\n"))
}

func TestADOSEndOfFileIsNoRow(t *testing.T) {
	same(t, []string{"1: a|b", "2: 1|2"}, read(t, "a,b\r\n1,2\r\n\x1A"))
}

func TestTextThatStartsLikeASignatureIsStillText(t *testing.T) {
	for _, heading := range []string{"BMI", "MZ", "ID3", "PK", "GIF89a", "<b>"} {
		same(t, []string{"1: " + heading + "|b", "2: 1|2"}, read(t, heading+",b\n1,2\n"))
	}
}

func TestNothingDependsOnWhereAChunkEnds(t *testing.T) {
	const row = "\"é\"\"\r\n\" , \"b\",\"x\" y\r\n"
	for shift := range len(row) {
		count := 0
		must(t, firstTable(t, "a,b,c"+strings.Repeat("c", shift)+"\r\n"+strings.Repeat(row, 4000)).Each(t.Context(), func(got sheets.Row) error {
			if count++; got.Number != count+1 || strings.Join(texts(got), "|") != "é\"\r\n|b|\"x\" y" {
				return fmt.Errorf("row %d is %q", got.Number, texts(got))
			}
			return nil
		}))
		same(t, 4000, count)
	}
}
