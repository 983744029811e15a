package shop

import (
	"context"
	"errors"
	"fmt"
	"net/url"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/themes"
)

// SampleNotifications returns a plugin that sends the administrators a few
// notifications about the sample data when the panel starts to listen.
func SampleNotifications() panel.Plugin { return sampleNotifications{} }

type sampleNotifications struct{}

// Register implements [panel.Plugin].
func (sampleNotifications) Register(r *panel.Registry) error {
	var sender panel.Notifications
	r.OnStart(func(p *panel.Panel) error {
		sender = p.Notifications()
		return nil
	})
	// The demo's administrator exists from here on.
	r.OnListen(func(at panel.Listening) error {
		home, err := url.Parse(at.URL)
		if err != nil {
			return err
		}
		samples, err := notificationsAbout(r.DB(), home.Path)
		for _, sample := range samples {
			err = errors.Join(err, sender.SendToRole(context.Background(), sample, access.Administrator))
		}
		return err
	})
	return nil
}

// notificationsAbout returns the oldest first. Their links start at the path home.
func notificationsAbout(db *gorm.DB, home string) (samples []panel.Notification, err error) {
	var (
		product Product
		order   Order
		message Message
	)
	err = errors.Join(
		db.Where("active = ?", true).Order("stock, id").Limit(1).Find(&product).Error,
		db.Preload("Customer").Where("status = ?", Paid).Order("id DESC").Limit(1).Find(&order).Error,
		db.Order("id DESC").Limit(1).Find(&message).Error,
	)
	if product.ID != 0 {
		samples = append(samples, panel.Notification{
			Title: product.Name + " is running low", Body: fmt.Sprintf("In stock: %d.", product.Stock), Color: themes.Warning,
			Actions: []panel.Call{panel.Link("Restock", home+"/restock"), panel.Link("View the product", fmt.Sprintf("%s/products/%d", home, product.ID))},
		})
	}
	if order.ID != 0 {
		samples = append(samples, panel.Notification{
			Title: order.Number + " is paid", Body: fmt.Sprintf("The order of %s is ready to ship.", order.Customer.Name), Color: themes.Success, Icon: "banknotes",
			Actions: []panel.Call{panel.Link("View the order", fmt.Sprintf("%s/orders/%d", home, order.ID))},
		})
	}
	if message.ID != 0 {
		samples = append(samples, message.notification(home+"/messages"))
	}
	return append(samples, panel.Notification{
		Title: "Welcome to the sample shop", Color: themes.Primary, Icon: "sparkles",
		Body:    "These notifications are samples. Send the contact form in another window to see one arrive.",
		Actions: []panel.Call{panel.Link("Open the contact form", "/contact")},
	}), err
}
