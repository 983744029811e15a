package testpanel

import (
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// Jobs waits until the user's newest job is in a state, and returns the page that lists them.
func (c *Client) Jobs(state string) (page *Page) {
	c.t.Helper()
	testdb.Eventually(c.t, "a job that is "+state, func() bool {
		page = c.Get("-/jobs")
		return page.Find(".tg-job").First().AttrOr("data-state", "") == state
	})
	return page
}
