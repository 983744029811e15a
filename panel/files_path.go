package panel

import (
	"cmp"
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io/fs"
	"path"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/tungsten-panel/tungsten/panel/storage"
)

// A path is "private" or "public", any folders, and a random id with the extension
// of the content's type. Only the id identifies the file, so a path stays good while
// its file moves. The rest lets an address be made without a query.
const (
	fileIDLength  = 26
	publicFolder  = "public"
	privateFolder = "private"
	// longestFolder keeps a path within the 191 characters of GORM's shortest default column.
	longestFolder = 140
	longestName   = 255
)

var (
	filePathShape = regexp.MustCompile(`^(?:private|public)/(?:.*/)?([a-z2-7]{26})(?:\.\w+)?$`)
	// fileMention finds ids in any text: a path, a JSON document, or HTML with a file's address.
	fileMention = regexp.MustCompile(`/([a-z2-7]{26})\b`)
	// fileText carries a path through the browser unchanged, whatever bytes it has.
	fileText = base64.RawURLEncoding
)

// fileID returns "" for a path that the panel cannot have made.
func fileID(path string) string {
	if match := filePathShape.FindStringSubmatch(path); match != nil {
		return match[1]
	}
	return ""
}

func fileIDs(paths []string) (ids []string) {
	for _, path := range paths {
		if id := fileID(path); id != "" {
			ids = append(ids, id)
		}
	}
	slices.Sort(ids)
	return slices.Compact(ids)
}

func filePath(public bool, folder, base string) string {
	top := privateFolder
	if public {
		top = publicFolder
	}
	return path.Join(top, cleanFolder(folder), base)
}

var notForFolders = regexp.MustCompile(`[^\pL\pM\pN_./-]+`)

// cleanFolder makes a folder of any text, since that may be a user's.
func cleanFolder(folder string) string {
	folder = notForFolders.ReplaceAllString(folder, "-")
	parts := strings.Split(strings.ToValidUTF8(folder[:min(len(folder), longestFolder)], ""), "/")
	for i, part := range parts {
		parts[i] = strings.Trim(part, ".-")
	}
	return path.Join(parts...)
}

// cleanFileName drops the folders that some browsers send, and the characters that
// no database holds or that make a name read as another.
func cleanFileName(name string) string {
	name = name[strings.LastIndexAny(name, `/\`)+1:]
	name = strings.ReplaceAll(name, "%22", `"`) // That is how a browser sends a quote.
	letters := slices.DeleteFunc([]rune(name), func(r rune) bool { return unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) })
	if len(letters) > longestName {
		const ending = 20
		letters = append(letters[:longestName-ending], letters[len(letters)-ending:]...)
	}
	return cmp.Or(strings.TrimSpace(string(letters)), "file")
}

// PlaceFile returns the path that a new upload has in a folder, for a save to store. The
// file moves there after the commit, so that no other save waits for it. A file that has
// a folder or is in use stays where it is, since other records may share it.
//
// Characters that do not suit a path become dashes, and no folder leads out of the storage.
func (c *Context) PlaceFile(stored, folder string) (string, error) {
	rows, err := c.Files().rows(c, []string{stored})
	if err != nil || rows[0] == nil {
		return stored, err
	}
	row := rows[0]
	if row.destination == "" && row.Unused != 0 && strings.Count(row.Path, "/") == 1 {
		row.destination = filePath(row.Public, folder, path.Base(row.Path))
	}
	if row.destination != "" {
		c.afterHandler(func(c *Context) error { return c.Files().move(c, row.ID, row.destination) })
	}
	return cmp.Or(row.destination, row.Path), nil
}

// move copies before it deletes, so that the row names a whole file at every moment.
func (f Files) move(ctx context.Context, id, to string) error {
	var row fileRow
	if err := f.system(ctx).Where("id = ?", id).Take(&row).Error; err != nil || row.Path == to {
		return err
	}
	store := f.panel.config.Storage
	content, err := store.Open(ctx, row.Path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil // A repeated post has moved it meanwhile.
	}
	if err == nil {
		err = errors.Join(store.Put(ctx, to, content, storage.Options{Type: row.Type}), content.Close())
	}
	if err == nil {
		err = f.update(ctx, []string{id}, map[string]any{"path": to})
	}
	if err != nil {
		return fmt.Errorf("cannot move the file %s to %s: %w", row.Path, to, err)
	}
	return store.Delete(ctx, row.Path)
}
