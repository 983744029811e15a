package panel

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel/internal/inbox"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// The list of notifications is a page, and for scripts the content of the bell's popover.
const (
	inboxPageRoute    = "/notifications"
	inboxPopoverRoute = "/notifications/list"
	bellRoute         = "/notifications/bell"
)

// inboxStep is how many notifications a list starts with, and grows by.
const inboxStep = 20

func bellRoutes() []Route {
	return []Route{
		{Method: http.MethodGet, Path: "/-" + bellRoute, Allow: SignedIn, Live: true, Handle: refreshBell},
		{Method: http.MethodGet, Path: "/-" + inboxPageRoute, Allow: SignedIn, Live: true, Handle: showInboxPage},
		{Method: http.MethodPost, Path: "/-" + inboxPageRoute, Allow: SignedIn, Handle: changeInbox(backToInboxPage)},
		{Method: http.MethodGet, Path: "/-" + inboxPopoverRoute, Allow: SignedIn, Live: true, Handle: showInboxPopover},
		{Method: http.MethodPost, Path: "/-" + inboxPopoverRoute, Allow: SignedIn, Handle: changeInbox(showInboxPopover)},
	}
}

func (c *Context) inbox() inbox.Box { return inbox.Of(c.SystemDB(), c.user.ID) }

// bell is a live region that holds only the count. The list is fetched when it is opened.
func (c *Context) bell() (templ.Component, error) {
	started, watch := time.Now(), region.Watch{Address: c.own() + bellRoute}
	unread, err := c.inbox().Unread(c.Impatient())
	pending := errors.Is(err, signal.ErrPending)
	// A count that fails must not take every page with it.
	if err != nil && !pending && c.Err() == nil {
		c.report(err)
	}
	buttons, err := c.region(bellButtons(c, unread, pending), &watch, started)
	return bellView(c, buttons, watch), err
}

func refreshBell(c *Context) error {
	unread, err := c.inbox().Unread(c)
	if err != nil {
		return err
	}
	return c.sendRegion(bellButtons(c, unread, false))
}

// inboxList is the newest of a user's notifications, ready to be drawn.
type inboxList struct {
	// id starts the ids of its elements, since the page and the popover can be open together.
	id string
	// address shows the list again, and older shows more of it, if there is more.
	address, older string
	unread         int
	items          []inboxItem
}

type inboxItem struct {
	themes.Notice
	id     int64
	sent   time.Time
	unread bool
}

// shownNotifications is how many the address asks for.
func (c *Context) shownNotifications() int {
	asked, _ := strconv.Atoi(c.QueryValue("show"))
	return max(min(asked, c.Limits().Notifications), inboxStep)
}

func (c *Context) inboxAddress(route string, shown int) string {
	if shown == inboxStep {
		return c.own() + route
	}
	return c.own() + route + "?show=" + strconv.Itoa(shown)
}

func (c *Context) inboxList(id, route string) (list inboxList, err error) {
	shown := c.shownNotifications()
	list = inboxList{id: id, address: c.inboxAddress(route, shown)}
	if list.unread, err = c.inbox().Unread(c); err != nil {
		return list, err
	}
	entries, err := c.inbox().Newest(shown + 1)
	if len(entries) > shown && shown < c.Limits().Notifications {
		list.older = c.inboxAddress(route, shown+inboxStep)
	}
	for _, entry := range entries[:min(len(entries), shown)] {
		notice := themes.Notice{Title: entry.Title, Text: entry.Body, Color: themes.Color(entry.Color), Icon: entry.Icon, Actions: c.offers(entry)}
		list.items = append(list.items, inboxItem{notice, entry.ID, time.Unix(entry.Sent, 0).In(c.Locale().Zone()), entry.Unread})
	}
	return list, err
}

// offers leaves out an action that fails, so that its notification can still be read and removed.
func (c *Context) offers(entry inbox.Entry) (actions []themes.Action) {
	var calls []Call
	if err := json.Unmarshal([]byte(entry.Actions), &calls); err != nil {
		c.report(fmt.Errorf("the actions of notification %d: %w", entry.ID, err))
		return nil
	}
	for _, call := range calls {
		err := guard(func() error {
			action, offered, err := c.Offer(call)
			if offered && err == nil {
				actions = append(actions, action)
			}
			return err
		})
		if err != nil {
			c.report(err)
		}
	}
	return actions
}

func showInboxPage(c *Context) error {
	list, err := c.inboxList("notifications", inboxPageRoute)
	if err != nil {
		return err
	}
	return c.Render(Page{Title: c.T("bell.title"), Body: inboxCard(c, list)})
}

func backToInboxPage(c *Context) error {
	return c.Redirect(c.inboxAddress(inboxPageRoute, c.shownNotifications()))
}

func showInboxPopover(c *Context) error {
	list, err := c.inboxList("tg-inbox", inboxPopoverRoute)
	if err != nil {
		return err
	}
	return c.sendRegion(inboxContent(c, list))
}

// inboxChanges are the list's buttons. Those for all notifications name the newest
// that the user was shown, and so spare one that has arrived since.
var inboxChanges = map[string]func(box inbox.Box, id int64) error{
	"read": inbox.Box.MarkRead, "unread": inbox.Box.MarkUnread, "remove": inbox.Box.Remove,
	"read-all": inbox.Box.MarkAllRead, "clear": inbox.Box.Clear,
}

func changeInbox(answer func(*Context) error) func(*Context) error {
	return func(c *Context) error {
		name, key, _ := strings.Cut(c.form.Get("_action"), ":")
		id, err := strconv.ParseInt(key, 10, 64)
		if err != nil || inboxChanges[name] == nil {
			return errMalformedBody
		}
		if err := inboxChanges[name](c.inbox(), id); err != nil {
			return err
		}
		return answer(c)
	}
}
