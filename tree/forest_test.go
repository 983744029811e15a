package tree_test

import (
	"cmp"
	"fmt"
	"net/url"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/PuerkitoBio/goquery"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/tree"
)

// twig serves as a tree with an order column, and as a nested set. It has no constraint, so a test can break it.
type twig struct {
	ID        uint
	Name      string `gorm:"size:200"`
	ParentID  *uint  `gorm:"index"`
	Parent    *twig  `gorm:"-:migration"`
	Menu      string `gorm:"size:10"`
	Position  int
	Lft, Rgt  int
	DeletedAt gorm.DeletedAt
}

type twigTree = tree.Tree[twig]

func ordered(t *twigTree, n *twig) { t.Order(&n.Position) }

func nested(t *twigTree, n *twig) { t.NestedSet(&n.Lft, &n.Rgt) }

func twigs(declarations ...func(*twigTree, *twig)) *resource.Resource[twig] {
	return resource.New[twig]().Tree(func(t *twigTree, n *twig) {
		for _, declare := range declarations {
			declare(t, n)
		}
	}).Form(func(f *form.Form[twig], n *twig) {
		f.Text(&n.Name)
		f.Select(&n.Parent)
	})
}

// forest is a panel over twigs, each of which is named by one letter and has that letter's place as its key.
type forest struct {
	t     testing.TB
	db    *gorm.DB
	site  *testpanel.Site
	admin *testpanel.Client
	token *testpanel.Form
}

func keyOf(letter string) string {
	if letter == "" {
		return ""
	}
	return fmt.Sprint(letter[0] - 'a' + 1)
}

// plant stores an outline such as "a(bc(d))e", without the numbers of a nested set.
func plant(t testing.TB, db *gorm.DB, outline string, plugins ...panel.Plugin) *forest {
	t.Helper()
	testdb.Must(t, db.AutoMigrate(&twig{}))
	var all []twig
	var previous *uint
	parents, counts := []*uint{nil}, []int{0}
	for _, letter := range outline {
		switch last := len(parents) - 1; letter {
		case '(':
			parents, counts = append(parents, previous), append(counts, 0)
		case ')':
			parents, counts = parents[:last], counts[:last]
		default:
			counts[last]++
			previous, all = new(uint(letter-'a'+1)), append(all, twig{Name: string(letter), ParentID: parents[last], Position: counts[last]})
		}
	}
	if all != nil {
		testdb.Must(t, db.Create(all).Error)
	}
	return start(t, db, plugins...)
}

// post is to an address under the twigs' own, or with a slash in front, under the panel's.
func (f *forest) post(address string, params url.Values) *testpanel.Form {
	if f.token == nil {
		f.token = f.admin.Get("-/search").FormAt("#tg-post")
	}
	post := *f.token
	if post.Action = "/admin" + address + "?" + params.Encode(); !strings.HasPrefix(address, "/") {
		post.Action = "/admin/twigs/" + address + "?" + params.Encode()
	}
	return &post
}

// send posts to one of a tree's routes as the script does, with pairs of a name and a value.
func (f *forest) send(address string, pairs ...string) *testpanel.Page {
	params := url.Values{}
	for pair := range slices.Chunk(pairs, 2) {
		params.Add(pair[0], pair[1])
	}
	return f.post(address, params).Submit("Tungsten-Refresh", "-")
}

func start(t testing.TB, db *gorm.DB, plugins ...panel.Plugin) *forest {
	t.Helper()
	return startWithin(t, db, 0, plugins...)
}

// startWithin is start for pages that wait only so long for a figure.
func startWithin(t testing.TB, db *gorm.DB, patience time.Duration, plugins ...panel.Plugin) *forest {
	t.Helper()
	site := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{FigureTime: patience}}, plugins...)
	return &forest{t: t, db: db, site: site, admin: site.Admin()}
}

func (f *forest) mover(node, place, to string) *testpanel.Form {
	return f.post("-/tree/move", url.Values{"node": {keyOf(node)}, "place": {place}, "to": {keyOf(to)}})
}

// move posts as the script does.
func (f *forest) move(node, place, to string) *testpanel.Page {
	return f.mover(node, place, to).Submit("Tungsten-Refresh", "-")
}

func (f *forest) act(node, action string) *testpanel.Page {
	return f.admin.Get("twigs/" + keyOf(node) + "/" + action).Form().Submit()
}

func (f *forest) rows() (all []twig) {
	testdb.Must(f.t, f.db.Unscoped().Find(&all).Error)
	return all
}

func childrenOf(all []twig, parent uint, byNumbers bool) []twig {
	children := slices.DeleteFunc(slices.Clone(all), func(n twig) bool { return *cmp.Or(n.ParentID, new(uint(0))) != parent })
	slices.SortFunc(children, func(a, b twig) int {
		if byNumbers {
			return cmp.Or(a.Lft-b.Lft, a.Position-b.Position)
		}
		return a.Position - b.Position
	})
	return children
}

// outline writes what is stored outside the trash. It fails the test at a cycle, an orphan, a
// position that two siblings share, or a wrong number of a nested set.
func (f *forest) outline(byNumbers bool) string {
	f.t.Helper()
	all, reached, number := f.rows(), 0, 0
	var write func(parent uint) string
	write = func(parent uint) (text string) {
		children := childrenOf(all, parent, byNumbers)
		for i, n := range children {
			reached, number = reached+1, number+1
			left := number
			below := write(n.ID)
			if number++; byNumbers && (n.Lft != left || n.Rgt != number) || !byNumbers && i > 0 && n.Position == children[i-1].Position {
				f.t.Errorf("%s has the position %d and the numbers %d and %d, where those are %d and %d", n.Name, n.Position, n.Lft, n.Rgt, left, number)
			}
			if n.DeletedAt.Valid && below != "" {
				f.t.Errorf("%s is in the trash, but %s is not", n.Name, below)
			} else if !n.DeletedAt.Valid {
				text += strings.TrimSuffix(n.Name+"("+below+")", "()")
			}
		}
		return text
	}
	text := write(0)
	if reached != len(all) {
		f.t.Errorf("the roots lead to %d of %d nodes", reached, len(all))
	}
	return text
}

// eachShape runs a test for both kinds of tree, on each database.
func eachShape(t *testing.T, test func(t *testing.T, db *gorm.DB, shape func(*twigTree, *twig), byNumbers bool)) {
	t.Helper()
	for name, shape := range map[string]func(*twigTree, *twig){"ordered": ordered, "nested": nested} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) { test(t, db, shape, name == "nested") })
		})
	}
}

// shown lists a page's nodes, each after a dot for every level above it.
func shown(page *testpanel.Page) string {
	var labels []string
	for _, node := range page.Find("[role=treeitem]").EachIter() {
		label := cmp.Or(node.ChildrenFiltered(".tg-node").Find(".tg-row-link").Text(), "+")
		labels = append(labels, strings.Repeat(".", node.ParentsFiltered("[role=treeitem]").Length())+strings.TrimSpace(label))
	}
	return strings.Join(labels, " ")
}

// drawn writes a page's trees as outlines, with a bar between them.
func drawn(page *testpanel.Page) string {
	var write func(list *goquery.Selection) string
	write = func(list *goquery.Selection) (text string) {
		for _, node := range list.ChildrenFiltered("[data-key]").EachIter() {
			label := strings.TrimSpace(node.ChildrenFiltered(".tg-node").Find(".tg-row-link").Text())
			text += strings.TrimSuffix(label+"("+write(node.ChildrenFiltered("ul"))+")", "()")
		}
		return text
	}
	return strings.Join(page.Find("tg-tree").Map(func(_ int, own *goquery.Selection) string { return write(own.Find("[role=tree]")) }), "|")
}

func allOpen(t *twigTree, _ *twig) { t.OpenDepth(100) }
