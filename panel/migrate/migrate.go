// Package migrate changes Tungsten's own tables, and a plugin's, through
// numbered steps.
//
//	var migrations = migrate.Set{Name: "notes", Steps: []migrate.Step{
//		migrate.Tables(&noteV1{}), // Step 1.
//	}}
//
// A step's number is its place in the list, so steps are only ever appended.
// The table tungsten_migrations records how far each set has come. Processes
// that start together take turns, and each step runs once.
package migrate

import (
	"errors"
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Set is the steps that one part of a panel owns.
type Set struct {
	// Name tells the set from all others in the database, and never changes.
	Name  string
	Steps []Step
}

// Step changes the schema inside a transaction. MySQL commits each schema
// change at once, so a step must be safe to run again after it was interrupted.
type Step func(tx *gorm.DB) error

// Tables is a step that creates the tables of models. Give it structs that will
// never change, with their table and column names spelled out, so that the step
// does the same under any naming strategy and in any later version.
func Tables(models ...any) Step {
	return func(tx *gorm.DB) error {
		if dialect.Of(tx) == dialect.MySQL {
			tx = tx.Set("gorm:table_options", "DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_bin")
		}
		return tx.AutoMigrate(models...)
	}
}

type progress struct {
	Name    string `gorm:"column:name;primaryKey;size:100"`
	Version int    `gorm:"column:version;not null"`
}

func (progress) TableName() string { return "tungsten_migrations" }

// Run applies the steps that the database lacks, and keeps those that worked if
// a later one fails. It refuses a database that a newer version of the program
// has changed.
func Run(db *gorm.DB, sets ...Set) error {
	for i, set := range sets {
		if set.Name == "" {
			return errors.New("a set of migrations needs a name")
		}
		if slices.ContainsFunc(sets[:i], func(other Set) bool { return other.Name == set.Name }) {
			return fmt.Errorf("two sets of migrations are named %q", set.Name)
		}
	}
	// Each step has a transaction of its own. On MySQL, one step's schema change
	// would end a shared one, and leave the later steps without any.
	for more := true; more; {
		err := dialect.Of(db).Exclusively(db, "tungsten_migrations", func(tx *gorm.DB) (err error) {
			more, err = advance(tx, sets)
			return err
		})
		if err != nil {
			return err
		}
	}
	return nil
}

// advance makes the next change, and reports whether there was one to make.
func advance(tx *gorm.DB, sets []Set) (bool, error) {
	if !tx.Migrator().HasTable(&progress{}) {
		if err := Tables(&progress{})(tx); err != nil {
			return false, fmt.Errorf("cannot create the table tungsten_migrations: %w", err)
		}
		return true, nil
	}
	var recorded []progress
	if err := tx.Find(&recorded).Error; err != nil {
		return false, err
	}
	versions := map[string]int{}
	for _, done := range recorded {
		versions[done.Name] = done.Version
	}
	for _, set := range sets {
		if version := versions[set.Name]; version > len(set.Steps) {
			return false, fmt.Errorf("the database has version %d of the %s tables, and this program knows only %d: run a newer version of it",
				version, set.Name, len(set.Steps))
		}
	}
	for _, set := range sets {
		if version := versions[set.Name]; version < len(set.Steps) {
			if err := set.Steps[version](tx); err != nil {
				return false, fmt.Errorf("migration %d of %s failed: %w", version+1, set.Name, err)
			}
			return true, tx.Save(&progress{Name: set.Name, Version: version + 1}).Error
		}
	}
	return false, nil
}
