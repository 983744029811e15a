package explorer

import (
	"errors"
	"fmt"
	"reflect"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

// Explorer is the page of files over the models F of folders and D of documents. It is a [panel.Plugin],
// and the resource of both models.
type Explorer[F, D any] struct {
	folder   func(*F) *Folder
	document func(*D) *Document[F]

	folders   *resource.Resource[F]
	documents *resource.Resource[D]
	// folderScope and documentScope may be nil.
	folderScope, documentScope panel.Scope
	onNewFolder                []func(c *panel.Context, folder *F) error
	onUpload                   []func(c *panel.Context, document *D) error
	types                      []string
	maxSize                    int64

	upload, download *actions.Action[D]
	newFolder, fetch *actions.Action[F]
}

// New returns an explorer at the slug "files". F embeds [Folder], and D embeds [Document] of F.
func New[F, D any, PF folderModel[F], PD documentModel[F, D]]() *Explorer[F, D] {
	return &Explorer[F, D]{
		folder: func(f *F) *Folder { return PF(f).folder() }, document: func(d *D) *Document[F] { return PD(d).document() },
		folders:   resource.New[F]().Icon("folder").Simple().Unlisted().WithoutGlobalSearch(),
		documents: resource.New[D]().Slug("files").Label("file", "files").Icon("folder-open").Simple(),
	}
}

// Slug names the page in addresses, and the documents in access rules. The folders go by their model's slug.
func (e *Explorer[F, D]) Slug(slug string) *Explorer[F, D] {
	e.documents.Slug(slug)
	return e
}

// Label says what one document and several are called. The default is "file" and "files".
func (e *Explorer[F, D]) Label(singular, plural string) *Explorer[F, D] {
	e.documents.Label(singular, plural)
	return e
}

// Group puts the page under a heading in the sidebar.
func (e *Explorer[F, D]) Group(label string) *Explorer[F, D] {
	e.documents.Group(label)
	return e
}

// Accept takes only uploads whose content has one of these media types, such as "image/*".
func (e *Explorer[F, D]) Accept(types ...string) *Explorer[F, D] {
	e.types = types
	return e
}

// MaxSize is the most bytes that an upload can have. The default is Limits.FileBytes.
func (e *Explorer[F, D]) MaxSize(bytes int64) *Explorer[F, D] {
	e.maxSize = bytes
	return e
}

// FolderScope hides the folders outside scope, and their documents.
func (e *Explorer[F, D]) FolderScope(scope panel.Scope) *Explorer[F, D] {
	e.folderScope = scope
	return e
}

// Scope hides the documents outside scope.
func (e *Explorer[F, D]) Scope(scope panel.Scope) *Explorer[F, D] {
	e.documentScope = scope
	return e
}

// FolderPolicy is [resource.Resource.Policy] for folders. One that a user may not view takes none of their
// files, and is left out of their archives with all that is under it.
func (e *Explorer[F, D]) FolderPolicy(ability access.Ability, allows func(c *panel.Context, folder *F) bool) *Explorer[F, D] {
	e.folders.Policy(ability, allows)
	return e
}

// Policy is [resource.Resource.Policy] for documents. One that a user may not view is listed, but has no
// preview and is in no download.
func (e *Explorer[F, D]) Policy(ability access.Ability, allows func(c *panel.Context, document *D) bool) *Explorer[F, D] {
	e.documents.Policy(ability, allows)
	return e
}

// BeforeUpload sets your own fields in each new document, or refuses it with [panel.Halt].
func (e *Explorer[F, D]) BeforeUpload(fn func(c *panel.Context, document *D) error) *Explorer[F, D] {
	e.onUpload = append(e.onUpload, fn)
	return e
}

// BeforeNewFolder is [Explorer.BeforeUpload] for folders.
func (e *Explorer[F, D]) BeforeNewFolder(fn func(c *panel.Context, folder *F) error) *Explorer[F, D] {
	e.onNewFolder = append(e.onNewFolder, fn)
	return e
}

// Register implements [panel.Plugin].
func (e *Explorer[F, D]) Register(r *panel.Registry) error {
	statement := gorm.Statement{DB: r.DB()}
	if err := statement.Parse(new(D)); err != nil {
		return fmt.Errorf("explorer: GORM cannot read the model of documents: %w", err)
	}
	path := statement.Schema.LookUpField("Path")
	r.Guard(reflect.TypeFor[F](), panel.Guard{BeforeSave: func(c *panel.Context, w panel.Writing) (func() error, error) { return nil, e.keepFilled(c, w) }})
	e.declareFolders()
	e.declareDocuments(statement.Schema.LookUpField("FolderID").DBName)
	return errors.Join(e.folders.Register(r), e.documents.Register(r), e.newFolder.Register(r), e.fetch.Register(r),
		panel.FileColumn{Table: statement.Schema.Table, Column: path.DBName}.Register(r))
}

// say makes a text of the message catalogue depend on the request.
func say(id string) func(*panel.Context) string {
	return func(c *panel.Context) string { return c.T(id) }
}

func sayOf[T any](id string) func(*panel.Context, *T) string {
	return func(c *panel.Context, _ *T) string { return c.T(id) }
}
