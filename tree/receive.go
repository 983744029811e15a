package tree

import (
	"reflect"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

type receiver func(c *panel.Context, node any, at described) error

// Receive lets users drag nodes of the model From into the tree, from any other on the page. receive
// decides what that means: it may copy the node, move it, or refuse it with [panel.Halt]. It runs at once,
// in a transaction, for a user who may update this tree's records. For the tree's own model it replaces
// the change of a [Tree.Partition]'s value.
func Receive[T, From any](t *Tree[T], receive func(c *panel.Context, node *From, at Drop[T]) error) {
	if receive == nil {
		t.d.mistakes.Add("Receive needs a function")
		return
	}
	t.d.receivers[reflect.TypeFor[From]()] = func(c *panel.Context, node any, at described) error {
		return receive(c, erase.As[From](node), dropOf[T](at))
	}
}

// hand gives a node of another tree to this one's function.
func (m *moving) hand(receive receiver) error {
	title, err := m.c.Transact("", func(c *panel.Context) (string, error) {
		if err := m.begin(c); err != nil {
			return "", err
		}
		record, err := m.origin.movable(c, m.key())
		if err != nil {
			return "", err
		}
		places, err := m.Places(c, m.config.Source.Query(c))
		if err != nil {
			return "", err
		}
		at, err := m.destination(c, places, spot{})
		if err != nil {
			return "", err
		}
		siblings, err := places.Under(at.Parent, at.Partition)
		if err != nil {
			return "", err
		}
		drop := described{partition: at.Partition}
		if m.stored() {
			drop.put = func(c *panel.Context, record any) error {
				own := at
				own.Key = m.KeyOf(record)
				return m.keeper.put(c, m.config.Source, m.config.Source.Key(record), own)
			}
		}
		_, drop.index, _ = at.among(siblings)
		if drop.parent, err = m.keeper.lookUpIn(m.config.Source.Query(c))(at.Parent); err != nil {
			return "", err
		}
		return m.origin.config.Source.Title(c, record), receive(c, record, drop)
	})
	if err == nil {
		m.c.Toast(themes.Notice{Title: m.c.T("tree.received", "Title", title), Color: themes.Success})
	}
	return err
}
