package widgets

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/url"
	"runtime/debug"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/table"
)

// BoardConfig is what the holder of a page says of its widgets. A resource does that for you.
type BoardConfig struct {
	// Name tells the page from all others that have widgets. It holds no comma.
	Name         string
	Above, Below []Widget
	// List is the page's table, whose rows the widgets follow, or nil.
	List *table.List
	// OnRecord is true of a page about one record.
	OnRecord bool
	// Allow says who gets the page, and so who may follow its widgets' links. If it is nil, nobody may.
	Allow func(c *panel.Context) bool
}

// Board is the widgets of one page, whose route must be Live. A nil one has none.
type Board struct {
	config       BoardConfig
	above, below []*placed
}

// NewBoard returns the board, or the mistakes in its widgets. Those that need another resource are found later in [panel.New].
func NewBoard(r *panel.Registry, config BoardConfig) (*Board, error) {
	b := &Board{config: config}
	var mistakes declare.Mistakes
	for i, each := range slices.Concat(config.Above, config.Below) {
		if each == nil {
			mistakes.Add("one of the widgets is nil")
			continue
		}
		p := &placed{widget: each.declared(), board: b, links: map[int]*link{}}
		if mistakes.Include(p.mistakes.Err()); b.find(p.key) != nil {
			mistakes.At(p.site, "two widgets of one page have the key %q", p.key)
		}
		if i < len(config.Above) {
			b.above = append(b.above, p)
		} else {
			b.below = append(b.below, p)
		}
		r.Finally(func() error { return p.content.prepare(r, p) })
	}
	return b, mistakes.Err()
}

func (b *Board) all() []*placed {
	if b == nil {
		return nil
	}
	return slices.Concat(b.above, b.below)
}

func (b *Board) find(key string) *placed {
	for _, p := range b.all() {
		if p.key == key {
			return p
		}
	}
	return nil
}

func allowed(c *panel.Context, all []*placed) []*placed {
	return slices.DeleteFunc(slices.Clone(all), func(p *placed) bool { return !p.allows(c) })
}

// Params returns those parameters of the request's address that hold the state of the board's tables.
func (b *Board) Params(c *panel.Context) url.Values {
	if b == nil {
		return nil
	}
	params, _ := url.ParseQuery(c.RawQuery()) // What is malformed is for its table to report.
	for name := range params {
		if key, _, dotted := strings.Cut(name, "."); !dotted || b.find(key) == nil {
			delete(params, name)
		}
	}
	return params
}

// Around puts the widgets above and below a page's body. They load when the page is shown. record may be nil.
func (b *Board) Around(c *panel.Context, page *panel.Page, record any) {
	if b != nil {
		c = stage{board: b, record: record}.in(c)
		query := b.followed(c)
		page.Body = templ.Join(grid(c, "above", allowed(c, b.above), query), page.Body, grid(c, "below", allowed(c, b.below), query))
	}
}

// followed is the part of the page's query that decides the widgets' rows. A new page or a new sort leaves them as they are.
func (b *Board) followed(c *panel.Context) string {
	if b.config.List == nil || c.RawQuery() == "" {
		return ""
	}
	params, _ := url.ParseQuery(c.RawQuery())
	count := len(params)
	for _, name := range []string{"page", "per_page", "after", "before", "sort", "columns", "group"} {
		params.Del(name)
	}
	if len(params) < count {
		params.Set("page", "1") // Without any parameter the address would open a saved view.
	}
	return params.Encode()
}

// Serve answers a request that asks for one of the widgets with [panel.Context.Part]. record may be nil.
func (b *Board) Serve(c *panel.Context, record any) error {
	return stage{board: b, record: record}.serve(c)
}

// patience is how long one request waits for a widget's figures. The browser then asks again, so
// that slow widgets take turns at its six connections instead of holding them. It doubles with
// each try, since figures whose table is written to meanwhile must be started anew.
func patience(c *panel.Context) time.Duration {
	const mostDoublings = 10
	tries, _ := strconv.Atoi(c.Header(region.TriesHeader))
	return time.Second << min(max(tries, 0), mostDoublings)
}

// unloaded is the digest of a widget that the browser must ask for.
const unloaded = "-"

func (s stage) serve(c *panel.Context) error {
	p := s.board.find(c.Part())
	if p == nil {
		return panel.ErrNotFound
	}
	c = s.in(c)
	page, asking := panel.Page{Title: c.T(p.title)}, c.Header(region.RefreshHeader)
	if asking != "" && asking != region.All && p.kind != tableKind {
		c = c.With(signal.WithPatience(c, patience(c)))
	}
	send := func(content templ.Component) error {
		if asking == "" {
			content = alone(p, content)
		}
		return c.RenderPart(content, page)
	}
	switch err := p.attempt(c, send); {
	case err == nil:
		return nil
	case errors.Is(err, signal.ErrPending):
		c.SetHeader(region.DigestHeader, unloaded)
		return nil
	case errors.Is(err, panel.ErrForbidden) && asking == "":
		return err
	case errors.Is(err, panel.ErrForbidden):
		return send(gone())
	default:
		_, message := c.Explain(err)
		return send(failure(c, p, message))
	}
}

func (p *placed) attempt(c *panel.Context, send func(templ.Component) error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("the widget %q: panic: %v\n%s", p.key, cause, debug.Stack())
		}
	}()
	if !p.allows(c) {
		return panel.ErrForbidden
	}
	content, err := p.content.draw(c, p)
	if err != nil {
		return fmt.Errorf("the widget %q: %w", p.key, err)
	}
	return send(content)
}

// address is where the widget loads from. A table keeps its own state in the page's query, so it takes all of that.
func (p *placed) address(c *panel.Context, query string) string {
	if p.kind == tableKind {
		query = c.RawQuery()
	}
	return c.PartAddress(p.key, query)
}

// steady keeps a text that differs each time, such as an error's reference, from making the widget stale.
func steady(content templ.Component) templ.Component {
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error { return region.Apart(ctx, w, "<!--failure-->", content) })
}
