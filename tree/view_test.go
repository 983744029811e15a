package tree_test

import (
	"bufio"
	"fmt"
	"net/http"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/tree"
)

func TestNodesOpenOnDemandAndStayOpenForTheirUser(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := plant(t, db, "a(b(c(d))e)f(g)", twigs(ordered, func(t *twigTree, _ *twig) { t.OpenDepth(2) }))
		page := f.admin.Get("twigs")
		testdb.Equal(t, shown(page), "a .b .e f .g")
		page = page.Press("#node-2 > .tg-node .tg-turn").Follow().Press("#node-6 > .tg-node .tg-turn").Follow()
		testdb.Equal(t, shown(f.admin.Get("twigs")), "a .b ..c .e f")
		testdb.Equal(t, shown(f.site.Admin().Get("twigs")), "a .b .e f .g")
		testdb.Equal(t, shown(page.Press("#tree-open-all").Follow()), "a .b ..c ...d .e f .g")
		testdb.Equal(t, shown(page.Press("#tree-close-all").Follow()), "a f")

		found := f.admin.Get("twigs?search=D")
		testdb.Equal(t, []string{shown(found), found.Text("mark")}, []string{"a .b ..c ...d", "d"})
		testdb.Contains(t, f.admin.Get("twigs?search=%25").Text(".tg-empty"), "No twigs match")
		testdb.Equal(t, []int{f.admin.List("twigs").Meta.Pagination.Total, len(f.admin.Get("twigs/export.csv").CSV())}, []int{7, 8})
	})
}

func TestCyclesAndOrphansAreShownWithAWarningAndCanBeMended(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, db *gorm.DB, shape func(*twigTree, *twig), byNumbers bool) {
		f := plant(t, db, "a(b(c)d)e(f)gh", twigs(shape, func(t *twigTree, _ *twig) { t.OpenDepth(100) }))
		for key, parent := range map[int]int{1: 3, 5: 99, 7: 7} {
			testdb.Must(t, db.Exec("UPDATE twigs SET parent_id = ? WHERE id = ?", parent, key).Error)
		}
		page := f.admin.Get("twigs")
		testdb.Equal(t, shown(page), "a .b ..c .d e .f g h")
		testdb.Equal(t, page.Texts(".tg-node .tg-badge"), []string{"In a cycle", "Parent missing", "In a cycle"})
		testdb.Equal(t, page.Find("#node-3[aria-expanded], #node-7[aria-expanded]").Length(), 0)
		testdb.Contains(t, page.Text(".tg-alert"), "3 branches")
		testdb.Equal(t, shown(f.admin.Get("twigs?search=d")), "a .b ..c .d")

		for _, node := range []string{"g", "e", "a"} {
			f.move(node, "before", "h").Expect(http.StatusOK)
		}
		testdb.Equal(t, []string{f.outline(byNumbers), f.admin.Get("twigs").Text(".tg-alert")}, []string{"ge(f)a(b(c)d)h", ""})
	})
}

func TestAPageDoesNotWaitForTheSearchForStraysButHearsOfIt(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	storeTwigs(t, db)
	testdb.Must(t, db.Exec("UPDATE twigs SET parent_id = 99 WHERE id = 7").Error)
	slow := testdb.Hold(t, db, "tungsten_reached")
	f := startWithin(t, db, time.Millisecond, twigs(ordered))
	slow.Close()
	page := f.admin.Get("twigs")
	testdb.Equal(t, drawn(page), "afhi")
	stream := f.admin.Watch("/admin/-/events", page.Region("main [data-tg-digest], main[data-tg-digest]"))
	defer stream.Close()
	slow.Open()
	_, heard := stream.Next()
	testdb.Equal(t, []any{heard, drawn(f.admin.Get("twigs"))}, []any{true, "afghi"})

	// While it runs again, what it last found stays.
	slow.Close()
	testdb.Must(t, db.Model(&twig{ID: 8}).Update("name", "x").Error)
	testdb.Equal(t, drawn(f.admin.Get("twigs")), "afgxi")
	slow.Open()
}

func TestATreeThatIsSlowToReadComesAfterItsPage(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	storeBuds(t, db)
	slow := testdb.Hold(t, db, "buds")
	f := startWithin(t, db, time.Millisecond, buds(func(*tree.Tree[bud], *bud) {}))
	slow.Close()
	testdb.Equal(t, f.admin.Get("twigs").Find(".tg-tree-waiting [data-pending]").Length(), 1)
	slow.Open()
	testdb.Equal(t, drawn(f.admin.Get("twigs", "Tungsten-Refresh", "-")), "a(bc(de))f(g)hi")
}

func TestALongListOfSiblingsIsPaged(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	f := plant(t, db, "a", twigs(func(t *twigTree, _ *twig) { t.OpenDepth(2) }))
	many := make([]twig, 230)
	for i := range many {
		many[i] = twig{Name: fmt.Sprintf("n%03d", 229-i), ParentID: new(uint(1))}
	}
	testdb.Must(t, db.Create(many).Error)
	page := f.admin.Get("twigs")
	testdb.Contains(t, shown(page), "a .n000 .n001", ".n099 .+")
	page = page.Press("#more-1 button").Follow().Press("#more-1 button").Follow()
	testdb.Equal(t, []int{page.Find("#children-1 > [data-key]").Length(), page.Find(".tg-tree-more").Length()}, []int{230, 0})
	testdb.Contains(t, f.admin.Get("twigs?search=n").Text(".tg-table-note"), "first 100 matches")
}

func TestATreeKeepsToItsScopeAndDepthAndCanStandBesideItsList(t *testing.T) {
	t.Parallel()
	beside := twigs(ordered, func(t *twigTree, n *twig) {
		t.WithList()
		t.OpenDepth(9)
		t.ShownDepth(2)
		t.Badge(&n.Position)
		t.Description(&n.Parent)
	}).Scope(func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where("name <> ?", "d") })
	f := plant(t, testdb.SQLite(t), "a(b(c)d)", beside)
	list := f.admin.Get("twigs")
	testdb.Equal(t, len(list.Rows()), 3)
	page := list.Click(`.tg-heading [href$="/tree"]`)
	testdb.Equal(t, []string{shown(page), page.Text("#node-2 .tg-badge, #node-2 .tg-node-description"), page.Text("#node-1 > .tg-node small")}, []string{"a .b", "1 a", "1"})
	f.move("d", "before", "a").Expect(http.StatusNotFound)
	f.move("b", "inside", "d").Expect(http.StatusUnprocessableEntity)
}

func TestAWrongTreeStopsTheStart(t *testing.T) {
	t.Parallel()
	type flat struct{ ID uint }
	_, err := panel.New(testdb.SQLite(t), panel.Config{}, resource.New[flat]().Tree(nil), twigs(ordered, nested, func(t *twigTree, n *twig) {
		t.Parent(&n.Parent.Parent)
		t.MaxDepth(0)
		t.OnDelete(tree.Deletion(9))
	}), twigs(nested, func(t *twigTree, n *twig) { t.Order(&n.Name) }).Slug("others"))
	testdb.Contains(t, fmt.Sprint(err), "view_test.go", "flat has 0 relations to itself", "twig.Parent.Parent does not point at another twig",
		"MaxDepth needs", "9 is not a rule", "Order or NestedSet, not both", "twig.Name is not an integer")
}

func TestTreesThatContradictEachOtherOrCannotSaveStopTheStart(t *testing.T) {
	t.Parallel()
	given := resource.Tree("given", func(t *tree.Tree[sprig], n *sprig) { t.Children(&n.Sprigs) }).
		Rows(func(*panel.Context) ([]sprig, error) { return nil, nil })
	_, err := panel.New(testdb.SQLite(t), panel.Config{}, given, twigs(ordered), twigs(func(t *twigTree, n *twig) { t.Order(&n.Lft) }).Slug("others"),
		twigs(func(t *twigTree, n *twig) { t.Children(&n.Parent) }).Slug("upwards"),
		twigs(func(t *twigTree, n *twig) { t.Key(&n.Name) }).Slug("named"),
		resource.New[knot]().Tree(func(t *tree.Tree[knot], n *knot) {
			t.Children(&n.Knots)
			t.WithinRoots()
		}))
	testdb.Contains(t, fmt.Sprint(err), "the sprigs are read-only, so a move could not be saved", "another tree of twig has twig.Position where this one has twig.Lft",
		"twig.Parent leads the other way", "their key cannot be Name", "a node of a graph stands in several places")
}

// taxonomy reads Shopify's product categories, whose lines are as in "ID : Furniture > Chairs".
func taxonomy(t *testing.T) (all []twig) {
	t.Helper()
	file, err := os.Open(filepath.Join(os.Getenv("TUNGSTEN_TEST_DATA"), "taxonomy", "categories.en.txt"))
	if err != nil {
		testdb.Missing(t, "set TUNGSTEN_TEST_DATA to a folder that holds taxonomy/categories.en.txt")
	}
	defer func() { testdb.Must(t, file.Close()) }()
	keys, lines := map[string]*uint{}, bufio.NewScanner(file)
	for lines.Scan() {
		if _, path, is := strings.Cut(lines.Text(), " : "); is && !strings.HasPrefix(lines.Text(), "#") {
			steps := strings.Split(path, " > ")
			keys[path] = new(uint(len(all) + 1))
			all = append(all, twig{ID: *keys[path], Name: steps[len(steps)-1], ParentID: keys[strings.Join(steps[:len(steps)-1], " > ")], Position: len(all)})
		}
	}
	testdb.Must(t, lines.Err())
	return all
}

func TestTenThousandCategoriesOpenWithThreeQueries(t *testing.T) {
	t.Parallel()
	all := taxonomy(t)
	testdb.Equal(t, len(all), 10_595)
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := plant(t, db, "", twigs(ordered), filteredWares())
		testdb.Must(t, db.CreateInBatches(all, 100).Error)
		statements := testdb.Record(t, db)
		page, reads := f.admin.Get("twigs"), 0
		for _, sql := range statements.Take() {
			if strings.Contains(sql, "twigs") {
				reads++
			}
		}
		testdb.Equal(t, []any{page.Find("[role=treeitem]").Length(), reads, page.Text(".tg-alert")}, []any{26, 3, ""})
		if nodes := page.Press("#tree-open-all").Follow().Find("[role=treeitem]").Length(); nodes < 500 || nodes > 600 {
			t.Errorf("opening all shows %d nodes", nodes)
		}
		testdb.Contains(t, shown(f.admin.Get("twigs?search=rocking+chairs")), "Furniture .Chairs ..Rocking Chairs")

		// With one ware in each category, the filter counts the categories.
		testdb.Must(t, db.AutoMigrate(&ware{}))
		testdb.Must(t, db.Exec("INSERT INTO wares (name, twig_id) SELECT name, id FROM twigs").Error)
		furniture := all[slices.IndexFunc(all, func(n twig) bool { return n.Name == "Furniture" && n.ParentID == nil })]
		testdb.Equal(t, f.admin.List(fmt.Sprint("wares?filter[twig]=", furniture.ID)).Meta.Pagination.Total, 1+353)
	})
}
