package panel

import (
	"slices"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// KeepOrder names the integer field that holds each record's place, for [AnySource.Move].
// A new record comes last. Call it while the panel is being built.
func (s AnySource) KeepOrder(position Accessor) { s.position, _ = position.(*model.Accessor) }

type placed struct {
	key      string
	position int64
	missing  bool
}

// places lists all of the source's records in their order.
func (s AnySource) places(c *Context) (places []placed, err error) {
	order := append([]clause.OrderByColumn{s.position.Order(false)}, s.model.KeyOrder(false)...)
	err = s.model.Scan(s.Query(c).Order(clause.OrderBy{Columns: order}), s.position.Columns(), func(record any) error {
		position, has := s.position.Get(record).(int64)
		places = append(places, placed{s.model.Key.Of(record), position, !has})
		return nil
	})
	return places, err
}

func (s AnySource) placeLast(c *Context, record any) error {
	if s.position == nil {
		return nil
	}
	var last int64
	own := AnySource{declaredSource: s.declaredSource}
	query := c.scoped(s.model.New(), &own).Order(s.position.Order(true)).Limit(1)
	err := s.model.Scan(query, s.position.Columns(), func(record any) error {
		last, _ = s.position.Get(record).(int64)
		return nil
	})
	if err != nil {
		return err
	}
	return s.position.Set(record, last+1)
}

// Move puts the record with a key at the place of another, or, if that is "", a number of
// steps further down. Those in between shift by one. Each record whose position changes is
// updated through the write path, in one transaction.
func (s AnySource) Move(c *Context, key, to string, steps int) error {
	_, err := c.Transact("", func(c *Context) (string, error) {
		if s.nesting != nil {
			if err := s.makeRoom(c); err != nil {
				return "", err
			}
		}
		places, err := s.places(c)
		if err != nil {
			return "", err
		}
		index := func(key string) int { return slices.IndexFunc(places, func(p placed) bool { return p.key == key }) }
		from, target := index(key), index(to)
		if to == "" {
			target = min(max(from+steps, 0), len(places)-1)
		}
		if from < 0 || target < 0 {
			return "", ErrNotFound
		}
		positions := freePositions(places)
		moved := places[from]
		for i, p := range slices.Insert(slices.Delete(places, from, from+1), target, moved) {
			if p.position == positions[i] && !p.missing {
				continue
			}
			edits := func(*Context, any) ([]Edit, error) { return []Edit{{Field: s.position, Value: positions[i]}}, nil }
			if _, err := s.Write(c, Update, p.key, AnyChange{Edits: edits}); err != nil {
				return "", err
			}
		}
		return "", nil
	})
	return err
}

// freePositions returns the positions in use, or 1, 2, 3… if some are equal or missing.
func freePositions(places []placed) []int64 {
	positions, distinct := make([]int64, len(places)), true
	for i, p := range places {
		positions[i], distinct = p.position, distinct && !p.missing && (i == 0 || p.position > positions[i-1])
	}
	for i := 0; i < len(positions) && !distinct; i++ {
		positions[i] = int64(i) + 1
	}
	return positions
}
