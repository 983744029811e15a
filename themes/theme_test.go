package themes_test

import (
	"fmt"
	"regexp"
	"strings"
	"testing"

	"github.com/lucasb-eyer/go-colorful"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/themes"
)

// tokens returns a theme's colours by their names, each for light and for dark.
func tokens(t *testing.T, theme themes.Theme) map[string][2]string {
	css, err := theme.CSS()
	testdb.Must(t, err)
	found := map[string][2]string{"white": {"#ffffff", "#ffffff"}}
	for _, match := range regexp.MustCompile(`--tg-([\w-]+):(?:light-dark\((#\w+),(#\w+)\)|(#\w+))`).FindAllStringSubmatch(css, -1) {
		found[match[1]] = [2]string{match[2] + match[4], match[3] + match[4]}
	}
	return found
}

// contrast is the ratio of WCAG 2.
func contrast(t *testing.T, a, b string) float64 {
	luminance := func(hex string) float64 {
		color, err := colorful.Hex(hex)
		testdb.Must(t, err)
		_, y, _ := color.Xyz()
		return y + 0.05
	}
	return max(luminance(a)/luminance(b), luminance(b)/luminance(a))
}

func TestAnyColourGivesReadableScales(t *testing.T) {
	const light, dark = 0, 1
	pairs := []struct {
		scheme       int
		text, ground string
	}{
		{light, "white", "primary-600"}, {light, "primary-600", "page"}, {light, "primary-600", "line"}, {light, "primary-700", "primary-50"},
		{dark, "primary-400", "raised"}, {dark, "primary-400", "line"}, {dark, "primary-300", "primary-900"},
		{light, "muted", "page"}, {light, "muted", "line"}, {dark, "muted", "raised"}, {dark, "muted", "line"},
	}
	// Each corner, edge and face of the cube of colours, the brightest and the darkest among them.
	for n := range 6 * 6 * 6 {
		hex := fmt.Sprintf("#%02x%02x%02x", n%6*51, n/6%6*51, n/36*51)
		colors := tokens(t, themes.Theme{Primary: hex, Gray: hex})
		for _, pair := range pairs {
			if ratio := contrast(t, colors[pair.text][pair.scheme], colors[pair.ground][pair.scheme]); ratio < 4.5 {
				t.Errorf("%s: %v has a contrast of %.2f", hex, pair, ratio)
			}
		}
	}
}

func TestAWrongThemeSaysWhatIsWrong(t *testing.T) {
	for want, theme := range map[string]themes.Theme{
		`Primary "teal"`: {Primary: "teal"}, `Gray "#12345"`: {Gray: "#12345"}, "limit of 32": {Radius: 33}, "Density 2": {Density: 2},
		"font family": {Font: themes.Font{Family: "a;} body{display:none"}}, `Scheme "night"`: {Scheme: "night"}, "no Logo": {DarkLogo: "a.svg"},
	} {
		_, err := theme.CSS()
		testdb.Contains(t, fmt.Sprint(err), want)
	}
}

func TestOnlyTheShapesOfAnIconAreDrawn(t *testing.T) {
	const file = `<?xml version="1.0"?><!-- a note --><svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 9 9" width="900" onload="alert(1)">
		<script>alert(1)</script><a href="javascript:alert(1)"><rect/></a><path d="M0 0&quot;" style="x" fill="URL(//example.com)"/></svg>`
	var out strings.Builder
	testdb.Must(t, themes.Icon(file).Render(t.Context(), &out))
	testdb.Contains(t, out.String(), `<svg viewBox="0 0 9 9"><path d="M0 0&#34;"></path></svg>`)
	testdb.Equal(t, []bool{themes.HasIcon(file), themes.HasIcon(`<svg viewBox="0 0 9 9"><path>`), themes.HasIcon("<svg/>"), themes.HasIcon("sofa")}, []bool{true, false, false, false})
}

func TestAChartsSecondColourDoesNotLookLikeThePrimaryOne(t *testing.T) {
	testdb.Equal(t, themes.Standard.Colors()[:3], []themes.Color{themes.Primary, themes.Teal, themes.Warning})
	testdb.Equal(t, themes.Harbor.Colors()[:3], []themes.Color{themes.Primary, themes.Warning, themes.Pink})
}
