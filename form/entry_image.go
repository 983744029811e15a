package form

import (
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// FileEntry is uploaded files, with their names and sizes.
type FileEntry struct{ Entry[*FileEntry] }

// Image adds the pictures of an uploaded file or a list of them, as [Form.Image] stores
// them. Whoever sees the entry can open the files, private ones too.
func (l *Infolist[T]) Image(target any) *FileEntry { return l.scope.fileEntry(target, true) }

// File is [Infolist.Image] with a row for each file in place of its picture.
func (l *Infolist[T]) File(target any) *FileEntry { return l.scope.fileEntry(target, false) }

func (s *scope) fileEntry(target any, images bool) *FileEntry {
	control := &fileEntry{s.subject(target, display.Text), images}
	if field := control.format.Field; field != nil && field.Kind != model.JSON {
		s.mustHoldText(control.format)
	}
	entry := &FileEntry{}
	return entry.bind(entry, s.addEntry(control.subject, control))
}

type fileEntry struct {
	subject
	images bool
}

var _ viewer = (*fileEntry)(nil)

func (e *fileEntry) show(in *input) (templ.Component, error) {
	paths := []string{e.text(in)}
	if e.format.Field.Kind == model.JSON || strings.HasPrefix(paths[0], "[") {
		paths = model.SplitList(paths[0])
	}
	if paths = slices.DeleteFunc(paths, func(path string) bool { return path == "" }); len(paths) == 0 {
		return noValue{}, nil
	}
	return in.c().FileList(in.shownRecord(), paths, e.images), nil
}
