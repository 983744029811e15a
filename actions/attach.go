package actions

import (
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// picked holds the keys of the records to attach.
type picked struct{ Records []string }

func newPicker(r *panel.Registry, source *panel.AnySource) (*form.Prompt[picked], error) {
	return form.NewPrompt(r, func(f *form.Form[picked], p *picked) {
		pick := f.MultiSelect(&p.Records).From(source.Shape().New()).Label(model.Capital(source.Plural())).Required().FullWidth().
			Scope(func(c *panel.Context, _ *gorm.DB) *gorm.DB { return source.Attachable(c) })
		if source.Tie().Single {
			pick.Label(model.Capital(source.Noun())).Max(1)
		}
	})
}

// serveLink serves the form that attaches records, or edits a link.
func (x *attempt) serveLink() (form.Outcome, error) {
	source, change := x.host.Source, x.change(nil)
	if x.pick != nil {
		return x.pick.Serve(x.c, x.place, func(c *panel.Context, p *picked) error {
			for _, key := range p.Records {
				if _, err := source.Write(c, panel.Attach, key, change); err != nil {
					return err
				}
			}
			x.count = len(p.Records)
			return nil
		})
	}
	// The link is what is written, so the hooks get the related record to look at.
	with := func(run hook) func(*panel.Context, any) error {
		return func(c *panel.Context, related any) error {
			if !x.permits(c, related) {
				return panel.ErrForbidden
			}
			return run(c, related)
		}
	}
	return x.host.Pivot(x.c, x.place, x.record, panel.AnyChange{BeforeSave: with(change.BeforeSave), AfterSave: change.AfterSave})
}
