package acceptance_test

import (
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
)

// BenchmarkCommitToDOM changes an order, and times until an open list of the
// demo shows it. The page notes the moment itself, by the same machine's clock.
func BenchmarkCommitToDOM(b *testing.B) {
	const target = 250.0
	for _, kind := range testdb.Kinds {
		b.Run(kind, func(b *testing.B) {
			s := openLiveShop(b, testdb.Open(b, testdb.URL(b, kind)), panel.Config{})
			s.tab.Eval(`window.seen = {}; new MutationObserver(() => (seen[document.querySelector("#row-40 a").textContent.trim()] ??= Date.now()))
				.observe(document.getElementById("list-body"), { subtree: true, childList: true, characterData: true })`)
			s.awaitStreams(b, 1)
			var times []float64
			for b.Loop() {
				number, started := fmt.Sprint("RUN-", len(times)), time.Now()
				s.renumber(40, number)
				s.tab.WaitFor(`seen["` + number + `"]`)
				times = append(times, testbrowser.Eval[float64](s.tab, `seen["`+number+`"]`)-float64(started.UnixMicro())/1000)
				// Single saves are measured. A burst is slowed on purpose.
				time.Sleep(200 * time.Millisecond)
			}
			slices.Sort(times)
			b.ReportMetric(0, "ns/op")
			b.ReportMetric(times[len(times)/2], "ms/median")
			b.ReportMetric(times[len(times)-1], "ms/worst")
			b.ReportMetric(times[len(times)-1]/target, "worst/target")
		})
	}
}
