package panel_test

import (
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
)

func TestSearchScopeMatchesEachWordAsATableDoes(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		parcels(t, db)
		testdb.Must(t, db.Create(&Parcel{Name: "Café table 100%", Status: "new"}).Error)
		for text, want := range map[string][]uint{"NEW cafe": {3}, "%": {3}, "new": {1, 3}, " ": {1, 2, 3}, "a\x00": nil, "lamp sent": nil} {
			var ids []uint
			testdb.Must(t, db.Model(&Parcel{}).Scopes(panel.Search(text, "name", "parcels.status")).Order("id").Pluck("id", &ids).Error)
			testdb.Equal(t, ids, want)
		}
	})
}
