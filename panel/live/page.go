package live

import (
	"cmp"
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// page is a component's place as a whole page.
type page struct {
	path, title string
	site        bool
	layout      templ.Component
}

func (d *definition) addLink(r *panel.Registry) error {
	if d.page == nil || d.page.site {
		return d.site.Errorf("the component %s has a Navigation link but no Page", d.typ.Name())
	}
	if !themes.HasIcon(d.link.Icon) {
		return d.site.Errorf("the icon %q is not a name in the Heroicons outline set, such as \"bolt\"", d.link.Icon)
	}
	link := *d.link
	link.Label, link.Path, link.Visible = d.page.title, d.page.path, d.allows
	r.Navigation(link)
	return nil
}

func (d *definition) showPage(c *panel.Context) error {
	in := d.instance(c)
	in.state.ID, in.state.Page = identify("", d.name, ""), true
	in.readURL()
	if err := in.start(true); err != nil || c.Redirected() {
		return err
	}
	if c.Form() != nil {
		if err := in.submitPlainly(); err != nil || c.Redirected() {
			return err
		}
		if file := in.effects.Download; file != nil {
			return c.Download(file.Name, file.Type, func(_ *panel.Context, w io.Writer) error {
				_, err := w.Write(file.Content)
				return err
			})
		}
	}
	return c.Render(panel.Page{
		Title: cmp.Or(in.effects.Title, c.T(d.page.title)), Subtitle: in.description, Layout: d.page.layout, Body: in.first(nil, nil),
	})
}

// callField names the action of a [Form] that a browser without scripts posts.
const callField = "_call"

// submitPlainly runs such a post on the newly mounted component.
func (in *instance) submitPlainly() error {
	form := in.c.Form()
	m := message{Call: &Call{}, Updates: map[string]json.RawMessage{}}
	if json.Unmarshal([]byte(form.Get(callField)), &m.Call.call) != nil {
		return errMalformed
	}
	for _, input := range in.inputs {
		if values := form[input.name]; input.cell.upload != nil && form.Has(uploadPrefix+input.name) {
			m.Updates[input.name], _ = json.Marshal(append([]string{}, values...))
		} else if input.cell.isList() && values != nil {
			m.Updates[input.name], _ = json.Marshal(values)
		} else if len(values) > 0 {
			m.Updates[input.name], _ = json.Marshal(values[len(values)-1])
		}
	}
	err := in.receive(m)
	if refusal, ok := errors.AsType[*panel.Error](err); ok {
		// An error page would lose what was typed.
		status, text := in.c.Explain(refusal)
		in.c.Status(status).Toast(themes.Notice{Title: text, Color: themes.Danger})
		return nil
	}
	if err == nil && len(in.state.Errors) > 0 && !in.c.Redirected() {
		in.c.Status(http.StatusUnprocessableEntity)
	}
	return err
}
