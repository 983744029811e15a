package hierarchy

import (
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// Branches is the subquery of a column, for the nodes of rows that any of among matches, and for all that lies under them.
func (s *Shape) Branches(rows *gorm.DB, among []clause.Expression, column *model.Column) clause.Expression {
	heads := dialect.Any(among...)
	sql := func(m *model.Model, column *model.Column) clause.Column { return dialect.Raw(m.Access(column).SQL()) }
	key, value := sql(s.Model, s.Key[0]), sql(s.Model, column)
	if s.Parent == nil && s.Join == nil {
		partition := dialect.Raw("1")
		if s.Partition != nil {
			partition = sql(s.Model, s.Partition.Columns()[0])
		}
		numbered := rows.Select("? AS tungsten_value, ? AS tungsten_left, ? AS tungsten_right, ? AS tungsten_tree",
			value, sql(s.Model, s.Left.Column), sql(s.Model, s.Right.Column), partition).Session(&gorm.Session{})
		return dialect.Expr(`SELECT n.tungsten_value FROM ( ? ) h JOIN ( ? ) n ON n.tungsten_value = h.tungsten_value OR n.tungsten_left > h.tungsten_left
			AND n.tungsten_left < h.tungsten_right AND (n.tungsten_tree = h.tungsten_tree OR n.tungsten_tree IS NULL AND h.tungsten_tree IS NULL)`,
			numbered.Where(dialect.All(heads)), numbered)
	}
	nodes := rows.Select("? AS tungsten_key, ? AS tungsten_value", key, value).Session(&gorm.Session{})
	var step clause.Expression
	if s.Join == nil {
		step = dialect.Expr("( ? ) n ON n.tungsten_parent = b.tungsten_key",
			rows.Select("? AS tungsten_key, ? AS tungsten_value, ? AS tungsten_parent", key, value, sql(s.Model, s.Parent.Columns()[0])))
	} else {
		links := s.Join.Links
		step = dialect.Expr("( ? ) l ON l.tungsten_parent = b.tungsten_key JOIN ( ? ) n ON n.tungsten_key = l.tungsten_key", s.Join.Rows(rows).
			Select("? AS tungsten_key, ? AS tungsten_parent", sql(links.Model, links.Key[0]), sql(links.Model, links.Parent.Columns()[0])), nodes)
	}
	// UNION drops what it has met, which ends a cycle.
	return dialect.Expr(`WITH RECURSIVE tungsten_branch (tungsten_key, tungsten_value) AS (
		SELECT h.tungsten_key, h.tungsten_value FROM ( ? ) h UNION SELECT n.tungsten_key, n.tungsten_value FROM tungsten_branch b JOIN ?)
		SELECT tungsten_value FROM tungsten_branch`, nodes.Where(dialect.All(heads)), step)
}
