package tree

import (
	"crypto/rand"
	"slices"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// mostUnsaved bounds a draft.
const mostUnsaved = 500

// draft is the moves that a user has not saved. It is one of their preferences, so it outlasts the page,
// and is laid over the tree as that is whenever it is drawn.
type draft struct {
	// ID changes with the moves, and makes a repeated Save run once.
	ID    string `json:"id,omitempty"`
	Moves []spot `json:"moves,omitempty"`
}

func (v *View) draftName() string { return "tree moves " + v.config.Source.Path() }

func (v *View) recallDraft(c *panel.Context) (d draft, err error) {
	if v.collects {
		err = c.Preference(v.draftName(), &d)
	}
	return d, err
}

func (v *View) keepDraft(c *panel.Context, moves []spot) error {
	return c.SetPreference(v.draftName(), draft{rand.Text(), moves})
}

// replay returns an outline with moves made in it, and those that could be.
func (v *View) replay(stored *hierarchy.Outline, moves []spot) (_ *hierarchy.Outline, made []spot) {
	if len(moves) == 0 {
		return stored, nil
	}
	outline := stored.Clone()
	for _, at := range moves {
		if at, possible := at.apply(outline, v.Join != nil); possible {
			made = append(made, at)
		}
	}
	return outline, made
}

// concerning parts moves into those that belong to one partition, and the rest. A move between two ties them together.
func concerning(partition string, moves []spot) (own, others []spot) {
	tied := map[string]bool{partition: true}
	for size := 0; size < len(tied); {
		size = len(tied)
		for _, at := range moves {
			if tied[at.Origin] || tied[at.Partition] {
				tied[at.Origin], tied[at.Partition] = true, true
			}
		}
	}
	for _, at := range moves {
		if tied[at.Partition] {
			own = append(own, at)
		} else {
			others = append(others, at)
		}
	}
	return own, others
}

// collect adds a move to the draft.
func (m *moving) collect() error {
	unsaved, err := m.recallDraft(m.c)
	if err != nil {
		return err
	}
	stored, err := m.outline(m.c)
	if err != nil {
		return err
	}
	outline, moves := m.replay(stored, unsaved.Moves)
	if len(moves) >= mostUnsaved {
		return m.keeper.refuse("tree.refused.too_many", "Limit", mostUnsaved)
	}
	record, err := m.movable(m.c, m.key())
	if err != nil {
		return err
	}
	at, err := m.route(m.c, outline)
	if err != nil {
		return err
	}
	if err := m.inspectIn(m.c, outline).checkMove(record, at); err != nil {
		return err
	}
	outline, moves = m.replay(stored, append(moves, at))
	if own, others := concerning(at.Partition, moves); m.cancelOut(own, stored, outline) {
		moves = others
	}
	return m.keepDraft(m.c, moves)
}

// cancelOut reports whether moves have left an outline as it was.
func (v *View) cancelOut(moves []spot, was, is *hierarchy.Outline) bool {
	same := func(parent, partition string) bool {
		old, now := was.Children(hierarchy.Holder(parent, partition)), is.Children(hierarchy.Holder(parent, partition))
		if !v.Ordered(parent == "") {
			old, now = slices.Sorted(slices.Values(old)), slices.Sorted(slices.Values(now))
		}
		return slices.Equal(old, now)
	}
	return !slices.ContainsFunc(moves, func(at spot) bool {
		return was.Strays[at.Key] != 0 || !same(at.From, at.Origin) || !same(at.Parent, at.Partition)
	})
}

// saveDraft stores the moves of one partition, as the user now sees them.
func (v *View) saveDraft(c *panel.Context) error {
	unsaved, err := v.recallDraft(c)
	if err != nil {
		return err
	}
	own, others := concerning(c.QueryValue("tree"), unsaved.Moves)
	if own == nil {
		return v.finish(c)
	}
	notice := themes.Notice{Title: c.T("tree.saved"), Color: themes.Success}
	_, err = c.Transact(v.draftName()+" "+unsaved.ID+" "+c.QueryValue("tree"), func(c *panel.Context) (string, error) {
		if err := v.begin(c); err != nil {
			return "", err
		}
		stored, err := v.outline(c)
		if err != nil {
			return "", err
		}
		_, possible := v.replay(stored, own)
		if lost := len(own) - len(possible); lost > 0 {
			notice.Text, notice.Color = c.T("tree.saved.lost", "Count", lost), themes.Warning
		}
		if possible == nil {
			return "", nil
		}
		return "", v.commit(c, possible)
	})
	if err == nil {
		err = v.keepDraft(c, others)
	}
	if err != nil {
		return err
	}
	c.Toast(notice)
	return v.finish(c)
}

// discardDraft forgets the moves of one partition.
func (v *View) discardDraft(c *panel.Context) error {
	unsaved, err := v.recallDraft(c)
	if err != nil {
		return err
	}
	_, others := concerning(c.QueryValue("tree"), unsaved.Moves)
	if err := v.keepDraft(c, others); err != nil {
		return err
	}
	return v.finish(c)
}
