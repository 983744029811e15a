package testpanel

import (
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"
)

// Form is a form of a page, holding what a browser would post.
type Form struct {
	Action string
	Values url.Values
	client *Client
}

// Form returns the first form in the page's content that is posted.
func (p *Page) Form() *Form {
	p.client.t.Helper()
	return p.FormAt(`main form[method=post], dialog form[method=post]`)
}

// FormAt returns the first form that matches a CSS selector.
func (p *Page) FormAt(selector string) *Form {
	p.client.t.Helper()
	element := p.Find(selector).First()
	if element.Length() == 0 {
		p.client.t.Fatalf("%s (status %d) has no form %q", p.url.RequestURI(), p.Status, selector)
	}
	form := &Form{Action: p.resolve(element.AttrOr("action", "")), Values: url.Values{}, client: p.client}
	for _, control := range element.Find("input[name], select[name], textarea[name]").Not("[disabled]").EachIter() {
		if value, posted := valueOf(control); posted {
			form.Values.Add(control.AttrOr("name", ""), value)
		}
	}
	return form
}

func valueOf(control *goquery.Selection) (value string, posted bool) {
	switch {
	case control.Is("textarea"):
		return strings.ReplaceAll(control.Text(), "\n", "\r\n"), true
	case control.Is("select:has([selected])"):
		return control.Find("[selected]").AttrOr("value", ""), true
	case control.Is("select"):
		return control.Find("option").AttrOr("value", ""), true
	case control.Is("[type=checkbox], [type=radio]"):
		return control.AttrOr("value", "on"), control.Is("[checked]")
	default:
		return control.AttrOr("value", ""), true
	}
}

// Set gives an input a value, whether or not the form has that input.
func (f *Form) Set(name, value string) *Form {
	f.Values.Set(name, value)
	return f
}

// Untick switches a toggle off, after which a browser posts nothing for it.
func (f *Form) Untick(name string) *Form {
	f.Values.Del(name)
	return f
}

// Submit posts the form.
func (f *Form) Submit(headers ...string) *Page {
	f.client.t.Helper()
	return f.client.Post(f.Action, f.Values, headers...)
}
