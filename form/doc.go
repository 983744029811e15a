// Package form declares the fields with which a record is created and edited.
//
//	func(f *form.Form[Order], o *Order) {
//		f.Text(&o.Number).Required().Unique().MaxLength(20)
//		f.Select(&o.Customer).Searchable().Required()
//		f.Select(&o.Status).Values("new", "paid", "shipped")
//		f.Money(&o.Total, "USD").Min(0)
//	}
//
// A field is named by its address in o, so a renamed one is a compile error.
// Every field has the methods of [Field], and each type adds its own.
//
// A save writes only the declared, visible and enabled fields that the user
// changed. If somebody else has changed one of those meanwhile, the user sees
// both values and chooses. Refused input is shown again with each error beside
// its field, and a constraint of the database is such an error too.
//
// The view page of a record shows the same fields as read-only entries.
package form
