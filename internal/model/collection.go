package model

import (
	"reflect"
	"slices"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Collection is a has-many, has-one or many-to-many relation.
type Collection struct {
	place
	Field  *schema.Field
	Target *Model
	// Holder is the model whose rows point at the owner: Target itself, or the
	// join table of a many-to-many relation.
	Holder *Model
	// Foreign are the holder's columns that point at the owner's columns Own.
	Own, Foreign Key
	// fixed holds the holder's columns that name the owner's type, if it is polymorphic.
	fixed map[*Column]string
	// Linked are the join table's columns that point at References in the target.
	Linked, References Key
	// Single is true of a has-one relation.
	Single bool
}

func (m *Model) collect(r *schema.Relationship, built map[*schema.Schema]*Model) {
	c := &Collection{place: locate(m.Schema.ModelType, r.Field), Field: r.Field, Target: build(r.FieldSchema, m.Dialect, built), fixed: map[*Column]string{}}
	if c.Holder = c.Target; r.JoinTable != nil {
		c.Holder = build(r.JoinTable, m.Dialect, built)
	}
	for _, reference := range r.References {
		switch foreign := c.Holder.Column(reference.ForeignKey.DBName); {
		case foreign == nil:
			return
		case reference.PrimaryKey == nil:
			c.fixed[foreign] = reference.PrimaryValue
		case reference.OwnPrimaryKey:
			c.Foreign, c.Own = append(c.Foreign, foreign), append(c.Own, m.Column(reference.PrimaryKey.DBName))
		default:
			c.Linked, c.References = append(c.Linked, foreign), append(c.References, c.Target.Column(reference.PrimaryKey.DBName))
		}
	}
	switch c.Single = r.Type == schema.HasOne; {
	case len(c.Target.Key) == 0 || slices.Contains(slices.Concat(c.Own, c.References), nil):
	case c.Single && len(r.Field.BindNames) > 0 && r.Field.Schema == m.Schema:
		m.Singles = append(m.Singles, c)
	case r.Field.FieldType.Kind() == reflect.Slice:
		m.Collections = append(m.Collections, c)
	}
}

// Collection returns the accessor of the has-many or many-to-many relation with a Go name, or nil.
func (m *Model) Collection(name string) *Accessor {
	for _, c := range m.Collections {
		if c.Field.Name == name {
			return c.access(m)
		}
	}
	return nil
}

func (c *Collection) access(owner *Model) *Accessor {
	if c.Linked != nil {
		return &Accessor{Model: owner, Kind: Links, Collection: c}
	}
	return &Accessor{Model: owner, Kind: Children, Collection: c}
}

// Binds reports whether the column is one by which the holder points at the owner.
func (c *Collection) Binds(column *Column) bool {
	for fixed := range c.fixed {
		if fixed.Is(column) {
			return true
		}
	}
	return slices.ContainsFunc(c.Foreign, column.Is)
}

// Adopt makes row, of the holder's model, point at owner.
func (c *Collection) Adopt(row, owner any) error {
	for column, value := range c.fixed {
		if err := column.write(column.reach(structOf(row)), value); err != nil {
			return err
		}
	}
	return c.Foreign.write(structOf(row), c.Own.values(structOf(owner)))
}

func (k Key) write(record reflect.Value, values []any) error {
	for i, column := range k {
		if err := column.write(column.reach(record), values[i]); err != nil {
			return err
		}
	}
	return nil
}

// ownedBy matches the holder's rows that point at one of owners.
func (c *Collection) ownedBy(owners []any) (clause.Expression, error) {
	matches := make([]clause.Expression, len(owners))
	for i, owner := range owners {
		var err error
		if matches[i], err = c.Holder.Is(c.Foreign, c.Own.Of(owner)); err != nil {
			return nil, err
		}
	}
	return dialect.All(dialect.Any(matches...), c.ofType()), nil
}

// ofType matches the holder's rows that point at an owner of this model, if the relation is polymorphic.
func (c *Collection) ofType() clause.Expression {
	var conditions []clause.Expression
	for _, column := range c.Holder.Columns {
		if value, fixed := c.fixed[column]; fixed {
			conditions = append(conditions, dialect.Expr("? = ?", dialect.Raw(c.Holder.qualify(c.Holder.Alias(), column)), value))
		}
	}
	return dialect.All(conditions...)
}

// joinRows starts a statement on the join table.
func (c *Collection) joinRows(db *gorm.DB) *gorm.DB {
	return db.Session(&gorm.Session{NewDB: true}).Model(c.Holder.New())
}

// Link adds the rows of the join table that tie owner to the records with keys.
func (c *Collection) Link(db *gorm.DB, owner any, keys []string) error {
	for batch := range slices.Chunk(keys, Batch) {
		rows := reflect.New(reflect.SliceOf(reflect.PointerTo(c.Holder.Schema.ModelType))).Elem()
		for _, key := range batch {
			row := c.Holder.New()
			if err := c.Aim(row, key); err != nil {
				return err
			}
			if err := c.Adopt(row, owner); err != nil {
				return err
			}
			rows.Set(reflect.Append(rows, reflect.ValueOf(row)))
		}
		if err := c.Forget(db, owner, batch...); err != nil {
			return err
		}
		if err := db.Omit(clause.Associations).Create(rows.Addr().Interface()).Error; err != nil {
			return err
		}
	}
	return nil
}

// Aim makes a row of the join table point at the target's record with a key.
func (c *Collection) Aim(row any, key string) error {
	values, err := c.References.parse(key)
	if err != nil {
		return err
	}
	return c.Linked.write(structOf(row), values)
}

// Forget removes links that were deleted softly, which may still hold their pair's key.
func (c *Collection) Forget(db *gorm.DB, owner any, keys ...string) error {
	if c.Holder.Trash() == nil {
		return nil
	}
	return c.unlink(c.joinRows(db).Unscoped().Where(c.Holder.InTrash()), owner, keys)
}

// Unlink undoes Link.
func (c *Collection) Unlink(db *gorm.DB, owner any, keys []string) error {
	for batch := range slices.Chunk(keys, Batch) {
		if err := c.unlink(c.joinRows(db), owner, batch); err != nil {
			return err
		}
	}
	return nil
}

func (c *Collection) unlink(rows *gorm.DB, owner any, keys []string) error {
	owned, err := c.ownedBy([]any{owner})
	if err != nil {
		return err
	}
	matches := make([]clause.Expression, len(keys))
	for i, key := range keys {
		if matches[i], err = c.Holder.Is(c.Linked, key); err != nil {
			return err
		}
	}
	return rows.Where(dialect.All(owned, dialect.Any(matches...))).Delete(c.Holder.New()).Error
}
