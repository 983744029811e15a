package auth

import (
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
)

const sessionCookie = "tungsten_session"

func digest(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// Authenticate implements [panel.Auth].
func (a *Accounts) Authenticate(c *panel.Context) (*panel.User, error) {
	cookie := c.Cookie(sessionCookie)
	if cookie == "" {
		return nil, nil
	}
	var found user
	err := a.db.WithContext(c).Raw(`SELECT u.id, u.email, u.name, u.password_hash FROM tungsten_sessions s
		JOIN tungsten_users u ON u.id = s.user_id WHERE s.hash = ? AND s.expires > ?`, digest(cookie), time.Now().Unix()).Scan(&found).Error
	// A demo session ends with the demo's password.
	if err != nil || found.ID == "" || found.PasswordHash == "" && !a.demoOpen() {
		return nil, err
	}
	return found.public(), nil
}

// startSession always issues a new cookie, so that nobody can plant one.
func (a *Accounts) startSession(c *panel.Context, userID string) error {
	db, now, cookie := a.db.WithContext(c), time.Now(), rand.Text()
	if err := db.Where("expires <= ? OR hash = ?", now.Unix(), digest(c.Cookie(sessionCookie))).Delete(&session{}).Error; err != nil {
		return err
	}
	if err := db.Create(&session{Hash: digest(cookie), UserID: userID, Expires: now.Add(a.sessionLifetime).Unix()}).Error; err != nil {
		return err
	}
	c.SetCookie(sessionCookie, cookie, a.sessionLifetime)
	return nil
}

func (a *Accounts) logout(c *panel.Context) error {
	if err := a.db.WithContext(c).Where("hash = ?", digest(c.Cookie(sessionCookie))).Delete(&session{}).Error; err != nil {
		return err
	}
	c.SetCookie(sessionCookie, "", 0)
	return c.Redirect(c.URL("login"))
}
