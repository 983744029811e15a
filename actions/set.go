package actions

import (
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Set is the actions of one place, such as a table's rows.
type Set struct {
	host *Host
	all  []*mounted
}

// Relations names what must be loaded with a record for [Set.Buttons], as GORM's Preload does.
func (s *Set) Relations() (relations []string) {
	for _, m := range s.all {
		relations = append(relations, m.relations...)
	}
	return relations
}

// Buttons returns those that the user gets for a record, or for nil if the actions take none or
// a selection. place starts the ids of any menus.
func (s *Set) Buttons(c *panel.Context, place string, record any, values ...Value) ([]themes.Action, error) {
	return buttons(c, s.all, place, record, gather(values))
}

// Load reads a record again with the set's Relations, if it has any.
func (s *Set) Load(c *panel.Context, record any) (any, error) {
	return s.host.load(c, record, s.Relations())
}

func (h *Host) load(c *panel.Context, record any, relations []string) (any, error) {
	if relations == nil || record == nil {
		return record, nil
	}
	return h.Source.WithTrashed().Find(c, h.Source.Key(record), relations...)
}

// ForList leaves out the actions over a selection that no listed record could take, by whether
// the list shows the records outside the trash and those in it.
func (s *Set) ForList(live, trashed bool) *Set { return &Set{s.host, forList(s.all, live, trashed)} }

func forList(all []*mounted, live, trashed bool) (kept []*mounted) {
	for _, m := range all {
		if m.items != nil {
			group := *m
			group.items = forList(m.items, live, trashed)
			kept = append(kept, &group)
		} else if m.inTrash && trashed || !m.inTrash && live {
			kept = append(kept, m)
		}
	}
	return kept
}

func buttons(c *panel.Context, all []*mounted, place string, record any, with arguments) (offered []themes.Action, err error) {
	for _, m := range all {
		button, ok, err := m.button(c, place, record, with)
		if err != nil {
			return nil, err
		}
		if ok {
			offered = append(offered, button)
		}
	}
	return offered, nil
}
