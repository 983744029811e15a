package form_test

import (
	"net/http"
	"testing"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

type booking struct {
	Reference int
	Name      string `gorm:"size:5"`
	Address   struct{ City string }
	Guests    []guest
}

type guest struct{ Age int }

// bookingForm stores a trip for each valid value, and then refuses one name.
func bookingForm(got *[]booking) *form.Standalone[booking] {
	return form.NewStandalone("booking", func(f *form.Form[booking], b *booking) {
		f.Text(&b.Name).Required()
		f.Text(&b.Address.City).Default("Oslo")
		form.Repeater(f, &b.Guests, func(f *form.Form[guest], g *guest) { f.Number(&g.Age).Min(0) })
	}).Submit("Book", func(c *panel.Context, b *booking) error {
		if err := c.DB().Create(&trip{Name: b.Name}).Error; err != nil {
			return err
		}
		if b.Name == "Late" {
			return panel.Invalid{{Field: "name", Message: "Too late."}}
		}
		*got = append(*got, *b)
		c.Toast(themes.Notice{Title: "Booked"})
		return nil
	})
}

// host is a page that shows a form.
type host struct {
	site bool
	body templ.Component
}

func (h host) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/host", Site: h.site, Public: true, Handle: func(c *panel.Context) error {
		return c.Render(panel.Page{Title: "Host", Body: h.body})
	}})
}

func TestAFormOverAPlainStructIsAPage(t *testing.T) {
	var got []booking
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&trip{}))
	allowed := func(c *panel.Context) bool { return c.Can("book", "trips") }
	site := testpanel.Start(t, db, panel.Config{}, bookingForm(&got).Allow(allowed).Page("/book", "Book a trip", nil).Navigation("map", ""))
	admin := site.Admin()

	page := admin.Get("book").Form().Set("name", "Too long").Submit().Expect(http.StatusUnprocessableEntity)
	testdb.Equal(t, page.Problem("name"), "Name can have at most 5 characters.")
	testdb.Equal(t, page.Form().Set("name", "Late").Submit().Problem("name"), "Too late.")

	f := page.Form().Set("name", "Ada").Set("reference", "9").Press("add:guests.0").Form().Set("guests.0.age", "7")
	testdb.Equal(t, f.Submit().Follow().Text(".tg-toast"), "Booked")
	f.Submit().Expect(http.StatusSeeOther)
	want := booking{Name: "Ada", Guests: []guest{{7}}}
	want.Address.City = "Oslo"
	testdb.Equal(t, got, []booking{want})
	var names []string
	testdb.Must(t, db.Model(&trip{}).Pluck("name", &names).Error)
	testdb.Equal(t, names, []string{"Ada"})

	clerk := site.User()
	clerk.Get("book").Expect(http.StatusForbidden)
	values := clerk.Get("").FormAt("form[method=post]").Set("name", "Eve").Values
	clerk.Post("book", values).Expect(http.StatusForbidden)
	clerk.Post("-/forms/booking", values).Expect(http.StatusForbidden)
}

func TestAFormInAPublicPageEditsTheValueThatItWasShownWith(t *testing.T) {
	var got []booking
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&trip{}))
	booker := bookingForm(&got).Public()
	site := testpanel.Start(t, db, panel.Config{}, booker, host{true, booker.Show("a", &booking{Reference: 4, Name: "Old", Guests: []guest{{1}, {2}}})})
	visitor := site.Stranger()

	refused := visitor.Get("/host?x=1").Form().Set("name", "").Submit("Referer", site.Origin+"/host?x=1").Expect(http.StatusUnprocessableEntity)
	saved := refused.Form().Set("name", "New").Set("guests", "1").Submit("Referer", "https://elsewhere.example/").Expect(http.StatusSeeOther)
	testdb.Equal(t, saved.Header.Get("Location"), "/host?x=1")
	testdb.Equal(t, got, []booking{{Reference: 4, Name: "New", Guests: []guest{{2}}}})

	// Another browser cannot use this one's state.
	other := site.Stranger().Get("/host").Form().Set("_state", refused.Form().Values.Get("_state"))
	testdb.Contains(t, other.Submit().Expect(http.StatusUnprocessableEntity).Text(".tg-alert"), "Not saved yet")
	testdb.Equal(t, len(got), 1)
}

func TestOnlyAPublicFormIsShownToStrangers(t *testing.T) {
	booker := bookingForm(nil).Allow(panel.SignedIn)
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{}, booker, host{false, booker.Show("", nil)})
	testdb.Equal(t, site.Stranger().Get("host").Expect(http.StatusOK).Find(".tg-form").Length(), 0)
	testdb.Equal(t, site.Admin().Get("host").Find(".tg-form").Length(), 1)
	site.Stranger().Post("/-/site/forms/booking", nil).Expect(http.StatusNotFound)
}
