package testviews

import (
	"errors"
	"io"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
)

// Claim is a page that takes a receipt and up to three photos.
type Claim struct {
	live.Base
	Title   string
	Receipt panel.File
	Photos  []panel.File
}

// ClaimPage serves a Claim at "claim".
func ClaimPage() panel.Plugin { return live.New[Claim]().Allow(panel.SignedIn).Page("/claim", "Claim") }

// Declare implements live.Component.
func (m *Claim) Declare(d *live.Declaration) {
	live.Input(d, &m.Title)
	live.Upload(d, &m.Receipt, panel.Upload{Types: []string{"text/plain"}, MaxBytes: 1024}).Required()
	live.Upload(d, &m.Photos, panel.Upload{Images: true, MaxFiles: 3})
	d.Action(m.Send)
}

// View implements live.Component.
func (m *Claim) View(*panel.Context) templ.Component { return claimView(m) }

// Send keeps the receipt, and flashes its text and the photos' names.
func (m *Claim) Send(c *panel.Context) error {
	if err := m.Validate(); err != nil {
		return err
	}
	receipt, err := c.Files().Open(c, m.Receipt.Path)
	if err != nil {
		return err
	}
	text, err := io.ReadAll(receipt)
	if err := errors.Join(err, receipt.Close(), c.Files().Keep(c, m.Receipt.Path)); err != nil {
		return err
	}
	summary := m.Title + ": " + string(text)
	for _, photo := range m.Photos {
		summary += ", " + photo.Name
	}
	m.Flash(summary)
	m.Reset(&m.Receipt, &m.Photos)
	return nil
}
