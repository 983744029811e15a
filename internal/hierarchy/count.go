package hierarchy

import (
	"context"
	"maps"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/signal"
)

func (s *Shape) keyOf(value model.Scanned) string {
	return s.Key.Text(s.Model.Access(s.Key[0]).Read(value))
}

// Children counts the children that each of parents has among rows. It leaves out those that have none.
func (s *Shape) Children(ctx context.Context, rows *gorm.DB, parents []string) (map[string]int, error) {
	type row struct {
		Parent model.Scanned `gorm:"column:tungsten_parent"`
		Count  int           `gorm:"column:tungsten_count"`
	}
	counts := map[string]int{}
	for batch := range slices.Chunk(parents, model.Batch) {
		query := rows.Where(s.Under(batch...)).Select("? AS tungsten_parent, COUNT(*) AS tungsten_count", dialect.Raw(s.Parent.Foreign().SQL())).
			Clauses(clause.GroupBy{Columns: []clause.Column{dialect.Raw("1")}})
		result, err := signal.NewQuery[row](query, signal.Label("children"), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(ctx)
		if err != nil {
			return nil, err
		}
		for _, found := range result.Data() {
			counts[s.keyOf(found.Parent)] += found.Count
		}
	}
	return counts, nil
}

// Stray says why no root leads to a node.
type Stray int

// The reasons.
const (
	// Orphan is a node whose parent is not among the rows.
	Orphan Stray = iota + 1
	// Cycle is one node of those that are their own ancestors.
	Cycle
)

// Strays returns the nodes from which all that no root leads to can be reached. It reads all of
// rows, so it is cached until they change.
func (s *Shape) Strays(ctx context.Context, rows *gorm.DB) (map[string]Stray, error) {
	type row struct {
		Key    model.Scanned `gorm:"column:tungsten_key"`
		Parent model.Scanned `gorm:"column:tungsten_parent"`
	}
	nodes := rows.Select("? AS tungsten_key, ? AS tungsten_parent", dialect.Raw(s.Model.Access(s.Key[0]).SQL()), dialect.Raw(s.Parent.Foreign().SQL()))
	root := s.unset("n.tungsten_parent")
	parentless := dialect.Expr("NOT EXISTS (SELECT 1 FROM ( ? ) p WHERE p.tungsten_key = n.tungsten_parent)", nodes)
	// A row has one parent, so a walk down from those without any meets no row twice.
	query := rows.Session(&gorm.Session{NewDB: true}).Raw(`WITH RECURSIVE tungsten_reached (tungsten_key) AS (
		SELECT n.tungsten_key FROM ( ? ) n WHERE ? OR ?
		UNION ALL SELECT n.tungsten_key FROM tungsten_reached r JOIN ( ? ) n ON n.tungsten_parent = r.tungsten_key)
		SELECT n.tungsten_key, n.tungsten_parent FROM ( ? ) n WHERE NOT ( ? ) AND ?
		UNION ALL SELECT n.tungsten_key, n.tungsten_parent FROM (SELECT tungsten_key FROM ( ? ) k EXCEPT SELECT tungsten_key FROM tungsten_reached) lost
		JOIN ( ? ) n ON n.tungsten_key = lost.tungsten_key`,
		nodes, dialect.Raw(root), parentless, nodes, nodes, dialect.Raw(root), parentless, nodes, nodes)
	result, err := signal.NewAggregate[row](query, signal.Label("strays"), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(ctx)
	if err != nil {
		return nil, err
	}
	parents := map[string]string{}
	for _, found := range result.Data() {
		parents[s.keyOf(found.Key)] = s.keyOf(found.Parent)
	}
	return heads(parents), nil
}

// heads picks each orphan, and one node of each cycle. parents holds the orphans, and all that lies in or under a cycle.
func heads(parents map[string]string) map[string]Stray {
	strays, walks := map[string]Stray{}, map[string]int{}
	for i, start := range slices.Sorted(maps.Keys(parents)) {
		if _, known := parents[parents[start]]; !known {
			strays[start] = Orphan
			continue
		}
		key := start
		for ; walks[key] == 0; key = parents[key] {
			walks[key] = i + 1
		}
		if _, known := parents[key]; known && walks[key] == i+1 {
			strays[key] = Cycle
		}
	}
	return strays
}
