package shop

import (
	"strings"
	"time"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/live"
)

func contactPage() panel.Plugin {
	return live.New[Contact]().SitePage("/contact", "Contact", siteLayout("/contact"))
}

// Enquiry is a form object: inputs that are declared, checked and reset together.
type Enquiry struct {
	Name        string
	Email       string
	AboutOrder  bool
	OrderNumber string
	Message     string
}

func (e *Enquiry) declare(d *live.Declaration) {
	live.Input(d, &e.Name).Required().MaxLength(120)
	live.Input(d, &e.Email).Label("Email address").Required().Email().MaxLength(190)
	live.Input(d, &e.AboutOrder).Label("This is about an order")
	live.Input(d, &e.OrderNumber).MaxLength(32)
	live.Input(d, &e.Message).Required().MinLength(10).MaxLength(2000)
}

// Contact is the page /contact. Enquiry is embedded, so its inputs have bare names.
type Contact struct {
	live.Base
	Enquiry
}

// Declare implements [live.Component].
func (m *Contact) Declare(d *live.Declaration) {
	m.declare(d)
	d.Action(m.Send)
}

var contactThrottle = panel.Throttle{Name: "contact", Limit: 5, Window: time.Minute}

// Send stores the message, which every open list of messages then shows, and tells the
// administrators.
func (m *Contact) Send(c *panel.Context) error {
	if err := m.Validate(&m.Enquiry); err != nil {
		return err
	}
	if err := contactThrottle.Admit(c, ""); err != nil {
		return err
	}
	message := Message{Name: strings.TrimSpace(m.Name), Email: strings.TrimSpace(m.Email), Body: m.Message}
	if m.AboutOrder {
		message.OrderNumber = m.OrderNumber
	}
	_, err := c.Transact("", func(c *panel.Context) (string, error) {
		if err := c.DB().Create(&message).Error; err != nil {
			return "", err
		}
		return "", c.Notifications().SendToRole(c, message.notification(c.URL("messages")), access.Administrator)
	})
	if err != nil {
		return err
	}
	m.Flash("Thank you, " + message.Name + ". We have your message.")
	m.Reset(&m.Enquiry)
	return nil
}
