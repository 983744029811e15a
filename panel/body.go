package panel

import (
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"net/url"
	"strings"
)

var errMalformedBody = &Error{Status: http.StatusBadRequest, Message: "error.body_malformed"}

func errBodyTooLarge(limit int) *Error {
	return &Error{Status: http.StatusRequestEntityTooLarge, Message: "error.body_too_large", Params: []any{"Limit", limit}}
}

// multipartBoundary returns "" for any other type of body.
func multipartBoundary(contentType string) string {
	if mediaType, params, _ := mime.ParseMediaType(contentType); mediaType == "multipart/form-data" {
		return params["boundary"]
	}
	return ""
}

// readForm reads the body of a post into c.form.
func (c *Context) readForm() error {
	if encoding := c.Header("Content-Encoding"); encoding != "" && encoding != "identity" {
		return &Error{Status: http.StatusUnsupportedMediaType, Message: "error.body_encoding"}
	}
	c.form = url.Values{}
	if boundary := multipartBoundary(c.Header("Content-Type")); boundary != "" {
		return c.readParts(boundary)
	}
	limit := c.Limits().FormBytes
	text, err := io.ReadAll(&bounded{c.request.body, int64(limit), errBodyTooLarge(limit)})
	if err != nil {
		return explainBody(err)
	}
	// url.ParseQuery stops at 10,000 fields, which a long repeater passes.
	for pair := range strings.SplitSeq(string(text), "&") {
		name, value, _ := strings.Cut(pair, "=")
		name, nameErr := url.QueryUnescape(name)
		value, valueErr := url.QueryUnescape(value)
		if nameErr != nil || valueErr != nil {
			return errMalformedBody
		}
		if pair != "" {
			c.form.Add(name, value)
		}
	}
	return nil
}

// readParts keeps the texts within Limits.FormBytes, and streams files to the storage.
func (c *Context) readParts(boundary string) error {
	limit := c.Limits().FormBytes
	// Each part's boundary and headers can take more room than its text.
	body := &bounded{c.request.body, 4*int64(limit) + 64<<10, errBodyTooLarge(limit)}
	texts := &bounded{left: int64(limit), beyond: body.beyond}
	files := &receiver{c: c, body: body}
	for parts := multipart.NewReader(body, boundary); ; {
		part, err := parts.NextPart()
		if err == io.EOF { //nolint:errorlint // A wrapped one is a body that was cut short.
			_, _ = io.Copy(io.Discard, body) // What follows the last part counts for nothing.
			return nil
		}
		if err != nil {
			return explainBody(err)
		}
		_, disposition, _ := mime.ParseMediaType(part.Header.Get("Content-Disposition"))
		if filename, isFile := disposition["filename"]; isFile {
			if err := files.receive(part.FormName(), filename, part); err != nil {
				return err
			}
			continue
		}
		texts.reader, texts.left = part, texts.left-int64(len(part.FormName()))
		value, err := io.ReadAll(texts)
		if err != nil {
			return explainBody(err)
		}
		c.form.Add(part.FormName(), string(value))
	}
}

func explainBody(err error) error {
	if known, ok := errors.AsType[*Error](err); ok {
		return known
	}
	return errMalformedBody
}

// bounded fails with beyond once its reader has given more than left bytes.
type bounded struct {
	reader io.Reader
	left   int64
	beyond error
}

func (b *bounded) Read(p []byte) (int, error) {
	if b.left < 0 {
		return 0, b.beyond
	}
	if int64(len(p)) > b.left {
		p = p[:b.left+1]
	}
	n, err := b.reader.Read(p)
	if b.left -= int64(n); b.left < 0 {
		return n - 1, b.beyond
	}
	return n, err
}
