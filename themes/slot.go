package themes

// Slot is a place in the layout for an application's or a plugin's own content.
type Slot string

// The slots. Those of the content are drawn again with a live page. The login's stand on every page for a visitor who has not signed in.
const (
	Head         Slot = "head"
	TopBarStart  Slot = "top-bar-start"
	TopBarEnd    Slot = "top-bar-end"
	AccountMenu  Slot = "account-menu"
	SidebarStart Slot = "sidebar-start"
	SidebarEnd   Slot = "sidebar-end"
	ContentStart Slot = "content-start"
	ContentEnd   Slot = "content-end"
	Footer       Slot = "footer"
	LoginStart   Slot = "login-start"
	LoginEnd     Slot = "login-end"
)
