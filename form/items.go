package form

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// repetition is what the input of a repeater has besides the others.
type repetition struct {
	// items are in the order of the page. known lists them, and those that the user
	// has removed, with the stored ones in their stored order.
	items []*part
	known []item
	// records holds the stored items by their keys.
	records map[string]any
	// excess is whether the post had more items than the limit, and overfull whether the record has.
	excess, overfull bool
	// omitted counts the items past the limit, which a view page leaves out.
	omitted int
	// lost is whether somebody else has deleted a row that the user has changed.
	lost bool
}

func (in *input) inTable() bool { return in.accessor().Kind == model.Children }

// sorted returns the items of a record in the order that they are shown.
func (in *input) sorted(record any) []any {
	items := in.accessor().Items(record)
	if position := in.inner.position; position != nil {
		slices.SortStableFunc(items, func(a, b any) int { return order(position.Get(a), position.Get(b)) })
	}
	return items
}

// keysOf tells equal items of a JSON list apart by their count.
func (in *input) keysOf(records []any) []string {
	keys, count := make([]string, len(records)), map[string]int{}
	for i, record := range records {
		if in.inTable() {
			keys[i] = in.inner.model.Key.Of(record)
			continue
		}
		document, _ := json.Marshal(record) // It was read from JSON, or will fail to be saved as that.
		key := in.c().Fingerprint(string(document))
		keys[i], count[key] = key+strconv.Itoa(count[key]), count[key]+1
	}
	return keys
}

func (in *input) blockOf(record any) string {
	if field := in.inner.blockType; field != nil {
		return field.Kind.Format(field.Get(record))
	}
	return ""
}

// openItems lists the items of a fresh form, and returns the ids of those that it
// shows, with what a hook has made of them.
func (in *input) openItems() (ids []int, filled map[int]any) {
	stored := in.sorted(in.part.base)
	in.records, in.known = map[string]any{}, nil
	if limit := in.c().Limits().RepeaterItems; in.part.sheet.viewing && len(stored) > limit {
		stored, in.omitted = stored[:limit], len(stored)-limit
	} else if in.overfull = len(stored) > limit; in.overfull {
		return nil, nil
	}
	keys := in.keysOf(stored)
	for i, record := range stored {
		in.records[keys[i]], in.known, ids = record, append(in.known, item{i, keys[i], in.blockOf(record)}), append(ids, i)
	}
	if in.part.filled != nil {
		records := in.sorted(in.part.filled)
		ids, filled = nil, map[int]any{}
		for i, key := range in.keysOf(records) {
			id := slices.Index(keys, key)
			if id < 0 || filled[id] != nil {
				id = in.know("", in.blockOf(records[i]))
			}
			ids, filled[id] = append(ids, id), records[i]
		}
	}
	if repeater := in.repeater(); in.part.isNew() && ids == nil && in.inner.blockType == nil {
		for range cmp.Or(repeater.first, repeater.least) {
			ids = append(ids, in.know("", ""))
		}
	}
	return ids, filled
}

// know lists a further item, and returns its id.
func (in *input) know(key, block string) int {
	id := 0
	for _, known := range in.known {
		id = max(id, known.ID+1)
	}
	in.known = append(in.known, item{id, key, block})
	return id
}

// receiveItems makes the items that the post lists by their ids, under the repeater's name.
func (in *input) receiveItems(post *submission) error {
	ids, filled := in.openItems()
	stored := in.known
	in.before, in.wasShown = post.state.Inputs[in.name]
	values, posted := post.values[in.name]
	in.checked = in.before.Checked
	in.received = !in.overfull && (posted || in.wasShown && !in.before.Locked)
	if in.items = nil; !in.received {
		return in.makeItems(ids, filled, post)
	}
	if in.wasShown {
		in.known = slices.Clone(in.before.Items)
	}
	if err := in.makeItems(in.postedIDs(values), filled, post); err != nil || !in.wasShown {
		return err
	}
	if in.inTable() {
		return in.mergeItems(stored)
	}
	if !in.part.isNew() && in.before.Value != in.current.Value && !in.typed() {
		// Somebody else has changed the list, and this user has not.
		return in.receiveItems(&submission{})
	}
	return nil
}

// postedIDs takes an id that is not known for a new item.
func (in *input) postedIDs(values []string) (ids []int) {
	s, limit := in.part.sheet, in.c().Limits().RepeaterItems
	known := map[int]item{}
	for _, item := range in.known {
		known[item.ID] = item
	}
	for _, value := range values {
		id, err := strconv.ParseUint(value, 10, 30)
		listed, isKnown := known[int(id)]
		switch {
		case err != nil || slices.Contains(ids, int(id)) || !isKnown && in.inner.blockType != nil:
			continue
		case len(ids) == limit || listed.Key == "" && s.added == 10*limit:
			in.excess = true
			return ids
		case !isKnown:
			in.known = append(in.known, item{ID: int(id)})
		}
		if ids = append(ids, int(id)); listed.Key == "" {
			s.added++
		}
	}
	return ids
}

func (in *input) makeItems(ids []int, filled map[int]any, post *submission) error {
	known := map[int]item{}
	for _, item := range in.known {
		known[item.ID] = item
	}
	for _, id := range ids {
		p := &part{sheet: in.part.sheet, scope: in.inner, list: in, item: known[id], stored: in.records[known[id].Key], filled: filled[id]}
		if err := p.prepare(); err != nil {
			return err
		}
		if err := p.build(post); err != nil {
			return err
		}
		in.items = append(in.items, p)
	}
	return nil
}

// place gives a new item its block's type, and the key of the record that it belongs to.
func (p *part) place() error {
	if p.list == nil {
		return nil
	}
	if p.scope.blockType != nil {
		if err := p.scope.blockType.Set(p.base, p.Block); err != nil {
			return err
		}
	}
	if p.list.inTable() && !p.list.part.isNew() {
		return p.list.accessor().Collection.Adopt(p.base, p.list.part.stored)
	}
	return nil
}

// mergeItems takes in the rows that others have added and deleted since the form was opened.
func (in *input) mergeItems(stored []item) error {
	in.items = slices.DeleteFunc(in.items, func(p *part) bool { return p.Key != "" && p.isNew() && !p.typed() })
	for _, p := range in.items {
		if p.Key != "" && p.isNew() {
			in.lost, p.Key = true, ""
			in.known = append(in.known, p.item)
		}
	}
	in.known = slices.DeleteFunc(in.known, func(known item) bool { return known.Key != "" && in.records[known.Key] == nil })
	var ids []int
	for _, row := range stored {
		if row.Key != "" && !slices.ContainsFunc(in.known, func(known item) bool { return known.Key == row.Key }) {
			ids = append(ids, in.know(row.Key, row.Block))
		}
	}
	return in.makeItems(ids, nil, &submission{})
}

// decideItems forgets what was posted for a repeater that the user may not change.
func (in *input) decideItems() error {
	if in.disabled = in.disabled || in.overfull; in.disabled && in.received {
		// A later pass may enable it again.
		in.memo = in.repetition
		in.repetition = repetition{}
		ids, filled := in.openItems()
		in.received = false
		return in.makeItems(ids, filled, &submission{})
	}
	if posted, ok := in.memo.(repetition); ok && !in.disabled {
		in.repetition, in.received, in.memo = posted, true, nil
	}
	if in.received && in.wasShown {
		in.seen = in.before.seen
	}
	return nil
}

// gather puts the items' drafts in the draft of their record.
func (in *input) gather() {
	if in.writes = !in.disabled; in.disabled {
		return
	}
	drafts := make([]any, len(in.items))
	for i, item := range in.items {
		drafts[i] = item.draft
	}
	in.accessor().SetItems(in.part.draft, drafts)
}

// keptKeys returns the keys of the stored items that remain, as they stand on the page and as they are stored.
func (in *input) keptKeys() (shown, stored []string) {
	kept := map[string]bool{}
	for _, item := range in.items {
		if item.Key != "" {
			shown, kept[item.Key] = append(shown, item.Key), true
		}
	}
	for _, known := range in.known {
		if kept[known.Key] {
			stored = append(stored, known.Key)
		}
	}
	return shown, stored
}

// rearranged reports whether the user has added, removed or moved an item.
func (in *input) rearranged() bool {
	shown, stored := in.keptKeys()
	all := 0
	for _, known := range in.known {
		if known.Key != "" {
			all++
		}
	}
	return len(shown) != len(in.items) || len(shown) != all || !slices.Equal(shown, stored)
}

// removed returns the stored items that the user has removed. in may be nil.
func (in *input) removed() (records []any) {
	if in == nil {
		return nil
	}
	shown, _ := in.keptKeys()
	for _, known := range in.known {
		if record := in.records[known.Key]; record != nil && !slices.Contains(shown, known.Key) {
			records = append(records, record)
		}
	}
	return records
}
