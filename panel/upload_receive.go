package panel

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/tungsten-panel/tungsten/themes"
)

// A file is posted under its control's name, after the control's signed [Upload]
// and the CSRF token. The kernel stores it, and leaves a text in its place: the
// file's ticket, or the reason why it was refused. So a handler sees only texts,
// whether a script has sent the file ahead or a plain form has brought it along.
const (
	uploadRoute   = "/files"
	uploadPrefix  = "_upload."
	uploadPurpose = "upload"
	refusalMark   = "!"
)

const (
	filesInPost = 100
	// skippedBytes bounds the refused files that are read past to save the rest of their form.
	skippedBytes = 1 << 30
)

// receiver takes the files of one post.
type receiver struct {
	c *Context
	// body bounds all that is not a file.
	body    *bounded
	files   int
	skipped int64
}

func (r *receiver) receive(name, filename string, part io.Reader) error {
	if filename == "" {
		return nil // No file was chosen.
	}
	r.files++
	if !r.c.OnSite() {
		// The time limit is for queries, and a file takes as long as the user's line needs.
		defer r.c.restartClock()
	}
	content := &filePart{receiver: r, part: part}
	text, err := r.store(name, cleanFileName(filename), content)
	if content.broken != nil {
		return explainBody(content.broken)
	}
	if invalid, ok := errors.AsType[Invalid](err); ok {
		text = refusalMark + invalid.text(r.c.Locale())
	} else if err != nil {
		text = refusalMark + r.c.T("upload.not_stored", "Name", cleanFileName(filename), "Reference", r.c.report(err))
	}
	if r.files <= filesInPost+1 {
		r.c.form.Add(name, text)
	}
	tooMuch := &Error{Status: http.StatusRequestEntityTooLarge, Message: "upload.post_too_large", Params: []any{"Refusal", strings.TrimPrefix(text, refusalMark)}}
	skipped, err := io.Copy(io.Discard, &bounded{content, skippedBytes - r.skipped, tooMuch})
	if r.skipped += skipped; err != nil {
		return explainBody(err)
	}
	return nil
}

// store returns the ticket of the file, or an Invalid.
func (r *receiver) store(name, filename string, content *filePart) (string, error) {
	c := r.c.With(r.c.Context) // Whatever holds on to this one never sees the clock restart.
	if r.files > filesInPost {
		return "", refuseFile("upload.too_many_at_once", "Limit", filesInPost)
	}
	if err := c.identify(); err != nil {
		return "", err
	}
	var u Upload
	if c.user == nil || !c.hasCSRFToken() || !c.Verify(uploadPurpose, c.form.Get(uploadPrefix+name), &u) || c.route.Allow != nil && !c.route.Allow(c) {
		return "", refuseFile("upload.again", "Name", filename)
	}
	content.patient = true
	digest := sha256.New()
	file, err := c.Files().store(c.With(c.unhurried), "", filename, io.TeeReader(content, digest), u)
	if err != nil {
		return "", err
	}
	ticket := c.FileTickets(file.Path)[0]
	c.received = append(c.received, ticket, fmt.Sprintf("%q %x", filename, digest.Sum(nil)))
	return ticket, nil
}

// withoutFreshTickets puts each file that came with the post in the place of its ticket.
// A post that is sent again gets new tickets, and must still be known as the same.
func (c *Context) withoutFreshTickets(text string) string {
	return strings.NewReplacer(c.received...).Replace(text)
}

// filePart reads a file out of the body, and remembers whether the body broke off.
type filePart struct {
	*receiver
	part    io.Reader
	patient bool
	broken  error
}

func (f *filePart) Read(p []byte) (int, error) {
	if f.patient {
		f.c.request.allowTime()
	}
	n, err := f.part.Read(p)
	if f.body.left += int64(n); err != nil && !errors.Is(err, io.EOF) {
		f.broken = err
	}
	return n, err
}

// serveUpload answers a script that has sent one file, with that file's row.
func serveUpload(c *Context) error {
	const name = "file"
	var u Upload
	if !c.Verify(uploadPurpose, c.form.Get(uploadPrefix+name), &u) {
		return errExpired
	}
	files, err := u.Accept(c, c.form[name], nil)
	if err != nil {
		return err
	}
	if len(files) != 1 {
		return errMalformedBody
	}
	return c.Fragment(themes.UploadRow(themes.Field{}, u.uploader(c), c.describeFile(nil, files[0])))
}
