package widgets

import (
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestARangeThatIsNotOverIsHeldAgainstAsMuchOfTheOneBefore(t *testing.T) {
	for _, c := range []struct{ first, last, today, want string }{
		{"2025-03-10", "2025-03-16", "2025-03-16", "2025-03-03 2025-03-09"},
		{"2025-03-10", "2025-03-16", "2025-03-11", "2025-03-03 2025-03-04"},
		{"2025-03-01", "2025-03-31", "2025-03-10", "2025-02-01 2025-02-10"},
		{"2025-03-01", "2025-03-31", "2025-03-30", "2025-02-01 2025-02-28"},
		{"2025-04-01", "2025-04-30", "2025-06-01", "2025-03-01 2025-03-31"},
		{"2024-01-01", "2024-12-31", "2024-02-29", "2023-01-01 2023-02-28"},
		{"2025-04-01", "2025-06-30", "2020-01-01", "2025-01-01 2025-03-31"},
	} {
		days, _ := parseDays(c.first, c.last)
		today, _ := parseDays(c.today, "")
		before := days.previous(today.First)
		testdb.Equal(t, dayText(before.First)+" "+dayText(before.Last), c.want)
	}
}
