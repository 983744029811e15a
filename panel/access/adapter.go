package access

import (
	"errors"

	"github.com/casbin/casbin/v2/model"
	"github.com/casbin/casbin/v2/persist"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/panel/migrate"
)

// Migrations creates the table of rules.
func Migrations() migrate.Set {
	return migrate.Set{Name: "access", Steps: []migrate.Step{migrate.Tables(&rule{})}}
}

// rule is a grant (kind "p") or a user's role (kind "g", with no ability).
type rule struct {
	Kind    string `gorm:"column:kind;primaryKey;size:8"`
	Subject string `gorm:"column:subject;primaryKey;size:200"`
	Object  string `gorm:"column:object;primaryKey;size:200"`
	Ability string `gorm:"column:ability;primaryKey;size:100"`
}

func (rule) TableName() string { return "tungsten_rules" }

func newRule(kind string, values []string) *rule {
	var padded [3]string
	copy(padded[:], values)
	return &rule{kind, padded[0], padded[1], padded[2]}
}

// adapter stores Casbin's rules. Casbin's own GORM adapter needs Casbin v3.
type adapter struct{ db *gorm.DB }

func (a adapter) LoadPolicy(definition model.Model) error {
	var rules []rule
	if err := a.db.Find(&rules).Error; err != nil {
		return err
	}
	for _, r := range rules {
		line := []string{r.Kind, r.Subject, r.Object}
		if r.Kind == "p" {
			line = append(line, r.Ability)
		}
		if err := persist.LoadPolicyArray(line, definition); err != nil {
			return err
		}
	}
	return nil
}

func (a adapter) AddPolicy(_, kind string, values []string) error {
	return a.db.Clauses(clause.OnConflict{DoNothing: true}).Create(newRule(kind, values)).Error
}

func (a adapter) RemovePolicy(_, kind string, values []string) error {
	r := newRule(kind, values)
	return a.db.Where("kind = ? AND subject = ? AND object = ? AND ability = ?", r.Kind, r.Subject, r.Object, r.Ability).Delete(&rule{}).Error
}

// Casbin's interface demands these two, and Rules calls neither.

func (adapter) SavePolicy(model.Model) error { return errors.ErrUnsupported }

func (adapter) RemoveFilteredPolicy(string, string, int, ...string) error {
	return errors.ErrUnsupported
}
