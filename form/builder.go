package form

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
)

// Builder adds a [Repeater] whose items are blocks of different types. declare declares
// each type with [Form.Block]. A field that it declares outside a block is in all of them.
func Builder[T, I any, List ~[]I | ~[]*I](f *Form[T], target *List, declare func(f *Form[I], item *I)) *RepeaterField {
	field := Repeater(f, target, declare)
	if items := field.field.inner; items != nil && items.blocks == nil {
		f.scope.mistakes.Add("a builder needs at least one Block")
	}
	return field.Collapsible()
}

// Block is one type of a [Builder]'s items.
type Block struct {
	Layout[*Block]
	layout *blockLayout
}

// Block declares the fields of the items whose text field typeField holds value:
//
//	f.Block(&b.Type, "quote", func() {
//		f.Textarea(&b.Quote.Text)
//		f.Text(&b.Quote.Author)
//	})
//
// A stored item of a type that no block declares is kept as it is.
func (l layouts[T]) Block(typeField any, value string, children func()) *Block {
	accessor := display.Declare(l.scope.specimen, &l.scope.mistakes, typeField, display.Text).Field
	block := &Block{layout: &blockLayout{value: value, label: model.Capital(model.Noun(value))}}
	switch {
	case accessor == nil:
	case l.scope.owner == nil || l.scope.open != l.scope.root:
		l.scope.mistakes.Add("a Block must stand directly in a Builder")
	case accessor.Kind != model.Text || accessor.Via != nil || l.scope.blockType != nil && l.scope.blockType.Name() != accessor.Name():
		l.scope.mistakes.Add("all blocks must keep their type in one text field of the item, which %s is not", accessor)
	case value == "" || l.scope.findBlock(value) != nil:
		l.scope.mistakes.Add("the block %q has no name, or is declared twice", value)
	default:
		l.scope.blockType = accessor
	}
	block.bind(block, l.scope.nest(block.layout, children))
	l.scope.blocks = append(l.scope.blocks, block.node)
	return block
}

// Label replaces the block's name for people, which is derived from its value.
func (b *Block) Label(label string) *Block {
	b.layout.label = label
	return b
}

// Icon is a name in the Heroicons outline set.
func (b *Block) Icon(name string) *Block {
	b.layout.icon = b.node.checkIcon(name)
	return b
}

type blockLayout struct{ value, label, icon string }

func (*blockLayout) draw(n *node, p *part, _ bool) (cell, error) { return p.drawChildren(n, true) }

// block returns the block that the node is, or is in. It is nil outside any.
func (n *node) block() *blockLayout {
	for ; n != nil; n = n.parent {
		if block, ok := n.layout.(*blockLayout); ok {
			return block
		}
	}
	return nil
}

func (s *scope) findBlock(value string) *blockLayout {
	if i := slices.IndexFunc(s.blocks, func(n *node) bool { return n.block().value == value }); i >= 0 {
		return s.blocks[i].block()
	}
	return nil
}
