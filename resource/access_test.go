package resource_test

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type vault struct {
	ID   uint
	Name string
}

type deed struct {
	ID      uint
	Name    string
	VaultID uint
	Vault   vault
}

var allAbilities = []access.Ability{access.View, access.Create, access.Update, access.Delete, access.Export}

func serveDeeds(t *testing.T, db *gorm.DB) *testpanel.Site {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&vault{}, &deed{}))
	testdb.Must(t, db.Create(&deed{Name: "Old mill", Vault: vault{Name: "Cellar"}}).Error)
	deeds := resource.New[deed]().
		Table(func(t *table.Table[deed], d *deed) {
			t.Text(&d.Name)
			t.Text(&d.Vault)
			t.SelectFilter(&d.Vault)
		}).
		Form(func(f *form.Form[deed], d *deed) {
			f.Text(&d.Name)
			f.Select(&d.Vault)
		})
	return testpanel.Start(t, db, panel.Config{}, deeds, resource.New[vault]())
}

// grantOnly gives the role "clerk" these abilities on deeds, and no others.
func grantOnly(t *testing.T, site *testpanel.Site, abilities ...access.Ability) {
	t.Helper()
	testdb.Must(t, site.Panel.Access().Revoke("clerk", "deeds", allAbilities...))
	if len(abilities) > 0 {
		testdb.Must(t, site.Panel.Access().Grant("clerk", "deeds", abilities...))
	}
}

// eachGrant runs test for each combination of abilities on deeds, for one clerk
// who stays signed in and may do everything to vaults.
func eachGrant(t *testing.T, site *testpanel.Site, test func(t *testing.T, clerk *testpanel.Client, has func(...access.Ability) bool)) {
	clerk := site.User("clerk")
	testdb.Must(t, site.Panel.Access().Grant("clerk", "vaults", allAbilities...))
	for bits := range 1 << len(allAbilities) {
		var granted []access.Ability
		name := "may"
		for i, ability := range allAbilities {
			if bits>>i&1 == 1 {
				granted, name = append(granted, ability), name+" "+string(ability)
			}
		}
		t.Run(name, func(t *testing.T) {
			grantOnly(t, site, granted...)
			test(t, clerk.In(t), func(needed ...access.Ability) bool {
				return !slices.ContainsFunc(needed, func(a access.Ability) bool { return !slices.Contains(granted, a) })
			})
		})
	}
}

// deedReads are the addresses that read deeds, with the abilities that each needs.
var deedReads = map[string][]access.Ability{
	"deeds":                             {access.View},
	"deeds/1":                           {access.View},
	"deeds/-/filter-options?name=vault": {access.View},
	"deeds/create":                      {access.Create},
	"deeds/1/edit":                      {access.View, access.Update},
	"deeds/1/delete":                    {access.View, access.Delete},
	"deeds/export.xlsx":                 {access.View, access.Export},
	"deeds/export.csv":                  {access.View, access.Export},
}

func TestTheRulesDecideEveryRead(t *testing.T) {
	eachGrant(t, serveDeeds(t, testdb.SQLite(t)), func(t *testing.T, clerk *testpanel.Client, has func(...access.Ability) bool) {
		for path, needed := range deedReads {
			for _, accept := range []string{"text/html", "application/json"} {
				if page := clerk.Get(path, "Accept", accept); has(needed...) {
					page.Expect(http.StatusOK)
				} else if strings.Contains(page.Expect(http.StatusForbidden).Body, "Old mill") {
					t.Errorf("the refusal of %s shows the record", path)
				}
			}
		}
		if !has(access.View) {
			clerk.Get("deeds/999").Expect(http.StatusForbidden) // A 404 would tell which keys exist.
		}
	})
}

func TestTheRulesDecideEveryWrite(t *testing.T) {
	db := testdb.SQLite(t)
	site := serveDeeds(t, db)
	eachGrant(t, site, func(t *testing.T, clerk *testpanel.Client, has func(...access.Ability) bool) {
		testdb.Must(t, db.Exec("DELETE FROM deeds").Error)
		testdb.Must(t, db.Create([]deed{{ID: 1, Name: "Edited not", VaultID: 1}, {ID: 2, Name: "Deleted not", VaultID: 1}}).Error)
		// The forms are real ones, opened while the clerk was an administrator.
		testdb.Must(t, site.Panel.Access().Assign(clerk.User.ID, access.Administrator))
		create := clerk.Get("deeds/create").Form().Set("name", "Created").Set("vault", "1")
		edit := clerk.Get("deeds/1/edit").Form().Set("name", "Edited")
		remove := clerk.Get("deeds/2/delete").Form()
		testdb.Must(t, site.Panel.Access().Unassign(clerk.User.ID, access.Administrator))

		var want, got []string
		post := func(form *testpanel.Form, allowed bool, saved, refused []string) {
			if allowed {
				form.Submit().Follow().Expect(http.StatusOK)
				want = append(want, saved...)
			} else {
				form.Submit().Expect(http.StatusForbidden)
				want = append(want, refused...)
			}
		}
		post(create, has(access.Create), []string{"Created"}, nil)
		post(remove, has(access.View, access.Delete), nil, []string{"Deleted not"})
		post(edit, has(access.View, access.Update), []string{"Edited"}, []string{"Edited not"})
		testdb.Must(t, db.Model(&deed{}).Order("name").Pluck("name", &got).Error)
		testdb.Equal(t, got, want)
	})
}

func TestOnlyWhatTheRulesAllowIsOffered(t *testing.T) {
	eachGrant(t, serveDeeds(t, testdb.SQLite(t)), func(t *testing.T, clerk *testpanel.Client, has func(...access.Ability) bool) {
		links := []string{"deeds", "deeds/1", "deeds/create", "deeds/1/edit", "deeds/1/delete", "deeds/export.xlsx", "deeds/export.csv"}
		offered := map[string][]string{}
		for _, path := range []string{"vaults", "deeds", "deeds?search=nothing", "deeds/1", "deeds/1/edit", "deeds/create"} {
			page := clerk.Get(path)
			for _, link := range links {
				if page.Find(`a[href="/admin/`+link+`"]`).Length() > 0 {
					offered[link] = append(offered[link], path)
				}
			}
		}
		for _, link := range links {
			if want := has(deedReads[link]...) && has(access.View); (offered[link] != nil) != want {
				t.Errorf("%s is offered on %v, want offered: %v", link, offered[link], want)
			}
		}
		testdb.Equal(t, slices.Contains(clerk.Get("vaults").Texts(".tg-sidebar li"), "Deeds"), has(access.View))
	})
}

func TestARelatedRecordIsLinkedOnlyIfItMayBeViewed(t *testing.T) {
	site := serveDeeds(t, testdb.SQLite(t))
	grantOnly(t, site, access.View)
	clerk := site.User("clerk")
	const link = `main a[href="/admin/vaults/1"]`
	testdb.Equal(t, clerk.Get("deeds/1").Expect(http.StatusOK).Text(link), "")
	testdb.Must(t, site.Panel.Access().Grant("clerk", "vaults", access.View))
	testdb.Equal(t, clerk.Get("deeds/1").Text(link), "Cellar")
}

func TestAStrangerReachesNoRoute(t *testing.T) {
	db := testdb.SQLite(t)
	stranger := serveDeeds(t, db).Stranger()
	for path := range deedReads {
		testdb.Equal(t, stranger.Get(path).Header.Get("Location"), "/admin/login?next="+url.QueryEscape("/admin/"+path))
		stranger.Get(path, "Accept", "application/json").Expect(http.StatusUnauthorized)
	}
	values := url.Values{"_csrf": stranger.Get("login").Form().Values["_csrf"], "name": {"Forged"}, "vault": {"1"}}
	stranger.Post("deeds/create", values).Expect(http.StatusUnauthorized)
	stranger.Post("deeds/1/edit", values).Expect(http.StatusUnauthorized)
	testdb.Equal(t, stranger.Post("deeds/1/delete", values).Header.Get("Location"), "/admin/login")
	var names []string
	testdb.Must(t, db.Model(&deed{}).Pluck("name", &names).Error)
	testdb.Equal(t, names, []string{"Old mill"})
}
