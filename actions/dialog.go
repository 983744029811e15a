package actions

import (
	"cmp"
	"net/url"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

func (x *attempt) about() about { return about{x.c, x.record, x.selection != nil} }

func (x *attempt) title(record any) string {
	if record == nil || x.host == nil {
		return ""
	}
	return x.host.Source.Title(x.c, record)
}

// questionText is the modal's title.
func (x *attempt) questionText() string {
	label := x.face(x.about()).Label
	switch {
	case x.selection != nil && x.questionOfMany != "":
		return x.say(x.c, x.questionOfMany, "Count", x.count)
	case x.selection != nil:
		return x.say(x.c, "action.many", "Label", label, "Count", x.count)
	case x.question != "":
		return x.say(x.c, x.question, "Title", x.title(x.record))
	case x.title(x.record) != "":
		return x.c.T("action.title", "Label", label, "Title", x.title(x.record))
	default:
		return label
	}
}

func (x *attempt) warningText() string {
	switch {
	case x.operation == panel.Delete && x.host.Source.SoftDeletes():
		return x.c.T("action.delete.soft")
	case x.warning != "":
		return x.c.T(x.warning)
	case x.hasForm() || x.content != nil || x.kind == viewing:
		return ""
	default:
		return x.c.T("action.sure")
	}
}

func (x *attempt) submitButton() themes.Action {
	face := x.face(x.about())
	if x.preset.button != "" {
		face.Label = x.c.T(x.preset.button)
	}
	return themes.Action{Label: spoken(x.submit, x.about(), face.Label), Color: cmp.Or(face.Color, themes.Primary), Attributes: templ.Attributes{"type": "submit"}}
}

// cancelField is the button with which a browser without scripts returns to the form beneath.
const cancelField = "_cancel"

func (x *attempt) cancelButton() themes.Action {
	cancel := themes.Action{Label: x.c.T("panel.cancel"), URL: x.back, Attributes: templ.Attributes{"data-close": true}}
	if x.placement == inForm {
		cancel.Attributes["name"], cancel.Attributes["value"] = cancelField, "true"
	}
	return cancel
}

// showQuestion answers with a modal that has no form: a confirmation, content, or a record's entries.
func (x *attempt) showQuestion() error {
	switch {
	case x.kind == viewing:
		return x.showEntries()
	case x.runs():
		return x.show(confirmation(x.c, x.place, x.submitButton(), x.cancelButton()))
	default:
		return x.show(nil)
	}
}

// showEntries offers the resource's edit below a record's entries.
func (x *attempt) showEntries() error {
	c, host := x.c, x.host
	record, err := host.Viewer.Find(c, host.Source.Key(x.record))
	if err != nil {
		return err
	}
	entries, err := host.Viewer.Framed(c, record)
	if err != nil {
		return err
	}
	var offered []themes.Action
	if edit := host.find(onRecord, func(m *mounted) bool { return m.kind == editing && m.name == "edit" }); edit != nil {
		if record, err = host.load(c, record, edit.relations); err != nil {
			return err
		}
		if offered, err = buttons(c, []*mounted{edit}, x.place.Name, record, nil); err != nil {
			return err
		}
	}
	return x.show(withButtons(entries, offered))
}

// show answers with the modal around body, which may be nil.
func (x *attempt) show(body templ.Component) error {
	of := x.about()
	face := x.face(of)
	dialog := themes.Dialog{ID: x.place.Name, Body: body, Width: x.width, SlideOver: x.slideOver, Notice: themes.Notice{
		Title: spoken(x.heading, of, x.questionText()), Text: spoken(x.description, of, x.warningText()),
		Icon: cmp.Or(face.Icon, "question-mark-circle"), Color: cmp.Or(face.Color, themes.Primary),
	}}
	switch {
	case x.selection == nil && (x.kind == viewing || x.kind == creating || x.kind == editing && x.label != "" || x.kind == replicating):
		dialog.Width = cmp.Or(x.width, themes.Wide)
	case x.hasForm() || x.content != nil || x.slideOver:
		dialog.Width = cmp.Or(x.width, themes.Medium)
	}
	if x.content != nil && x.selection == nil {
		dialog.Body = withContent(x.content(x.c, x.record), body)
	}
	if !x.runs() && x.placement != inForm {
		dialog.Address = x.c.Address()
	}
	return x.c.Dialog(dialog, x.page(face.Label))
}

func (x *attempt) page(label string) panel.Page {
	if x.host == nil || x.placement == inForm {
		return panel.Page{Title: label}
	}
	return x.host.Page(x.c, x.record, label)
}

// refuse says why an action without a form has not run.
func (x *attempt) refuse(failure error) error {
	c, label := x.c, x.face(x.about()).Label
	status, reason := c.Explain(failure)
	title := c.T("action.refused", "Label", label)
	if x.refused != "" && x.record != nil {
		title = x.say(c, x.refused, "Title", x.title(x.record))
	}
	dialog := themes.Dialog{ID: x.place.Name, Notice: themes.Notice{Title: title, Text: reason, Color: themes.Danger}, Body: wayBack(c, x.back)}
	return c.Status(status).Dialog(dialog, x.page(label))
}

// localPage returns the page to go back to: address, or else the one that asked, or else the list.
func (x *attempt) localPage(address string) string {
	c, fallback := x.c, x.c.URL()
	if x.host != nil {
		fallback = x.host.List(c)
	} else if c.OnSite() {
		fallback = "/"
	}
	// A dialog that is a page of its own is no place to return to.
	if back := c.Local(address, c.Referrer(fallback)); pathOf(back) != c.Path() {
		return back
	}
	return fallback
}

func pathOf(address string) string {
	path, _, _ := strings.Cut(address, "?")
	if unescaped, err := url.PathUnescape(path); err == nil {
		return unescaped
	}
	return path
}
