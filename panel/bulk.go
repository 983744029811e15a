package panel

import (
	"context"
	"crypto/rand"
	"errors"
	"net/http"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/spool"
)

// bulkBatch is how many records share a transaction.
const bulkBatch = 200

// ErrRepeated is the error of a [Source.WriteAll] whose Once has been used before.
var ErrRepeated error = &Error{Status: http.StatusConflict, Message: "error.repeated"}

// WriteAll is [Source.Write] for each selected record.
//
// It first notes which records match, so each is written once, whatever the writes change.
// They are then loaded and committed in batches, in constant memory and without the
// request's time limit. A record that is refused or fails is undone alone, and counted.
// An error means that the rest was not tried; the tally holds what was done before.
// In a job, it reports the progress.
func (s AnySource) WriteAll(c *Context, operation Operation, selection Selection, change AnyChange) (Tally, error) {
	b := &bulk{writer: s.writer(operation, change), selection: selection}
	b.several = true
	err := b.run(c)
	return b.tally, err
}

type bulk struct {
	*writer
	selection Selection
	tally     Tally
}

func (b *bulk) run(c *Context) (err error) {
	if c.verified && !b.Permits(c, b.operation, b.Ability, nil) || !b.Keyed() {
		return ErrForbidden
	}
	defer b.forgetRows(c)
	mine := rand.Text()
	if first, err := c.Transact(b.Once, func(*Context) (string, error) { return mine, nil }); err != nil {
		return err
	} else if first != mine {
		return ErrRepeated
	}
	renew := c.renewableClock()
	defer renew()
	var keys spool.Lines
	defer func() { err = errors.Join(err, keys.Close()) }()
	malformed, err := b.noteKeys(c, b.selection, &keys)
	if err != nil {
		return err
	}
	for range malformed {
		b.tally.add(c, "", errGone)
	}
	// All that is deleted together carries one time, by which it can be restored together.
	db := c.db
	if b.operation == Delete {
		now := db.NowFunc()
		db = db.Session(&gorm.Session{NowFunc: func() time.Time { return now }})
	}
	done := 0
	return keys.Batches(bulkBatch, func(batch []string) error {
		renew()
		started := time.Now()
		err := b.commit(&Context{Context: c.Context, exchange: c.exchange, db: db}, batch)
		if err != nil {
			return err
		}
		done += len(batch)
		if c.job.Progress(done, keys.Len()); len(batch) == bulkBatch {
			c.LetOthersWrite(time.Since(started))
		}
		return nil
	})
}

// LetOthersWrite pauses between the transactions of long work, of which the last has taken a time.
// Others wait for SQLite's one writer, and only poll for it. With any other database it returns at once.
func (c *Context) LetOthersWrite(taken time.Duration) {
	if dialect.Of(c.db) == dialect.SQLite && !c.transacting() {
		time.Sleep(taken / 8)
	}
}

// renewableClock returns a function that gives c the whole of Limits.QueryTime again, and keeps its values.
func (c *Context) renewableClock() (renew func()) {
	if c.request.unattended {
		return func() {}
	}
	values, stopFirst, stopLast := context.WithoutCancel(c.Context), c.stopClock, func() {}
	c.stopClock = func() { stopFirst(); stopLast() }
	return func() {
		stopLast()
		ctx, cancel := context.WithTimeout(values, c.Limits().QueryTime)
		unlink := context.AfterFunc(c.unhurried, cancel)
		c.Context, stopLast = ctx, func() { unlink(); cancel() }
	}
}

var errGone = &Error{Status: http.StatusNotFound, Message: "error.gone"}

// commit writes one batch. Its records count only once that has committed.
func (b *bulk) commit(c *Context, keys []string) error {
	tally := b.tally.clone()
	// The tally speaks for all records.
	defer func(toasts int) { c.toasts = c.toasts[:toasts] }(len(c.toasts))
	_, err := c.Transact("", func(c *Context) (string, error) {
		records, err := b.loadBatch(c, keys)
		if err != nil {
			return "", err
		}
		for range len(keys) - len(records) {
			tally.add(c, "", errGone)
		}
		for _, record := range records {
			r, title := b.newRow(), b.Title(c, record)
			key, err := c.Transact("", func(c *Context) (string, error) { return b.process(c, r, record) })
			if err == nil {
				tally.Done, tally.Last = tally.Done+1, key
				continue
			}
			// Then the database has undone the whole batch, not just this record.
			if c.Err() != nil || b.model.Dialect.Deadlocked(err) {
				return "", err
			}
			tally.add(c, title, b.explain(c, r, err))
		}
		return "", nil
	})
	if err == nil {
		b.tally = tally
	}
	return err
}

func (b *bulk) loadBatch(c *Context, keys []string) ([]any, error) {
	if err := b.prepare(c); err != nil {
		return nil, err
	}
	where, err := b.having(c, keys)
	if err != nil {
		return nil, err
	}
	if err := b.lock(c, where); err != nil {
		return nil, err
	}
	return b.loadSelected(c, b.selection, keys, where, b.Relations)
}
