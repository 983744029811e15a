package conformance

import (
	"errors"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func TestEachAbilityGuardsItsRoutes(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		seedShop(t, db)
		mayExport := func(c *panel.Context) bool { return c.Can(access.Export, "private") }
		private := resource.New[order]().Slug("private").Table(func(t *table.Table[order], o *order) {
			t.Text(&o.Number).Searchable()
			t.Text(&o.Note).Searchable().Sortable().VisibleFunc(mayExport)
			t.SelectFilter(&o.Note).VisibleFunc(mayExport)
		})
		s := serve(t, db, orders(), resource.New[customer](), private)
		rules, user := s.Panel.Access(), s.User("staff")
		all := []access.Ability{access.View, access.Create, access.Update, access.Delete, access.Export}
		grant := func(t *testing.T, abilities ...access.Ability) *client {
			testdb.Must(t, errors.Join(rules.Revoke("staff", "orders", all...), rules.Grant("staff", "orders", abilities...)))
			return user.In(t)
		}
		post := open(grant(t, all...), "orders/create", "number", "posted").Untick("_state").Values

		routes := map[access.Ability][]string{
			access.View:   {"orders", "orders/%d", "orders/-/filter-options?name=status"},
			access.Create: {"orders/create", "POST orders/create", "ASK orders/create"},
			access.Update: {"orders/%d/edit", "POST orders/%d/edit", "ASK orders/%d/edit"},
			access.Export: {"orders/export.csv", "orders/export.xlsx"},
			access.Delete: {"orders/%d/delete", "POST orders/%d/delete"},
		}
		buttons := map[access.Ability]string{
			access.Create: `a[href$="/create"]`, access.Update: `a[href$="/edit"]`, access.Delete: `a[href$="/delete"]`, access.Export: "#export-xlsx",
		}
		ask := func(c *client, route string, id uint) int {
			route = strings.ReplaceAll(route, "%d", fmt.Sprint(id))
			if address, ok := strings.CutPrefix(route, "POST "); ok {
				return c.Post(address, post).Status
			}
			if address, ok := strings.CutPrefix(route, "ASK "); ok {
				return c.Post(address, url.Values{"_csrf": post["_csrf"], "_action": {"ask:customer"}}).Status
			}
			return c.Get(route).Status
		}
		for _, granted := range all {
			t.Run("view and "+string(granted)+" allow nothing else", func(t *testing.T) {
				c, target := grant(t, access.View, granted), insert(t, db, order{Number: "target"})
				before, list := count[order](t, db, "number = 'posted'"), c.Get("orders").Expect(http.StatusOK)
				for ability, button := range buttons {
					testdb.Equal(t, list.Find(button).Length() > 0, ability == granted)
				}
				for _, ability := range []access.Ability{access.View, access.Create, access.Update, access.Export, access.Delete} {
					for _, route := range routes[ability] {
						allowed := ability == granted || ability == access.View
						if status := ask(c, route, target.ID); allowed && status >= 400 || !allowed && status != http.StatusForbidden {
							t.Errorf("%s answered %d", route, status)
						}
					}
				}
				testdb.Equal(t, count[order](t, db, "number = 'posted'") > before, granted == access.Create || granted == access.Update)
				testdb.Equal(t, count[order](t, db, "id = ?", target.ID) == 0, granted == access.Delete)
			})
		}
		t.Run("without view no stored record is reached", func(t *testing.T) {
			c := grant(t, access.Update, access.Delete, access.Export)
			for _, route := range slices.Concat(slices.Collect(maps.Values(routes))...) {
				testdb.Equal(t, fmt.Sprint(route, " ", ask(c, route, 1)), route+" 403")
			}
			c.Get("orders", "Accept", "application/json").Expect(http.StatusForbidden)
			c.Get("orders/9999").Expect(http.StatusForbidden)
		})
		t.Run("without view a form's Cancel leads to a page that opens", func(t *testing.T) {
			grant(t, access.Create).Get("orders/create").Click(`.tg-form a:contains("Cancel")`).Expect(http.StatusOK)
		})
		t.Run("a stranger reaches nothing", func(t *testing.T) {
			c := s.Stranger().In(t)
			for _, route := range slices.Concat(slices.Collect(maps.Values(routes))...) {
				if status := ask(c, route, 1); status != http.StatusSeeOther && status != http.StatusUnauthorized {
					t.Errorf("%s answered %d", route, status)
				}
			}
			c.Get("orders", "Accept", "application/json").Expect(http.StatusUnauthorized)
			testdb.Equal(t, stored[order](t, db, "id = 1").Number, "A1")
		})
		t.Run("a grant on one resource opens no other", func(t *testing.T) {
			c := grant(t, all...)
			c.Get("customers").Expect(http.StatusForbidden)
			view := c.Get("orders/1").Expect(http.StatusOK)
			testdb.Equal(t, view.Find(`a[href^="/admin/customers"]`).Length(), 0)
		})
		t.Run("a hidden column is in no page, JSON, search, sort or filter", func(t *testing.T) {
			testdb.Must(t, rules.Grant("staff", "private", access.View))
			c := user.In(t)
			lacks(t, c.Get("private").Expect(http.StatusOK).Body+fmt.Sprint(c.List("private")), "red box")
			expectRows(t, c, "private?search=box", "number")
			c.Get("private?sort=note", "Accept", "application/json").Expect(http.StatusBadRequest)
			c.Get("private?filter[note]=red+box", "Accept", "application/json").Expect(http.StatusBadRequest)
			c.Get("private/-/filter-options?name=note").Expect(http.StatusNotFound)
			expectRows(t, s.admin.In(t), "private?search=box&sort=note", "note", "blue box", "red box")
		})
	})
}
