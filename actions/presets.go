package actions

import (
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// kind is the way that an action gets its input.
type kind int

const (
	own kind = iota
	viewing
	// operating is a preset that needs no input.
	operating
	creating
	editing
	replicating
	attaching
	editingPivot
)

// preset is what an action is before it is configured. Its texts are ids in the message
// catalogue. They take a record's Title, or the Count of several, and their Noun and Plural.
type preset struct {
	kind      kind
	operation panel.Operation
	// inTrash is true of an action for trashed records alone. Only viewing is for both.
	inTrash bool

	label, icon string
	color       themes.Color
	// question makes the action ask first.
	question, questionOfMany, warning string
	button                            string
	done, doneOfMany, refused         string
}

func configured[T any](name string, p preset) *Action[T] {
	return &Action[T]{&Any{site: declare.Here(), name: name, preset: p}}
}

// Create leads to the resource's create page, or opens its form in a modal.
func Create[T any]() *Action[T] {
	return configured[T]("create", preset{
		kind: creating, operation: panel.Create, label: "resource.new", icon: "plus", color: themes.Primary,
		question: "resource.create_title", button: "form.create", done: "resource.created",
	})
}

// View leads to a record's view page, or opens its entries in a modal.
func View[T any]() *Action[T] {
	return configured[T]("view", preset{kind: viewing, label: "action.view", icon: "eye", question: "action.view.title"})
}

// Edit leads to a record's edit page, or opens its form in a modal. Over a selection it asks
// which fields to change, and saves each record as its own form would.
func Edit[T any]() *Action[T] {
	return configured[T]("edit", preset{
		kind: editing, label: "action.edit", icon: "pencil-square", color: themes.Primary, button: "form.save",
		question: "resource.edit_title", questionOfMany: "action.edit.many", done: "resource.saved", doneOfMany: "action.edit.many_done",
	})
}

// Replicate opens the form of a new record, filled from this one with the items and links that
// the form shows. The columns that it does not show are copied too, except for a generated
// key, timestamps and secrets.
func Replicate[T any]() *Action[T] {
	return configured[T]("replicate", preset{
		kind: replicating, operation: panel.Create, label: "action.replicate", icon: "square-2-stack",
		question: "action.replicate.title", button: "form.create", done: "resource.created",
	})
}

// Delete deletes a record after asking. If other records refer to it, it says which. A record
// with a DeletedAt goes to the trash, and the toast offers to undo that; [Restore] and
// [ForceDelete] then join the same buttons, unless they are among them.
func Delete[T any]() *Action[T] {
	return configured[T]("delete", preset{
		kind: operating, operation: panel.Delete, label: "action.delete", icon: "trash", color: themes.Danger,
		question: "action.delete.title", questionOfMany: "action.delete.many", warning: "action.delete.text",
		done: "action.delete.done", doneOfMany: "action.delete.many_done", refused: "action.delete.refused",
	})
}

// Restore takes a record out of the trash.
func Restore[T any]() *Action[T] {
	return configured[T]("restore", preset{
		kind: operating, operation: panel.Restore, inTrash: true, label: "action.restore", icon: "arrow-uturn-left",
		questionOfMany: "action.restore.many", done: "action.restore.done", doneOfMany: "action.restore.many_done", refused: "action.restore.refused",
	})
}

// ForceDelete deletes a trashed record for good, after asking.
func ForceDelete[T any]() *Action[T] {
	return configured[T]("force-delete", preset{
		kind: operating, operation: panel.ForceDelete, inTrash: true, label: "action.force_delete", icon: "trash", color: themes.Danger,
		question: "action.force_delete.title", questionOfMany: "action.force_delete.many", warning: "action.delete.text",
		done: "action.delete.done", doneOfMany: "action.delete.many_done", refused: "action.delete.refused",
	})
}

// Attach adds existing records to a relation manager's, and asks for any pivot fields. For a
// has-many or has-one relation it is labelled Associate, and takes them from any other parent.
func Attach[T any]() *Action[T] {
	return configured[T]("attach", preset{
		kind: attaching, operation: panel.Attach, label: "action.attach", icon: "link",
		question: "action.attach.title", done: "action.attach.done", doneOfMany: "action.attach.many_done",
	})
}

// Detach takes a record out of a relation manager's without deleting it. For a has-many or
// has-one relation it is labelled Dissociate, and is there only if the foreign key can be nil.
func Detach[T any]() *Action[T] {
	return configured[T]("detach", preset{
		kind: operating, operation: panel.Detach, label: "action.detach", icon: "x-mark", color: themes.Danger,
		question: "action.detach.title", questionOfMany: "action.detach.many", warning: "action.detach.text",
		done: "action.detach.done", doneOfMany: "action.detach.many_done", refused: "action.detach.refused",
	})
}

// EditPivot edits the fields of the link between a relation manager's record and its parent.
func EditPivot[T any]() *Action[T] {
	return configured[T]("edit-link", preset{
		kind: editingPivot, label: "action.edit_link", icon: "link", color: themes.Primary,
		question: "action.edit_link.title", button: "form.save", done: "resource.saved",
	})
}

// associations holds the words of a has-many relation, under those of a many-to-many one.
var associations = map[string]string{
	"action.attach": "action.associate", "action.attach.title": "action.associate.title",
	"action.attach.done": "action.associate.done", "action.attach.many_done": "action.associate.many_done",
	"action.detach": "action.dissociate", "action.detach.title": "action.dissociate.title", "action.detach.many": "action.dissociate.many",
	"action.detach.done": "action.dissociate.done", "action.detach.many_done": "action.dissociate.many_done",
	"action.detach.refused": "action.dissociate.refused",
}
