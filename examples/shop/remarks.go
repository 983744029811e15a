package shop

import (
	"time"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// Remark is something that staff have noted about a customer or a product. Its relation is polymorphic.
type Remark struct {
	ID          uint
	SubjectType string `gorm:"size:32;not null;index:idx_remarks_subject"`
	SubjectID   uint   `gorm:"not null;index:idx_remarks_subject"`
	Text        string `gorm:"size:500;not null"`
	CreatedAt   time.Time
}

// remarks has no resource of its own, so whoever may update the parent may change them.
func remarks[T any](r *resource.Relations[T], field *[]Remark) {
	resource.Relation[Remark](r, field).Icon("chat-bubble-bottom-center-text").
		Table(func(t *table.Table[Remark], remark *Remark) {
			t.Text(&remark.Text).Searchable()
			t.DateTime(&remark.CreatedAt).Label("Noted").Sortable()
			t.DefaultSort(&remark.CreatedAt, table.Descending)
		}).
		Form(func(f *form.Form[Remark], remark *Remark) { f.Textarea(&remark.Text).Required() })
}
