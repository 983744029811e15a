package panel

import (
	"cmp"

	"github.com/tungsten-panel/tungsten/panel/access"
)

// Can reports whether the user's roles give them an ability on the source. Nobody can
// create, update, delete or restore the records of a read-only one.
func (s AnySource) Can(c *Context, ability access.Ability) bool {
	writes := inherited(ability) == access.Update && s.reach&unwritten == 0
	return (!writes || !s.ReadOnly()) && s.granted(c, ability)
}

func (s AnySource) granted(c *Context, ability access.Ability) bool {
	switch {
	case s.nesting != nil && !s.parent.Can(c, access.View):
		return false
	case s.home != nil:
		return s.home.granted(c, ability)
	case s.nesting != nil:
		return s.parent.Can(c, inherited(ability))
	default:
		return c.Can(ability, s.slug)
	}
}

// inherited is the ability on its parent that a record without a resource goes by.
func inherited(ability access.Ability) access.Ability {
	switch ability {
	case access.Create, access.Delete, access.Restore, access.ForceDelete:
		return access.Update
	default:
		return ability
	}
}

// Allows reports whether the user has an ability on one record: their roles must give it,
// and no policy take it away. A record that they may not view allows them nothing.
func (s AnySource) Allows(c *Context, ability access.Ability, record any) bool {
	if !s.Can(c, ability) {
		return false
	}
	for _, own := range s.withHome() {
		if policy := own.policies[ability]; policy != nil && record != nil && !policy(c, record) {
			return false
		}
	}
	if ability == access.View {
		return true
	}
	if s.nesting != nil && s.home == nil && !s.parentAllows(c, inherited(ability)) {
		return false
	}
	return ability == access.Create || s.Allows(c, access.View, record)
}

var abilities = map[Operation]access.Ability{
	Update: access.Update, Create: access.Create, Delete: access.Delete, Restore: access.Restore, ForceDelete: access.ForceDelete,
	Attach: access.Update, Detach: access.Update, Use: access.Update,
}

// Permits reports whether [Source.Write] would let the user do an operation to a record.
// With a nil record it reports whether it might for some. ability is as in a [Change].
func (s AnySource) Permits(c *Context, operation Operation, ability access.Ability, record any) bool {
	own, relates, joined := abilities[operation], operation == Attach || operation == Detach, s.nesting != nil && s.tie.Joined()
	switch {
	case operation == Use:
		s = s.including(unwritten)
	case s.readOnly, s.ReadOnly() && (!relates || !joined): // A link is no part of the record at its end.
		return false
	case relates && (s.nesting == nil || operation == Detach && !s.tie.Optional()):
		return false
	case (operation == Restore || operation == ForceDelete) && !s.SoftDeletes():
		return false
	case (relates || joined && operation == Create) && !s.parentAllows(c, access.Update):
		return false
	case s.nesting != nil && operation == Create && s.parentTrashed(c):
		return false
	case relates && joined:
		own = access.View
	}
	return s.Allows(c, cmp.Or(ability, own), record)
}

// reaching returns the source in which an operation finds its record.
func (s AnySource) reaching(operation Operation) AnySource {
	switch operation {
	case Restore, ForceDelete:
		return s.including(trashed)
	case Attach:
		return s.including(others)
	default:
		return s
	}
}
