package themes

// Color is a colour by its meaning. The zero Color is neutral grey.
type Color string

// The colours.
const (
	Gray    Color = ""
	Primary Color = "primary"
	Success Color = "success"
	Warning Color = "warning"
	Danger  Color = "danger"
	Info    Color = "info"
)

// class sets the colour for a component's styles.
func (c Color) class() string {
	if c == Gray {
		return "tg-gray"
	}
	return "tg-" + string(c)
}
