package panel_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"net/url"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/storage"
	"github.com/tungsten-panel/tungsten/themes"
)

// chores has a task that does what its argument says, and a route that starts it.
type chores struct {
	resumable bool
	runs      atomic.Int64
	// release ends a job that waits.
	release chan struct{}
}

func (ch *chores) run(c *panel.Context, what string) error {
	ch.runs.Add(1)
	switch what {
	case "wait":
		c.Job().Progress(1, 4)
		select {
		case <-c.Done():
			return c.Err()
		case <-ch.release:
		}
	case "halt":
		return panel.Halt("The printer is out of paper.")
	case "panic":
		panic("a secret")
	case "half a file":
		return c.Job().SetFile(c, "half.txt", func(w io.Writer) error {
			_, _ = io.WriteString(w, "half")
			return errors.New("a secret")
		})
	case "file":
		c.Toast(themes.Notice{Title: "Written for " + c.User().Email + " in " + c.Param("room")})
		return c.Job().SetFile(c, "list.txt", func(w io.Writer) error {
			_, err := io.WriteString(w, "all of it")
			return err
		})
	}
	return nil
}

func (ch *chores) Register(r *panel.Registry) error {
	task := panel.NewTask("chore", ch.run)
	if ch.resumable {
		task.Resumable()
	}
	start := func(c *panel.Context) (string, error) {
		return task.Start(c, panel.NewJob{Title: "Chore <b>", Once: c.Form().Get("once")}, c.Form().Get("do"))
	}
	return errors.Join(task.Register(r), r.Route(panel.Route{Method: http.MethodPost, Path: "/chores/:room", Allow: panel.SignedIn, Handle: func(c *panel.Context) (err error) {
		if c.Form().Has("inside") {
			_, err = c.Transact("", func(c *panel.Context) (string, error) {
				if _, err := start(c); err != nil || c.Form().Get("inside") == "commit" {
					return "", err
				}
				return "", panel.Halt("Undone.")
			})
		} else {
			_, err = start(c)
		}
		return err
	}}))
}

func startChore(client *testpanel.Client, pairs ...string) *testpanel.Page {
	values := url.Values{"_csrf": {client.Get("-/jobs").Find(`[name="_csrf"]`).AttrOr("value", "")}}
	for i := 0; i < len(pairs); i += 2 {
		values.Set(pairs[i], pairs[i+1])
	}
	return client.Post("chores/kitchen", values)
}

func notified(t *testing.T, client *testpanel.Client) (page *testpanel.Page) {
	t.Helper()
	testdb.Eventually(t, "a notification", func() bool {
		page = client.Get("-/notifications")
		return page.Find(".tg-notification").Length() > 0
	})
	return page
}

func TestAJobsFileIsItsOwnersAloneUntilItExpires(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := testpanel.Start(t, db, panel.Config{}, &chores{})
		owner, other := site.User(), site.Admin()
		startChore(owner, "do", "file").Expect(http.StatusOK)
		testdb.Contains(t, owner.Jobs("done").Text(".tg-job"), "Chore <b>", "Written for "+owner.User.Email+" in kitchen")
		link := notified(t, owner).Find(".tg-notification a").First()
		address := link.AttrOr("href", "")
		file := owner.Get(address).Expect(http.StatusOK)
		testdb.Equal(t, file.Body, "all of it")
		testdb.Contains(t, file.Header.Get("Content-Disposition"), "attachment", "list.txt")
		other.Get(address).Expect(http.StatusNotFound)
		site.Stranger().Get(address).Expect(http.StatusSeeOther)
		testdb.Equal(t, other.Get("-/jobs").Text(".tg-empty h2"), "No jobs")
		testdb.Equal(t, site.SweepFully(db), 0)

		testdb.Must(t, db.Exec("UPDATE tungsten_jobs SET ended = ?", time.Now().Add(-73*time.Hour).UnixMilli()).Error)
		testdb.Contains(t, owner.Get(address).Expect(http.StatusNotFound).Body, "has expired")
		testdb.Equal(t, owner.Get("-/notifications").Texts(".tg-notification a"), []string{"Details"})
		testpanel.Start(t, db, panel.Config{Storage: storage.Folder(site.Folder)})
		testdb.Eventually(t, "the file to go", func() bool { return len(site.Stored()) == 0 })
	})
}

func TestAJobThatFailsSaysWhyAndLeavesNoFile(t *testing.T) {
	t.Parallel()
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{}, &chores{})
	for what, reason := range map[string]string{"halt": "The printer is out of paper.", "panic": "reference", "half a file": "reference"} {
		user := site.User()
		startChore(user, "do", what)
		testdb.Contains(t, notified(t, user).Text(".tg-notification"), "Failed: Chore <b>", reason)
		page := user.Jobs("failed")
		testdb.Equal(t, page.Texts(".tg-job .tg-actions > *"), []string{"Remove"})
		testdb.Equal(t, page.Press(".tg-job button").Follow().Text(".tg-empty h2"), "No jobs")
	}
	testdb.Contains(t, site.Log(), "a secret")
	testdb.Equal(t, len(site.Stored()), 0)
}

func TestAJobShowsItsProgressAndIsCancelledFromAnyInstance(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		work := &chores{}
		site := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{RunningJobs: 1, UserJobs: 2}}, work)
		user := site.User()
		startChore(user, "do", "wait")
		testdb.Eventually(t, "progress", func() bool { return user.Get("-/jobs").Text(".tg-progress") == "25%" })
		startChore(user, "do", "file")
		testdb.Contains(t, startChore(user, "do", "file").Expect(http.StatusTooManyRequests).Body, "limit of 2 unfinished jobs")
		user.Jobs("waiting").Press(`[data-state="waiting"] button`).Expect(http.StatusSeeOther)
		user.Jobs("cancelled")

		elsewhere := testpanel.Start(t, db, panel.Config{}, work).Stranger()
		elsewhere.SignIn(user.User.Email, testpanel.Password)
		testdb.Eventually(t, "stored progress", func() bool { return elsewhere.Get("-/jobs").Text(".tg-progress") == "25%" })
		elsewhere.Get("-/jobs").Press(`[data-state="running"] button`).Expect(http.StatusSeeOther)
		testdb.Eventually(t, "both to be cancelled", func() bool { return user.Get("-/jobs").Find(`[data-state="cancelled"]`).Length() == 2 })
		testdb.Equal(t, work.runs.Load(), 1)
		testdb.Equal(t, site.Log(), "")
	})
}

func TestAJobStartsOnceAndOnlyIfItsTransactionCommits(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		for _, system := range []*gorm.DB{nil, testdb.SQLite(t)} {
			work := &chores{}
			user := testpanel.Start(t, db, panel.Config{SystemDB: system}, work).User()
			startChore(user, "inside", "undo").Expect(http.StatusUnprocessableEntity)
			startChore(user, "inside", "commit", "once", "a").Expect(http.StatusOK)
			startChore(user, "once", "a").Expect(http.StatusOK)
			testdb.Equal(t, user.Jobs("done").Find(".tg-job").Length(), 1)
			testdb.Equal(t, work.runs.Load(), 1)
		}
	})
}

func TestAfterACrashOrAShutdownAJobResumesOrIsMarkedFailed(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		name      string
		resumable bool
		// attempts is 0 for a clean shutdown.
		attempts int
		state    string
		runs     int64
	}{
		{"shutdown, resumable", true, 0, "done", 2}, {"shutdown", false, 0, "failed", 1},
		{"crash, resumable", true, 1, "done", 2}, {"crash", false, 1, "failed", 1}, {"third crash", true, 3, "failed", 1},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			db, work := testdb.SQLite(t), &chores{resumable: c.resumable, release: make(chan struct{})}
			site := testpanel.Start(t, db, panel.Config{}, work)
			user := site.User()
			startChore(user, "do", "wait")
			testdb.Eventually(t, "the job to run", func() bool { return work.runs.Load() == 1 })
			var input string
			testdb.Must(t, db.Raw("SELECT input FROM tungsten_jobs").Scan(&input).Error)
			user.HTTP.CloseIdleConnections()
			testdb.Must(t, site.Panel.Shutdown(t.Context()))
			if c.attempts > 0 {
				testdb.Must(t, db.Exec("UPDATE tungsten_jobs SET state = 'running', ended = 0, beat = 1, attempts = ?, input = ?", c.attempts, input).Error)
			}
			close(work.release)
			again := testpanel.Start(t, db, panel.Config{}, work).Stranger()
			again.SignIn(user.User.Email, testpanel.Password)
			if page := again.Jobs(c.state); c.state == "failed" {
				testdb.Contains(t, page.Text(".tg-job"), "The server stopped before this had ended.")
			}
			testdb.Equal(t, work.runs.Load(), c.runs)
			testdb.Must(t, db.Raw("SELECT input FROM tungsten_jobs").Scan(&input).Error)
			testdb.Equal(t, input, "")
		})
	}
}

// echoQueue delivers each job several times at once, to all instances that work on it.
type echoQueue struct {
	mu   sync.Mutex
	runs []func(context.Context, string)
	busy sync.WaitGroup
}

func (q *echoQueue) Add(_ context.Context, id string) error {
	q.mu.Lock()
	defer q.mu.Unlock()
	for _, run := range append(q.runs, q.runs...) {
		q.busy.Go(func() { run(context.Background(), id) })
	}
	return nil
}

func (q *echoQueue) Work(ctx context.Context, run func(context.Context, string)) error {
	q.mu.Lock()
	q.runs = append(q.runs, run)
	q.mu.Unlock()
	<-ctx.Done()
	return nil
}

func TestConcurrentDeliveriesOfAJobRunItOnce(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		work, queue := &chores{}, &echoQueue{}
		testpanel.Start(t, db, panel.Config{Queue: queue}, work)
		user := testpanel.Start(t, db, panel.Config{Queue: queue}, work).User()
		for range 5 {
			startChore(user, "do", "nothing")
		}
		testdb.Eventually(t, "all to end", func() bool { return user.Get("-/jobs").Find(`[data-state="done"]`).Length() == 5 })
		queue.mu.Lock()
		queue.runs = nil
		queue.mu.Unlock()
		queue.busy.Wait()
		testdb.Equal(t, work.runs.Load(), 5)
	})
}

func TestAJobsOutcomeIsStoredAgainIfTheDatabaseWasBusy(t *testing.T) {
	t.Parallel()
	db, work := testdb.SQLite(t), &chores{}
	var refused atomic.Bool
	testdb.Must(t, db.Callback().Update().Before("gorm:update").Register("busy", func(tx *gorm.DB) {
		if values, _ := tx.Statement.Dest.(map[string]any); values["state"] == "done" && !refused.Swap(true) {
			_ = tx.AddError(errors.New("database is locked"))
		}
	}))
	owner := testpanel.Start(t, db, panel.Config{}, work).User()
	startChore(owner, "do", "file")
	owner.Jobs("done")
	testdb.Equal(t, []any{refused.Load(), work.runs.Load()}, []any{true, int64(1)})
}
