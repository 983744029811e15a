package panel

import (
	"bufio"
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"path"
	"slices"
	"strings"
	"sync"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/filetype"
	"github.com/tungsten-panel/tungsten/panel/storage"
)

// File is a stored file.
type File struct {
	// Path is what a record holds, and the file's key in the storage, such as
	// "private/invoices/k5x…q2.pdf".
	Path string
	// Name is what the file was called where it came from. It is the user's text.
	Name string
	// Type is the media type of the content. It is "" for a path that the panel does not know.
	Type string
	Size int64
}

// IsImage reports whether a browser can show the file in an img element.
func (f File) IsImage() bool { return filetype.IsPicture(f.Type) || f.Type == filetype.SVG }

// Files are a panel's stored files. Its methods check no permission. In a request,
// give them the request's [Context].
type Files struct{ panel *Panel }

// Files returns the stored files.
func (p *Panel) Files() Files { return Files{p} }

// Files returns the stored files.
func (c *Context) Files() Files { return Files{c.panel} }

// system is the database of the files' rows, which is the save's transaction where it can be.
func (f Files) system(ctx context.Context) *gorm.DB {
	if c := From(ctx); c != nil && f.panel.systemDB == f.panel.db {
		return c.DB().WithContext(ctx)
	}
	return f.panel.systemDB.WithContext(ctx)
}

// file describes the row, which may be nil, under the path that a record has for it.
func (r *fileRow) file(stored string) File {
	if r == nil {
		return File{Path: stored, Name: path.Base(stored)}
	}
	return File{Path: stored, Name: r.Name, Type: r.Type, Size: r.Size}
}

// Find describes the files with these paths, in their order and with one query.
func (f Files) Find(ctx context.Context, paths ...string) ([]File, error) {
	rows, err := f.rows(ctx, paths)
	if err != nil {
		return nil, err
	}
	files := make([]File, len(paths))
	for i, path := range paths {
		files[i] = rows[i].file(path)
	}
	return files, nil
}

// Open reads a file. The error for a missing one matches io/fs.ErrNotExist.
func (f Files) Open(ctx context.Context, path string) (io.ReadSeekCloser, error) {
	rows, err := f.rows(ctx, []string{path})
	if err != nil {
		return nil, err
	}
	if rows[0] == nil {
		return nil, fmt.Errorf("the panel has no file %q: %w", path, fs.ErrNotExist)
	}
	return f.panel.config.Storage.Open(ctx, rows[0].Path)
}

// NewFile describes a file for [Files.Add].
type NewFile struct {
	// Name is what the file is called when it is downloaded.
	Name string
	// Folder may be "". Characters that do not suit a path become dashes.
	Folder string
	Public bool
}

// Add stores a file that the program has made, of any size and type. Like an upload,
// it is swept unless a file field's column comes to hold its path, or [Files.Keep] is
// called. Call it before a save, not inside one.
func (f Files) Add(ctx context.Context, file NewFile, content io.Reader) (File, error) {
	return f.store(ctx, file.Folder, cleanFileName(file.Name), content, Upload{Public: file.Public, MaxBytes: math.MaxInt64})
}

func (f Files) store(ctx context.Context, folder, name string, content io.Reader, u Upload) (File, error) {
	buffered := bufio.NewReaderSize(content, filetype.HeadBytes)
	head, err := buffered.Peek(filetype.HeadBytes)
	if err != nil && !errors.Is(err, io.EOF) {
		return File{}, err
	}
	if len(head) == 0 {
		return File{}, refuseFile("upload.empty", "Name", name)
	}
	mediaType, extension := filetype.Detect(head, name)
	if err := u.checkType(name, mediaType); err != nil {
		return File{}, err
	}
	id, now := strings.ToLower(rand.Text()[:fileIDLength]), time.Now().Unix()
	row := &fileRow{
		ID: id, Path: filePath(u.Public, folder, id+extension), Name: name, Type: mediaType, Public: u.Public,
		Table: u.Column.Table, Column: u.Column.Column, Created: now, Unused: now,
	}
	// The row comes first, so that the sweep finds whatever a crash leaves.
	if err := f.system(ctx).Create(row).Error; err != nil {
		return File{}, err
	}
	limit := u.maxBytes(f.panel)
	counted := &bounded{buffered, limit, errors.New("the file is over its limit")}
	err = f.panel.config.Storage.Put(ctx, row.Path, counted, storage.Options{Type: mediaType})
	if counted.left < 0 {
		err = u.tooLarge(f.panel, name)
	}
	if row.Size = limit - counted.left; err == nil {
		err = f.system(ctx).Model(row).Update("size", row.Size).Error
	}
	if err != nil {
		_ = f.remove(ctx, row) // The sweep tries again.
		return File{}, err
	}
	return row.file(row.Path), nil
}

func (f Files) remove(ctx context.Context, row *fileRow) error {
	if err := f.panel.config.Storage.Delete(ctx, row.Path); err != nil {
		return fmt.Errorf("cannot delete the file %s: %w", row.Path, err)
	}
	return f.system(ctx).Delete(row).Error
}

// Keep spares files from the sweep until [Files.Release]. It is for those whose paths
// are stored anywhere but in a [FileColumn]. Inside a save, it counts only if that commits.
func (f Files) Keep(ctx context.Context, paths ...string) error { return f.setKept(ctx, paths, true) }

// Release undoes [Files.Keep]: the files are swept once no [FileColumn] holds their paths.
// Call it inside the save that drops the paths, or else after that has committed.
func (f Files) Release(ctx context.Context, paths ...string) error {
	return f.setKept(ctx, paths, false)
}

func (f Files) setKept(ctx context.Context, paths []string, kept bool) error {
	// Either way the files have been in use until now, however long ago they were uploaded.
	set := func(ctx context.Context) error {
		return f.update(ctx, fileIDs(paths), map[string]any{"kept": kept, "unused": 0})
	}
	if c := From(ctx); c != nil && c.db != f.panel.db && f.panel.systemDB != f.panel.db {
		// The save may hold the only writer that the SystemDB has.
		c.afterHandler(func(c *Context) error { return set(c) })
		return nil
	}
	return set(ctx)
}

// filesInQuery keeps a statement within what every database can bind.
const filesInQuery = 5000

func (f Files) update(ctx context.Context, ids []string, changes map[string]any) error {
	for some := range slices.Chunk(ids, filesInQuery) {
		if err := f.system(ctx).Model(&fileRow{}).Where("id IN ?", some).Updates(changes).Error; err != nil {
			return err
		}
	}
	return nil
}

// knownFiles lets one query read all files of a request, however many fields ask.
type knownFiles struct {
	mu   sync.Mutex
	rows map[string]*fileRow
	// expected are the paths that will probably be asked for.
	expected []string
	formRead bool
}

func (k *knownFiles) expect(paths []string) {
	k.mu.Lock()
	defer k.mu.Unlock()
	k.expected = append(k.expected, paths...)
}

// rows returns the row of each path, or nil for one that the panel does not know.
func (f Files) rows(ctx context.Context, paths []string) ([]*fileRow, error) {
	known, c := &knownFiles{}, From(ctx)
	if c != nil {
		known = &c.files
	}
	known.mu.Lock()
	defer known.mu.Unlock()
	isRead := func(id string) bool {
		_, read := known.rows[id]
		return read
	}
	if ids := slices.DeleteFunc(fileIDs(paths), isRead); len(ids) > 0 {
		if c != nil && !known.formRead {
			known.expected, known.formRead = append(known.expected, c.postedFiles()...), true
		}
		ids = slices.DeleteFunc(fileIDs(append(known.expected, paths...)), isRead)
		if err := known.read(f.system(ctx), ids); err != nil {
			return nil, err
		}
	}
	rows := make([]*fileRow, len(paths))
	for i, path := range paths {
		rows[i] = known.rows[fileID(path)]
	}
	return rows, nil
}

func (k *knownFiles) read(db *gorm.DB, ids []string) error {
	if k.expected = nil; k.rows == nil {
		k.rows = map[string]*fileRow{}
	}
	for some := range slices.Chunk(ids, filesInQuery) {
		var found []*fileRow
		if err := db.Where("id IN ?", some).Find(&found).Error; err != nil {
			return err
		}
		for _, id := range some {
			k.rows[id] = nil
		}
		for _, row := range found {
			k.rows[row.ID] = row
		}
	}
	return nil
}

// postedFiles returns the paths of all tickets in the post.
func (c *Context) postedFiles() (paths []string) {
	for name, texts := range c.form {
		if !c.form.Has(uploadPrefix + name) {
			continue
		}
		for _, text := range texts {
			if path, valid := c.signedFileText("ticket", text); valid {
				paths = append(paths, path)
			}
		}
	}
	return paths
}
