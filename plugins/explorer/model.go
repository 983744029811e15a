package explorer

import (
	"slices"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Folder is embedded in your model of a folder.
type Folder struct {
	ID        uint
	Name      string `gorm:"size:200;not null"`
	ParentID  *uint  `gorm:"index"`
	CreatedAt time.Time
	UpdatedAt time.Time
}

func (f *Folder) folder() *Folder { return f }

// Document is embedded in your model of a document, whose folders have the model F.
type Document[F any] struct {
	ID   uint
	Name string `gorm:"size:255;not null"`
	// FolderID is nil for a document in no folder.
	FolderID *uint `gorm:"index"`
	Folder   *F
	// Path is that of the stored file, and Type its media type.
	Path      string `gorm:"size:191;not null"`
	Type      string `gorm:"size:127"`
	Kind      Kind   `gorm:"size:16"`
	Size      int64
	CreatedAt time.Time
	UpdatedAt time.Time
}

func (d *Document[F]) document() *Document[F] { return d }

// Hold makes the document stand for a stored file, as one from [panel.Files.Add] is, and gives it that one's name.
func (d *Document[F]) Hold(file panel.File) {
	d.Name, d.Path, d.Type, d.Size, d.Kind = file.Name, file.Path, file.Type, file.Size, kindOf(file.Type)
}

type folderModel[F any] interface {
	*F
	folder() *Folder
}

type documentModel[F, D any] interface {
	*D
	document() *Document[F]
}

// Kind is the family of a file's type, by which documents are filtered and grouped.
type Kind string

// The kinds.
const (
	Image        Kind = "image"
	PDF          Kind = "pdf"
	Text         Kind = "text"
	Spreadsheet  Kind = "spreadsheet"
	Presentation Kind = "presentation"
	Audio        Kind = "audio"
	Video        Kind = "video"
	Archive      Kind = "archive"
	Other        Kind = "other"
)

type kindLook struct {
	kind Kind
	// label is an id in the message catalogue.
	label, icon string
	color       themes.Color
	// marks are parts of the media types of this kind.
	marks []string
}

// kinds are asked in this order, and the last takes all.
var kinds = []kindLook{
	{Image, "explorer.kind.image", "photo", themes.Primary, []string{"image/"}},
	{PDF, "explorer.kind.pdf", "document", themes.Danger, []string{"/pdf"}},
	{Spreadsheet, "explorer.kind.spreadsheet", "table-cells", themes.Success, []string{"spreadsheet", "ms-excel", "/csv", "/tab-separated"}},
	{Presentation, "explorer.kind.presentation", "presentation-chart-bar", themes.Warning, []string{"presentation", "ms-powerpoint"}},
	{Text, "explorer.kind.text", "document-text", themes.Info, []string{"text/", "wordprocessing", "msword", "opendocument.text", "/rtf", "/json"}},
	{Audio, "explorer.kind.audio", "musical-note", themes.Primary, []string{"audio/"}},
	{Video, "explorer.kind.video", "film", themes.Primary, []string{"video/"}},
	{Archive, "explorer.kind.archive", "archive-box", themes.Gray, []string{"/zip", "gzip", "-tar", "7z-", "rar", "bzip", "/zstd", "-xz"}},
	{Other, "explorer.kind.other", "paper-clip", themes.Gray, []string{""}},
}

func kindOf(mediaType string) Kind {
	return kinds[slices.IndexFunc(kinds, func(k kindLook) bool {
		return slices.ContainsFunc(k.marks, func(mark string) bool { return strings.Contains(mediaType, mark) })
	})].kind
}

func (k Kind) look() kindLook {
	if at := slices.IndexFunc(kinds, func(own kindLook) bool { return own.kind == k }); at >= 0 {
		return kinds[at]
	}
	return kinds[len(kinds)-1]
}

func kindOptions(c *panel.Context) (options []panel.Option) {
	for _, k := range kinds {
		options = append(options, panel.Option{Value: k.kind, Label: c.T(k.label)})
	}
	return options
}
