// Command admin serves Tungsten's demo shop.
//
//	go run ./cmd/admin                        # Serve it, from a new SQLite file.
//	go run ./cmd/admin seed --orders 100000   # Fill it with more.
//	go run ./cmd/admin export customers       # Write a list to a workbook.
//	go run ./cmd/admin import customers FILE  # Read one back.
package main

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/cli"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/plugins/importer/command"
	"github.com/tungsten-panel/tungsten/plugins/inspector"
	"github.com/tungsten-panel/tungsten/themes"
)

const defaultOrders = 1200

var looks = map[string]themes.Theme{"standard": themes.Standard, "harbor": themes.Harbor, "linen": themes.Linen, "bloom": themes.Bloom}

func main() {
	var inspect bool
	theme := "standard"
	cli.Main(cli.App{
		Name:     "admin",
		Summary:  "Serve Tungsten's demo shop",
		Database: "sqlite:demo.db",
		Flags: func(serve *cobra.Command) {
			serve.Flags().BoolVar(&inspect, "signals", false, "add the page that lists the active Signals")
			serve.Flags().StringVar(&theme, "theme", theme, "the look: standard, harbor, linen or bloom")
		},
		Panel:    func(db *gorm.DB) (*panel.Panel, error) { return demo(db, theme, inspect) },
		Commands: []*cobra.Command{seedCommand(), command.Import()},
	})
}

// demo seeds a database that has never held the shop.
func demo(db *gorm.DB, theme string, inspect bool) (*panel.Panel, error) {
	look, known := looks[theme]
	if !known {
		return nil, fmt.Errorf("there is no theme %q; choose standard, harbor, linen or bloom", theme)
	}
	firstStart := !shop.Exists(db)
	if err := shop.Migrate(db); err != nil {
		return nil, fmt.Errorf("cannot create the shop's tables: %w", err)
	}
	if firstStart {
		if err := shop.Seed(db, defaultOrders, time.Now()); err != nil {
			return nil, fmt.Errorf("cannot seed the shop: %w", err)
		}
	}
	accounts := auth.Passwords().Demo("admin@example.com", "tungsten-demo")
	plugins := append(shop.Resources(), shop.Site()...)
	if inspect {
		plugins = append(plugins, inspector.Signals())
	}
	// The command "seed" makes a shop, but no panel.
	if !db.Migrator().HasTable("tungsten_notifications") {
		plugins = append(plugins, shop.SampleNotifications())
	}
	p, err := panel.New(db, panel.Config{Title: "Sample Shop", Auth: accounts, Theme: look}, plugins...)
	if err == nil && firstStart {
		if err := errors.Join(shop.SeedPictures(context.Background(), db, p.Files()), shop.SeedDocuments(context.Background(), db, p.Files())); err != nil {
			return nil, fmt.Errorf("cannot store the sample files: %w", err)
		}
	}
	return p, err
}

func seedCommand() *cobra.Command {
	command := &cobra.Command{Use: "seed", Short: "Fill the demo shop with sample data, the same way each time", Args: cobra.NoArgs}
	orders := command.Flags().Int("orders", defaultOrders, "how many orders to make")
	replace := command.Flags().Bool("replace", false, "delete the shop's present data first")
	command.PreRunE = func(*cobra.Command, []string) error {
		if *orders < 0 {
			return errors.New("--orders cannot be negative")
		}
		return nil
	}
	command.RunE = cli.WithDatabase(func(command *cobra.Command, db *gorm.DB) error {
		db = db.WithContext(command.Context())
		if shop.Exists(db) {
			if !*replace {
				return errors.New("the database holds a shop already; add --replace to delete its data and seed it again")
			}
			if err := shop.Drop(db); err != nil {
				return err
			}
		}
		if err := shop.Migrate(db); err != nil {
			return err
		}
		if err := shop.Seed(db, *orders, time.Now()); err != nil {
			return err
		}
		_, err := fmt.Fprintf(command.OutOrStdout(), "Seeded %d orders.\n", *orders)
		return err
	})
	return command
}
