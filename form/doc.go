// Package form declares the fields with which a record is created and edited, and
// the entries of its view page.
//
//	func(f *form.Form[Order], o *Order) {
//		f.Section("Order", func() {
//			f.Text(&o.Number).Required().Unique()
//			f.Select(&o.Customer).Searchable().Required()
//		})
//		form.Repeater(f, &o.Items, func(f *form.Form[Item], i *Item) {
//			f.Select(&i.Product)
//			f.Number(&i.Quantity).Min(1)
//		})
//		f.Money(&o.Total, "USD").Follow(func(c *panel.Context) any { return f.Draft(c).Sum() })
//	}
//
// A field is named by its address in o, so a renamed one is a compile error. Every
// field has the methods of [Field], and each type adds its own. A function that is
// given to one finds the record with [Form.Draft], and the form then follows the
// user's input.
//
// A save writes only the declared, visible and enabled fields that the user
// changed. If somebody else has changed one of those meanwhile, the user sees
// both values and chooses. Refused input is shown again with each error beside
// its field, and a constraint of the database is such an error too.
//
// A view page shows the same fields read-only, unless it has an [Infolist]. A
// [Standalone] form works over a plain struct, and [Custom] adds a type of field.
package form
