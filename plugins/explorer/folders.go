package explorer

import (
	"net/url"
	"slices"
	"strconv"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
	"github.com/tungsten-panel/tungsten/tree"
)

// folderParam is the filter of the documents' list that holds the chosen folder.
const folderParam = "filter[folder]"

// chosenFolder is the argument of the page's buttons.
var chosenFolder = actions.NewArgument[*uint]("folder")

func keyOf(id uint) string { return strconv.FormatUint(uint64(id), 10) }

func (e *Explorer[F, D]) declareFolders() {
	e.newFolder = actions.Create[F]().Name("new-folder").Icon("folder-plus").Color("").Width(themes.Medium).Defaults(func(c *panel.Context, f *F) error {
		e.folder(f).ParentID = chosenFolder.Get(c)
		return nil
	})
	download := func(name, label, icon string, byKind bool) *actions.Action[F] {
		return actions.New[F](name).LabelFunc(sayOf[F](label)).Icon(icon).Download(func(c *panel.Context, selection panel.Selection) error {
			return e.sendFolder(c, selection.Keys[0], byKind)
		})
	}
	plain := download("download", "explorer.download.folder", "arrow-down-tray", false)
	grouped := download("download-by-type", "explorer.download.by_kind", "rectangle-group", true)
	e.fetch = actions.Group(plain, grouped).Name("fetch").LabelFunc(sayOf[F]("explorer.download")).Icon("arrow-down-tray").Style(themes.AsButton)
	e.folders.Scope(e.folderScope).Form(e.folderForm).Tree(func(t *tree.Tree[F], f *F) {
		t.Parent(&e.folder(f).ParentID)
		t.Label(&e.folder(f).Name)
		t.IconFunc(func(*panel.Context, *F) string { return "folder" })
		t.URLFunc(e.folderURL)
		add := t.AddChild().LabelFunc(sayOf[F]("explorer.new_subfolder")).Icon("folder-plus").Width(themes.Medium)
		edit := actions.Edit[F]().LabelFunc(sayOf[F]("explorer.edit_folder")).Color("").Width(themes.Medium)
		t.NodeActions(actions.Group(add, edit, plain, grouped, actions.Delete[F]()))
		t.HeaderActions()
	})
}

func (e *Explorer[F, D]) folderURL(c *panel.Context, f *F) string {
	return panel.SourceOf[D](c).Any().URL(c) + "?" + url.Values{folderParam: {keyOf(e.folder(f).ID)}}.Encode()
}

func (e *Explorer[F, D]) folderForm(f *form.Form[F], record *F) {
	own := e.folder(record)
	f.Text(&own.Name).LabelFunc(say("explorer.name")).Required().FullWidth()
	f.TreeSelect(&own.ParentID).From(new(F)).LabelFunc(say("explorer.inside")).FullWidth()
	f.BeforeSave(func(c *panel.Context, saved *F) error {
		for _, hook := range e.onNewFolder {
			if e.folder(saved).ID != 0 {
				break
			}
			if err := hook(c, saved); err != nil {
				return err
			}
		}
		return nil
	})
}

// keepFilled refuses to delete a folder that holds documents, whoever may see them.
func (e *Explorer[F, D]) keepFilled(c *panel.Context, w panel.Writing) error {
	f, _ := w.Record.(*F)
	if w.Operation != panel.Delete && w.Operation != panel.ForceDelete {
		return nil
	}
	var count int64
	if err := c.DB().Model(new(D)).Where(e.inFolder(e.folder(f).ID)).Count(&count).Error; err != nil || count == 0 {
		return err
	}
	return panel.Halt(c.T("explorer.not_empty", "Title", e.folder(f).Name, "Count", int(count)))
}

// inFolder is a condition for GORM's Where.
func (e *Explorer[F, D]) inFolder(id uint) *D {
	condition := new(D)
	e.document(condition).FolderID = &id
	return condition
}

// trail returns a folder after those above it, as far as the user may view them.
func (e *Explorer[F, D]) trail(c *panel.Context, key string) (trail []*F, _ error) {
	for seen := map[string]bool{"": true}; !seen[key]; {
		seen[key] = true
		f, err := panel.SourceOf[F](c).Find(c, key)
		if isRefusal(err) {
			break
		} else if err != nil {
			return nil, err
		}
		if trail = slices.Insert(trail, 0, f); e.folder(f).ParentID != nil {
			key = keyOf(*e.folder(f).ParentID)
		}
	}
	return trail, nil
}
