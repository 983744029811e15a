package shop

import (
	"time"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

// Category is a part of the catalogue.
type Category struct {
	ID          uint
	Name        string `gorm:"size:80;not null"`
	Visible     bool   `gorm:"default:true"`
	Description string `gorm:"size:1000"`
	CreatedAt   time.Time
	UpdatedAt   time.Time
}

// categories declares no table and no form, so both come from the model.
func categories() panel.Plugin {
	return resource.New[Category]().Icon("tag").Group("Catalogue")
}
