package tree

import (
	"cmp"
	"reflect"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/internal/declare"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/internal/hierarchy"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Tree is the declaration of a tree over the model T.
type Tree[T any] struct{ d *declaration }

// Declaration is that of a tree, without its model's type. The zero one is no tree.
type Declaration struct{ run func(*declaration) }

// Declare returns the declaration of a tree. A nil function derives all from the model.
func Declare[T any](declare func(t *Tree[T], record *T)) Declaration {
	return Declaration{func(d *declaration) {
		t := &Tree[T]{d}
		d.usualAddChild = func() *actions.Any { return t.AddChild().Any() }
		d.usualAddRoot = func() *actions.Any { return t.AddRoot().Any() }
		if declare != nil {
			declare(t, erase.As[T](d.specimen.Record))
		}
	}}
}

// Declared reports whether there is a tree.
func (d Declaration) Declared() bool { return d.run != nil }

type declaration struct {
	*hierarchy.Shape
	specimen *model.Specimen
	mistakes declare.Mistakes
	// keeper is that of all the trees that hang the model's records together in the same way.
	keeper *keeper

	structure
	look
	rules
	saving
	buttons
}

func (d *declaration) resolve(target any) *display.Format {
	return display.Declare(d.specimen, &d.mistakes, target, display.Text)
}

// Config is what a tree needs from whatever holds it.
type Config struct {
	Registry *panel.Registry
	Source   *panel.AnySource
	// Icon stands for the records.
	Icon string
	// Host serves the tree's actions. NodeActions and HeaderActions stand where it declares none.
	Host                       *actions.Host
	NodeActions, HeaderActions []*actions.Any
	// Open returns the link of a node's label.
	Open func(c *panel.Context, record any) themes.Action
}

// viewKey finds a tree by its source's path.
type viewKey struct{ path string }

// New runs a declaration, and returns the view that serves it or all of the declaration's
// mistakes. A resource calls New for you.
func New(config Config, declared Declaration) (*View, error) {
	m := config.Source.Shape()
	d := &declaration{Shape: &hierarchy.Shape{Model: m}, specimen: m.Specimen()}
	d.maxDepth, d.openDepth, d.receivers = config.Registry.Limits().TreeDepth, 1, map[reflect.Type]receiver{}
	v := &View{declaration: d, config: config}
	d.mistakes.Run(func() { declared.run(d) })
	if d.settle(); d.Key == nil {
		return v, d.mistakes.Err()
	}
	if config.Source.ReadOnly() && d.save == nil && d.dragging == anywhere {
		d.mistakes.Add("the %s are read-only, so a move could not be saved; give the tree SaveFunc, or make it Fixed", config.Source.Plural())
	}
	if d.Nested != nil {
		config.Source.Unfold(d.Flatten)
	}
	d.mistakes.Check(v.joinKeeper())
	v.mountActions()
	d.mistakes.Check(defineEmbedded(config.Registry))
	config.Registry.Provide(viewKey{config.Source.Path()}, v)
	if first := (hierarchy.Declared{Model: config.Source.Model()}); config.Registry.Provided(first) == nil && !m.IsGiven() {
		config.Registry.Provide(first, d.keeper.Shape)
	}
	return v, d.mistakes.Err()
}

// field names what a refusal stands beside in a form.
func (d *declaration) field() string {
	if tie := cmp.Or(d.tie, d.Parent); tie != nil {
		return tie.Name()
	}
	return ""
}
