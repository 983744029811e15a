package tree_test

import (
	"net/http"
	"strings"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/tree"
)

// knot is a node of a graph, whose links have an order and a note.
type knot struct {
	ID    uint
	Name  string  `gorm:"size:20"`
	Knots []*knot `gorm:"many2many:strings;joinForeignKey:AboveID;joinReferences:BelowID"`
}

type knotLink struct {
	AboveID  uint `gorm:"primaryKey"`
	BelowID  uint `gorm:"primaryKey"`
	Position int
	Note     string `gorm:"size:20"`
}

func (knotLink) TableName() string { return "strings" }

// tie stores the knots a to f, and links such as "ab" for b under a.
func tie(t *testing.T, db *gorm.DB, links string, more func(*tree.Tree[knot])) *forest {
	testdb.Must(t, db.SetupJoinTable(&knot{}, "Knots", &knotLink{}))
	testdb.Must(t, db.AutoMigrate(&knot{}))
	for _, name := range "abcdef" {
		testdb.Must(t, db.Create(&knot{Name: string(name)}).Error)
	}
	for i, link := range strings.Fields(links) {
		testdb.Must(t, db.Create(&knotLink{uint(link[0] - 'a' + 1), uint(link[1] - 'a' + 1), i + 1, link}).Error)
	}
	return start(t, db, resource.New[knot]().Slug("twigs").Tree(func(t *tree.Tree[knot], n *knot) {
		t.Children(&n.Knots)
		tree.OrderLinks(t, func(l *knotLink) any { return &l.Position })
		t.OpenDepth(100)
		more(t)
	}).Form(func(f *form.Form[knot], n *knot) {
		f.Text(&n.Name)
		f.MultiSelect(&n.Knots)
	}).Table(func(t *table.Table[knot], n *knot) {
		t.Text(&n.Name)
		t.TreeFilter(&n.Knots)
	}))
}

// shift moves a node of a graph. Each is named by the letters from its root down.
func (f *forest) shift(node, place, to string) string {
	path := func(letters string) string {
		keys := strings.Split(letters, "")
		for i := range keys {
			keys[i] = keyOf(keys[i])
		}
		return strings.Join(keys, "/")
	}
	answer := f.send("-/tree/move", "node", path(node), "place", place, "to", path(to))
	if answer.Status != http.StatusOK {
		return answer.Body
	}
	return drawn(f.admin.Get("twigs"))
}

func TestANodeOfAGraphMovesFromOneOfItsParents(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := tie(t, db, "ad ac bc ce", func(t *tree.Tree[knot]) { t.MaxDepth(4) })
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(dc(e))b(c(e))f")
		testdb.Equal(t, drawn(f.admin.Get("twigs?search=e")), "a(c(e))b(c(e))")
		testdb.Equal(t, f.admin.List("twigs?filter[knots]=3").Meta.Pagination.Total, 3)
		testdb.Equal(t, f.shift("ac", "before", "ad"), "a(c(e)d)b(c(e))f")
		testdb.Equal(t, f.shift("ac", "inside", "ad"), "a(d(c(e)))b(c(e))f")
		var link knotLink
		testdb.Must(t, db.Take(&link, "above_id = 4").Error)
		testdb.Equal(t, link.Note, "ac")

		testdb.Contains(t, f.shift("b", "inside", "adce"), "own descendants")
		testdb.Contains(t, f.shift("f", "inside", "bce"), "limit of 4 levels")
		testdb.Contains(t, f.shift("adc", "inside", "b"), "stands under that parent already")
		testdb.Contains(t, f.shift("bc", "after", "f"), "has another parent too")
		testdb.Contains(t, f.shift("ac", "inside", "f"), "The tree has changed")
		testdb.Equal(t, f.shift("f", "first", "b"), "a(d(c(e)))b(fc(e))")
		testdb.Equal(t, f.shift("bce", "inside", ""), "a(d(c))b(fc)e")

		undone := f.post("-/tree/move", map[string][]string{"node": {"2/3"}, "place": {"inside"}, "to": {"5"}}).Submit().Follow()
		testdb.Equal(t, drawn(undone), "a(d(c))b(f)e(c)")
		testdb.Equal(t, drawn(undone.Press(".tg-toast [formaction]").Follow()), "a(d(c))b(fc)e")
	})
}

func TestAFormCannotCloseACycleInAGraph(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := tie(t, db, "ab bc", func(*tree.Tree[knot]) {})
		testdb.Contains(t, f.admin.Get("twigs/3/edit").Form().Set("knots", "1").Submit().Problem("knots"), "own descendants")
		f.admin.Get("twigs/1/edit").Form().Set("knots", "2", "3").Submit().Expect(http.StatusSeeOther)
		f.admin.Get("twigs").Click("#node-1 [href*=add-child]").Form().Set("name", "g").Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(b(c)cg)def")
	})
}

func TestConcurrentMovesCloseNoCycleInAGraph(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := tie(t, db, "", func(*tree.Tree[knot]) {})
		var together sync.WaitGroup
		for _, pair := range []string{"ab", "ba", "cd", "dc", "ef", "fe"} {
			post := f.mover(pair[:1], "inside", pair[1:])
			together.Go(func() { post.Submit("Tungsten-Refresh", "-") })
		}
		together.Wait()
		var links int64
		testdb.Must(t, db.Model(&knotLink{}).Count(&links).Error)
		testdb.Equal(t, []any{links, f.admin.Get("twigs").Text(".tg-alert")}, []any{int64(3), ""})
	})
}

func TestDeletingInAGraphSparesChildrenWithAnotherParent(t *testing.T) {
	t.Parallel()
	for rule, want := range map[tree.Deletion]string{tree.Refuse: "a(b(cd(e)))f(c)", tree.Lift: "a(d(e))f(c)", tree.Cascade: "af(c)"} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				f := tie(t, db, "ab bc bd de fc", func(t *tree.Tree[knot]) { t.OnDelete(rule) })
				f.act("b", "delete")
				testdb.Equal(t, drawn(f.admin.Get("twigs")), want)
			})
		})
	}
}

func TestCyclesInAGraphAreShownOnceAndCanBeMended(t *testing.T) {
	t.Parallel()
	f := tie(t, testdb.SQLite(t), "ab bc cb de ed", func(*tree.Tree[knot]) {})
	page := f.admin.Get("twigs")
	testdb.Equal(t, []any{drawn(page), page.Texts(".tg-node .tg-badge")}, []any{"a(b(c(b)))d(e(d))f", []string{"In a cycle", "In a cycle"}})
	f.admin.Get("twigs/2/edit").Form().Set("name", "x").Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, f.shift("abcb", "inside", "f"), "a(x(c))d(e(d))f(x(c))")
	testdb.Equal(t, f.shift("ded", "inside", ""), "a(x(c))d(e)f(x(c))")
	testdb.Equal(t, f.admin.Get("twigs").Text(".tg-alert"), "")
}
