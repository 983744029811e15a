// Package signal holds values that stay current: query results, values in memory,
// and what is computed from them.
//
//	search := signal.NewValue("")
//	orders := signal.NewQueryFunc[Order](func(ctx context.Context) (*gorm.DB, error) {
//		text, err := search.Get(ctx)
//		return db.Where("number LIKE ?", text+"%"), err
//	}, signal.PageSize(25))
//	stop := orders.Subscribe(ctx, func(result *signal.Result[Order], err error) {
//		// Now, when search is set, and after each commit that changes the rows.
//	})
//
// A [Value], a [Computed] and a [Query] are each a [Signal], read with Get and
// followed with Subscribe. Dependencies are found through the context: whatever
// a function reads with the context that it was given is one.
//
// [Attach] gives a database its change bus, which publishes the tables of each
// commit. Writes by other programs are found by polling. Totals, and the rows of
// a query made with [NewAggregate], are cached until one of their tables changes.
//
// A [Result] never changes. [Query.Each] streams all rows of a query, with no
// limit and no cache.
//
// Options given to a Signal override the defaults that [WithDefaults] puts in a
// context. A panel's request context carries the panel's defaults.
package signal
