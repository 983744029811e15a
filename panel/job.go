package panel

import (
	"context"
	"encoding/json"
	"errors"
	"io"
	"os"
	"sync"

	"github.com/tungsten-panel/tungsten/panel/internal/jobstore"
)

// Job is one run of a [Task], as the work itself sees it.
type Job struct {
	row    *jobstore.Row
	cancel context.CancelCauseFunc
	// ended is closed once the outcome is stored.
	ended chan struct{}

	mu          sync.Mutex
	done, total int
	quiet       bool
}

// Job returns the job that c belongs to. It is nil in a request or a command.
func (c *Context) Job() *Job { return c.job }

// ID is the same in each attempt at the job.
func (j *Job) ID() string { return j.row.ID }

// Progress says how far the work has come. A total of 0 is not known. It is cheap enough to
// call for each row, inside a transaction too, and does nothing on a nil Job.
func (j *Job) Progress(done, total int) {
	if j == nil {
		return
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.done, j.total = done, total
}

func (j *Job) progress() (done, total int) {
	j.mu.Lock()
	defer j.mu.Unlock()
	return j.done, j.total
}

// Quiet spares the user the notification that the job has ended, as one who is watching its page needs none.
func (j *Job) Quiet() {
	j.mu.Lock()
	defer j.mu.Unlock()
	j.quiet = true
}

// SetResult keeps value as JSON, for [JobStatus.Result].
func (j *Job) SetResult(value any) error {
	result, err := json.Marshal(value)
	j.row.Result = string(result)
	return err
}

// SetFile gives the job the file that write produces, unless that fails. Only the job's owner can
// fetch it, and it goes with the job. Call it outside any transaction.
func (j *Job) SetFile(c *Context, name string, write func(w io.Writer) error) (err error) {
	// The storage's own row could not be written while write is reading from SQLite without WAL.
	spooled, err := os.CreateTemp("", "tungsten-job-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, spooled.Close(), os.Remove(spooled.Name())) }()
	if err := write(spooled); err != nil {
		return err
	}
	if _, err := spooled.Seek(0, io.SeekStart); err != nil {
		return err
	}
	file, err := c.Files().Add(c, NewFile{Name: name, Folder: "jobs"}, spooled)
	if err == nil {
		j.row.File = file.Path
	}
	return err
}
