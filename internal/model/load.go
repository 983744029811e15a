package model

import (
	"database/sql"
	"fmt"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/callbacks"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// Loader reads records together with their belongs-to relations in one
// statement, so it can stream them, and its cost in queries is constant.
//
// A soft-deleted related record is loaded too: the link to it still stands.
type Loader struct {
	// tables holds the model itself, then each relation after its owner.
	tables []joined
	// readsTimes is true of a loader for many rows, after [Loader.Only].
	readsTimes bool
	// These are the room for one row.
	targets []target
	cells   []any
	structs []reflect.Value
}

type joined struct {
	model    *Model
	relation *Relation
	owner    int
	alias    string
	// path ends in a dot, unless it is the model's own. columns are those that are read.
	path    string
	columns []*Column
}

// Loader returns a loader for relations named as GORM's Preload names them.
func (m *Model) Loader(paths []string) (*Loader, error) {
	l := &Loader{tables: []joined{{model: m, alias: m.Alias(), columns: m.Columns}}}
	for _, path := range paths {
		owner := 0
		for name := range strings.SplitSeq(path, ".") {
			from := l.tables[owner].model
			i := slices.IndexFunc(from.Relations, func(r *Relation) bool { return r.Field.Name == name })
			if i < 0 {
				return nil, fmt.Errorf("%s has no belongs-to relation %q", from.Name(), name)
			}
			relation := from.Relations[i]
			at := slices.IndexFunc(l.tables, func(j joined) bool { return j.relation == relation && j.owner == owner })
			if at < 0 {
				at = len(l.tables)
				l.tables = append(l.tables, joined{
					model: relation.Target, relation: relation, owner: owner, alias: "tungsten_join_" + strconv.Itoa(at),
					path: l.tables[owner].path + name + ".", columns: relation.Target.Columns,
				})
			}
			owner = at
		}
	}
	return l, nil
}

func (l *Loader) hooked() bool {
	return slices.ContainsFunc(l.tables, func(table joined) bool { return table.model.Schema.AfterFind })
}

// Only reads just the keys and some columns, each after its relation's path and a dot. With none,
// or where a hook would see a record, it changes nothing.
func (l *Loader) Only(columns []string) {
	if len(columns) == 0 || l.hooked() || l.tables[0].model.IsGiven() {
		return
	}
	l.readsTimes = true
	for i, table := range l.tables {
		l.tables[i].columns = slices.DeleteFunc(slices.Clone(table.columns), func(c *Column) bool {
			return !c.PrimaryKey && (table.relation == nil || c != table.relation.References[0]) && !slices.Contains(columns, table.path+c.DBName)
		})
	}
}

// Query wraps a query on the model in the joins. The rows are chosen and paged
// inside, where no joined column can be mistaken for one of the model's.
func (l *Loader) Query(rows *gorm.DB) *gorm.DB {
	own := &l.tables[0]
	wider := own.model.scannedBy(rows)
	own.model, own.columns = wider, slices.Concat(own.columns, wider.Columns[len(own.model.Columns):])
	root := l.tables[0]
	var columns []string
	var joins strings.Builder
	for _, table := range l.tables {
		for _, column := range table.columns {
			name := root.model.qualify(table.alias, column)
			if l.readsTimes && column.Kind == Time && root.model.Dialect == dialect.SQLite && isDirectTime(column) {
				// An expression comes as its text, which the driver takes ten times as long to read.
				name = "+" + name
			}
			columns = append(columns, name)
		}
		if table.relation != nil {
			fmt.Fprintf(&joins, " LEFT JOIN %s %s ON %s", root.model.Dialect.Table(table.model.Schema.Table),
				table.alias, table.relation.on(l.tables[table.owner].alias, table.alias))
		}
	}
	inner, selected := dialect.Own(rows), []clause.Expression{dialect.Expr("?", dialect.Raw(root.alias+".*"))}
	var order any = dialect.Raw("")
	if orderBy, ok := inner.Statement.Clauses["ORDER BY"]; ok {
		terms, carried := carryOut(orderBy.Expression)
		order, selected = clause.Expr{SQL: " ORDER BY ?", Vars: []any{orderTerms{terms, root.model}}}, append(selected, carried...)
		if _, paged := inner.Statement.Clauses["LIMIT"]; !paged {
			delete(inner.Statement.Clauses, "ORDER BY")
		}
	}
	inner = inner.Select("?", clause.CommaExpression{Exprs: selected})
	return rows.Session(&gorm.Session{NewDB: true}).Raw("SELECT ? FROM ( ? ) ??",
		dialect.Raw(strings.Join(columns, ", ")), inner, dialect.Raw(root.alias+joins.String()), order)
}

// carryOut returns an order for use outside the joins, and the columns that it needs from inside.
func carryOut(order clause.Expression) (_ clause.Expression, carried []clause.Expression) {
	orderBy, _ := order.(clause.OrderBy)
	outer, ok := orderBy.Expression.(Ordering)
	if !ok {
		return order, nil
	}
	outer.Terms = slices.Clone(outer.Terms)
	for i, term := range outer.Terms {
		if name := "tungsten_order_" + strconv.Itoa(i); term.unqualified {
			carried, outer.Terms[i].Value = append(carried, dialect.Expr("? AS "+name, term.Value)), dialect.Expr(name)
		}
	}
	return outer, carried
}

// orderTerms repeats the inner order outside, since a join may shuffle rows.
type orderTerms struct {
	terms clause.Expression
	model *Model
}

func (o orderTerms) Build(b clause.Builder) {
	orderBy, ok := o.terms.(clause.OrderBy)
	if !ok || orderBy.Expression != nil {
		o.terms.Build(b)
		return
	}
	orderBy.Columns = slices.Clone(orderBy.Columns)
	for i, term := range orderBy.Columns {
		if !term.Column.Raw {
			name := term.Column.Name
			if name == clause.PrimaryKey && len(o.model.Key) > 0 {
				name = o.model.Key[0].DBName
			}
			orderBy.Columns[i].Column = dialect.Raw(o.model.Alias() + "." + o.model.Dialect.Quote(name))
			continue
		}
		// A bare "name desc" must not come to mean a joined table's name.
		terms := strings.Split(term.Column.Name, ",")
		for j, text := range terms {
			first, _, _ := strings.Cut(strings.TrimSpace(text), " ")
			if o.model.Column(strings.Trim(first, "`\"")) != nil {
				terms[j] = o.model.Alias() + "." + strings.TrimSpace(text)
			}
		}
		orderBy.Columns[i].Column.Name = strings.Join(terms, ",")
	}
	orderBy.Build(b)
}

// Scan reads the current row of Query into record, and runs AfterFind hooks.
func (l *Loader) Scan(db *gorm.DB, rows *sql.Rows, record any) error {
	if err := l.scan(db, rows, record); err != nil {
		return err
	}
	return l.afterFind(db, record)
}

func (l *Loader) scan(db *gorm.DB, rows *sql.Rows, record any) error {
	if l.targets == nil {
		for _, table := range l.tables {
			for _, column := range table.columns {
				l.targets = append(l.targets, targetOf(column))
			}
		}
		l.cells, l.structs = make([]any, len(l.targets)), make([]reflect.Value, len(l.tables))
	}
	for i, target := range l.targets {
		l.cells[i] = target.into()
	}
	if err := rows.Scan(l.cells...); err != nil {
		return err
	}
	clear(l.structs)
	targets := l.targets
	for i, table := range l.tables {
		own := targets[:len(table.columns)]
		targets = targets[len(own):]
		switch {
		case i == 0:
			l.structs[i] = structOf(record)
		case own[slices.Index(table.columns, table.relation.References[0])].null():
			continue
		default:
			l.structs[i] = allocate(table.relation.reach(l.structs[table.owner]))
		}
		for _, target := range own {
			if err := target.store(db.Statement.Context, l.structs[i]); err != nil {
				return err
			}
		}
	}
	return nil
}

func (l *Loader) afterFind(db *gorm.DB, record any) error {
	if !l.hooked() {
		return nil
	}
	structs := append(make([]reflect.Value, 0, len(l.tables)), structOf(record))
	for _, table := range l.tables[1:] {
		var loaded reflect.Value
		if owner := structs[table.owner]; owner.IsValid() {
			if related, ok := table.relation.related(owner); ok {
				loaded = related
			}
		}
		structs = append(structs, loaded)
	}
	for _, loaded := range slices.Backward(structs) {
		if loaded.IsValid() {
			if err := AfterFind(db, loaded.Addr().Interface()); err != nil {
				return err
			}
		}
	}
	return nil
}

// AfterFind runs the record's GORM hook, which scanning rows by hand skips.
func AfterFind(db *gorm.DB, record any) error {
	if hook, ok := record.(callbacks.AfterFindInterface); ok && !db.Statement.SkipHooks {
		return hook.AfterFind(db.Session(&gorm.Session{NewDB: true}))
	}
	return nil
}
