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
package access

import (
	"errors"
	"fmt"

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
	return &Rules{enforcer}, nil
}

// Reload reads the rules again, to see what another process has changed.
func (r *Rules) Reload() error { return r.enforcer.LoadPolicy() }

// Allows reports whether the user has the ability on the resource.
func (r *Rules) Allows(userID string, ability Ability, resource string) bool {
	allowed, err := r.enforcer.Enforce(userPrefix+userID, resource, string(ability))
	return allowed && err == nil
}

// Grant gives a role abilities on a resource.
func (r *Rules) Grant(role, resource string, abilities ...Ability) error {
	return eachRule(r.enforcer.AddPolicy, role, resource, abilities)
}

// Revoke takes abilities on a resource from a role.
func (r *Rules) Revoke(role, resource string, abilities ...Ability) error {
	return eachRule(r.enforcer.RemovePolicy, role, resource, abilities)
}

func eachRule(change func(...any) (bool, error), role, resource string, abilities []Ability) error {
	if role == "" || resource == "" || len(abilities) == 0 {
		return errors.New("access: a rule needs a role, a resource and at least one ability")
	}
	for _, ability := range abilities {
		if _, err := change(rolePrefix+role, resource, string(ability)); err != nil {
			return err
		}
	}
	return nil
}

// Assign gives a user a role.
func (r *Rules) Assign(userID, role string) error {
	_, err := r.enforcer.AddGroupingPolicy(userPrefix+userID, rolePrefix+role)
	return err
}

// Unassign takes a role from a user.
func (r *Rules) Unassign(userID, role string) error {
	_, err := r.enforcer.RemoveGroupingPolicy(userPrefix+userID, rolePrefix+role)
	return err
}
