package panel

import (
	"crypto/sha256"
	"errors"
	"math"
	"net/http"
	"strconv"
	"time"
)

// Throttle limits how often one visitor's address may try something. Attempts are
// kept in the database, so the limit holds across restarts and instances.
type Throttle struct {
	// Name keeps this throttle's attempts apart from others'.
	Name string
	// Limit is how many attempts are admitted within any Window.
	Limit  int
	Window time.Duration
}

// Throttled is the error of an attempt that was not admitted. It is answered with 429.
type Throttled struct {
	Limit int
	// Seconds is how long it is until the next attempt is admitted.
	Seconds int
}

func (t *Throttled) Error() string { return t.refusal().Error() }

// Unwrap returns the [*Error] that tells the user.
func (t *Throttled) Unwrap() error { return t.refusal() }

func (t *Throttled) refusal() *Error {
	return &Error{Status: http.StatusTooManyRequests, Message: "error.throttled", Params: []any{"Limit", t.Limit, "Count", t.Seconds}}
}

// who counts an IPv6 network as one address, since its owner has them all.
func (t Throttle) who(c *Context, subject string) string {
	address := c.ClientIP()
	if network, err := address.Prefix(64); err == nil && address.Is6() {
		address = network.Addr()
	}
	return c.panel.mac(sha256.Size, "throttle", t.Name, address.String(), subject)
}

// Admit counts an attempt, or fails with [*Throttled]. subject, which may be "",
// divides the count further, as by an account. Call it before the work and outside
// any transaction, so that attempts made at the same time count too.
func (t Throttle) Admit(c *Context, subject string) error {
	if t.Limit < 1 || t.Window < time.Second {
		return errors.New("panel: a Throttle needs a Limit of 1 or more, and a Window of a second or more")
	}
	db, now := c.panel.systemDB.WithContext(c), time.Now().Unix()
	if err := db.Where("expires <= ?", now).Delete(&attempt{}).Error; err != nil {
		return err
	}
	mine := attempt{Who: t.who(c, subject), Expires: now + int64(math.Ceil(t.Window.Seconds()))}
	if err := db.Create(&mine).Error; err != nil {
		return err
	}
	var others []attempt
	if err := db.Where("who = ? AND id <> ?", mine.Who, mine.ID).Order("expires").Find(&others).Error; err != nil || len(others) < t.Limit {
		return err
	}
	// A refused attempt does not count, or the wait would never end.
	if err := db.Delete(&mine).Error; err != nil {
		return err
	}
	refused := &Throttled{Limit: t.Limit, Seconds: max(int(others[0].Expires-now), 1)}
	c.SetHeader("Retry-After", strconv.Itoa(refused.Seconds))
	return refused
}

// Forgive forgets the visitor's attempts, as after a login that has succeeded.
func (t Throttle) Forgive(c *Context, subject string) error {
	return c.panel.systemDB.WithContext(c).Where("who = ?", t.who(c, subject)).Delete(&attempt{}).Error
}
