package spelling_test

import (
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/plugins/importer/internal/spelling"
)

var orders = []spelling.Order{"", spelling.DayFirst, spelling.MonthFirst, spelling.YearFirst}

// readDate gives as much of the moment as the text had, or "" if it is refused.
func readDate(text string, order spelling.Order) string {
	switch moment, ok := spelling.Date(text, order); {
	case !ok:
		return ""
	case moment.HasZone:
		return moment.Time.Format(time.RFC3339Nano)
	case moment.HasClock:
		return moment.Time.UTC().Format(time.DateTime + ".999999999")
	default:
		return moment.Time.UTC().Format(time.DateOnly)
	}
}

func TestADateWithOneReadingNeedsNoOrder(t *testing.T) {
	for want, texts := range map[string][]string{
		"2025-04-03": {
			"2025-04-03", " 2025-4-3 ", "2025/04/03", "2025.04.03", "2025. 04. 03.", "20250403", "03.04.2025", "3. 4. 2025", "3.4.25",
			"3 Apr 2025", "03-Apr-25", "03APR2025", "2025-Apr-03", "April 3rd, 2025", "Apr. 3, 2025", "the 3rd of April 2025",
			"Thursday, April 3, 2025", "Thu 3 Apr 2025", "Do., 03.04.2025", "3. April 2025", "jeudi 3 avril 2025", "3 avr. 2025",
			"3 de abril de 2025", "3 aprile 2025", "quinta-feira, 3 de abril de 2025", "donderdag 3 april 2025", "2025年4月3日", "２０２５／４／３", "2025년 4월 3일",
		},
		"2025-03-04": {"Mar 4 2025", "mar 4 mar 2025", "4. März 2025", "4 mrt 2025", "4 março 2025"},
		"2025-08-01": {"1er août 2025", "1º de agosto de 2025"},
		"2025-04-13": {"13/04/2025", "4/13/2025", "13-04-2025"},
		"2025-04-04": {"04/04/2025"},
		"2024-02-29": {"2024-02-29"},
		"2029-01-01": {"1 Jan 29"},
		"1930-01-01": {"1 Jan 30"},
		"2025-04-03 14:30:00": {
			"2025-04-03T14:30", "2025-04-03 14:30:00", "20250403T143000", "20250403143000", "3 Apr 2025 2:30 PM", "April 3, 2025 at 2:30\u202Fp.m.",
			"03.04.2025, 14:30 Uhr", "3.4.2025 14.30.00", "3 avril 2025 à 14h30", "2025年4月3日 14時30分", "2025/4/3 下午2:30",
		},
		"2025-04-03 00:00:00":           {"2025-04-03 00:00", "3 Apr 2025 12 am"},
		"2025-04-03 14:30:00.123456789": {"2025-04-03 14:30:00.123456789", "2025-04-03T14:30:00,1234567891"},
		"2025-04-03T14:30:00Z":          {"2025-04-03T14:30:00Z", "2025-04-03 14:30 UTC", "Thu, 03 Apr 2025 14:30:00 GMT", "20250403T143000Z"},
		"2025-04-03T14:30:00+02:00":     {"2025-04-03T14:30:00+02:00", "2025-04-03 14:30:00+02", "2025-04-03 14:30:00 +0200 CEST", "2025-04-03 14:30 GMT+2"},
		"2025-04-03T14:30:00.5-03:30":   {"2025-04-03T14:30:00.5-03:30"},
	} {
		for _, text := range texts {
			for _, order := range orders {
				if got := readDate(text, order); got != want {
					t.Errorf("%q under %q is %q, want %q", text, order, got, want)
				}
			}
		}
	}
}

func TestADateWithSeveralReadingsGoesByTheOrder(t *testing.T) {
	for text, want := range map[string][4]string{
		"03/04/2025":       {"", "2025-04-03", "2025-03-04", ""},
		"3-4-2025 2:30 PM": {"", "2025-04-03 14:30:00", "2025-03-04 14:30:00", ""},
		"03/04/25":         {"", "2025-04-03", "2025-03-04", "2003-04-25"},
		"13/04/25":         {"2025-04-13", "2025-04-13", "2025-04-13", "2013-04-25"},
		"25-04-03":         {"", "2003-04-25", "2003-04-25", "2025-04-03"},
		"99/04/03":         {"", "", "", "1999-04-03"},
	} {
		for i, order := range orders {
			if got := readDate(text, order); got != want[i] {
				t.Errorf("%q under %q is %q, want %q", text, order, got, want[i])
			}
		}
	}
}

func TestWhatIsNotQuiteADateIsRefused(t *testing.T) {
	for _, text := range []string{
		"", "soon", "2025", "45750", "April 2025", "3 April", "03/04", "03042025", "1.2.3", "3 4 2025", "03/04-2025", "-3/4/2025", "3/4/202",
		"2025-02-29", "2025-13-01", "2025-04-31", "2025-04-00", "0000-00-00", "31/02/2025", "13/13/2025", "04.13.2025", "Monday, 3 April 2025",
		"2025-04-03 25:00", "2025-04-03 14:60", "2025-04-03 14", "2025-04-03 14:30 PM", "2025-04-03 14:30 CST", "2025-04-03 14:30+25:00",
		"2025-04-03 or so", "2025-04-033", "3 April May 2025", "2025-04-03 9:00-5:00",
	} {
		for _, order := range orders {
			if got := readDate(text, order); got != "" {
				t.Errorf("%q under %q is %q", text, order, got)
			}
		}
	}
}

func TestAColumnProvesItsOrder(t *testing.T) {
	for _, c := range []struct {
		cells   []string
		order   spelling.Order
		example string
	}{
		{nil, "", ""},
		{[]string{"2025-04-03", "03.04.2025", "3 Apr 2025", "04/04/2025", "none"}, "", ""},
		{[]string{"04/04/2025", "03/04/2025", "05/06/2025"}, "", "03/04/2025"},
		{[]string{"03/04/2025", "13.04.2025", "31/02/2025"}, "", "03/04/2025"},
		{[]string{"03/04/2025", "13/04/2025"}, spelling.DayFirst, "13/04/2025"},
		{[]string{"03/04/2025", "4/13/2025 2:30 PM"}, spelling.MonthFirst, "4/13/2025 2:30 PM"},
		{[]string{"13/04/2025", "04/13/2025", "03/04/2025"}, "", "03/04/2025"},
		{[]string{"13/04/2025", "04/13/2025"}, "", ""},
		{[]string{"03/04/25", "13/04/25", "31/02/25"}, spelling.DayFirst, "13/04/25"},
		{[]string{"25-04-03", "25-04-13"}, "", "25-04-03"},
		{[]string{"25-04-03", "25-04-99"}, spelling.DayFirst, "25-04-03"},
		{[]string{"25-04-03", "99-04-13"}, spelling.YearFirst, "99-04-13"},
		{[]string{"03/04/25", "13/04/25", "45/04/25"}, "", "03/04/25"},
	} {
		var dates spelling.Dates
		for _, cell := range c.cells {
			dates.See(cell)
		}
		if order, example := dates.Order(); order != c.order || example != c.example {
			t.Errorf("%q gives %q, %q; want %q, %q", c.cells, order, example, c.order, c.example)
		}
	}
}

func FuzzADateReadWithoutAnOrderIsTheSameDayOrMonthFirst(f *testing.F) {
	for _, text := range []string{"13/04/25 2:30 PM", "Thu, 3rd Apr 2025", "2025-04-03T14:30:00.5+02:00", "20250403T143000Z", "2025年4月3日 14時30分"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		got, byDay, byMonth := readDate(text, ""), readDate(text, spelling.DayFirst), readDate(text, spelling.MonthFirst)
		if got != "" && (got != byDay || got != byMonth) {
			t.Errorf("%q is %q, but also %q and %q", text, got, byDay, byMonth)
		}
	})
}

func TestATimeOfDayIsWrittenOneWay(t *testing.T) {
	for text, want := range map[string]string{
		"14:30": "14:30:00", " 9:05:07 ": "09:05:07", "2:30 PM": "14:30:00", "2pm": "14:00:00", "2.30 p.m.": "14:30:00", "12:00 AM": "00:00:00",
		"12:00 PM": "12:00:00", "14h30": "14:30:00", "14 h": "14:00:00", "14.30 Uhr": "14:30:00", "14時30分5秒": "14:30:05", "14:30:00.25": "14:30:00.25",
		"": "", "14": "", "14.30": "", "24:00": "", "14:3": "", "14:30:60": "", "13:00 PM": "", "14:30Z": "", "2025-04-03 14:30": "",
	} {
		if got, ok := spelling.Clock(text); got != want || ok != (want != "") {
			t.Errorf("%q is %q, %v; want %q", text, got, ok, want)
		}
	}
}
