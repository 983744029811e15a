package panel

import "github.com/tungsten-panel/tungsten/panel/migrate"

var kernelMigrations = migrate.Set{Name: "panel", Steps: []migrate.Step{
	migrate.Tables(&setting{}, &submission{}, &attempt{}),
}}

type setting struct {
	Name  string `gorm:"column:name;primaryKey;size:100"`
	Value string `gorm:"column:value;not null"`
}

func (setting) TableName() string { return "tungsten_settings" }

// submission records that a create has run, and which record it made.
type submission struct {
	Token  string `gorm:"column:token;primaryKey;size:64"`
	Record string `gorm:"column:record;not null"`
	// Expires is a Unix time, which compares alike on every database and driver.
	Expires int64 `gorm:"column:expires;not null;index:tungsten_submissions_expires"`
}

func (submission) TableName() string { return "tungsten_submissions" }

// attempt is one that a [Throttle] has admitted.
type attempt struct {
	ID uint64 `gorm:"column:id;primaryKey"`
	// Who is a hash of the throttle, the address and the subject.
	Who     string `gorm:"column:who;size:64;not null;index:tungsten_attempts_who"`
	Expires int64  `gorm:"column:expires;not null"`
}

func (attempt) TableName() string { return "tungsten_attempts" }
