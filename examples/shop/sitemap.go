package shop

import (
	"encoding/xml"
	"net/http"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
)

// sitemap serves /sitemap.xml. It shows a plugin of the simplest kind: one route.
type sitemap struct{}

func (sitemap) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/sitemap.xml", Site: true, Public: true, Handle: showSitemap})
}

// sitemapLength is the most addresses that one sitemap may hold.
const sitemapLength = 50_000

func showSitemap(c *panel.Context) error {
	type entry struct {
		Address string `xml:"loc"`
		Changed string `xml:"lastmod,omitempty"`
	}
	var set struct {
		XMLName xml.Name `xml:"http://www.sitemaps.org/schemas/sitemap/0.9 urlset"`
		Entries []entry  `xml:"url"`
	}
	for _, link := range siteLinks {
		set.Entries = append(set.Entries, entry{Address: c.Origin() + link.URL})
	}
	query := published(c, c.DB()).Select("id", "slug", "updated_at").Order("published_at DESC").Limit(sitemapLength - len(siteLinks))
	err := signal.NewQuery[Post](query).Each(c, func(post *Post) error {
		set.Entries = append(set.Entries, entry{c.Origin() + post.address(), post.UpdatedAt.UTC().Format(time.DateOnly)})
		return nil
	})
	if err != nil {
		return err
	}
	document, err := xml.MarshalIndent(set, "", "  ")
	if err != nil {
		return err
	}
	c.Send("application/xml; charset=utf-8", append([]byte(xml.Header), document...))
	return nil
}
