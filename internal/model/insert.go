package model

import (
	"reflect"
	"slices"

	"github.com/google/uuid"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// HasSaveHooks reports whether GORM calls any of the model's own code when it is created or updated.
func (m *Model) HasSaveHooks() bool {
	s := m.Schema
	return s.BeforeSave || s.BeforeCreate || s.BeforeUpdate || s.AfterSave || s.AfterCreate || s.AfterUpdate
}

// Insert creates the row.
func (d *Draft) Insert(db *gorm.DB) error {
	row, err := d.insertion()
	if err != nil {
		return err
	}
	return insert(db, []insertion{row}, nil)
}

type insertion struct {
	*Draft
	// zeros are the columns with a default that were set to their zero value on purpose.
	zeros []*Column
	// shape says which columns are left to the database. Rows of one statement must agree on that.
	shape string
}

func (d *Draft) insertion() (insertion, error) {
	record, in := structOf(d.record), insertion{Draft: d}
	for _, column := range d.model.Key {
		if column.isUUID() && column.Owner == nil && !column.HasDefaultValue && column.reach(record).IsZero() {
			if err := column.write(column.reach(record), uuid.NewString()); err != nil {
				return in, err
			}
		}
	}
	for i, column := range d.model.Columns {
		own := d.columns[i]
		wanted := own.given && column.HasDefaultValue && column.reach(record).IsZero() && (own.hasValue || !column.Generated())
		if wanted {
			in.zeros = append(in.zeros, column)
		}
		switch {
		case !column.HasDefaultValue || column.DefaultValueInterface != nil:
		case wanted:
			in.shape += "0"
		case column.Zero(d.record):
			in.shape += "-"
		default:
			in.shape += "1"
		}
	}
	return in, nil
}

// insert writes rows of one shape. sending, which may be nil, runs just before the statement is sent.
func insert(db *gorm.DB, rows []insertion, sending func(*gorm.Statement)) error {
	// A callback of the application's may expect the one record as it is.
	records := rows[0].record
	if len(rows) > 1 {
		list := reflect.MakeSlice(reflect.SliceOf(reflect.TypeOf(records)), len(rows), len(rows))
		for i, row := range rows {
			list.Index(i).Set(reflect.ValueOf(row.record))
		}
		records = list.Interface()
	}
	insert := db.Omit(clause.Associations)
	insert.CreateBatchSize = 0
	insert.Statement.Clauses["VALUES"] = clause.Clause{Builder: func(c clause.Clause, b clause.Builder) {
		values, _ := c.Expression.(clause.Values)
		c.Builder, c.Expression = nil, correct(insert, values, rows)
		if c.Build(b); sending != nil {
			sending(insert.Statement)
		}
	}}
	return insert.Create(records).Error
}

// correct mends the values that GORM chose, after hooks have run and before the statement is written.
func correct(db *gorm.DB, values clause.Values, rows []insertion) clause.Values {
	if len(values.Values) == 0 {
		values.Values = make([][]any, len(rows))
	}
	for _, column := range rows[0].model.Columns {
		if !column.HasDefaultValue && !column.zeroIsNull() && column.Kind != JSON && len(column.index) == 1 {
			continue
		}
		at := slices.IndexFunc(values.Columns, func(c clause.Column) bool { return c.Name == column.DBName })
		adds := at < 0 && column.Creatable && slices.Contains(rows[0].zeros, column)
		if adds {
			values.Columns = append(values.Columns, clause.Column{Name: column.DBName})
		}
		for i, row := range rows {
			field := column.reach(structOf(row.record))
			if column.DefaultValueInterface != nil && slices.Contains(row.zeros, column) && row.current(column) == Fingerprint(Plain(column.DefaultValueInterface)) {
				field.SetZero()
			}
			if adds {
				values.Values[i] = append(values.Values[i], row.stored(db, column))
			} else if at >= 0 {
				values.Values[i][at] = row.stored(db, column)
			}
		}
	}
	return values
}
