package panel

import (
	"errors"
	"slices"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// row is one record of a write: the source's own, or a child of it.
type row struct {
	model   *model.Model
	ability access.Ability
	// forGood deletes a row that could be trashed.
	forGood bool
	where   clause.Expression
	record  any
	// loaded is the record before its edits, if its model has a guard.
	loaded any
	draft  *model.Draft
	edits  []Edit
	// prefix starts the names of a child's fields, and relation names its list.
	prefix, relation string
	collection       *model.Collection

	children []*row
	links    []linkChange
	// failure is that of the row's own statement.
	failure error
}

type linkChange struct {
	collection  *model.Collection
	add, remove []string
}

// refusals gathers what is wrong with the edits of all rows.
type refusals struct {
	invalid  Invalid
	conflict Conflict
}

func (r refusals) err() error {
	switch {
	case r.invalid != nil:
		return r.invalid
	case r.conflict != nil:
		return r.conflict
	default:
		return nil
	}
}

func (r *row) open(c *Context, record any) {
	r.record, r.draft = record, r.model.Draft(record)
	r.watch(c)
}

// apply makes the edits in memory.
func (r *row) apply(c *Context, edits []Edit, refused *refusals) {
	r.edits = edits
	for _, edit := range edits {
		field := asField(edit)
		if children, ok := edit.Value.(Children); ok && field != nil && field.Kind == model.Children {
			r.applyChildren(c, field, children, refused)
			continue
		}
		if links, ok := edit.Value.(Links); ok && field != nil && field.Kind == model.Links {
			r.applyLinks(field, links)
			continue
		}
		stored := edit.Seen
		if edit.Seen != "" {
			stored = c.Fingerprint(edit.Field.Get(r.record))
		}
		if err := edit.Field.Set(r.record, edit.Value); err != nil {
			refused.invalid = append(refused.invalid, Problem{Field: r.prefix + edit.Field.Name(), Message: model.Text.Message(err)})
			continue
		}
		if field != nil {
			r.draft.Given(field, edit.Value)
		}
		if stored != edit.Seen && stored != c.Fingerprint(edit.Field.Get(r.record)) {
			refused.conflict = append(refused.conflict, r.prefix+edit.Field.Name())
		}
	}
}

// applyChildren reaches only the children that were loaded through the scope.
func (r *row) applyChildren(c *Context, field *model.Accessor, children Children, refused *refusals) {
	target, loaded := field.Collection.Target, field.Items(r.record)
	unmentioned := map[string]any{}
	for _, record := range loaded {
		unmentioned[target.Key.Of(record)] = record
	}
	var kept []any
	var rows []*row
	for _, child := range children {
		own := &row{
			model: target, ability: access.Create, record: target.New(), edits: child.Edits,
			prefix: child.Name + ".", relation: r.prefix + field.Name(), collection: field.Collection,
		}
		if child.Key != "" {
			var err error
			own.where, err = target.Is(target.Key, child.Key)
			if own.ability, own.record = access.Update, unmentioned[child.Key]; own.record == nil || err != nil {
				refused.conflict = append(refused.conflict, own.relation)
				continue
			}
			delete(unmentioned, child.Key)
		}
		if child.Delete {
			own.ability = access.Delete
			own.open(c, own.record)
			own.apply(c, child.Edits, refused)
			r.children = append(r.children, own)
		} else {
			kept, rows = append(kept, own.record), append(rows, own)
		}
	}
	kept = append(kept, slices.DeleteFunc(loaded, func(record any) bool { return unmentioned[target.Key.Of(record)] == nil })...)
	// Hooks see the children in the record, and what they change there is written.
	field.SetItems(r.record, kept)
	for i, record := range field.Items(r.record)[:len(rows)] {
		rows[i].open(c, record)
		rows[i].apply(c, rows[i].edits, refused)
	}
	// What is deleted or changed may free a unique value that a new child takes.
	for _, ability := range []access.Ability{access.Update, access.Create} {
		for _, child := range rows {
			if child.ability == ability {
				r.children = append(r.children, child)
			}
		}
	}
}

func (r *row) applyLinks(field *model.Accessor, links Links) {
	change, keys := linkChange{collection: field.Collection}, field.Collection.References
	removed, linked := map[string]bool{}, map[string]bool{}
	for _, key := range links.Remove {
		removed[key] = true
	}
	var kept []any
	for _, record := range field.Items(r.record) {
		if key := keys.Of(record); removed[key] {
			change.remove = append(change.remove, key)
		} else {
			kept, linked[key] = append(kept, record), true
		}
	}
	for _, record := range links.Add {
		if key := keys.Of(record); !linked[key] {
			kept, linked[key], change.add = append(kept, record), true, append(change.add, key)
		}
	}
	if field.SetItems(r.record, kept); change.add != nil || change.remove != nil {
		r.links = append(r.links, change)
	}
}

// changes counts a record as changed if its children or its links are.
func (r *row) changes() bool {
	return r.ability != access.Update || r.links != nil || r.draft.Changed() || slices.ContainsFunc(r.children, (*row).changes)
}

// save writes the row before what points at it, and deletes it after that.
func (r *row) save(c *Context) error {
	steps := []func(*Context) error{r.saveItself, r.saveRelations}
	if r.ability == access.Delete {
		slices.Reverse(steps)
	}
	if err := steps[0](c); err != nil {
		return err
	}
	return steps[1](c)
}

func (r *row) saveItself(c *Context) (err error) {
	switch {
	case r.ability == access.Create:
		err = r.draft.Insert(c.DB())
	case r.ability == access.Delete:
		err = r.draft.Delete(c.DB(), r.where, r.forGood)
	case r.changes():
		err = r.draft.Update(c.DB(), r.where)
	}
	r.failure = err
	return r.own(err)
}

func (r *row) saveRelations(c *Context) error {
	for _, child := range r.children {
		if child.ability == access.Create {
			if err := child.collection.Adopt(child.record, r.record); err != nil {
				return err
			}
		}
		if err := child.saveItem(c); err != nil {
			return err
		}
	}
	for _, change := range r.links {
		if err := change.collection.Unlink(c.DB(), r.record, change.remove); err != nil {
			return err
		}
		if err := change.collection.Link(c.DB(), r.record, change.add); err != nil {
			return err
		}
	}
	return nil
}

// failed returns the row whose statement failed, or r if it was no row's own.
func (r *row) failed() *row {
	for _, child := range r.children {
		if failed := child.failed(); failed.failure != nil {
			return failed
		}
	}
	return r
}

// own makes the problems of a child name its fields as the whole write does.
func (r *row) own(err error) error {
	invalid, ok := errors.AsType[Invalid](err)
	if !ok || r.relation == "" {
		return err
	}
	invalid = slices.Clone(invalid)
	for i, problem := range invalid {
		if invalid[i].Field = r.prefix + problem.Field; problem.Field == "" || r.ability == access.Delete {
			invalid[i].Field = r.relation
		}
	}
	return invalid
}
