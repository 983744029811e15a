package tree

import (
	"context"
	"errors"

	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/signal"
)

// strayKey is whose strays are remembered. A scope may give each user other ones.
type strayKey struct{ user, partition string }

// findStrays looks for cycles and orphans. That reads the whole tree, again after each move, so no user
// waits for it. The page's live updates do, and have it fetched again if it should show other ones.
func (r *reader) findStrays() (map[string]hierarchy.Stray, error) {
	const shareOfPatience = 20
	var ctx context.Context = r.c
	if r.c.Header(region.RefreshHeader) != region.All && r.c.QueryValue(wholeParam) == "" {
		ctx = signal.WithPatience(ctx, r.c.Limits().FigureTime/shareOfPatience)
	}
	key := strayKey{r.c.User().ID, r.partition}
	strays, err := r.Strays(ctx, r.rows())
	switch {
	case errors.Is(err, signal.ErrPending):
		last, _ := r.lastStrays.Load(key)
		strays, _ = last.(map[string]hierarchy.Stray)
		return strays, nil
	case len(strays) > 0:
		r.lastStrays.Store(key, strays)
	case err == nil:
		r.lastStrays.Delete(key)
	}
	return strays, err
}
