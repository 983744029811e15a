package actions

import (
	"net/http"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// Action is something that a user can do to a record of the model T.
type Action[T any] struct {
	source  *panel.Source[T]
	ability access.Ability
	// path follows the record's own address. It is empty for the record itself.
	path  string
	label string
	icon  string
	color themes.Color
	// task is nil for an action that only leads to a page.
	task *task
}

// task is the work of an action. Its texts are ids in the message catalogue,
// whose parameter "Title" is the record's.
type task struct {
	question, warning string
	done, refused     string
	run               func(c *panel.Context, key string) error
}

// Allowed reports whether the user may use the action.
func (a *Action[T]) Allowed(c *panel.Context) bool {
	return c.Can(access.View, a.source.Slug()) && c.Can(a.ability, a.source.Slug())
}

// For returns the link that starts the action on the record with a key.
func (a *Action[T]) For(c *panel.Context, key string) themes.Action {
	address := c.URL(a.source.Slug(), key)
	if a.path != "" {
		address += "/" + a.path
	}
	return themes.Action{Label: c.T(a.label), Icon: a.icon, Color: a.color, URL: address}
}

// Routes returns the routes that confirm and run the action, if it needs any.
// page gives the heading that surrounds the question where it is not a modal.
func (a *Action[T]) Routes(page func(c *panel.Context, record *T, label string) panel.Page) []panel.Route {
	if a.task == nil {
		return nil
	}
	route := func(method string, handle func(*attempt[T]) error) panel.Route {
		return panel.Route{Method: method, Path: "/" + a.source.Slug() + "/:key/" + a.path, Allow: a.Allowed, Handle: func(c *panel.Context) error {
			record, err := a.source.Find(c, c.Param("key"))
			if err != nil {
				return err
			}
			return handle(&attempt[T]{a, c, a.source.Key(record), a.source.Title(c, record), page(c, record, c.T(a.label))})
		}}
	}
	return []panel.Route{route(http.MethodGet, (*attempt[T]).confirm), route(http.MethodPost, (*attempt[T]).run)}
}

// attempt is one request to run an action on a record.
type attempt[T any] struct {
	*Action[T]
	c          *panel.Context
	key, title string
	page       panel.Page
}

// backField carries the page on which the action was started.
const backField = "_back"

func (a *attempt[T]) list() string { return a.c.URL(a.source.Slug()) }

func (a *attempt[T]) confirm() error {
	c := a.c
	question := themes.Notice{Title: c.T(a.task.question, "Title", a.title), Text: c.T(a.task.warning), Icon: a.icon, Color: a.color}
	submit := themes.Action{Label: c.T(a.label), Color: a.color, Attributes: templ.Attributes{"type": "submit"}}
	return c.Dialog(themes.Dialog{Notice: question, Body: confirmation(c, a.For(c, a.key).URL, c.Referrer(a.list()), submit)}, a.page)
}

func (a *attempt[T]) run() error {
	c := a.c
	back := c.Local(c.Form().Get(backField), a.list())
	if err := a.task.run(c, a.key); err != nil {
		status, reason := c.Explain(err)
		refusal := themes.Notice{Title: c.T(a.task.refused, "Title", a.title), Text: reason, Color: themes.Danger}
		return c.Status(status).Dialog(themes.Dialog{Notice: refusal, Body: wayBack(c, back, "panel.close")}, a.page)
	}
	c.Toast(themes.Notice{Title: c.T(a.task.done, "Title", a.title), Color: themes.Success})
	if a.ability == access.Delete && strings.HasPrefix(back+"/", c.URL(a.source.Slug(), a.key)+"/") {
		back = a.list() // The record's own pages are gone.
	}
	return c.Redirect(back)
}
