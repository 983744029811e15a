package panel

import (
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// Search is a GORM scope that searches as a table does: each word of text must
// occur in one of the columns, in any case and with any accents.
//
//	db.Scopes(panel.Search(text, "title", "posts.summary"))
func Search(text string, columns ...string) func(*gorm.DB) *gorm.DB {
	return func(query *gorm.DB) *gorm.DB {
		if !model.Storable(text) {
			return query.Where(dialect.Any())
		}
		d := dialect.Of(query)
		for word := range strings.FieldsSeq(text) {
			places := make([]clause.Expression, len(columns))
			for i, column := range columns {
				places[i] = d.Contains(d.Table(column), word)
			}
			query = query.Where(dialect.Any(places...))
		}
		return query
	}
}
