package tree_test

import (
	"net/http"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/tree"
)

func TestAMovePutsABranchInItsPlaceAndCanBeUndone(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, db *gorm.DB, shape func(*twigTree, *twig), byNumbers bool) {
		const first = "a(bc(d)e)f"
		f := plant(t, db, first, twigs(shape))
		for move, want := range map[string]string{
			"c before a": "c(d)a(be)f", "b after e": "a(c(d)eb)f", "f inside d": "a(bc(d(f))e)", "e first a": "a(ebc(d))f", "b inside a": "a(c(d)eb)f", "d inside ": "a(bce)fd",
		} {
			words := strings.Split(move, " ")
			moved := f.mover(words[0], words[1], words[2]).Submit().Follow()
			testdb.Equal(t, move+": "+f.outline(byNumbers), move+": "+want)
			moved.Press(".tg-toast [formaction]").Expect(http.StatusSeeOther)
			testdb.Equal(t, f.outline(byNumbers), first)
		}
	})
}

func TestAMoveThatWouldBreakTheTreeIsRefusedByDragAndByForm(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, db *gorm.DB, shape func(*twigTree, *twig), byNumbers bool) {
		f := plant(t, db, "a(b(c))d(e)f", twigs(shape, func(t *twigTree, _ *twig) { t.MaxDepth(3) }))
		f.move("f", "first", "").Expect(http.StatusOK)
		for _, refused := range []struct{ node, parent, reason string }{
			{"a", "c", "own descendants"}, {"a", "a", "own descendants"}, {"d", "b", "limit of 3 levels"}, {"f", "c", "limit of 3 levels"},
		} {
			testdb.Contains(t, f.move(refused.node, "inside", refused.parent).Expect(http.StatusUnprocessableEntity).Body, refused.reason)
			form := f.admin.Get("twigs/"+keyOf(refused.node)+"/edit").Form().Set("parent", keyOf(refused.parent))
			testdb.Contains(t, form.Submit().Expect(http.StatusUnprocessableEntity).Problem("parent"), refused.reason)
		}
		testdb.Contains(t, f.admin.Get("twigs/create?parent=3").Form().Submit().Problem("parent"), "limit of 3 levels")
		f.move("a", "after", "z").Expect(http.StatusUnprocessableEntity)
		f.move("z", "after", "a").Expect(http.StatusNotFound)
		f.move("a", "beside", "d").Expect(http.StatusBadRequest)
		testdb.Equal(t, f.outline(byNumbers), "fa(b(c))d(e)")

		f.admin.Get("twigs/4/edit").Form().Set("parent", "1").Submit().Expect(http.StatusSeeOther)
		f.admin.Get("twigs").Click("#node-1 [href*=add-child]").Form().Set("name", "g").Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, f.outline(byNumbers), "fa(b(c)d(e)g)")
	})
}

func TestDeletingANodeWithChildrenFollowsTheRule(t *testing.T) {
	t.Parallel()
	for name, rule := range map[string]struct {
		tree.Deletion
		want string
	}{"refuse": {tree.Refuse, "a(bc(d(e)f)g)"}, "lift": {tree.Lift, "a(bd(e)fg)"}, "cascade": {tree.Cascade, "a(bg)"}} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			eachShape(t, func(t *testing.T, db *gorm.DB, shape func(*twigTree, *twig), byNumbers bool) {
				f := plant(t, db, "a(bc(d(e)f)g)", twigs(shape, func(t *twigTree, _ *twig) { t.OnDelete(rule.Deletion) }))
				f.move("b", "first", "a").Expect(http.StatusOK)
				answer := f.act("c", "delete")
				testdb.Equal(t, f.outline(byNumbers), rule.want)
				if rule.Deletion == tree.Refuse {
					testdb.Contains(t, answer.Body, "c has 2 records under it")
					return
				}
				if rule.Deletion == tree.Cascade {
					testdb.Contains(t, f.post("4/restore", nil).Submit().Body, "Its parent is deleted")
				}
				f.act("c", "force-delete").Expect(http.StatusSeeOther)
				testdb.Equal(t, []any{f.outline(byNumbers), len(f.rows())}, []any{rule.want, len(strings.NewReplacer("(", "", ")", "").Replace(rule.want))})
			})
		})
	}
}

func TestAMoveDuringASearchKeepsHiddenSiblingsInOrderAndWritesFewRows(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := plant(t, db, "abcdefgh", twigs(ordered))
		testdb.Must(t, db.Exec("UPDATE twigs SET name = ? WHERE id IN (3, 6)", "x").Error)
		testdb.Equal(t, shown(f.admin.Get("twigs?search=x")), "x x")
		changed := func(move func()) (rows int) {
			before := map[uint]int{}
			for _, n := range f.rows() {
				before[n.ID] = n.Position
			}
			move()
			for _, n := range f.rows() {
				if before[n.ID] != n.Position {
					rows++
				}
			}
			return rows
		}
		testdb.Equal(t, changed(func() { f.move("f", "before", "c") }), 4)
		testdb.Equal(t, f.outline(false), "abxxdegh")
		testdb.Equal(t, changed(func() { f.move("a", "after", "b") }), 2)
		testdb.Equal(t, changed(func() { f.move("b", "after", "h") }), 1)
	})
}

func TestMovesKeepToThePolicyAndToTheTreesOwnRules(t *testing.T) {
	t.Parallel()
	rules := func(t *twigTree, _ *twig) {
		t.WithinRoots()
		t.OnDelete(tree.Cascade)
		t.AllowMove(func(_ *panel.Context, _, parent *twig) bool { return parent == nil || parent.Name != "c" })
	}
	locked := func(_ *panel.Context, n *twig) bool { return n.Name != "d" }
	f := plant(t, testdb.SQLite(t), "a(bcd)e", twigs(ordered, rules).Policy(access.Update, locked).Policy(access.Delete, locked),
		twigs(func(t *twigTree, _ *twig) { t.Fixed() }).Slug("fixed"))
	testdb.Contains(t, f.move("b", "inside", "e").Body, "within its top-level branch")
	testdb.Contains(t, f.move("b", "after", "a").Body, "within its top-level branch")
	testdb.Contains(t, f.move("b", "inside", "c").Body, "cannot stand there")
	f.move("d", "before", "b").Expect(http.StatusForbidden)
	f.move("b", "after", "d").Expect(http.StatusOK)
	f.move("e", "before", "a").Expect(http.StatusOK)
	testdb.Equal(t, f.outline(false), "ea(cdb)")

	fixed := f.mover("b", "before", "c")
	fixed.Action = strings.Replace(fixed.Action, "twigs", "fixed", 1)
	fixed.Submit().Expect(http.StatusForbidden)
	testdb.Equal(t, f.admin.Get("fixed").Find(".tg-handle").Length(), 0)
}

func TestAChildThatMayNotBeDeletedStopsItsParentsDeletion(t *testing.T) {
	t.Parallel()
	cascading := twigs(ordered, func(t *twigTree, _ *twig) { t.OnDelete(tree.Cascade) })
	f := plant(t, testdb.SQLite(t), "a(bc)", cascading.Policy(access.Delete, func(_ *panel.Context, n *twig) bool { return n.Name != "c" }))
	testdb.Contains(t, f.act("a", "delete").Body, "that you may not change")
	testdb.Equal(t, f.outline(false), "a(bc)")
}

func TestANestedSetIsNumberedAfreshAfterAnotherProgramsMove(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		f := plant(t, db, "a(bc)d(e)", twigs(nested))
		f.move("a", "first", "").Expect(http.StatusOK)
		testdb.Must(t, db.Exec("UPDATE twigs SET parent_id = 5 WHERE id = 2").Error)
		f.move("d", "before", "a").Expect(http.StatusOK)
		testdb.Equal(t, f.outline(true), "d(e(b))a(c)")
	})
}
