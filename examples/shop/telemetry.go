package shop

import (
	"time"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// DeviceKind is what sort of device sent a reading.
type DeviceKind string

// The kinds of device.
const (
	Climate DeviceKind = "climate"
	Door    DeviceKind = "door"
	Van     DeviceKind = "van"
)

// Options makes DeviceKind a [panel.Enum].
func (DeviceKind) Options() []panel.Option {
	return []panel.Option{
		{Value: Climate, Label: "Climate", Color: themes.Info, Icon: "sun"},
		{Value: Door, Label: "Door", Color: themes.Warning, Icon: "lock-closed"},
		{Value: Van, Label: "Van", Color: themes.Success, Icon: "truck"},
	}
}

// Reading is one message from a device in the warehouse or on the road. Each kind has keys of its own.
type Reading struct {
	ID        uint
	Device    string     `gorm:"size:40;not null"`
	Kind      DeviceKind `gorm:"size:16;not null;index"`
	Payload   string     `gorm:"type:text"`
	CreatedAt time.Time
}

// TableName tells GORM the table's name.
func (Reading) TableName() string { return "telemetry" }

func telemetry() panel.Plugin {
	return resource.New[Reading]().
		Slug("telemetry").
		Label("reading", "telemetry").
		Icon("signal").
		Group("Insights").
		Title(func(r *Reading) string { return r.Device }).
		WithoutGlobalSearch().
		Table(func(t *table.Table[Reading], r *Reading) {
			t.Text(&r.Device).Searchable().Sortable()
			t.Badge(&r.Kind)
			t.DateTime(&r.CreatedAt).Label("Received").Sortable()
			t.JSONColumns(&r.Payload)
			// "All" has every key, and the tab of a kind opens with those that it sends.
			key := func(path ...string) any { return panel.JSONPath(&r.Payload, path...) }
			kinds := t.TabsBy(&r.Kind)
			kinds.Tab(Climate).Columns(&r.Device, &r.CreatedAt, key("temp"), key("humidity"), key("battery"))
			kinds.Tab(Door).Columns(&r.Device, &r.CreatedAt, key("open"), key("battery"))
			kinds.Tab(Van).Columns(&r.Device, &r.CreatedAt, key("speed"), key("trip", "km"), key("stop"))
			t.DefaultSort(&r.ID, table.Descending)
			t.RowActions(actions.Group(actions.Edit[Reading](), actions.Delete[Reading]()))
		}).
		Form(func(f *form.Form[Reading], r *Reading) {
			f.Text(&r.Device).Required()
			f.Select(&r.Kind).Required()
			f.Textarea(&r.Payload).Help(`A JSON object, such as {"co2": 640}. A new key becomes a column of the list.`)
		})
}
