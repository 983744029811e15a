package shop

import (
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

// Message is what somebody has sent through the contact page.
type Message struct {
	ID          uint
	Name        string `gorm:"size:120;not null"`
	Email       string `gorm:"size:190;not null"`
	OrderNumber string `gorm:"size:32"`
	Body        string `gorm:"size:2000;not null"`
	Answered    bool
	CreatedAt   time.Time
}

func unanswered(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("answered = ?", false) }

func messages() panel.Plugin {
	return resource.New[Message]().
		Icon("inbox").
		Group("Website").
		NavigationCount(unanswered).
		Table(func(t *table.Table[Message], m *Message) {
			t.Text(&m.Name).Searchable().Sortable()
			t.Text(&m.Body).Label("Message").Searchable()
			t.Boolean(&m.Answered).Sortable()
			t.DateTime(&m.CreatedAt).Label("Received").Sortable()
			t.Tab("unanswered", "Unanswered", unanswered)
			t.DefaultSort(&m.ID, table.Descending)
		})
}
