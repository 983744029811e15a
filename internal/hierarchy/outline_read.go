package hierarchy

import (
	"context"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/signal"
)

// built is the last outline, with the cached rows that it was made from.
type built struct {
	records, links []any
	outline        *Outline
}

// Outline reads the places of all rows, which are cached until they change. Siblings without an order
// of their own go by the fields given.
func (s *Shape) Outline(ctx context.Context, rows *gorm.DB, otherwise ...*model.Accessor) (*Outline, error) {
	records, err := s.records(ctx, rows, otherwise)
	var joined []any
	if err == nil && s.Join != nil {
		joined, err = s.Join.Links.records(ctx, s.Join.Rows(rows), nil)
	}
	if err != nil {
		return nil, err
	}
	if last := s.built.Load(); last != nil && identical(last.records, records) && identical(last.links, joined) {
		return last.outline, nil
	}
	nodes := make([]Node, len(records))
	for i, record := range records {
		nodes[i] = s.NodeOf(record)
	}
	outline := arrange(nodes, s.links(nodes, records, joined), s.Join != nil)
	s.built.Store(&built{records, joined, outline})
	return outline, nil
}

func identical(a, b []any) bool { return len(a) == len(b) && (len(a) == 0 || &a[0] == &b[0]) }

func (s *Shape) records(ctx context.Context, rows *gorm.DB, otherwise []*model.Accessor) ([]any, error) {
	rows, read := rows.Order(s.Ordering(otherwise...).Clause()), signal.NewQuery[any]
	// A program's own records are at hand, and only they have their children.
	if !s.Model.IsGiven() {
		rows, read = s.Model.Only(rows, s.columns()), signal.NewAggregate[any]
	}
	result, err := read(rows, signal.Label("outline of "+s.Model.Name()), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(ctx)
	if err != nil {
		return nil, err
	}
	return result.Data(), nil
}

func (s *Shape) links(nodes []Node, records, joined []any) (links []link) {
	switch {
	case s.Parent != nil:
		return linksOf(nodes)
	case s.Nested != nil:
		for i, record := range records {
			for _, child := range s.inside(record) {
				links = append(links, link{nodes[i].Key, s.KeyOf(child)})
			}
		}
	case s.Join == nil:
		return linksOf(enclosed(nodes))
	default:
		for _, row := range joined {
			links = append(links, link{s.Join.Links.ParentOf(row), s.Join.Links.KeyOf(row)})
		}
		if s.Join.Links.Position == nil {
			places := make(map[string]int, len(nodes))
			for i, node := range nodes {
				places[node.Key] = i
			}
			slices.SortStableFunc(links, func(a, b link) int { return places[a.child] - places[b.child] })
		}
	}
	return links
}

// enclosed gives each node of a nested set the parent whose numbers are nearest around its own. They
// are in the order of their left numbers. One without numbers is a root.
func enclosed(nodes []Node) []Node {
	open := map[string][]Node{}
	for i, node := range nodes {
		around := open[node.Partition]
		if node.Right <= node.Left {
			continue
		}
		for len(around) > 0 && around[len(around)-1].Right <= node.Left {
			around = around[:len(around)-1]
		}
		if len(around) > 0 {
			nodes[i].Parent = around[len(around)-1].Key
		}
		open[node.Partition] = append(around, node)
	}
	return nodes
}
