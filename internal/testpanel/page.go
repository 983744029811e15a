package testpanel

import (
	"encoding/csv"
	"net/http"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"
	"github.com/andybalholm/cascadia"
	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// Page is an answer of the server.
type Page struct {
	Status int
	Header http.Header
	Body   string

	client   *Client
	url      *url.URL
	document *goquery.Document
}

// Expect ends the test unless the answer has the status.
func (p *Page) Expect(status int) *Page {
	p.client.t.Helper()
	if p.Status != status {
		said := p.Text("main, dialog")
		if said == "" {
			said = p.Body
		}
		p.client.t.Fatalf("%s answered %d, want %d: %.600s", p.url.RequestURI(), p.Status, status, said)
	}
	return p
}

// Follow asks for the page that a 303 leads to.
func (p *Page) Follow() *Page {
	p.client.t.Helper()
	return p.client.Get(p.Expect(http.StatusSeeOther).Header.Get("Location"))
}

// Find returns the elements that match a CSS selector.
func (p *Page) Find(selector string) *goquery.Selection {
	p.client.t.Helper()
	if p.document == nil {
		var err error
		p.document, err = goquery.NewDocumentFromReader(strings.NewReader(p.Body))
		testdb.Must(p.client.t, err)
		p.document.Find("template").Remove()
	}
	// goquery would take a selector that it cannot read for one that matches nothing.
	matcher, err := cascadia.Compile(selector)
	testdb.Must(p.client.t, err)
	return p.document.FindMatcher(matcher)
}

func words(_ int, s *goquery.Selection) string { return strings.Join(strings.Fields(s.Text()), " ") }

// Texts returns the text of each matching element, with single spaces.
func (p *Page) Texts(selector string) []string { return p.Find(selector).Map(words) }

// Text returns the text of all matching elements together.
func (p *Page) Text(selector string) string { return strings.Join(p.Texts(selector), " ") }

// Click asks for the address of the first matching link.
func (p *Page) Click(selector string) *Page {
	p.client.t.Helper()
	address, ok := p.Find(selector).First().Attr("href")
	if !ok {
		p.client.t.Fatalf("%s has no link %q", p.url.RequestURI(), selector)
	}
	return p.client.Get(p.resolve(address))
}

func (p *Page) resolve(address string) string {
	p.client.t.Helper()
	resolved, err := p.url.Parse(address)
	testdb.Must(p.client.t, err)
	return resolved.RequestURI()
}

// Rows returns the texts of a table's cells, without its actions. A cell that
// has no value is empty.
func (p *Page) Rows() (rows [][]string) {
	for _, row := range p.Find(".tg-table tbody tr:not(.tg-group)").EachIter() {
		row = row.Clone()
		row.Find(".tg-muted, .tg-muted + .tg-unseen").Remove()
		rows = append(rows, row.Find("td:not(.tg-row-actions, .tg-row-select, .tg-row-move)").Map(words))
	}
	return rows
}

// Problem returns the error that stands beside a field, or "".
func (p *Page) Problem(field string) string {
	return p.Text(`[id$="field-` + url.QueryEscape(field) + `-notes"] .tg-error`)
}

// Workbook opens the answer as an Excel file.
func (p *Page) Workbook() *excelize.File {
	p.client.t.Helper()
	book, err := excelize.OpenReader(strings.NewReader(p.Expect(http.StatusOK).Body))
	testdb.Must(p.client.t, err)
	p.client.t.Cleanup(func() { _ = book.Close() })
	return book
}

// Cells returns the first worksheet's rows as Excel shows them.
func (p *Page) Cells() [][]string {
	p.client.t.Helper()
	book := p.Workbook()
	rows, err := book.GetRows(book.GetSheetName(0))
	testdb.Must(p.client.t, err)
	return rows
}

// CSV returns the records of the answer.
func (p *Page) CSV() [][]string {
	p.client.t.Helper()
	records, err := csv.NewReader(strings.NewReader(strings.TrimPrefix(p.Expect(http.StatusOK).Body, "\uFEFF"))).ReadAll()
	testdb.Must(p.client.t, err)
	return records
}
