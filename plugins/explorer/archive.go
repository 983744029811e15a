package explorer

import (
	"errors"
	"io"
	"io/fs"
	"slices"
	"strings"
	"time"

	"github.com/klauspost/compress/zip"

	"github.com/tungsten-panel/tungsten/panel"
)

// archive writes a ZIP file as its entries come. It writes nothing before the first file, so
// that a download without any can still be refused.
type archive struct {
	c     *panel.Context
	zip   *zip.Writer
	names names
	// folders holds the path that each chain of folders has got, and made lists those in order.
	folders map[string]string
	made    []string

	written, forbidden int
	missing            []string
}

// step is a folder on the way to an entry. Its id tells it from others of the same name.
type step struct{ id, name string }

// entry is a document, as far as an archive needs it.
type entry struct {
	name, path string
	kind       Kind
	changed    time.Time
}

func newArchive(c *panel.Context, w io.Writer) *archive {
	return &archive{c: c, zip: zip.NewWriter(w), names: names{map[string]int{}}, folders: map[string]string{}}
}

// folder returns the path of a chain of folders.
func (a *archive) folder(chain []step) (path string) {
	id := ""
	for _, s := range chain {
		if id += "/" + s.id; a.folders[id] == "" {
			a.folders[id] = a.names.claim(path, s.name, true) + "/"
			a.made = append(a.made, a.folders[id])
		}
		path = a.folders[id]
	}
	return path
}

func (a *archive) add(chain []step, file entry) (err error) {
	name := a.names.claim(a.folder(chain), file.name, false)
	content, err := a.c.Files().Open(a.c, file.path)
	if errors.Is(err, fs.ErrNotExist) {
		a.c.Logger().Warn("an archive leaves out a document whose file is missing", "path", file.path)
		a.missing = append(a.missing, name)
		return nil
	} else if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, content.Close()) }()
	method := zip.Deflate
	if slices.Contains([]Kind{Audio, Video, Archive}, file.kind) {
		method = zip.Store // They are packed already.
	}
	w, err := a.create(name, method, file.changed)
	if a.written++; err == nil {
		_, err = io.Copy(w, content)
	}
	return err
}

func (a *archive) create(name string, method uint16, changed time.Time) (io.Writer, error) {
	return a.zip.CreateHeader(&zip.FileHeader{Name: name, Method: method, Modified: changed.In(a.c.Locale().Zone())})
}

// finish adds the folders, and the note of what was left out. empty is the refusal if there is nothing to send.
func (a *archive) finish(empty string) error {
	if a.written+len(a.missing) == 0 && a.forbidden > 0 {
		return panel.Halt(a.c.T("explorer.archive.forbidden", "Count", a.forbidden))
	} else if a.written+len(a.missing) == 0 {
		return panel.Halt(empty)
	}
	for _, folder := range a.made {
		if _, err := a.create(folder, zip.Store, time.Now()); err != nil {
			return err
		}
	}
	var note []string
	if a.missing != nil {
		note = slices.Concat([]string{a.c.T("explorer.archive.missing", "Count", len(a.missing))}, a.missing, []string{""})
	}
	if a.forbidden > 0 {
		note = append(note, a.c.T("explorer.archive.forbidden", "Count", a.forbidden), "")
	}
	if note != nil {
		w, err := a.create(a.names.claim("", a.c.T("explorer.archive.note"), false), zip.Deflate, time.Now())
		if err == nil {
			_, err = io.WriteString(w, strings.Join(note, "\r\n"))
		}
		if err != nil {
			return err
		}
	}
	return a.zip.Close()
}
