package access

import (
	"slices"
	"strings"
)

// Holders returns the IDs of the users who have a role, sorted.
func (r *Rules) Holders(role string) ([]string, error) {
	if err := checkName("role", role, longestName); err != nil {
		return nil, err
	}
	assignments, err := r.enforcer.GetFilteredGroupingPolicy(1, rolePrefix+role)
	var users []string
	for _, assignment := range assignments {
		if user, ok := strings.CutPrefix(assignment[0], userPrefix); ok {
			users = append(users, user)
		}
	}
	slices.Sort(users)
	return users, err
}
