package model

import (
	"database/sql"
	"fmt"
	"reflect"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/schema"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Draft is a record that is being changed. It writes exactly what was set,
// which GORM alone does not: its Create replaces false and 0 with a column's
// default, its Updates skips them, and its Save writes every column.
// The model's hooks run, and what they change is written too.
type Draft struct {
	model  *Model
	record any
	// columns has an entry for each of the model's.
	columns []drafted
	trashed bool
	touched bool
}

// drafted is what a Draft knows of one column.
type drafted struct {
	// before is the column as it was loaded.
	before string
	// given is whether it was set on purpose, and hasValue whether to a value.
	given, hasValue bool
	// absent is true in an embedded struct that was nil.
	absent bool
}

// Draft starts changing record, a pointer to the model.
func (m *Model) Draft(record any) *Draft {
	d := &Draft{model: m, record: record, columns: make([]drafted, len(m.Columns)), trashed: m.Trashed(record)}
	isBlank := m.blank != nil && structOf(record).IsZero()
	if isBlank && m.blank.Load() != nil {
		copy(d.columns, *m.blank.Load())
		return d
	}
	for i, column := range m.Columns {
		_, present := column.find(structOf(record))
		d.columns[i] = drafted{before: d.current(column), absent: !present}
	}
	if isBlank {
		m.blank.Store(new(slices.Clone(d.columns)))
	}
	return d
}

// of returns the entry of a column. That of one which no table holds is not kept.
func (d *Draft) of(c *Column) *drafted {
	if at := slices.Index(d.model.Columns, c); at >= 0 {
		return &d.columns[at]
	}
	return &drafted{}
}

// Fingerprint writes a plain value so that only equal values give equal text.
func Fingerprint(value any) string {
	if value == nil {
		return ""
	}
	return "=" + Time.Format(value)
}

func (d *Draft) current(c *Column) string {
	if field, ok := c.find(structOf(d.record)); ok && c.Kind == Unsupported {
		return fmt.Sprintf("%#v", reflect.Indirect(field))
	}
	return Fingerprint(c.value(structOf(d.record)))
}

// Given notes that the field was set on purpose, to a value or to none.
func (d *Draft) Given(a *Accessor, value any) {
	for _, column := range a.Columns() {
		own := d.of(column)
		own.given, own.hasValue = true, value != nil || len(a.Keys) > 0
		d.touched = d.touched || column.Loose
	}
}

// Touch counts the record as changed, so that saving it runs its hooks.
func (d *Draft) Touch() { d.touched = true }

// Changed reports whether the record needs saving.
func (d *Draft) Changed() bool { return d.touched || slices.ContainsFunc(d.model.Columns, d.changed) }

// changed counts a foreign key that was set as changed, because a NULL and the
// key 0 look the same in a field that cannot be nil.
func (d *Draft) changed(c *Column) bool {
	own := d.of(c)
	if own.absent && c.Zero(d.record) {
		return own.hasValue // Setting one field of an embedded struct does not set the others.
	}
	return d.current(c) != own.before || own.given && !c.Nullable && c.Owner != nil
}

// zeroIsNull is true of times, documents and foreign keys. An empty one is NULL
// even where the Go type cannot say so, since no row has the zero key.
func (c *Column) zeroIsNull() bool {
	return !c.NotNull && !c.PrimaryKey && (c.Owner != nil || c.Kind.Temporal() || c.Kind == JSON || c.HoldsClock())
}

// stored is what the column is written as.
func (d *Draft) stored(db *gorm.DB, c *Column) any {
	value, zero := c.ValueOf(db.Statement.Context, structOf(d.record))
	if zero && !d.of(c).hasValue && c.zeroIsNull() {
		return nil
	}
	// Drivers would send these as binary, which a JSON or text column refuses.
	// SQLite takes either and returns it as it came, and only a Scanner reads text.
	raw := c.Kind == JSON && c.Serializer == nil && isBytes(c.Base) && c.DataType != schema.Bytes
	if raw && (d.model.Dialect != dialect.SQLite || implements[sql.Scanner](c.Base)) {
		return c.value(structOf(d.record))
	}
	return value
}

// Update writes the changed columns to the row that where matches.
func (d *Draft) Update(db *gorm.DB, where clause.Expression) error {
	now := db.NowFunc()
	for _, column := range d.model.Columns {
		if column.AutoUpdateTime > 0 && !d.changed(column) {
			if err := column.Set(db.Statement.Context, structOf(d.record), stamp(column, now)); err != nil {
				return err
			}
		}
	}
	update := db.Model(d.record).Omit(clause.Associations).Where(where)
	if d.trashed {
		update = update.Unscoped() // A scope let it be loaded, and GORM would skip it in silence.
	}
	update.Statement.Clauses["SET"] = clause.Clause{Name: "SET", Expression: changes{d, update}}
	return update.Updates(d.record).Error
}

func stamp(c *Column, now time.Time) any {
	return map[schema.TimeType]any{
		schema.UnixTime: now, schema.UnixSecond: now.Unix(),
		schema.UnixMillisecond: now.UnixMilli(), schema.UnixNanosecond: now.UnixNano(),
	}[c.AutoUpdateTime]
}

// changes is a SET clause that is worked out when it is written, after hooks.
type changes struct {
	draft *Draft
	db    *gorm.DB
}

func (c changes) Build(b clause.Builder) {
	var set clause.Set
	for _, column := range c.draft.model.Columns {
		if column.Updatable && c.draft.changed(column) {
			set = append(set, clause.Assignment{Column: clause.Column{Name: column.DBName}, Value: c.draft.stored(c.db, column)})
		}
	}
	// A record that was only touched still needs a statement. GORM's own would set
	// the key, which an identity column refuses.
	if i := slices.IndexFunc(c.draft.model.Columns, func(c *Column) bool { return c.Updatable && !c.AutoIncrement }); set == nil && i >= 0 {
		same := clause.Column{Name: c.draft.model.Columns[i].DBName}
		set = clause.Set{{Column: same, Value: same}}
	}
	set.Build(b)
}

// Delete deletes the row that where matches, softly if the model says so and not forGood.
// A row that goes takes its many-to-many links with it.
func (d *Draft) Delete(db *gorm.DB, where clause.Expression, forGood bool) error {
	deletion := db.Omit(clause.Associations).Where(dialect.All(where))
	if forGood || d.model.Trash() == nil {
		deletion = deletion.Unscoped()
		for _, c := range d.model.Collections {
			if err := c.unlinkAll(db, d.record); err != nil {
				return err
			}
		}
	}
	conditions := deletion.Statement.Clauses["WHERE"]
	// GORM adds the key as an IN of its own. On SQLite that misses a time which
	// another program wrote in another shape, and nothing would be deleted.
	conditions.Builder = func(c clause.Clause, b clause.Builder) {
		all, _ := c.Expression.(clause.Where)
		all.Exprs = slices.DeleteFunc(slices.Clone(all.Exprs), func(condition clause.Expression) bool {
			_, added := condition.(clause.IN)
			return added
		})
		c.Builder, c.Expression = nil, all
		c.Build(b)
	}
	deletion.Statement.Clauses["WHERE"] = conditions
	return deletion.Delete(d.record).Error
}
