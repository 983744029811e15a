package testpanel

import (
	"bytes"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"io/fs"
	"mime/multipart"
	"net/http"
	"net/url"
	"os"
	"strings"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// Attachment is a file that a user has chosen for a field.
type Attachment struct{ Field, Name, Content string }

// PDF returns the content of a small document, which differs with the text.
func PDF(text string) string { return "%PDF-1.7\n% " + text + "\n%%EOF\n" }

// PNG returns the content of a small picture, which differs with the shade.
func PNG(shade uint8) string {
	picture := image.NewRGBA(image.Rect(0, 0, 8, 6))
	draw.Draw(picture, picture.Rect, image.NewUniform(color.RGBA{shade, 120, 255 - shade, 255}), image.Point{}, draw.Src)
	var content strings.Builder
	_ = png.Encode(&content, picture) // A Builder takes everything.
	return content.String()
}

// SubmitFiles posts the form with files, as a browser without scripts does. The texts
// that need not come before the files come after them.
func (f *Form) SubmitFiles(files ...Attachment) *Page {
	f.client.t.Helper()
	return f.client.PostFiles(f.Action, f.Values, files)
}

// PostFiles posts exactly these values and files.
func (c *Client) PostFiles(path string, values url.Values, files []Attachment, headers ...string) *Page {
	c.t.Helper()
	var body bytes.Buffer
	parts := multipart.NewWriter(&body)
	writeTexts := func(early bool) {
		for name, texts := range values {
			for _, text := range texts {
				if early == (name == "_csrf" || strings.HasPrefix(name, "_upload.") || values.Has("_upload."+name)) {
					testdb.Must(c.t, parts.WriteField(name, text))
				}
			}
		}
	}
	writeTexts(true)
	for _, file := range files {
		part, err := parts.CreateFormFile(file.Field, file.Name)
		testdb.Must(c.t, err)
		_, err = io.WriteString(part, file.Content)
		testdb.Must(c.t, err)
	}
	writeTexts(false)
	testdb.Must(c.t, parts.Close())
	return c.Do(c.Request(http.MethodPost, path, &body, append(headers, "Content-Type", parts.FormDataContentType())...))
}

// Upload sends a file ahead of its form, as the page's script does.
func (p *Page) Upload(file Attachment) *Page {
	p.client.t.Helper()
	control := p.Find(`tg-upload[data-name="` + file.Field + `"]`)
	if control.Length() == 0 {
		p.client.t.Fatalf("%s (status %d) has no upload control %s", p.url.RequestURI(), p.Status, file.Field)
	}
	values := url.Values{"_csrf": {p.Find("[name=_csrf]").AttrOr("value", "")}, "_upload.file": {control.Find("[data-rules]").AttrOr("value", "")}}
	file.Field = "file"
	return p.client.PostFiles(control.AttrOr("data-address", ""), values, []Attachment{file}, region.RefreshHeader, "-")
}

// Ticket returns the text that stands for the file in the answer to [Page.Upload].
func (p *Page) Ticket() string {
	p.client.t.Helper()
	return p.Expect(http.StatusOK).Find(".tg-file input").AttrOr("value", "")
}

// FileNames returns the names of the files that the page lists.
func (p *Page) FileNames() []string { return p.Texts(".tg-file-name") }

// Stored returns the content of each file in the site's Folder, by its path.
func (s *Site) Stored() map[string]string {
	s.t.Helper()
	stored, folder := map[string]string{}, os.DirFS(s.Folder)
	err := fs.WalkDir(folder, ".", func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		content, err := fs.ReadFile(folder, path)
		stored[path] = string(content)
		return err
	})
	if !errors.Is(err, fs.ErrNotExist) {
		testdb.Must(s.t, err)
	}
	return stored
}

// AgeFiles makes it seem that time has passed since each file was found unused. system
// is the panel's SystemDB.
func (s *Site) AgeFiles(system *gorm.DB, passed time.Duration) {
	s.t.Helper()
	testdb.Must(s.t, system.Exec("UPDATE tungsten_files SET unused = unused - ? WHERE unused <> 0", int64(passed.Seconds())).Error)
}

// SweepFully sweeps now and as if two days later, and returns how many files have gone.
func (s *Site) SweepFully(system *gorm.DB) int {
	s.t.Helper()
	first, err := s.Panel.Files().Sweep(s.t.Context())
	testdb.Must(s.t, err)
	s.AgeFiles(system, 48*time.Hour)
	second, err := s.Panel.Files().Sweep(s.t.Context())
	testdb.Must(s.t, err)
	return first + second
}
