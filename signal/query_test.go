package signal_test

import (
	"context"
	"encoding/json"
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/signal"
)

func TestResultAnswersEverythingFromOneRead(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, db)
		library(t, db, 5)
		books := signal.NewQuery[Book](db.Where("pages > ?", 2).Order("pages DESC"), unpolled)
		statements.Take()
		result := read(t, books)
		first, _ := result.First()
		testdb.Equal(t, titles(result), []string{"Book 5", "Book 4", "Book 3"})
		testdb.Equal(t, []any{result.Count(), result.IsEmpty(), first.Pages, result.Model()}, []any{3, false, 5, "signal_test.Book"})
		testdb.Contains(t, result.SQL(), "books", "pages >")
		testdb.Equal(t, result.Bindings()[0], any(2))
		testdb.Equal(t, result.Tables(), []string{"books"})
		testdb.Equal(t, read(t, books) == result, true)
		testdb.Equal(t, len(statements.Take()), 1)

		none := read(t, signal.NewQuery[Book](db.Where("pages > 9")))
		_, found := none.First()
		testdb.Equal(t, []any{none.IsEmpty(), found, none.From(), none.To(), none.LastPage()}, []any{true, false, 0, 0, 1})
	})
}

func TestPagingIsClampedForTypedRawAndGroupedQueries(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		library(t, db, 7)
		for name, query := range map[string]*gorm.DB{
			"typed":          db.Order("pages"),
			"raw":            db.Raw("SELECT * FROM books WHERE pages > ? ORDER BY pages;", 0),
			"raw with limit": db.Raw("SELECT * FROM books ORDER BY pages LIMIT 7 -- all"),
			"own limit":      db.Order("pages").Limit(7),
			"grouped":        db.Model(&Book{}).Select("title, MAX(pages) AS pages").Group("title").Order("title"),
		} {
			t.Run(name, func(t *testing.T) {
				books, ctx := signal.NewQuery[Book](query, signal.PageSize(3)), t.Context()
				at := func(r *signal.Result[Book], err error) []int {
					t.Helper()
					testdb.Must(t, err)
					testdb.Equal(t, []int{r.Total(), r.LastPage()}, []int{7, 3})
					return []int{r.CurrentPage(), r.From(), r.To(), r.Data()[0].Pages}
				}
				testdb.Equal(t, at(books.Previous(ctx)), []int{1, 1, 3, 1})
				testdb.Equal(t, at(books.Next(ctx)), []int{2, 4, 6, 4})
				testdb.Equal(t, at(books.GoTo(ctx, 99)), []int{3, 7, 7, 7})
				testdb.Equal(t, at(books.Next(ctx)), []int{3, 7, 7, 7})
				testdb.Equal(t, at(books.Previous(ctx)), []int{2, 4, 6, 4})
				testdb.Equal(t, at(books.GoTo(ctx, -5)), []int{1, 1, 3, 1})
			})
		}
	})
}

func TestJSONHasDataAndMetaButNoSQL(t *testing.T) {
	db := library(t, testdb.SQLite(t), 3)
	document, err := json.Marshal(read(t, signal.NewQuery[map[string]any](db.Model(&Book{}).Select("title"), signal.PageSize(2), signal.Page(2))))
	testdb.Must(t, err)
	testdb.Equal(t, string(document), `{"data":[{"title":"Book 3"}],"meta":{"count":1,"model_class":"signal_test.Book","polling_interval":2000,`+
		`"pagination":{"total":3,"per_page":2,"current_page":2,"last_page":2,"from":3,"to":3}}}`)
}

func TestMaxRowsNamesItsLimitAndACallOverridesTheDefault(t *testing.T) {
	db := library(t, testdb.SQLite(t), 0)
	testdb.Must(t, db.CreateInBatches(make([]Note, 1001), 100).Error)
	_, err := signal.NewQuery[Note](db).Get(t.Context())
	tooMany, _ := errors.AsType[*signal.TooManyRowsError](err)
	testdb.Equal(t, tooMany, &signal.TooManyRowsError{Limit: 1000})
	testdb.Contains(t, err.Error(), "1000")

	ctx := signal.WithDefaults(t.Context(), signal.MaxRows(10), signal.PollingInterval(time.Second))
	_, err = signal.NewQuery[Note](db.Limit(11)).Get(ctx)
	testdb.Contains(t, err.Error(), "limit of 10 rows")
	all, err := signal.NewQuery[Note](db, signal.MaxRows(signal.Unlimited)).Get(ctx)
	testdb.Must(t, err)
	testdb.Equal(t, []int{all.Count(), int(all.Meta().PollingInterval)}, []int{1001, 1000})

	streamed := 0
	testdb.Must(t, signal.NewQuery[Note](db, signal.PageSize(5)).Each(ctx, func(*Note) error { streamed++; return nil }))
	testdb.Equal(t, streamed, 1001)
}

func TestRefreshStaysOnItsTransaction(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		library(t, db, 1)
		tx := db.Begin()
		defer tx.Rollback()
		books := signal.NewQuery[Book](tx, signal.PageSize(10))
		testdb.Equal(t, read(t, books).Total(), 1)
		testdb.Must(t, tx.Create(&Book{AuthorID: 1}).Error)
		result, err := books.Refresh(t.Context())
		testdb.Must(t, err)
		testdb.Equal(t, result.Total(), 2)
		testdb.Equal(t, read(t, signal.NewQuery[Book](db, signal.PageSize(10))).Total(), 1)
	})
}

func TestWithLoadsRelationsInTheSameStatement(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, db)
		library(t, db, 2)
		statements.Take()
		result := read(t, signal.NewQuery[Book](db.Order("id desc"), signal.With("Author")))
		testdb.Equal(t, signal.Pluck(result, func(b *Book) string { return b.Author.Name }), []string{"First", "Second"})
		testdb.Equal(t, len(statements.Take()), 1)
	})
}

func TestQueryFollowsTheValuesThatItIsBuiltFrom(t *testing.T) {
	db := library(t, testdb.SQLite(t), 12)
	search := signal.NewValue("Book")
	books := follow(t, signal.NewQueryFunc[Book](func(ctx context.Context) (*gorm.DB, error) {
		text, err := search.Get(ctx)
		return db.Where("title LIKE ?", text+"%"), err
	}, unpolled))
	search.Set("Book 1")
	books.await("the narrower search", func(r *signal.Result[Book]) bool {
		return strings.Join(titles(r), ",") == "Book 1,Book 10,Book 11,Book 12"
	})
}

func TestFailedReadIsTriedAgain(t *testing.T) {
	db := library(t, testdb.SQLite(t), 1)
	books := signal.NewQuery[Book](db)
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	_, err := books.Get(ended)
	testdb.Equal(t, errors.Is(err, context.Canceled), true)
	testdb.Equal(t, read(t, books).Count(), 1)
}

func TestRowsOfAnyTypeArePointersToTheQuerysModel(t *testing.T) {
	db := library(t, testdb.SQLite(t), 2)
	for _, relations := range [][]string{nil, {"Author"}} {
		books := signal.NewQuery[any](db.Model(&Book{}), signal.With(relations...))
		rows := read(t, books).Data()
		testdb.Must(t, books.Each(t.Context(), func(row *any) error {
			rows = append(rows, *row)
			return nil
		}))
		testdb.Equal(t, len(rows), 4)
		for i, row := range rows {
			book, _ := row.(*Book)
			testdb.Equal(t, []any{book.Pages, book.Author != nil}, []any{1 + i%2, relations != nil})
		}
	}
}

func TestOnlyReadsTheKeysAndTheNamedColumns(t *testing.T) {
	db := library(t, testdb.SQLite(t), 1)
	book := read(t, signal.NewQuery[Book](db, signal.With("Author"), signal.Only("pages", "Author.name"))).Data()[0]
	testdb.Equal(t, []any{book.ID, book.Pages, book.Title, book.Author.Name}, []any{uint(1), 1, "", "Second"})
}

func TestOnlyReadsEachShapeOfATimeAsAWholeRowDoes(t *testing.T) {
	type Event struct {
		ID uint
		At time.Time
	}
	db := library(t, testdb.SQLite(t), 0)
	testdb.Must(t, db.AutoMigrate(&Event{}))
	for _, stored := range []any{
		nil, "2026-03-31 14:30:00+00:00", "2026-03-31 14:30:00.123456789+00:00", "2026-03-31 14:30:00-03:30", "2026-03-31T14:30:00Z",
		"2026-03-31 14:30:00", "2026-03-31T14:30", "2026-03-31", "2026-03-31 14:30:00 +0200 CEST m=+0.1", "0001-01-01 00:00:00+00:00",
	} {
		testdb.Must(t, db.Exec("INSERT INTO events (at) VALUES (?)", stored).Error)
	}
	testdb.Equal(t, read(t, signal.NewQuery[Event](db, signal.Only("at"))).Data(), read(t, signal.NewQuery[Event](db)).Data())
}

func TestOnlyReadsAFloatAsTheDecimalThatAWholeRowHas(t *testing.T) {
	type Price struct {
		ID     uint
		Amount decimal.Decimal `gorm:"type:real"`
	}
	db := library(t, testdb.SQLite(t), 0)
	testdb.Must(t, db.AutoMigrate(&Price{}))
	for _, stored := range []float64{0, 0.07, -19.99, 1200, 0.1 + 1e-17, 0.30000000000000004, 1.00005, 999999999999999.9, 1e15, 1e-9, -1e300} {
		testdb.Must(t, db.Exec("INSERT INTO prices (amount) VALUES (?)", stored).Error)
	}
	testdb.Equal(t, read(t, signal.NewQuery[Price](db, signal.Only("amount"))).Data(), read(t, signal.NewQuery[Price](db)).Data())
}
