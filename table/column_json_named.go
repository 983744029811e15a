package table

import (
	"net/url"
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/jsonkeys"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// mostNamed bounds the keys that one request looks for outside the sample, each of which may read the whole table.
const mostNamed = 5

// addNamed keeps a bookmark or a saved view working after its key has dropped out of the sample: a key that the request
// sorts or filters by is looked for in all rows. Its column is not searched, so that a search finds the
// same rows for a bulk action, which is not told the sort.
func (j *JSONColumns) addNamed(q *query, t *declaration) error {
	looked := 0
	for _, name := range namedIn(q.asked, j.field.Name()+".") {
		if looked == mostNamed || j.taken(t, name) {
			continue
		}
		var holding []clause.Expression
		for _, path := range jsonkeys.Paths(name) {
			field := j.field.Inside(path, model.Text, name, name)
			holding = append(holding, field.Term(field.SQL()+" IS NOT NULL"))
		}
		looked++
		keys, err := j.findKeys(q, q.visible().Where(dialect.Any(holding...)))
		if err != nil {
			return err
		}
		if key, ok := jsonkeys.Named(keys, name); ok && !j.leavesOut(t, key) {
			j.add(t, key).searchable = false
		}
	}
	return nil
}

// namedIn returns what follows prefix in the names that an address sorts and filters by, in order.
func namedIn(asked url.Values, prefix string) (names []string) {
	for param, values := range asked {
		_, inBrackets, _ := strings.Cut(param, "[")
		inBrackets, _, _ = strings.Cut(inBrackets, "]")
		terms := []string{inBrackets}
		if param == "sort" || strings.HasSuffix(param, "[field]") {
			terms = strings.Split(values[0], ",")
		}
		for _, term := range terms {
			if name, ok := strings.CutPrefix(strings.TrimPrefix(strings.TrimSpace(term), "-"), prefix); ok {
				names = append(names, name)
			}
		}
	}
	slices.Sort(names)
	return slices.Compact(names)
}
