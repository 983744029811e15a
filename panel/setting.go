package panel

import (
	"encoding/json"
	"fmt"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/signal"
)

// settingPrefix keeps an application's settings apart from the kernel's own, such as the secret key.
const settingPrefix = "app."

// settings is the database of the settings: within a transaction that one, if it can reach them.
func (c *Context) settings() *gorm.DB {
	switch {
	case c.panel.systemDB == c.panel.db:
		return c.DB()
	case c.system != nil:
		return c.system.WithContext(c)
	default:
		return c.SystemDB()
	}
}

// Setting reads what [Context.SetSetting] has stored under a name into value, a pointer. It leaves
// value alone if there is nothing. The read is cached, and a live page follows it.
func (c *Context) Setting(name string, value any) error {
	query := c.settings().Model(&setting{}).Where("name = ?", settingPrefix+name)
	result, err := signal.NewAggregate[setting](query, signal.Label("setting "+name)).Get(c)
	if err != nil || result.IsEmpty() {
		return err
	}
	if err := json.Unmarshal([]byte(result.Data()[0].Value), value); err != nil {
		return fmt.Errorf("the setting %q: %w", name, err)
	}
	return nil
}

// SetSetting stores a value, as JSON, for the whole panel. The name has at most 90 characters. It asks for no ability.
func (c *Context) SetSetting(name string, value any) error {
	const longestName = 90
	document, err := json.Marshal(value)
	if err == nil && len(name) > longestName {
		err = fmt.Errorf("its name has more than %d characters", longestName)
	}
	if err != nil {
		return fmt.Errorf("the setting %q: %w", name, err)
	}
	return c.settings().Clauses(clause.OnConflict{UpdateAll: true}).Create(&setting{settingPrefix + name, string(document)}).Error
}
