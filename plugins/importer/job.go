package importer

import (
	"errors"
	"io"
	"io/fs"
	"path"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// order is a job's arguments: an uploaded file, and what to do with it.
type order struct {
	File    panel.File
	Options Options
}

// result is what a job leaves for its page.
type result struct {
	order
	Report Report
	// Question is nil unless the file could not be read without an answer.
	Question *Ambiguity `json:",omitempty"`
}

// watched is how long a user surely stays on a job's page, and so needs no notification.
const watched = 3 * time.Second

// openStored returns an uploaded file for reading at any place.
func openStored(c *panel.Context, file panel.File) (_ io.ReaderAt, done func() error, _ error) {
	content, err := c.Files().Open(c, file.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil, refuse("upload.gone")
	} else if err != nil {
		return nil, nil, err
	}
	if direct, ok := content.(io.ReaderAt); ok {
		return direct, content.Close, nil
	}
	local := &scratch{}
	if _, err = io.Copy(local, content); err == nil && local.file != nil {
		err = local.buffer.Flush()
	}
	if err = errors.Join(err, content.Close()); err != nil {
		return nil, nil, errors.Join(err, local.close())
	}
	return local.file, local.close, nil
}

func (t *target) runJob(c *panel.Context, o order) (err error) {
	job, started, outcome := c.Job(), time.Now(), result{order: o}
	defer func() {
		if time.Since(started) < watched {
			job.Quiet()
		}
		if failure := job.SetResult(outcome); err == nil {
			err = failure
		}
	}()
	content, done, err := openStored(c, o.File)
	if err != nil {
		return err
	}
	defer func() { _ = done() }() // It has only been read.
	options := o.Options
	options.Progress = job.Progress
	options.Rejected = func(extension string, write func(io.Writer) error) error {
		stem := strings.TrimSuffix(o.File.Name, path.Ext(o.File.Name))
		return job.SetFile(c, export.FileName(c.T("import.rejected.file", "Name", stem), extension), write)
	}
	outcome.Report, err = t.run(c, content, o.File.Size, options, job.ID())
	if question, ok := errors.AsType[*Ambiguity](err); ok {
		outcome.Question = question
		c.Toast(themes.Notice{Title: c.T("import.question"), Text: question.Text, Color: themes.Warning})
		return nil
	}
	if err == nil || outcome.Report.Written {
		c.Toast(outcome.notice(c, err == nil))
	}
	return err
}

// notice words a job's end, or how far it came.
func (r result) notice(c *panel.Context, ended bool) themes.Notice {
	notice := themes.Notice{Title: c.T("import.done", "Name", r.File.Name), Text: r.Report.Summary(c), Color: themes.Success}
	if r.Report.Rejected > 0 {
		notice.Color = themes.Warning
	}
	switch {
	case !ended:
		notice.Title, notice.Color = c.T("import.stopped"), themes.Warning
	case r.Options.DryRun:
		notice.Title = c.T("import.checked", "Name", r.File.Name)
	case r.Report.Rejected > 0 && !r.Report.Written:
		notice.Title, notice.Color = c.T("import.refused", "Name", r.File.Name), themes.Danger
	case r.Report.Rejected > 0:
		notice.Title = c.T("import.done.partly", "Name", r.File.Name)
	}
	return notice
}
