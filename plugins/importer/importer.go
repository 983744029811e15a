package importer

import (
	"fmt"
	"reflect"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
)

// Importer is the plugin that makes one resource importable.
type Importer struct {
	model                   reflect.Type
	find                    func(*panel.Registry) *resource.Served
	maxBytes, unpackedBytes int64
}

// New returns the importer for the first resource of the model T.
func New[T any]() *Importer {
	return &Importer{model: reflect.TypeFor[T](), find: resource.Of[T], maxBytes: 200 << 20, unpackedBytes: 2 << 30}
}

// MaxBytes is the largest file. The default is 200 MiB.
func (i *Importer) MaxBytes(n int64) *Importer {
	i.maxBytes = n
	return i
}

// MaxUnpackedBytes is the most that a workbook may unpack to. The default is 2 GiB.
func (i *Importer) MaxUnpackedBytes(n int64) *Importer {
	i.unpackedBytes = n
	return i
}

// target is an importer as one panel serves it.
type target struct {
	Importer
	*resource.Served
	task *panel.Task[order]
}

// targetKey finds the target with a slug.
type targetKey string

// Register implements [panel.Plugin].
func (i *Importer) Register(r *panel.Registry) error {
	if i.maxBytes < 1 || i.unpackedBytes < 1 {
		return fmt.Errorf("importer: the limits for %s must be at least 1 byte", i.model.Name())
	}
	addCheckpoints(r)
	r.Finally(func() error {
		t := &target{Importer: *i, Served: i.find(r)}
		switch {
		case t.Served == nil:
			return fmt.Errorf("importer: the panel has no resource for %s", i.model.Name())
		case t.Source().ReadOnly():
			return fmt.Errorf("importer: the %s are read-only", t.Source().Plural())
		case r.Provided(targetKey(t.Source().Slug())) != nil:
			return fmt.Errorf("importer: the %s have two importers", t.Source().Plural())
		}
		r.Provide(targetKey(t.Source().Slug()), t)
		t.ListPage(t.addButton)
		t.task = panel.NewTask(t.taskName(), t.runJob).Resumable()
		if err := t.task.Register(r); err != nil {
			return err
		}
		return r.Route(t.routes()...)
	})
	return nil
}

func (t *target) taskName() string { return "import " + t.Source().Path() }

func (t *target) allows(c *panel.Context) bool {
	s := t.Source()
	return s.Can(c, access.View) && s.Can(c, access.Import) && (s.Can(c, access.Create) || s.Can(c, access.Update))
}
