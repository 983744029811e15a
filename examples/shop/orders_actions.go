package shop

import (
	"time"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

func hasStatus(status Status) func(*panel.Context, *Order) bool {
	return func(_ *panel.Context, o *Order) bool { return o.Status == status }
}

// recordPayment is an edit of two fields that sets the status as it saves.
var recordPayment = actions.New[Order]("record-payment").
	Icon("banknotes").
	VisibleFunc(hasStatus(New)).
	Form(func(f *form.Form[Order], o *Order) {
		f.DateTime(&o.PaidAt).Required()
		f.Money(&o.Total, currency).Required().Min(0).Calculator()
	}).
	BeforeFill(func(_ *panel.Context, o *Order) error {
		o.PaidAt = new(time.Now().Truncate(time.Minute))
		return nil
	}).
	BeforeSave(func(_ *panel.Context, o *Order) error {
		o.Status = Paid
		return nil
	}).
	SuccessFunc(func(_ *panel.Context, o *Order) string { return o.Number + " is paid" })

// shipment is what the action ship asks for. No table holds it.
type shipment struct {
	Carrier string
	Fragile bool
	Note    string
}

// ship asks in a wizard, once for one order or for a whole selection.
var ship = actions.Ask("ship", shipmentForm, func(_ *panel.Context, o *Order, s *shipment) error {
	o.Status, o.Carrier = Shipped, s.Carrier
	if s.Fragile {
		o.Carrier += ", fragile"
	}
	if s.Note != "" {
		o.Notes = s.Note
	}
	return nil
}).Icon("truck").VisibleFunc(hasStatus(Paid)).SlideOver().Success("On its way")

func shipmentForm(f *form.Form[shipment], s *shipment) {
	f.Wizard(func() {
		f.Step("Carrier", func() {
			f.Radio(&s.Carrier).Values("Our own van", "Parcel service", "Freight").Required()
			f.Toggle(&s.Fragile).Label("Handle as fragile")
		}).Columns(1)
		f.Step("Instructions", func() {
			f.Textarea(&s.Note).Help("This replaces the order's notes, unless it is empty.")
		})
	})
}

var cancel = actions.New[Order]("cancel").
	Label("Cancel order").Icon("x-circle").Color(themes.Warning).
	VisibleFunc(func(_ *panel.Context, o *Order) bool { return o.Status != Cancelled }).
	DisabledFunc(func(_ *panel.Context, o *Order) bool { return o.Status == Shipped || o.Status == Delivered }).
	Tooltip("Only an order that has not been shipped can be cancelled.").
	Confirm("Nothing will be shipped.").
	Run(func(_ *panel.Context, o *Order) error {
		o.Status = Cancelled
		return nil
	}).
	Success("Cancelled")
