package panel

import (
	"context"
	"crypto/sha256"
	"encoding/hex"
	"encoding/json"
	"fmt"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/signal"
)

// preference is something that the panel remembers for a user.
type preference struct {
	User string `gorm:"column:user_id;primaryKey;size:190"`
	// Name is a hash, since a name may be longer than a key can be.
	Name  string `gorm:"column:name;primaryKey;size:64"`
	Value string `gorm:"column:value;not null"`
}

func (preference) TableName() string { return "tungsten_preferences" }

func preferenceOf(userID, name string) preference {
	hash := sha256.Sum256([]byte(name))
	return preference{User: userID, Name: hex.EncodeToString(hash[:])}
}

// SystemDB is the database of Tungsten's own tables, bound to this request. Do not write to it
// during a save: on SQLite that would wait for the save's own lock.
func (c *Context) SystemDB() *gorm.DB { return c.panel.systemDB.WithContext(c) }

// Preference reads what [Context.SetPreference] has stored for the user into value, a pointer.
// It leaves value alone if there is nothing, or no user. The read is cached.
func (c *Context) Preference(name string, value any) error {
	if c.user == nil {
		return nil
	}
	return c.panel.readPreference(c, c.user.ID, name, value)
}

func (p *Panel) readPreference(ctx context.Context, userID, name string, value any) error {
	own := preferenceOf(userID, name)
	query := p.systemDB.WithContext(ctx).Model(&preference{}).Where("user_id = ? AND name = ?", own.User, own.Name)
	result, err := signal.NewAggregate[preference](query, signal.Label("preference")).Get(ctx)
	if err != nil || result.IsEmpty() {
		return err
	}
	if err := json.Unmarshal([]byte(result.Data()[0].Value), value); err != nil {
		return fmt.Errorf("the preference %q: %w", name, err)
	}
	return nil
}

// SetPreference remembers a value, as JSON, for the signed-in user on all of their devices.
func (c *Context) SetPreference(name string, value any) error {
	if c.user == nil {
		return ErrForbidden
	}
	document, err := json.Marshal(value)
	if err != nil {
		return fmt.Errorf("the preference %q: %w", name, err)
	}
	own := preferenceOf(c.user.ID, name)
	own.Value = string(document)
	return c.SystemDB().Clauses(clause.OnConflict{UpdateAll: true}).Create(&own).Error
}
