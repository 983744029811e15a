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
	"fmt"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Set is the steps that one part of a panel owns.
type Set struct {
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

// Run applies the steps that the database lacks. It refuses a database that a
// newer version of the program has changed.
func Run(db *gorm.DB, sets ...Set) error {
	return dialect.Of(db).Exclusively(db, "tungsten_migrations", func(tx *gorm.DB) error {
		if !tx.Migrator().HasTable(&progress{}) {
			if err := Tables(&progress{})(tx); err != nil {
				return fmt.Errorf("cannot create the table tungsten_migrations: %w", err)
			}
		}
		for _, set := range sets {
			if err := set.run(tx); err != nil {
				return err
			}
		}
		return nil
	})
}

func (s Set) run(tx *gorm.DB) error {
	done := progress{Name: s.Name}
	if err := tx.Limit(1).Find(&done).Error; err != nil {
		return err
	}
	if done.Version > len(s.Steps) {
		return fmt.Errorf("the database has version %d of the %s tables, and this program knows only %d: run a newer version of it",
			done.Version, s.Name, len(s.Steps))
	}
	for _, step := range s.Steps[done.Version:] {
		done.Version++
		if err := step(tx); err != nil {
			return fmt.Errorf("migration %d of %s failed: %w", done.Version, s.Name, err)
		}
		if err := tx.Save(&done).Error; err != nil {
			return err
		}
	}
	return nil
}
