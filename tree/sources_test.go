package tree_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/tree"
)

// bud is a nested set without a parent key.
type bud struct {
	ID        uint
	Name      string `gorm:"size:20"`
	Menu      string `gorm:"size:10"`
	Lft, Rgt  uint
	DeletedAt gorm.DeletedAt
}

func buds(more func(*tree.Tree[bud], *bud)) panel.Plugin {
	return resource.New[bud]().Slug("twigs").Form(func(f *form.Form[bud], n *bud) { f.Text(&n.Name) }).Tree(func(t *tree.Tree[bud], n *bud) {
		t.NestedSet(&n.Lft, &n.Rgt)
		t.OpenDepth(100)
		more(t, n)
	})
}

// numbered checks that each menu's buds use each number from 1 once, and that no two overlap.
func numbered(t *testing.T, db *gorm.DB) {
	t.Helper()
	var all []bud
	testdb.Must(t, db.Unscoped().Find(&all).Error)
	numbers := map[string][]uint{}
	for _, a := range all {
		numbers[a.Menu] = append(numbers[a.Menu], a.Lft, a.Rgt)
		if a.Lft >= a.Rgt || slices.ContainsFunc(all, func(b bud) bool { return a.Menu == b.Menu && a.Lft < b.Lft && b.Lft < a.Rgt && a.Rgt < b.Rgt }) {
			t.Fatalf("%s overlaps another: %v", a.Name, all)
		}
	}
	for _, used := range numbers {
		if slices.Sort(used); len(slices.Compact(used)) != len(used) || used[len(used)-1] != uint(len(used)) {
			t.Fatalf("the numbers are %v", used)
		}
	}
}

// shoot knows its parent by a code, which is not its primary key.
type shoot struct {
	ID       uint
	Code     string `gorm:"size:20;uniqueIndex"`
	Name     string `gorm:"size:20"`
	Above    string `gorm:"size:20"`
	Position int
}

// stem has a relation to its children only.
type stem struct {
	ID       uint
	Name     string `gorm:"size:20"`
	StemID   *uint
	Stems    []stem
	Position int
}

// leaf and sprig are in no database. A leaf has no primary key either.
type (
	leaf struct {
		Code, Above, Name string
	}
	sprig struct {
		ID     uint
		Name   string
		Sprigs []*sprig `gorm:"-"`
	}
)

// grown is the outline a(bc(de))f(g)hi, with each node's key, parent and numbers.
var grown = []struct {
	name               string
	key, above, lo, hi uint
}{{"a", 1, 0, 1, 10}, {"b", 2, 1, 2, 3}, {"c", 3, 1, 4, 9}, {"d", 4, 3, 5, 6}, {"e", 5, 3, 7, 8}, {"f", 6, 0, 11, 14}, {"g", 7, 6, 12, 13}, {"h", 8, 0, 15, 16}, {"i", 9, 0, 17, 18}}

func code(key uint) string { return strings.TrimPrefix(fmt.Sprint(key), "0") }

func pointer(key uint) *uint { return map[bool]*uint{true: &key}[key > 0] }

func store[T any](t *testing.T, db *gorm.DB, build func(name string, key, above, lo, hi uint) T) {
	testdb.Must(t, db.AutoMigrate(new(T)))
	for _, n := range grown {
		testdb.Must(t, db.Create(new(build(n.name, n.key, n.above, n.lo, n.hi))).Error)
	}
}

func storeBuds(t *testing.T, db *gorm.DB) {
	store(t, db, func(name string, _, _, lo, hi uint) bud { return bud{Name: name, Lft: lo, Rgt: hi} })
}

func shoots(t *testing.T, db *gorm.DB) panel.Plugin {
	store(t, db, func(name string, key, above, lo, _ uint) shoot {
		return shoot{ID: 100 - key, Code: code(key), Name: name, Above: code(above), Position: int(lo)}
	})
	return resource.New[shoot]().Slug("twigs").Tree(func(t *tree.Tree[shoot], n *shoot) {
		t.Key(&n.Code)
		t.Parent(&n.Above)
		t.Order(&n.Position)
		t.OpenDepth(100)
	})
}

func leaves() *resource.Resource[leaf] {
	var all []leaf
	for _, n := range grown {
		all = append(all, leaf{code(n.key), code(n.above), n.name})
	}
	held := signal.NewValue(all)
	return resource.New[leaf]().Slug("twigs").Rows(func(c *panel.Context) ([]leaf, error) { return held.Get(c) }).Tree(func(t *tree.Tree[leaf], n *leaf) {
		t.Key(&n.Code)
		t.Parent(&n.Above)
		t.OpenDepth(100)
		t.SaveFunc(func(_ *panel.Context, moves []tree.Move[leaf]) error {
			held.Update(func(all []leaf) []leaf {
				all = slices.Clone(all)
				for _, move := range moves {
					for _, sibling := range move.Siblings {
						all = slices.DeleteFunc(all, func(l leaf) bool { return l.Code == sibling.Code })
						all = append(all, leaf{sibling.Code, cmp.Or(move.Parent, &leaf{}).Code, sibling.Name})
					}
				}
				return all
			})
			return nil
		})
	})
}

func sprigs(more func(*tree.Tree[sprig], *sprig)) *resource.Resource[sprig] {
	all := map[uint]*sprig{0: {}}
	for _, n := range grown {
		all[n.key] = &sprig{ID: n.key, Name: n.name}
		all[n.above].Sprigs = append(all[n.above].Sprigs, all[n.key])
	}
	return resource.New[sprig]().Slug("twigs").Rows(func(*panel.Context) (roots []sprig, _ error) {
		for _, root := range all[0].Sprigs {
			roots = append(roots, *root)
		}
		return roots, nil
	}).Tree(func(t *tree.Tree[sprig], n *sprig) {
		t.Children(&n.Sprigs)
		t.OpenDepth(100)
		t.SaveFunc(func(_ *panel.Context, moves []tree.Move[sprig]) error {
			for _, move := range moves {
				from, to, node := all[cmp.Or(move.From, &sprig{}).ID], all[cmp.Or(move.Parent, &sprig{}).ID], all[move.Node.ID]
				from.Sprigs = slices.DeleteFunc(from.Sprigs, func(s *sprig) bool { return s == node })
				to.Sprigs = slices.Insert(to.Sprigs, move.Index, node)
			}
			return nil
		})
		more(t, n)
	})
}

func storeTwigs(t *testing.T, db *gorm.DB) {
	store(t, db, func(name string, _, above, lo, hi uint) twig {
		return twig{Name: name, ParentID: pointer(above), Position: int(lo), Lft: int(lo), Rgt: int(hi)}
	})
}

func deferred(t *twigTree, _ *twig) { t.DeferSave() }

func TestEveryKindOfTreeFollowsRandomMoves(t *testing.T) {
	t.Parallel()
	for name, source := range map[string]func(t *testing.T, db *gorm.DB) panel.Plugin{
		"numbers alone": func(t *testing.T, db *gorm.DB) panel.Plugin {
			storeBuds(t, db)
			t.Cleanup(func() { numbered(t, db) })
			return buds(func(*tree.Tree[bud], *bud) {})
		},
		"a key of its own": shoots,
		"children alone": func(t *testing.T, db *gorm.DB) panel.Plugin {
			store(t, db, func(name string, _, above, lo, _ uint) stem {
				return stem{Name: name, StemID: pointer(above), Position: int(lo)}
			})
			return resource.New[stem]().Slug("twigs").Tree(func(t *tree.Tree[stem], n *stem) {
				t.Order(&n.Position)
				t.OpenDepth(100)
			})
		},
		"flat records":   func(*testing.T, *gorm.DB) panel.Plugin { return leaves() },
		"nested records": func(*testing.T, *gorm.DB) panel.Plugin { return sprigs(func(*tree.Tree[sprig], *sprig) {}) },
		"nested records deferred": func(*testing.T, *gorm.DB) panel.Plugin {
			return sprigs(func(t *tree.Tree[sprig], _ *sprig) { t.DeferSave() })
		},
		"nested set deferred": func(t *testing.T, db *gorm.DB) panel.Plugin {
			storeTwigs(t, db)
			return twigs(nested, allOpen, deferred)
		},
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				f := start(t, db, source(t, db))
				r, want := rand.New(rand.NewPCG(2026, 12)), "a(b()c(d()e()))f(g())h()i()"
				for step := range 24 {
					node, to, where := string(rune('a'+r.IntN(9))), string(rune('a'+r.IntN(9))), []string{"before", "after", "inside", "first"}[r.IntN(4)]
					var possible bool
					want, possible = moved(want, node, where, to)
					testdb.Equal(t, f.move(node, where, to).Status, map[bool]int{true: http.StatusOK, false: http.StatusUnprocessableEntity}[possible])
					if strings.HasSuffix(name, "deferred") && step%8 == 7 {
						f.send("-/tree/save").Expect(http.StatusOK)
					}
					if testdb.Equal(t, drawn(f.admin.Get("twigs")), strings.ReplaceAll(want, "()", "")); t.Failed() {
						t.Fatalf("after moving %s %s %s", node, where, to)
					}
				}
				testdb.Equal(t, drawn(f.site.Admin().Get("twigs")), strings.ReplaceAll(want, "()", ""))
				testdb.Contains(t, drawn(f.admin.Get("twigs?search=e")), "e")
				testdb.Equal(t, []int{f.admin.List("twigs").Meta.Pagination.Total, len(f.admin.Get("twigs/export.csv").CSV())}, []int{9, 10})
			})
		})
	}
}

func TestANestedSetWithoutAParentKeyGrowsAndShrinks(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		storeBuds(t, db)
		f := start(t, db, buds(func(t *tree.Tree[bud], _ *bud) {
			t.OnDelete(tree.Lift)
			t.MaxDepth(3)
		}))
		f.admin.Get("twigs").Click("#node-2 [href*=add-child]").Form().Set("name", "j").Submit().Expect(http.StatusSeeOther)
		f.admin.Get("twigs/create").Form().Set("name", "k").Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, f.admin.Get("twigs").Find("#node-4 [href*=add-child]").Length(), 0)
		testdb.Contains(t, f.admin.Get("twigs/4/add-child").Form().Submit().Expect(http.StatusUnprocessableEntity).Body, "limit of 3 levels")
		f.act("c", "delete").Expect(http.StatusSeeOther)
		f.act("c", "force-delete").Expect(http.StatusSeeOther)
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(b(j)de)f(g)hik")
		numbered(t, db)
	})
}

func TestChildrenStayWithANodeWhoseKeyChanges(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := start(t, db, shoots(t, db))
		f.admin.Get("twigs/97/edit").Form().Set("code", "c/?").Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(bc(de))f(g)hi")
		f.send("-/tree/move", "node", "8", "place", "first", "to", "c~2F~3F").Expect(http.StatusOK)
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(bc(hde))f(g)i")
	})
}

func TestRecordsFromAFunctionKeepToTheRulesAndAreFoundByTheirOwnFunction(t *testing.T) {
	t.Parallel()
	f := start(t, testdb.SQLite(t), sprigs(func(t *tree.Tree[sprig], _ *sprig) { t.MaxDepth(3) }).
		Policy(access.Update, func(_ *panel.Context, n *sprig) bool { return n.Name != "locked" }).
		Find(func(_ *panel.Context, key string) (*sprig, error) {
			return map[string]*sprig{"4": {ID: 4, Name: "d in full"}, "6": {ID: 6}, "8": {ID: 8, Name: "locked"}}[key], nil
		}))
	testdb.Equal(t, f.admin.Get("twigs/4").Text("h1"), "d in full")
	f.admin.Get("twigs/5").Expect(http.StatusNotFound)
	testdb.Contains(t, f.move("f", "before", "d").Body, "limit of 3 levels")
	f.move("h", "before", "f").Expect(http.StatusForbidden)
	f.mover("d", "after", "f").Submit().Follow().Press(".tg-toast [formaction]").Expect(http.StatusUnprocessableEntity) // Its old parent cannot be found.
	testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(bc(e))f(g)dhi")
}

func TestNestedRecordsThatHoldThemselvesAreAnErrorAndNoHang(t *testing.T) {
	t.Parallel()
	ring := &sprig{ID: 7}
	ring.Sprigs = []*sprig{ring}
	f := start(t, testdb.SQLite(t), resource.New[sprig]().Rows(func(*panel.Context) ([]sprig, error) { return []sprig{*ring}, nil }).
		Tree(func(t *tree.Tree[sprig], n *sprig) {
			t.Children(&n.Sprigs)
			t.Fixed()
		}))
	f.admin.Get("sprigs").Expect(http.StatusInternalServerError)
	testdb.Contains(t, f.site.Log(), `hold the ID \"7\" twice`)
}

func TestFlatRecordsWithACycleOrAnOrphanAreAllShown(t *testing.T) {
	t.Parallel()
	all := []leaf{{"1", "3", "a"}, {"2", "1", "b"}, {"3", "2", "c"}, {"4", "9", "d"}, {"5", "4", "e"}, {"6", "6", "f"}, {"7", "", "g"}}
	page := start(t, testdb.SQLite(t), leaves().Slug("others"), resource.Tree("ring", func(t *tree.Tree[leaf], n *leaf) {
		t.Key(&n.Code)
		t.Parent(&n.Above)
		t.OpenDepth(9)
		t.Fixed()
	}).Rows(func(*panel.Context) ([]leaf, error) { return all, nil })).admin.Get("-/tables/ring")
	testdb.Equal(t, drawn(page), "a(b(c))d(e)fg")
	testdb.Equal(t, page.Texts(".tg-node .tg-badge"), []string{"In a cycle", "Parent missing", "In a cycle"})
	testdb.Contains(t, page.Text(".tg-alert"), "3 branches")
}

func TestAFunctionCanReplaceTheSavingOfAModel(t *testing.T) {
	t.Parallel()
	var seen atomic.Value
	f := plant(t, testdb.SQLite(t), "a(bc)d", twigs(ordered, func(t *twigTree, _ *twig) {
		t.SaveFunc(func(c *panel.Context, moves []tree.Move[twig]) error {
			move := moves[0]
			seen.Store(fmt.Sprint(move.Node.Name, move.From == nil, move.Parent.Name, move.Index, len(move.Siblings)))
			return cmp.Or(c.DB().Model(move.Node).Update("name", "changed").Error, panel.Halt("Not today."))
		})
	}))
	testdb.Contains(t, f.move("a", "inside", "b").Body, "own descendants")
	testdb.Equal(t, seen.Load(), nil)
	testdb.Contains(t, f.move("d", "after", "b").Body, "Not today.")
	testdb.Equal(t, []any{seen.Load(), f.outline(false)}, []any{"dtruea1 3", "a(bc)d"})
}

func TestARepeaterOverChildrenKeepsToTheTreesRules(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		store(t, db, func(name string, _, above, lo, _ uint) stem {
			return stem{Name: name, StemID: pointer(above), Position: int(lo)}
		})
		f := start(t, db, resource.New[stem]().Slug("twigs").Tree(func(t *tree.Tree[stem], n *stem) {
			t.Order(&n.Position)
			t.OpenDepth(9)
			t.MaxDepth(3)
		}).Form(func(f *form.Form[stem], n *stem) {
			form.Repeater(f, &n.Stems, func(f *form.Form[stem], n *stem) { f.Text(&n.Name) })
		}))
		added := func(key, name string) int {
			page := f.admin.Get("twigs/" + key + "/edit").Form().Press("add:stems.0")
			return page.Form().Set(page.Find("input[name$='.name']").Last().AttrOr("name", ""), name).Submit().Status
		}
		testdb.Equal(t, []int{added("1", "j"), added("4", "k")}, []int{http.StatusSeeOther, http.StatusUnprocessableEntity})
		edit := f.admin.Get("twigs/1/edit")
		removed := edit.Form().Press(edit.Find("[value^='remove:']").Eq(1).AttrOr("value", "")).Form().Submit()
		testdb.Contains(t, removed.Body, "c has 2 records under it")
		testdb.Equal(t, drawn(f.admin.Get("twigs")), "a(bc(de)j)f(g)hi")
	})
}
