package themes

import (
	"fmt"
	"math"

	"github.com/lucasb-eyer/go-colorful"
)

// tint is a colour without its lightness, in OKLCH.
type tint struct{ chroma, hue float64 }

func parseTint(field, hex string) (tint, error) {
	color, err := colorful.Hex(hex)
	if err != nil || len(hex) != len("#rgb") && len(hex) != len("#rrggbb") {
		return tint{}, fmt.Errorf("the theme's %s %q is not a colour such as \"#0f766e\"", field, hex)
	}
	_, chroma, hue := color.OkLch()
	return tint{chroma, hue}, nil
}

// at returns the shade with a lightness and a share of the chroma. Where a screen cannot show that, it
// gives up chroma: a browser would clip it instead, which changes the lightness and so the contrast.
func (t tint) at(lightness, share float64) string {
	chroma := t.chroma * share
	for chroma > 0 && !colorful.OkLch(lightness, chroma, t.hue).IsValid() {
		chroma -= 0.002
	}
	return colorful.OkLch(lightness, max(chroma, 0), t.hue).Clamped().Hex()
}

// shades are the steps of a scale. From 600 on they are dark enough for white text, whatever the hue.
var shades = []struct {
	name             string
	lightness, share float64
}{
	{"50", 0.975, 0.08}, {"100", 0.945, 0.16}, {"200", 0.89, 0.3}, {"300", 0.82, 0.5}, {"400", 0.74, 0.7}, {"500", 0.62, 0.92},
	{"600", 0.5, 1}, {"700", 0.45, 0.9}, {"800", 0.4, 0.75}, {"900", 0.34, 0.6}, {"950", 0.25, 0.4},
}

func (s *sheet) primary(hex string) error {
	if hex == "" {
		return nil
	}
	t, err := parseTint("Primary", hex)
	for _, shade := range shades {
		s.set("primary-"+shade.name, "%s", t.at(shade.lightness, shade.share))
	}
	return err
}

// grayTokens have a lightness and a share of the chroma, for light and then for dark.
var grayTokens = []struct {
	name        string
	light, dark [2]float64
}{
	{"page", [2]float64{0.975, 0.2}, [2]float64{0.15, 0.6}},
	{"card", [2]float64{1, 0}, [2]float64{0.215, 0.7}},
	{"raised", [2]float64{1, 0}, [2]float64{0.245, 0.7}},
	{"shade", [2]float64{0.98, 0.15}, [2]float64{0.235, 0.7}},
	{"line", [2]float64{0.925, 0.3}, [2]float64{0.29, 0.7}},
	{"text", [2]float64{0.17, 0.7}, [2]float64{0.98, 0.1}},
	{"soft", [2]float64{0.37, 0.9}, [2]float64{0.92, 0.3}},
	{"muted", [2]float64{0.5, 1}, [2]float64{0.72, 0.8}},
	{"faint", [2]float64{0.7, 0.8}, [2]float64{0.56, 1}},
}

func (s *sheet) grays(hex string) error {
	const strongest = 0.05
	if hex == "" {
		return nil
	}
	t, err := parseTint("Gray", hex)
	t.chroma = min(t.chroma, strongest)
	for _, token := range grayTokens {
		s.set(token.name, "light-dark(%s,%s)", t.at(token.light[0], token.light[1]), t.at(token.dark[0], token.dark[1]))
	}
	s.set("gray-hue", "%.0f", t.hue)
	s.set("gray-chroma", "%.3f", t.chroma)
	return err
}

// distinct are colours that can be told from their neighbours in this order, with the hues that tokens.css gives them.
var distinct = []struct {
	color Color
	hue   float64
}{{Teal, 190}, {Warning, 62}, {Pink, 355}, {Blue, 250}, {Green, 150}, {Purple, 305}, {Orange, 50}}

// Colors returns those for the series of a chart: the primary one, and last those that look like it.
func (t Theme) Colors() []Color {
	const usualHue, near = 277, 30
	own, err := parseTint("Primary", t.Primary)
	if err != nil {
		own.hue = usualHue
	}
	far, alike := []Color{Primary}, []Color(nil)
	for _, other := range distinct {
		if apart := math.Abs(other.hue - own.hue); min(apart, 360-apart) < near {
			alike = append(alike, other.color)
		} else {
			far = append(far, other.color)
		}
	}
	return append(far, alike...)
}
