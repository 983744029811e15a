package signal

import (
	"encoding/json"
	"reflect"
	"slices"
	"time"
)

// Result is what one read of a [Query] found. It never changes, and none of its
// methods touches the database.
type Result[T any] struct {
	rows[T]
	model           string
	tables          func() []string
	total           int
	pending         bool
	page, pageSize  int
	pollingInterval time.Duration
}

// Data returns the rows of the current page. Treat them as read-only: other
// callers may hold the same slice.
func (r *Result[T]) Data() []T { return r.data }

// Count is the number of rows on the current page.
func (r *Result[T]) Count() int { return len(r.data) }

// IsEmpty reports whether the page has no rows.
func (r *Result[T]) IsEmpty() bool { return len(r.data) == 0 }

// First returns the first row, if there is one.
func (r *Result[T]) First() (row T, ok bool) {
	if r.IsEmpty() {
		return row, false
	}
	return r.data[0], true
}

// Pluck returns one value from each row of a result.
func Pluck[T, V any](r *Result[T], pick func(row *T) V) []V {
	values := make([]V, len(r.data))
	for i := range r.data {
		values[i] = pick(&r.data[i])
	}
	return values
}

// Model is the Go type of the query's model, such as "shop.Order", or "" if the
// query has none.
func (r *Result[T]) Model() string { return r.model }

// SQL is the statement that read the rows, with placeholders for its bindings.
func (r *Result[T]) SQL() string { return r.statement().SQL.String() }

// Bindings are the values for the placeholders of SQL.
func (r *Result[T]) Bindings() []any { return slices.Clone(r.statement().Vars) }

// Tables are those that the read depends on, in small letters. They are known
// only on an attached database, outside a transaction.
func (r *Result[T]) Tables() []string { return r.tables() }

// Total is the number of rows on all pages.
func (r *Result[T]) Total() int { return r.total }

// TotalPending reports whether the count outlasted [WithPatience]. Total and
// LastPage then reach only to the first row of the next page.
func (r *Result[T]) TotalPending() bool { return r.pending }

// Equal reports whether two results hold the same rows and figures.
func (r *Result[T]) Equal(other *Result[T]) bool {
	return r.total == other.total && r.page == other.page && r.pageSize == other.pageSize && r.pending == other.pending &&
		reflect.DeepEqual(r.data, other.data)
}

// PageSize is the most rows on a page, or 0 if the query is not paged.
func (r *Result[T]) PageSize() int { return r.pageSize }

// CurrentPage is the page that was read, counted from 1.
func (r *Result[T]) CurrentPage() int { return r.page }

// LastPage is the number of pages. A query with no rows has one.
func (r *Result[T]) LastPage() int {
	if r.pageSize == 0 || r.total == 0 {
		return 1
	}
	return (r.total-1)/r.pageSize + 1
}

// From is the position of the page's first row, counted from 1, or 0 if it has none.
func (r *Result[T]) From() int {
	if r.IsEmpty() {
		return 0
	}
	return (r.page-1)*r.pageSize + 1
}

// To is the position of the page's last row, or 0 if it has none.
func (r *Result[T]) To() int { return max(r.From()+r.Count()-1, 0) }

// Meta describes a result in JSON. It never holds SQL.
type Meta struct {
	Count int    `json:"count"`
	Model string `json:"model_class"`
	// PollingInterval is in milliseconds.
	PollingInterval int64 `json:"polling_interval"`
	// Pagination is nil if the query is not paged.
	Pagination *Pagination `json:"pagination"`
}

// Pagination describes a page in JSON.
type Pagination struct {
	Total       int `json:"total"`
	PerPage     int `json:"per_page"`
	CurrentPage int `json:"current_page"`
	LastPage    int `json:"last_page"`
	From        int `json:"from"`
	To          int `json:"to"`
}

// Meta returns the figures that accompany the rows in JSON.
func (r *Result[T]) Meta() Meta {
	meta := Meta{Count: r.Count(), Model: r.model, PollingInterval: r.pollingInterval.Milliseconds()}
	if r.pageSize > 0 {
		meta.Pagination = &Pagination{r.total, r.pageSize, r.page, r.LastPage(), r.From(), r.To()}
	}
	return meta
}

// MarshalJSON writes {"data": [...], "meta": {...}}.
func (r *Result[T]) MarshalJSON() ([]byte, error) {
	return json.Marshal(struct {
		Data []T  `json:"data"`
		Meta Meta `json:"meta"`
	}{r.data, r.Meta()})
}
