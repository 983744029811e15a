package form

import (
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// NewPivot is [New] for the rows of a join table, whose source is from [panel.NestPivot].
// The form of a new row starts with a select for the record of related that it links.
func NewPivot[P, R any](r *panel.Registry, pivot *panel.Source[P], related *panel.Source[R], declare func(f *Form[P], row *P)) (*Editor[P], error) {
	s, err := scopeOver(r, pivot)
	if err != nil {
		return nil, err
	}
	tie := related.Tie()
	s.implied = tie.Links
	declareIn(s, declare)
	s.implied = pivot.Tie().Binds
	s.mistakes.Run(func() {
		declared := len(s.root.children)
		pick := (&Form[P]{layouts[P]{s}}).Select(s.model.LinkThrough(tie))
		pick.Label(model.Capital(related.Noun())).Searchable().Required().OnlyOnCreate().FullWidth()
		pick.Scope(func(c *panel.Context, _ *gorm.DB) *gorm.DB { return related.Attachable(c) })
		s.root.children = slices.Concat(s.root.children[declared:], s.root.children[:declared])
	})
	return &Editor[P]{source: pivot, scope: s, relations: s.relations()}, s.check()
}
