package panel

import (
	"cmp"
	"context"
	"crypto/rand"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"sync"
	"time"

	"github.com/tungsten-panel/tungsten/panel/internal/jobstore"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

const (
	// mostAttempts ends a job that takes the process down with it each time.
	mostAttempts = 3
	beatInterval = time.Second
)

// The reasons for which a job's Context ends.
var (
	errCancelled   = &Error{Status: http.StatusConflict, Message: "job.cancelled"}
	errInterrupted = &Error{Status: http.StatusServiceUnavailable, Message: "job.interrupted"}
)

// runner runs a panel's jobs.
type runner struct {
	panel *Panel
	queue Queue
	// local holds the Job of each ID that runs in this process. While one of them holds SQLite's
	// only writer, nothing but this map knows its progress, or can cancel it.
	local   sync.Map
	working sync.WaitGroup
}

func (r *runner) store(ctx context.Context) jobstore.Store {
	return jobstore.In(r.panel.systemDB.WithContext(ctx))
}

func (r *runner) running(id string) *Job {
	held, _ := r.local.Load(id)
	job, _ := held.(*Job)
	return job
}

func (r *runner) log(ctx context.Context, what string, err error) {
	if err != nil && ctx.Err() == nil {
		r.panel.config.Logger.Error(what, "error", err)
	}
}

// start takes jobs until ctx ends.
func (r *runner) start(ctx context.Context) {
	r.working.Go(func() { r.log(ctx, "the queue of jobs has stopped", r.queue.Work(ctx, r.run)) })
	r.working.Go(func() {
		for {
			pause, err := r.tend(ctx)
			r.log(ctx, "cannot look after the jobs", err)
			select {
			case <-ctx.Done():
				return
			case <-time.After(pause):
			}
		}
	})
}

// wait gives the jobs time to note that they were stopped.
func (r *runner) wait(ctx context.Context) {
	stopped := make(chan struct{})
	go func() {
		r.working.Wait()
		close(stopped)
	}()
	select {
	case <-stopped:
	case <-ctx.Done():
	}
}

// tend queues the jobs that a crash has left, and removes those that have expired. It says when to look again.
func (r *runner) tend(ctx context.Context) (pause time.Duration, _ error) {
	keep := r.panel.config.KeepJobs
	unfinished, err := r.store(ctx).Unfinished("")
	if pause = min(max(keep, time.Second), time.Minute); len(unfinished) > 0 {
		pause = time.Second
	}
	for _, row := range unfinished {
		if row.Due() && r.running(row.ID) == nil {
			err = errors.Join(err, r.queue.Add(ctx, row.ID))
		}
	}
	expired, failure := r.store(ctx).Expired(time.Now().Add(-keep))
	for _, row := range expired {
		err = errors.Join(err, r.remove(ctx, row))
	}
	return pause, errors.Join(err, failure)
}

func (r *runner) remove(ctx context.Context, row jobstore.Row) error {
	files := r.panel.Files()
	stored, err := files.rows(ctx, []string{row.File})
	if err == nil && stored[0] != nil {
		err = files.remove(ctx, stored[0])
	}
	if err != nil {
		return err
	}
	return r.store(ctx).Remove(row.ID)
}

// run makes one attempt at a job, if that is due.
func (r *runner) run(ctx context.Context, id string) {
	own, cancel := context.WithCancelCause(r.panel.base)
	defer cancel(nil)
	job := &Job{cancel: cancel, ended: make(chan struct{})}
	if _, taken := r.local.LoadOrStore(id, job); taken {
		return
	}
	defer close(job.ended)
	defer r.local.Delete(id)
	row, err := r.store(r.panel.base).Claim(id, rand.Text())
	if r.log(ctx, "cannot start a job", err); row == nil || err != nil {
		return
	}
	defer context.AfterFunc(ctx, func() { cancel(errInterrupted) })()
	job.row = row
	job.Progress(row.Done, row.Total)

	var input jobInput
	err = json.Unmarshal([]byte(row.Input), &input)
	input.User.ID = row.User
	c := r.panel.unattended(own, &input.User, input.Path, input.Params)
	c.job = job
	t, _ := r.panel.provided[taskKey(row.Task)].(*task)
	switch {
	case err != nil:
	case t == nil:
		err = fmt.Errorf("this program has no task %q", row.Task)
	case row.Stopping:
		cancel(errCancelled)
		err = errCancelled
	case row.Attempts > mostAttempts, row.Attempts > 1 && !t.resumable:
		err = errInterrupted
	default:
		stop := r.keepAlive(job)
		err = c.perform(func(c *Context) error { return t.run(c, input.Arguments) })
		stop()
		if err != nil && t.resumable && errors.Is(context.Cause(own), errInterrupted) {
			r.log(r.panel.base, "cannot hand a job back", r.store(r.panel.base).Release(row))
			return
		}
	}
	r.log(r.panel.base, "cannot end a job", r.end(c, job, err))
}

// keepAlive stores a job's progress until stop is called, and learns if another instance has cancelled it.
func (r *runner) keepAlive(job *Job) (stop func()) {
	ctx, cancel := context.WithCancel(r.panel.base)
	var beating sync.WaitGroup
	every := func(fn func()) {
		beating.Go(func() {
			for {
				select {
				case <-ctx.Done():
					return
				case <-time.After(beatInterval):
					fn()
				}
			}
		})
	}
	every(func() {
		done, total := job.progress()
		if goOn, err := r.store(ctx).Beat(job.row, done, total); err == nil && !goOn {
			job.cancel(errCancelled)
		}
	})
	// A beat may be waiting for the job's own transaction.
	every(func() { signal.Publish(r.panel.systemDB, jobstore.Table) })
	return func() {
		cancel()
		beating.Wait()
	}
}

// end stores the outcome of a job, and tells its owner.
func (r *runner) end(c *Context, job *Job, failure error) error {
	ctx, row := r.panel.base, job.row
	notice := themes.Notice{Title: c.T("job.done", "Title", row.Title), Color: themes.Success}
	told := len(c.toasts) > 0
	if row.State = string(JobDone); told {
		notice = c.toasts[len(c.toasts)-1]
	}
	switch {
	case failure == nil:
	case errors.Is(context.Cause(c.unhurried), errCancelled):
		if row.State = string(JobCancelled); !told {
			notice = themes.Notice{}
		}
	default:
		_, reason := c.Explain(failure)
		if row.State = string(JobFailed); told {
			reason += "\n" + cmp.Or(notice.Text, notice.Title)
		}
		notice = themes.Notice{Title: c.T("job.failed", "Title", row.Title), Text: reason, Color: themes.Danger, Actions: notice.Actions}
	}
	encoded, err := json.Marshal(notice)
	if err != nil {
		return err
	}
	row.Notice = string(encoded)
	row.Done, row.Total = job.progress()
	if ended, err := r.storeOutcome(ctx, row); !ended {
		return errors.Join(err, r.panel.Files().Release(ctx, row.File))
	}
	if job.quiet || row.State == string(JobCancelled) {
		return nil
	}
	notification := Notification{Title: plainLine(notice.Title, longestTitle), Body: plainLine(notice.Text, longestBody), Color: notice.Color, Icon: notice.Icon}
	if row.File != "" {
		notification.Actions = append(notification.Actions, Call{Action: jobFileCall, Key: row.ID})
	}
	notification.Actions = append(notification.Actions, Link(c.T("job.details"), cmp.Or(row.Page, c.JobsURL())))
	return r.panel.Notifications().Send(ctx, notification, row.User)
}

// storeOutcome keeps trying for a while, since another job may hold SQLite's writer, and work that is done must not count as crashed.
func (r *runner) storeOutcome(ctx context.Context, row *jobstore.Row) (ended bool, err error) {
	for deadline := time.Now().Add(10 * time.Minute); ; {
		if err = r.panel.Files().Keep(ctx, row.File); err == nil {
			ended, err = r.store(ctx).End(row)
		}
		if err == nil || time.Now().After(deadline) {
			return ended, err
		}
		select {
		case <-r.panel.streaming.Done():
			return false, err
		case <-time.After(beatInterval):
		}
	}
}
