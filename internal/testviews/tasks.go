package testviews

import (
	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
)

// Tasks is the component of the benchmark. Its view also renders without a panel.
type Tasks struct {
	live.Base
	Rows, Done int
}

// Declare implements [live.Component].
func (m *Tasks) Declare(d *live.Declaration) {
	d.URL(&m.Rows, "rows")
	d.Action(m.Finish)
}

// Finish ticks off the first tasks.
func (m *Tasks) Finish(_ *panel.Context, done int) error {
	m.Done = done
	return nil
}

// View implements [live.Component].
func (m *Tasks) View(*panel.Context) templ.Component { return tasks(m) }
