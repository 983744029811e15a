package panel

import (
	"cmp"
	"context"
	"crypto/hmac"
	"errors"
	"io"
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/filetype"
	"github.com/tungsten-panel/tungsten/themes"
)

// Upload says which files a control takes. The file fields of forms and components
// are made of it, and a page or a field type of your own can be too: draw
// [Upload.Control] in a form that posts multipart/form-data and starts with
// [Context.CSRFField], and give the posted texts to [Upload.Accept].
//
// Only a signed-in user can upload, so the public site cannot.
type Upload struct {
	// Multiple takes a list of files, of which there must be at least MinFiles unless
	// there is none, and at most MaxFiles unless that is zero.
	Multiple bool `json:",omitempty"`
	MinFiles int  `json:"-"`
	MaxFiles int  `json:",omitempty"`
	// MaxBytes is the largest file. The default is Limits.FileBytes.
	MaxBytes int64 `json:",omitempty"`
	// Types are media types such as "application/pdf" or "image/*", one of which a
	// file's content must have. None means any.
	Types []string `json:",omitempty"`
	// Images shows the files as pictures. Without Types, it takes the PNG, JPEG, GIF,
	// WebP and AVIF that every browser shows.
	Images bool `json:",omitempty"`
	// Public lets anybody read the files who has their address.
	Public bool `json:",omitempty"`
	// Column is where the files' paths will be stored, if that is known. Otherwise
	// they need [Files.Keep].
	Column FileColumn `json:",omitzero"`
}

// Check reports what is wrong with the description, for a declaration to refuse.
func (u Upload) Check() error {
	if u.MaxBytes < 0 || u.MinFiles < 0 || u.MaxFiles < 0 {
		return errors.New("the limits of an upload cannot be negative")
	}
	if !u.Multiple && u.MinFiles+u.MaxFiles > 0 {
		return errors.New("MinFiles and MaxFiles need a list of files, and this holds one")
	}
	if u.MaxFiles > 0 && u.MinFiles > u.MaxFiles {
		return errors.New("MinFiles is more than MaxFiles")
	}
	return filetype.CheckPatterns(u.Types)
}

func (u Upload) types() []string {
	if u.Images && len(u.Types) == 0 {
		return filetype.Pictures
	}
	return u.Types
}

func (u Upload) maxBytes(p *Panel) int64 { return cmp.Or(u.MaxBytes, p.config.Limits.FileBytes) }

func refuseFile(message string, params ...any) error {
	return Invalid{{Message: message, Params: params}}
}

func (u Upload) tooLarge(p *Panel, name string) error {
	return refuseFile("upload.too_large", "Name", name, "Limit", p.locales.usual.Bytes(u.maxBytes(p)))
}

func (u Upload) checkType(name, mediaType string) error {
	if filetype.Matches(mediaType, u.types()) {
		return nil
	}
	return refuseFile("upload.wrong_type", "Name", name, "Types", filetype.Describe(u.types()))
}

// FileTickets returns the texts that stand for stored files in an [Upload.Control].
// A ticket is valid for this user alone, so nobody can post the path of a file that
// they were neither shown nor have uploaded.
func (c *Context) FileTickets(paths ...string) []string {
	c.files.expect(paths)
	tickets := make([]string, len(paths))
	for i, path := range paths {
		tickets[i] = c.fileSignature("ticket", fileText.EncodeToString([]byte(path)))
	}
	return tickets
}

// fileSignature returns payload with this user's signature after it.
func (c *Context) fileSignature(purpose, payload string) string {
	const size = 16
	user := ""
	if c.user != nil {
		user = c.user.ID
	}
	return payload + "~" + c.panel.mac(size, "file", purpose, user, payload)
}

// signedFileText undoes fileSignature for an encoded text.
func (c *Context) signedFileText(purpose, signed string) (string, bool) {
	payload, _, _ := strings.Cut(signed, "~")
	text, err := fileText.DecodeString(payload)
	return string(text), err == nil && hmac.Equal([]byte(signed), []byte(c.fileSignature(purpose, payload)))
}

// read returns the paths for which texts stand, and why any others do not count.
func (u Upload) read(c *Context, texts []string) (paths, refusals []string) {
	for _, text := range texts {
		if refusal, refused := strings.CutPrefix(text, refusalMark); refused {
			refusals = append(refusals, refusal)
		} else if path, valid := c.signedFileText("ticket", text); valid {
			paths = append(paths, path)
		} else if text != "" {
			refusals = append(refusals, c.T("upload.foreign"))
		}
	}
	if !u.Multiple && len(paths) > 1 {
		paths = paths[len(paths)-1:] // A plain form posts the old file before the one that replaces it.
	}
	return paths, slices.Compact(refusals)
}

// Accept returns the files for which a control's posted texts stand, in their order,
// or an [Invalid]. held are the paths that the value has had so far. They pass even if
// they break today's limits, and so does a path that the panel did not make.
func (u Upload) Accept(c *Context, texts, held []string) ([]File, error) {
	paths, refusals := u.read(c, texts)
	switch {
	case len(refusals) > 0:
		return nil, refuseFile("upload.refused", "Refusal", strings.Join(refusals, "\n"))
	case u.MaxFiles > 0 && len(paths) > u.MaxFiles:
		return nil, refuseFile("upload.too_many", "Count", u.MaxFiles)
	case len(paths) > 0 && len(paths) < u.MinFiles:
		return nil, refuseFile("upload.too_few", "Count", u.MinFiles)
	}
	rows, err := c.Files().rows(c, paths)
	if err != nil {
		return nil, err
	}
	files := make([]File, len(paths))
	for i, path := range paths {
		if files[i] = rows[i].file(path); fileID(path) != "" && !slices.Contains(held, path) {
			if err := u.admit(c, rows[i]); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}

// admit checks a file that is new to the value. Its ticket may be another control's.
func (u Upload) admit(c *Context, row *fileRow) error {
	if row == nil {
		return refuseFile("upload.gone")
	}
	if safe, err := c.Files().outlastsRequest(c, row); err != nil {
		return err
	} else if !safe {
		return refuseFile("upload.gone")
	}
	if row.Public != u.Public {
		return refuseFile("upload.foreign")
	}
	if row.Size > u.maxBytes(c.panel) {
		return u.tooLarge(c.panel, row.Name)
	}
	return u.checkType(row.Name, row.Type)
}

// Control draws the field, whose Values are texts from [Context.FileTickets] or from
// a post. record is as for [Context.FileURL].
func (u Upload) Control(c *Context, f themes.Field, record any) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) (err error) {
		if c.user == nil {
			return errors.New("panel: only a signed-in user can upload, so a public page cannot have an upload control")
		}
		paths, refusals := u.read(c, f.Values)
		uploader := u.uploader(c)
		if f.Error == "" {
			uploader.Refusals = refusals
		}
		if uploader.Files, err = c.describeFiles(record, paths); err != nil {
			return err
		}
		uploader.RulesName = uploadPrefix + f.Name
		if uploader.Rules, err = c.Sign(uploadPurpose, u); err != nil {
			return err
		}
		return themes.Upload(f, uploader).Render(ctx, w)
	})
}

func (u Upload) uploader(c *Context) themes.Uploader {
	return themes.Uploader{
		Address: c.own() + uploadRoute, Multiple: u.Multiple, MaxFiles: u.MaxFiles, MaxBytes: u.maxBytes(c.panel),
		Accept: filetype.Accept(u.types()), Types: filetype.Describe(u.types()), Images: u.Images,
	}
}

// FileList draws stored files for a page that only shows them: as pictures if images
// is set, and otherwise as links. record is as for [Context.FileURL].
func (c *Context) FileList(record any, paths []string, images bool) templ.Component {
	c.files.expect(paths)
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		files, err := c.describeFiles(record, paths)
		if err != nil {
			return err
		}
		return themes.FileList(files, images).Render(ctx, w)
	})
}

func (c *Context) describeFiles(record any, paths []string) ([]themes.File, error) {
	rows, err := c.Files().rows(c, paths)
	if err != nil {
		return nil, err
	}
	files := make([]themes.File, len(paths))
	for i, path := range paths {
		files[i] = c.describeFile(record, rows[i].file(path))
	}
	return files, nil
}

func (c *Context) describeFile(record any, file File) themes.File {
	described := themes.File{Value: c.FileTickets(file.Path)[0], Name: file.Name}
	if file.Type != "" {
		described.URL, described.Size, described.Image = c.FileURL(record, file.Path), file.Size, file.IsImage()
	}
	return described
}
