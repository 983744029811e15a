// Package shop is the demo: the back office and the public site of a made-up
// furniture shop. Each resource and page has a file of its own, ready to be copied.
// All of its data is sample data.
package shop

import (
	"embed"
	"errors"
	"io/fs"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/importer"
)

// currency is the one currency that the shop sells in.
const currency = "USD"

// models lists a model after those that it refers to.
var models = []any{
	&Category{}, &Product{}, &Tier{}, &Customer{}, &Order{}, &OrderItem{}, &Tag{}, &Post{}, &Message{},
	&Attribute{}, &ProductTag{}, &Like{}, &Remark{}, &LoyaltyCard{},
	&Reading{}, &MenuItem{}, &Guide{}, &GuideLink{}, &Folder{}, &Document{},
}

// Migrate creates or updates the shop's tables.
func Migrate(db *gorm.DB) error {
	if err := setUpJoinTables(db); err != nil {
		return err
	}
	// On SQLite, GORM would copy each table with a decimal column anew at every start.
	if !slices.ContainsFunc(models, func(model any) bool { return outdated(db, model) }) {
		return nil
	}
	return db.AutoMigrate(models...)
}

// outdated reports whether a model's table is missing, or lacks one of its columns.
func outdated(db *gorm.DB, model any) bool {
	statement := gorm.Statement{DB: db}
	if statement.Parse(model) != nil || !db.Migrator().HasTable(model) {
		return true
	}
	return slices.ContainsFunc(statement.Schema.DBNames, func(name string) bool { return !db.Migrator().HasColumn(model, name) })
}

// setUpJoinTables tells GORM which join tables have fields of their own.
func setUpJoinTables(db *gorm.DB) error {
	return errors.Join(db.SetupJoinTable(&Product{}, "Tags", &ProductTag{}), db.SetupJoinTable(&Guide{}, "Parents", &GuideLink{}))
}

// joinTables does that for a panel over tables that exist already.
type joinTables struct{}

func (joinTables) Register(r *panel.Registry) error { return setUpJoinTables(r.DB()) }

// Resources returns the back office, in the order of the sidebar.
func Resources() []panel.Plugin {
	return slices.Concat(
		[]panel.Plugin{joinTables{}, dashboard(), orders(), orderItems(), customers(), tiers(), products(), categories()},
		[]panel.Plugin{importer.New[Customer](), importer.New[Product]()},
		showroomPage(),
		restockPage(),
		[]panel.Plugin{posts(), unlike, tags(), messages(), menus(), files()},
		helpCentre(),
		reportsPage(),
		[]panel.Plugin{catalogueDashboard(), telemetry(), settings},
		galleryPage(),
		[]panel.Plugin{kitPage()},
		layout(),
	)
}

// Site returns the public pages: a blog, a contact form and a sitemap.
func Site() []panel.Plugin {
	return append(blogPages(), contactPage(), sitemap{}, panel.SiteAssets(bundle("site")))
}

// dist holds what the folder assets is bundled into.
//
//go:embed dist
var dist embed.FS

func bundle(name string) fs.FS {
	folder, _ := fs.Sub(dist, "dist/"+name) // Only a malformed name fails.
	return folder
}
