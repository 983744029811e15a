package table

import (
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/jsonkeys"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// JSONColumns are the columns for the keys of a JSON field.
type JSONColumns struct {
	table *declaration
	// field is nil if the declaration was wrong, and latest if it names no such field.
	field, latest   *model.Accessor
	sample, maxKeys int
	except          [][]string
	unfiltered      bool
	visible         func(*panel.Context) bool
}

// The defaults of [JSONColumns.Sample] and [JSONColumns.MaxKeys].
const (
	usualSample  = 50
	usualMaxKeys = 30
)

// JSONColumns adds a column and a filter for each key that a JSON field has in the latest rows that the
// user may see. target is a field that holds JSON objects, or a [panel.JSONPath] to one inside it.
//
// The columns are named like payload.temp, and can be sorted and searched. A key whose values
// are all numbers, booleans, days or times in UTC gets that type, and any other shows as text.
// Objects are opened three keys deep. A key that looks like a secret gets no column, and one
// that the table declares itself, with a JSONPath, keeps that declaration.
func (t *Table[T]) JSONColumns(target any) *JSONColumns { return t.d.jsonColumns(target) }

func (t *declaration) jsonColumns(target any) *JSONColumns {
	j := &JSONColumns{table: t, sample: usualSample, maxKeys: usualMaxKeys}
	field, err := t.specimen.Resolve(target, model.JSON)
	switch {
	case err != nil:
		t.mistakes.Check(err)
	case !field.HoldsJSON():
		t.mistakes.Add("%s does not hold JSON", field)
	default:
		j.field = field
		t.extend(j.extend)
	}
	return j
}

// Sample sets how many of the latest rows are searched for keys. The default is 50.
func (j *JSONColumns) Sample(rows int) *JSONColumns {
	j.sample = j.table.positive("Sample", rows)
	return j
}

// LatestBy names the field whose greatest values the latest rows have. The default is the primary key
// if that is one integer, or else the time of creation if the model has one, or else the key.
func (j *JSONColumns) LatestBy(target any) *JSONColumns {
	j.latest = j.table.ranked(target, "sorted by").Field
	return j
}

// MaxKeys is the most keys that get a column. Past it the most common ones do, and the table
// says so. The default is 30.
func (j *JSONColumns) MaxKeys(keys int) *JSONColumns {
	j.maxKeys = j.table.positive("MaxKeys", keys)
	return j
}

// Except leaves out one key, with all that lies inside it: Except("owner", "email").
func (j *JSONColumns) Except(path ...string) *JSONColumns {
	if len(path) == 0 {
		j.table.mistakes.Add("Except needs at least one key")
	}
	j.except = append(j.except, slices.Clone(path))
	return j
}

// WithoutFilters adds only the columns.
func (j *JSONColumns) WithoutFilters() *JSONColumns {
	j.unfiltered = true
	return j
}

// VisibleFunc leaves all of the columns and filters out, unless visible returns true.
func (j *JSONColumns) VisibleFunc(visible func(c *panel.Context) bool) *JSONColumns {
	j.visible = visible
	return j
}

func (j *JSONColumns) extend(q *query, t *declaration) error {
	if j.visible != nil && !j.visible(q.c) {
		return nil
	}
	keys, err := j.findKeys(q, q.visible())
	if err != nil {
		return err
	}
	keys = slices.DeleteFunc(keys, func(key jsonkeys.Key) bool { return j.leavesOut(t, key) })
	if len(keys) > j.maxKeys {
		keys = jsonkeys.MostCommon(keys, j.maxKeys)
		t.notes = append(slices.Clip(t.notes), q.c.T("source.json.some_keys", "Label", q.c.T(j.field.Label()), "Limit", j.maxKeys))
	}
	for _, key := range keys {
		j.add(t, key)
	}
	return j.addNamed(q, t)
}

// findKeys reads the latest of rows as an aggregate. That is cached under its scoped SQL, until its table changes.
func (j *JSONColumns) findKeys(q *query, rows *gorm.DB) ([]jsonkeys.Key, error) {
	type row struct {
		Keys jsonkeys.Document `gorm:"column:tungsten_document"`
	}
	sample := rows.Select("? AS tungsten_document", j.field.Document()).Order(j.newestFirst().Clause()).Limit(j.sample)
	result, err := signal.NewAggregate[row](sample, q.label("keys of "+j.field.Name()), signal.PageSize(0), signal.MaxRows(signal.Unlimited)).Get(q.c)
	if err != nil {
		return nil, err
	}
	return jsonkeys.Find(signal.Pluck(result, func(r *row) jsonkeys.Document { return r.Keys })), nil
}

func (j *JSONColumns) newestFirst() model.Ordering {
	m := j.table.model
	created := slices.IndexFunc(m.Columns, func(c *model.Column) bool { return c.AutoCreateTime > 0 })
	switch counted := len(m.Key) == 1 && m.Key[0].Kind == model.Integer; {
	case j.latest != nil:
		return m.Ordering(j.latest.Sort(true))
	case !counted && created >= 0:
		return m.Ordering(m.Access(m.Columns[created]).Sort(true))
	default:
		return m.Ordering().Reversed()
	}
}

// leavesOut is true of a key that is excepted or declared, and of one whose value would show such a
// key. A declared column may be hidden from this user.
func (j *JSONColumns) leavesOut(t *declaration, key jsonkeys.Key) bool {
	overlaps := func(path []string) bool {
		shared := min(len(path), len(key.Path))
		return slices.Equal(path[:shared], key.Path[:shared])
	}
	return slices.ContainsFunc(j.except, overlaps) || slices.ContainsFunc(t.columns, func(col *column) bool {
		path, inside := j.field.PathTo(col.format.Field)
		return inside && overlaps(path)
	})
}

// taken reports whether the table has a column for a key's name.
func (j *JSONColumns) taken(t *declaration, name string) bool {
	return t.column(j.field.Name()+"."+name) != nil
}

// add returns the key's column, which stays out of the table if it can have no name of its own.
func (j *JSONColumns) add(t *declaration, key jsonkeys.Key) *column {
	if j.taken(t, key.Name) {
		key.Name = jsonkeys.Name(key.Path, true)
	}
	if j.taken(t, key.Name) {
		return &column{}
	}
	field, adding := j.field.Inside(key.Path, key.Kind, j.field.Name()+"."+key.Name, key.Label), t.typeless()
	if !j.unfiltered && t.filterAt(field.Name()) < 0 {
		addKeyFilter(adding, field)
	}
	switch key.Kind {
	case model.Float:
		return adding.Number(field).Sortable().Searchable().column
	case model.Bool:
		return adding.Boolean(field).Sortable().column
	case model.Date:
		return adding.Date(field).Sortable().column
	case model.Time:
		return adding.DateTime(field).Sortable().column
	default:
		return adding.Text(field).Sortable().Searchable().column
	}
}

func addKeyFilter(t *Table[struct{}], field *model.Accessor) {
	switch field.Kind {
	case model.Float:
		t.NumberFilter(field)
	case model.Bool:
		t.TernaryFilter(field)
	case model.Date, model.Time:
		t.DateFilter(field)
	default:
		t.TextFilter(field)
	}
}
