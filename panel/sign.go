package panel

import (
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha256"
	"encoding/base64"
	"encoding/json"
	"fmt"
	"hash"
	"strconv"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// loadSecret returns the configured key, or the one that all instances share
// through the database.
func loadSecret(db *gorm.DB, configured string) ([]byte, error) {
	if configured != "" {
		return []byte(configured), nil
	}
	secret := setting{Name: "secret_key", Value: rand.Text() + rand.Text()}
	if err := db.Clauses(clause.OnConflict{DoNothing: true}).Create(&secret).Error; err != nil {
		return nil, fmt.Errorf("cannot store the secret key: %w", err)
	}
	if err := db.Take(&secret).Error; err != nil {
		return nil, fmt.Errorf("cannot read the secret key: %w", err)
	}
	return []byte(secret.Value), nil
}

// mac authenticates parts, and returns size bytes of the result as text.
func (p *Panel) mac(size int, parts ...string) string {
	// Setting up a hash costs more than using it.
	m, ok := p.macs.Get().(*macState)
	if !ok {
		m = &macState{hash: hmac.New(sha256.New, p.secret)}
	}
	defer p.macs.Put(m)
	m.text = m.text[:0]
	for _, part := range parts {
		m.text = append(append(strconv.AppendInt(m.text, int64(len(part)), 10), ':'), part...)
	}
	m.hash.Reset()
	m.hash.Write(m.text)
	m.text = m.hash.Sum(m.text[:0])
	return base64.RawURLEncoding.EncodeToString(m.text[:size])
}

type macState struct {
	hash hash.Hash
	text []byte
}

func (c *Context) signature(purpose, payload string) string {
	if c.user == nil {
		return c.panel.mac(sha256.Size, "signed for a browser", c.own(), c.browserID(), purpose, payload)
	}
	return c.panel.mac(sha256.Size, "signed", c.own(), c.user.ID, purpose, payload)
}

// Sign encodes value as JSON for a trip through the browser, bound to purpose and
// to this user, or to a stranger's browser. The user can read the value but cannot
// change it.
func (c *Context) Sign(purpose string, value any) (string, error) {
	document, err := json.Marshal(value)
	if err != nil {
		return "", err
	}
	payload := base64.RawURLEncoding.EncodeToString(document)
	return payload + "." + c.signature(purpose, payload), nil
}

// Verify decodes what [Context.Sign] made into target. It reports false if the
// text was altered, or was made for another user or purpose.
func (c *Context) Verify(purpose, signed string, target any) bool {
	payload, signature, _ := strings.Cut(signed, ".")
	if !hmac.Equal([]byte(signature), []byte(c.signature(purpose, payload))) {
		return false
	}
	document, err := base64.RawURLEncoding.DecodeString(payload)
	return err == nil && json.Unmarshal(document, target) == nil
}

// Fingerprint is a short text that differs between different values of a field,
// and from which the value cannot be worked out. See [Edit.Seen].
func (c *Context) Fingerprint(value any) string {
	return c.panel.mac(9, "fingerprint", model.Fingerprint(value))
}
