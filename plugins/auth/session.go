package auth

import (
	"context"
	"crypto/rand"
	"crypto/sha256"
	"encoding/hex"
	"sync"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

const sessionCookie = "tungsten_session"

func digest(secret string) string {
	sum := sha256.Sum256([]byte(secret))
	return hex.EncodeToString(sum[:])
}

// visit is a session with its user.
type visit struct {
	User    user  `gorm:"embedded"`
	Expires int64 `gorm:"column:expires"`
}

// visits keeps a Signal for each recent session, so that most requests need no
// query for it. The bus ends a session at once, and another program within a second.
type visits struct {
	mu     sync.Mutex
	byHash map[string]*signal.Computed[visit]
}

const mostVisits = 10_000

func (v *visits) read(c *panel.Context, db *gorm.DB, hash string) (visit, error) {
	v.mu.Lock()
	session := v.byHash[hash]
	v.mu.Unlock()
	if session == nil {
		session = signal.NewComputed(func(ctx context.Context) (found visit, err error) {
			err = db.WithContext(ctx).Raw(`SELECT u.id, u.email, u.name, u.password_hash, s.expires FROM tungsten_sessions s
				JOIN tungsten_users u ON u.id = s.user_id WHERE s.hash = ?`, hash).Scan(&found).Error
			return found, err
		}, signal.Label("session"), signal.PollingInterval(time.Second))
	}
	found, err := session.Get(c)
	v.mu.Lock()
	defer v.mu.Unlock()
	// A made-up cookie takes no memory.
	if found.User.ID == "" {
		delete(v.byHash, hash)
	} else if v.byHash[hash] == nil {
		if v.byHash == nil || len(v.byHash) >= mostVisits {
			v.byHash = map[string]*signal.Computed[visit]{}
		}
		v.byHash[hash] = session
	}
	return found, err
}

// Authenticate implements [panel.Auth].
func (a *Accounts) Authenticate(c *panel.Context) (*panel.User, error) {
	cookie := c.Cookie(sessionCookie)
	if cookie == "" {
		return nil, nil
	}
	found, err := a.visits.read(c, a.db, digest(cookie))
	// A demo session ends with the demo's password.
	if err != nil || found.Expires <= time.Now().Unix() || found.User.PasswordHash == "" && !a.demoOpen() {
		return nil, err
	}
	return found.User.public(), nil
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
