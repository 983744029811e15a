package tree

import (
	"reflect"
	"slices"

	"github.com/a-h/templ"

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
		if declare != nil {
			declare(&Tree[T]{d}, erase.As[T](d.specimen.Record))
		}
	}}
}

// Declared reports whether there is a tree.
func (d Declaration) Declared() bool { return d.run != nil }

type declaration struct {
	hierarchy.Shape
	specimen *model.Specimen
	mistakes declare.Mistakes

	label, description, badge *display.Format
	icon                      func(*panel.Context, any) string
	content                   func(*panel.Context, any) templ.Component
	relations                 []string

	maxDepth, shownDepth, openDepth int
	onDelete                        Deletion
	fixed, withinRoots, withList    bool
	allowsMove                      func(c *panel.Context, node, parent any) bool
	nodeActions, toolbarActions     []*actions.Any
}

// Parent names the belongs-to relation, or the foreign key, by which a record points at its parent.
// The default is the model's one relation to itself.
func (t *Tree[T]) Parent(target any) { t.d.setParent(target) }

func (d *declaration) setParent(target any) {
	field := d.resolve(target).Field
	if field == nil {
		return
	}
	if field = field.AsLink(); field.Direct() && field.Via == nil {
		field = field.LinkTo(d.Model)
	}
	if d.Parent = field; !d.leadsToKey(field) {
		d.mistakes.Add("%s does not point at the primary key of another %s", field, d.Model.Name())
	}
}

func (d *declaration) leadsToKey(field *model.Accessor) bool {
	return field.Kind == model.Link && field.Via == nil && field.Relation.Target.Schema.ModelType == d.Model.Schema.ModelType &&
		slices.EqualFunc(field.Relation.References, d.Model.Key, (*model.Column).Is) && !field.Columns()[0].PrimaryKey
}

// Order names the integer field that holds a node's place among its siblings. Without it, or
// [Tree.NestedSet], siblings go by their labels, and a move only changes the parent.
func (t *Tree[T]) Order(position any) { t.d.Position = t.d.integer(position) }

// NestedSet names the integer fields of a nested set, which every write then keeps right. They
// are the order of siblings. The model needs a parent key too.
func (t *Tree[T]) NestedSet(left, right any) {
	t.d.Left, t.d.Right = t.d.integer(left), t.d.integer(right)
}

func (d *declaration) integer(target any) *model.Accessor {
	field := d.resolve(target).Field
	if field != nil && (field.Kind != model.Integer || !field.Direct() || field.Via != nil || field.Column.PrimaryKey) {
		d.mistakes.Add("%s is not an integer column of the record itself", field)
		return nil
	}
	return field
}

func (d *declaration) resolve(target any) *display.Format {
	return display.Declare(d.specimen, &d.mistakes, target, display.Text)
}

// shown is resolve for a field that each node shows.
func (d *declaration) shown(target any) *display.Format {
	format := d.resolve(target)
	if format.Field == nil {
		return nil
	}
	if needs := format.Field.Needs(); needs != "" {
		d.relations = append(d.relations, needs)
	}
	return format
}

// Label names the field that a node shows and is searched by. The default is the record's title.
func (t *Tree[T]) Label(target any) { t.d.label = t.d.shown(target) }

// Description names a field that follows the label, in grey.
func (t *Tree[T]) Description(target any) { t.d.description = t.d.shown(target) }

// Badge names a field that follows the label as a badge, in the colour of its [panel.Enum].
func (t *Tree[T]) Badge(target any) { t.d.badge = t.d.shown(target) }

// IconFunc gives each node an icon, by its name in the Heroicons outline set, or none for "".
func (t *Tree[T]) IconFunc(icon func(c *panel.Context, record *T) string) {
	t.d.icon = erase.Func(icon)
}

// Content draws markup of your own after each label. It may return nil.
func (t *Tree[T]) Content(content func(c *panel.Context, record *T) templ.Component) {
	t.d.content = erase.Func(content)
}

// MaxDepth is the most levels that the tree can have. The default is Limits.TreeDepth.
func (t *Tree[T]) MaxDepth(levels int) { t.d.maxDepth = t.d.levels("MaxDepth", levels) }

// ShownDepth hides the levels below so many.
func (t *Tree[T]) ShownDepth(levels int) { t.d.shownDepth = t.d.levels("ShownDepth", levels) }

// OpenDepth is how many levels show until the user opens or closes a node. The default is 1,
// the roots. Nodes stop opening by themselves once the page holds a few hundred.
func (t *Tree[T]) OpenDepth(levels int) { t.d.openDepth = t.d.levels("OpenDepth", levels) }

func (d *declaration) levels(method string, levels int) int {
	if levels < 1 {
		d.mistakes.Add("%s needs a number of 1 or more, not %d", method, levels)
	}
	return levels
}

// Deletion is what becomes of the children of a node that is deleted.
type Deletion int

// The rules for deleting.
const (
	// Refuse keeps a node that has children.
	Refuse Deletion = iota
	// Lift puts them in its place.
	Lift
	// Cascade deletes them too.
	Cascade
)

// OnDelete sets the rule for a node with children. The default is [Refuse]. The children are
// written as the user, so one that they may not change or delete stops the deletion.
func (t *Tree[T]) OnDelete(rule Deletion) {
	if t.d.onDelete = rule; rule < Refuse || rule > Cascade {
		t.d.mistakes.Add("%d is not a rule for deleting; use tree.Refuse, Lift or Cascade", rule)
	}
}

// Fixed turns moving off, by dragging and by keyboard. A form can still change a parent.
func (t *Tree[T]) Fixed() { t.d.fixed = true }

// WithinRoots refuses a move that would give a node another root.
func (t *Tree[T]) WithinRoots() { t.d.withinRoots = true }

// AllowMove refuses a move, also by a form, unless allow returns true. parent is nil for the top level.
func (t *Tree[T]) AllowMove(allow func(c *panel.Context, node, parent *T) bool) {
	t.d.allowsMove = func(c *panel.Context, node, parent any) bool { return allow(c, erase.As[T](node), erase.As[T](parent)) }
}

// WithList leaves the resource's list where it is, and gives the tree a page of its own. Each has a button to the other.
func (t *Tree[T]) WithList() { t.d.withList = true }

// NodeActions end each node, in place of Edit and Delete.
func (t *Tree[T]) NodeActions(list ...*actions.Action[T]) {
	t.d.nodeActions = append([]*actions.Any{}, actions.Untyped(list)...)
}

// HeaderActions stand above the tree, in place of Create. Their record is nil.
func (t *Tree[T]) HeaderActions(list ...*actions.Action[T]) {
	t.d.toolbarActions = append([]*actions.Any{}, actions.Untyped(list)...)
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
	// Open returns the link of a node's label, and AddChild the address of the form for a new child.
	Open     func(c *panel.Context, record any) themes.Action
	AddChild func(c *panel.Context, field panel.Accessor, parent string) string
}

// New runs a declaration, and returns the view that serves it or all of the declaration's
// mistakes. A resource calls New for you.
func New(config Config, declared Declaration) (*View, error) {
	m := config.Source.Shape()
	d := &declaration{
		Shape: hierarchy.Shape{Model: m}, specimen: m.Specimen(), maxDepth: config.Registry.Limits().TreeDepth, openDepth: 1,
		nodeActions: config.NodeActions, toolbarActions: config.HeaderActions,
	}
	v := &View{declaration: d, config: config}
	if len(m.Key) != 1 {
		d.mistakes.Add("a tree needs a primary key of one column, which %s lacks", m.Name())
		return v, d.mistakes.Err()
	}
	d.mistakes.Run(func() { declared.run(d) })
	if d.Parent == nil && d.mistakes.Err() == nil {
		d.deriveParent()
	}
	if d.Position != nil && d.Left != nil {
		d.mistakes.Add("a nested set is its own order, so the tree takes Order or NestedSet, not both")
	}
	if numbered := (numberedKey{config.Source.Model()}); d.Left != nil && config.Registry.Provided(numbered) != nil {
		d.mistakes.Add("another tree keeps the nested set of %s, and two would each shift its numbers", m.Name())
	} else if d.Left != nil {
		config.Registry.Provide(numbered, true)
	}
	var wrong [2]error
	v.node, wrong[0] = config.Host.OnRecords(d.nodeActions...)
	v.header, wrong[1] = config.Host.OnPage(d.toolbarActions...)
	for _, err := range wrong {
		d.mistakes.Include(err)
	}
	config.Registry.Guard(config.Source.Model(), panel.Guard{Prepare: d.lock, BeforeSave: d.guard})
	return v, d.mistakes.Err()
}

// numberedKey is that under which a panel notes that a tree keeps a model's nested set.
type numberedKey struct{ model reflect.Type }

func (d *declaration) deriveParent() {
	var links []*model.Accessor
	for _, field := range d.Model.Presentable() {
		if d.leadsToKey(field) {
			links = append(links, field)
		}
	}
	if len(links) != 1 {
		d.mistakes.Add("%s has %d belongs-to relations to itself, so name the one to its parent with Parent", d.Model.Name(), len(links))
		return
	}
	d.Parent = links[0]
}
