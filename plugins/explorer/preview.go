package explorer

import (
	"errors"
	"io"
	"io/fs"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// longestPreview is how much of a text is shown.
const longestPreview = 32 << 10

// details is what a click on a document opens.
func (e *Explorer[F, D]) details(l *form.Infolist[D], record *D) {
	d := e.document(record)
	l.Content("", func(c *panel.Context) templ.Component { return e.preview(c, l.Stored(c)) }).LabelFunc(say("explorer.preview")).FullWidth()
	l.Text(&d.Folder).LabelFunc(say("explorer.folder"))
	l.Text(&d.Type).LabelFunc(say("explorer.type"))
	l.Content("", func(c *panel.Context) templ.Component { return plain(c.Locale().Bytes(e.document(l.Stored(c)).Size)) }).LabelFunc(say("explorer.size"))
	l.DateTime(&d.UpdatedAt).LabelFunc(say("explorer.changed"))
	l.Content("", func(c *panel.Context) templ.Component { return e.download.Button(l.Stored(c)) }).LabelFunc(say("explorer.file"))
}

func (e *Explorer[F, D]) preview(c *panel.Context, record *D) templ.Component {
	d := e.document(record)
	content, err := c.Files().Open(c, d.Path)
	if err != nil {
		c.Logger().Warn("a document's file cannot be read", "path", d.Path, "error", err)
		notice := themes.Notice{Title: c.T("explorer.unreadable", "Title", d.Name), Color: themes.Warning}
		if errors.Is(err, fs.ErrNotExist) {
			notice.Title = c.T("explorer.missing", "Title", d.Name)
		}
		return themes.Alert(notice)
	}
	defer func() { _ = content.Close() }() // It was only read.
	switch address := c.FileURL(record, d.Path); {
	case (panel.File{Type: d.Type}).IsImage():
		return picture(address, d.Name)
	case d.Kind == Audio || d.Kind == Video:
		return player(address, d.Name, d.Kind == Video)
	case strings.HasPrefix(d.Type, "text/") || strings.HasSuffix(d.Type, "/json"):
		if text, err := io.ReadAll(io.LimitReader(content, longestPreview)); err == nil {
			return excerpt(c, d.Name, strings.ToValidUTF8(strings.ReplaceAll(string(text), "\x00", ""), "\uFFFD"), d.Size > longestPreview)
		}
	}
	return themes.EmptyState(themes.Notice{Title: c.T("explorer.no_preview"), Text: c.T("explorer.no_preview.text"), Icon: d.Kind.look().icon})
}
