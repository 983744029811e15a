package migrate_test

import (
	"errors"
	"fmt"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel/migrate"
)

type note struct {
	ID   uint
	Text string `gorm:"size:50"`
}

func add(text string) migrate.Step {
	return func(tx *gorm.DB) error { return tx.Create(&note{Text: text}).Error }
}

func notes(steps ...migrate.Step) migrate.Set {
	return migrate.Set{Name: "notes", Steps: append([]migrate.Step{migrate.Tables(&note{})}, steps...)}
}

func texts(t *testing.T, db *gorm.DB) (texts []string) {
	t.Helper()
	testdb.Must(t, db.Model(&note{}).Order("id").Pluck("text", &texts).Error)
	return texts
}

func TestEachStepRunsOnceAndAppendedStepsFollow(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		for range 2 {
			testdb.Must(t, migrate.Run(db, notes(add("a"), add("b"))))
			testdb.Equal(t, texts(t, db), []string{"a", "b"})
		}
		testdb.Must(t, migrate.Run(db, notes(add("a"), add("b"), add("c"))))
		testdb.Equal(t, texts(t, db), []string{"a", "b", "c"})
	})
}

func TestEachSetCountsItsOwnSteps(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, migrate.Run(db, notes(add("a")), migrate.Set{Name: "Notes", Steps: []migrate.Step{add("b")}}))
		testdb.Must(t, migrate.Run(db, migrate.Set{Name: "tags", Steps: []migrate.Step{add("c")}}))
		testdb.Equal(t, texts(t, db), []string{"a", "b", "c"})
	})
}

func TestAFailingStepIsUndoneAndRunsAgainAfterThoseThatWorked(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		broken := errors.New("out of ink")
		failing := func(tx *gorm.DB) error { return errors.Join(add("half")(tx), broken) }
		err := migrate.Run(db, notes(add("a"), failing, add("c")))
		testdb.Equal(t, fmt.Sprint(err), "migration 3 of notes failed: out of ink")
		testdb.Equal(t, errors.Is(err, broken), true)
		testdb.Equal(t, texts(t, db), []string{"a"})

		testdb.Must(t, migrate.Run(db, notes(add("a"), add("b"), add("c"))))
		testdb.Equal(t, texts(t, db), []string{"a", "b", "c"})
	})
}

func TestADatabaseFromANewerProgramIsRefusedUntouched(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, migrate.Run(db, notes(add("a"))))
		type tag struct{ ID uint }
		err := migrate.Run(db, migrate.Set{Name: "tags", Steps: []migrate.Step{migrate.Tables(&tag{})}}, notes())
		testdb.Contains(t, fmt.Sprint(err), "version 2 of the notes tables", "knows only 1")
		testdb.Equal(t, db.Migrator().HasTable(&tag{}), false)
	})
}

func TestSetsThatCannotBeToldApartAreRefused(t *testing.T) {
	db := testdb.SQLite(t)
	testdb.Contains(t, fmt.Sprint(migrate.Run(db, notes(), notes(add("a")))), `two sets of migrations are named "notes"`)
	testdb.Contains(t, fmt.Sprint(migrate.Run(db, notes(), migrate.Set{Steps: []migrate.Step{add("a")}})), "needs a name")
	testdb.Equal(t, db.Migrator().HasTable(&note{}), false)
}

func TestTablesCompareTextExactly(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, migrate.Run(db, notes(add("resume"), add("Resume"), add("résumé"), add("😀"))))
		testdb.Equal(t, texts(t, db.Where("text IN ?", []string{"resume", "😁"})), []string{"resume"})
	})
}

func TestConcurrentStartsRunEachStepOnce(t *testing.T) {
	for _, kind := range testdb.Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			address, start := testdb.URL(t, kind), make(chan struct{})
			var group sync.WaitGroup
			for range 4 {
				db := testdb.Open(t, address)
				group.Go(func() {
					<-start
					if err := migrate.Run(db, notes(add("a"), add("b"), add("c"))); err != nil {
						t.Error(err)
					}
				})
			}
			close(start)
			group.Wait()
			testdb.Equal(t, texts(t, testdb.Open(t, address)), []string{"a", "b", "c"})
		})
	}
}
