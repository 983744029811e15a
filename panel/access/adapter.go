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

// The kinds of rule, as Casbin's model names them.
const (
	grantKind = "p"
	roleKind  = "g"
)

// rule is a grant, or a user's role, which has no ability.
type rule struct {
	Kind    string `gorm:"column:kind;primaryKey;size:8"`
	Subject string `gorm:"column:subject;primaryKey;size:200"`
	Object  string `gorm:"column:object;primaryKey;size:200"`
	Ability string `gorm:"column:ability;primaryKey;size:100"`
}

func (rule) TableName() string { return "tungsten_rules" }

func (r rule) values() []string {
	if r.Kind == grantKind {
		return []string{r.Subject, r.Object, r.Ability}
	}
	return []string{r.Subject, r.Object}
}

func store(tx *gorm.DB, r rule) error {
	return tx.Clauses(clause.OnConflict{DoNothing: true}).Create(&r).Error
}

func erase(tx *gorm.DB, r rule) error {
	return tx.Where("kind = ? AND subject = ? AND object = ? AND ability = ?", r.Kind, r.Subject, r.Object, r.Ability).Delete(&rule{}).Error
}

// adapter loads Casbin's rules. Casbin's own GORM adapter needs Casbin v3.
type adapter struct{ db *gorm.DB }

func (a adapter) LoadPolicy(definition model.Model) error {
	var rules []rule
	if err := a.db.Find(&rules).Error; err != nil {
		return err
	}
	for _, r := range rules {
		if err := persist.LoadPolicyArray(append([]string{r.Kind}, r.values()...), definition); err != nil {
			return err
		}
	}
	return nil
}

// Casbin's interface demands these, and Rules stores its changes itself.

func (adapter) SavePolicy(model.Model) error { return errors.ErrUnsupported }

func (adapter) AddPolicy(string, string, []string) error { return errors.ErrUnsupported }

func (adapter) RemovePolicy(string, string, []string) error { return errors.ErrUnsupported }

func (adapter) RemoveFilteredPolicy(string, string, int, ...string) error {
	return errors.ErrUnsupported
}
