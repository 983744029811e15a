package panel

import (
	"cmp"
	"context"
	"errors"
	"io"
	"math"
	"net"
	"net/http"
	"net/url"
	"strings"
	"sync"
	"time"

	"github.com/a-h/templ"
	"github.com/gofiber/fiber/v2"
	"github.com/valyala/fasthttp"
)

// server is the only part of Tungsten that knows Fiber. It copies each request
// out of Fiber's reused buffers, and copies the finished response back.
type server struct {
	panel *Panel
	app   *fiber.App

	mu        sync.Mutex
	listeners []net.Listener
	closed    bool
}

// headerBytes is larger than the default of 4 KiB, which the address of a filtered list outgrows.
const headerBytes = 32 << 10

// readTime is how long a client may take to send a request, or pause in an upload.
const readTime = time.Minute

// tooLargeHeader marks a request whose body was announced as over the limit.
const tooLargeHeader = "Tungsten-Too-Large"

func newServer(p *Panel) *server {
	s := &server{panel: p}
	s.app = fiber.New(fiber.Config{
		DisableStartupMessage: true,
		CaseSensitive:         true,
		// Files go to the storage as they arrive, so the kernel applies the limits itself.
		StreamRequestBody: true,
		BodyLimit:         math.MaxInt,
		// Otherwise a stranger's multipart body is parsed before any check.
		DisablePreParseMultipartForm: true,
		ReadBufferSize:               headerBytes,
		// There is no WriteTimeout, because it would cut a long export.
		ReadTimeout:  readTime,
		IdleTimeout:  2 * time.Minute,
		ErrorHandler: s.refuse,
	})
	s.app.Server().HeaderReceived = s.checkLength
	path := p.config.Path
	for _, route := range p.routes {
		handler := s.handler(func(c *Context) error { return c.dispatch(route) })
		if route.Method == http.MethodGet {
			s.app.Get(p.pathOf(route), handler)
		} else {
			s.app.Post(p.pathOf(route), handler)
		}
	}
	s.app.Get("/", s.handler(func(c *Context) error { return c.Redirect(c.URL()) }))
	missing := &Route{Allow: SignedIn, Handle: func(*Context) error { return ErrNotFound }}
	s.app.Use(s.handler(func(c *Context) error {
		if !strings.HasPrefix(c.request.URL.Path, path+"/") || !c.reads() {
			return ErrNotFound
		}
		return c.dispatch(missing)
	}))
	return s
}

func (s *server) serve(listener net.Listener) error {
	s.mu.Lock()
	closed := s.closed
	if s.listeners = append(s.listeners, listener); len(s.listeners) == 1 && !closed {
		go s.panel.sweepRegularly(s.panel.streaming)
		s.panel.jobs.start(s.panel.streaming)
	}
	s.mu.Unlock()
	if closed {
		return listener.Close()
	}
	return s.app.Listener(listener)
}

// checkLength keeps the server from waiting for a body that will be refused.
func (s *server) checkLength(header *fasthttp.RequestHeader) fasthttp.RequestConfig {
	if header.ContentLength() > s.panel.config.Limits.FormBytes && multipartBoundary(string(header.ContentType())) == "" {
		header.SetContentLength(0)
		header.Del("Expect")
		header.Set(tooLargeHeader, "true")
	}
	return fasthttp.RequestConfig{}
}

func (s *server) shutdown(ctx context.Context) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.closed = true
	err := s.app.ShutdownWithContext(ctx)
	// Fiber misses a listener that it was given a moment ago.
	for _, listener := range s.listeners {
		_ = listener.Close()
	}
	return err
}

// refuse answers a request that Fiber could not read.
func (s *server) refuse(fc *fiber.Ctx, err error) error {
	refusal := &Error{Status: http.StatusBadRequest, Message: "error.request", Params: []any{"Cause", err.Error()}}
	if failure, ok := errors.AsType[*fiber.Error](err); ok {
		refusal.Status = failure.Code
	}
	if refusal.Status == http.StatusRequestHeaderFieldsTooLarge {
		refusal.Message, refusal.Params = "error.address_too_long", []any{"Limit", headerBytes}
	}
	return s.handler(func(*Context) error { return refusal })(fc)
}

func (s *server) handler(handle func(*Context) error) fiber.Handler {
	return func(fc *fiber.Ctx) error {
		body, handle := newRequestBody(fc), handle
		if fc.Get(tooLargeHeader) != "" {
			body.whole, handle = false, func(*Context) error { return errBodyTooLarge(s.panel.config.Limits.FormBytes) }
		}
		reply := s.panel.handle(s.panel.base, readRequest(fc, body), handle)
		if !body.whole {
			// What is left of the body must not be taken for the next request.
			fc.Context().SetConnectionClose()
		}
		fc.Status(reply.status)
		for name, values := range reply.header {
			for _, value := range values {
				fc.Response().Header.Add(name, value)
			}
		}
		if reply.stream != nil {
			// If the stream fails, the connection breaks without the final chunk,
			// so that no client takes half a file for a whole one.
			fc.Response().SetBodyStream(reply.stream, int(cmp.Or(reply.length, -1)))
		} else {
			fc.Response().SetBody(reply.body)
		}
		if reply.buffer != nil {
			templ.ReleaseBuffer(reply.buffer)
		}
		return nil
	}
}

func readRequest(fc *fiber.Ctx, body io.Reader) *request {
	in := fc.Request()
	r := &request{
		Request: &http.Request{
			Method:     string(in.Header.Method()),
			URL:        &url.URL{Path: string(in.URI().PathOriginal()), RawQuery: string(in.URI().QueryString())},
			Host:       string(in.Header.Host()),
			Header:     http.Header{},
			RemoteAddr: fc.Context().RemoteAddr().String(),
		},
		tls:       fc.Context().IsTLS(),
		params:    map[string]string{},
		body:      body,
		allowTime: func() { _ = fc.Context().Conn().SetReadDeadline(time.Now().Add(readTime)) },
		watch:     func(left func()) { watchClient(fc, left) },
	}
	in.Header.VisitAll(func(name, value []byte) { r.Header.Add(string(name), string(value)) })
	// AllParams would panic for a request that has matched no route.
	for _, name := range fc.Route().Params {
		r.params[name] = strings.Clone(unescape(fc.Params(name)))
	}
	return r
}

// requestBody tells a body that has ended from one that was cut short, which Fiber's does not.
type requestBody struct {
	fc *fiber.Ctx
	// left is negative for a body that comes in chunks.
	left  int
	whole bool
}

func newRequestBody(fc *fiber.Ctx) *requestBody {
	length := fc.Request().Header.ContentLength()
	return &requestBody{fc: fc, left: length, whole: length == 0 || fc.Context().RequestBodyStream() == nil}
}

func (b *requestBody) Read(p []byte) (int, error) {
	if b.whole {
		return 0, io.EOF
	}
	n, err := b.fc.Context().RequestBodyStream().Read(p)
	b.left -= n
	if errors.Is(err, io.EOF) {
		if b.whole = b.left == 0 || b.left < 0 && b.connected(); !b.whole {
			err = io.ErrUnexpectedEOF
		}
	}
	return n, err
}

// connected reports whether chunks have ended with the last one, and not with the connection.
func (b *requestBody) connected() bool {
	b.fc.Context().SetConnectionClose()
	conn := b.fc.Context().Conn()
	_ = conn.SetReadDeadline(time.Now().Add(5 * time.Millisecond))
	_, err := conn.Read(make([]byte, 1))
	return !errors.Is(err, io.EOF)
}

// watchClient reads from the connection until it closes, so no further request can follow on it.
func watchClient(fc *fiber.Ctx, left func()) {
	fc.Context().SetConnectionClose()
	conn := fc.Context().Conn()
	_ = conn.SetReadDeadline(time.Time{})
	go func() {
		_, _ = io.Copy(io.Discard, conn)
		left()
	}()
}
