// Package signal turns GORM queries into Signals: results that know their SQL,
// their page and how to read themselves again.
//
//	orders := signal.NewQuery[Order](db.Where("status = ?", "paid").Order("total DESC"),
//		signal.PageSize(25))
//	result, err := orders.Get(ctx) // Reads the rows once.
//	result.Data()                  // []Order
//	result.Total()                 // The rows of all pages.
//	result, err = orders.Next(ctx)
//
// A [Result] never changes. [Query.Refresh] and the paging methods give a new
// one. [Query.Each] streams all rows of the query, with no limit and no cache.
//
// Rows are always read fresh. Totals, and the rows of a query made with
// [NewAggregate], are cached for the [CacheLifetime] once [Attach] has been
// called for the database, which a panel does by itself.
//
// Options given to a query override the defaults that [WithDefaults] puts in a
// context. A panel's request context carries the panel's defaults.
package signal
