// Package inbox stores notifications, one row for each recipient, in the table
// tungsten_notifications. The panel checks what goes in, and draws what comes out.
package inbox

import (
	"context"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/signal"
)

// batch keeps a statement's size and bindings within what each database takes.
const batch = 100

// Deliver gives each of users an unread copy of entry, or none of them.
func Deliver(db *gorm.DB, entry Entry, users []string) error {
	return db.Transaction(func(tx *gorm.DB) error {
		for some := range slices.Chunk(users, batch) {
			copies := slices.Repeat([]Entry{entry}, len(some))
			for i, user := range some {
				copies[i].User, copies[i].Unread = user, true
			}
			if err := tx.Create(copies).Error; err != nil {
				return err
			}
		}
		return nil
	})
}

// Trim removes all but the newest keep entries of each of users.
func Trim(db *gorm.DB, users []string, keep int) error {
	for some := range slices.Chunk(users, batch) {
		var full []string
		err := db.Model(&Entry{}).Where("user_id IN ?", some).Group("user_id").Having("COUNT(*) > ?", keep).Pluck("user_id", &full).Error
		if err != nil {
			return err
		}
		for _, user := range full {
			box := Of(db, user)
			var newestToGo int64
			if err := box.entries.Select("id").Order("id DESC").Offset(keep).Limit(1).Find(&newestToGo).Error; err != nil {
				return err
			}
			if err := box.Clear(newestToGo); err != nil {
				return err
			}
		}
	}
	return nil
}

// Box is the entries of one user. Nothing that it does reaches another's.
type Box struct{ entries *gorm.DB }

// Of returns a user's box.
func Of(db *gorm.DB, user string) Box {
	return Box{db.Model(&Entry{}).Where("user_id = ?", user).Session(&gorm.Session{})}
}

// Unread counts the unread entries. The count is cached until the table changes.
func (b Box) Unread(ctx context.Context) (int, error) {
	return signal.NewQuery[Entry](b.entries.Where("unread = ?", true), signal.Label("unread notifications")).Total(ctx)
}

// Newest returns up to n entries, the newest first.
func (b Box) Newest(n int) (entries []Entry, err error) {
	err = b.entries.Order("id DESC").Limit(n).Find(&entries).Error
	return entries, err
}

// MarkRead marks one entry as read.
func (b Box) MarkRead(id int64) error {
	return b.entries.Where("id = ?", id).Update("unread", false).Error
}

// MarkUnread marks one entry as unread.
func (b Box) MarkUnread(id int64) error {
	return b.entries.Where("id = ?", id).Update("unread", true).Error
}

// MarkAllRead marks an entry and all older ones as read.
func (b Box) MarkAllRead(newest int64) error {
	return b.entries.Where("id <= ? AND unread = ?", newest, true).Update("unread", false).Error
}

// Remove removes one entry.
func (b Box) Remove(id int64) error { return b.entries.Where("id = ?", id).Delete(&Entry{}).Error }

// Clear removes an entry and all older ones.
func (b Box) Clear(newest int64) error {
	return b.entries.Where("id <= ?", newest).Delete(&Entry{}).Error
}
