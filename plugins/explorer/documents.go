package explorer

import (
	"errors"
	"strings"

	"github.com/a-h/templ"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

func isRefusal(err error) bool {
	return errors.Is(err, panel.ErrNotFound) || errors.Is(err, panel.ErrForbidden)
}

func (e *Explorer[F, D]) declareDocuments(folderColumn string) {
	e.upload = e.uploadAction()
	e.download = actions.New[D]("download").LabelFunc(sayOf[D]("explorer.download")).Icon("arrow-down-tray").Download(e.sendDocuments)
	e.documents.Table(e.documentTable).Infolist(e.details).ListPage(e.arrange).
		Form(func(f *form.Form[D], d *D) {
			f.Text(&e.document(d).Name).LabelFunc(say("explorer.name")).Required().FullWidth()
		}).
		Scope(panel.Scopes(e.documentScope, func(c *panel.Context, rows *gorm.DB) *gorm.DB {
			if e.folderScope == nil {
				return rows
			}
			folder := clause.Column{Table: clause.CurrentTable, Name: folderColumn}
			return rows.Where("? IS NULL OR ? IN (?)", folder, folder, c.Related(new(F)).Select("ID"))
		}))
}

func (e *Explorer[F, D]) documentTable(t *table.Table[D], record *D) {
	d := e.document(record)
	t.Text(&d.Name).LabelFunc(say("explorer.name")).Searchable().Sortable().AlwaysShown().Content(func(c *panel.Context) templ.Component {
		own := t.Record(c)
		return nameCell(e.document(own).Name, e.document(own).Kind.look(), e.thumbnail(c, own))
	})
	t.Text(&d.Kind).LabelFunc(say("explorer.type")).Sortable().Format(func(c *panel.Context) string { return c.T(e.document(t.Record(c)).Kind.look().label) })
	t.Number(&d.Size).LabelFunc(say("explorer.size")).Sortable().Content(func(c *panel.Context) templ.Component {
		return plain(c.Locale().Bytes(e.document(t.Record(c)).Size))
	})
	t.Date(&d.UpdatedAt).LabelFunc(say("explorer.changed")).Sortable()
	t.Text(&d.Folder).LabelFunc(say("explorer.folder")).Hidden()
	t.TreeFilter(&d.Folder).LabelFunc(say("explorer.folder")).WithoutDescendants()
	t.SelectFilter(&d.Kind).Name("type").LabelFunc(say("explorer.type")).OptionsFunc(kindOptions).Multiple()
	t.DefaultSort(&d.Name, table.Ascending)
	t.PerPage(25, 50, 100)
	t.WithoutViews()

	rename := actions.Edit[D]().Name("rename").LabelFunc(sayOf[D]("explorer.rename")).Color("").Width(themes.Medium)
	move := e.moveAction()
	t.RowActions(actions.Group(actions.View[D]().LabelFunc(sayOf[D]("explorer.preview")), e.download, rename, move, actions.Delete[D]()))
	t.BulkActions(e.download, move, actions.Delete[D]())
	t.HeaderActions(e.upload)
	t.EmptyActions()
}

// thumbnail is the address of a picture that is small enough to be shown in a list, or "".
func (e *Explorer[F, D]) thumbnail(c *panel.Context, record *D) string {
	const largest = 256 << 10
	if d := e.document(record); d.Size <= largest && (panel.File{Type: d.Type}).IsImage() && panel.SourceOf[D](c).Allows(c, access.View, record) {
		return c.FileURL(record, d.Path)
	}
	return ""
}

// arrange puts the folders beside the list, and gives the buttons the chosen one.
func (e *Explorer[F, D]) arrange(c *panel.Context, page *panel.Page) error {
	trail, err := e.trail(c, c.QueryValue(folderParam))
	if err != nil {
		return err
	}
	var chosen *uint
	var names []string
	key := ""
	for _, f := range trail {
		names, chosen = append(names, e.folder(f).Name), &e.folder(f).ID
	}
	if page.Actions = nil; chosen != nil {
		key, page.Actions = keyOf(*chosen), append(page.Actions, e.fetch.Button(trail[len(trail)-1]))
	}
	page.Subtitle = strings.Join(names, " / ")
	page.Actions = append(page.Actions, e.newFolder.Button(nil, chosenFolder.Is(chosen)), e.upload.Button(nil, chosenFolder.Is(chosen)))
	page.Body = layout(c, panel.SourceOf[D](c).Any(), chosen == nil, e.folders.ShowAt(key), page.Body)
	return nil
}

// placing is the input of an upload or a move.
type placing struct {
	Folder *uint
	Files  []string
}

// mostUploads is how many files one upload takes.
const mostUploads = 100

func (e *Explorer[F, D]) folderField(f *form.Form[placing], in *placing) *form.TreeSelectField {
	return f.TreeSelect(&in.Folder).From(new(F)).LabelFunc(say("explorer.folder")).FullWidth().Rule(func(c *panel.Context) error {
		if id := f.Draft(c).Folder; id != nil {
			_, err := panel.SourceOf[F](c).Find(c, keyOf(*id))
			if isRefusal(err) {
				return form.Refuse("explorer.closed_folder")
			}
			return err
		}
		return nil
	})
}

func (e *Explorer[F, D]) moveAction() *actions.Action[D] {
	return actions.Ask("move", func(f *form.Form[placing], in *placing) {
		e.folderField(f, in).DefaultFunc(func(c *panel.Context) any {
			if d := actions.Record[D](c); d != nil {
				return e.document(d).FolderID
			}
			return nil
		})
	}, func(_ *panel.Context, d *D, in *placing) error {
		e.document(d).FolderID, e.document(d).Folder = in.Folder, nil
		return nil
	}).LabelFunc(sayOf[D]("explorer.move")).Icon("folder-arrow-down").
		SuccessFunc(func(c *panel.Context, d *D) string { return c.T("tree.moved", "Title", e.document(d).Name) })
}

func (e *Explorer[F, D]) uploadAction() *actions.Action[D] {
	return actions.Ask("upload", func(f *form.Form[placing], in *placing) {
		f.File(&in.Files).LabelFunc(say("explorer.files")).Accept(e.types...).MaxSize(e.maxSize).MaxFiles(mostUploads).Required().FullWidth()
		e.folderField(f, in).DefaultFunc(func(c *panel.Context) any { return chosenFolder.Get(c) })
	}, func(c *panel.Context, _ *D, in *placing) error { return e.store(c, in) }).
		Ability(access.Create).LabelFunc(sayOf[D]("explorer.upload")).Icon("arrow-up-tray").Color(themes.Primary)
}

// store makes a document of each uploaded file.
func (e *Explorer[F, D]) store(c *panel.Context, in *placing) error {
	files, err := c.Files().Find(c, in.Files...)
	if err != nil {
		return err
	}
	for _, file := range files {
		_, err := panel.SourceOf[D](c).Create(c, panel.Change[D]{BeforeSave: func(c *panel.Context, record *D) error {
			e.document(record).Hold(file)
			e.document(record).FolderID = in.Folder
			for _, hook := range e.onUpload {
				if err := hook(c, record); err != nil {
					return err
				}
			}
			return nil
		}})
		if err != nil {
			return err
		}
	}
	c.Toast(themes.Notice{Title: c.T("explorer.uploaded", "Count", len(files)), Color: themes.Success})
	// The form has kept the files, which from now on stay for as long as a document holds them.
	return c.Files().Release(c, in.Files...)
}
