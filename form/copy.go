package form

import (
	"slices"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// copied returns the fields that a copy takes over: neither a secret one, nor one that ties it to a parent.
func (s *scope) copied() []*model.Accessor {
	return slices.DeleteFunc(s.model.Copied(), func(copied *model.Accessor) bool {
		secret := func(f *field) bool { return f.traits.secret && f.accessor().Column == copied.Column }
		return s.bound(copied.Column) || slices.ContainsFunc(s.fields, secret)
	})
}

// copyOf fills a form from another record, with the items and links that the form shows.
func (s *scope) copyOf(original any) hook {
	return func(_ *panel.Context, filled any) error {
		for _, field := range s.copied() {
			field.Copy(filled, original)
		}
		for _, f := range s.fields {
			if f.accessor() != nil && f.accessor().Collection != nil {
				f.accessor().Copy(filled, original)
			}
		}
		s.detach(filled)
		return nil
	}
}

// copies gives a new record the values of another. The form's own edits follow them.
func (s *scope) copies(original any) (edits []panel.Edit) {
	for _, field := range s.copied() {
		edits = append(edits, panel.Edit{Field: field, Value: field.Get(original)})
	}
	return edits
}
