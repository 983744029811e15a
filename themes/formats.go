package themes

import (
	"strings"
	"time"

	"github.com/shopspring/decimal"
)

// formats are how a language writes numbers and dates. They are messages, so an application can replace them.
type formats struct {
	thousands, point string
	// currency is where the symbol stands: "before", "apart" for before with a space, or "after".
	currency            string
	months, shortMonths []string
}

func formatsOf(all messages) formats {
	return formats{
		thousands: all["format.thousands"].Other, point: all["format.point"].Other, currency: all["format.currency"].Other,
		months: strings.Split(all["format.months"].Other, ","), shortMonths: strings.Split(all["format.short_months"].Other, ","),
	}
}

// Count writes a whole number with thousands separators.
func (l *Locale) Count(n int) string { return l.Number(decimal.NewFromInt(int64(n)), 0) }

// Number writes n with thousands separators, rounded to the given decimals, or
// with all that it has if decimals is negative.
func (l *Locale) Number(n decimal.Decimal, decimals int) string {
	text := n.String()
	if decimals >= 0 {
		text = n.StringFixed(int32(min(decimals, 100)))
	}
	digits, negative := strings.CutPrefix(text, "-")
	whole, fraction, hasFraction := strings.Cut(digits, ".")
	var out strings.Builder
	if negative {
		out.WriteByte('-')
	}
	for i := range len(whole) {
		if i > 0 && (len(whole)-i)%3 == 0 {
			out.WriteString(l.thousands)
		}
		out.WriteByte(whole[i])
	}
	if hasFraction {
		out.WriteString(l.point + fraction)
	}
	return out.String()
}

// Money writes an amount with its currency's symbol, on the side where the language has it.
func (l *Locale) Money(amount decimal.Decimal, symbol string, decimals int) string {
	const space = "\u00a0"
	number := l.Number(amount, decimals)
	switch bare := strings.TrimSuffix(symbol, space); {
	case bare == "":
		return number
	case l.currency == "after":
		return number + space + bare
	case l.currency == "apart":
		symbol = bare + space
	}
	if digits, negative := strings.CutPrefix(number, "-"); negative {
		return "-" + symbol + digits
	}
	return symbol + number
}

// Percent writes a number of hundredths, as [Locale.Number] rounds it.
func (l *Locale) Percent(n decimal.Decimal, decimals int) string {
	return l.T("format.percent", "Number", l.Number(n, decimals))
}

// List joins texts with the language's comma.
func (l *Locale) List(texts []string) string { return strings.Join(texts, l.T("format.list")) }

// Date writes the day of t, in t's own zone.
func (l *Locale) Date(t time.Time) string { return l.Time(t, l.T("format.date")) }

// DateTime writes the day and the clock of t, in t's own zone.
func (l *Locale) DateTime(t time.Time) string { return l.Time(t, l.T("format.date_time")) }

// Month writes the month and the year of t, in t's own zone.
func (l *Locale) Month(t time.Time) string { return l.Time(t, l.T("format.month")) }

// Time is [time.Time.Format] with the language's names of the months.
func (l *Locale) Time(t time.Time, layout string) string {
	text, name := t.Format(layout), t.Month().String()
	switch {
	case strings.Contains(layout, "January"):
		return strings.Replace(text, name, l.months[t.Month()-1], 1)
	case strings.Contains(layout, "Jan"):
		return strings.Replace(text, name[:3], l.shortMonths[t.Month()-1], 1)
	default:
		return text
	}
}
