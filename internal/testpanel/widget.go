package testpanel

import (
	"net/http"
	"strings"

	"github.com/PuerkitoBio/goquery"

	"github.com/tungsten-panel/tungsten/internal/region"
)

// Widget loads one of the page's widgets as the script would, once its figures are ready.
func (p *Page) Widget(key string) *Page {
	p.client.t.Helper()
	for {
		if loaded := p.client.Refresh(p.Region("#widget-" + key)).Expect(http.StatusOK); loaded.Header.Get(region.DigestHeader) != "-" {
			return loaded
		}
	}
}

// Numbers returns the rows of a chart's table, each as its cells with a bar between them.
func (p *Page) Numbers() []string {
	return p.Find(".tg-numbers tbody tr").Map(func(_ int, row *goquery.Selection) string { return strings.Join(row.Children().Map(words), " | ") })
}
