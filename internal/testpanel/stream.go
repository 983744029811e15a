package testpanel

import (
	"bufio"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// Region is a live part of a page.
type Region struct {
	Address string `json:"address"`
	Digest  string `json:"digest"`
}

// Region returns the first live region that matches a CSS selector.
func (p *Page) Region(selector string) Region {
	p.client.t.Helper()
	element := p.Find(selector).First()
	r := Region{element.AttrOr("data-tg-watch", ""), element.AttrOr("data-tg-digest", "")}
	if r.Address == "" {
		p.client.t.Fatalf("%s has no live region %q", p.url.RequestURI(), selector)
	}
	if state, ok := element.Attr("data-tg-state"); ok {
		r.Address += "?state=" + state
	}
	return r
}

// Refresh asks for a region alone.
func (c *Client) Refresh(r Region) *Page {
	c.t.Helper()
	return c.Get(r.Address, region.RefreshHeader, "-")
}

// Event says that a region is stale.
type Event struct {
	Region int
	Digest string
	Final  bool
}

// Stream is an open event stream.
type Stream struct {
	client *Client
	body   io.Closer
	events chan Event
}

// Watch opens the event stream at path for regions.
func (c *Client) Watch(path string, regions ...Region) *Stream {
	c.t.Helper()
	watches, err := json.Marshal(regions)
	testdb.Must(c.t, err)
	form := strings.NewReader(url.Values{"watches": {string(watches)}}.Encode())
	response, err := c.HTTP.Do(c.Request(http.MethodPost, path, form)) //nolint:bodyclose // Stream.Close closes it.
	testdb.Must(c.t, err)
	s := &Stream{c, response.Body, make(chan Event, 1000)}
	c.t.Cleanup(s.Close)
	testdb.Equal(c.t, response.Header.Get("Content-Type"), "text/event-stream")
	go func() {
		defer close(s.events)
		for lines := bufio.NewScanner(response.Body); lines.Scan(); {
			var event Event
			if data, ok := strings.CutPrefix(lines.Text(), "data:"); ok && json.Unmarshal([]byte(data), &event) == nil {
				s.events <- event
			}
		}
	}()
	return s
}

// Close leaves the stream.
func (s *Stream) Close() { _ = s.body.Close() }

// Next waits for an event. It reports false if the stream has ended.
func (s *Stream) Next() (Event, bool) {
	s.client.t.Helper()
	select {
	case event, open := <-s.events:
		return event, open
	case <-time.After(30 * time.Second):
		s.client.t.Fatal("gave up waiting for an event")
		return Event{}, false
	}
}
