package table

import (
	"net/url"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/posted"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// exportButtons are the ways to a file: a workbook, CSV, and the dialog.
type exportButtons struct{ xlsx, csv, dialog themes.Action }

// addExports gives the page its buttons, whose addresses spell out what the user's memory adds to its own.
func (q *query) addExports(v *view) {
	if !q.canExport(q.c) || v.single {
		return
	}
	all := q.state.with(func(s *state) {
		s.Sort, s.Columns, s.perPage = sortText(q.chosenOrder()), q.arranged().Columns, 0
	}).alone()
	page := all
	page.perPage, page.page, page.after, page.before = q.pageSize(), v.page.number, q.state.after, q.state.before
	lastPage := !v.page.hasNext && q.table.paging != Cursor || !v.page.hasNext && !v.page.hasPrevious
	few := v.page.counted && v.page.total <= q.c.Limits().ExportRows || lastPage && v.page.from+len(v.rows) <= q.c.Limits().ExportRows
	v.exports = q.exportButtons(q.c, v.Place, all.query(), page.query(), few)
}

// exportButtons makes links of the buttons if the rows are known to be few. Otherwise the server decides.
func (l *List) exportButtons(c *panel.Context, at Place, query, pageQuery string, few bool) *exportButtons {
	address := func(path string, parts ...string) string {
		return strings.TrimRight(l.config.Source.URL(c, path)+"?"+strings.Trim(strings.Join(parts, "&"), "&"), "?")
	}
	button := func(format, label, path, icon string) themes.Action {
		own := themes.Action{Label: label, Icon: icon, URL: address(path, query), Attributes: templ.Attributes{"id": at.id("export-" + format), "hx-boost": "false"}}
		if !few {
			own.URL, own.Effect = address(startPath, formatParam+"="+format, query), themes.Downloads
		}
		return own
	}
	buttons := &exportButtons{xlsx: button("xlsx", c.T("table.export.xlsx"), xlsxPath, "arrow-down-tray"), csv: button("csv", c.T("table.export.csv"), csvPath, "")}
	buttons.csv.Attributes["aria-label"] = c.T("table.export.csv_label")
	buttons.dialog = themes.Action{
		ID: at.id("export-options"), Label: c.T("table.export.options"), Icon: "cog-6-tooth", Style: themes.AsIcon, URL: address(dialogPath, pageQuery), Effect: themes.Opens,
	}
	return buttons
}

// ofSelection is the button that opens the dialog for the selected rows.
func (b *exportButtons) ofSelection(c *panel.Context) themes.Action {
	return themes.Action{Label: c.T("table.export.submit"), Icon: "arrow-down-tray", URL: b.dialog.URL, Effect: themes.Runs}
}

// TreeExports draws the buttons that export all records in the order of Config.Outline. It is nil for a user who may not.
func (l *List) TreeExports(c *panel.Context) templ.Component {
	if !l.canExport(c) {
		return nil
	}
	const query = treeParam + "=true"
	return exportGroup(l.exportButtons(c, Place{}, query, query, false))
}

// exportDialog is what the user chooses from.
type exportDialog struct {
	address, back string
	carried       url.Values
	// rows has the usual choice first.
	rows    []themes.Choice
	columns []*column
	usual   int
}

func (l *List) showExportDialog(c *panel.Context) error {
	asked, err := ParseExport(c.RawQuery())
	if err != nil {
		return err
	}
	file, err := l.Export(c, asked)
	if err != nil {
		return err
	}
	d := &exportDialog{address: l.config.Source.URL(c, startPath) + "?" + c.RawQuery(), back: l.back(c), carried: url.Values{}}
	d.columns, d.usual = file.q.exportable(asked.Tree)
	if err := d.addRows(c, file); err != nil {
		return err
	}
	title := c.T("table.export.title", "Plural", l.config.Source.Plural())
	dialog := themes.Dialog{ID: "export", Notice: themes.Notice{Title: title}, Width: themes.Medium, Body: exportForm(c, d)}
	return c.Dialog(dialog, l.config.Host.Page(c, nil, c.T("table.export.submit")))
}

func (d *exportDialog) addRows(c *panel.Context, file *File) error {
	total, err := file.Count(c)
	if err != nil {
		return err
	}
	selected := func(count int) themes.Choice {
		return themes.Choice{Value: "selection", Label: c.T("table.export.rows.selection", "Count", count)}
	}
	if keys, except := postedSelection(c.Form()); len(keys) > 0 {
		d.rows = append(d.rows, selected(len(keys)))
		d.carried.Set(posted.Keys, strings.Join(keys, " "))
	} else if len(except) > 0 {
		d.rows = append(d.rows, selected(max(total-len(except), 0)))
		d.carried.Set(posted.All, "true")
		d.carried.Set(posted.Except, strings.Join(except, " "))
	}
	d.rows = append(d.rows, themes.Choice{Value: "all", Label: c.T("table.export.rows.all", "Count", total)})
	if !file.Tree && total > file.q.pageSize() {
		d.rows = append(d.rows, themes.Choice{Value: "page", Label: c.T("table.export.rows.page")})
	}
	return nil
}
