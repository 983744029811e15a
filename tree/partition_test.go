package tree_test

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/tree"
)

func parted(t *twigTree, n *twig) { t.Partition(&n.Menu, "x", "y", "z") }

// divide gives a(bc(de)) to the menu x, f(g)h to y and i to z, each with its own numbers.
func divide(t *testing.T, db *gorm.DB, table string) {
	for _, change := range []string{"menu = 'x' WHERE id < 6", "menu = 'y', lft = lft - 10, rgt = rgt - 10 WHERE id IN (6, 7, 8)", "menu = 'z', lft = 1, rgt = 2 WHERE id = 9"} {
		testdb.Must(t, db.Exec("UPDATE "+table+" SET "+change).Error)
	}
}

func (f *forest) menus() (menus string) {
	all := f.rows()
	slices.SortFunc(all, func(a, b twig) int { return int(a.ID) - int(b.ID) })
	for _, n := range all {
		menus += n.Menu
	}
	return menus
}

func TestABranchTakesTheValueOfTheTreeThatItIsDraggedInto(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, db *gorm.DB, shape func(*twigTree, *twig), _ bool) {
		storeTwigs(t, db)
		divide(t, db, "twigs")
		f := start(t, db, twigs(shape, parted, allOpen).Form(func(f *form.Form[twig], n *twig) {
			f.Text(&n.Name)
			f.Text(&n.Menu)
			f.Select(&n.Parent)
		}))
		untouched := testdb.Row(t, db, "twigs", 9)
		testdb.Must(t, db.Delete(&twig{ID: 5}).Error)
		page := f.mover("c", "before", "g").Submit().Follow()
		testdb.Equal(t, []string{drawn(page), f.menus()}, []string{"a(b)|f(c(d)g)h|i", "xxyyyyyyz"})
		testdb.Equal(t, []string{drawn(page.Press(".tg-toast [formaction]").Follow()), f.menus()}, []string{"a(bc(d))|f(g)h|i", "xxxxxyyyz"})
		f.send("-/tree/move", "node", "6", "place", "first", "tree", "x").Expect(http.StatusOK)
		f.send("-/tree/move", "node", "8", "place", "first", "tree", "w").Expect(http.StatusUnprocessableEntity)
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "f(g)a(bc(d))|h|i")

		testdb.Contains(t, f.admin.Get("twigs/3/edit").Form().Set("menu", "y").Submit().Problem("parent"), "in another tree")
		f.admin.Get("twigs/3/edit").Form().Set("parent", "8").Submit().Expect(http.StatusSeeOther)
		f.admin.Get("twigs/6/edit").Form().Set("menu", "y").Submit().Expect(http.StatusSeeOther)
		f.admin.Get("twigs").Click("#tree-2 [href*=add-root]").Form().Set("name", "j").Submit().Expect(http.StatusSeeOther)
		f.admin.Get("twigs").Click("#node-2 [href*=add-child]").Form().Set("name", "k").Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, []string{drawn(f.admin.Get("twigs")), drawn(f.admin.Get("twigs?search=d"))}, []string{"a(b(k))|h(c(d))f(g)j|i", "|h(c(d))|"})
		testdb.Equal(t, testdb.Row(t, db, "twigs", 9), untouched)
	})
}

func TestEachPartitionOfANestedSetHasItsOwnNumbers(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		storeBuds(t, db)
		divide(t, db, "buds")
		f := start(t, db, buds(func(t *tree.Tree[bud], n *bud) { t.Partition(&n.Menu) }))
		for _, step := range []string{"c before g a(b)|f(c(de)g)h|i", "f inside i a(b)|h|i(f(c(de)g))", "c first a a(c(de)b)|h|i(f(g))", "i after c a(c(de)i(f(g))b)|h"} {
			words := strings.Fields(step)
			f.move(words[0], words[1], words[2]).Expect(http.StatusOK)
			testdb.Equal(t, drawn(f.admin.Get("twigs")), words[3])
			numbered(t, db)
		}
	})
}

func TestABranchStaysIfOneOfItsNodesMayNotBeChanged(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	storeTwigs(t, db)
	divide(t, db, "twigs")
	f := start(t, db, twigs(ordered, parted).Policy(access.Update, func(_ *panel.Context, n *twig) bool { return n.Name != "e" }))
	testdb.Contains(t, f.move("a", "before", "f").Body, "a has a record under it that you may not change")
	testdb.Equal(t, f.menus(), "xxxxxyyyz")
}

func TestDeferredMovesWaitForTheirOwnTreesSaveButton(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		storeTwigs(t, db)
		divide(t, db, "twigs")
		f := start(t, db, twigs(ordered, parted, allOpen, deferred, func(t *twigTree, _ *twig) { t.MaxDepth(3) }))
		other, waiting := f.site.Admin(), func() []string { return f.admin.Get("twigs").Texts(".tg-tree-unsaved p") }
		testdb.Equal(t, len(waiting()), 0)
		f.move("b", "after", "c")
		f.move("b", "before", "c")
		testdb.Equal(t, len(waiting()), 0)

		f.move("e", "before", "d")
		f.move("b", "inside", "c")
		f.move("h", "inside", "g")
		testdb.Contains(t, f.move("i", "inside", "h").Body, "limit of 3 levels")
		testdb.Equal(t, []string{drawn(f.admin.Get("twigs")), drawn(other.Get("twigs"))}, []string{"a(c(edb))|f(g(h))|i", "a(bc(de))|f(g)h|i"})
		testdb.Equal(t, []any{waiting(), drawn(f.admin.Get("twigs?search=b"))}, []any{[]string{"2 unsaved moves", "1 unsaved move"}, "a(c(b))||"})
		f.admin.Get("twigs").Press("#tree-1-save").Expect(http.StatusSeeOther)
		testdb.Equal(t, []any{drawn(other.Get("twigs")), waiting()}, []any{"a(c(edb))|f(g)h|i", []string{"1 unsaved move"}})

		// A move between two trees ties their moves together.
		f.move("i", "first", "f")
		testdb.Equal(t, waiting(), []string{"2 unsaved moves", "2 unsaved moves"})
		f.move("d", "before", "e")
		f.admin.Get("twigs").Press("#tree-3-discard").Expect(http.StatusSeeOther)
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(c(deb))|f(g)h|i")

		f.move("b", "first", "a")
		testdb.Must(t, db.Delete(&twig{ID: 4}).Error)
		testdb.Contains(t, f.admin.Get("twigs").Press("#tree-1-save").Toast(), "1 move was left out")
		testdb.Equal(t, drawn(other.Get("twigs")), "a(bc(e))|f(g)h|i")
	})
}

func TestASaveThatIsRefusedStoresNoMoveAndKeepsThemAll(t *testing.T) {
	t.Parallel()
	f := plant(t, testdb.SQLite(t), "abc", twigs(ordered, allOpen, deferred, func(t *twigTree, _ *twig) {
		t.AllowMove(func(_ *panel.Context, _, parent *twig) bool { return parent == nil || parent.Menu == "" })
	}))
	f.move("c", "before", "a")
	f.move("b", "inside", "a")
	testdb.Must(t, f.db.Model(&twig{ID: 1}).Update("menu", "closed").Error)
	testdb.Contains(t, f.send("-/tree/save").Body, "cannot stand there")
	testdb.Equal(t, []string{f.outline(false), drawn(f.admin.Get("twigs"))}, []string{"abc", "ca(b)"})
}

// board is a component with trees in its view.
type board struct {
	live.Base
	Presses int
	trees   templ.Component
}

func (m *board) Declare(d *live.Declaration) { d.Action(m.Press) }

func (m *board) Press(*panel.Context) error {
	m.Presses++
	return nil
}

func (m *board) View(*panel.Context) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		return templ.Join(templ.Raw(fmt.Sprint("<p>", m.Presses, "</p>")), m.trees).Render(ctx, w)
	})
}

func boardOf(trees ...templ.Component) panel.Plugin {
	return live.New[board]().Allow(panel.SignedIn).Page("/board", "Board").Create(func() *board { return &board{trees: templ.Join(trees...)} })
}

func TestTreesInAComponentExchangeNodes(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	storeTwigs(t, db)
	divide(t, db, "twigs")
	menu := func(name string, depth int) *resource.Resource[twig] {
		return resource.Tree(name, func(t *twigTree, n *twig) {
			t.Partition(&n.Menu, name)
			t.Order(&n.Position)
			t.MaxDepth(depth)
			t.OpenDepth(9)
			tree.Receive(t, func(c *panel.Context, from *sprig, at tree.Drop[twig]) error {
				_, err := panel.SourceOf[twig](c).Create(c, panel.Change[twig]{
					BeforeSave: func(_ *panel.Context, n *twig) error {
						n.Name = fmt.Sprint(strings.ToUpper(from.Name), at.Index, at.Partition)
						return nil
					},
					AfterSave: at.Put,
				})
				return err
			})
		})
	}
	x, y, palette := menu("x", 9), menu("y", 2), sprigs(func(t *tree.Tree[sprig], _ *sprig) {
		t.DragOutOnly()
		t.OpenDepth(1)
	}).Slug("sprigs")
	f := start(t, db, resource.New[twig](), x, y, palette, boardOf(x.Show(), y.Show(), palette.ShowAt("4")))
	page := f.admin.Get("board")
	testdb.Equal(t, []string{drawn(page), page.Text("[aria-current=true] > .tg-node .tg-row-link")}, []string{"a(bc(de))|f(g)h|a(bc(de))fhi", "d"})

	const toX, toY = "/-/tables/x/-/tree/move", "/-/tables/y/-/tree/move"
	testdb.Contains(t, f.send(toY, "origin", "/-/tables/x", "node", "3", "place", "inside", "to", "8").Body, "limit of 2 levels")
	f.send(toY, "node", "3", "place", "after", "to", "8").Expect(http.StatusNotFound)
	f.send(toY, "origin", "/nowhere", "node", "3", "place", "after", "to", "8").Expect(http.StatusNotFound)
	f.send("/sprigs/-/tree/move", "node", "3", "place", "after", "to", "8").Expect(http.StatusForbidden)
	f.send(toX, "origin", "/sprigs", "node", "7", "place", "after", "to", "2").Expect(http.StatusOK)
	moved := f.post(toY, url.Values{"origin": {"/-/tables/x"}, "node": {"3"}, "place": {"after"}, "to": {"6"}}).Submit("Referer", f.site.Origin+"/admin/board").Follow()
	testdb.Contains(t, drawn(moved), "a(bG1x)|f(g)c(de)h|")
	testdb.Contains(t, drawn(moved.Press(".tg-toast [formaction]").Follow()), "a(bG1xc(de))|f(g)h|")

	testdb.Equal(t, drawn(f.admin.Get("board").Component("tungsten-tree").Set("search", "e")), "a(c(e))")
	testdb.Contains(t, drawn(f.admin.Get("board?y.search=g")), "|f(g)|")
	testdb.Equal(t, drawn(f.site.User().Get("board")), "")
}

func TestALazyTreeComesAfterItsPage(t *testing.T) {
	t.Parallel()
	f := plant(t, testdb.SQLite(t), "a(b)c", twigs(func(t *twigTree, _ *twig) { t.Lazy() }))
	statements := testdb.Record(t, f.db)
	page := f.admin.Get("twigs")
	testdb.Equal(t, []any{drawn(page), page.Find("[data-pending]").Length(), strings.Contains(strings.Join(statements.Take(), " "), "twigs")}, []any{"", 1, false})
	testdb.Equal(t, []string{drawn(f.admin.Get("twigs", "Tungsten-Refresh", "-")), drawn(page.Click(".tg-tree-waiting a"))}, []string{"ac", "ac"})
}
