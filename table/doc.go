// Package table declares the list of a resource: its columns, tabs, filters and actions.
//
//	func(t *table.Table[Order], o *Order) {
//		t.Text(&o.Number).Searchable().Sortable()
//		t.Text(&o.Customer.Name).Label("Customer").Searchable()
//		t.Badge(&o.Status)
//		t.Money(&o.Total, "USD").Sortable().Summarize(table.Sum)
//		t.TabsBy(&o.Status)
//		t.DateFilter(&o.CreatedAt)
//	}
//
// A field is named by its address in o, through up to three belongs-to relations.
// [Computed], [SQL], [CountOf] and the like stand for values that no field holds.
// Every column has the methods of [Column], and each type adds its own.
//
// All of a list's state is in its address:
//
//	?search=ana&tab=paid&sort=-total,number&page=2&per_page=50
//	&filter[status]=new&filter[created_at][from]=2026-03-01
//
// The page, its JSON, its badges and sums, and its exports all come from the one
// query that this state describes.
package table
