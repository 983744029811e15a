package form_test

import (
	"net/http"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

type shopSettings struct {
	Name  string
	Motto string `json:",omitempty"`
	Open  bool
	Tags  []string
}

func TestSettingsAreStoredForThePanelOverTheirDefaults(t *testing.T) {
	t.Parallel()
	for name, apart := range map[string]bool{"beside the records": false, "in a database of their own": true} {
		t.Run(name, func(t *testing.T) {
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				defaults := shopSettings{Name: "Shop", Motto: "Hello", Open: true, Tags: []string{"a", "b"}}
				// The kernel keeps its own secret under this name.
				settings := form.NewSettings("secret", "Settings", defaults, func(f *form.Form[shopSettings], s *shopSettings) {
					f.Text(&s.Name).Required()
					f.Text(&s.Motto)
					f.Toggle(&s.Open)
				}).Navigation("cog-6-tooth", "")
				var config panel.Config
				if apart {
					config.SystemDB = testdb.SQLite(t)
				}
				site := testpanel.Start(t, db, config, settings)
				present := func() (value *shopSettings) {
					testdb.Must(t, site.Panel.As(t.Context(), panel.Operator, func(c *panel.Context) (err error) {
						value, err = settings.Get(c)
						return err
					}))
					return value
				}
				present().Tags[0] = "changed"
				testdb.Equal(t, *present(), shopSettings{Name: "Shop", Motto: "Hello", Open: true, Tags: []string{"a", "b"}})

				site.User().Get("secret").Expect(http.StatusForbidden)
				testdb.Must(t, site.Panel.Access().Grant("owner", "secret", access.Update))
				first, second := site.User("owner").Get("secret"), site.Admin().Get("secret")
				testdb.Equal(t, first.Form().Set("name", "").Submit().Problem("name"), "Name is required.")
				testdb.Equal(t, first.Form().Set("motto", "").Untick("open").Submit().Toast(), "The settings have been saved")
				second.Form().Set("name", "Store").Submit().Expect(http.StatusSeeOther)
				testdb.Equal(t, *present(), shopSettings{Name: "Store", Tags: []string{"a", "b"}})
			})
		})
	}
}
