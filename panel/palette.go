package panel

import (
	"errors"
	"fmt"
	"sync/atomic"

	"github.com/tungsten-panel/tungsten/themes"
)

// SearchGroup is a source of results for the global search, such as a resource's
// records. Groups appear in the order in which they were added, those with a title
// that matches first.
type SearchGroup struct {
	// Label heads the results, and Icon stands before each.
	Label, Icon string
	// Allow says whether a signed-in user may search the group.
	Allow func(c *Context) bool
	// Search returns up to limit results for a text that is not blank. Groups are
	// searched at the same time, each with a Context of its own, which ends when the
	// user types on.
	Search func(c *Context, text string, limit int) (SearchResults, error)
}

// SearchResults are what a [SearchGroup] has found.
type SearchResults struct {
	Items []SearchResult
	// More is the address of a page with all matches. Leave it empty if Items has them all.
	More string
}

// SearchResult is one line of the global search. Its texts are plain text.
type SearchResult struct {
	Title, URL string
	Details    []SearchDetail
}

// SearchDetail tells a result from others with a similar title.
type SearchDetail struct{ Label, Value string }

// palette is what plugins have added to the global search.
type palette struct {
	groups  []*searchGroup
	actions []func(*Context) (themes.Link, bool)
}

type searchGroup struct {
	SearchGroup
	// took is the duration of the group's last search.
	took atomic.Int64
}

// SearchGroup adds a group to the global search, and fails if it is incomplete.
func (r *Registry) SearchGroup(group SearchGroup) error {
	switch {
	case group.Label == "" || group.Allow == nil || group.Search == nil:
		return errors.New("a search group needs a Label, an Allow that says who may use it, and a Search")
	case group.Icon != "" && !themes.HasIcon(group.Icon):
		return fmt.Errorf("the icon %q of the search group %q is not a name in the Heroicons outline set, such as \"book-open\"", group.Icon, group.Label)
	}
	r.panel.palette.groups = append(r.panel.palette.groups, &searchGroup{SearchGroup: group})
	return nil
}

// SearchAction adds a link that the global search finds by its label, such as
// "New order", for the users who are offered it. The sidebar's links are found without it.
func (r *Registry) SearchAction(action func(c *Context) (link themes.Link, offered bool)) {
	r.panel.palette.actions = append(r.panel.palette.actions, action)
}
