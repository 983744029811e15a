package conformance

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"net/url"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

const inboxPage = "-/notifications"

// notify sends one notification for each title.
func notify(t *testing.T, site *testpanel.Site, to *client, titles ...string) {
	t.Helper()
	for _, title := range titles {
		testdb.Must(t, site.Panel.Notifications().Send(t.Context(), panel.Notification{Title: title}, to.User.ID))
	}
}

func inboxOf(c *client) *testpanel.Page { return c.Get(inboxPage).Expect(http.StatusOK) }

func noticesOn(page *testpanel.Page) []string { return page.Texts(".tg-notification .tg-notice-title") }

func bellOn(page *testpanel.Page) string { return page.Text("#tg-bell-button .tg-bell-count") }

// pressInInbox presses a button of the list, and returns the page that follows.
func pressInInbox(page *testpanel.Page, button string) *testpanel.Page {
	return page.Form().Press(page.Find(button).AttrOr("value", "")).Follow().Expect(http.StatusOK)
}

func TestNotificationsWaitUnderTheirOwnersBell(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serve(t, db)
		ann, bob := s.User(), s.User()
		testdb.Equal(t, ann.Get("").Click("#tg-bell a").Text("main .tg-empty h2"), "No notifications")
		notify(t, s.Site, ann, "One", "Two", "Three")
		notify(t, s.Site, bob, "Bob's")

		page := inboxOf(ann)
		testdb.Equal(t, noticesOn(page), []string{"Three", "Two", "One"})
		testdb.Equal(t, page.Text("#tg-bell-button .tg-unseen"), "Notifications, 3 unread")

		page = pressInInbox(page, `li:contains("Two") [title="Mark as read"]`)
		testdb.Equal(t, page.Texts("[data-unread] .tg-notice-title"), []string{"Three", "One"})
		testdb.Equal(t, bellOn(page), "2")
		page = pressInInbox(page, `[title="Mark as unread"]`)
		testdb.Equal(t, bellOn(page), "3")
		page = pressInInbox(page, `li:contains("One") [title="Remove"]`)
		testdb.Equal(t, noticesOn(page), []string{"Three", "Two"})

		// What arrives while the list is on the screen is spared by its buttons.
		notify(t, s.Site, ann, "Four")
		testdb.Equal(t, pressInInbox(page, "#notifications-read-all").Texts("[data-unread] .tg-notice-title"), []string{"Four"})
		page = pressInInbox(page, "#notifications-clear")
		testdb.Equal(t, noticesOn(page), []string{"Four"})

		// Another user's keys reach nothing.
		_, key, _ := strings.Cut(page.Find(`[title="Remove"]`).AttrOr("value", ""), ":")
		testdb.Equal(t, noticesOn(inboxOf(bob)), []string{"Bob's"})
		bobs := inboxOf(bob).Form()
		for _, change := range []string{"read", "remove", "read-all", "clear"} {
			bobs.Press(change + ":" + key).Expect(http.StatusSeeOther)
		}
		testdb.Equal(t, inboxOf(ann).Texts("[data-unread] .tg-notice-title"), []string{"Four"})

		for _, action := range []string{"", "clear", "clear:x", "burn:1", "read:99999999999999999999"} {
			page.Form().Press(action).Expect(http.StatusBadRequest)
		}
		ann.Post(inboxPage, url.Values{"_action": {"clear:" + key}}).Expect(http.StatusForbidden)
		s.Stranger().Get(inboxPage).Expect(http.StatusSeeOther)
		testdb.Equal(t, bellOn(inboxOf(ann)), "1")
		testdb.Equal(t, s.Log(), "")
	})
}

// registering is a plugin made of a function.
type registering func(r *panel.Registry) error

func (register registering) Register(r *panel.Registry) error { return register(r) }

func TestANotificationShowsItsTextsAndTheActionsThatItsReaderMayUse(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serve(t, db, registering(func(r *panel.Registry) error {
			r.Callable("approve", func(c *panel.Context, call panel.Call) (themes.Action, bool, error) {
				address := c.URL("claims", call.Key) + "?copies=" + string(call.Arguments["copies"])
				return themes.Action{Label: "Approve", URL: address}, c.Can(access.Update, "claims"), nil
			})
			r.Callable("broken", func(*panel.Context, panel.Call) (themes.Action, bool, error) { panic("out of order") })
			return nil
		}))
		reader := s.User()
		testdb.Must(t, s.Panel.Notifications().Send(t.Context(), panel.Notification{
			Title: "<i>Zoë</i> 🙂", Body: "<script>a()</script> & 東京", Color: themes.Danger, Icon: "truck",
			Actions: []panel.Call{
				panel.Link("<b>Open</b>", "/admin/-/search?search=a&b"), {Action: "broken"},
				{Action: "approve", Key: "7", Arguments: map[string]json.RawMessage{"copies": []byte("2")}},
			},
		}, s.admin.User.ID, reader.User.ID, reader.User.ID))

		page := inboxOf(s.admin)
		testdb.Equal(t, page.Texts(".tg-notification .tg-notice-title, .tg-notification .tg-notice-text, .tg-notification a"),
			[]string{"<i>Zoë</i> 🙂", "<script>a()</script> & 東京", "<b>Open</b>", "Approve"})
		testdb.Equal(t, page.Find(".tg-notification a").Last().AttrOr("href", ""), "/admin/claims/7?copies=2")
		testdb.Contains(t, page.Find(".tg-emblem.tg-danger use").AttrOr("href", ""), "#truck")
		testdb.Contains(t, s.Log(), "out of order")
		testdb.Equal(t, inboxOf(reader).Texts(".tg-notification a"), []string{"<b>Open</b>"})

		exec(t, db, "UPDATE tungsten_notifications SET sent = ?", time.Now().Add(-50*time.Hour).Unix())
		testdb.Equal(t, inboxOf(reader).Text("time"), "2 days ago")
	})
}

func TestABadNotificationIsRefusedWithTheReason(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serve(t, db, registering(func(r *panel.Registry) error {
			r.Callable("known", func(*panel.Context, panel.Call) (themes.Action, bool, error) { return themes.Action{}, false, nil })
			return nil
		}))
		sender, id, link := s.Panel.Notifications(), s.admin.User.ID, panel.Link("Open", "/")
		calling := func(calls ...panel.Call) panel.Notification { return panel.Notification{Title: "a", Actions: calls} }
		passing := func(argument string) panel.Notification {
			return calling(panel.Call{Action: "known", Arguments: map[string]json.RawMessage{"a": []byte(argument)}})
		}
		for reason, notification := range map[string]panel.Notification{
			"needs a title": {Title: " \n"},
			"title has 201 characters, and the limit is": {Title: strings.Repeat("ø", 201)},
			"body has 2001 characters, and the limit is": {Title: "a", Body: strings.Repeat("a", 2001)},
			"title must be valid UTF-8":                  {Title: "a\xff"},
			"body must be valid UTF-8 without NUL":       {Title: "a", Body: "a\x00"},
			`colour "pink"`:                              {Title: "a", Color: "pink"},
			`icon "nothing"`:                             {Title: "a", Icon: "nothing"},
			"6 actions, and the limit is 5":              calling(link, link, link, link, link, link),
			"link needs a label and an address":          calling(panel.Link("", "/")),
			"label must be valid UTF-8":                  calling(panel.Link("\x00", "/")),
			`the action "unknown"`:                       calling(panel.Call{Action: "unknown"}),
			"cannot be stored as JSON":                   passing("{"),
			"bytes as JSON, and the limit is":            passing(`"` + strings.Repeat("a", 20_000) + `"`),
		} {
			testdb.Contains(t, fmt.Sprint(sender.Send(t.Context(), notification, id)), reason)
		}
		fine := panel.Notification{Title: strings.Repeat("🙂", 200), Body: strings.Repeat("🙂", 2000)}
		testdb.Contains(t, fmt.Sprint(sender.Send(t.Context(), fine)), "at least one recipient")
		for _, other := range []string{"", id + " ", "a\x00", strings.Repeat("a", 191)} {
			testdb.Contains(t, fmt.Sprint(sender.Send(t.Context(), fine, id, other)), "recipient")
		}
		testdb.Contains(t, fmt.Sprint(sender.SendToRole(t.Context(), fine, "")), "the role must have")
		testdb.Equal(t, noticesOn(inboxOf(s.admin)), nil)

		testdb.Must(t, sender.Send(t.Context(), fine, id, strings.Repeat("🙂", 190)))
		testdb.Equal(t, inboxOf(s.admin).Texts("main .tg-notice-title, main .tg-notice-text"), []string{fine.Title, fine.Body})
	})
}

func TestANotificationGoesToARoleOrToThousands(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := serve(t, db)
		sender, editor := s.Panel.Notifications(), s.User("editor")
		testdb.Must(t, sender.SendToRole(t.Context(), panel.Notification{Title: "For editors"}, "editor"))
		testdb.Must(t, sender.SendToRole(t.Context(), panel.Notification{Title: "For nobody"}, "vacant"))
		crowd := []string{s.admin.User.ID}
		for i := range 4999 {
			crowd = append(crowd, fmt.Sprint("user-", i))
		}
		testdb.Must(t, sender.Send(t.Context(), panel.Notification{Title: "For many"}, crowd...))
		testdb.Equal(t, noticesOn(inboxOf(editor)), []string{"For editors"})
		testdb.Equal(t, noticesOn(inboxOf(s.admin)), []string{"For many"})
		var rows int64
		testdb.Must(t, db.Table("tungsten_notifications").Count(&rows).Error)
		testdb.Equal(t, rows, 5001)
	})
}

type refundClaim struct {
	ID   uint
	Name string
}

func TestANotificationFromASaveIsSentOnlyIfThatCommits(t *testing.T) {
	t.Parallel()
	claims := func() panel.Plugin {
		return resource.New[refundClaim]().Form(func(f *form.Form[refundClaim], r *refundClaim) {
			f.Text(&r.Name)
			f.AfterSave(func(c *panel.Context, saved *refundClaim) error {
				// An inner transaction that fails takes only its own notification with it.
				_, _ = c.Transact("", func(c *panel.Context) (string, error) {
					return "", errors.Join(c.Notifications().Send(c, panel.Notification{Title: "Inner"}, c.User().ID), errors.New("undone"))
				})
				err := c.Notifications().Send(c, panel.Notification{Title: saved.Name}, c.User().ID)
				if saved.Name == "Refused" {
					return &panel.Error{Status: http.StatusConflict, Message: "Not this one."}
				}
				return err
			})
		})
	}
	for _, apart := range []bool{false, true} {
		t.Run(fmt.Sprint("SystemDB apart: ", apart), func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				migrate(t, db, &refundClaim{})
				var config panel.Config
				if apart {
					config.SystemDB = testdb.SQLite(t)
				}
				site := testpanel.Start(t, db, config, claims())
				admin := site.Admin()
				submit(admin, "refund-claims/create", "name", "Refused").Expect(http.StatusConflict)
				created := open(admin, "refund-claims/create", "name", "Created")
				key := lastKey(created.Submit())
				created.Submit().Expect(http.StatusSeeOther)
				submit(admin, pageOf("refund-claims", key, "edit"), "name", "Refused").Expect(http.StatusConflict)
				submit(admin, pageOf("refund-claims", key, "edit"), "name", "Edited").Expect(http.StatusSeeOther)
				testdb.Equal(t, noticesOn(inboxOf(admin)), []string{"Edited", "Created"})
				testdb.Equal(t, site.Log(), "")
			})
		})
	}
}

func TestASenderOutlivesItsRequest(t *testing.T) {
	t.Parallel()
	db, saves := testdb.SQLite(t), make(chan *panel.Context, 1)
	migrate(t, db, &refundClaim{})
	s := serve(t, db, resource.New[refundClaim]().Form(func(f *form.Form[refundClaim], r *refundClaim) {
		f.Text(&r.Name)
		f.AfterSave(func(c *panel.Context, _ *refundClaim) error {
			saves <- c
			return nil
		})
	}))
	submit(s.admin, "refund-claims/create", "name", "A").Expect(http.StatusSeeOther)
	c := <-saves
	testdb.Contains(t, fmt.Sprint(c.Notifications().Send(context.WithoutCancel(c), panel.Notification{Title: "Lost"}, c.User().ID)), "has ended")
	testdb.Must(t, c.Notifications().Send(t.Context(), panel.Notification{Title: "Later"}, c.User().ID))
	testdb.Equal(t, noticesOn(inboxOf(s.admin)), []string{"Later"})
}

func TestOlderNotificationsComeOnDemandAndTheOldestGoAtTheLimit(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{Notifications: 45}})
		ann, bob := site.User(), site.User()
		notify(t, site, bob, "Bob's")
		var titles []string
		for i := range 48 {
			titles = append(titles, fmt.Sprint("Number ", i+1))
		}
		notify(t, site, ann, titles...)
		slices.Reverse(titles)

		page := inboxOf(ann)
		testdb.Equal(t, noticesOn(page), titles[:20])
		page = pressInInbox(page.Click(".tg-inbox-older a"), `[title="Mark as read"]`)
		testdb.Equal(t, noticesOn(page), titles[:40])
		page = page.Click(".tg-inbox-older a")
		testdb.Equal(t, noticesOn(page), titles[:45])
		testdb.Equal(t, page.Find(".tg-inbox-older").Length(), 0)
		testdb.Equal(t, bellOn(page), "44")
		testdb.Equal(t, noticesOn(ann.Get(inboxPage+"?show=-3")), titles[:20])

		var senders sync.WaitGroup
		for range 8 {
			senders.Go(func() {
				if err := site.Panel.Notifications().Send(t.Context(), panel.Notification{Title: "At once"}, ann.User.ID, bob.User.ID); err != nil {
					t.Error(err)
				}
			})
		}
		senders.Wait()
		var kept int64
		testdb.Must(t, db.Table("tungsten_notifications").Where("user_id = ?", ann.User.ID).Count(&kept).Error)
		testdb.Equal(t, kept, 45)
		testdb.Equal(t, bellOn(inboxOf(bob)), "9")
		testdb.Equal(t, site.Log(), "")
	})
}

func TestTheBellIsLiveAndCostsAPageOneCachedQuery(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		statements := testdb.Record(t, db)
		site := testpanel.Start(t, db, panel.Config{Signals: []signal.Option{signal.PollingInterval(time.Hour)}})
		ann, bob := site.User(), site.User()
		reads := func() int {
			return len(slices.DeleteFunc(statements.Take(), func(sql string) bool { return !strings.Contains(sql, "tungsten_notifications") }))
		}
		reads()
		ann.Get("")
		testdb.Equal(t, reads(), 1)
		bell := ann.Get("").Region("#tg-bell")
		testdb.Equal(t, reads(), 0)

		stream := ann.Watch("-/events", bell)
		notify(t, site, bob, "Bob's", "Bob's too")
		notify(t, site, ann, "Ann's")
		event, _ := stream.Next()
		fresh := ann.Refresh(bell)
		testdb.Equal(t, bellOn(fresh), "1")
		testdb.Equal(t, event, testpanel.Event{Digest: fresh.Header.Get("Tungsten-Digest")})
	})
}
