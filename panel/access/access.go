// Package access decides who may do what, with Casbin.
//
// A role is granted abilities on a resource, named by its slug, and a user is
// assigned roles. Whatever no rule allows is forbidden.
//
//	rules := p.Access()
//	err := rules.Grant("editor", "orders", access.View, access.Update)
//	err = rules.Assign(user.ID, "editor")
//
// Rules are stored in the table tungsten_rules, and hold from the next request.
// Names match exactly. They have up to 190 characters (an ability 100), no spaces
// at their ends, and, except for a user's ID, no commas.
package access

import (
	"cmp"
	"errors"
	"fmt"
	"sync"

	"github.com/casbin/casbin/v2"
	"github.com/casbin/casbin/v2/model"
	"gorm.io/gorm"
)

// Ability is something that a user can do to a resource.
type Ability string

// The abilities of every resource. Whatever touches stored records also needs View.
const (
	View   Ability = "view"
	Create Ability = "create"
	Update Ability = "update"
	Delete Ability = "delete"
	Export Ability = "export"
	// Import lets a user bring a file. Each of its rows then needs Create or Update.
	Import Ability = "import"
	// Restore and ForceDelete are for the trashed records of a model with soft deletes.
	Restore     Ability = "restore"
	ForceDelete Ability = "force-delete"
)

// Administrator is the role that may do everything.
const Administrator = "administrator"

// The prefixes keep a user who is named like a role from having that role.
const (
	userPrefix = "user:"
	rolePrefix = "role:"
)

const casbinModel = `
[request_definition]
r = sub, obj, act
[policy_definition]
p = sub, obj, act
[role_definition]
g = _, _
[policy_effect]
e = some(where (p.eft == allow))
[matchers]
m = r.obj == p.obj && r.act == p.act && g(r.sub, p.sub) || g(r.sub, "` + rolePrefix + Administrator + `")
`

// Rules are the grants and roles of a panel. They are safe for concurrent use.
type Rules struct {
	// enforcer is the synced one: Casbin's cached enforcer keeps revoked grants.
	enforcer *casbin.SyncedEnforcer
	db       *gorm.DB
	// changing keeps a reload from putting back what was revoked while it read.
	changing sync.Mutex
}

// Open loads the rules stored in db, on which [Migrations] has run.
func Open(db *gorm.DB) (*Rules, error) {
	definition, err := model.NewModelFromString(casbinModel)
	if err != nil {
		return nil, err
	}
	enforcer, err := casbin.NewSyncedEnforcer(definition, adapter{db})
	if err != nil {
		return nil, fmt.Errorf("cannot load the access rules: %w", err)
	}
	// Casbin would not store a rule that it knows, though another process may
	// have removed it since.
	enforcer.EnableAutoSave(false)
	return &Rules{enforcer: enforcer, db: db}, nil
}

// Reload reads the rules again, to see what another process has changed.
func (r *Rules) Reload() error {
	r.changing.Lock()
	defer r.changing.Unlock()
	return r.enforcer.LoadPolicy()
}

// Allows reports whether the user has the ability on the resource.
func (r *Rules) Allows(userID string, ability Ability, resource string) bool {
	allowed, err := r.enforcer.Enforce(userPrefix+userID, resource, string(ability))
	return allowed && err == nil
}

// Grant gives a role abilities on a resource.
func (r *Rules) Grant(role, resource string, abilities ...Ability) error {
	return r.changeGrants(store, r.enforcer.AddPolicy, role, resource, abilities)
}

// Revoke takes abilities on a resource from a role.
func (r *Rules) Revoke(role, resource string, abilities ...Ability) error {
	return r.changeGrants(erase, r.enforcer.RemovePolicy, role, resource, abilities)
}

// Assign gives a user a role.
func (r *Rules) Assign(userID, role string) error {
	return r.changeRole(store, r.enforcer.AddGroupingPolicy, userID, role)
}

// Unassign takes a role from a user.
func (r *Rules) Unassign(userID, role string) error {
	return r.changeRole(erase, r.enforcer.RemoveGroupingPolicy, userID, role)
}

// A change is made in the database, and then in the enforcer's memory.
type (
	inDatabase func(tx *gorm.DB, r rule) error
	inMemory   func(values ...any) (bool, error)
)

func (r *Rules) changeGrants(write inDatabase, remember inMemory, role, resource string, abilities []Ability) error {
	if len(abilities) == 0 {
		return errors.New("access: a rule needs at least one ability")
	}
	wrong := cmp.Or(checkName("role", role, longestName), checkName("resource", resource, longestName))
	rules := make([]rule, len(abilities))
	for i, ability := range abilities {
		wrong = cmp.Or(wrong, checkName("ability", string(ability), longestAbility))
		rules[i] = rule{grantKind, rolePrefix + role, resource, string(ability)}
	}
	if wrong != nil {
		return wrong
	}
	return r.change(write, remember, rules...)
}

func (r *Rules) changeRole(write inDatabase, remember inMemory, userID, role string) error {
	if wrong := cmp.Or(checkText("user ID", userID, longestName), checkName("role", role, longestName)); wrong != nil {
		return wrong
	}
	return r.change(write, remember, rule{Kind: roleKind, Subject: userPrefix + userID, Object: rolePrefix + role})
}

func (r *Rules) change(write inDatabase, remember inMemory, rules ...rule) error {
	r.changing.Lock()
	defer r.changing.Unlock()
	err := r.db.Transaction(func(tx *gorm.DB) error {
		for _, changed := range rules {
			if err := write(tx, changed); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		return err
	}
	for _, changed := range rules {
		if _, err := remember(changed.values()); err != nil {
			return err
		}
	}
	return nil
}
