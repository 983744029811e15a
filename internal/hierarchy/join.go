package hierarchy

import (
	"fmt"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// Join is the table whose rows tie the nodes of a graph to their parents.
type Join struct {
	// Links is that table as a shape. A row's key is the child's, so that is unique under one parent only.
	Links *Shape
}

func (s *Shape) join(c *model.Collection, down bool) error {
	if len(c.Own) != 1 || len(c.References) != 1 || !c.Own[0].Is(c.References[0]) {
		return fmt.Errorf("the join table of %s.%s must point at one and the same column on both sides", s.Model.Name(), c.Field.Name)
	}
	if err := s.keyedBy(c.Own); err != nil {
		return err
	}
	parent, child := c.Foreign, c.Linked
	if !down {
		parent, child = child, parent
	}
	link := c.Holder.Access(parent[0]).LinkTo(s.Model)
	link.Relation.References = s.Key
	s.Join = &Join{Links: &Shape{Model: c.Holder, Key: child, Parent: link}}
	return nil
}

// Rows selects all links, on the connection of db.
func (j *Join) Rows(db *gorm.DB) *gorm.DB {
	rows := db.Session(&gorm.Session{NewDB: true}).Model(j.Links.Model.New())
	if _, locks := db.Statement.Clauses["FOR"]; locks {
		rows = j.Links.Model.Dialect.Latest(rows)
	}
	return rows.Session(&gorm.Session{})
}

// Touching reads the links to a node's parents and children.
func (j *Join) Touching(db *gorm.DB, key string) ([]Node, error) {
	return j.Links.Nodes(j.Rows(db).Where(dialect.Any(j.Links.Is(key), j.Links.Under(key))))
}

// Relink puts a node under the parent to in place of from. Either may be "", for none. A link that
// moves keeps its other fields.
func (j *Join) Relink(db *gorm.DB, key, from, to string) error {
	rows, m := j.Rows(db), j.Links.Model
	link := m.New()
	if to != "" && to != from {
		// A link that was deleted softly may still hold the pair's key.
		if m.Trash() != nil {
			if err := rows.Unscoped().Where(dialect.All(m.InTrash(), j.Links.Is(key), j.Links.Under(to))).Delete(m.New()).Error; err != nil {
				return err
			}
		}
		if err := j.Links.Parent.Set(link, to); err != nil {
			return err
		}
	}
	switch own := rows.Where(dialect.All(j.Links.Is(key), j.Links.Under(from))); {
	case from == to:
		return nil
	case to == "":
		return own.Delete(link).Error
	case from != "":
		return own.Select(j.Links.Parent.Columns()[0].DBName).UpdateColumns(link).Error
	}
	child := m.Access(j.Links.Key[0]).LinkTo(j.Links.Parent.Relation.Target)
	child.Relation.References = j.Links.Parent.Relation.References
	if err := child.Set(link, key); err != nil {
		return err
	}
	return m.Draft(link).Insert(db.Session(&gorm.Session{NewDB: true}))
}

// Arrange gives a node's link its position under a parent. index chooses its place among the others.
func (j *Join) Arrange(db *gorm.DB, key, parent string, index func(siblings []Node) (int, error)) error {
	if j.Links.Position == nil || parent == "" {
		return nil
	}
	rows := j.Rows(db).Where(j.Links.Under(parent)).Session(&gorm.Session{})
	siblings, err := j.Links.Nodes(rows)
	if err != nil {
		return err
	}
	siblings = slices.DeleteFunc(siblings, func(n Node) bool { return n.Key == key })
	at, err := index(siblings)
	if err != nil {
		return err
	}
	position, err := j.Links.MakeRoom(rows, siblings, at)
	if err != nil {
		return err
	}
	return rows.Where(j.Links.Is(key)).UpdateColumn(j.Links.Position.Column.DBName, position).Error
}

// Sever removes all links of a node that is to be deleted for good.
func (j *Join) Sever(db *gorm.DB, key string) error {
	return j.Rows(db).Unscoped().Where(dialect.Any(j.Links.Is(key), j.Links.Under(key))).Delete(j.Links.Model.New()).Error
}
