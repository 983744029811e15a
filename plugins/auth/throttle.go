package auth

import (
	"time"

	"github.com/tungsten-panel/tungsten/panel"
)

// throttleKey counts an IPv6 network as one address, since its owner has them all.
func throttleKey(c *panel.Context, email string) string {
	address := c.ClientIP()
	if network, err := address.Prefix(64); err == nil && address.Is6() {
		address = network.Addr()
	}
	return digest(address.String() + " " + email)
}

// admit records an attempt before its password is checked, so that parallel
// guesses count too. It returns the seconds to wait if there were too many.
func (a *Accounts) admit(c *panel.Context, who string) (wait int, err error) {
	db, now := a.db.WithContext(c), time.Now().Unix()
	if err := db.Where("expires <= ?", now).Delete(&attempt{}).Error; err != nil {
		return 0, err
	}
	mine := attempt{Who: who, Expires: now + 60}
	if err := db.Create(&mine).Error; err != nil {
		return 0, err
	}
	var others []attempt
	if err := db.Where("who = ? AND id <> ?", who, mine.ID).Order("expires").Find(&others).Error; err != nil {
		return 0, err
	}
	if len(others) < a.maxFailures {
		return 0, nil
	}
	// A refused attempt is not a failure, or the wait would never end.
	return max(int(others[0].Expires-now), 1), db.Delete(&mine).Error
}

func (a *Accounts) forgive(c *panel.Context, who string) error {
	return a.db.WithContext(c).Where("who = ?", who).Delete(&attempt{}).Error
}
