// Package region renders a part of a page that is refreshed on its own: a live
// page's content, the navigation, or a component.
//
// A region has a digest, by which the server tells whether a browser's copy is
// stale. Regions inside it, and tokens that differ in each page, are left out of it.
package region

import (
	"bytes"
	"context"
	"hash/crc32"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"
)

// The headers of a refresh.
const (
	// RefreshHeader asks for a region alone. It lists the ids of the regions
	// inside it that the browser has already, or is All.
	RefreshHeader = "Tungsten-Refresh"
	All           = "*"
	DigestHeader  = "Tungsten-Digest"
	// TriesHeader says how many times in a row the browser has been told that the region is not ready.
	TriesHeader = "Tungsten-Tries"
	// DoneHeader says that an action has run, after which the browser fetches all regions.
	DoneHeader = "Tungsten-Done"
)

// Frame is a region that is being rendered.
type Frame struct {
	// ID is "" for a region that is not a component.
	ID string
	// Known lists the inner regions that need not be rendered, as RefreshHeader does.
	Known string

	inner []string
	parts []part
}

type part struct{ standIn, html []byte }

type frameKey struct{}

// Of returns the frame that ctx renders, or nil.
func Of(ctx context.Context) *Frame {
	f, _ := ctx.Value(frameKey{}).(*Frame)
	return f
}

var castagnoli = crc32.MakeTable(crc32.Castagnoli)

// Render returns the region's HTML and its digest.
func (f *Frame) Render(ctx context.Context, content templ.Component) (html []byte, digest string, err error) {
	own := templ.GetBuffer()
	defer templ.ReleaseBuffer(own)
	if err := content.Render(templ.ClearChildren(context.WithValue(ctx, frameKey{}, f)), own); err != nil {
		return nil, "", err
	}
	rest := own.Bytes()
	// Two checksums make 64 bits at the speed of memory. Nobody gains by a collision.
	digest = strconv.FormatUint(uint64(crc32.ChecksumIEEE(rest))<<32|uint64(crc32.Checksum(rest, castagnoli)), 36)
	size := len(rest)
	for _, p := range f.parts {
		size += len(p.html)
	}
	html = make([]byte, 0, size)
	for _, p := range f.parts {
		if before, after, found := bytes.Cut(rest, p.standIn); found {
			html, rest = append(append(html, before...), p.html...), after
		}
	}
	return append(html, rest...), digest, nil
}

// Claim notes an inner region, and reports false if there is one with that id already.
func (f *Frame) Claim(id string) bool {
	taken := slices.Contains(f.inner, id)
	f.inner = append(f.inner, id)
	return !taken
}

// Knows reports whether the browser has the inner region already.
func (f *Frame) Knows(id string) bool { return f.Known == All || strings.Contains(f.Known, id) }

// Apart writes content so that the digest of the region around it sees standIn instead.
func Apart(ctx context.Context, w io.Writer, standIn string, content templ.Component) error {
	f := Of(ctx)
	if f == nil {
		return content.Render(ctx, w)
	}
	var html bytes.Buffer
	if err := content.Render(ctx, &html); err != nil {
		return err
	}
	f.parts = append(f.parts, part{[]byte(standIn), html.Bytes()})
	_, err := io.WriteString(w, standIn)
	return err
}

// Watch is how a region stays current.
type Watch struct {
	// Address is the route that renders the region again. "" does not watch.
	Address string
	Digest  string
	// Cost is how long the region took to render.
	Cost time.Duration
	// Poll, if not 0, is how often the browser refreshes the region.
	Poll time.Duration
}

// Items implements templ.Attributer, for the region's element.
func (w Watch) Items() []templ.KeyValue[string, any] {
	items := templ.OrderedAttributes{{Key: "data-tg-digest", Value: w.Digest}}
	if w.Address != "" {
		items = append(items, templ.KV[string, any]("data-tg-watch", w.Address), templ.KV[string, any]("data-tg-cost", w.Cost.Milliseconds()))
	}
	if w.Poll > 0 {
		items = append(items, templ.KV[string, any]("data-tg-poll", w.Poll.Milliseconds()))
	}
	return items
}
