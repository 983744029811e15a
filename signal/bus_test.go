package signal_test

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gorm.io/driver/sqlite"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/signal"
)

var errUndo = errors.New("undo")

// published returns a function that takes what has been published so far.
func published(t *testing.T, db *gorm.DB) (take func() []string) {
	var mu sync.Mutex
	var commits []string
	t.Cleanup(signal.Listen(db, func(tables []string) {
		mu.Lock()
		defer mu.Unlock()
		commits = append(commits, strings.Join(slices.Sorted(slices.Values(tables)), " "))
	}))
	return func() (taken []string) {
		mu.Lock()
		defer mu.Unlock()
		taken, commits = commits, nil
		return taken
	}
}

func TestBusPublishesOnlyWhatWasCommitted(t *testing.T) {
	check := func(t *testing.T, db *gorm.DB) {
		take := published(t, library(t, db, 1))
		err := db.Transaction(func(tx *gorm.DB) error { return errors.Join(tx.Create(&Note{}).Error, errUndo) })
		testdb.Equal(t, errors.Is(err, errUndo), true)
		testdb.Equal(t, take(), nil)

		testdb.Must(t, db.Transaction(func(tx *gorm.DB) error {
			testdb.Must(t, tx.Exec("UPDATE books SET pages = 9").Error)
			_ = tx.Transaction(func(tx *gorm.DB) error { return errors.Join(tx.Create(&Note{}).Error, errUndo) })
			testdb.Equal(t, take(), nil)
			return nil
		}))
		testdb.Equal(t, take(), []string{"books"})

		testdb.Equal(t, db.Create(&Book{AuthorID: 99}).Error != nil, true)
		testdb.Must(t, db.Where("id = 99").Delete(&Book{}).Error)
		testdb.Must(t, db.Find(&[]Book{}).Error)
		testdb.Equal(t, take(), nil)

		testdb.Must(t, db.Create(&Author{Books: []Book{{}}}).Error)
		testdb.Must(t, db.Session(&gorm.Session{SkipDefaultTransaction: true}).Create(&Note{}).Error)
		testdb.Must(t, db.Exec("DELETE FROM notes").Error)
		testdb.Must(t, db.Exec("DROP TABLE notes").Error)
		signal.Publish(db, "main.Books")
		testdb.Equal(t, take(), []string{"authors books", "notes", "notes", "", "books"})
	}
	testdb.Each(t, check)
	t.Run("with prepared statements", func(t *testing.T) {
		pool, _ := testdb.SQLite(t).DB()
		db, err := gorm.Open(sqlite.New(sqlite.Config{Conn: pool}), &gorm.Config{PrepareStmt: true, Logger: testdb.SQLite(t).Logger})
		testdb.Must(t, err)
		check(t, db)
	})
}

func TestSessionFromBeforeAttachPublishesToo(t *testing.T) {
	pool, _ := testdb.SQLite(t).DB()
	db, err := gorm.Open(sqlite.New(sqlite.Config{Conn: pool}))
	testdb.Must(t, err)
	early := db.WithContext(t.Context())
	take := published(t, library(t, db, 0))
	testdb.Must(t, early.Create(&Note{}).Error)
	testdb.Equal(t, take(), []string{"notes"})
}

func TestTransactionOfAHundredThousandRowsPublishesOnce(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		take := published(t, library(t, db, 0))
		testdb.Must(t, db.Transaction(func(tx *gorm.DB) error { return tx.CreateInBatches(make([]Note, 100_000), 250).Error }))
		testdb.Equal(t, take(), []string{"notes"})
		total, err := signal.NewQuery[Note](db).Total(t.Context())
		testdb.Must(t, err)
		testdb.Equal(t, total, 100_000)
	})
}

func TestQueryKnowsItsTables(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		library(t, db, 2)
		for name, books := range map[string]*signal.Query[Book]{
			"join":     signal.NewQuery[Book](db.Joins("Author")),
			"preload":  signal.NewQuery[Book](db.Preload("Author")),
			"with":     signal.NewQuery[Book](db, signal.With("Author")),
			"subquery": signal.NewQuery[Book](db.Where("author_id IN (?)", db.Model(&Author{}).Select("id"))),
			"raw":      signal.NewQuery[Book](db.Raw("SELECT b.* FROM books b, authors a WHERE a.id = b.author_id")),
			"declared": signal.NewQuery[Book](db, signal.Tables("authors")),
		} {
			testdb.Equal(t, fmt.Sprint(name, read(t, books).Tables()), name+"[authors books]")
		}
	})
}

func TestWriteToAnotherTableCausesNoRead(t *testing.T) {
	db := testdb.SQLite(t)
	statements := testdb.Record(t, db)
	books := signal.NewQuery[Book](library(t, db, 2), unpolled, signal.PageSize(1))
	read(t, books)
	statements.Take()
	testdb.Must(t, db.Create(&Note{}).Error)
	read(t, books)
	testdb.Equal(t, statements.Take(), nil)
}

func TestBurstOfWritesCausesAFewReads(t *testing.T) {
	db := testdb.SQLite(t)
	statements := testdb.Record(t, db)
	notes := follow(t, signal.NewQuery[Note](library(t, db, 0), unpolled))
	statements.Take()
	for range 300 {
		testdb.Must(t, db.Create(&Note{}).Error)
	}
	notes.await("all notes", func(r *signal.Result[Note]) bool { return r.Count() == 300 })
	if reads := len(statements.Take()); reads > 30 {
		t.Errorf("300 writes caused %d reads", reads)
	}
}

func TestPollingFindsAnotherProgramsWrites(t *testing.T) {
	for _, kind := range testdb.Kinds {
		t.Run(kind, func(t *testing.T) {
			address := testdb.URL(t, kind)
			db, other := library(t, testdb.Open(t, address), 1), testdb.Open(t, address)
			often := signal.PollingInterval(20 * time.Millisecond)
			books := follow(t, signal.NewQuery[Book](db, often))
			// Watching overrides a cache lifetime, however long.
			sum := follow(t, signal.NewAggregate[int](db.Model(&Book{}).Select("SUM(pages)"), often, signal.CacheLifetime(time.Hour)))
			for _, pages := range []int{7, 8} {
				testdb.Must(t, other.Exec("UPDATE books SET pages = ?", pages).Error)
				books.await("the row", func(r *signal.Result[Book]) bool { return r.Data()[0].Pages == pages })
				sum.await("the sum", func(r *signal.Result[int]) bool { return r.Data()[0] == pages })
			}
			testdb.Equal(t, len(books.all()), 3)
		})
	}
}

func TestQuietSQLiteIsNotReadAgain(t *testing.T) {
	db := testdb.SQLite(t)
	statements := testdb.Record(t, db)
	library(t, db, 1)
	statements.Take()
	often := signal.PollingInterval(10 * time.Millisecond)
	follow(t, signal.NewQuery[Book](db, often))
	// A Signal that keeps failing is tried at each poll, which counts the polls.
	polls := make(chan bool, 1000)
	follow(t, signal.NewComputed(func(context.Context) (int, error) { polls <- true; return 0, errUndo }, often))
	for range 40 {
		<-polls
	}
	if reads := len(statements.Take()); reads > 3 {
		t.Errorf("40 polls of a quiet database read it %d times", reads)
	}
}

// shelves are Signals of many shapes, each made anew by its function.
func shelves(db *gorm.DB, options ...signal.Option) map[string]signal.Signal[string] {
	return map[string]signal.Signal[string]{
		"rows":     shown(signal.NewQuery[Book](db.Where("pages > 3").Order("pages"), append(options, signal.PageSize(4))...)),
		"preload":  shown(signal.NewQuery[Author](db.Preload("Books", func(db *gorm.DB) *gorm.DB { return db.Order("id") }), options...)),
		"subquery": shown(signal.NewQuery[Author](db.Where("id IN (?)", db.Model(&Book{}).Select("author_id")), options...)),
		"sum":      shown(signal.NewAggregate[int](db.Model(&Book{}).Select("COALESCE(SUM(pages), 0)"), options...)),
		"view":     shown(signal.NewAggregate[int](db.Table("long_books").Select("COUNT(*)"), options...)),
		"trigger":  shown(signal.NewQuery[Note](db, options...)),
		"raw": shown(signal.NewQuery[string](
			db.Raw("SELECT a.name FROM authors a JOIN books b ON b.author_id = a.id ORDER BY b.id"), options...)),
		"plain GORM": signal.NewComputed(func(ctx context.Context) (string, error) {
			var books int64
			err := db.WithContext(ctx).Model(&Book{}).Count(&books).Error
			return fmt.Sprint(books), err
		}, options...),
	}
}

func shown[T any](q *signal.Query[T]) signal.Signal[string] {
	return signal.NewComputed(func(ctx context.Context) (string, error) {
		r, err := q.Get(ctx)
		if err != nil {
			return "", err
		}
		return fmt.Sprint(r.Total(), r.Data()), nil
	})
}

func randomWrite(random *rand.Rand, db *gorm.DB, depth int) error {
	var authors []uint
	if err := db.Model(&Author{}).Order("id").Pluck("id", &authors).Error; err != nil || len(authors) == 0 {
		return errors.Join(err, db.Create(&Author{Name: "Anew"}).Error)
	}
	author, n := authors[random.IntN(len(authors))], random.IntN(10)
	switch random.IntN(9 - min(depth, 2)) {
	case 0, 1:
		return db.Create(&Book{AuthorID: author, Pages: n}).Error
	case 2:
		return db.Create(&Author{Name: fmt.Sprint("Author ", n), Books: []Book{{Pages: n}}}).Error
	case 3:
		return db.Exec("UPDATE books SET pages = ? WHERE author_id = ?", n, author).Error
	case 4:
		return db.Model(&Author{ID: author}).Update("name", fmt.Sprint("Renamed ", n)).Error
	case 5:
		return db.Delete(&Author{ID: author}).Error // The database deletes the books.
	case 6:
		return db.Where("pages = ?", n).Delete(&Book{}).Error
	}
	err := db.Transaction(func(tx *gorm.DB) error {
		if err := errors.Join(randomWrite(random, tx, depth+1), randomWrite(random, tx, depth+1)); err != nil || n%2 == 0 {
			return err
		}
		return errUndo
	})
	if errors.Is(err, errUndo) {
		return nil
	}
	return err
}

func TestConcurrentSignalsEqualAFreshQueryAfterAnyWrites(t *testing.T) {
	const log = "INSERT INTO notes (text) VALUES (NEW.name);"
	triggers := map[string][]string{
		"sqlite": {"CREATE TRIGGER renamed AFTER UPDATE ON authors BEGIN " + log + " END"},
		"mysql":  {"CREATE TRIGGER renamed AFTER UPDATE ON authors FOR EACH ROW " + log},
		"postgres": {
			"CREATE FUNCTION renamed() RETURNS trigger LANGUAGE plpgsql AS $$ BEGIN " + log + " RETURN NEW; END $$",
			"CREATE TRIGGER renamed AFTER UPDATE ON authors FOR EACH ROW EXECUTE FUNCTION renamed()",
		},
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		library(t, db, 6)
		for _, statement := range append(triggers[db.Name()], "CREATE VIEW long_books AS SELECT * FROM books WHERE pages > 4") {
			testdb.Must(t, db.Exec(statement).Error)
		}
		kept, followed := shelves(db, unpolled), map[string]*follower[string]{}
		for name, s := range kept {
			followed[name] = follow(t, s)
		}
		random := rand.New(rand.NewPCG(74, 3))
		for step := range 150 {
			testdb.Must(t, randomWrite(random, db, 0))
			for name, fresh := range shelves(db, signal.CacheLifetime(0)) {
				if got, want := read(t, kept[name]), read(t, fresh); got != want {
					t.Fatalf("after write %d, %s is %s and a fresh query gives %s", step, name, got, want)
				}
			}
		}
		testdb.Must(t, db.Create(&Author{Name: "Last", Books: []Book{{Pages: 9}}}).Error)
		for name, fresh := range shelves(db, signal.CacheLifetime(0)) {
			followed[name].await(name, is(read(t, fresh)))
		}
	})
}
