package widgets

import (
	"context"
	"reflect"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/erase"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// stage is what a widget's page is about.
type stage struct {
	board  *Board
	days   Days
	record any
}

type stageKey struct{}

func (s stage) in(c *panel.Context) *panel.Context {
	return c.With(context.WithValue(c, stageKey{}, s))
}

func stageOf(c *panel.Context) stage {
	s, _ := c.Value(stageKey{}).(stage)
	return s
}

// listOf returns the page's table if it lists the model, and otherwise nil.
func (b *Board) listOf(model reflect.Type) *table.List {
	if b == nil || b.config.List == nil || b.config.List.Source().Model() != model {
		return nil
	}
	return b.config.List
}

// Range returns the days that the user has chosen on the widget's dashboard. Elsewhere both sides are open.
func Range(c *panel.Context) Days { return stageOf(c).days }

// Record returns the record of the view or edit page that the widget stands on, or nil.
func Record[T any](c *panel.Context) *T { return erase.As[T](stageOf(c).record) }

// Rows selects the records of T that the widget is about: on their list those of its tab, search and
// filters, and elsewhere all that the user may see. It panics if the panel has no resource for T.
func Rows[T any](c *panel.Context) *gorm.DB { return rowsOf(c, panel.SourceOf[T](c).Any()) }

func rowsOf(c *panel.Context, home *panel.AnySource) *gorm.DB {
	board := stageOf(c).board
	list := board.listOf(home.Model())
	if list == nil {
		return home.Query(c)
	}
	rows, err := list.Matching(c, board.Params(c))
	if err != nil {
		rows = home.Query(c).Session(&gorm.Session{})
		rows.Error = err
	}
	return rows
}
