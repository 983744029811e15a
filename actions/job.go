package actions

import (
	"context"
	"maps"
	"net/url"

	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/panel"
)

// An action on more records than a user should wait for runs as a job, which takes the same post
// again. It is not resumed after a crash, since no record may have an action twice.

func (m *mounted) addTask(r *panel.Registry) error {
	m.task = panel.NewTask("action "+m.host.Source.Path()+"/"+m.path, m.runJob)
	return m.task.Register(r)
}

// long reports whether the selection is one for a job.
func (x *attempt) long() (_ bool, err error) {
	if x.c.Job() != nil {
		return false, nil
	}
	if x.count == 0 {
		x.count, err = x.host.Source.Count(x.c, *x.selection)
	}
	return x.count > x.c.Limits().BulkRecords, err
}

func (x *attempt) startJob() error {
	post := maps.Clone(x.c.Form())
	maps.Copy(post, x.place.Carry)
	post.Del(posted.Open)
	title := x.say(x.c, "action.many", "Label", x.face(x.about()).Label, "Count", x.count)
	if _, err := x.task.Start(x.c, panel.NewJob{Title: title, Once: x.place.Once}, post.Encode()); err != nil {
		return err
	}
	x.handedOn = true
	x.c.Toast(x.c.JobStarted(title))
	return nil
}

func (m *mounted) runJob(c *panel.Context, encoded string) error {
	post, err := url.ParseQuery(encoded)
	if err != nil {
		return err
	}
	if !m.allowed(c) {
		return panel.ErrForbidden
	}
	x := m.begin(c.Posting(post))
	x.place.Once = ""
	if err := x.findSubject(); err != nil {
		return err
	}
	done, err := x.proceed()
	if !done && c.Err() == nil && err == nil {
		return panel.Halt("action.job.outdated")
	}
	if done {
		// The tally of a cancelled job still offers to undo it.
		x.c = x.c.With(context.WithoutCancel(x.c))
		err = x.announceTally()
	}
	if stopped := context.Cause(c); stopped != nil {
		return stopped
	}
	return err
}
