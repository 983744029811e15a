package importer

import (
	"encoding/json"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/migrate"
)

// checkpoint says that a job has written a batch. It commits with the batch, so it lives in the
// application's database whatever the panel's SystemDB is. Its key keeps a second attempt at the
// job from committing the same batch.
type checkpoint struct {
	Job     string `gorm:"column:job;primaryKey;size:32"`
	LastRow int    `gorm:"column:last_row;primaryKey;autoIncrement:false"`
	// Tally is JSON.
	Tally string `gorm:"column:tally;not null"`
	// Created is a Unix time.
	Created int64 `gorm:"column:created;not null"`
}

func (checkpoint) TableName() string { return "tungsten_import_checkpoints" }

// checkpointLifetime is far longer than the job's uploaded file stays.
const checkpointLifetime = 30 * 24 * time.Hour

type migratedKey struct{}

func addCheckpoints(r *panel.Registry) {
	if r.Provided(migratedKey{}) != nil {
		return
	}
	r.Provide(migratedKey{}, true)
	r.OnStart(func(*panel.Panel) error {
		return migrate.Run(r.DB(), migrate.Set{Name: "importer", Steps: []migrate.Step{migrate.Tables(&checkpoint{})}})
	})
}

// checkpoints are those of the job with this ID. Without one, none is kept.
type checkpoints string

func (job checkpoints) mark(c *panel.Context, lastRow int, own tally) error {
	if job == "" {
		return nil
	}
	encoded, err := json.Marshal(own)
	if err != nil {
		return err
	}
	return c.DB().Create(&checkpoint{string(job), lastRow, string(encoded), time.Now().Unix()}).Error
}

// replay counts the batches that earlier attempts have written, and returns their last row.
func (job checkpoints) replay(c *panel.Context, count func(tally) error) (lastRow int, _ error) {
	if job == "" {
		return 0, nil
	}
	if err := c.DB().Where("job <> ? AND created < ?", string(job), time.Now().Add(-checkpointLifetime).Unix()).Delete(&checkpoint{}).Error; err != nil {
		return 0, err
	}
	for {
		var some []checkpoint
		if err := c.DB().Where("job = ? AND last_row > ?", string(job), lastRow).Order("last_row").Limit(100).Find(&some).Error; err != nil || len(some) == 0 {
			return lastRow, err
		}
		for _, written := range some {
			var own tally
			if err := json.Unmarshal([]byte(written.Tally), &own); err != nil {
				return 0, err
			}
			if err := count(own); err != nil {
				return 0, err
			}
			lastRow = written.LastRow
		}
	}
}
