package shop

import (
	"fmt"
	"strings"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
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

// notification tells of the message, with a link to its page under the address list.
func (m *Message) notification(list string) panel.Notification {
	const preview = 140
	body := []rune(strings.Join(strings.Fields(m.Body), " "))
	if len(body) > preview {
		body = append(body[:preview], '…')
	}
	return panel.Notification{
		Title: "New message from " + m.Name, Body: string(body), Color: themes.Info, Icon: "chat-bubble-left-ellipsis",
		Actions: []panel.Call{panel.Link("Read the message", fmt.Sprintf("%s/%d", list, m.ID))},
	}
}

func unanswered(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("answered = ?", false) }

func messages() panel.Plugin {
	return resource.New[Message]().
		Icon("inbox").
		Group("Website").
		NavigationCount(unanswered).
		SearchDetails(func(m *Message) []any { return []any{&m.Body, &m.Email} }).
		Table(func(t *table.Table[Message], m *Message) {
			t.Text(&m.Name).Searchable().Sortable()
			t.Text(&m.Body).Label("Message").Searchable()
			t.Boolean(&m.Answered).Sortable()
			t.DateTime(&m.CreatedAt).Label("Received").Sortable()
			t.Tab("unanswered", "Unanswered", unanswered)
			t.DefaultSort(&m.ID, table.Descending)
			t.Paginate(table.Simple)
		})
}
