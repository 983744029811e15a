package actions

import (
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// View leads to a record's view page.
func View[T any](source *panel.Source[T]) *Action[T] {
	return &Action[T]{source: source, ability: access.View, label: "action.view", icon: "eye"}
}

// Edit leads to a record's edit page.
func Edit[T any](source *panel.Source[T]) *Action[T] {
	return &Action[T]{source: source, ability: access.Update, path: "edit", label: "action.edit", icon: "pencil-square", color: themes.Primary}
}

// Delete deletes a record after asking, and returns to the page that it was
// started on. If other records refer to this one, it says so.
func Delete[T any](source *panel.Source[T]) *Action[T] {
	deletion := &task{
		question: "action.delete.title", warning: "action.delete.text",
		done: "action.delete.done", refused: "action.delete.refused", run: source.Delete,
	}
	if source.SoftDeletes() {
		deletion.warning = "action.delete.soft"
	}
	return &Action[T]{source: source, ability: access.Delete, path: "delete", label: "action.delete", icon: "trash", color: themes.Danger, task: deletion}
}
