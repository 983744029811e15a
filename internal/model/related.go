package model

import (
	"reflect"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Tie returns the has-many, has-one or many-to-many relation with a Go name, or nil.
func (m *Model) Tie(name string) *Collection {
	for _, c := range slices.Concat(m.Collections, m.Singles) {
		if c.Field.Name == name {
			return c
		}
	}
	return nil
}

// Tie returns the relation of that kind at an address in the specimen, or nil.
func (s *Specimen) Tie(target any) *Collection {
	pointer := reflect.ValueOf(target)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return nil
	}
	for _, c := range slices.Concat(s.model.Collections, s.model.Singles) {
		if addressOf(c.reach(structOf(s.Record))) == addressOf(pointer.Elem()) {
			return c
		}
	}
	return nil
}

// Slug names the relation in addresses, such as "line-items".
func (c *Collection) Slug() string { return strings.ReplaceAll(snake(c.Field.Name), "_", "-") }

// Joined reports whether the relation goes through a join table.
func (c *Collection) Joined() bool { return c.Linked != nil }

// Pivot returns the join table's rows as a has-many relation of the same owner.
func (c *Collection) Pivot() *Collection {
	return &Collection{Field: c.Field, Target: c.Holder, Holder: c.Holder, Own: c.Own, Foreign: c.Foreign, fixed: c.fixed}
}

// HeldBy matches the target's rows that belong to owner. An owner whose own columns are NULL has none.
func (c *Collection) HeldBy(db *gorm.DB, owner any) clause.Expression {
	return c.held(db, c.owned(owner))
}

// NotHeldBy matches the other rows, those with a NULL foreign key too.
func (c *Collection) NotHeldBy(db *gorm.DB, owner any) clause.Expression {
	return dialect.Expr("CASE WHEN ? THEN 1 ELSE 0 END = 0", c.HeldBy(db, owner))
}

func (c *Collection) owned(owner any) clause.Expression {
	owned, err := c.ownedBy([]any{owner})
	if err != nil {
		return dialect.Any()
	}
	return owned
}

// held turns a condition on the holder's rows into one on the target's.
func (c *Collection) held(db *gorm.DB, owned clause.Expression) clause.Expression {
	if !c.Joined() {
		return owned
	}
	return dialect.Expr("( ? ) IN ( ? )", c.Target.list(c.References), c.joinRows(db).Select("?", c.Holder.list(c.Linked)).Where(owned))
}

// LinksTo matches the join table's rows that point at one of records.
func (c *Collection) LinksTo(records ...any) clause.Expression {
	keys := make([]string, len(records))
	for i, record := range records {
		keys[i] = c.References.Of(record)
	}
	return c.Holder.Among(c.Linked, keys)
}

// PivotOrder sorts the target's rows by a field of their link to owner.
func (c *Collection) PivotOrder(db *gorm.DB, owner any, field *Accessor, descending bool) Term {
	link := &Relation{Target: c.Target, Foreign: c.Linked, References: c.References}
	value := c.joinRows(db).Select("?", dialect.Raw(field.sortable())).
		Where(c.owned(owner)).Where("?", dialect.Raw(link.on(c.Holder.Alias(), c.Target.Alias()))).Limit(1)
	return Term{Value: dialect.Expr("( ? )", value), Descending: descending, Nullable: true}
}

// Optional reports whether a record can be taken from its owner without deleting it.
func (c *Collection) Optional() bool {
	return c.Joined() || !slices.ContainsFunc(c.Foreign, func(column *Column) bool {
		return column.NotNull || column.PrimaryKey || !column.Nullable
	})
}

// Disown makes row, of the holder's model, point at no owner.
func (c *Collection) Disown(row any) {
	for _, column := range c.Holder.Columns {
		if c.Binds(column) {
			column.reach(structOf(row)).SetZero()
		}
	}
}

func (c *Collection) unlinkAll(db *gorm.DB, owner any) error {
	if !c.Joined() {
		return nil
	}
	return c.joinRows(db).Unscoped().Where(c.owned(owner)).Delete(c.Holder.New()).Error
}

// Referring matches the rows of a referrer's table that point at record.
func (m *Model) Referring(r dialect.Referrer, record any) (clause.Expression, error) {
	alias := m.Dialect.Quote(r.Table[strings.LastIndex(r.Table, ".")+1:])
	pairs := make([]clause.Expression, len(r.Columns))
	for i, name := range r.Referenced {
		column := m.Column(name)
		if name == "" && i < len(m.Key) {
			column = m.Key[i]
		}
		if column == nil || column.value(structOf(record)) == nil {
			return dialect.Any(), nil
		}
		var err error
		if pairs[i], err = m.equals(alias+"."+m.Dialect.Quote(r.Columns[i]), column, column.value(structOf(record))); err != nil {
			return nil, err
		}
	}
	return dialect.All(pairs...), nil
}

// LinkThrough returns the columns of the join table m that point at the relation's target,
// as a link. Such a link never has its record loaded.
func (m *Model) LinkThrough(c *Collection) *Accessor {
	relation := &Relation{Field: c.Field, Target: c.Target, References: c.References, detached: true}
	for _, column := range c.Linked {
		relation.Foreign = append(relation.Foreign, m.Column(column.DBName))
	}
	relation.place = relation.Foreign[0].place
	return &Accessor{Model: m, Kind: Link, Relation: relation}
}

// Is reports whether two descriptions are of the same column. A model that is reached through
// a relation is described apart from the one that [Parse] gives.
func (c *Column) Is(other *Column) bool {
	return c == other || !c.Loose && !other.Loose && c.DBName == other.DBName && c.Schema.ModelType == other.Schema.ModelType
}

// Links reports whether the column is one by which the join table points at either side.
func (c *Collection) Links(column *Column) bool {
	return c.Binds(column) || slices.ContainsFunc(c.Linked, column.Is)
}
