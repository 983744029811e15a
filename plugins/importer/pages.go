package importer

import (
	"encoding/json"
	"errors"
	"net/http"
	"net/url"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// The pages, in their order, after the list's path. Each keeps its state in its address or in a job.
const (
	uploadPath  = "-/import"
	columnsPath = uploadPath + "/columns"
	jobsPath    = uploadPath + "/jobs"
	examplePath = uploadPath + "/example."
)

// The inputs. That of a column is columnField and its letter.
const (
	fileField     = "file"
	sheetField    = "sheet"
	headerField   = "header"
	columnField   = "column."
	datesField    = "dates"
	decimalsField = "decimals"
	rowsField     = "rows"
)

// patience is how long a post waits for its job, so that a small file needs no page of progress.
const patience = 1500 * time.Millisecond

func (t *target) routes() []panel.Route {
	const get, post = http.MethodGet, http.MethodPost
	route := func(method, path string, handle func(*panel.Context) error) panel.Route {
		return panel.Route{Method: method, Path: t.Source().Path() + "/" + path, Allow: t.allows, Handle: handle}
	}
	job := route(get, jobsPath+"/:job", t.showJob)
	job.Live = true
	return []panel.Route{
		route(get, uploadPath, func(c *panel.Context) error { return t.showUpload(c, nil) }), route(post, uploadPath, t.upload),
		route(get, examplePath+"xlsx", t.example("xlsx", export.XLSX)), route(get, examplePath+"csv", t.example("csv", export.CSV)),
		route(get, columnsPath, t.showColumns), route(post, columnsPath, t.check),
		job, route(post, jobsPath+"/:job", t.goOn),
	}
}

func (t *target) addButton(c *panel.Context, page *panel.Page) error {
	if t.allows(c) {
		button := themes.Button(themes.Action{Label: c.T("import.button"), Icon: "arrow-up-tray", URL: t.Source().URL(c, uploadPath)})
		page.Actions = append([]templ.Component{button}, page.Actions...)
	}
	return nil
}

// render draws the page of a step, from 1 to 3.
func (t *target) render(c *panel.Context, step int, body templ.Component) error {
	page := t.Page(c, c.T("import.button"))
	page.Title, page.Body = c.T("import.title", "Plural", t.Source().Plural()), frame(c, step, body)
	return c.Render(page)
}

func (t *target) control() panel.Upload { return panel.Upload{MaxBytes: t.maxBytes} }

// showUpload shows why a file was refused, if refusal is not nil.
func (t *target) showUpload(c *panel.Context, refusal error) error {
	field := themes.Field{ID: "field-" + fileField, Name: fileField, Label: c.T("import.upload.label"), Help: c.T("import.upload.help"), Required: true}
	if refusal != nil {
		var status int
		status, field.Error = c.Explain(refusal)
		c.Status(status)
	}
	return t.render(c, 1, uploadForm(c, t, t.control().Control(c, field, nil)))
}

func (t *target) uploaded(c *panel.Context, tickets []string) (panel.File, error) {
	files, err := t.control().Accept(c, tickets, nil)
	if err != nil {
		return panel.File{}, err
	}
	if len(files) == 0 {
		return panel.File{}, refuse("import.upload.none")
	}
	return files[0], nil
}

// withFile opens an uploaded file for use.
func (t *target) withFile(c *panel.Context, o order, use func(*file) error) error {
	content, done, err := openStored(c, o.File)
	if err != nil {
		return err
	}
	defer func() { _ = done() }() // It has only been read.
	f, err := t.open(c, content, o.File.Size, o.Options)
	if err != nil {
		return err
	}
	defer func() { _ = f.book.Close() }()
	return use(f)
}

func (t *target) upload(c *panel.Context) error {
	stored, err := t.uploaded(c, c.Form()[fileField])
	if err == nil {
		err = t.withFile(c, order{File: stored}, func(*file) error { return nil })
	}
	if err != nil {
		return t.showUpload(c, err)
	}
	return c.Redirect(t.columnsURL(c, order{File: stored}))
}

// values are the inputs that say how an order's file is read.
func (o order) values(c *panel.Context) url.Values {
	values := url.Values{fileField: c.FileTickets(o.File.Path)}
	if o.Options.Sheet != "" {
		values.Set(sheetField, o.Options.Sheet)
	}
	if o.Options.HeaderRow != nil {
		values.Set(headerField, strconv.Itoa(*o.Options.HeaderRow))
	}
	for letter, field := range o.Options.Columns {
		values.Set(columnField+letter, field)
	}
	return values
}

func (t *target) columnsURL(c *panel.Context, o order) string {
	return t.Source().URL(c, columnsPath) + "?" + o.values(c).Encode()
}

func (t *target) orderOf(c *panel.Context, values url.Values) (o order, err error) {
	o.Options = Options{Sheet: values.Get(sheetField), Columns: map[string]string{}, DryRun: true}
	if row, err := strconv.Atoi(values.Get(headerField)); err == nil {
		o.Options.HeaderRow = &row
	}
	for name := range values {
		if letter, ok := strings.CutPrefix(name, columnField); ok {
			o.Options.Columns[letter] = values.Get(name)
		}
	}
	o.File, err = t.uploaded(c, values[fileField])
	return o, err
}

func (t *target) showColumns(c *panel.Context) error {
	values, _ := url.ParseQuery(c.RawQuery()) // What can be read counts.
	o, err := t.orderOf(c, values)
	if err != nil {
		return t.showUpload(c, err)
	}
	return t.renderColumns(c, o, nil)
}

// renderColumns falls back to the sheet that fits best if the one that was asked for cannot be read.
func (t *target) renderColumns(c *panel.Context, o order, refusal error) error {
	err := t.withFile(c, o, func(f *file) error {
		m, err := f.mapping(o)
		if err != nil {
			return err
		}
		if refusal != nil {
			var status int
			status, m.problem = c.Explain(refusal)
			c.Status(status)
		}
		return t.render(c, 2, columnsForm(c, m))
	})
	switch {
	case !errors.As(err, new(*panel.Error)):
		return err
	case o.Options.Sheet != "" || o.Options.HeaderRow != nil || len(o.Options.Columns) > 0:
		return t.renderColumns(c, order{File: o.File}, err)
	default:
		return t.showUpload(c, err)
	}
}

func (t *target) check(c *panel.Context) error {
	o, err := t.orderOf(c, c.Form())
	if err != nil {
		return t.showUpload(c, err)
	}
	if err := t.withFile(c, o, (*file).checkColumns); err != nil {
		return t.renderColumns(c, o, err)
	}
	return t.start(c, o)
}

func (t *target) start(c *panel.Context, o order) error {
	title := "import.job"
	if o.Options.DryRun {
		title = "import.job.check"
	}
	job := panel.NewJob{
		Title: c.T(title, "Name", o.File.Name, "Plural", t.Source().Plural()), Page: t.Source().URL(c, jobsPath), Once: c.Path() + " " + c.Form().Encode(),
	}
	id, err := t.task.Start(c, job, o)
	if err != nil {
		return err
	}
	if _, err := c.AwaitJob(id, patience); err != nil {
		return err
	}
	return c.Redirect(job.Page + "/" + id)
}

// requested returns the job of the address, with its result if it has one.
func (t *target) requested(c *panel.Context) (status panel.JobStatus, outcome *result, err error) {
	if status, err = c.FindJob(c.Param("job")); err == nil && status.Task != t.taskName() {
		err = panel.ErrNotFound
	}
	if err == nil && status.Result != nil {
		err = json.Unmarshal(status.Result, &outcome)
	}
	return status, outcome, err
}

func (t *target) showJob(c *panel.Context) error {
	status, outcome, err := t.requested(c)
	if err != nil {
		return err
	}
	return t.render(c, 3, jobView(c, t, status, outcome))
}

// goOn takes the answer to a check's question, or starts the import that it has shown.
func (t *target) goOn(c *panel.Context) error {
	status, outcome, err := t.requested(c)
	if err != nil {
		return err
	}
	if outcome == nil || status.State != panel.JobDone || !outcome.Options.DryRun {
		return c.Redirect(c.Path())
	}
	o, form := outcome.order, c.Form()
	switch {
	case outcome.Question == nil:
		o.Options.DryRun, o.Options.GoodRows = false, form.Get(rowsField) == "good"
	case outcome.Question.Date:
		o.Options.Dates = DateOrder(form.Get(datesField))
	default:
		o.Options.Decimals = DecimalMark(form.Get(decimalsField))
	}
	return t.start(c, o)
}
