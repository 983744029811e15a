package model

import (
	"context"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Across leads from a record to the items of its has-many, has-one or many-to-many relation.
type Across struct {
	Owner      *Model
	Collection *Collection
	// Reach selects the items that count for the request in ctx.
	Reach func(ctx context.Context) *gorm.DB
}

// Field returns the accessor of a field of the items. A condition on it matches the owners
// that have such an item. It has no one value for an owner, so it cannot be sorted by, and
// its Get takes an item.
func (x *Across) Field(field *Accessor) *Accessor {
	reached := *field
	reached.Model, reached.Across = x.Owner, x
	return &reached
}

// Item is Field for the item itself, as a link.
func (x *Across) Item() *Accessor {
	c := x.Collection
	return x.Field(&Accessor{Kind: Link, Relation: &Relation{Field: c.Field, Target: c.Target, Foreign: c.Target.Key, References: c.Target.Key, detached: true}})
}

// Any matches the owners that have an item for which condition holds. That is written as for
// a query on the items' model, and is nil for any item.
func (x *Across) Any(condition clause.Expression) clause.Expression {
	c, d := x.Collection, x.Owner.Dialect
	owners := dialect.Late(func(ctx context.Context) clause.Expression {
		items := x.Reach(ctx)
		if condition != nil {
			items = items.Where(dialect.All(condition))
		}
		if c.Joined() {
			items = c.joinRows(items).Where("( ? ) IN ( ? )", c.Holder.list(c.Linked), items.Select("?", c.Target.list(c.References)))
		}
		return dialect.Expr("( ? )", items.Where(c.ofType()).Select("?", c.Holder.list(c.Foreign)))
	})
	exists := dialect.Expr("EXISTS (SELECT 1 FROM ? tungsten_owners WHERE ?)", owners, dialect.Raw(pairs(d, "tungsten_owners", c.Foreign, x.Owner.Alias(), c.Own)))
	return d.Membership(dialect.Expr("( ? ) IN ?", x.Owner.list(c.Own), owners), exists)
}

// itemsOf selects the items of owners.
func (x *Across) itemsOf(ctx context.Context, owners *gorm.DB) *gorm.DB {
	c, items := x.Collection, x.Reach(ctx)
	owned := dialect.All(c.ofType(), dialect.Expr("( ? ) IN ( ? )", c.Holder.list(c.Foreign), owners.Select("?", x.Owner.list(c.Own))))
	if c.Joined() {
		owned = dialect.Expr("( ? ) IN ( ? )", c.Target.list(c.References), c.joinRows(items).Where(owned).Select("?", c.Holder.list(c.Linked)))
	}
	return items.Where(dialect.All(owned)).Session(&gorm.Session{})
}

// Aggregate is a figure over the items of one owner. figure gets the SQL of field, a field of
// the items' model, or of a constant if that is nil.
//
// The items are chosen in a table of their own, where the names in their scope cannot be
// mistaken for the owner's, even if both are of one model.
func (x *Across) Aggregate(field *Accessor, figure func(value string) string) clause.Expression {
	c, d := x.Collection, x.Owner.Dialect
	value := "1"
	if field != nil {
		value = field.Present()
	}
	return dialect.Late(func(ctx context.Context) clause.Expression {
		items, tie := x.Reach(ctx), c.Foreign
		if c.Joined() {
			tie = c.References
		} else {
			items = items.Where(c.ofType())
		}
		items = items.Select("?, ? AS tungsten_value", c.Target.list(tie), dialect.Raw(value))
		from, owners := dialect.Expr("( ? ) tungsten_items", items), "tungsten_items"
		if c.Joined() {
			links := c.joinRows(items).Where(c.ofType()).Select("?", c.Holder.list(slices.Concat(c.Foreign, c.Linked)))
			on := pairs(d, "tungsten_links", c.Linked, "tungsten_items", c.References)
			from, owners = dialect.Expr("( ? ) tungsten_links JOIN ? ON ?", links, from, dialect.Raw(on)), "tungsten_links"
		}
		return dialect.Expr("SELECT ? FROM ? WHERE ?",
			dialect.Raw(figure("tungsten_items.tungsten_value")), from, dialect.Raw(pairs(d, owners, c.Foreign, x.Owner.Alias(), c.Own)))
	})
}

// pairs is the condition that the columns of one table equal those of another.
func pairs(d dialect.Dialect, left string, own Key, right string, other Key) string {
	equal := make([]string, len(own))
	for i := range equal {
		equal[i] = left + "." + d.Quote(own[i].DBName) + " = " + right + "." + d.Quote(other[i].DBName)
	}
	return strings.Join(equal, " AND ")
}
