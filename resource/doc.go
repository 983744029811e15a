// Package resource turns a GORM model into list, create, view and edit pages.
//
//	customers := resource.New[Customer]() // Everything derived from the model.
//
//	orders := resource.New[Order]().
//		Icon("shopping-bag").
//		Table(func(t *table.Table[Order], o *Order) {
//			t.Text(&o.Number).Searchable().Sortable()
//			t.Money(&o.Total, "USD").Summarize(table.Sum)
//		}).
//		Form(func(f *form.Form[Order], o *Order) {
//			f.Text(&o.Number).Required().Unique()
//			f.Money(&o.Total, "USD")
//		})
//
//	p, err := panel.New(db, config, orders, customers)
//
// [Resource.Relations] adds tables of related records to a record's pages, and
// [Resource.Policy] decides what may be done to each record.
//
// [Resource.ReadOnly], [Resource.From] and [Resource.Rows] list a view, a query or a
// slice, and [Table] puts a table on a page of your own.
//
// The declarations run once, inside panel.New, which reports all that is wrong
// with them. What is derived never includes a field whose name suggests a
// secret, such as a password, a hash or a token.
package resource
