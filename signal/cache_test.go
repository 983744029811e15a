package signal_test

import (
	"errors"
	"sync"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/signal"
)

func pagesOf(db *gorm.DB, author int, options ...signal.Option) *signal.Query[int] {
	return signal.NewAggregate[int](db.Model(&Book{}).Select("SUM(pages)").Where("author_id = ?", author), append([]signal.Option{unpolled}, options...)...)
}

func TestAggregateIsCachedForItsScopeUntilItsTableChanges(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, db)
		library(t, db, 4)
		statements.Take()
		sums := func() []int {
			return []int{read(t, pagesOf(db, 1)).Data()[0], read(t, pagesOf(db, 2)).Data()[0], len(statements.Take())}
		}
		testdb.Equal(t, sums(), []int{6, 4, 2})
		testdb.Must(t, db.Create(&Note{}).Error)
		testdb.Equal(t, sums(), []int{6, 4, 0})
		testdb.Must(t, db.Create(&Book{AuthorID: 2, Pages: 10}).Error)
		testdb.Equal(t, sums(), []int{6, 14, 2})
	})
}

func TestUnwatchedAggregateExpiresWithItsLifetime(t *testing.T) {
	address := testdb.URL(t, "sqlite")
	db := library(t, testdb.Open(t, address), 2)
	testdb.Equal(t, read(t, pagesOf(db, 1)).Data(), []int{2})
	testdb.Must(t, testdb.Open(t, address).Exec("UPDATE books SET pages = 50").Error)
	testdb.Equal(t, read(t, pagesOf(db, 1, signal.CacheLifetime(time.Hour))).Data(), []int{2})
	testdb.Equal(t, read(t, pagesOf(db, 1, signal.CacheLifetime(time.Nanosecond))).Data(), []int{50})
}

func TestRowsCorrectACachedTotalThatTheyContradict(t *testing.T) {
	address := testdb.URL(t, "sqlite")
	db := library(t, testdb.Open(t, address), 4)
	last := func() *signal.Result[Book] {
		return read(t, signal.NewQuery[Book](db, unpolled, signal.PageSize(3), signal.Page(2)))
	}
	testdb.Equal(t, titles(last()), []string{"Book 4"})
	testdb.Must(t, testdb.Open(t, address).Exec("DELETE FROM books WHERE pages > 2").Error)
	testdb.Equal(t, []any{titles(last()), last().Total()}, []any{[]string{"Book 1", "Book 2"}, 2})
}

func TestConcurrentAskersShareOneComputation(t *testing.T) {
	db := testdb.SQLite(t)
	statements, gate := testdb.Record(t, db), testdb.Hold(t, db, "SUM(")
	library(t, db, 4)
	statements.Take()
	gate.Close()
	for range 10 {
		_, err := pagesOf(db, 1).Get(signal.WithPatience(t.Context(), 0))
		testdb.Equal(t, errors.Is(err, signal.ErrPending), true)
	}
	var askers sync.WaitGroup
	for range 10 {
		askers.Go(func() { testdb.Equal(t, read(t, pagesOf(db, 1)).Data(), []int{6}) })
	}
	gate.Open()
	askers.Wait()
	testdb.Equal(t, len(statements.Take()), 1)
}

func TestAggregateThatAWriteOvertakesIsNotKept(t *testing.T) {
	db := testdb.SQLite(t)
	gate := testdb.Hold(t, db, "SUM(")
	library(t, db, 4)
	gate.Close()
	go func() { _, _ = pagesOf(db, 1).Get(t.Context()) }()
	testdb.Eventually(t, "the old sum", gate.Holding)
	testdb.Must(t, db.Create(&Book{AuthorID: 1, Pages: 10}).Error)
	gate.Open()
	testdb.Equal(t, read(t, pagesOf(db, 1)).Data(), []int{16})
}

func TestRowsAndNextDoNotWaitForASlowTotal(t *testing.T) {
	db := testdb.SQLite(t)
	gate := testdb.Hold(t, db, "COUNT(*)")
	library(t, db, 5)
	gate.Close()
	books, ctx := signal.NewQuery[Book](db, signal.PageSize(2)), signal.WithPatience(t.Context(), 0)
	at := func(r *signal.Result[Book], err error) []any {
		testdb.Must(t, err)
		return []any{titles(r), r.TotalPending(), r.LastPage()}
	}
	testdb.Equal(t, at(books.Get(ctx)), []any{[]string{"Book 1", "Book 2"}, true, 2})
	testdb.Equal(t, at(books.Next(ctx)), []any{[]string{"Book 3", "Book 4"}, true, 3})
	testdb.Equal(t, at(books.Next(ctx)), []any{[]string{"Book 5"}, false, 3})
	gate.Open()
	testdb.Equal(t, at(books.GoTo(ctx, 50)), []any{[]string{"Book 5"}, false, 3})
}
