package conformance

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"testing"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
)

type counter struct {
	ID   int64 `gorm:"primaryKey;autoIncrement:false"`
	Name string
}

type label struct {
	Code string `gorm:"primaryKey;size:80"`
	Name string
}

type device struct {
	ID   uuid.UUID `gorm:"primaryKey;type:uuid"`
	Name string
}

// sensor leaves it to the database to know that its key is a UUID.
type sensor struct {
	ID   string `gorm:"primaryKey;type:uuid"`
	Name string
}

type seat struct {
	Block  string `gorm:"primaryKey;size:20"`
	Number int    `gorm:"primaryKey"`
	Name   string
}

type rate struct {
	Day      time.Time `gorm:"primaryKey;type:date"`
	Currency string    `gorm:"primaryKey;size:3"`
	Name     string
}

type stamp struct {
	At   time.Time `gorm:"primaryKey;precision:6"`
	Name string
}

type digest struct {
	Sum  []byte `gorm:"primaryKey;size:4"`
	Name string
}

type booking struct {
	ID         uint
	LabelCode  *string `gorm:"size:80"`
	Label      *label
	DeviceID   *uuid.UUID `gorm:"type:uuid"`
	Device     *device
	SensorID   *string `gorm:"type:uuid"`
	Sensor     *sensor
	CounterID  *int64
	Counter    *counter
	SeatBlock  *string `gorm:"size:20"`
	SeatNumber *int
	Seat       *seat `gorm:"foreignKey:SeatBlock,SeatNumber;references:Block,Number"`
}

// membership has a key that is made of two relations.
type membership struct {
	CountryID  uint `gorm:"primaryKey"`
	Country    country
	EmployeeID uint `gorm:"primaryKey"`
	Employee   employee
	Name       string
}

// walk takes each record of a list from its row through view, edit and delete.
// Each must have a name of its own, and only that one may change at each step.
func walk(t *testing.T, admin *client, slug string, size int) {
	t.Helper()
	list := slug + "?per_page=100"
	names, keys := values(admin.List(list), "name"), values(admin.List(list), "_key")
	testdb.Equal(t, len(slices.Compact(slices.Sorted(slices.Values(keys)))), size)
	testdb.Equal(t, len(admin.Get(slug+"/export.csv").CSV()), size+1)
	for len(names) > 0 {
		view := admin.Get(list).Click(".tg-row-link").Expect(http.StatusOK)
		testdb.Equal(t, view.Text("h1"), names[0])
		testdb.Equal(t, admin.Get(values(admin.List(list), "_url")[0]).Text("h1"), names[0])

		names[0] += " edited"
		edit := view.Click(`main .tg-button[href$="/edit"]`).Form().Set("name", names[0]).Submit().Follow().Expect(http.StatusOK)
		expectRows(t, admin, list, "name", names...)

		edit.Click(`main .tg-button[href$="/delete"]`).Form().Submit().Follow().Expect(http.StatusOK)
		names = names[1:]
		if expectRows(t, admin, list, "name", names...); t.Failed() {
			t.FailNow()
		}
	}
}

func TestEveryKeyHasWorkingPages(t *testing.T) {
	t.Parallel()
	codes := []string{
		"", "a/b", ".", "..", "a.b", "100%", "%2F", "a b", " lead", "create", "Export.CSV", "export.xlsx", "-", "~", "~41", "a,b",
		"a?b#c&d+e", `back\slash`, "Gonçalves", "東京🙂", "0", "007", "1 OR 1=1", "it's", "edit", "two\nlines",
	}
	const someUUID = "0b6e1a52-7c1d-4b7e-9a55-3f2d8c1e4a90"
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &counter{}, &label{}, &device{}, &sensor{}, &seat{}, &rate{}, &stamp{}, &digest{}, &booking{}, &country{}, &employee{}, &membership{})
		s := serve(t, db, resource.New[counter](), resource.New[label](), resource.New[device](), resource.New[sensor](), resource.New[seat](),
			resource.New[rate](), resource.New[stamp](), resource.New[digest](), resource.New[booking](), resource.New[membership](), resource.New[country]())
		create := func(admin *client, slug string, pairs ...string) string {
			return lastKey(submit(admin, slug+"/create", pairs...))
		}

		s.run("integers, zero and the extremes included", func(t *testing.T, admin *client) {
			for _, id := range []string{"0", "-1", "7", "9223372036854775807", "-9223372036854775808"} {
				testdb.Equal(t, create(admin, "counters", "id", id, "name", "n"+id), id)
			}
			walk(t, admin, "counters", 5)
		})
		s.run("text with any characters", func(t *testing.T, admin *client) {
			for i, code := range codes {
				exec(t, db, "INSERT INTO labels (code, name) VALUES (?, ?)", code, fmt.Sprint("label ", i))
			}
			walk(t, admin, "labels", len(codes))
		})
		s.run("a created record is where the form leads", func(t *testing.T, admin *client) {
			for _, code := range []string{"create", "CREATE2", "a/../b", "é%"} {
				view := submit(admin, "labels/create", "code", code, "name", "made "+code).Follow()
				testdb.Equal(t, entries(view), map[string]string{"Code": code, "Name": "made " + code})
			}
			expectProblems(t, submit(admin, "labels/create", "code", "create"), "code", "Code is already taken.")
			expectProblems(t, submit(admin, "labels/create", "name", "keyless"), "code", "Code is required.")
			walk(t, admin, "labels", 4)
		})
		s.run("UUIDs, which are made when a record is created", func(t *testing.T, admin *client) {
			key := create(admin, "devices", "name", "first")
			testdb.Equal(t, stored[device](t, db, "name = 'first'").ID.String(), key)
			testdb.Must(t, uuid.Validate(create(admin, "devices", "name", "second")))
			insert(t, db, device{Name: "nil"})
			walk(t, admin, "devices", 3)
			testdb.Equal(t, create(admin, "sensors", "id", someUUID, "name", "typed"), someUUID)
			walk(t, admin, "sensors", 1)
		})
		s.run("composite keys, also with a part that is zero", func(t *testing.T, admin *client) {
			insert(t, db, []seat{{"", 0, "s1"}, {"", 1, "s2"}, {"A", 0, "s3"}, {"A", 1, "s4"}, {"A,1", 1, "s5"}, {"B/~", -1, "s6"}})
			create(admin, "seats", "block", "C", "number", "0", "name", "s7")
			expectProblems(t, submit(admin, "seats/create", "block", "A", "number", "1"), "block", "Block is already taken.", "number", "Number is already taken.")
			walk(t, admin, "seats", 7)
		})
		s.run("keys made of relations", func(t *testing.T, admin *client) {
			land, people := insert(t, db, country{Name: "Norway"}), insert(t, db, []employee{{FirstName: "A"}, {FirstName: "B"}})
			for _, person := range people {
				create(admin, "memberships", "country", fmt.Sprint(land.ID), "employee", fmt.Sprint(person.ID), "name", "member "+person.FirstName)
			}
			walk(t, admin, "memberships", 2)
		})
		s.run("dates and times, whoever wrote them", func(t *testing.T, admin *client) {
			exec(t, db, "INSERT INTO rates (day, currency, name) VALUES ('2026-01-01', 'EUR', 'r1'), ('2026-01-02', 'EUR', 'r2')")
			create(admin, "rates", "day", "2026-01-01", "currency", "USD", "name", "r3")
			walk(t, admin, "rates", 3)
			exec(t, db, "INSERT INTO stamps (at, name) VALUES ('2026-01-01 10:00:00', 't1'), ('2026-01-01 10:00:00.125', 't2')")
			insert(t, db, stamp{instant("2026-01-01 10:00:00.125001"), "t4"})
			create(admin, "stamps", "at", "2026-01-01T11:00", "name", "t3")
			walk(t, admin, "stamps", 4)
		})
		s.run("bytes", func(t *testing.T, admin *client) {
			insert(t, db, []digest{{[]byte{0, 1, 2, 255}, "d1"}, {[]byte("a/b?"), "d2"}})
			walk(t, admin, "digests", 2)
		})
		s.run("a relation can point at any kind of key", func(t *testing.T, admin *client) {
			insert(t, db, label{"a/b,%", "target"})
			insert(t, db, device{uuid.MustParse(someUUID), "target"})
			insert(t, db, sensor{someUUID, "target"})
			insert(t, db, counter{0, "target"})
			insert(t, db, seat{"Z,z", 0, "target"})
			names, page := []string{"label", "device", "sensor", "counter", "seat"}, admin.Get("bookings/create")
			chosen, filters := page.Form(), url.Values{}
			for _, name := range names {
				value := page.Find(`select[name=`+name+`] option:contains("target")`).AttrOr("value", "")
				chosen.Set(name, value)
				filters.Set("filter["+name+"]", value)
			}
			key := lastKey(chosen.Submit())
			create(admin, "bookings")
			testdb.Equal(t, admin.Get("bookings?search=target&"+filters.Encode()).Rows(), [][]string{{key, "target", "target", "target", "target", "target"}})
			submit(admin, pageOf("bookings", key, "edit"), "seat", "", "counter", "").Expect(http.StatusSeeOther)
			testdb.Equal(t, count[booking](t, db, "id = ? AND seat_block IS NULL AND seat_number IS NULL AND counter_id IS NULL AND label_code = 'a/b,%'", key), 1)
		})
		s.run("a select refuses a key that cannot exist, and goes on to the next field", func(t *testing.T, admin *client) {
			const refused = " must be one of the options offered."
			expectProblems(t, submit(admin, "bookings/create", "device", "x", "sensor", "x", "counter", "99", "seat", "A"),
				"device", "Device"+refused, "sensor", "Sensor"+refused, "counter", "Counter"+refused, "seat", "Seat"+refused)
			admin.Get("bookings?filter[sensor]=x").Expect(http.StatusOK)
			expectRows(t, admin, "bookings?filter[sensor]=x", "_key")
		})
		s.run("a value that cannot exist does not hide the others in a filter", func(t *testing.T, admin *client) {
			target := insert(t, db, sensor{uuid.NewString(), "filtered"})
			insert(t, db, booking{SensorID: &target.ID})
			expectRows(t, admin, "bookings?filter[sensor]=x&filter[sensor]="+target.ID, "sensor", "filtered")
		})
		s.run("a key that cannot exist is not found", func(t *testing.T, admin *client) {
			token := open(admin, "countries/create").Values
			token.Del("_state")
			for _, record := range []string{
				"counters/x", "counters/1.5", "counters/9223372036854775808", "counters/1e999999999", "counters/1%20OR%201=1", "countries/-1",
				"countries/18446744073709551615", "labels/missing", "labels/~00", "labels/~FF", "labels/~Z", "devices/x", "sensors/x",
				"seats/A", "seats/A,x", "seats/A,1,2", "rates/2026-02-30,EUR", "stamps/0000-01-01", "digests/xyz",
			} {
				statuses := []int{
					admin.Get(record).Status, admin.Get(record + "/edit").Status,
					admin.Post(record+"/edit", token).Status, admin.Post(record+"/delete", token).Status,
				}
				if slices.ContainsFunc(statuses, func(status int) bool { return status != http.StatusNotFound }) {
					t.Errorf("%s answered %d, want 404 each time", record, statuses)
				}
			}
		})
	})
}
