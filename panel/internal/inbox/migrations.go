package inbox

import "github.com/tungsten-panel/tungsten/panel/migrate"

// Migrations creates the table of notifications.
func Migrations() migrate.Set {
	return migrate.Set{Name: "notifications", Steps: []migrate.Step{migrate.Tables(&Entry{})}}
}

// Entry is one user's copy of a notification.
type Entry struct {
	// ID grows with each entry, and so gives their order.
	ID    int64  `gorm:"column:id;primaryKey;index:tungsten_notifications_user,priority:2"`
	User  string `gorm:"column:user_id;size:190;not null;index:tungsten_notifications_user,priority:1"`
	Title string `gorm:"column:title;not null"`
	Body  string `gorm:"column:body;not null"`
	Color string `gorm:"column:color;size:32;not null"`
	Icon  string `gorm:"column:icon;size:100;not null"`
	// Actions is a JSON list of calls.
	Actions string `gorm:"column:actions;not null"`
	// Sent is a Unix time, which compares alike on every database and driver.
	Sent   int64 `gorm:"column:sent;not null"`
	Unread bool  `gorm:"column:unread;not null"`
}

// TableName implements GORM's Tabler.
func (Entry) TableName() string { return "tungsten_notifications" }
