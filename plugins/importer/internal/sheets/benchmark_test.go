package sheets_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/plugins/importer/internal/sheets"
)

const benchmarkRows = 100_000

func customers(b *testing.B, write writer) string {
	columns := []export.Column{
		{Heading: "ID"}, {Heading: "Name"}, {Heading: "Email"}, {Heading: "City"},
		{Heading: "Total", Format: export.Money("$", 2)}, {Heading: "Active"}, {Heading: "Joined"},
	}
	start := time.Date(2020, 1, 1, 0, 0, 0, 0, time.UTC)
	return exported(b, write, columns, benchmarkRows, func(i int) []any {
		return []any{
			i, fmt.Sprint("Zoë Müller ", i), fmt.Sprintf("zoe%d@example.com", i), "Portland, OR",
			decimal.New(int64(i*37), -2), i%3 == 0, start.Add(time.Duration(i) * 1234 * time.Second),
		}
	})
}

// savedByExcel has shared strings, and numbers with the noise of 17 digits.
func savedByExcel() string {
	var rows strings.Builder
	texts := []string{"Portland, OR"}
	for i := 1; i <= benchmarkRows; i++ {
		texts = append(texts, fmt.Sprint("Zoë Müller ", i), fmt.Sprintf("zoe%d@example.com", i))
		fmt.Fprintf(&rows, `<row r="%[1]d" spans="1:7" x14ac:dyDescent="0.25"><c r="A%[1]d"><v>%[1]d</v></c>`+
			`<c r="B%[1]d" t="s"><v>%[2]d</v></c><c r="C%[1]d" t="s"><v>%[3]d</v></c><c r="D%[1]d" t="s"><v>0</v></c>`+
			`<c r="E%[1]d"><v>%.17[4]g</v></c><c r="F%[1]d" t="b"><v>1</v></c><c r="G%[1]d" s="1"><v>%.17[5]g</v></c></row>`,
			i, 2*i-1, 2*i, float64(i)*0.37, 43831+float64(i)/70)
	}
	return workbook(rows.String(), shared(texts...), styled("id 22"))
}

// BenchmarkRead opens a file of 100,000 rows of 7 cells, and reads it through once.
func BenchmarkRead(b *testing.B) {
	text := customers(b, export.CSV)
	for _, file := range [][2]string{
		{"csv", text},
		{"csv in Windows-1252", encoded(b, charmap.Windows1252, strings.TrimPrefix(text, "\uFEFF"))},
		{"csv in UTF-16", encoded(b, unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), text)},
		{"xlsx", customers(b, export.XLSX)},
		{"xlsx with shared strings", savedByExcel()},
	} {
		b.Run(file[0], func(b *testing.B) {
			b.ReportAllocs()
			for b.Loop() {
				must(b, readThrough(strings.NewReader(file[1]), len(file[1]), sheets.Limits{}, ignore))
			}
		})
	}
}
