package panel

import (
	"crypto/rand"
	"encoding/json"
	"fmt"
	"net/http"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/panel/internal/jobstore"
)

// Task is a kind of long work, which runs in the background as jobs. A is the type of a
// job's arguments, which are stored as JSON. Give a task to [New], as any [Plugin].
type Task[A any] struct{ task *task }

type task struct {
	site      declare.Site
	name      string
	resumable bool
	run       func(c *Context, arguments json.RawMessage) error
}

type taskKey string

// NewTask declares a task. name is stored with its jobs.
//
// run gets the Context of the user who has started the job, with the rights that they have
// by then, and with the parameters of that request's path. It has no time limit, and ends
// when the job is cancelled. [Context.Job] takes its progress and its file. Its last toast, or
// else its error, is what the user is told.
func NewTask[A any](name string, run func(c *Context, arguments A) error) *Task[A] {
	return &Task[A]{&task{site: declare.Here(), name: name, run: func(c *Context, stored json.RawMessage) error {
		var arguments A
		if err := json.Unmarshal(stored, &arguments); err != nil {
			return fmt.Errorf("the arguments of a job of %q: %w", name, err)
		}
		return run(c, arguments)
	}}}
}

// Resumable says that a job can safely start again, so that one which a crash or a shutdown
// has stopped runs anew. Any other is marked as failed.
func (t *Task[A]) Resumable() *Task[A] {
	t.task.resumable = true
	return t
}

// Register implements [Plugin].
func (t *Task[A]) Register(r *Registry) error {
	if t.task.name == "" || r.Provided(taskKey(t.task.name)) != nil {
		return t.task.site.Errorf("a task needs a name of its own, which %q is not", t.task.name)
	}
	r.Provide(taskKey(t.task.name), t.task)
	return nil
}

// NewJob describes a job for [Task.Start].
type NewJob struct {
	// Title names the job in the user's list.
	Title string
	// Page, if it is not "", is the address of a page about the job, to which a slash and its ID are added.
	Page string
	// Once makes a repeated post harmless: while the job is kept, another of this user's with the same Once is that job.
	Once string
}

// jobInput is what a job keeps of the request that has started it.
type jobInput struct {
	User      User
	Path      string
	Params    map[string]string
	Arguments json.RawMessage
}

// Start adds a job for the user of a post, and returns its ID. Inside a transaction, such as
// an action's, it counts only if that commits.
func (t *Task[A]) Start(c *Context, job NewJob, arguments A) (string, error) {
	stored, err := json.Marshal(arguments)
	if err != nil {
		return "", fmt.Errorf("panel: the arguments of a job of %q cannot be stored as JSON: %w", t.task.name, err)
	}
	return t.task.start(c, job, stored)
}

func (t *task) start(c *Context, job NewJob, arguments json.RawMessage) (string, error) {
	p := c.panel
	switch {
	case c.Provided(taskKey(t.name)) != t:
		return "", fmt.Errorf("panel: the task %q was not given to panel.New", t.name)
	case c.user == nil || c.user == Operator:
		return "", fmt.Errorf("panel: a job of %q needs a signed-in user to own it", t.name)
	case !c.verified:
		return "", errExpired
	}
	if job.Once == "" {
		job.Once = rand.Text()
	}
	input, err := json.Marshal(jobInput{*c.user, c.Path(), c.request.params, arguments})
	if err != nil {
		return "", err
	}
	row := jobstore.Row{ID: p.mac(15, "job", c.user.ID, t.name, job.Once), User: c.user.ID, Task: t.name, Title: plainLine(job.Title, longestTitle), Input: string(input)}
	if job.Page != "" {
		row.Page = job.Page + "/" + row.ID
	}
	beside := jobstore.In(c.Files().system(c))
	if unfinished, err := beside.Unfinished(c.user.ID); err != nil {
		return "", err
	} else if len(unfinished) >= c.Limits().UserJobs {
		return "", &Error{Status: http.StatusTooManyRequests, Message: "job.too_many", Params: []any{"Limit", c.Limits().UserJobs}}
	}
	enqueue := func(c *Context) error {
		if err := jobstore.In(c.SystemDB()).Add(row); err != nil {
			return err
		}
		return p.jobs.queue.Add(c, row.ID)
	}
	if !c.transacting() {
		return row.ID, enqueue(c)
	}
	if c.afterHandler(enqueue); p.systemDB != p.db {
		return row.ID, nil
	}
	return row.ID, beside.Add(row) // So a crash after the commit cannot lose it.
}

// plainLine fits any text to a column.
func plainLine(text string, most int) string {
	return shorten(strings.ReplaceAll(strings.ToValidUTF8(text, "\uFFFD"), "\x00", ""), most)
}
