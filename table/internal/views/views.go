// Package views stores the views that users have saved of their lists, in the table tungsten_views.
package views

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"slices"
	"strings"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel/migrate"
	"github.com/tungsten-panel/tungsten/signal"
)

// Migrations creates the table.
func Migrations() migrate.Set {
	return migrate.Set{Name: "views", Steps: []migrate.Step{migrate.Tables(&View{})}}
}

// View is a list's state under a name.
type View struct {
	ID int64 `gorm:"column:id;primaryKey"`
	// List is a hash of the list's route, which may be longer than an index allows.
	List string `gorm:"column:list;size:64;not null;index:tungsten_views_list"`
	User string `gorm:"column:user_id;size:190;not null"`
	Name string `gorm:"column:name;size:190;not null"`
	// Query is that of the list's address.
	Query  string `gorm:"column:query;not null"`
	Shared bool   `gorm:"column:shared;not null"`
}

// TableName implements GORM's Tabler.
func (View) TableName() string { return "tungsten_views" }

// Shelf is the views of one list, as one user has them. It changes only their own.
type Shelf struct {
	db         *gorm.DB
	list, user string
}

// Of returns a user's shelf for the list at a route.
func Of(db *gorm.DB, route, user string) Shelf {
	hash := sha256.Sum256([]byte(route))
	return Shelf{db, hex.EncodeToString(hash[:]), user}
}

// List returns the user's own views and those that others share, by name. The read is cached.
func (s Shelf) List(ctx context.Context) ([]View, error) {
	query := s.db.Model(&View{}).Where("list = ? AND (user_id = ? OR shared = ?)", s.list, s.user, true)
	result, err := signal.NewAggregate[View](query, signal.Label("saved views"), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(ctx)
	if err != nil {
		return nil, err
	}
	return slices.SortedStableFunc(slices.Values(result.Data()), func(a, b View) int {
		return strings.Compare(strings.ToLower(a.Name), strings.ToLower(b.Name))
	}), nil
}

func (s Shelf) own(id int64) *gorm.DB {
	return s.db.Model(&View{}).Where("id = ? AND list = ? AND user_id = ?", id, s.list, s.user)
}

// Save changes the view with v's ID, or adds one and gives v its ID.
func (s Shelf) Save(v *View) error {
	if v.List, v.User = s.list, s.user; v.ID == 0 {
		return s.db.Create(v).Error
	}
	return s.own(v.ID).Select("name", "query", "shared").Updates(v).Error
}

// Delete deletes a view.
func (s Shelf) Delete(id int64) error { return s.own(id).Delete(&View{}).Error }
