// Package posted names the inputs with which a list hands its selection to an action.
// scripts/elements/selection.ts writes them too.
package posted

// Keys may be repeated, or joined by spaces.
const (
	// Keys holds the keys of the selected records.
	Keys = "_keys"
	// All selects all that match the query in List, but for the keys in Except.
	All    = "_all"
	List   = "_list"
	Except = "_except"
	// Open asks for the action's modal, if it has one, as a GET would.
	Open = "_open"
)
