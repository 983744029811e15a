package signal

import (
	"context"
	"slices"
	"time"
)

// Unlimited is the value of [MaxRows] that lifts the limit.
const Unlimited = -1

// Option configures a Signal.
type Option func(*options)

// byCost is the cache lifetime that follows from how long a figure took.
const byCost = -1

type options struct {
	label           string
	tables          []string
	pollingInterval time.Duration
	cacheLifetime   time.Duration
	timeout         time.Duration
	maxRows         int
	pageSize        int
	page            int
	relations, only []string
}

// Label names a Signal in errors and in [Active].
func Label(label string) Option { return func(o *options) { o.label = label } }

// PollingInterval is how soon a write by another program is found. A read that
// takes more than a tenth of it is polled less often. The default is 2 seconds,
// and the least is 10 milliseconds.
func PollingInterval(d time.Duration) Option {
	return func(o *options) { o.pollingInterval = max(d, 10*time.Millisecond) }
}

// CacheLifetime is how long a total or an aggregate is reused if the bus sees no
// change to its tables, and so how long another program's write can go unnoticed
// while nobody is subscribed. Zero computes it each time. By default it is reused
// for as long as it would go between two polls.
func CacheLifetime(d time.Duration) Option { return func(o *options) { o.cacheLifetime = max(d, 0) } }

// Tables names tables that a query reads although its SQL does not show it, such
// as in a stored function. Those of joins, subqueries, preloads and views are found.
func Tables(tables ...string) Option {
	return func(o *options) { o.tables = union(o.tables, names(tables)) }
}

// Timeout is how long one read may take, or zero for no limit. The default is
// 30 seconds. [Query.Each] ignores it.
func Timeout(d time.Duration) Option { return func(o *options) { o.timeout = d } }

// MaxRows is the most rows that a Result holds, or [Unlimited]. A read that
// finds more fails with a [*TooManyRowsError]. The default is 1,000.
func MaxRows(n int) Option { return func(o *options) { o.maxRows = n } }

// PageSize splits the rows into pages of n. Zero, the default, means one page.
func PageSize(n int) Option { return func(o *options) { o.pageSize = max(n, 0) } }

// Page is the page to read first. It is clamped to the pages that exist.
func Page(n int) Option { return func(o *options) { o.page = n } }

// With loads belongs-to relations, named as for GORM's Preload, in the same
// statement as the rows. Unlike Preload it works in [Query.Each], and it loads
// a related record that was soft-deleted. The query must select whole rows of
// the model and be ordered by what those rows hold.
func With(relations ...string) Option {
	return func(o *options) { o.relations = append(slices.Clip(o.relations), relations...) }
}

// Only has the rows read no more than their keys and some columns, which is faster. A column of a
// relation from [With] follows that relation's name and a dot, as in "Customer.name". With no
// column, or a model that has an AfterFind hook, the rows are whole.
func Only(columns ...string) Option { return func(o *options) { o.only = columns } }

type defaultsKey struct{}

// WithDefaults returns a context in which Signals start from these options.
func WithDefaults(ctx context.Context, defaults ...Option) context.Context {
	return context.WithValue(ctx, defaultsKey{}, resolve(ctx, defaults))
}

func resolve(ctx context.Context, own []Option) options {
	o, ok := ctx.Value(defaultsKey{}).(options)
	if !ok {
		o = options{pollingInterval: 2 * time.Second, cacheLifetime: byCost, timeout: 30 * time.Second, maxRows: 1000}
	}
	for _, apply := range own {
		apply(&o)
	}
	return o
}
