package panel

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// A save tells the sweep nothing, so it cannot matter how the save ends, who else
// writes, or which database has the files' rows. The sweep reads the columns that
// hold paths, notes since when each file has been unused, and deletes one that is
// still unused after Config.KeepUnusedFiles and a margin. A save takes a file only
// before that margin begins, and has ended before the margin does.

// FileColumn is a column of the application's database that holds paths of files:
// one alone, or any number inside JSON or other text. A file field declares its own.
//
// As a [Plugin], it declares one that only your own code fills, so that the files
// there are not swept.
type FileColumn struct{ Table, Column string }

// Register implements [Plugin].
func (f FileColumn) Register(r *Registry) error {
	if f.Table == "" || f.Column == "" {
		return declare.Here().Errorf("a panel.FileColumn needs a Table and a Column")
	}
	if !slices.Contains(r.panel.fileColumns, f) {
		r.panel.fileColumns = append(r.panel.fileColumns, f)
	}
	return nil
}

// mentions calls found with the id of each file that any row names, a soft-deleted one too.
func (f FileColumn) mentions(db *gorm.DB, found func(id string)) error {
	d := dialect.Of(db)
	text := dialect.Raw(d.AsText(d.Table(f.Table) + "." + d.Quote(f.Column)))
	rows, err := db.Raw("SELECT ? FROM ? WHERE ? LIKE '%/%'", text, dialect.Raw(d.Table(f.Table)), text).Rows()
	if err != nil {
		return fmt.Errorf("cannot look for files in %s.%s: %w", f.Table, f.Column, err)
	}
	defer func() { _ = rows.Close() }()
	for rows.Next() {
		var value sql.RawBytes
		if err := rows.Scan(&value); err != nil {
			return err
		}
		for _, match := range fileMention.FindAllSubmatch(value, -1) {
			found(string(match[1]))
		}
	}
	return rows.Err()
}

func (r *fileRow) home() FileColumn { return FileColumn{r.Table, r.Column} }

func (r *fileRow) unusedFor(d time.Duration, now time.Time) bool {
	return !r.Kept && r.Unused != 0 && now.After(time.Unix(r.Unused+1, 0).Add(d))
}

// outlastsRequest reports whether no sweep can take the file before this request ends.
func (f Files) outlastsRequest(c *Context, row *fileRow) (used bool, _ error) {
	if !row.unusedFor(f.panel.config.KeepUnusedFiles, time.Now()) {
		return true, nil
	}
	// No sweep may have run since a record took the file.
	for _, column := range f.panel.fileColumns {
		if err := column.mentions(c.DB(), func(id string) { used = used || id == row.ID }); err != nil {
			return false, err
		}
	}
	return used, nil
}

// Sweep deletes the files that nothing has referred to for Config.KeepUnusedFiles,
// and returns how many. A panel that is serving does so by itself, and any number of
// instances may at once.
func (f Files) Sweep(ctx context.Context) (deleted int, err error) {
	s := sweep{Files: f, started: time.Now(), found: map[string]*FileColumn{}}
	if err := s.search(ctx); err != nil {
		return 0, err
	}
	for last := ""; ; {
		var rows []*fileRow
		if err := f.system(ctx).Where("id > ? AND kept = ?", last, false).Order("id").Limit(1000).Find(&rows).Error; err != nil || len(rows) == 0 {
			return s.deleted, errors.Join(err, s.failure)
		}
		if err := s.judge(ctx, rows); err != nil {
			return s.deleted, err
		}
		last = rows[len(rows)-1].ID
	}
}

type sweep struct {
	Files
	started time.Time
	// found holds a column that mentions each file, and read the columns that could be read.
	found   map[string]*FileColumn
	read    []FileColumn
	deleted int
	// failure is the first file that could not be deleted, which stops no other.
	failure error
}

// search reads the declared columns, and those where files were last seen: their fields
// may be another panel's, or have been taken out of the form.
func (s *sweep) search(ctx context.Context) error {
	var homes []*fileRow
	if err := s.system(ctx).Distinct("home_table", "home_column").Find(&homes).Error; err != nil || len(homes) == 0 {
		return err
	}
	columns := slices.Clone(s.panel.fileColumns)
	for _, row := range homes {
		if row.Table != "" && !slices.Contains(columns, row.home()) {
			columns = append(columns, row.home())
		}
	}
	s.read = []FileColumn{{}}
	db := s.panel.db.WithContext(ctx)
	for i, column := range columns {
		err := column.mentions(db, func(id string) { s.found[id] = &column })
		switch {
		case err == nil:
			s.read = append(s.read, column)
		case i < len(s.panel.fileColumns) || ctx.Err() != nil:
			return err
		default:
			s.panel.config.Logger.Warn("the sweep spares the files of a column that it cannot read", "error", err)
		}
	}
	return nil
}

func (s *sweep) judge(ctx context.Context, rows []*fileRow) error {
	config := s.panel.config
	wait := config.KeepUnusedFiles + config.KeepUnusedFiles/24 + config.Limits.QueryTime
	var unused []string
	used := map[FileColumn][]string{}
	for _, row := range rows {
		switch column := s.found[row.ID]; {
		case column != nil && (row.Unused != 0 || row.home() != *column):
			used[*column] = append(used[*column], row.ID)
		case column != nil || !slices.Contains(s.read, row.home()):
		case row.Unused == 0:
			unused = append(unused, row.ID)
		case row.unusedFor(wait, s.started):
			if err := s.remove(ctx, row); err == nil {
				s.deleted++
			} else if s.failure == nil {
				s.failure = err
			}
		}
	}
	for column, ids := range used {
		changes := map[string]any{"unused": 0, "home_table": column.Table, "home_column": column.Column}
		if err := s.update(ctx, ids, changes); err != nil {
			return err
		}
	}
	return s.update(ctx, unused, map[string]any{"unused": time.Now().Unix()})
}

// sweepRegularly runs until ctx ends. It leaves a program its first minutes.
func (p *Panel) sweepRegularly(ctx context.Context) {
	interval := min(max(p.config.KeepUnusedFiles/4, time.Second), 6*time.Hour)
	for pause := min(interval, 10*time.Minute); ; pause = interval {
		select {
		case <-ctx.Done():
			return
		case <-time.After(pause):
		}
		err := guard(func() error {
			_, err := p.Files().Sweep(ctx)
			return err
		})
		if err != nil && ctx.Err() == nil {
			p.config.Logger.Error("the sweep of unused files failed", "error", err)
		}
	}
}
