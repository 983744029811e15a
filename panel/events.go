package panel

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"time"
)

const (
	eventsRoute = "/events"
	// heartbeat keeps proxies from closing a quiet stream, and lets the browser
	// notice a dead one.
	heartbeat = 15 * time.Second
	// longestWait bounds how long a browser can put off a region's first check.
	longestWait = 10 * time.Second
)

// watch is a region that a browser shows.
type watch struct {
	Address string `json:"address"`
	Digest  string `json:"digest"`
	// Wait puts off the first check by milliseconds, so that a costly page which
	// the user leaves at once is not rendered twice.
	Wait int64 `json:"wait"`
}

// serveEvents streams which of a browser's regions have become stale. The request
// lists them all, so any instance can serve it. The stream holds no data, and needs
// no login of its own: each region is checked as the visitor who asked.
func (p *Panel) serveEvents(c *Context) error {
	var watches []watch
	if json.Unmarshal([]byte(c.form.Get("watches")), &watches) != nil || len(watches) == 0 {
		return errMalformedBody
	}
	if limit := c.Limits().LiveRegions; len(watches) > limit {
		return &Error{Status: http.StatusRequestEntityTooLarge, Message: "error.too_many_regions", Params: []any{"Limit", limit}}
	}
	ctx, cancel := context.WithCancel(p.streaming)
	s := &eventStream{ctx: ctx, cancel: cancel, events: make(chan string)}
	s.unread.Reset(": open\n\n")
	s.open.Store(int64(len(watches)))
	for i, w := range watches {
		go s.follow(p, c.request, i, w)
	}
	c.request.watch(cancel)
	c.SetHeader("Content-Type", "text/event-stream")
	c.SetHeader("X-Accel-Buffering", "no")
	c.response.stream = s
	return nil
}

// eventStream is the body of the answer. The server reads it until it ends.
type eventStream struct {
	ctx    context.Context
	cancel context.CancelFunc
	events chan string
	unread strings.Reader
	// open counts the regions that are still followed.
	open atomic.Int64
}

func (s *eventStream) follow(p *Panel, visitor *request, index int, w watch) {
	select {
	case <-time.After(time.Duration(min(w.Wait, longestWait.Milliseconds())) * time.Millisecond):
	case <-s.ctx.Done():
		return
	}
	ctx, end := context.WithCancel(s.ctx)
	p.replay(visitor, w.Address).Subscribe(ctx, func(now outcome, err error) {
		if err == nil && now.Status == http.StatusOK && now.Digest == w.Digest {
			return
		}
		// A fault of the server may pass. A refusal is final, and the browser
		// learns its cause when it asks for the region.
		final := err == nil && now.Status < http.StatusInternalServerError && now.Digest == ""
		w.Digest = now.Digest
		select {
		case s.events <- fmt.Sprintf("data: {\"region\":%d,\"digest\":%q,\"final\":%t}\n\n", index, now.Digest, final):
		case <-ctx.Done():
		}
		if final {
			if end(); s.open.Add(-1) == 0 {
				s.cancel()
			}
		}
	})
}

func (s *eventStream) Read(into []byte) (int, error) {
	if s.unread.Len() == 0 {
		select {
		case event := <-s.events:
			s.unread.Reset(event)
		case <-time.After(heartbeat):
			s.unread.Reset(":\n\n")
		case <-s.ctx.Done():
			return 0, io.EOF
		}
	}
	return s.unread.Read(into)
}

func (s *eventStream) Close() error {
	s.cancel()
	return nil
}
