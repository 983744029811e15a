package panel

import (
	"encoding/json"
	"time"

	"github.com/tungsten-panel/tungsten/panel/internal/jobstore"
	"github.com/tungsten-panel/tungsten/themes"
)

// JobState is how far a job has come.
type JobState string

// The states of a job.
const (
	JobWaiting   JobState = jobstore.Waiting
	JobRunning   JobState = jobstore.Running
	JobDone      JobState = "done"
	JobFailed    JobState = "failed"
	JobCancelled JobState = "cancelled"
)

// JobStatus is a job as its owner sees it.
type JobStatus struct {
	ID, Task, Title string
	State           JobState
	// Done and Total are from [Job.Progress].
	Done, Total int
	Started     time.Time
	// Notice is what the user was told when the job ended.
	Notice themes.Notice
	// Result is from [Job.SetResult], or nil.
	Result json.RawMessage
	// FileURL is where the owner fetches the job's file, or "".
	FileURL string

	page, file string
	stopping   bool
	expires    time.Time
}

// Ended reports whether the job will do no more.
func (s JobStatus) Ended() bool { return s.State != JobWaiting && s.State != JobRunning }

// mostJobsListed bounds the page of a user's jobs.
const mostJobsListed = 100

// ownJobs returns the user's jobs that have not expired. An id, if it is not "", picks one.
func (c *Context) ownJobs(id string) ([]JobStatus, error) {
	if c.user == nil {
		return nil, nil
	}
	keep := c.panel.config.KeepJobs
	rows, err := jobstore.In(c.SystemDB()).Of(c.user.ID, id, time.Now().Add(-keep), mostJobsListed)
	all := make([]JobStatus, len(rows))
	for i, row := range rows {
		s := JobStatus{
			ID: row.ID, Task: row.Task, Title: row.Title, State: JobState(row.State), Done: row.Done, Total: row.Total, page: row.Page, file: row.File,
			Started: time.UnixMilli(row.Created).In(c.Locale().Zone()), expires: time.UnixMilli(row.Ended).Add(keep).In(c.Locale().Zone()), stopping: row.Stopping,
		}
		if job := c.panel.jobs.running(row.ID); job != nil && s.State == JobRunning {
			s.Done, s.Total = job.progress()
		}
		_ = json.Unmarshal([]byte(row.Notice), &s.Notice) // A job that has not ended has none.
		if row.Result != "" {
			s.Result = json.RawMessage(row.Result)
		}
		if row.File != "" {
			s.FileURL = c.JobsURL() + "/" + row.ID + "/file"
		}
		all[i] = s
	}
	return all, err
}

// FindJob returns one of the user's own jobs. Any other, and one that has expired, is [ErrNotFound].
// A live page that calls it follows the job.
func (c *Context) FindJob(id string) (JobStatus, error) {
	found, err := c.ownJobs(id)
	if err != nil {
		return JobStatus{}, err
	}
	if id == "" || len(found) == 0 {
		return JobStatus{}, ErrNotFound
	}
	return found[0], nil
}

// AwaitJob is [Context.FindJob] once the job has ended, or else after a while. So the page that
// follows a quick job can show its outcome.
func (c *Context) AwaitJob(id string, patience time.Duration) (JobStatus, error) {
	for deadline := time.Now().Add(patience); ; {
		var ended <-chan struct{}
		if job := c.panel.jobs.running(id); job != nil {
			ended = job.ended
		}
		status, err := c.FindJob(id)
		if err != nil || status.Ended() || time.Now().After(deadline) {
			return status, err
		}
		select {
		case <-ended:
		case <-time.After(25 * time.Millisecond):
		}
	}
}
