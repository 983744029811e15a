package testpanel

import (
	"encoding/json"
	"net/http"
	"net/url"

	"github.com/PuerkitoBio/goquery"

	"github.com/tungsten-panel/tungsten/internal/region"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// Component is a component in a page, used as the panel's script uses it. Its
// Page is the last answer that held it.
type Component struct {
	*Page
	Address, State, CSRF string
	element              *goquery.Selection
}

// Component returns the first component with a name.
func (p *Page) Component(name string) *Component {
	p.client.t.Helper()
	element := p.Find(`[data-tg-component="` + name + `"]`).First()
	if element.Length() == 0 {
		p.client.t.Fatalf("%s (status %d) has no component %s: %.600s", p.url.RequestURI(), p.Status, name, p.Body)
	}
	c := &Component{Page: p, element: element}
	c.Address, c.State, c.CSRF = c.Attribute("address"), c.Attribute("state"), c.Attribute("csrf")
	return c
}

// Attribute returns an attribute of the component's element, named without "data-tg-".
func (c *Component) Attribute(name string) string { return c.element.AttrOr("data-tg-"+name, "") }

// Send posts a message, and takes over the new state if there is one.
func (c *Component) Send(message map[string]any) *Page {
	c.client.t.Helper()
	document, err := json.Marshal(message)
	testdb.Must(c.client.t, err)
	answer := c.client.Post(c.Address, url.Values{"_csrf": {c.CSRF}, "state": {c.State}, "message": {string(document)}}, region.RefreshHeader, "-")
	if answer.Status == http.StatusOK {
		c.Page, c.element = answer, answer.Find("[data-tg-component]").First()
		c.State = c.Attribute("state")
	}
	return answer
}

// Call calls an action.
func (c *Component) Call(action string, arguments ...any) *Page {
	c.client.t.Helper()
	return c.Send(map[string]any{"call": map[string]any{"action": action, "args": arguments}})
}

// Set sends inputs, as pairs of a name and a value.
func (c *Component) Set(inputs ...any) *Page {
	c.client.t.Helper()
	updates := map[string]any{}
	for i := 0; i+1 < len(inputs); i += 2 {
		name, _ := inputs[i].(string)
		updates[name] = inputs[i+1]
	}
	return c.Send(map[string]any{"updates": updates})
}

// Refusal returns the reason in an answer to a script, which must have the status.
func (p *Page) Refusal(status int) string {
	p.client.t.Helper()
	var answer struct{ Error string }
	testdb.Must(p.client.t, json.Unmarshal([]byte(p.Expect(status).Body), &answer))
	return answer.Error
}
