// Command chinook serves a panel over Chinook, a public sample database of a
// music store that was not designed for Tungsten.
//
//	go run ./examples/chinook --db sqlite:chinook.sqlite
//
// It runs on Chinook's SQLite, PostgreSQL and MySQL editions, and changes none of
// their tables. Accounts and sessions go in new tables that start with tungsten_.
package main

import (
	"errors"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/cli"
	"github.com/tungsten-panel/tungsten/plugins/auth"
)

func main() {
	cli.Main(cli.App{
		Name:    "chinook",
		Summary: "Serve a panel over the Chinook sample database",
		Panel: func(db *gorm.DB) (*panel.Panel, error) {
			resources, err := prepare(db)
			if err != nil {
				return nil, err
			}
			return panel.New(db, panel.Config{Title: "Chinook", Auth: auth.Passwords()}, resources...)
		},
	})
}

// prepare teaches db Chinook's names, and returns the resources.
func prepare(db *gorm.DB) ([]panel.Plugin, error) {
	db.NamingStrategy = names{snakeCase: db.Name() == "postgres"}
	if !db.Migrator().HasTable(&Invoice{}) {
		return nil, errors.New("the database has no table of invoices, so it is not Chinook")
	}
	return resources(), nil
}
