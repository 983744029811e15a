// Package shop is the demo: the back office of a made-up furniture shop. Each
// resource has a file of its own, with its model and its declaration, ready to
// be copied. All of its data is sample data.
package shop

import (
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
)

// currency is the one currency that the shop sells in.
const currency = "USD"

// models lists a model after those that it refers to.
var models = []any{&Category{}, &Product{}, &Customer{}, &Order{}, &OrderItem{}}

// Migrate creates or updates the shop's tables.
func Migrate(db *gorm.DB) error { return db.AutoMigrate(models...) }

// Resources returns the shop's resources, in the order of the sidebar.
func Resources() []panel.Plugin {
	return []panel.Plugin{orders(), orderItems(), customers(), products(), categories()}
}
