package themes_test

import (
	"math"
	"testing"
	"time"

	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/themes"
)

var english = themes.NewLocale(time.UTC)

func TestNumbersAreGroupedAndRoundedExactly(t *testing.T) {
	for _, c := range []struct {
		number   string
		decimals int
		want     string
	}{
		{"0", 0, "0"}, {"999", 0, "999"}, {"1000", 0, "1,000"}, {"-123456", 0, "-123,456"},
		{"5", 2, "5.00"}, {"1.005", 2, "1.01"}, {"-1.005", 2, "-1.01"}, {"999.999", 2, "1,000.00"}, {"-0.004", 2, "0.00"},
		{"1234.56789", -1, "1,234.56789"}, {"1e6", -1, "1,000,000"}, {"12345678901234567890.12", 2, "12,345,678,901,234,567,890.12"},
	} {
		testdb.Equal(t, english.Number(decimal.RequireFromString(c.number), c.decimals), c.want)
	}
	testdb.Equal(t, english.Count(math.MinInt32), "-2,147,483,648")
}

func TestMoneyHasItsSignBeforeItsSymbol(t *testing.T) {
	for amount, want := range map[string]string{"2328.6": "$2,328.60", "-5": "-$5.00", "-0.001": "$0.00"} {
		testdb.Equal(t, english.Money(decimal.RequireFromString(amount), "$", 2), want)
	}
	testdb.Equal(t, english.Money(decimal.RequireFromString("1234.5"), "¥", 0), "¥1,235")
}

func TestACountChoosesThePluralFormAndIsGrouped(t *testing.T) {
	for count, want := range map[int]string{0: "0 characters", 1: "1 character", 2: "2 characters", 1001: "1,001 characters"} {
		testdb.Equal(t, english.T("invalid.max_length", "Label", "Name", "Count", count), "Name can have at most "+want+".")
	}
	testdb.Equal(t, english.T("auth.password_help", "Count", 8), "At least 8 characters.")
	for count, want := range map[any]string{int64(1): "1 character", uint8(1): "1 character", uint(1001): "1,001 characters"} {
		testdb.Equal(t, english.T("invalid.max_length", "Label", "Name", "Count", count), "Name can have at most "+want+".")
	}
}

func TestParametersAndUnknownMessagesAreNeverInterpreted(t *testing.T) {
	testdb.Equal(t, english.T("resource.saved", "Title", "<b>{{.Title}}</b>"), "Saved <b>{{.Title}}</b>")
	testdb.Equal(t, english.T("100% {{.Name}}", "Name", "x"), "100% {{.Name}}")
}

func TestATimeIsWrittenInItsOwnZone(t *testing.T) {
	late := time.Date(2026, 3, 31, 23, 30, 59, 0, time.FixedZone("", -5*3600))
	testdb.Equal(t, []string{english.Date(late), english.DateTime(late)}, []string{"Mar 31, 2026", "Mar 31, 2026 23:30"})
}
