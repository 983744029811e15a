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

// Colours that mean nothing, and stay the same in every theme.
const (
	Blue   Color = "blue"
	Green  Color = "green"
	Purple Color = "purple"
	Orange Color = "orange"
	Indigo Color = "indigo"
	Teal   Color = "teal"
	Pink   Color = "pink"
)

// Class is the class that gives an element of your own the colour, as the variables --tg-50 to --tg-950.
func (c Color) Class() string {
	if c == Gray {
		return "tg-gray"
	}
	return "tg-" + string(c)
}
