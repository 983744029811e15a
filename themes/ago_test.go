package themes_test

import (
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/themes"
)

func TestAgoCountsInTheLargestWholeUnitAndThenGivesTheLocalDate(t *testing.T) {
	locale, now := themes.NewLocale(time.FixedZone("east", 2*3600)), time.Date(2026, 3, 31, 23, 0, 0, 0, time.UTC)
	for age, want := range map[time.Duration]string{
		-time.Hour: "Just now", 59 * time.Second: "Just now", time.Minute: "1 minute ago", 59 * time.Minute: "59 minutes ago",
		time.Hour: "1 hour ago", 23 * time.Hour: "23 hours ago", 47 * time.Hour: "1 day ago", 167 * time.Hour: "6 days ago",
		168 * time.Hour: "Mar 25, 2026",
	} {
		testdb.Equal(t, locale.Ago(now.Add(-age), now), want)
	}
}
