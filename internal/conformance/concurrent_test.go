package conformance

import (
	"errors"
	"net/http"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
)

type scorecard struct {
	ID               uint
	Name             string `gorm:"uniqueIndex;size:20"`
	A, B, C, D, E, F int
}

// together posts the forms at the same moment, and counts the answers by status.
func together(t *testing.T, c *client, forms ...*testpanel.Form) map[int]int {
	t.Helper()
	statuses, failures := make([]int, len(forms)), make([]error, len(forms))
	start := make(chan struct{})
	var posts sync.WaitGroup
	for i, f := range forms {
		request := c.Request(http.MethodPost, f.Action, strings.NewReader(f.Values.Encode()), "Content-Type", "application/x-www-form-urlencoded")
		posts.Go(func() {
			<-start
			response, err := c.HTTP.Do(request)
			if err == nil {
				statuses[i], err = response.StatusCode, response.Body.Close()
			}
			failures[i] = err
		})
	}
	close(start)
	posts.Wait()
	testdb.Must(t, errors.Join(failures...))
	counts := map[int]int{}
	for _, status := range statuses {
		counts[status]++
	}
	return counts
}

func TestConcurrentSavesLoseNothing(t *testing.T) {
	t.Parallel()
	fields := []string{"a", "b", "c", "d", "e", "f"}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &scorecard{})
		s := serve(t, db, resource.New[scorecard]())
		// race gives the posts several chances to overlap.
		race := func(behaviour string, test func(t *testing.T, admin *client, name string)) {
			s.run(behaviour, func(t *testing.T, admin *client) {
				for range 4 {
					test(t, admin, uuid.NewString()[:18])
				}
			})
		}
		each := func(form func(i int) *testpanel.Form) (forms []*testpanel.Form) {
			for i := range fields {
				forms = append(forms, form(i))
			}
			return forms
		}

		race("changes to different fields all stand", func(t *testing.T, admin *client, name string) {
			id := insert(t, db, scorecard{Name: name}).ID
			forms := each(func(i int) *testpanel.Form {
				return open(admin, pageOf("scorecards", id, "edit"), fields[i], strconv.Itoa(i+1))
			})
			testdb.Equal(t, together(t, admin, forms...), map[int]int{http.StatusSeeOther: 6})
			testdb.Equal(t, stored[scorecard](t, db, "id = ?", id), scorecard{id, name, 1, 2, 3, 4, 5, 6})
		})
		race("one change to the same field wins", func(t *testing.T, admin *client, name string) {
			id := insert(t, db, scorecard{Name: name}).ID
			forms := each(func(i int) *testpanel.Form {
				return open(admin, pageOf("scorecards", id, "edit"), "a", strconv.Itoa(i+1), "b", strconv.Itoa(i+1))
			})
			testdb.Equal(t, together(t, admin, forms...), map[int]int{http.StatusSeeOther: 1, http.StatusConflict: 5})
			testdb.Equal(t, count[scorecard](t, db, "id = ? AND a = b AND a > 0", id), 1)
		})
		race("a form that is sent several times creates one record", func(t *testing.T, admin *client, name string) {
			create := open(admin, "scorecards/create", "name", name)
			testdb.Equal(t, together(t, admin, each(func(int) *testpanel.Form { return create })...), map[int]int{http.StatusSeeOther: 6})
			testdb.Equal(t, count[scorecard](t, db, "name = ?", name), 1)
		})
		race("an invalid form that is sent several times is refused each time", func(t *testing.T, admin *client, name string) {
			insert(t, db, scorecard{Name: name})
			create := open(admin, "scorecards/create", "name", name)
			testdb.Equal(t, together(t, admin, each(func(int) *testpanel.Form { return create })...), map[int]int{http.StatusUnprocessableEntity: 6})
		})
		race("different records are all created", func(t *testing.T, admin *client, name string) {
			forms := each(func(i int) *testpanel.Form { return open(admin, "scorecards/create", "name", name+fields[i]) })
			testdb.Equal(t, together(t, admin, forms...), map[int]int{http.StatusSeeOther: 6})
			testdb.Equal(t, admin.List("scorecards?search="+name).Meta.Pagination.Total, 6)
		})
		race("one record gets a unique value", func(t *testing.T, admin *client, name string) {
			forms := each(func(int) *testpanel.Form { return open(admin, "scorecards/create", "name", name) })
			testdb.Equal(t, together(t, admin, forms...), map[int]int{http.StatusSeeOther: 1, http.StatusUnprocessableEntity: 5})
		})
		race("a record is deleted once", func(t *testing.T, admin *client, name string) {
			id := insert(t, db, scorecard{Name: name}).ID
			forms := each(func(int) *testpanel.Form { return open(admin, pageOf("scorecards", id, "delete")) })
			testdb.Equal(t, together(t, admin, forms...), map[int]int{http.StatusSeeOther: 1, http.StatusNotFound: 5})
		})
	})
}
