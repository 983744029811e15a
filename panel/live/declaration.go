package live

import (
	"reflect"
	"slices"

	"github.com/tungsten-panel/tungsten/panel"
)

// Declaration is what a component's Declare method fills in. [Input], [Query],
// [Computed] and [Listen] add to it too. Its mistakes stop the panel's start.
type Declaration struct{ in *instance }

// field finds a declared field, and reports false after recording a mistake.
func (d *Declaration) field(target any, mustBeKept bool) (field, bool) {
	found, err := d.in.shape.find(d.in.value, target)
	if d.in.mistakes.Check(err); err == nil && mustBeKept && !found.kept {
		d.in.mistakes.Add("%s is not kept between requests; export the field", found.name)
		return found, false
	}
	return found, err == nil
}

// OnMount runs fn once, before the component is first drawn. The route's
// parameters are at hand then, unless the component is lazy.
func (d *Declaration) OnMount(fn func(c *panel.Context) error) {
	d.in.onMount = append(d.in.onMount, fn)
}

// OnRequest runs fn in each request, once the properties are in place and before
// any input or action. In the first, it follows OnMount. It also runs in the
// background while the component is watched, so it must write nothing.
func (d *Declaration) OnRequest(fn func(c *panel.Context) error) {
	d.in.onRequest = append(d.in.onRequest, fn)
}

// Static keeps the component from following the Signals and tables that it reads.
func (d *Declaration) Static() { d.in.static = true }

// Element names the element around the view, where a div cannot stand: "span", "li",
// "tbody" or "tr". A div or a span takes no part in the layout.
func (d *Declaration) Element(tag string) {
	if d.in.tag = tag; !slices.Contains([]string{"div", "span", "li", "tbody", "tr"}, tag) {
		d.in.mistakes.Add("a component's element must be div, span, li, tbody or tr, not %q", tag)
	}
}

// Prop makes properties follow the parent: whenever the parent is drawn, they get
// what its [Mount] sets. Any other property is set by Mount only at first.
func (d *Declaration) Prop(fields ...any) {
	for _, target := range fields {
		if found, ok := d.field(target, true); ok {
			d.in.props = append(d.in.props, found)
		}
	}
}

// Model makes the component act as an input, whose value is this property. A
// parent ties it to one of its own inputs with [Child.Bind].
func (d *Declaration) Model(target any) {
	if found, ok := d.field(target, true); ok {
		d.in.model, d.in.props = &found, append(d.in.props, found)
	}
}

// URL keeps a property, or the page of a [Query], in a parameter of the address.
// It is read when the component is mounted, and left out while it has its default.
// A change replaces the address in the browser's history.
func (d *Declaration) URL(target any, param string) { d.addParam(target, param, false) }

// History is [Declaration.URL] where each change is a step for the Back button.
func (d *Declaration) History(target any, param string) { d.addParam(target, param, true) }

func (d *Declaration) addParam(target any, name string, push bool) {
	in := d.in
	found, ok := d.field(target, false)
	paged := slices.IndexFunc(in.signals, func(s signalField) bool { return s.name == found.name && s.pager != nil })
	added := param{name: name, push: push, cell: cell{pointer: reflect.ValueOf(target)}}
	switch {
	case !ok:
		return
	case name == "" || slices.ContainsFunc(in.params, func(other param) bool { return other.name == name }):
		in.mistakes.Add("the parameter %q is empty or taken", name)
		return
	case paged >= 0:
		added.pager = in.signals[paged].pager
	case !found.kept || !writable(added.cell.get().Type()):
		in.mistakes.Add("%s cannot stand in an address: it must be an exported text, number, boolean, time or list, or a Query declared before", found.name)
		return
	}
	if in.c != nil {
		added.initial = added.texts(in.c)
	}
	in.params = append(in.params, added)
}
