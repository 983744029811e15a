package resource

import (
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// search is how a resource takes part in the global search.
type search[T any] struct{}

// searched is what the global search needs of a resource.
type searched[T any] struct {
	source       *panel.Source[T]
	list         *table.List[T]
	plural, icon string
}

func (search[T]) register(*panel.Registry, searched[T]) error { return nil }
