package signal_test

import (
	"fmt"
	"sync"
	"testing"
	"time"

	"go.uber.org/goleak"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/signal"
)

// TestMain shows that no test's subscription leaves a goroutine behind.
func TestMain(m *testing.M) {
	// GORM's cache of prepared statements never stops its sweeper.
	goleak.VerifyTestMain(m, goleak.IgnoreAnyFunction("gorm.io/gorm/internal/lru.NewLRU[...].func1"))
}

type Author struct {
	ID    uint
	Name  string `gorm:"size:50"`
	Books []Book `gorm:"constraint:OnDelete:CASCADE"`
}

type Book struct {
	ID       uint
	Title    string `gorm:"size:50"`
	Pages    int
	AuthorID uint
	Author   *Author
}

type Note struct {
	ID   uint
	Text string `gorm:"size:50"`
}

// unpolled leaves the bus as the only way in which a Signal can learn of a change.
var unpolled = signal.PollingInterval(time.Hour)

// library attaches db, and fills it with two authors and that many books.
func library(t testing.TB, db *gorm.DB, books int) *gorm.DB {
	t.Helper()
	testdb.Must(t, signal.Attach(db))
	testdb.Must(t, db.AutoMigrate(&Author{}, &Book{}, &Note{}))
	testdb.Must(t, db.Create([]Author{{Name: "First"}, {Name: "Second"}}).Error)
	for i := 1; i <= books; i++ {
		testdb.Must(t, db.Create(&Book{Title: fmt.Sprint("Book ", i), Pages: i, AuthorID: uint(1 + i%2)}).Error)
	}
	return db
}

func read[T any](t testing.TB, s signal.Signal[T]) T {
	t.Helper()
	value, err := s.Get(t.Context())
	testdb.Must(t, err)
	return value
}

func titles(r *signal.Result[Book]) []string {
	return signal.Pluck(r, func(b *Book) string { return b.Title })
}

// follower keeps what a subscription delivers.
type follower[T any] struct {
	t    testing.TB
	stop func()

	mu     sync.Mutex
	values []T
	errs   []error
}

func follow[T any](t testing.TB, s signal.Signal[T]) *follower[T] {
	t.Helper()
	f := &follower[T]{t: t}
	f.stop = s.Subscribe(t.Context(), func(value T, err error) {
		f.mu.Lock()
		defer f.mu.Unlock()
		if err != nil {
			f.errs = append(f.errs, err)
		} else {
			f.values = append(f.values, value)
		}
	})
	testdb.Eventually(t, "the first call", func() bool { return len(f.all()) > 0 || len(f.failures()) > 0 })
	return f
}

func (f *follower[T]) all() []T {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.values
}

func (f *follower[T]) failures() []error {
	f.mu.Lock()
	defer f.mu.Unlock()
	return f.errs
}

func (f *follower[T]) await(what string, matches func(T) bool) {
	f.t.Helper()
	testdb.Eventually(f.t, what, func() bool {
		all := f.all()
		return len(all) > 0 && matches(all[len(all)-1])
	})
}

func is[T comparable](want T) func(T) bool { return func(got T) bool { return got == want } }
