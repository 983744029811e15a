package tree_test

import (
	"math/rand/v2"
	"net/http"
	"slices"
	"strings"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

// branchAt returns where a letter's branch starts and ends in an outline in which every node has brackets.
func branchAt(outline, letter string) (start, end int) {
	start = strings.Index(outline, letter)
	for depth, at := 0, start+1; ; at++ {
		switch outline[at] {
		case '(':
			depth++
		case ')':
			if depth--; depth == 0 {
				return start, at + 1
			}
		}
	}
}

// moved is the reference. It reports false if the target lies within the node's branch.
func moved(outline, node, place, to string) (string, bool) {
	start, end := branchAt(outline, node)
	branch, rest := outline[start:end], outline[:start]+outline[end:]
	if strings.Contains(branch, to) {
		return outline, false
	}
	start, end = branchAt(rest, to)
	at := map[string]int{"before": start, "after": end, "first": start + 2, "inside": end - 1}[place]
	return rest[:at] + branch + rest[at:], true
}

func TestRandomAndConcurrentMovesLeaveAWholeTree(t *testing.T) {
	t.Parallel()
	eachShape(t, func(t *testing.T, db *gorm.DB, shape func(*twigTree, *twig), byNumbers bool) {
		r, want := rand.New(rand.NewPCG(2026, 7)), "a(b()c(d()e()))f(g())h()i()"
		letter := func() string { return string(rune('a' + r.IntN(9))) }
		place := func() string { return []string{"before", "after", "inside", "first"}[r.IntN(4)] }
		f := plant(t, db, strings.ReplaceAll(want, "()", ""), twigs(shape))
		f.move("a", "first", "").Expect(http.StatusOK)
		for range 40 {
			node, where, to := letter(), place(), letter()
			var possible bool
			want, possible = moved(want, node, where, to)
			testdb.Equal(t, f.move(node, where, to).Status == http.StatusOK, possible)
			if testdb.Equal(t, f.outline(byNumbers), strings.ReplaceAll(want, "()", "")); t.Failed() {
				t.Fatalf("after moving %s %s %s", node, where, to)
			}
		}
		for range 10 {
			one, other := letter(), letter()
			posts := []*testpanel.Form{f.mover(one, "inside", other), f.mover(other, "inside", one), f.mover(letter(), place(), letter()), f.mover(letter(), "after", one)}
			statuses := make([]int, len(posts))
			var together sync.WaitGroup
			for i, post := range posts {
				together.Go(func() { statuses[i] = post.Submit("Tungsten-Refresh", "-").Status })
			}
			together.Wait()
			if f.outline(byNumbers); slices.ContainsFunc(statuses, func(status int) bool { return status != http.StatusOK && status != http.StatusUnprocessableEntity }) {
				t.Fatalf("the moves were answered with %v: %s", statuses, f.site.Log())
			}
		}
	})
}
