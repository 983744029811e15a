package panel

import (
	"bytes"
	"encoding/json"
	"io"
	"maps"
	"net/http"
	"strings"
	"sync"
	"time"

	"github.com/klauspost/compress/gzip"
)

// response is built whole before any of it is sent, so that a failure halfway
// through a page gives an error page. Only files and events stream.
type response struct {
	status int
	header http.Header
	body   []byte
	stream io.ReadCloser
	// length is that of the stream, or zero if it is not known.
	length int64
	// policy replaces the panel's Content-Security-Policy for an uploaded file.
	policy string
	// buffer is a pooled one that may hold body. The server returns it once it has a copy.
	buffer *bytes.Buffer
}

const htmlType = "text/html; charset=utf-8"

// Send answers with a body of any type, such as a sitemap.
func (c *Context) Send(contentType string, body []byte) {
	c.response.header.Set("Content-Type", contentType)
	c.response.body = body
}

// Status sets the status of the response, which is otherwise 200.
func (c *Context) Status(code int) *Context {
	c.response.status = code
	return c
}

// SetHeader sets a header of the response.
func (c *Context) SetHeader(name, value string) { c.response.header.Set(name, value) }

// SetCookie sets a cookie that no script can read, for the panel's pages or, on
// the public site, for the whole server. With no lifetime it lasts until the
// browser closes. An empty value removes the cookie.
func (c *Context) SetCookie(name, value string, lifetime time.Duration) {
	cookie := http.Cookie{
		Name: name, Value: value, Path: c.home(), MaxAge: int(lifetime.Seconds()),
		HttpOnly: true, SameSite: http.SameSiteLaxMode, Secure: c.overHTTPS(),
	}
	if value == "" {
		cookie.MaxAge = -1
	}
	c.response.header.Add("Set-Cookie", cookie.String())
}

// JSON answers with value as JSON.
func (c *Context) JSON(value any) error {
	body, err := json.Marshal(value)
	if err != nil {
		return err
	}
	c.Send("application/json; charset=utf-8", body)
	return nil
}

// Redirect sends the browser to address with 303, and any toasts with it.
func (c *Context) Redirect(address string) error {
	c.Status(http.StatusSeeOther).SetHeader("Location", address)
	return nil
}

// Redirected reports whether [Context.Redirect] has answered the request.
func (c *Context) Redirected() bool { return c.response.status == http.StatusSeeOther }

var everyResponse = http.Header{
	"Content-Security-Policy": {contentSecurityPolicy},
	"X-Content-Type-Options":  {"nosniff"},
	"Referrer-Policy":         {"same-origin"},
	"Vary":                    {"Accept, Accept-Encoding"},
}

// finish adds the headers that every response has, and compresses the body.
func (c *Context) finish() {
	header := c.response.header
	maps.Copy(header, everyResponse)
	if c.response.policy != "" {
		header.Set("Content-Security-Policy", c.response.policy)
	}
	header.Set("Tungsten-Assets", c.edition())
	if c.Redirected() {
		c.carryToasts()
	}
	if c.Redirected() && c.scripted() {
		// A script's fetch would follow the redirect itself, unseen.
		header.Set("Tungsten-Redirect", header.Get("Location"))
		c.response.status, c.response.body = http.StatusNoContent, nil
	}
	if header.Get("Cache-Control") != "" {
		return // An asset, which is compressed once and for all, or a stored file.
	}
	header.Set("Cache-Control", "no-store")
	if len(c.response.body) > 1024 && c.acceptsGzip() {
		header.Set("Content-Encoding", "gzip")
		c.response.body = compress(c.response.body)
	}
}

func (c *Context) acceptsGzip() bool {
	for coding := range strings.SplitSeq(c.Header("Accept-Encoding"), ",") {
		if name, weight, _ := strings.Cut(strings.ReplaceAll(coding, " ", ""), ";q="); name == "gzip" {
			return weight == "" || strings.Trim(weight, "0.") != ""
		}
	}
	return false
}

var gzipWriters sync.Pool

func compress(body []byte) []byte {
	writer, ok := gzipWriters.Get().(*gzip.Writer)
	if !ok {
		writer, _ = gzip.NewWriterLevel(nil, 6) // Only a level that does not exist fails.
	}
	defer gzipWriters.Put(writer)
	var out bytes.Buffer
	writer.Reset(&out)
	_, _ = writer.Write(body) // A bytes.Buffer takes everything.
	_ = writer.Close()
	return out.Bytes()
}
