package table

import (
	"io"
	"net/http"
	"net/url"
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// The routes of exports, after the source's path. The first two always stream. A post to
// startPath may make a job, and dialogPath asks what that post is to say.
const (
	xlsxPath   = "export.xlsx"
	csvPath    = "export.csv"
	startPath  = "-/export"
	dialogPath = "-/export/options"
)

// The parameters that an export has besides those of its list, in its address or in a post.
const (
	formatParam    = "format"
	separatorParam = "separator"
	totalsParam    = "totals"
	treeParam      = "tree"
	// These are only posted. A column's heading follows its name and a dot.
	rowsField    = "rows"
	columnField  = "column"
	headingField = "heading."
)

// separators are those of CSV, by their names in an address.
var separators = map[string]rune{"comma": ',', "semicolon": ';', "tab": '\t', "pipe": '|'}

func (l *List) exportRoutes() []panel.Route {
	const get, post = http.MethodGet, http.MethodPost
	path := l.config.Source.Path() + "/"
	return []panel.Route{
		{Method: get, Path: path + xlsxPath, Allow: l.canExport, Handle: l.stream("xlsx")},
		{Method: get, Path: path + csvPath, Allow: l.canExport, Handle: l.stream("csv")},
		{Method: post, Path: path + startPath, Allow: l.canExport, Handle: l.startExport},
		{Method: get, Path: path + dialogPath, Allow: l.canExport, Handle: l.showExportDialog},
		{Method: post, Path: path + dialogPath, Allow: l.canExport, Handle: l.showExportDialog},
	}
}

// ParseExport reads the query of an export's address, which has the list's parameters
// and any of format, separator, totals and tree.
func ParseExport(rawQuery string) (e Export, _ error) {
	var rest []string
	for pair := range strings.SplitSeq(rawQuery, "&") {
		name, raw, _ := strings.Cut(pair, "=")
		value, _ := url.QueryUnescape(raw)
		if own, valid := e.set(name, value); !own {
			rest = append(rest, pair)
		} else if !valid {
			return e, malformed(name, raw)
		}
	}
	e.Query = strings.Join(rest, "&")
	return e, nil
}

func malformed(name, value string) error {
	return &panel.Error{Status: http.StatusBadRequest, Message: "table.problem.malformed", Params: []any{"Name", name, "Value", brief(value)}}
}

func (e *Export) set(name, value string) (own, valid bool) {
	yes, err := strconv.ParseBool(value)
	switch name {
	case formatParam:
		e.CSV = value == "csv"
		return true, e.CSV || value == "xlsx"
	case separatorParam:
		e.Separator, valid = separators[value]
		return true, valid
	case totalsParam:
		e.Totals = yes
	case treeParam:
		e.Tree = yes
	default:
		return false, false
	}
	return true, err == nil
}

func (l *List) stream(format string) func(*panel.Context) error {
	return func(c *panel.Context) error {
		asked, err := ParseExport(c.RawQuery())
		if err != nil {
			return err
		}
		asked.set(formatParam, format)
		file, err := l.Export(c, asked)
		if err != nil {
			return err
		}
		return file.send(c)
	}
}

func (f *File) send(c *panel.Context) error {
	return c.Download(f.Name(), export.ContentType(f.extension()), func(c *panel.Context, w io.Writer) error {
		_, err := f.Write(c, w, nil)
		return err
	})
}

// postedExport reads the request's address, and what the dialog or a selection adds.
func postedExport(c *panel.Context) (Export, error) {
	e, err := ParseExport(c.RawQuery())
	form := c.Form()
	for _, name := range []string{formatParam, separatorParam, totalsParam} {
		if value := form.Get(name); value != "" && err == nil {
			if _, valid := e.set(name, value); !valid {
				err = malformed(name, value)
			}
		}
	}
	if form.Has(columnField) {
		e.Columns = []ExportColumn{}
	}
	for _, name := range form[columnField] {
		if name != "" {
			e.Columns = append(e.Columns, ExportColumn{name, strings.TrimSpace(form.Get(headingField + name))})
		}
	}
	switch rows := form.Get(rowsField); rows {
	case "", "all":
	case "page":
		e.Page = true
	case "selection":
		e.Keys, e.Except = postedSelection(form)
	default:
		return e, malformed(rowsField, rows)
	}
	return e, err
}

func postedSelection(form url.Values) (keys, except []string) {
	list := func(name string) []string { return strings.Fields(strings.Join(form[name], " ")) }
	if form.Get(posted.All) != "" {
		return nil, list(posted.Except)
	}
	return append([]string{}, list(posted.Keys)...), nil
}

// startExport answers with the file, or starts a job for a large one. The browser itself has posted, so
// anything but a file is told on the page that asked.
func (l *List) startExport(c *panel.Context) error {
	sent, err := l.sendOrQueue(c)
	if sent {
		return nil
	}
	if err != nil {
		status, reason := c.Explain(err)
		if status == http.StatusForbidden || status == http.StatusNotFound || status == http.StatusBadRequest {
			return err
		}
		c.Toast(themes.Notice{Title: c.T("table.export.failed"), Text: reason, Color: themes.Danger, Duration: -1})
	}
	return c.Redirect(l.back(c))
}

func (l *List) back(c *panel.Context) string {
	return c.Local(c.Form().Get(backField), c.Referrer(l.config.Host.List(c)))
}

func (l *List) sendOrQueue(c *panel.Context) (sent bool, _ error) {
	asked, err := postedExport(c)
	if err != nil {
		return false, err
	}
	file, err := l.Export(c, asked)
	if err != nil {
		return false, err
	}
	count, err := file.Count(c)
	if err != nil {
		return false, err
	}
	if count <= c.Limits().ExportRows {
		err := file.send(c)
		return err == nil, err
	}
	title := c.T("table.export.job", "Count", count, "Plural", l.config.Source.Plural())
	if _, err := l.exportTask.Start(c, panel.NewJob{Title: title, Once: c.Address() + " " + c.Form().Encode()}, asked); err != nil {
		return false, err
	}
	c.Toast(c.JobStarted(title))
	return false, nil
}

func (l *List) addExportTask() {
	l.exportTask = panel.NewTask("export "+l.config.Source.Path(), l.runExport).Resumable()
	l.table.mistakes.Include(l.exportTask.Register(l.config.Registry))
}

func (l *List) runExport(c *panel.Context, asked Export) error {
	file, err := l.Export(c, asked)
	if err != nil {
		return err
	}
	total, err := file.Count(c)
	if err != nil {
		return err
	}
	job, rows := c.Job(), 0
	err = job.SetFile(c, file.Name(), func(w io.Writer) (err error) {
		rows, err = file.Write(c, w, func(rows int) { job.Progress(rows, total) })
		return err
	})
	if err == nil {
		c.Toast(themes.Notice{Title: c.T("table.export.ready"), Text: c.T("table.export.holds", "Name", file.Name(), "Count", rows), Color: themes.Success})
	}
	return err
}
