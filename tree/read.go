package tree

import (
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

const (
	// pageOfSiblings is how many children show at a time, and mostMatches how many results of a search.
	pageOfSiblings = 100
	mostMatches    = 100
	// mostUnasked is the number of nodes past which no more open by themselves.
	mostUnasked = 500
)

// node is a record in its place. The top of a tree is one without a record or a key.
type node struct {
	// id is the key, or in a graph the keys from the root down, or for the top its [hierarchy.Top].
	id, key string
	record  any
	stray   hierarchy.Stray
	// count is that of all its children, and more is whether some of an open node's are left out.
	count      int
	open, more bool
	children   []*node
}

// reader reads the tree of one partition for one request.
type reader struct {
	*View
	c          *panel.Context
	partition  string
	remembered *memory
	// revealed are the keys of the nodes above the current one.
	revealed []string

	strays map[string]hierarchy.Stray
	all    []*node
}

func (r *reader) rows() *gorm.DB { return r.Within(r.config.Source.Query(r.c), r.partition) }

func (r *reader) top() *node { return &node{id: hierarchy.Top(r.partition), open: true} }

// opens reports whether a node with children is open, when so many nodes show before its own.
func (r *reader) opens(n *node, depth, shown int) bool {
	if own, known := r.remembered.of(n.id); known {
		return own.Open
	}
	return slices.Contains(r.revealed, n.key) || depth < r.remembered.Depth && shown < mostUnasked
}

// pageSize is how many of a node's children show.
func (r *reader) pageSize(n *node) int {
	own, _ := r.remembered.of(n.id)
	return (own.More + 1) * pageOfSiblings
}

// searched are the fields that name a node.
func (v *View) searched() []*model.Accessor {
	if v.label != nil && v.label.Field.Kind != model.Link {
		return []*model.Accessor{v.label.Field}
	}
	return v.Model.Searchable()
}

func (v *View) needs() (joined, collected []string) {
	return v.Model.Split(slices.Concat(v.relations, v.node.Relations()))
}

// read returns records in the order of siblings, at most limit of them unless that is 0.
func (v *View) read(c *panel.Context, rows *gorm.DB, where clause.Expression, limit int) ([]any, error) {
	query := rows.Where(dialect.All(where)).Order(v.Ordering(v.searched()...).Clause())
	if limit > 0 {
		query = query.Limit(limit)
	}
	joined, _ := v.needs()
	result, err := signal.NewQuery[any](query, signal.Label(v.config.Source.Slug()+": nodes"), signal.With(joined...), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(c)
	if err != nil {
		return nil, err
	}
	return result.Data(), nil
}

// records reads those with keys, and returns them by their keys.
func (v *View) records(c *panel.Context, keys []string) (map[string]any, error) {
	found := make(map[string]any, len(keys))
	keys = slices.DeleteFunc(slices.Compact(slices.Sorted(slices.Values(keys))), func(key string) bool { return key == "" })
	for batch := range slices.Chunk(keys, model.Batch) {
		records, err := v.read(c, v.config.Source.Query(c), v.Is(batch...), 0)
		if err != nil {
			return found, err
		}
		for _, record := range records {
			found[v.KeyOf(record)] = record
		}
	}
	return found, nil
}

// outline reads the places of all nodes that the user may see.
func (v *View) outline(c *panel.Context) (*hierarchy.Outline, error) {
	return v.Outline(c, v.config.Source.Query(c), v.searched()...)
}
