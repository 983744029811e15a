// Package live makes interactive components from a Go struct and a templ view,
// with no JavaScript.
//
//	type Counter struct {
//		live.Base
//		Count int
//	}
//
//	func (m *Counter) Declare(d *live.Declaration) { d.Action(m.Add) }
//
//	func (m *Counter) Add(_ *panel.Context, n int) error { m.Count += n; return nil }
//
//	templ (m *Counter) View(c *panel.Context) {
//		<button { live.Click(live.With(m.Add, 1))... }>{ m.Count }</button>
//	}
//
// [New] adds a component to a panel, as a page or for [Mount] to put in any view.
//
// A component's exported fields are its properties. They travel with the page,
// signed, so the server keeps nothing between requests. The user can read them,
// but can change only those that are declared with [Input]: the rest are locked.
// Likewise only declared actions can be called.
//
// A component whose view reads a Signal or the database follows it by itself.
package live
