package panel

import (
	"context"
	"io"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/signal"
)

// refreshing reports whether the request asks for one region instead of a page.
func (c *Context) refreshing() bool { return c.reads() && c.Header(region.RefreshHeader) != "" }

// scripted reports whether the panel's script made the request for a part of a
// page, and so can show neither an error page nor a login page.
func (c *Context) scripted() bool { return c.Header(region.RefreshHeader) != "" }

// Impatient returns a Context for figures that a page can do without at first.
// It waits for aggregates no longer than Limits.FigureTime, as with
// [signal.WithPatience]. Show [themes.Pending] for those that are not ready, and
// the browser fetches the page again for them. That request waits.
func (c *Context) Impatient() *Context {
	if c.scripted() || c.WantsJSON() {
		return c
	}
	return c.With(signal.WithPatience(c, c.Limits().FigureTime))
}

// region renders content ahead of the element around it, whose watch it completes.
func (c *Context) region(content templ.Component, watch *region.Watch, started time.Time) (templ.Component, error) {
	html, digest, err := new(region.Frame).Render(c.rendering(), content)
	watch.Digest, watch.Cost = digest, time.Since(started)
	return templ.ComponentFunc(func(_ context.Context, w io.Writer) error {
		_, err := w.Write(html)
		return err
	}), err
}

// sendRegion answers a refresh.
func (c *Context) sendRegion(content templ.Component) error {
	frame := region.Frame{Known: c.Header(region.RefreshHeader)}
	html, digest, err := frame.Render(c.rendering(), content)
	if err == nil {
		c.SetHeader(region.DigestHeader, digest)
		c.Send(htmlType, html)
	}
	return err
}
