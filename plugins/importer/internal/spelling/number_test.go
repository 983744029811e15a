package spelling_test

import (
	"regexp"
	"testing"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

var marks = []spelling.Mark{"", spelling.Point, spelling.Comma}

func TestANumberWithOneReadingNeedsNoMark(t *testing.T) {
	for text, want := range map[string]string{
		"0": "0", "42": "42", " 007 ": "7", "+5": "5", "-0": "0", "5.": "5", ".5": "0.5", "-,5": "-0.5",
		"12.50": "12.50", "12,50": "12.50", "0,125": "0.125", "0.125": "0.125", "1234,567": "1234.567", "1234.567": "1234.567",
		"1,234.5": "1234.5", "1.234,50 €": "1234.50", "1,234,567": "1234567", "1.234.567": "1234567",
		"1 234,567": "1234.567", "1\u00A0234": "1234", "1\u202F234,5": "1234.5", "1'234.50": "1234.50", "1’234": "1234",
		"12,34,567.89": "1234567.89", "₹1,23,456": "123456",
		"$5": "5", "-$5": "-5", "$-5": "-5", "$.50": "0.50", "US$ 5": "5", "R$ 5,50": "5.50", "5 EUR": "5", "CHF5": "5",
		"Fr. 5.–": "5", "Rs.5": "5", "5 zł": "5", "5 kr.": "5", "500円": "500", "￥１，２３４．５０": "1234.50", "12,- €": "12", "1.234,-": "1234",
		"−5": "-5", "\u200E-5": "-5", "5-": "-5", "12,50-": "-12.50", "(12.50)": "-12.50", "($12.50)": "-12.50", "$ (12.50)": "-12.50",
		"1e3": "1000", "1.234E+3": "1234", "1,5E-3": "0.0015", "-25e-1": "-2.5", "0.5e1": "5",
		"123456789012345678901234567890.12": "123456789012345678901234567890.12",
	} {
		for _, mark := range marks {
			if got, ok := spelling.Number(text, mark); !ok || got != want {
				t.Errorf("%q under %q is %q, %v; want %q", text, mark, got, ok, want)
			}
		}
	}
}

func TestANumberWithTwoReadingsGoesByTheMark(t *testing.T) {
	for text, want := range map[string][3]string{
		"1,234":     {"", "1234", "1.234"},
		"1.234":     {"", "1.234", "1234"},
		"-€123.000": {"", "-123.000", "-123000"},
	} {
		for i, mark := range marks {
			if got, ok := spelling.Number(text, mark); got != want[i] || ok != (got != "") {
				t.Errorf("%q under %q is %q, %v; want %q", text, mark, got, ok, want[i])
			}
		}
	}
}

func TestWhatIsNotQuiteANumberIsRefused(t *testing.T) {
	for _, text := range []string{
		"", "-", "€", "abc", "NaN", "15%", "5k", "5 kg", "5 KGS kg", "5 M€", "50¢", "50+", "--5", "-(5)", "(5", "5)", "$5 €", "1/2", "0x1F", "1_000",
		"1,23,4", "1,2345.6", "1.234.56", "1,234,56", "1,234 567", "12 34", "1..2", "01,234.5", "1.2.3", "1.23.456", "1,234.5,6", "1e", "e5", "1e999999999",
		"2025-04-03", "03.04.2025", "14:30", "5 CR", "5.--5",
	} {
		for _, mark := range marks {
			if got, ok := spelling.Number(text, mark); ok {
				t.Errorf("%q under %q is %q", text, mark, got)
			}
		}
	}
}

func TestAColumnProvesItsMark(t *testing.T) {
	for _, c := range []struct {
		cells   []string
		mark    spelling.Mark
		example string
	}{
		{nil, "", ""},
		{[]string{"1", "1 234", "n.a.", ""}, "", ""},
		{[]string{"5", "1,234", "2,345"}, "", "1,234"},
		{[]string{"1,234", "1.234"}, "", "1,234"},
		{[]string{"1,234", "12,5"}, spelling.Comma, "12,5"},
		{[]string{"1,234", "１２．５"}, spelling.Point, "１２．５"},
		{[]string{"1,234", "12.5"}, spelling.Point, "12.5"},
		{[]string{"1.234", "1.234.567"}, spelling.Comma, "1.234.567"},
		{[]string{"12.5", "12,5"}, "", ""},
		{[]string{"12.5", "12,5", "1.234"}, "", "1.234"},
	} {
		var numbers spelling.Numbers
		for _, cell := range c.cells {
			numbers.See(cell)
		}
		if mark, example := numbers.Mark(); mark != c.mark || example != c.example {
			t.Errorf("%q gives %q, %q; want %q, %q", c.cells, mark, example, c.mark, c.example)
		}
	}
}

func TestTheCurrencyIsGivenAsWritten(t *testing.T) {
	for text, want := range map[string]string{"1.234,50 €": "€", "(US$5)": "US$", "-5 CHF": "CHF", "5": "", "$": "", "5 kg": ""} {
		if got := spelling.Currency(text); got != want {
			t.Errorf("%q has %q, want %q", text, got, want)
		}
	}
}

func FuzzANumberComesOutPlain(f *testing.F) {
	for _, text := range []string{"1.234,50 €", "($.5)", "-1,5e-3", "12,-", "007"} {
		f.Add(text)
	}
	plain := regexp.MustCompile(`^-?(0|[1-9]\d*)(\.\d+)?$`)
	f.Fuzz(func(t *testing.T, text string) {
		for _, mark := range marks {
			if got, ok := spelling.Number(text, mark); ok && !plain.MatchString(got) {
				t.Errorf("%q under %q is %q", text, mark, got)
			}
		}
	})
}

func TestCommonSpellingsAllocateNothing(t *testing.T) {
	var (
		numbers spelling.Numbers
		dates   spelling.Dates
	)
	allocations := testing.AllocsPerRun(10, func() {
		for _, text := range []string{"1234", "12.50"} {
			numbers.See(text)
			spelling.Number(text, "")
		}
		for _, text := range []string{"2025-04-03", "2025-04-03T14:30:00Z", "13/04/2025"} {
			dates.See(text)
			spelling.Date(text, "")
		}
	})
	if allocations > 0 {
		t.Errorf("%v allocations", allocations)
	}
}
