package tree_test

import (
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/tree"
)

// ware points at nodes in each way that a field can.
type ware struct {
	ID      uint
	Name    string `gorm:"size:200"`
	TwigID  *uint
	Twig    *twig  `gorm:"-:migration"`
	TwigIDs []uint `gorm:"serializer:json"`
	Room    string `gorm:"size:20"`
}

// crate has relations to trees of the other shapes.
type crate struct {
	ID      uint
	Twigs   []twig `gorm:"many2many:crate_twigs"`
	BudID   *uint
	Bud     *bud
	ShootID *uint
	Shoot   *shoot
}

var rooms = []panel.Option{{Value: "in", Label: "Inside", Children: []panel.Option{{Value: "hall", Label: "Hall"}, {Value: "den", Label: "Den"}}}, {Value: "out", Label: "Outside"}}

func filteredWares() *resource.Resource[ware] {
	return resource.New[ware]().Table(func(t *table.Table[ware], w *ware) {
		t.Text(&w.Name)
		t.TreeFilter(&w.Twig)
		t.TreeFilter(&w.Twig).Name("exactly").WithoutDescendants()
		t.TreeFilter(&w.Room).Options(rooms...)
	})
}

// picker asks a tree select as its script does.
type picker struct {
	ask   func(question string) *testpanel.Page
	state string
	page  *testpanel.Page
}

func pick(f *testpanel.Form, name string) *picker {
	p := &picker{ask: func(question string) *testpanel.Page { return f.Ask(name, question) }, state: url.Values{"value": f.Values[name]}.Encode()}
	return p.do("start", "")
}

func (p *picker) do(what, node string, search ...string) *picker {
	p.page = p.ask(p.state + "&" + url.Values{"do": {what}, "node": {node}, "search": search}.Encode()).Expect(http.StatusOK)
	p.state = p.page.Find("[data-state]").AttrOr("data-state", p.state)
	return p
}

func (p *picker) tick(letters string) *picker {
	for _, letter := range letters {
		p.do("tick", keyOf(string(letter)))
	}
	return p
}

// String lists the nodes. + marks a ticked one, ~ a partly ticked one and ! one that cannot be chosen.
func (p *picker) String() string {
	return strings.Join(p.page.Find("[role=treeitem]").Map(func(_ int, node *goquery.Selection) string {
		mark := map[string]string{"true": "+", "mixed": "~"}[node.AttrOr("aria-checked", node.AttrOr("aria-selected", ""))]
		if node.Is("[data-barred]") {
			mark += "!"
		}
		return strings.TrimSpace(node.ChildrenFiltered(".tg-node").Find(".tg-row-link").Text()) + mark
	}), " ")
}

// selected presses Select, and returns the values and what the closed picker shows.
func (p *picker) selected() (values []string, face string) {
	p.do("select", "")
	result, _ := url.ParseQuery(p.page.Find("[data-values]").AttrOr("data-values", ""))
	return result["value"], strings.Join(p.page.Texts("[data-values] > *"), " ")
}

func TestAParentPickerRulesOutTheNodeAndItsDescendants(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		storeTwigs(t, db)
		// No tree is declared, so the field is the only guard.
		f := start(t, db, resource.New[twig]().Form(func(f *form.Form[twig], n *twig) { f.TreeSelect(&n.Parent) }))
		edit := f.admin.Get("twigs/3/edit")
		testdb.Equal(t, strings.Join(edit.Texts("select[name=parent] option[value!='']"), ""), "abfghi")
		p := pick(edit.Form(), "parent")
		testdb.Equal(t, p.String(), "a+ f h i")
		testdb.Equal(t, p.do("open", "1").do("open", "3").tick("cd").String(), "a+ b c! f h i")
		testdb.Equal(t, p.do("search", "", "g").tick("").String(), "f g")
		values, face := p.tick("g").selected()
		testdb.Equal(t, []any{values, face}, []any{[]string{"7"}, "g"})
		for _, own := range []string{"3", "5"} {
			testdb.Contains(t, f.admin.Get("twigs/3/edit").Form().Set("parent", own).Submit().Problem("parent"), "one of the options")
		}
		f.admin.Get("twigs/3/edit").Form().Set("parent", values...).Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, pick(f.admin.Get("twigs/4/edit").Form(), "parent").String(), "a f g c+ h i")
	})
}

func TestTickingAParentStoresItOrItsLeavesOrItAlone(t *testing.T) {
	t.Parallel()
	for name, kind := range map[string]struct {
		declare func(*form.TreeMultiSelectField)
		// Each is what is stored after ticking a, then d, then f, and for a post of a and d.
		stored [4]string
		face   string
	}{
		"parents":     {func(*form.TreeMultiSelectField) {}, [4]string{"a", "be", "bef", "a"}, "b e f"},
		"leaves":      {func(f *form.TreeMultiSelectField) { f.StoreLeaves() }, [4]string{"bde", "be", "beg", "bde"}, "b e f"},
		"independent": {func(f *form.TreeMultiSelectField) { f.Independent() }, [4]string{"a", "ad", "adf", "ad"}, "a d f"},
		"disabled":    {func(f *form.TreeMultiSelectField) { f.Disable(5, 6) }, [4]string{"bd", "b", "b", "bd"}, "b"},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				storeTwigs(t, db)
				testdb.Must(t, db.AutoMigrate(&crate{}))
				testdb.Must(t, db.Create(&crate{}).Error)
				f := start(t, db, twigs(ordered), resource.New[crate]().Form(func(f *form.Form[crate], c *crate) { kind.declare(f.TreeMultiSelect(&c.Twigs)) }))
				save := func(values []string) (letters string) {
					f.admin.Get("crates/1/edit").Form().Set("twigs", values...).Submit().Expect(http.StatusSeeOther)
					var saved crate
					testdb.Must(t, db.Preload("Twigs", func(db *gorm.DB) *gorm.DB { return db.Order("name") }).Take(&saved).Error)
					for _, n := range saved.Twigs {
						letters += n.Name
					}
					return letters
				}
				var stored [4]string
				for i, letter := range "adf" {
					values, _ := pick(f.admin.Get("crates/1/edit").Form(), "twigs").tick(string(letter)).selected()
					stored[i] = save(values)
				}
				testdb.Equal(t, strings.Join(f.admin.Get("crates/1/edit").Texts("tg-tree-select > button > *"), " "), kind.face)
				stored[3] = save([]string{"1", "4"})
				testdb.Equal(t, stored, kind.stored)
			})
		})
	}
}

func TestATreeSelectAcceptsOnlyWhatItOffersAndKeepsWhatIsStored(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	storeTwigs(t, db)
	testdb.Must(t, db.AutoMigrate(&ware{}))
	testdb.Must(t, db.Create(&ware{TwigID: new(uint(2)), TwigIDs: []uint{5, 99, 1}, Room: "in"}).Error)
	named := func(condition string) panel.Scope {
		return func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where(condition) }
	}
	f := start(t, db, resource.New[ware]().Form(func(f *form.Form[ware], w *ware) {
		f.Text(&w.Name)
		f.TreeSelect(&w.Twig).Scope(named("name <> 'f'")).DisableWhere(named("name IN ('b', 'c')")).OptionLabel(&w.Twig.Name, &w.Twig.Position)
		f.TreeMultiSelect(&w.TwigIDs).From(&twig{}).StoreLeaves()
		f.TreeSelect(&w.Room).Options(rooms...).LeavesOnly()
	}))
	edit := func() *testpanel.Form { return f.admin.Get("wares/1/edit").Form() }
	before := testdb.Row(t, db, "wares", 1)
	edit().Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, testdb.Row(t, db, "wares", 1), before)

	testdb.Equal(t, pick(edit(), "twig").String(), "a 1 b 2+ c 4! g 12 h 15 i 17")
	testdb.Equal(t, pick(edit(), "room").do("search", "", "DEN").String(), "Inside+ Den")
	testdb.Equal(t, pick(edit(), "twig_ids").tick("d").do("open", "1").do("open", "3").String(), "a~ b+ c~ d e+ f h i")
	for _, refused := range [][2]string{{"twig", "3"}, {"twig", "6"}, {"twig", "x"}, {"twig_ids", "77"}, {"room", "cellar"}} {
		testdb.Contains(t, edit().Set(refused[0], refused[1]).Submit().Problem(refused[0]), "one of the options")
	}
	testdb.Contains(t, f.admin.Get("wares/create").Form().Set("room", "in").Submit().Problem("room"), "one of the options")
	edit().Set("twig", "4").Set("twig_ids", "3", "6").Set("room", "den").Submit().Expect(http.StatusSeeOther)
	saved := testdb.Row(t, db, "wares", 1)
	testdb.Equal(t, []string{saved["twig_id"], saved["twig_ids"], saved["room"]}, []string{"4", "[4,5,7]", "den"})
}

func TestATreeSelectPagesLongListsAndOpensThePageOfItsChoice(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	f := plant(t, db, "a", twigs(ordered), resource.New[ware]().Form(func(f *form.Form[ware], w *ware) { f.TreeSelect(&w.Twig) }))
	many := make([]twig, 330)
	for i := range many {
		many[i] = twig{Name: fmt.Sprint("n", i), ParentID: new(uint(1)), Position: i}
	}
	testdb.Must(t, db.CreateInBatches(many, 100).Error)
	p := pick(f.admin.Get("wares/create?twig=152").Form(), "twig")
	testdb.Equal(t, []any{p.page.Find("[data-key]").Length(), p.page.Text("[aria-selected=true]")}, []any{201, "n150"})
	testdb.Equal(t, p.do("more", "1").do("more", "1").page.Find("[role=treeitem]").Length(), 331)
	testdb.Contains(t, p.do("search", "", "n").page.Text(".tg-select-note"), "Type")
	p.ask("do=start&search=%00").Expect(http.StatusBadRequest)
}

func names(list testpanel.List, column string) (found string) {
	for _, row := range list.Data {
		found += fmt.Sprint(row[column])
	}
	return found
}

func TestATreeFilterIncludesDescendants(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		storeTwigs(t, db)
		store(t, db, func(name string, key, _, _, _ uint) ware {
			return ware{Name: name, TwigID: &key, Room: []string{"in", "hall", "den", "out"}[key%4]}
		})
		f := start(t, db, filteredWares(), twigs(ordered))
		for query, want := range map[string]string{
			"twig]=1": "abcde", "twig]=3&filter[twig]=6": "cdefg", "twig]=4": "d", "twig]=99": "", "exactly]=1": "a", "room]=in": "abdefhi", "room]=den&filter[twig]=1": "b",
		} {
			testdb.Equal(t, query+" "+names(f.admin.List("wares?filter["+query), "name"), query+" "+want)
		}
		f.admin.Get("wares?filter[twig]=x", "Accept", "application/json").Expect(http.StatusBadRequest)
		page := f.admin.Get("wares?filter[twig]=3&filter[twig]=6")
		testdb.Contains(t, strings.Join(page.Texts(".tg-indicators *"), "|"), "Twig: c", "Twig: f")
		testdb.Equal(t, len(f.admin.Get("wares/export.csv?filter[twig]=3").CSV()), 4)

		source := page.Find("tg-tree-select").First().AttrOr("data-source", "")
		p := &picker{ask: func(question string) *testpanel.Page {
			return f.admin.Get(source + "&search=" + url.QueryEscape(question))
		}, state: "value=3"}
		testdb.Equal(t, p.do("start", "").do("open", "3").tick("d").String(), "a~ b c+ d+! e+! f h i")
		values, _ := p.tick("ah").selected()
		testdb.Equal(t, values, []string{"1", "8"})

		// A cycle ends the walk, and a change to the tree shows at once.
		testdb.Must(t, db.Model(&twig{ID: 1}).Update("parent_id", 5).Error)
		list := f.admin.List("wares?filter[twig]=3")
		testdb.Equal(t, []any{names(list, "name"), list.Meta.Pagination.Total}, []any{"abcde", 5})
	})
}

func TestATreeFilterAndSelectFollowEachShape(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		storeTwigs(t, db)
		storeBuds(t, db)
		coded := shoots(t, db)
		store(t, db, func(_ string, key, _, _, _ uint) crate { return crate{BudID: &key, ShootID: new(100 - key)} })
		testdb.Must(t, db.Exec("INSERT INTO crate_twigs (crate_id, twig_id) VALUES (1, 4), (1, 5), (2, 2), (3, 7)").Error)
		f := start(t, db, resource.New[crate]().Table(func(t *table.Table[crate], c *crate) {
			t.Text(&c.ID)
			t.TreeFilter(&c.Twigs)
			t.TreeFilter(&c.Bud)
			t.TreeFilter(&c.Shoot)
		}).Form(func(f *form.Form[crate], c *crate) {
			f.TreeSelect(&c.Bud)
			f.TreeSelect(&c.Shoot)
		}), coded, resource.New[bud]().Tree(func(t *tree.Tree[bud], n *bud) { t.NestedSet(&n.Lft, &n.Rgt) }))
		for query, want := range map[string]string{"twigs]=1": "12", "bud]=3": "345", "shoot]=97": "345"} {
			testdb.Equal(t, query+" "+names(f.admin.List("crates?filter["+query), "id"), query+" "+want)
		}
		for _, field := range []string{"bud", "shoot"} {
			testdb.Equal(t, pick(f.admin.Get("crates/4/edit").Form(), field).String(), "a b c d+ e f h i")
		}
	})
}

func TestATreeSelectOverWhatIsNoTreeStopsTheStart(t *testing.T) {
	t.Parallel()
	_, err := panel.New(testdb.SQLite(t), panel.Config{}, resource.New[crate]().Form(func(f *form.Form[crate], c *crate) { f.TreeSelect(&c.Bud) }),
		resource.New[ware]().Table(func(t *table.Table[ware], w *ware) { t.TreeFilter(&w.Name) }))
	lines := strings.Split(fmt.Sprint(err), "\n")
	for _, part := range []string{"the records of crate.Bud are no tree", "the tree for ware.Name needs Options"} {
		if !slices.ContainsFunc(lines, func(line string) bool {
			return strings.Contains(line, part) && strings.Contains(line, "select_test.go")
		}) {
			t.Errorf("%q is missing from: %v", part, err)
		}
	}
}
