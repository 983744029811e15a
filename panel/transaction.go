package panel

import (
	"crypto/sha256"
	"errors"
	"strconv"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// submissionLifetime is how long a repeated post is recognised as one.
const submissionLifetime = 24 * time.Hour

var (
	errRepeated  = errors.New("the submission has run before")
	errContended = errors.New("another post of the submission went first")
)

// Transact runs fn in a transaction, with a Context whose DB is that transaction.
// It refuses a request that is not a post with a valid CSRF token. If once is not
// empty and this user has used it within a day, Transact returns the result of
// that time instead. Save records through a [Source], which checks the user's rights.
func (c *Context) Transact(once string, fn func(c *Context) (string, error)) (result string, err error) {
	if !c.verified {
		return "", errExpired
	}
	// What fn leaves for after the handler, and what it tells the user, count only if it is committed.
	defer func(afterwards, toasts int) {
		if err != nil {
			c.afterwards, c.toasts = c.afterwards[:afterwards], c.toasts[:toasts]
		}
	}(len(c.afterwards), len(c.toasts))
	run := func(tx *gorm.DB) error {
		return guard(func() (err error) {
			result, err = fn(&Context{Context: c.Context, exchange: c.exchange, db: tx})
			return err
		})
	}
	if once == "" {
		err = c.atomically(run)
		return result, err
	}
	system, shared := c.panel.systemDB.WithContext(c), c.panel.systemDB == c.panel.db
	if shared {
		system = c.DB()
	}
	who := ""
	if c.user != nil {
		who = c.user.ID
	}
	now := time.Now()
	claim := submission{Token: c.panel.mac(sha256.Size, "once", who, c.withoutFreshTickets(once)), Expires: now.Add(submissionLifetime).Unix()}
	attempt := func(tx *gorm.DB) error {
		// A second post waits at this insert until the first has committed or failed.
		err := tx.Create(&claim).Error
		if v, _ := dialect.Of(tx).Violated(err); v.Rule == dialect.Unique {
			return errRepeated
		}
		if dialect.Of(tx).Deadlocked(err) {
			return errContended
		}
		if err == nil && shared {
			err = run(tx)
		} else if err == nil {
			c.system = tx
			defer func() { c.system = nil }()
			err = c.DB().Transaction(run)
		}
		if err != nil {
			return err
		}
		return tx.Model(&claim).Update("record", result).Error
	}
	// When a post fails, MySQL lets one that waited for it go on, and undoes the others.
	for err = errContended; errors.Is(err, errContended); {
		err = system.Transaction(attempt)
	}
	if errors.Is(err, errRepeated) {
		err = system.Take(&claim).Error
		return claim.Record, err
	}
	if err == nil {
		// The record is saved whether or not the sweep works, and the next will try again.
		system.Where("expires < ?", now.Unix()).Delete(&submission{})
	}
	return result, err
}

// atomically runs fn in a transaction, or in a savepoint of the one that c is in. GORM never releases its
// savepoints, and each that is open makes every later write of SQLite's slower.
func (c *Context) atomically(fn func(tx *gorm.DB) error) error {
	if !c.transacting() {
		return c.DB().Transaction(fn)
	}
	// MySQL would replace an outer savepoint of the same name.
	name := "tungsten_" + strconv.FormatInt(c.savepoints.Add(1), 10)
	defer c.savepoints.Add(-1)
	if err := c.DB().Exec("SAVEPOINT " + name).Error; err != nil {
		return err
	}
	if err := fn(c.DB()); err != nil {
		// If the database has undone the whole transaction, that is what fails next.
		if c.DB().Exec("ROLLBACK TO SAVEPOINT "+name).Error == nil {
			c.DB().Exec("RELEASE SAVEPOINT " + name)
		}
		return err
	}
	return c.DB().Exec("RELEASE SAVEPOINT " + name).Error
}
