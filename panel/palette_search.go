package panel

import (
	"cmp"
	"context"
	"net/http"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
)

const (
	// groupResults is how many results a group shows.
	groupResults = 5
	// groupsAtOnce leaves most of a connection pool to other requests.
	groupsAtOnce = 6
)

// resultGroup is a group's part in one search, ready to be drawn.
type resultGroup struct {
	// place is where the group stands among the others. One that is indirect, since
	// only details of its results match, follows those that are not.
	place    int
	indirect bool
	label    string
	results  []result
	more     string
	// problem says why the group could not be searched.
	problem string
}

type result struct {
	SearchResult
	icon string
}

func (g resultGroup) empty() bool { return len(g.results) == 0 && g.more == "" && g.problem == "" }

// globalSearch is one search in progress. Only one goroutine at a time may use it.
type globalSearch struct {
	text string
	// arrived holds the groups that have answered, and have not been taken.
	arrived []resultGroup
	// waiting holds the labels of those that have not, by their places.
	waiting map[int]string
	answers chan resultGroup
	ctx     context.Context
	cancel  context.CancelFunc
}

// startSearch finds the pages and actions, and sets the user's groups to work. The
// caller must cancel the search, which may outlive the handler.
func (c *Context) startSearch(text string) (*globalSearch, error) {
	if !model.Storable(text) {
		return nil, &Error{Status: http.StatusBadRequest, Message: "palette.malformed"}
	}
	if limit := c.Limits().SearchLength; utf8.RuneCountInString(text) > limit {
		return nil, &Error{Status: http.StatusBadRequest, Message: "palette.too_long", Params: []any{"Limit", limit}}
	}
	s := &globalSearch{text: strings.TrimSpace(text), waiting: map[int]string{}}
	s.arrived = []resultGroup{c.matchingPages(s.text), c.matchingActions(s.text)}
	groups, queue := c.panel.palette.groups, []int{}
	took := make([]int64, len(groups))
	for place, group := range groups {
		if s.text != "" && group.Allow(c) {
			queue, s.waiting[place], took[place] = append(queue, place), c.T(group.Label), group.took.Load()
		}
	}
	// The quick go first, so that they never wait for the slow to make room.
	slices.SortStableFunc(queue, func(a, b int) int { return cmp.Compare(took[a], took[b]) })
	next := make(chan int, len(queue))
	for _, place := range queue {
		next <- place
	}
	close(next)
	s.answers = make(chan resultGroup, len(queue))
	s.ctx, s.cancel = context.WithCancel(c.unhurried)
	for range min(len(queue), groupsAtOnce) {
		go func() {
			for place := range next {
				if s.ctx.Err() == nil {
					s.answers <- groups[place].ask(s.ctx, c, s.text, place)
				}
			}
		}()
	}
	return s, nil
}

func (c *Context) matchingPages(text string) resultGroup {
	pages := resultGroup{place: -2, label: c.T("palette.pages")}
	for _, item := range c.visibleItems() {
		if label := c.T(item.Label); dialect.Match(label, text).All {
			pages.results = append(pages.results, result{SearchResult{Title: label, URL: c.addressOf(item)}, item.Icon})
		}
	}
	return pages
}

func (c *Context) matchingActions(text string) resultGroup {
	actions := resultGroup{place: -1, label: c.T("palette.actions")}
	for _, action := range c.panel.palette.actions {
		if link, offered := action(c); offered && dialect.Match(link.Label, text).All {
			actions.results = append(actions.results, result{SearchResult{Title: link.Label, URL: link.URL}, link.Icon})
		}
	}
	return actions
}

// ask searches the group in a request of its own, made like the visitor's. So groups
// share no state, each has the whole time limit, and one's failure is its own.
func (g *searchGroup) ask(ctx context.Context, visitor *Context, text string, place int) resultGroup {
	answer, started := resultGroup{place: place, indirect: true, label: visitor.T(g.Label)}, time.Now()
	route := &Route{Allow: SignedIn, Handle: func(c *Context) error {
		found, err := g.Search(c, text, groupResults)
		if err != nil {
			return err
		}
		answer.more = found.More
		for _, item := range found.Items[:min(len(found.Items), groupResults)] {
			answer.results = append(answer.results, result{item, g.Icon})
		}
		answer.indirect = !slices.ContainsFunc(answer.results, func(r result) bool { return dialect.Match(r.Title, text).All })
		return nil
	}}
	visitor.panel.handle(ctx, visitor.request, func(c *Context) error {
		c.user, c.identified, c.setting = visitor.user, true, visitor.setting
		if err := guard(func() error { return c.dispatch(route) }); err != nil && ctx.Err() == nil {
			_, answer.problem = c.Explain(err)
		}
		return nil
	})
	// A search that was cut short shows only that the group takes at least so long.
	if took := int64(time.Since(started)); ctx.Err() == nil || took > g.took.Load() {
		g.took.Store(took)
	}
	return answer
}

// await waits for one more group. It reports false if there is none, if the search
// has been cancelled, or once patience, which may be nil, has run out.
func (s *globalSearch) await(patience <-chan time.Time) bool {
	if len(s.waiting) == 0 {
		return false
	}
	select {
	case answer := <-s.answers:
		delete(s.waiting, answer.place)
		s.arrived = append(s.arrived, answer)
		return true
	case <-patience:
	case <-s.ctx.Done():
	}
	return false
}

// gather waits for all groups, or until patience has run out.
func (s *globalSearch) gather(patience <-chan time.Time) {
	for more := true; more; {
		more = s.await(patience)
	}
}

// take returns the groups that have something to show and were not taken before.
func (s *globalSearch) take() []resultGroup {
	groups := slices.DeleteFunc(s.arrived, resultGroup.empty)
	rank := map[bool]int{true: 1}
	slices.SortFunc(groups, func(a, b resultGroup) int { return cmp.Or(rank[a.indirect]-rank[b.indirect], a.place-b.place) })
	s.arrived = nil
	return groups
}
