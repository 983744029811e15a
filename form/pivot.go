package form

import (
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// NewPivot is [New] for the rows of a join table, whose source is from [panel.NestPivot].
// The form of a new row starts with a select for the record of related that it links.
func NewPivot(r *panel.Registry, pivot, related *panel.AnySource, fields Declaration) (*Editor, error) {
	s := scopeOver(r, pivot)
	tie := related.Tie()
	s.implied = tie.Links
	fields.runIn(s, s.derive)
	s.implied = pivot.Tie().Binds
	s.mistakes.Run(func() {
		declared := len(s.root.children)
		pick := s.form().Select(s.model.LinkThrough(tie))
		pick.Label(model.Capital(related.Noun())).Searchable().Required().OnlyOnCreate().FullWidth()
		pick.Scope(func(c *panel.Context, _ *gorm.DB) *gorm.DB { return related.Attachable(c) })
		s.root.children = slices.Concat(s.root.children[declared:], s.root.children[:declared])
	})
	return &Editor{source: pivot, scope: s, relations: s.relations()}, s.check()
}
