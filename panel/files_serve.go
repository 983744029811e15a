package panel

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"mime"
	"net/http"
	"path"
	"reflect"
	"slices"
	"strconv"
	"strings"

	"github.com/tungsten-panel/tungsten/internal/filetype"
	"github.com/tungsten-panel/tungsten/panel/access"
)

const (
	publicFileRoute  = uploadRoute + "/:name"
	privateFileRoute = uploadRoute + "/:pass/:name"
	// filePolicy gives a file that is opened by itself no scripts and an origin of its own.
	filePolicy = "sandbox; default-src 'none'; style-src 'unsafe-inline'; frame-ancestors 'none'"
)

// FileURL returns the address of the stored file with a path, without a query. It is
// "" for a path that the panel did not make, and for a private file on a public page.
//
// A public file's address works for anybody. A private file's works for this user
// alone, so calling FileURL is what decides that they may see it. record, which may be
// nil, is a pointer to the stored record that the page shows. If that has a resource,
// the address also stops working when the user may no longer view the record.
func (c *Context) FileURL(record any, stored string) string {
	switch id := fileID(stored); {
	case id == "":
		return ""
	case strings.HasPrefix(stored, publicFolder+"/"):
		return c.own() + uploadRoute + "/" + path.Base(stored)
	case c.user == nil:
		return ""
	default:
		pass := c.fileSignature("pass "+id, fileText.EncodeToString([]byte(c.nameRecord(record))))
		return c.own() + uploadRoute + "/" + pass + "/" + path.Base(stored)
	}
}

// nameRecord returns "slug/key", or "" for a record that the user reaches through no source.
func (c *Context) nameRecord(record any) string {
	pointer := reflect.ValueOf(record)
	if pointer.Kind() != reflect.Pointer || pointer.IsNil() {
		return ""
	}
	for _, s := range c.viewable(pointer.Type().Elem()) {
		if s.model.Key.Of(record) != s.model.Key.Of(s.model.New()) {
			return s.slug + "/" + s.model.Key.Of(record)
		}
	}
	return ""
}

// viewable returns those sources of a model that the user may view.
func (c *Context) viewable(t reflect.Type) []*AnySource {
	return slices.DeleteFunc(slices.Clone(c.panel.allSources), func(s *AnySource) bool {
		return s.model.Schema.ModelType != t || !c.Can(access.View, s.slug)
	})
}

// checkRecord fails unless some source shows the user the record that nameRecord has named.
func (c *Context) checkRecord(name string) error {
	slug, key, _ := strings.Cut(name, "/")
	at := slices.IndexFunc(c.panel.allSources, func(s *AnySource) bool { return s.slug == slug })
	if at < 0 {
		return ErrNotFound
	}
	m, refusal := c.panel.allSources[at].model, ErrForbidden
	for _, s := range c.viewable(m.Schema.ModelType) {
		if _, refusal = s.including(trashed).Find(c, key); !errors.Is(refusal, ErrNotFound) && !errors.Is(refusal, ErrForbidden) {
			break
		}
	}
	return refusal
}

func (c *Context) requestedFile() (*fileRow, error) {
	rows, err := c.Files().rows(c, []string{publicFolder + "/" + c.Param("name")})
	if err == nil && rows[0] == nil {
		err = ErrNotFound
	}
	if err != nil {
		return nil, err
	}
	return rows[0], nil
}

func servePublicFile(c *Context) error {
	row, err := c.requestedFile()
	if err != nil {
		return err
	}
	if !row.Public {
		return ErrNotFound
	}
	return c.sendFile(row, "public, max-age=31536000, immutable")
}

func servePrivateFile(c *Context) error {
	row, err := c.requestedFile()
	if err != nil {
		return err
	}
	record, valid := c.signedFileText("pass "+row.ID, c.Param("pass"))
	if !valid {
		return ErrNotFound
	}
	if record != "" {
		if err := c.checkRecord(record); err != nil {
			return err
		}
	}
	// The browser asks each time, and so never shows its copy to somebody who has signed out.
	return c.sendFile(row, "private, no-cache")
}

func (c *Context) sendFile(row *fileRow, caching string) error {
	tag := strconv.Quote(row.ID)
	c.SetHeader("Cache-Control", caching)
	c.SetHeader("ETag", tag)
	c.response.policy = filePolicy
	if strings.Contains(c.Header("If-None-Match"), tag) {
		c.Status(http.StatusNotModified)
		return nil
	}
	start, length, partial := byteRange(c.Header("Range"), row.Size)
	if partial && length <= 0 {
		c.Status(http.StatusRequestedRangeNotSatisfiable).SetHeader("Content-Range", fmt.Sprintf("bytes */%d", row.Size))
		return nil
	}
	content, err := c.panel.config.Storage.Open(c.panel.base, row.Path)
	if errors.Is(err, fs.ErrNotExist) {
		c.report(fmt.Errorf("the storage has lost the file %s: %w", row.Path, err))
		return ErrNotFound
	}
	if err != nil {
		return err
	}
	c.response.stream, c.response.length = fileBody{io.LimitReader(content, length), content}, length
	if partial {
		c.Status(http.StatusPartialContent).SetHeader("Content-Range", fmt.Sprintf("bytes %d-%d/%d", start, start+length-1, row.Size))
		if _, err := content.Seek(start, io.SeekStart); err != nil {
			return err
		}
	}
	disposition := "attachment"
	if filetype.IsPicture(row.Type) {
		disposition = "inline"
	}
	c.SetHeader("Content-Type", filetype.Harmless(row.Type))
	c.SetHeader("Content-Disposition", mime.FormatMediaType(disposition, map[string]string{"filename": row.Name}))
	c.SetHeader("Accept-Ranges", "bytes")
	return nil
}

type fileBody struct {
	io.Reader
	io.Closer
}

// byteRange reads a Range header with one range, which a player needs to seek. Any
// other header asks for the whole file.
func byteRange(header string, size int64) (start, length int64, partial bool) {
	bounds, inBytes := strings.CutPrefix(header, "bytes=")
	from, to, dashed := strings.Cut(bounds, "-")
	first, firstErr := strconv.ParseInt(from, 10, 64)
	last, lastErr := strconv.ParseInt(to, 10, 64)
	switch {
	case !inBytes || !dashed || last < 0:
		return 0, size, false
	case from == "" && lastErr == nil:
		return size - min(last, size), min(last, size), true
	case firstErr == nil && to == "":
		return first, size - first, true
	case firstErr == nil && lastErr == nil && first <= last:
		return first, min(last, size-1) - first + 1, true
	default:
		return 0, size, false
	}
}
