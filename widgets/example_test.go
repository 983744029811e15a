package widgets_test

import (
	"fmt"
	"time"

	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/widgets"
)

func ExampleMetric_Trend() {
	type Visit struct {
		ID uint
		At time.Time
	}
	day := func(n int) time.Time { return time.Date(2026, 3, n, 12, 0, 0, 0, time.UTC) }
	visits := widgets.Count[Visit]().Over(func(v *Visit) any { return &v.At })

	admin := testpanel.Visit(
		resource.New[Visit]().WidgetsAbove(resource.List, widgets.Bar("days", "Visits by day", visits.Trend(widgets.Day))),
		Visit{At: day(1)}, Visit{At: day(1)}, Visit{At: day(3)})
	for _, row := range admin.Get("visits").Widget("days").Numbers() {
		fmt.Println(row)
	}
	// Output:
	// Mar 1, 2026 | 2
	// Mar 2, 2026 | 0
	// Mar 3, 2026 | 1
}
