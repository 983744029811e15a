// Package actions holds the things that a user can do to a record from a page's
// header or a table's row.
//
// There is one [Action] type. [View], [Edit] and [Delete] are presets of it, and
// a resource puts them on its pages. An action either leads to a page, or asks
// for confirmation and then runs. The question opens as a modal, or as a page of
// its own in a browser without scripts.
//
// An action that the user may not run is not shown, and cannot be run by posting
// to it either.
package actions
