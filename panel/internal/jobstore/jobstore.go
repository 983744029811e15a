// Package jobstore keeps the state of jobs in the table tungsten_jobs. Each change is one
// statement with its own condition, so any number of instances may share the table.
package jobstore

import (
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/panel/migrate"
)

// Migrations creates the table.
func Migrations() migrate.Set {
	return migrate.Set{Name: "jobs", Steps: []migrate.Step{migrate.Tables(&Row{})}}
}

// Table is the table's name.
const Table = "tungsten_jobs"

// The states of a job that has not ended.
const (
	Waiting = "waiting"
	Running = "running"
)

// Lease is how long a running job may be silent before it counts as crashed.
const Lease = 15 * time.Second

// Row is one job. Its times are Unix milliseconds, which compare alike on every database and driver.
type Row struct {
	ID    string `gorm:"column:id;primaryKey;size:32"`
	User  string `gorm:"column:user_id;size:190;not null;index:tungsten_jobs_user"`
	Task  string `gorm:"column:task;not null"`
	Title string `gorm:"column:title;not null"`
	Page  string `gorm:"column:page;not null"`
	// Input is JSON. It may hold what a user has typed, so it is emptied when the job ends.
	Input string `gorm:"column:input;not null"`
	State string `gorm:"column:state;size:16;not null"`
	// Runner names the attempt that holds the job, and Beat is its last sign of life.
	Runner   string `gorm:"column:runner;size:32;not null"`
	Beat     int64  `gorm:"column:beat;not null"`
	Attempts int    `gorm:"column:attempts;not null"`
	// Stopping is whether the owner has cancelled the job.
	Stopping bool `gorm:"column:stopping;not null"`
	Done     int  `gorm:"column:done;not null"`
	Total    int  `gorm:"column:total;not null"`
	// Notice and Result are JSON, and File is a stored file's path. Each may be empty.
	Notice  string `gorm:"column:notice;not null"`
	Result  string `gorm:"column:result;not null"`
	File    string `gorm:"column:file;size:255;not null"`
	Created int64  `gorm:"column:created;not null"`
	Ended   int64  `gorm:"column:ended;not null;index:tungsten_jobs_ended"`
}

// TableName implements GORM's Tabler.
func (Row) TableName() string { return Table }

// Due reports whether the job needs somebody to run it.
func (r Row) Due() bool { return r.Ended == 0 && (r.State == Waiting || r.Beat < stale()) }

func now() int64 { return time.Now().UnixMilli() }

func stale() int64 { return now() - Lease.Milliseconds() }

// Store is the table in one database.
type Store struct{ db *gorm.DB }

// In returns the store of a database.
func In(db *gorm.DB) Store { return Store{db.Session(&gorm.Session{SkipDefaultTransaction: true})} }

func (s Store) rows() *gorm.DB { return s.db.Model(&Row{}) }

// Add stores a waiting job, unless its ID is taken.
func (s Store) Add(row Row) error {
	row.State, row.Created = Waiting, now()
	return s.db.Clauses(clause.OnConflict{DoNothing: true}).Create(&row).Error
}

// Of returns a user's newest jobs that had not ended before a time. An id, if it is not "", picks one.
func (s Store) Of(user, id string, since time.Time, most int) (rows []Row, _ error) {
	query := s.db.Omit("input").Where("user_id = ? AND (ended = 0 OR ended >= ?)", user, since.UnixMilli())
	if id != "" {
		query = query.Where("id = ?", id)
	}
	return rows, query.Order("created DESC, id").Limit(most).Find(&rows).Error
}

// Unfinished returns the jobs that have not ended, the oldest first. A user, if it is not "", picks their own.
func (s Store) Unfinished(user string) (rows []Row, _ error) {
	query := s.db.Select("id", "state", "beat").Where("ended = 0")
	if user != "" {
		query = query.Where("user_id = ?", user)
	}
	return rows, query.Order("created, id").Find(&rows).Error
}

// Claim gives a job that is due to a runner. It returns nil if another has it, or if it has ended.
func (s Store) Claim(id, runner string) (*Row, error) {
	claim := s.rows().Where("id = ? AND ended = 0 AND (state = ? OR beat < ?)", id, Waiting, stale()).
		Updates(map[string]any{"state": Running, "runner": runner, "beat": now(), "attempts": gorm.Expr("attempts + 1")})
	if claim.Error != nil || claim.RowsAffected == 0 {
		return nil, claim.Error
	}
	var row Row
	return &row, s.db.Where("id = ?", id).Take(&row).Error
}

func (s Store) held(row *Row) *gorm.DB {
	return s.rows().Where("id = ? AND runner = ? AND ended = 0", row.ID, row.Runner)
}

// Beat notes a runner's progress. It reports false if the job was cancelled, or is another's by now.
func (s Store) Beat(row *Row, done, total int) (goOn bool, _ error) {
	beat := s.held(row).Where("stopping = ?", false).Updates(map[string]any{"beat": now(), "done": done, "total": total})
	return beat.RowsAffected > 0, beat.Error
}

// Release hands a job back as if this attempt had never been.
func (s Store) Release(row *Row) error {
	return s.held(row).Updates(map[string]any{"state": Waiting, "runner": "", "attempts": row.Attempts - 1}).Error
}

// End stores the outcome in row. It reports false if the job is another's by now.
func (s Store) End(row *Row) (bool, error) {
	end := s.held(row).Updates(map[string]any{
		"state": row.State, "done": row.Done, "total": row.Total, "notice": row.Notice, "result": row.Result, "file": row.File,
		"input": "", "ended": now(),
	})
	return end.RowsAffected > 0, end.Error
}

// Stop asks a running job to stop, and ends one that has never run in a state.
func (s Store) Stop(id, state string) error {
	err := s.rows().Where("id = ? AND state = ? AND done = 0", id, Waiting).Updates(map[string]any{"state": state, "input": "", "ended": now()}).Error
	if err != nil {
		return err
	}
	return s.rows().Where("id = ? AND ended = 0", id).Update("stopping", true).Error
}

// Expired returns some of the jobs that ended before a time.
func (s Store) Expired(before time.Time) (rows []Row, _ error) {
	return rows, s.db.Select("id", "file").Where("ended > 0 AND ended < ?", before.UnixMilli()).Limit(1000).Find(&rows).Error
}

// Remove deletes a job that has ended.
func (s Store) Remove(id string) error {
	return s.db.Where("id = ? AND ended > 0", id).Delete(&Row{}).Error
}
