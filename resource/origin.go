package resource

import (
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
)

// ReadOnly takes away all that creates, changes or deletes a record, as a database's view needs.
// Your own actions still run, but nothing that they set in a record is saved.
//
// The model may lack a primary key. Its rows are then listed and exported, but cannot be opened or selected.
func (r *Resource[T]) ReadOnly() *Resource[T] {
	r.d.source.ReadOnly = true
	return r
}

// From reads the records from a query, such as a grouped one, in place of the model's table. The
// query must give each of the model's columns by name. The resource is then [Resource.ReadOnly].
//
//	From(func(c *panel.Context) *gorm.DB {
//		return panel.SourceOf[Order](c).Query(c).Select("status, COUNT(*) AS orders").Group("status")
//	})
func (r *Resource[T]) From(query func(c *panel.Context) *gorm.DB) *Resource[T] {
	r.d.setOrigin(query, nil)
	return r
}

// Rows takes the records from a function, in place of the model's table, and lists them in its
// order until they are sorted. The resource is then [Resource.ReadOnly].
//
// rows is called once in a request, and again while a live page checks for changes. The
// slice is only read. The list follows any Signal that rows reads with c.
func (r *Resource[T]) Rows(rows func(c *panel.Context) ([]T, error)) *Resource[T] {
	r.d.setOrigin(nil, pointers(rows))
	return r
}

// Find gets one record of [Resource.Rows] by its key, for its page, its actions and its moves in a
// tree. It returns nil if there is none. Without it, Rows is asked for all records to find one.
func (r *Resource[T]) Find(find func(c *panel.Context, key string) (*T, error)) *Resource[T] {
	r.d.source.Find = func(c *panel.Context, key string) (any, error) {
		record, err := find(c, key)
		return erase.Record(record), err
	}
	return r
}

// MaxRows is the most records that the function of [Resource.Rows] may return. The default is 10,000.
func (r *Resource[T]) MaxRows(limit int) *Resource[T] {
	r.d.setMaxRows(limit)
	return r
}

func (r *declaration) setMaxRows(limit int) {
	if limit < 1 {
		r.mistakes.Add("MaxRows needs a limit of 1 or more, not %d", limit)
		return
	}
	r.source.MaxRows = limit
}

func (r *declaration) setOrigin(query func(*panel.Context) *gorm.DB, rows func(*panel.Context) ([]any, error)) {
	switch {
	case query == nil && rows == nil:
		r.mistakes.Add("the function that gives the records is nil")
	case r.source.From != nil || r.source.Rows != nil:
		r.mistakes.Add("the records come from one function, so From or Rows can be called only once")
	default:
		r.source.From, r.source.Rows = query, rows
	}
	r.source.ReadOnly = true
}

func pointers[T any](rows func(*panel.Context) ([]T, error)) func(*panel.Context) ([]any, error) {
	if rows == nil {
		return nil
	}
	return func(c *panel.Context) ([]any, error) {
		list, err := rows(c)
		records := make([]any, len(list))
		for i := range list {
			records[i] = &list[i]
		}
		return records, err
	}
}
