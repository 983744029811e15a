package conformance

import (
	"net/http"
	"net/url"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// parcel is over a table with column types that GORM would never choose.
type parcel struct {
	ID      uint
	Name    string
	Size    string
	SentAt  *time.Time
	Postage float64
}

func TestADatabasesOwnColumnTypesWork(t *testing.T) {
	t.Parallel()
	schemas := map[string][]string{
		"sqlite": {"CREATE TABLE parcels (id INTEGER PRIMARY KEY, name NVARCHAR(20), size TEXT CHECK (size IN ('big', 'small')), sent_at TIMESTAMP, postage NUMERIC)"},
		"postgres": {
			"CREATE TYPE parcel_size AS ENUM ('big', 'small')",
			"CREATE TABLE parcels (id serial PRIMARY KEY, name varchar(20), size parcel_size, sent_at timestamp, postage numeric(6, 2))",
		},
		"mysql": {`CREATE TABLE parcels (id int AUTO_INCREMENT PRIMARY KEY, name varchar(20), size enum('big', 'small'),
			sent_at timestamp NULL, postage decimal(6, 2)) CHARACTER SET latin1`},
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		for _, statement := range schemas[db.Name()] {
			exec(t, db, statement)
		}
		exec(t, db, `INSERT INTO parcels (name, size, sent_at, postage) VALUES
			('Gonçalves', 'big', '2026-03-31 21:30:00', 0.1), ('Stone', 'small', '2026-03-31 22:30:00', 0.2)`)
		s := serveIn(t, db, "Europe/Berlin", resource.New[parcel]().Table(func(t *table.Table[parcel], p *parcel) {
			t.Text(&p.Name).Searchable()
			t.Badge(&p.Size).Searchable().Sortable()
			t.DateTime(&p.SentAt)
			t.Money(&p.Postage, "USD").Summarize(table.Sum)
			t.TabsBy(&p.Size)
			t.SelectFilter(&p.Name)
			t.SelectFilter(&p.Size)
			t.DateFilter(&p.SentAt)
		}))

		s.run("they are listed, searched, sorted and summed", func(t *testing.T, admin *client) {
			page := admin.Get("parcels?sort=-size").Expect(http.StatusOK)
			testdb.Equal(t, page.Rows(), [][]string{{"Stone", "small", "Apr 1, 2026 00:30", "$0.20"}, {"Gonçalves", "big", "Mar 31, 2026 23:30", "$0.10"}})
			testdb.Equal(t, sums(page), []string{"Sum $0.30"})
			testdb.Equal(t, badges(admin.List("parcels")), []string{"all=2", "big=1", "small=1"})
			expectRows(t, admin, "parcels?search=goncalves+BIG", "name", "Gonçalves")
			expectRows(t, admin, "parcels?filter[sent_at][to]=2026-03-31", "name", "Gonçalves")
			expectRows(t, admin, "parcels?filter[sent_at][from]=2026-04-01&filter[sent_at][to]=9999-12-30", "name", "Stone")
		})
		s.run("a value that the column cannot hold matches nothing", func(t *testing.T, admin *client) {
			expectRows(t, admin, "parcels?filter[size]=huge&filter[size]=big", "name", "Gonçalves")
			expectRows(t, admin, "parcels?filter[name]="+url.QueryEscape("東京")+"&filter[name]="+url.QueryEscape("Gonçalves"), "name", "Gonçalves")
			expectRows(t, admin, "parcels?search="+url.QueryEscape("東京"), "name")
		})
		s.run("a value that the column cannot hold is a field error", func(t *testing.T, admin *client) {
			page := submit(admin, "parcels/create", "name", "New", "size", "huge", "postage", "1").Expect(http.StatusUnprocessableEntity)
			testdb.Contains(t, page.Problem("size"), "Size has a value that")
			testdb.Equal(t, page.Problem("name")+page.Problem("postage"), "")
		})
		s.run("a time without a zone is written in UTC", func(t *testing.T, admin *client) {
			key := lastKey(submit(admin, "parcels/create", "size", "big", "sent_at", "2026-07-01T12:00"))
			testdb.Equal(t, *stored[parcel](t, db, "id = ?", key).SentAt, instant("2026-07-01 10:00:00"))
			submit(admin, pageOf("parcels", key, "delete")).Expect(http.StatusSeeOther)
		})
	})
}
