package testpanel

import (
	"maps"
	"net/url"
	"strings"

	"github.com/PuerkitoBio/goquery"
)

// Form is a form of a page, holding what a browser would post.
type Form struct {
	Action string
	Values url.Values
	client *Client
	// reads is true of a form with the method GET.
	reads bool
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
	form := &Form{Action: p.resolve(element.AttrOr("action", "")), Values: url.Values{}, client: p.client, reads: element.Is("[method=get]")}
	for _, control := range element.Find("input[name], select[name], textarea[name]").Not("[disabled]").EachIter() {
		for _, value := range valuesOf(control) {
			form.Values.Add(control.AttrOr("name", ""), value)
		}
	}
	return form
}

func valuesOf(control *goquery.Selection) []string {
	value := func(_ int, option *goquery.Selection) string { return option.AttrOr("value", "") }
	switch {
	case control.Is("textarea"):
		return []string{strings.ReplaceAll(control.Text(), "\n", "\r\n")}
	case control.Is("select[multiple], select:has([selected])"):
		return control.Find("[selected]").Map(value)
	case control.Is("select"):
		return control.Find("option").First().Map(value)
	case control.Is("[type=file], [type=checkbox]:not([checked]), [type=radio]:not([checked])"):
		return nil
	case control.Is("[type=checkbox], [type=radio]"):
		return []string{control.AttrOr("value", "on")}
	default:
		return control.Map(value)
	}
}

// Set gives an input its values, whether or not the form has that input.
func (f *Form) Set(name string, values ...string) *Form {
	f.Values[name] = values
	return f
}

// Untick switches a toggle off, after which a browser posts nothing for it.
func (f *Form) Untick(name string) *Form {
	f.Values.Del(name)
	return f
}

// Submit sends the form.
func (f *Form) Submit(headers ...string) *Page {
	f.client.t.Helper()
	if f.reads {
		return f.client.Get(f.Action+"?"+f.Values.Encode(), headers...)
	}
	return f.client.Post(f.Action, f.Values, headers...)
}

// Press posts the form with the button that has a value, such as "add:items.0".
func (f *Form) Press(action string, headers ...string) *Page {
	f.client.t.Helper()
	values := maps.Clone(f.Values)
	values.Set("_action", action)
	return f.client.Post(f.Action, values, headers...)
}

// Ask puts a script's question to a field, as a select's search does.
func (f *Form) Ask(name, question string) *Page {
	f.client.t.Helper()
	return f.Set("_ask", question).Press("ask:"+name, "Tungsten-Refresh", "-")
}
