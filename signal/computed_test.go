package signal_test

import (
	"context"
	"errors"
	"runtime"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"
	"weak"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/signal"
)

// mapped computes a value from one Signal, and counts its runs.
func mapped[A, B any](from signal.Signal[A], runs *atomic.Int64, to func(A) B) *signal.Computed[B] {
	return signal.NewComputed(func(ctx context.Context) (B, error) {
		runs.Add(1)
		value, err := from.Get(ctx)
		return to(value), err
	})
}

func TestComputedRunsOnlyAfterADependencyChanged(t *testing.T) {
	var runs atomic.Int64
	n := signal.NewValue(2, signal.Label("n"))
	double := mapped(n, &runs, func(n int) int { return 2 * n })
	testdb.Equal(t, runs.Load(), 0)
	testdb.Equal(t, []int{read(t, double), read(t, double)}, []int{4, 4})
	n.Set(2)
	testdb.Equal(t, []int{read(t, double), int(runs.Load())}, []int{4, 1})
	n.Update(func(n int) int { return n + 1 })
	testdb.Equal(t, []int{read(t, double), int(runs.Load())}, []int{6, 2})
	double.Invalidate()
	testdb.Equal(t, []int{read(t, double), int(runs.Load())}, []int{6, 3})
	testdb.Equal(t, n.Label(), "n")
}

func TestEqualResultTellsNobody(t *testing.T) {
	var parityRuns, wordRuns atomic.Int64
	n := signal.NewValue(1)
	odd := mapped(n, &parityRuns, func(n int) []bool { return []bool{n%2 == 1} })
	words := follow(t, mapped(odd, &wordRuns, func(odd []bool) string { return map[bool]string{true: "odd", false: "even"}[odd[0]] }))
	n.Set(3)
	testdb.Eventually(t, "the second run", func() bool { return parityRuns.Load() == 2 })
	n.Set(4)
	words.await("even", is("even"))
	testdb.Equal(t, words.all(), []string{"odd", "even"})
	testdb.Equal(t, wordRuns.Load(), 2)
}

func TestEqualMethodDecidesWhatIsAChange(t *testing.T) {
	var runs atomic.Int64
	noon := time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)
	at := signal.NewValue(noon)
	unix := mapped(at, &runs, time.Time.Unix)
	read(t, unix)
	at.Set(noon.In(time.FixedZone("east", 3600)))
	read(t, unix)
	testdb.Equal(t, runs.Load(), 1)
}

func TestComputedDependsOnlyOnWhatItLastRead(t *testing.T) {
	var useA signal.Value[bool]
	a, b, runs := signal.NewValue("a"), signal.NewValue("b"), 0
	chosen := signal.NewComputed(func(ctx context.Context) (string, error) {
		runs++
		if yes, _ := useA.Get(ctx); yes {
			return a.Get(ctx)
		}
		return b.Get(ctx)
	})
	read(t, chosen)
	a.Set("A")
	testdb.Equal(t, []any{read(t, chosen), runs}, []any{"b", 1})
	useA.Set(true)
	read(t, chosen)
	b.Set("B")
	testdb.Equal(t, []any{read(t, chosen), runs}, []any{"A", 2})
}

// diamond's sum is 0 whenever both of its sides come from the same value.
func diamond(top signal.Signal[int], runs *atomic.Int64, between func(), saw func(sum int)) *signal.Computed[int] {
	left, right := mapped(top, new(atomic.Int64), func(n int) int { return n }), mapped(top, new(atomic.Int64), func(n int) int { return -n })
	return signal.NewComputed(func(ctx context.Context) (int, error) {
		runs.Add(1)
		l, _ := left.Get(ctx)
		between()
		r, err := right.Get(ctx)
		saw(l + r)
		return l, err
	})
}

func TestDiamondRunsOnceForEachChange(t *testing.T) {
	var runs atomic.Int64
	top := signal.NewValue(1)
	bottom := diamond(top, &runs, func() {}, func(sum int) { testdb.Equal(t, sum, 0) })
	seen := follow(t, bottom)
	top.Set(2)
	testdb.Equal(t, read(t, bottom), 2)
	seen.await("2", is(2))
	testdb.Equal(t, runs.Load(), 2)
}

func TestDiamondDoesNotSeeAChangeMadeWhileItRuns(t *testing.T) {
	top := signal.NewValue(1)
	bottom := diamond(top, new(atomic.Int64), func() { top.Set(2) }, func(sum int) { testdb.Equal(t, sum, 0) })
	testdb.Equal(t, []int{read(t, bottom), read(t, bottom)}, []int{1, 2})
}

func TestConcurrentWritersAndReadersNeverSeeHalfAnUpdate(t *testing.T) {
	top := signal.NewValue(0)
	bottom := diamond(top, new(atomic.Int64), runtime.Gosched, func(sum int) { testdb.Equal(t, sum, 0) })
	followers := []*follower[int]{follow(t, bottom), follow(t, bottom), follow(t, top)}
	var workers sync.WaitGroup
	for range 8 {
		workers.Go(func() {
			for range 200 {
				top.Update(func(n int) int { return n + 1 })
				least := top.Peek()
				if got, _ := bottom.Get(t.Context()); got < least {
					t.Errorf("read %d after writing %d", got, least)
				}
			}
		})
	}
	workers.Wait()
	for _, f := range followers {
		f.await("the last value", is(1600))
		testdb.Equal(t, slices.IsSorted(f.all()), true)
	}
}

// ring makes computed values of which each reads the next.
func ring(first func(), labels ...string) []*signal.Computed[int] {
	values := make([]*signal.Computed[int], len(labels))
	for i, label := range labels {
		values[i] = signal.NewComputed(func(ctx context.Context) (int, error) {
			first()
			return values[(i+1)%len(values)].Get(ctx)
		}, signal.Label(label))
	}
	return values
}

func TestCycleIsAnErrorThatNamesTheLabels(t *testing.T) {
	_, err := ring(func() {}, "net", "tax", "gross")[0].Get(t.Context())
	testdb.Equal(t, err.Error(), "signal: cycle: net → tax → gross → net")
	_, err = ring(func() {}, "itself")[0].Get(t.Context())
	testdb.Equal(t, err.Error(), "signal: cycle: itself → itself")
}

func TestConcurrentEntriesToACycleBothFail(t *testing.T) {
	var entered atomic.Int64
	var workers sync.WaitGroup
	for _, value := range ring(func() {
		for entered.Add(1); entered.Load() < 2; {
			runtime.Gosched()
		}
	}, "a", "b") {
		workers.Go(func() {
			_, err := value.Get(t.Context())
			testdb.Equal(t, errors.As(err, new(*signal.CycleError)), true)
		})
	}
	workers.Wait()
}

func TestSubscriptionGetsAPanicAsAnErrorAndRecovers(t *testing.T) {
	divisor := signal.NewValue(0)
	quotient := follow(t, mapped(divisor, new(atomic.Int64), func(n int) int { return 12 / n }))
	testdb.Contains(t, quotient.failures()[0].Error(), "divide by zero")
	divisor.Set(4)
	quotient.await("3", is(3))
}

func TestEndedSubscriptionLeavesNothingBehind(t *testing.T) {
	db := library(t, testdb.SQLite(t), 1)
	lasting := signal.NewValue(1)
	gone := func() weak.Pointer[signal.Computed[int]] {
		sum := signal.NewComputed(func(ctx context.Context) (int, error) {
			n, _ := lasting.Get(ctx)
			books, err := signal.NewQuery[Book](db, signal.Label("books"), signal.PollingInterval(0)).Get(ctx)
			if err != nil {
				return 0, err
			}
			return n + books.Count(), nil
		}, signal.Label("sum"))
		f := follow(t, sum)
		active := signal.Active()
		at := slices.IndexFunc(active, func(info signal.Info) bool { return info.Label == "sum" })
		testdb.Equal(t, active[at], signal.Info{Label: "sum", Kind: signal.KindComputed, Runs: 1, Subscribers: 1, Signals: []string{"unlabelled value", "books"}})
		pool, _ := db.DB()
		testdb.Eventually(t, "polling to hold a connection", func() bool { return pool.Stats().InUse > 0 })
		f.stop()
		testdb.Eventually(t, "the connection's return", func() bool { return pool.Stats().InUse == 0 })
		return weak.Make(sum)
	}()
	testdb.Eventually(t, "the computed value to be collected", func() bool {
		runtime.GC()
		return gone.Value() == nil
	})
	runtime.KeepAlive(lasting)
}
