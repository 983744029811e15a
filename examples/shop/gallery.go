package shop

import (
	"encoding/json"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/themes"
)

// galleryPage is a component that holds two forms over plain structs, and hears what they submit.
func galleryPage() []panel.Plugin {
	accepted := func(c *panel.Context) error {
		c.Toast(themes.Notice{Title: "The form is valid", Text: "Its value is shown at the foot of the page.", Color: themes.Success})
		return nil
	}
	fields := form.NewStandalone("gallery", galleryFields).Allow(panel.SignedIn).
		Submit("Check the form", func(c *panel.Context, s *Samples) error {
			s.Password, s.PasswordAgain = "", ""
			return accepted(c)
		})
	wizard := form.NewStandalone("fitting", fittingWizard).Allow(panel.SignedIn).
		Submit("Book the visit", func(c *panel.Context, _ *Fitting) error { return accepted(c) })
	page := live.New[Gallery]().Create(func() *Gallery { return &Gallery{fields: fields, wizard: wizard} }).
		Allow(panel.SignedIn).Page("/form-gallery", "Form gallery").Navigation("swatch", "Examples")
	return []panel.Plugin{fields, wizard, page}
}

// Gallery shows every field and layout. It stores no record.
type Gallery struct {
	live.Base
	// Submitted is the last valid value, as JSON.
	Submitted string

	fields *form.Standalone[Samples]
	wizard *form.Standalone[Fitting]
}

// Declare implements [live.Component].
func (m *Gallery) Declare(d *live.Declaration) {
	live.Listen(d, m.fields.Submitted(), func(_ *panel.Context, s Samples) error { return m.show(s) })
	live.Listen(d, m.wizard.Submitted(), func(_ *panel.Context, f Fitting) error { return m.show(f) })
}

func (m *Gallery) show(value any) error {
	document, err := json.MarshalIndent(value, "", "  ")
	m.Submitted = string(document)
	return err
}
