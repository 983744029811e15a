package themes

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// Theme is the look of a panel. Each zero field keeps that of [Standard], so the zero Theme is that one.
type Theme struct {
	// Primary is a colour such as "#0f766e". Its hue and its strength give eleven shades, whose
	// lightness is fixed so that text stays readable in light and in dark.
	Primary string
	// Gray tints the page, the cards, the lines and the text in the same way. See [Slate].
	Gray string
	// Font is that of all text, and HeadingFont that of titles and large figures.
	Font, HeadingFont Font
	// Radius is that of a card in pixels, up to 32, from which those of controls and badges follow.
	// The default is 12, and a negative one makes all corners square.
	Radius  int
	Density Density
	// Logo stands in place of the mark and the panel's title, and DarkLogo in its place on a dark ground.
	// Favicon is the icon of the browser's tab, and the mark. Each names a file among the panel's assets.
	Logo, DarkLogo, Favicon string
	// TopNavigation puts the links in a bar at the top, in place of the sidebar.
	TopNavigation bool
	// DarkNavigation keeps the top bar and the sidebar dark, in the light scheme too.
	DarkNavigation bool
	// Scheme holds until a user chooses their own. The default follows the system.
	Scheme Scheme
}

// Greys for [Theme.Gray], from cool to warm. The default is zinc, which lies between the first two.
const (
	Slate   = "#62748e"
	Neutral = "#737373"
	Stone   = "#7a6f66"
)

// Font is a typeface.
type Font struct {
	// Family is a list as CSS has it, such as `"Noto Sans", sans-serif`.
	Family string
	// File, if it is not "", names a .woff2 file among the panel's assets that holds the first of those, in all weights.
	File string
}

// Fonts that the reader's device has, so that none is loaded. The default is Inter, which is bundled.
var (
	SystemFont  = Font{Family: `system-ui, sans-serif`}
	SerifFont   = Font{Family: `Charter, "Iowan Old Style", Cambria, Georgia, "Noto Serif", serif`}
	RoundedFont = Font{Family: `ui-rounded, Nunito, Quicksand, "Arial Rounded MT Bold", "Inter Variable", sans-serif`}
)

// Density is how much room rows, controls and cards take.
type Density int

// The densities.
const (
	Compact Density = iota - 1
	Regular
	Roomy
)

// Scheme is light or dark.
type Scheme string

// The schemes.
const (
	System Scheme = ""
	Light  Scheme = "light"
	Dark   Scheme = "dark"
)

// The themes that come with Tungsten. Copy one and change its fields, or start from the zero Theme.
var (
	// Standard is calm and neutral, in indigo.
	Standard = Theme{}
	// Harbor is dense and square, with a dark sidebar, for people who live in long lists.
	Harbor = Theme{Primary: "#009689", Gray: Slate, Font: SystemFont, Radius: 6, Density: Compact, DarkNavigation: true}
	// Linen is warm and bookish, with its links at the top.
	Linen = Theme{Primary: "#b4491f", Gray: Stone, HeadingFont: SerifFont, Radius: -1, TopNavigation: true}
	// Bloom is round and roomy.
	Bloom = Theme{Primary: "#be1a78", Gray: "#80687c", Font: RoundedFont, Radius: 24, Density: Roomy}
)

// Files returns the names of the assets that the theme needs.
func (t Theme) Files() (names []string) {
	for _, name := range []string{t.Logo, t.DarkLogo, t.Favicon, t.Font.File, t.HeadingFont.File} {
		if name != "" {
			names = append(names, name)
		}
	}
	return names
}

// CSS returns the rules that follow the asset "panel.css", or all that is wrong with the theme.
func (t Theme) CSS() (string, error) {
	var s sheet
	wrong := []error{s.primary(t.Primary), s.grays(t.Gray), s.font("font", t.Font), s.font("heading-font", t.HeadingFont), s.radius(t.Radius), s.density(t.Density)}
	if t.Scheme != System && t.Scheme != Light && t.Scheme != Dark {
		wrong = append(wrong, fmt.Errorf("the theme's Scheme %q is not themes.Light, Dark or System", t.Scheme))
	}
	if t.Logo == "" && t.DarkLogo != "" {
		wrong = append(wrong, errors.New("the theme has a DarkLogo but no Logo"))
	}
	if s.tokens != nil {
		s.rules = append(s.rules, ":root{"+strings.Join(s.tokens, ";")+"}")
	}
	return strings.Join(s.rules, ""), errors.Join(wrong...)
}

// sheet is a theme's CSS as it is written.
type sheet struct{ tokens, rules []string }

func (s *sheet) set(token, format string, values ...any) {
	s.tokens = append(s.tokens, "--tg-"+token+":"+fmt.Sprintf(format, values...))
}

var fontFamily = regexp.MustCompile(`^\s*("[\pL\d _-]+"|[\pL\d _-]+)\s*$`)

func (s *sheet) font(token string, f Font) error {
	if f == (Font{}) {
		return nil
	}
	families := strings.Split(f.Family, ",")
	for _, family := range families {
		if !fontFamily.MatchString(family) {
			return fmt.Errorf("the theme's font family %q is not a list of names such as `\"Noto Sans\", sans-serif`", f.Family)
		}
	}
	if s.set(token, "%s", f.Family); f.File != "" {
		s.rules = append(s.rules, fmt.Sprintf("@font-face{font-family:%s;src:url(%q);font-weight:100 900;font-display:swap}", families[0], f.File))
	}
	return nil
}

func (s *sheet) radius(card int) error {
	const largest = 32
	if card > largest {
		return fmt.Errorf("the theme's Radius of %d is above the limit of %d", card, largest)
	}
	if card != 0 {
		card = max(card, 0)
		s.set("radius-card", "%dpx", card)
		s.set("radius-control", "%dpx", card*2/3)
		s.set("radius-badge", "%dpx", card/2)
	}
	return nil
}

func (s *sheet) density(d Density) error {
	if d < Compact || d > Roomy {
		return fmt.Errorf("the theme's Density %d is not themes.Compact, Regular or Roomy", d)
	}
	if d != Regular {
		s.set("density", "%d", d)
	}
	return nil
}
