// Package actions holds the things that a user can do: to one record, to a selection, or to
// none in particular.
//
//	ship := actions.New[Order]("ship").
//		Icon("truck").
//		VisibleFunc(func(_ *panel.Context, o *Order) bool { return o.Status == Paid }).
//		Confirm("The customer will be told.").
//		Run(func(_ *panel.Context, o *Order) error {
//			o.Status = Shipped
//			return nil
//		})
//
// There is one [Action] type. The same value can stand in a table's rows, over its selection,
// in a page's header, beside a field or an entry, in a notification and in any view. [Ask]
// makes one with a form, and [Create], [Edit], [Delete] and the like are presets.
//
// An action runs in a transaction, through the write path, so what it sets in its record is
// saved. One that is hidden, disabled or forbidden cannot be run by posting to it either.
// A modal is a page of its own in a browser without scripts.
package actions
