package table_test

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
)

type jsonReading struct {
	ID      uint
	Owner   string `gorm:"size:40"`
	Payload string `gorm:"type:text"`
	// Raw is a bytea on PostgreSQL.
	Raw json.RawMessage
	At  *time.Time
}

func jsonAdd(t *testing.T, db *gorm.DB, payloads ...string) {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&jsonReading{}))
	for _, payload := range payloads {
		testdb.Must(t, db.Create(&jsonReading{Payload: payload, Raw: json.RawMessage(payload)}).Error)
	}
}

// jsonList has the payload's columns between two others.
func jsonList(slug string, configure func(*table.JSONColumns)) *resource.Resource[jsonReading] {
	return resource.New[jsonReading]().Slug(slug).Table(func(t *table.Table[jsonReading], r *jsonReading) {
		t.Text(&r.ID)
		if columns := t.JSONColumns(&r.Payload); configure != nil {
			configure(columns)
		}
		t.Text(&r.Owner)
		t.PerPage(100)
	})
}

// jsonHeadings returns the labels of the columns between the key and the owner.
func jsonHeadings(client *testpanel.Client, slug string) []string {
	headings := client.Get(slug + "/export.csv").CSV()[0]
	return headings[1 : len(headings)-1]
}

// jsonExpect checks the keys of the rows for each query.
func jsonExpect(t *testing.T, client *testpanel.Client, slug string, keysByQuery map[string]string) {
	t.Helper()
	for query, want := range keysByQuery {
		var keys []string
		for _, row := range client.List(slug + "?" + query).Data {
			keys = append(keys, fmt.Sprint(row["_key"]))
		}
		if got := strings.Join(keys, " "); got != want {
			t.Errorf("%s?%s lists %q, want %q", slug, query, got, want)
		}
	}
}

func TestJSONKeysBecomeColumnsOfTheirValuesType(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		jsonAdd(t, db,
			`{"temp": 100, "online": true, "city": "Berlin", "seen": "2026-03-01T09:30:00Z", "gps": {"lat": 52.5}}`,
			`{"temp": 9.5, "online": false, "since": "2026-02-01", "mixed": 10}`,
			`{"temp": -2e1, "city": "Malm\u00f6", "mixed": "n/a", "tags": ["a","b"], "online": null, "seen": "2026-02-28T23:59:59.5Z"}`,
			`{"mixed": 9}`)
		slugs := []string{"text"}
		plugins := []panel.Plugin{jsonList("text", nil)}
		if db.Name() == "postgres" {
			for _, kind := range []string{"json", "jsonb"} {
				slugs = append(slugs, kind)
				plugins = append(plugins, jsonList(kind, nil).From(func(c *panel.Context) *gorm.DB {
					return c.DB().Model(&jsonReading{}).Select("id, owner, CAST(payload AS " + kind + ") AS payload")
				}))
			}
		}
		admin := testpanel.Start(t, db, panel.Config{}, plugins...).Admin()
		for _, slug := range slugs {
			testdb.Equal(t, jsonHeadings(admin, slug), []string{"City", "Gps lat", "Mixed", "Online", "Seen", "Since", "Tags", "Temp"})
			testdb.Equal(t, admin.Get(slug).Expect(http.StatusOK).Rows()[:2], [][]string{
				{"1", "Berlin", "52.5", "", "Yes", "Mar 1, 2026 09:30", "", "", "100", ""},
				{"2", "", "", "10", "No", "", "Feb 1, 2026", "", "9.5", ""},
			})
			third := admin.List(slug).Data[2]
			testdb.Equal(t, []any{third["payload.temp"], third["payload.city"], third["payload.online"]}, []any{json.Number("-20"), "Malmö", nil})
			testdb.Equal(t, admin.Get(slug + "/export.csv?sort=-payload.temp").CSV()[2], []string{"2", "", "", "10", "FALSE", "", "2026-02-01", "", "9.5", ""})
			jsonExpect(t, admin, slug, map[string]string{
				"sort=payload.temp": "4 3 2 1", "sort=-payload.online,payload.temp": "1 2 4 3", "sort=payload.mixed": "1 2 4 3", "sort=-payload.seen": "1 3 4 2",
				"search=berlin": "1", "search=malmo": "3", "search=52.5": "1", "search=city": "", "search=%22b%22": "3",
				"filter[payload.temp][from]=9.5": "1 2", "filter[payload.temp][to]=10": "2 3", "filter[payload.gps.lat][from]=52.5&filter[payload.gps.lat][to]=52.5": "1",
				"filter[payload.online]=true": "1", "filter[payload.online]=false": "2", "filter[payload.city]=BER": "1", "filter[payload.mixed]=n/a": "3",
				"filter[payload.seen][from]=2026-03-01": "1", "filter[payload.seen][to]=2026-02-28": "3", "filter[payload.since][to]=2026-02-01": "2",
			})
		}
	})
}

func TestAnyJSONKeyHasAColumnWithANameOfItsOwn(t *testing.T) {
	t.Parallel()
	names := map[string]string{
		"v1.2": "v1.2", "a.b": "a~2Eb", `say "hi"`: `say "hi"`, "it's": "it's", `back\slash`: `back\slash`, "two words": "two words", " padded ": "~20padded~20",
		"ok?": "ok?", "温度": "温度", "größe": "größe", "😀": "😀", "a,b": "a~2Cb", "x[min]": "x~5Bmin~5D", "~2C": "~7E2C", "": "~", "-1": "-1", "0": "0",
		"*": "*", "$1": "$1", "@name": "@name", "R&D": "R&D", "km/h": "km/h", "Case": "Case", "case": "case", "tab\tstop": "tab~09stop", "<b>": "<b>",
	}
	document := func(n int) map[string]any {
		members := map[string]any{"a": map[string]any{"b": -n}}
		for key := range names {
			members[key] = n
		}
		return members
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		escaped, _ := json.Marshal(document(10))
		var plain strings.Builder
		encoder := json.NewEncoder(&plain)
		encoder.SetEscapeHTML(false)
		testdb.Must(t, encoder.Encode(document(9)))
		// Go, JavaScript and PHP each escape a key in their own way.
		php := strings.NewReplacer("温度", `\u6e29\u5ea6`, "öß", `\u00f6\u00df`, "😀", `\ud83d\ude00`, "/", `\/`, ":9", ":11", ":-9", ":-11").Replace(plain.String())
		jsonAdd(t, db, string(escaped), php, plain.String(), `{"a": [5]}`)
		admin := testpanel.Start(t, db, panel.Config{}, jsonList("readings", nil), jsonList("last", func(j *table.JSONColumns) { j.Sample(1) })).Admin()

		headings := jsonHeadings(admin, "readings")
		testdb.Equal(t, len(slices.Compact(slices.Sorted(slices.Values(headings)))), len(names)+2)
		testdb.Equal(t, admin.Get("readings").Expect(http.StatusOK).Find("main b").Length(), 0)
		rows := admin.List("readings").Data
		for _, name := range names {
			name = "payload." + name
			testdb.Equal(t, fmt.Sprintln(name, rows[0][name], rows[1][name], rows[2][name], rows[3][name]), fmt.Sprintln(name, 10, 11, 9, nil))
			// The sample of "last" has none of these keys.
			for _, slug := range []string{"readings", "last"} {
				jsonExpect(t, admin, slug, map[string]string{
					"sort=" + url.QueryEscape("-"+name+",payload.a"): "2 1 3 4", url.QueryEscape("filter["+name+"][from]") + "=10": "1 2",
				})
			}
		}
		jsonExpect(t, admin, "readings", map[string]string{"sort=payload.a.b": "4 2 1 3", "search=11": "2"})
	})
}

func TestWhatIsNoJSONObjectHasNoValuesAndFailsNoQuery(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		broken := []string{
			``, `not JSON`, `[1]`, `7`, `null`, `{oops}`, `{"n": 5,}`, `{"n": 5}}`, `{"n": 5} {}`, `{"n": 05}`, `{"n": 5.}`, `{'n': 5}`, `{"n": 5, "s": "C:\dir"}`,
			`{"n": 5, "s": "\u12"}`, `{"n": 5, "s": "cut}`, `{"n": 5, "a": [1 2]}`, `{"n": 5, "a": [{"b": 1]}}`, `{"n": 5, "a": {1: 2}}`, `{"n": NaN}`,
		}
		jsonAdd(t, db, append([]string{
			`{"n": 4, "s": "a\u0000b"}`, `{"n": 3, "huge": 1e999999}`, `{"n": 2, "s": "\\u0000 \ud83d\ude00"}`, "\n{\n\t\"n\": 1,\n\t\"a\": {\"b\": {\"c\": {\"d\": [[], {}]}}}\n}\n",
		}, broken...)...)
		raw := resource.New[jsonReading]().Slug("raw").Table(func(t *table.Table[jsonReading], r *jsonReading) {
			t.JSONColumns(&r.Raw)
			t.PerPage(100)
		})
		admin := testpanel.Start(t, db, panel.Config{}, jsonList("payload", nil), raw).Admin()
		testdb.Equal(t, jsonHeadings(admin, "payload"), []string{"A b c", "Huge", "N", "S"})
		for _, field := range []string{"payload", "raw"} {
			var values []any
			for _, row := range admin.List(field + "?sort=-" + field + ".n," + field + ".huge," + field + ".s").Data {
				values = append(values, row[field+".n"])
			}
			testdb.Equal(t, values, append([]any{json.Number("4"), json.Number("3"), json.Number("2"), json.Number("1")}, make([]any, len(broken))...))
			jsonExpect(t, admin, field, map[string]string{"filter[" + field + ".n][from]=4": "1", "search=5": "", "search=u0000+%F0%9F%98%80": "3", "search=%22d%22": "4"})
		}
		testdb.Equal(t, admin.Get("payload").Rows()[1], []string{"2", "", "1e999999", "3", "", ""})
	})
}

func TestAValueOutsideTheSampleShowsPlainlyAndSortsAsItIsShown(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		jsonAdd(t, db, `{"n": "12", "on": 1}`, `{"n": "+13", "on": "maybe"}`, `{"n": 1, "n": 30}`, `{"n": 2, "on": false}`, `{"n": 20, "on": true}`)
		admin := testpanel.Start(t, db, panel.Config{}, jsonList("readings", func(j *table.JSONColumns) { j.Sample(2) })).Admin()
		// Of two equal keys, each database reads the one that it likes.
		want := [][]string{{"2", "+13", "maybe", ""}, {"3", "1", "", ""}, {"4", "2", "No", ""}, {"1", "12", "Yes", ""}, {"5", "20", "Yes", ""}}
		if db.Name() == "postgres" {
			want = append(slices.Delete(want, 1, 2), []string{"3", "30", "", ""})
		}
		testdb.Equal(t, admin.Get("readings?sort=payload.n").Rows(), want)
		jsonExpect(t, admin, "readings", map[string]string{"sort=payload.on": "2 3 4 1 5", "filter[payload.on]=true": "1 5", "filter[payload.n][from]=12&filter[payload.n][to]=20": "1 5"})
	})
}

func TestJSONKeysAreCachedForEachScopeAndFollowNewRows(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		jsonAdd(t, db)
		statements := testdb.Record(t, db)
		own := jsonList("readings", func(j *table.JSONColumns) { j.Sample(2) }).
			Scope(func(c *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("owner = ?", c.User().ID) })
		site := testpanel.Start(t, db, panel.Config{Signals: []signal.Option{signal.CacheLifetime(time.Hour)}}, own)
		ann, bob := site.Admin(), site.Admin()
		add := func(client *testpanel.Client, payload string) {
			testdb.Must(t, db.Create(&jsonReading{Owner: client.User.ID, Payload: payload}).Error)
		}
		add(ann, `{"old": 1}`)
		add(ann, `{"kept": 1}`)
		add(bob, `{"private": 1}`)
		testdb.Equal(t, jsonHeadings(ann, "readings"), []string{"Kept", "Old"})
		testdb.Equal(t, jsonHeadings(bob, "readings"), []string{"Private"})
		statements.Take()
		jsonExpect(t, ann, "readings", map[string]string{"sort=payload.old": "2 1"})
		testdb.Equal(t, strings.Contains(strings.Join(statements.Take(), "\n"), "tungsten_document"), false)

		stream := ann.Watch("-/events", ann.Get("readings").Region("main"))
		add(ann, `{"new": 1}`)
		_, told := stream.Next()
		testdb.Equal(t, told, true)
		testdb.Equal(t, jsonHeadings(ann, "readings"), []string{"Kept", "New"})

		viewForm(ann, "readings?filter[payload.old][from]=1", "Old").Submit().Expect(http.StatusSeeOther)
		jsonExpect(t, ann, "readings", map[string]string{"view=1": "1"})

		// A bookmark outlives its key's place in the sample, but reaches no key of another scope's.
		jsonExpect(t, ann, "readings", map[string]string{"sort=-payload.old": "1 4 2"})
		testdb.Equal(t, ann.Get("readings/export.csv?filter[payload.old][from]=1").CSV(), [][]string{{"ID", "Kept", "New", "Old", "Owner"}, {"1", "", "", "1", ann.User.ID}})
		for _, query := range []string{"sort=payload.private", "filter[payload.private][from]=1", "sort=payload.~00", "sort=payload.private.~FF..~"} {
			testdb.Contains(t, ann.Get("readings?"+query).Expect(http.StatusOK).Text("main"), "payload.")
			testdb.Contains(t, ann.Get("readings/export.csv?"+query).Expect(http.StatusBadRequest).Text("main"), "payload.")
		}
		ann.Get("readings?filter[payload.old][from]=1").Press(`[formaction$="/selection/delete"]`, url.Values{posted.All: {"true"}}).Form().Submit().Expect(http.StatusSeeOther)
		jsonExpect(t, ann, "readings", map[string]string{"": "2 4"})
	})
}

// PostgreSQL cannot be interrupted while it compiles a statement, which takes long for a large one.
func TestALongSearchOfManyJSONKeysChecksEachDocumentOnce(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		members, words := map[string]string{}, []string{"kim"}
		for i := range 30 {
			members["key"+strconv.Itoa(i)], words = fmt.Sprintf("w%d.", i), append(words, fmt.Sprintf("w%d.", i))
		}
		all, _ := json.Marshal(members)
		jsonAdd(t, db, string(all), strings.Replace(string(all), "w7.", "", 1), string(all))
		testdb.Must(t, db.Model(&jsonReading{}).Where("id < 3").Update("owner", "Kim").Error)
		statements := testdb.Record(t, db)
		admin := testpanel.Start(t, db, panel.Config{}, resource.New[jsonReading]().Slug("readings").Table(func(t *table.Table[jsonReading], r *jsonReading) {
			t.Text(&r.Owner).Searchable()
			t.JSONColumns(&r.Payload)
		})).Admin()
		jsonExpect(t, admin, "readings", map[string]string{"search=" + strings.Join(words, "+"): "1", "search=w0.w1.": ""})
		for _, statement := range statements.Take() {
			if db.Name() == "postgres" && strings.Count(statement, " AS JSON)") > 1 {
				t.Errorf("a statement of %d bytes casts the document more than once", len(statement))
			}
		}
	})
}

func TestSomeJSONKeysGetNoColumn(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	jsonAdd(t, db,
		`{"common": 1, "salary": 5, "password": "hunter2", "apiKey": "hunter2", "auth": {"user": "kim", "access.token": "hunter2"}, "logins": [{"secret": "hunter2"}]}`,
		`{"common": 2, "also": 1, "owner": {"email": "kim@example.com", "team": "red"}, "Authorization": "hunter2"}`,
		`{"common": 3, "also": 1, "owner": "nobody", "data": {"inner": 1}}`)
	testdb.Must(t, db.Model(&jsonReading{ID: 1}).Update("at", time.Now()).Error)
	declare := func(slug string, columns func(*table.Table[jsonReading], *jsonReading)) panel.Plugin {
		return resource.New[jsonReading]().Slug(slug).Table(func(t *table.Table[jsonReading], r *jsonReading) {
			columns(t, r)
			t.Text(&r.Owner)
		})
	}
	mayEdit := func(c *panel.Context) bool { return c.Can(access.Update, "declared") }
	site := testpanel.Start(t, db, panel.Config{},
		jsonList("few", func(j *table.JSONColumns) { j.MaxKeys(2) }),
		jsonList("hidden", func(j *table.JSONColumns) { j.VisibleFunc(func(*panel.Context) bool { return false }) }),
		declare("declared", func(t *table.Table[jsonReading], r *jsonReading) {
			t.JSONColumns(&r.Payload).Except("owner", "email").Except("data")
			t.Money(panel.JSONPath(&r.Payload, "salary"), "USD").Label("Pay").VisibleFunc(mayEdit)
		}),
		declare("two", func(t *table.Table[jsonReading], r *jsonReading) {
			t.JSONColumns(panel.JSONPath(&r.Payload, "data"))
			t.JSONColumns(&r.Raw).LatestBy(&r.At).Sample(1).WithoutFilters()
		}))
	admin, clerk := site.Admin(), site.User("clerk")
	testdb.Must(t, site.Panel.Access().Grant("clerk", "declared", access.View, access.Export))

	testdb.Equal(t, jsonHeadings(admin, "declared"), []string{"Also", "Auth user", "Common", "Owner team", "Pay"})
	testdb.Equal(t, jsonHeadings(clerk, "declared"), []string{"Also", "Auth user", "Common", "Owner team"})
	jsonExpect(t, clerk, "declared", map[string]string{"search=hunter2": "", "search=example": "", "search=kim": "1"})
	for _, name := range []string{"password", "salary", "owner", "owner.email", "data.inner", "logins", "auth"} {
		clerk.Get("declared/export.csv?sort=payload." + name).Expect(http.StatusBadRequest)
	}
	testdb.Equal(t, jsonHeadings(admin, "hidden"), nil)
	testdb.Equal(t, jsonHeadings(admin, "two"), []string{"Inner", "Auth user", "Common", "Salary"})
	jsonExpect(t, admin, "two", map[string]string{"sort=-payload.data.inner": "3 2 1"})
	admin.Get("two/export.csv?filter[raw.common][from]=1").Expect(http.StatusBadRequest)
	testdb.Equal(t, jsonHeadings(admin, "few"), []string{"Also", "Common"})
	testdb.Contains(t, admin.Get("few").Text("main"), "Payload has more keys than the limit of 2, so only the most common ones are columns.")
}

func TestMistakesInJSONColumnsAreReportedAtTheirLines(t *testing.T) {
	t.Parallel()
	var line int
	wrong := resource.New[jsonReading]().Table(func(t *table.Table[jsonReading], r *jsonReading) {
		_, _, line, _ = runtime.Caller(0)
		t.JSONColumns(&r.ID)
		t.JSONColumns(r.Payload)
		t.JSONColumns(&r.Payload).Sample(0)
		t.JSONColumns(&r.Raw).MaxKeys(-1)
		t.JSONColumns(&r.Owner).Except()
	})
	_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords()}, wrong)
	for i, words := range []string{"jsonReading.ID does not hold JSON", "got string instead of a field's address", "Sample needs", "MaxKeys needs", "Except needs"} {
		testdb.Contains(t, fmt.Sprint(err), "column_json_test.go:"+strconv.Itoa(line+1+i)+": "+words)
	}
}

func TestOneOddValueLeavesAKeyItsType(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	jsonAdd(t, db, `{"n": 10}`, `{"n": 9}`, `{"n": 30}`, `{"n": 2}`, `{"n": "fast"}`)
	admin := testpanel.Start(t, db, panel.Config{}, jsonList("readings", func(*table.JSONColumns) {})).Admin()
	jsonExpect(t, admin, "readings", map[string]string{"sort=payload.n": "5 4 2 1 3", "filter[payload.n][from]=10": "1 3"})
}
