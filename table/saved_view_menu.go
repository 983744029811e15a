package table

import (
	"net/url"

	"github.com/tungsten-panel/tungsten/themes"
)

// viewMenu is the saved views of a page, and what can be done with the open one.
type viewMenu struct {
	// label is the open view's name, or "". changed is whether the list is no longer as that was saved.
	label        string
	changed      bool
	own, shared  []viewLink
	standard     viewLink
	manipulation []themes.Action
}

type viewLink struct {
	label, url          string
	current, usual, out bool
}

func (q *query) addViews(v *view) {
	if !q.hasViews(q.c) || !v.hasAny && q.views == nil {
		return
	}
	c, menu, state := q.c, &viewMenu{}, q.viewQuery()
	menu.standard = viewLink{label: c.T("table.views.standard"), url: q.blank().at(v.Path), current: q.state.view == 0}
	action := func(label, icon, path string, effect themes.Effect, params url.Values) {
		params.Set("list", state)
		menu.manipulation = append(menu.manipulation, themes.Action{Label: c.T(label), Icon: icon, URL: q.config.Source.URL(c, path) + "?" + params.Encode(), Effect: effect})
	}
	action("table.views.save_new", "plus", viewEditPath, themes.Opens, url.Values{})
	for _, saved := range q.views {
		id, mine := number(saved.ID, 1), saved.User == c.User().ID
		link := viewLink{saved.Name, v.Path + "?view=" + id, saved.ID == q.state.view, saved.ID == q.memory.View, mine && saved.Shared}
		if mine {
			menu.own = append(menu.own, link)
		} else {
			menu.shared = append(menu.shared, link)
		}
		if !link.current {
			continue
		}
		if menu.label, menu.changed = saved.Name, saved.Query != state && (!q.asSaved || q.problems != nil); mine && menu.changed {
			action("table.views.update", "arrow-path", viewUpdatePath, themes.Runs, url.Values{"id": {id}})
		}
		if link.usual {
			action("table.views.default.unset", "star", viewDefaultPath, themes.Runs, url.Values{"id": {id}})
		} else {
			action("table.views.default.set", "star", viewDefaultPath, themes.Runs, url.Values{"id": {id}, "on": {"true"}})
		}
		if mine {
			action("table.views.edit", "pencil-square", viewEditPath, themes.Opens, url.Values{"id": {id}})
			action("table.views.delete", "trash", viewDeletePath, themes.Opens, url.Values{"id": {id}})
			menu.manipulation[len(menu.manipulation)-1].Color = themes.Danger
		}
	}
	v.views = menu
}

// blank is the state that asks for nothing.
func (q *query) blank() state { return state{place: q.state.place, pinned: q.state.pinned} }
