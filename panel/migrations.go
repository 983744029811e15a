package panel

import "github.com/tungsten-panel/tungsten/panel/migrate"

var kernelMigrations = migrate.Set{Name: "panel", Steps: []migrate.Step{
	migrate.Tables(&setting{}, &submission{}, &attempt{}),
	migrate.Tables(&fileRow{}),
	migrate.Tables(&preference{}),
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

// fileRow is a file in the storage.
type fileRow struct {
	ID string `gorm:"column:id;primaryKey;size:26"`
	// Path is its key in the storage.
	Path   string `gorm:"column:path;size:255;not null"`
	Name   string `gorm:"column:name;size:255;not null"`
	Type   string `gorm:"column:type;size:255;not null"`
	Size   int64  `gorm:"column:size;not null"`
	Public bool   `gorm:"column:public;not null"`
	// Table and Column are where it was meant to go or was last seen, if anywhere.
	Table  string `gorm:"column:home_table;size:191;not null"`
	Column string `gorm:"column:home_column;size:191;not null"`
	// Kept spares it from the sweep.
	Kept bool `gorm:"column:kept;not null"`
	// Created is a Unix time. So is Unused, since when no record is known to have
	// referred to the file. That is zero for a file in use.
	Created int64 `gorm:"column:created;not null"`
	Unused  int64 `gorm:"column:unused;not null"`

	// destination is where the request that has read the row will move the file.
	destination string
}

func (fileRow) TableName() string { return "tungsten_files" }
