package panel

import (
	"errors"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/spool"
	"github.com/tungsten-panel/tungsten/signal"
)

// Selection is some records of a source.
type Selection struct {
	// Within narrows the source, as a list's search and filters do. Nil means all of it.
	Within Scope
	// All selects every record within, except those with Keys. Otherwise Keys are the records.
	All  bool
	Keys []string
}

func (s AnySource) within(c *Context, selection Selection) *gorm.DB {
	if selection.Within == nil {
		return s.Query(c)
	}
	return s.model.Narrow(s.Query(c), func(query *gorm.DB) *gorm.DB { return selection.Within(c, query) })
}

// Count returns how many records are selected. It takes Keys at their word, unless they are exceptions.
func (s AnySource) Count(c *Context, selection Selection) (int, error) {
	keys := slices.Compact(slices.Sorted(slices.Values(selection.Keys)))
	if !selection.All {
		return len(keys), nil
	}
	within := s.within(c, selection).Session(&gorm.Session{})
	total, err := signal.NewQuery[any](within).Total(c)
	for batch := range slices.Chunk(keys, model.Batch) {
		if err != nil {
			break
		}
		var excepted int
		excepted, err = signal.NewQuery[any](within.Where(s.model.Among(s.model.Key, batch))).Total(c)
		total -= excepted
	}
	return total, err
}

// Each calls visit with each selected record, whether or not a policy lets the user view it. It notes which
// match, and then loads them in batches, so it takes constant memory and holds no connection while visit runs.
func (s AnySource) Each(c *Context, selection Selection, visit func(record any) error) (err error) {
	var keys spool.Lines
	defer func() { err = errors.Join(err, keys.Close()) }()
	if _, err := s.noteKeys(c, selection, &keys); err != nil {
		return err
	}
	return keys.Batches(bulkBatch, func(batch []string) error {
		where, err := s.having(c, batch)
		if err != nil {
			return err
		}
		records, err := s.loadSelected(c, selection, batch, where, nil)
		for i := 0; err == nil && i < len(records); i++ {
			err = visit(records[i])
		}
		return err
	})
}

// noteKeys writes down the keys of a selection, and counts those that no record can have.
func (s AnySource) noteKeys(c *Context, selection Selection, keys *spool.Lines) (malformed int, _ error) {
	listed := slices.Compact(slices.Sorted(slices.Values(selection.Keys)))
	if !selection.All {
		for _, key := range listed {
			// Another spelling of a key, such as 007, must not have its record written twice.
			if !s.model.Key.Canonical(key) {
				malformed++
			} else if err := keys.Add(key); err != nil {
				return 0, err
			}
		}
		return malformed, nil
	}
	last := ""
	return 0, s.model.Scan(s.within(c, selection).Order(clause.OrderBy{Columns: s.model.KeyOrder(false)}), nil, func(record any) error {
		key := s.model.Key.Of(record)
		if _, excepted := slices.BinarySearch(listed, key); excepted || key == last {
			return nil
		}
		last = key
		return keys.Add(key)
	})
}

// having matches the records with keys.
func (s AnySource) having(c *Context, keys []string) (clause.Expression, error) {
	matches, err := s.model.Possible(s.table(c), s.model.Key, s.model.Each(s.model.Key, keys))
	return dialect.Any(matches...), err
}

// loadSelected reads those of a batch's records that are still selected. where is from having.
func (s AnySource) loadSelected(c *Context, selection Selection, keys []string, where clause.Expression, relations []string) ([]any, error) {
	batch := s.model.Few(s.within(c, selection), where, len(keys)).Order(clause.OrderBy{Columns: s.model.KeyOrder(false)})
	records, err := s.load(c, batch, relations)
	// A scope's join may repeat a record, and a collation may match another spelling of its key.
	wanted := map[string]bool{}
	for _, key := range keys {
		wanted[key] = true
	}
	return slices.DeleteFunc(records, func(record any) bool {
		key := s.model.Key.Of(record)
		defer delete(wanted, key)
		return !wanted[key]
	}), err
}
