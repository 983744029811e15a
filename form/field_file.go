package form

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// FileField takes uploads, and stores their paths.
type FileField struct {
	Field[*FileField]
	control *fileControl
}

// File adds an upload of any type of file. target is a text, which holds the path of
// one file, or a JSON list for several. [panel.Context.FileURL] makes an address of a path.
func (f *Form[T]) File(target any) *FileField { return f.scope.file(target, false) }

// Image is [Form.File] for pictures, which it shows. Unless [FileField.Accept] says
// otherwise, it takes PNG, JPEG, GIF, WebP and AVIF.
func (f *Form[T]) Image(target any) *FileField { return f.scope.file(target, true) }

func (s *scope) file(target any, images bool) *FileField {
	control := &fileControl{Upload: panel.Upload{Images: images}}
	control.field = s.add(s.resolve(target, display.Text), control)
	if accessor := control.field.accessor(); accessor != nil {
		control.Multiple, control.Column = accessor.Kind == model.JSON, s.columnOf(accessor)
	}
	field := &FileField{control: control}
	return field.bind(field, control.field)
}

// Accept takes only files whose content has one of these media types, such as
// "application/pdf" or "image/*".
func (f *FileField) Accept(types ...string) *FileField {
	f.control.Types = types
	return f
}

// MaxSize is the most bytes that a file can have. The default is Limits.FileBytes.
func (f *FileField) MaxSize(bytes int64) *FileField {
	f.control.MaxBytes = bytes
	return f
}

// Multiple keeps a JSON list of files in a text column, or at a [panel.JSONPath].
func (f *FileField) Multiple() *FileField {
	f.control.Multiple = true
	if accessor := f.field.accessor(); accessor != nil && !accessor.Direct() {
		accessor.Kind = model.JSON
	}
	return f
}

// MinFiles refuses a list of fewer than n files, unless it is empty.
func (f *FileField) MinFiles(n int) *FileField {
	f.control.MinFiles = n
	return f
}

// MaxFiles refuses a list of more than n files.
func (f *FileField) MaxFiles(n int) *FileField {
	f.control.MaxFiles = n
	return f
}

// Public lets anybody read new files who has their address. Without it, a file can be
// read only by a signed-in user to whom a page has shown it.
func (f *FileField) Public() *FileField {
	f.control.Public = true
	return f
}

// Folder puts new files in a folder of the storage, such as "products/manuals".
func (f *FileField) Folder(name string) *FileField {
	f.control.folder = constant(name)
	return f
}

// FolderFunc chooses the folder as the record is saved, when the [Form.Draft] of a new one has
// no generated key yet. The name may hold users' text: see [panel.Context.PlaceFile].
func (f *FileField) FolderFunc(folder func(c *panel.Context) string) *FileField {
	f.control.folder = asked(folder)
	return f
}

// columnOf returns the column that holds a value, be it inside the JSON of repeaters.
// It is the zero one for a value that no table holds.
func (s *scope) columnOf(accessor *model.Accessor) panel.FileColumn {
	for s.owner != nil && s.owner.accessor() != nil && s.owner.accessor().Kind != model.Children {
		s, accessor = s.owner.scope, s.owner.accessor()
	}
	if accessor.Column == nil || accessor.Column.Loose || !s.model.Dialect.Supported() {
		return panel.FileColumn{}
	}
	return panel.FileColumn{Table: s.model.Schema.Table, Column: accessor.Column.DBName}
}

// fileControl posts a ticket for each file. The kernel has made tickets of a plain post's files too.
type fileControl struct {
	panel.Upload
	field  *field
	folder func(*part) string
}

var _ viewer = (*fileControl)(nil)

// shortestFileColumn holds a path without a folder.
const shortestFileColumn = 50

func (f *fileControl) check() error {
	accessor := f.field.accessor()
	switch length := accessor.Length(); {
	case accessor.Kind != model.JSON && (accessor.Kind != model.Text || accessor.Direct() && !accessor.Column.FreeText()):
		return fmt.Errorf("%s cannot hold the paths of files, which need a string or a JSON list of strings", accessor)
	case accessor.Kind == model.JSON && accessor.Set(f.field.scope.model.New(), `["a"]`) != nil:
		return fmt.Errorf("%s is JSON, but not a list of strings", accessor)
	case length > 0 && length < shortestFileColumn:
		return fmt.Errorf("%s holds %d characters, and a file's path needs %d or more", accessor, length, shortestFileColumn)
	case f.Column == panel.FileColumn{}:
		return f.Check()
	default:
		return errors.Join(f.Check(), f.Column.Register(f.field.scope.registry))
	}
}

func (*fileControl) traits() traits { return traits{omitsEmpty: true, files: true} }

func (*fileControl) normal(texts []string) []string {
	return slices.DeleteFunc(slices.Clone(texts), func(text string) bool { return text == "" })
}

func (f *fileControl) paths(value any) []string {
	if f.Multiple {
		return f.normal(model.SplitList(value))
	}
	return f.normal([]string{model.Text.Format(value)})
}

func (f *fileControl) value(in *input, paths []string) (any, error) {
	value := last(paths)
	if f.Multiple {
		value = model.JoinList(model.Text, paths)
	}
	if length := in.accessor().Length(); length > 0 && len([]rune(value)) > length {
		return nil, Refuse("invalid.too_long")
	}
	return value, nil
}

func (f *fileControl) cleared(in *input) any {
	if f.Multiple {
		return "[]"
	}
	return in.empty()
}

func (f *fileControl) texts(c *panel.Context, value any) []string {
	return c.FileTickets(f.paths(value)...)
}

func (f *fileControl) parse(in *input) (any, error) {
	files, err := f.Accept(in.c(), in.texts, f.paths(in.initial))
	if err != nil {
		return nil, err
	}
	paths := make([]string, len(files))
	for i, file := range files {
		paths[i] = file.Path
	}
	return f.value(in, paths)
}

// finish gives new files their folder, and spares those that the sweep could not find.
func (f *fileControl) finish(in *input, value any) (_ any, err error) {
	c, paths, held := in.c(), f.paths(value), f.paths(in.initial)
	var added []string
	for i, path := range paths {
		if slices.Contains(held, path) {
			continue
		}
		if f.folder != nil {
			if paths[i], err = c.PlaceFile(path, f.folder(in.part)); err != nil {
				return nil, err
			}
		}
		added = append(added, path)
	}
	if f.Column == (panel.FileColumn{}) {
		if err := c.Files().Keep(c, added...); err != nil {
			return nil, err
		}
	}
	value, err = f.value(in, paths)
	if invalid, ok := errors.AsType[panel.Invalid](err); ok {
		invalid[0].Field = in.name
	}
	return value, err
}

// shownRecord is the stored record whose page shows the input, or nil.
func (in *input) shownRecord() any {
	if root := in.part.sheet.root; !root.isNew() && root.scope.model.Dialect.Supported() {
		return root.base
	}
	return nil
}

func (f *fileControl) render(in *input) (templ.Component, error) {
	return f.Control(in.c(), in.view(), in.shownRecord()), nil
}

func (f *fileControl) show(in *input) (templ.Component, error) {
	if paths := f.paths(in.accessor().Get(in.stored())); len(paths) > 0 {
		return in.c().FileList(in.shownRecord(), paths, f.Images), nil
	}
	return showValue(display.Value{}, ""), nil
}

func (f *fileControl) describe(in *input) string {
	names := f.paths(in.accessor().Get(in.stored()))
	files, _ := in.c().Files().Find(in.c(), names...) // The paths can stand for the names.
	for i, file := range files {
		names[i] = file.Name
	}
	return strings.Join(names, ", ")
}
