package panel_test

import (
	"net/http"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

// sidebarOf is a plugin with a blank page behind each link.
func sidebarOf(items ...panel.NavigationItem) panel.Plugin {
	return registrar(func(r *panel.Registry) error {
		for _, item := range items {
			r.Navigation(item)
			if err := onGet(item.Path, blankPage).Register(r); err != nil {
				return err
			}
		}
		return nil
	})
}

func TestTheSidebarKeepsItsOrderAndHidesWhatTheUserMayNotSee(t *testing.T) {
	forAdministrators := func(c *panel.Context) bool { return c.Can(access.View, "anything") }
	site := serve(t, panel.Config{}, sidebarOf(
		panel.NavigationItem{Label: "Orders", Path: "/orders", Group: "Shop", Icon: "shopping-bag"},
		panel.NavigationItem{Label: "Users", Path: "/users", Group: "Settings", Visible: forAdministrators},
		panel.NavigationItem{Label: "Products", Path: "/products", Group: "Shop"},
		panel.NavigationItem{Label: "Reports", Path: "/reports", Visible: forAdministrators},
	))
	const entries = ".tg-sidebar-group > summary, .tg-sidebar-group a"
	admin, clerk := site.Admin(), site.User()
	testdb.Equal(t, admin.Get("orders").Texts(entries), []string{"Reports", "Shop", "Orders", "Products", "Settings", "Users"})
	testdb.Equal(t, clerk.Get("orders").Texts(entries), []string{"Shop", "Orders", "Products"})
	testdb.Contains(t, clerk.Get("orders").Find(`.tg-sidebar a[href="/admin/orders"] use`).AttrOr("href", ""), "#shopping-bag")

	testdb.Equal(t, admin.Get("/admin").Header.Get("Location"), "/admin/reports")
	testdb.Equal(t, clerk.Get("/admin/").Header.Get("Location"), "/admin/orders")
}

func TestOnlyTheNearestLinkIsMarkedAsCurrent(t *testing.T) {
	client := serve(t, panel.Config{}, sidebarOf(
		panel.NavigationItem{Label: "Dashboard", Path: "/"},
		panel.NavigationItem{Label: "Orders", Path: "/orders"},
		panel.NavigationItem{Label: "Late", Path: "/orders/late"},
		panel.NavigationItem{Label: "Archive", Path: "/orders-archive"},
	)).User()
	for path, want := range map[string][]string{
		"/admin": {"Dashboard"}, "orders?page=2": {"Orders"}, "orders/7/edit": {"Orders"}, "orders/late": {"Late"},
		"orders-archive": {"Archive"}, "missing": nil,
	} {
		testdb.Equal(t, client.Get(path).Texts(".tg-sidebar [aria-current=page]"), want)
	}
}

func TestAUserWithNoPagesIsToldWhatToDo(t *testing.T) {
	page := serve(t, panel.Config{}).User().Get("/admin").Expect(http.StatusOK)
	testdb.Contains(t, page.Text("main"), "Ask an administrator to give you access")
}
