package panel

import (
	"net/http"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel/internal/jobstore"
	"github.com/tungsten-panel/tungsten/themes"
)

const (
	jobsRoute = "/-/jobs"
	// jobFileCall is the action of a notification that links to a job's file.
	jobFileCall = "tungsten/job-file"
)

func serveJobs(r *Registry) error {
	r.Slot(themes.AccountMenu, func(c *Context) templ.Component {
		return themes.MenuItem(themes.Action{Label: c.T("job.list"), Icon: "queue-list", URL: c.JobsURL()})
	})
	r.Callable(jobFileCall, func(c *Context, call Call) (themes.Action, bool, error) {
		status, err := c.FindJob(call.Key)
		return status.download(c), status.FileURL != "", err
	})
	return r.Route(
		Route{Method: http.MethodGet, Path: jobsRoute, Allow: SignedIn, Live: true, Handle: showJobs},
		Route{Method: http.MethodGet, Path: jobsRoute + "/:job/file", Allow: SignedIn, Handle: withJob(sendJobFile)},
		Route{Method: http.MethodPost, Path: jobsRoute + "/:job/cancel", Allow: SignedIn, Handle: withJob(cancelJob)},
		Route{Method: http.MethodPost, Path: jobsRoute + "/:job/remove", Allow: SignedIn, Handle: withJob(removeJob)})
}

// JobsURL is the address of the page that lists the user's jobs.
func (c *Context) JobsURL() string { return c.panel.config.Path + jobsRoute }

// JobStarted is the toast for a job that goes on while the user does something else.
func (c *Context) JobStarted(title string) themes.Notice {
	follow := themes.Action{Label: c.T("job.follow"), URL: c.JobsURL(), Color: themes.Primary}
	return themes.Notice{Title: title, Text: c.T("job.started"), Color: themes.Info, Icon: "queue-list", Actions: []themes.Action{follow}}
}

// ShowJob draws a job as the user's list does: its progress with the button that cancels it, or its outcome.
func (c *Context) ShowJob(status JobStatus) templ.Component {
	status.page = ""
	return jobList(c, []JobStatus{status}, false)
}

func showJobs(c *Context) error {
	all, err := c.ownJobs("")
	if err != nil {
		return err
	}
	return c.Render(Page{Title: c.T("job.list"), Subtitle: c.T("job.list.about"), Body: jobList(c, all, true)})
}

func withJob(handle func(*Context, JobStatus) error) func(*Context) error {
	return func(c *Context) error {
		status, err := c.FindJob(c.Param("job"))
		if err == ErrNotFound { //nolint:errorlint // FindJob does not wrap it.
			return &Error{Status: http.StatusNotFound, Message: "job.gone"}
		}
		if err != nil {
			return err
		}
		return handle(c, status)
	}
}

func sendJobFile(c *Context, status JobStatus) error {
	rows, err := c.Files().rows(c, []string{status.file})
	if err != nil {
		return err
	}
	if rows[0] == nil {
		return ErrNotFound
	}
	return c.sendFile(rows[0], "private, no-store")
}

func cancelJob(c *Context, status JobStatus) error {
	// This comes first, since the job may hold the only writer that SQLite has.
	if job := c.panel.jobs.running(status.ID); job != nil {
		job.cancel(errCancelled)
	}
	if err := jobstore.In(c.SystemDB()).Stop(status.ID, string(JobCancelled)); err != nil {
		return err
	}
	return c.Redirect(c.Referrer(c.JobsURL()))
}

func removeJob(c *Context, status JobStatus) error {
	if !status.Ended() {
		return Halt("job.not_ended")
	}
	if err := c.panel.jobs.remove(c, jobstore.Row{ID: status.ID, File: status.file}); err != nil {
		return err
	}
	return c.Redirect(c.JobsURL())
}

func (s JobStatus) download(c *Context) themes.Action {
	return themes.Action{Label: c.T("job.download"), Icon: "arrow-down-tray", URL: s.FileURL, Color: themes.Primary, Attributes: templ.Attributes{"hx-boost": "false"}}
}

func (s JobStatus) button(c *Context, label, route string) themes.Action {
	return themes.Action{ID: "job-" + s.ID + "-" + route, Label: c.T(label), URL: c.JobsURL() + "/" + s.ID + "/" + route, Effect: themes.Runs}
}

var jobBadges = map[JobState]themes.Choice{
	JobWaiting:   {Label: "job.state.waiting", Icon: "clock"},
	JobRunning:   {Label: "job.state.running", Icon: "arrow-path", Color: themes.Info},
	JobDone:      {Label: "job.state.done", Icon: "check-circle", Color: themes.Success},
	JobFailed:    {Label: "job.state.failed", Icon: "exclamation-circle", Color: themes.Danger},
	JobCancelled: {Label: "job.state.cancelled", Icon: "x-circle"},
}

func (s JobStatus) badge(c *Context) themes.Choice {
	badge := jobBadges[s.State]
	if s.stopping && !s.Ended() {
		badge.Label = "job.state.stopping"
	}
	badge.Label = c.T(badge.Label)
	return badge
}
