package panel

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"
	"unicode/utf8"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel/internal/inbox"
	"github.com/tungsten-panel/tungsten/themes"
)

// Notification is a message that waits under a user's bell until they remove it.
// Its title and body are plain text.
type Notification struct {
	// Title is required, and has at most 200 characters.
	Title string
	// Body has at most 2,000 characters.
	Body  string
	Color themes.Color
	// Icon replaces the one that goes with the colour.
	Icon string
	// Actions stand below the body, at most 5. The reader gets those that they may
	// use at the time of reading.
	Actions []Call
}

const (
	longestTitle   = 200
	longestBody    = 2000
	longestUserID  = 190
	mostCalls      = 5
	mostCallsBytes = 16 << 10
)

// Notifications sends a panel's stored notifications. Any goroutine may use it,
// also after the request that it came from has ended.
type Notifications struct{ panel *Panel }

// Notifications returns the sender of stored notifications.
func (p *Panel) Notifications() Notifications { return Notifications{p} }

// Notifications returns the sender of stored notifications.
func (c *Context) Notifications() Notifications { return Notifications{c.panel} }

// Send gives a notification to the users with these IDs, once to each.
//
// In a request, ctx is the request's [Context]. If that is the one of a save, an
// action or [Context.Transact], the notification is checked at once, and stored as
// the request ends if the transaction has committed. A failure to store it is then
// only logged. A goroutine that outlives the transaction needs a context of its own.
func (n Notifications) Send(ctx context.Context, notification Notification, userIDs ...string) error {
	if len(userIDs) == 0 {
		return errors.New("panel: a notification needs at least one recipient")
	}
	return n.send(ctx, notification, userIDs)
}

// SendToRole is [Notifications.Send] to all who have a role now. That may be nobody.
func (n Notifications) SendToRole(ctx context.Context, notification Notification, role string) error {
	holders, err := n.panel.rules.Holders(role)
	if err != nil {
		return err
	}
	return n.send(ctx, notification, holders)
}

func (n Notifications) send(ctx context.Context, notification Notification, users []string) error {
	users = slices.Compact(slices.Sorted(slices.Values(users)))
	entry, err := n.entry(notification)
	for _, user := range users {
		err = cmp.Or(err, checkRecipient(user))
	}
	if err != nil || len(users) == 0 {
		return err
	}
	c := From(ctx)
	if c == nil || !c.transacting() {
		return n.deliver(ctx, entry, users)
	}
	if err := c.Err(); err != nil {
		return fmt.Errorf("panel: the notification's context is that of a transaction which has ended: %w", err)
	}
	// A write from here would wait for the transaction's own lock on SQLite, and
	// another database could not take it back.
	c.afterHandler(func(c *Context) error { return n.deliver(c, entry, users) })
	return nil
}

func (c *Context) transacting() bool {
	_, open := c.db.Statement.ConnPool.(gorm.TxCommitter)
	return open
}

func (n Notifications) deliver(ctx context.Context, entry inbox.Entry, users []string) error {
	db, config := n.panel.systemDB.WithContext(ctx), n.panel.config
	entry.Sent = time.Now().Unix()
	if err := inbox.Deliver(db, entry, users); err != nil {
		return fmt.Errorf("panel: cannot store the notification: %w", err)
	}
	// The notification is sent whether or not this works, and the next will try again.
	if err := inbox.Trim(db, users, config.Limits.Notifications); err != nil {
		config.Logger.Error("cannot remove old notifications", "error", err)
	}
	return nil
}

// entry returns a notification as it is stored, or what is wrong with it.
func (n Notifications) entry(from Notification) (inbox.Entry, error) {
	colors := []themes.Color{themes.Gray, themes.Primary, themes.Success, themes.Warning, themes.Danger, themes.Info}
	actions, err := n.encode(from.Actions)
	switch {
	case strings.TrimSpace(from.Title) == "":
		err = errors.New("panel: a notification needs a title")
	case !slices.Contains(colors, from.Color):
		err = fmt.Errorf("panel: a notification's colour %q is not one of those in the package themes, such as themes.Success", from.Color)
	case from.Icon != "" && !themes.HasIcon(from.Icon):
		err = fmt.Errorf("panel: a notification's icon %q is not a name in the Heroicons outline set, such as \"bell\"", from.Icon)
	}
	entry := inbox.Entry{Title: from.Title, Body: from.Body, Color: string(from.Color), Icon: from.Icon, Actions: actions}
	return entry, cmp.Or(err, checkNotificationText("title", from.Title, longestTitle), checkNotificationText("body", from.Body, longestBody))
}

func (n Notifications) encode(calls []Call) (string, error) {
	if len(calls) > mostCalls {
		return "", fmt.Errorf("panel: a notification has %d actions, and the limit is %d", len(calls), mostCalls)
	}
	for _, call := range calls {
		switch {
		case call.Action == "" && (call.URL == "" || strings.TrimSpace(call.Label) == ""):
			return "", errors.New("panel: a notification's link needs a label and an address")
		case call.Action != "" && n.panel.provided[callKey(call.Action)] == nil:
			return "", fmt.Errorf("panel: a notification calls the action %q, which this panel does not have", call.Action)
		}
		if err := cmp.Or(checkNotificationText("action label", call.Label, longestTitle), checkNotificationText("link", call.URL, mostCallsBytes)); err != nil {
			return "", err
		}
	}
	encoded, err := json.Marshal(calls)
	switch {
	case err != nil:
		return "", fmt.Errorf("panel: a notification's actions cannot be stored as JSON: %w", err)
	case len(encoded) > mostCallsBytes:
		return "", fmt.Errorf("panel: a notification's actions take %d bytes as JSON, and the limit is %d", len(encoded), mostCallsBytes)
	}
	return string(encoded), checkNotificationText("action argument", string(encoded), mostCallsBytes)
}

// checkRecipient refuses spaces at an ID's ends, with which MySQL would take it for another.
func checkRecipient(user string) error {
	if user == "" || strings.TrimSpace(user) != user {
		return fmt.Errorf("panel: a notification's recipient %q must be a user's ID, without spaces at its ends", user)
	}
	return checkNotificationText("recipient", user, longestUserID)
}

func checkNotificationText(what, text string, longest int) error {
	if !model.Storable(text) {
		return fmt.Errorf("panel: a notification's %s must be valid UTF-8 without NUL characters", what)
	}
	if length := utf8.RuneCountInString(text); length > longest {
		return fmt.Errorf("panel: a notification's %s has %d characters, and the limit is %d", what, length, longest)
	}
	return nil
}
