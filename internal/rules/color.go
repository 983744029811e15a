package rules

import (
	"encoding/hex"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"
)

// Color is a colour in sRGB. Each part is from 0 to 1.
type Color struct{ red, green, blue, opacity float64 }

const colorPart = `(\d+(?:\.\d+)?|\.\d+)(%|deg)?`

var colorFunction = regexp.MustCompile(`^(rgb|hsl)a?\(\s*` + colorPart + `[\s,]+` + colorPart + `[\s,]+` + colorPart + `(?:\s*[,/]\s*` + colorPart + `)?\s*\)$`)

// ParseColor reads a colour in CSS's hex, rgb() or hsl() notation. The # may be missing.
func ParseColor(text string) (Color, bool) {
	text = strings.ToLower(text)
	match := colorFunction.FindStringSubmatch(text)
	if match == nil {
		return parseHex(strings.TrimPrefix(text, "#"))
	}
	parts, scales := [4]float64{3: 1}, [4]float64{255, 255, 255, 1}
	if match[1] == "hsl" {
		scales = [4]float64{360, 100, 100, 1}
	}
	for i, scale := range scales {
		digits, unit := match[2+2*i], match[3+2*i]
		if digits == "" {
			continue
		}
		if isHue := scale == 360; unit == "deg" && !isHue || unit == "%" && isHue {
			return Color{}, false
		}
		if unit == "%" {
			scale = 100
		}
		number, _ := strconv.ParseFloat(digits, 64) // Too many digits read as infinity.
		if parts[i] = number / scale; parts[i] > 1 {
			return Color{}, false
		}
	}
	if match[1] == "hsl" {
		return fromHSL(parts[0], parts[1], parts[2], parts[3]), true
	}
	return Color{parts[0], parts[1], parts[2], parts[3]}, true
}

func parseHex(digits string) (Color, bool) {
	if len(digits) == 3 || len(digits) == 4 {
		var doubled []byte
		for _, digit := range []byte(digits) {
			doubled = append(doubled, digit, digit)
		}
		digits = string(doubled)
	}
	if len(digits) == 6 {
		digits += "ff"
	}
	b, err := hex.DecodeString(digits)
	if err != nil || len(b) != 4 {
		return Color{}, false
	}
	return Color{float64(b[0]) / 255, float64(b[1]) / 255, float64(b[2]) / 255, float64(b[3]) / 255}, true
}

func fromHSL(hue, saturation, light, opacity float64) Color {
	reach := saturation * min(light, 1-light)
	channel := func(offset float64) float64 {
		sector := math.Mod(offset+hue*12, 12)
		return light - reach*max(-1, min(sector-3, 9-sector, 1))
	}
	return Color{channel(0), channel(8), channel(4), opacity}
}

// Opaque reports whether nothing shows through the colour.
func (c Color) Opaque() bool { return c.opacity == 1 }

func scaled(part, scale float64) int { return int(math.Round(part * scale)) }

// Hex writes the colour as #rrggbb, with two more digits if it is not opaque.
func (c Color) Hex() string {
	text := fmt.Sprintf("#%02x%02x%02x", scaled(c.red, 255), scaled(c.green, 255), scaled(c.blue, 255))
	if c.Opaque() {
		return text
	}
	return fmt.Sprintf("%s%02x", text, scaled(c.opacity, 255))
}

// RGB writes the colour as rgb(), or as rgba() if it is not opaque.
func (c Color) RGB() string {
	return c.function("rgb", fmt.Sprintf("%d, %d, %d", scaled(c.red, 255), scaled(c.green, 255), scaled(c.blue, 255)))
}

// HSL writes the colour as hsl(), or as hsla() if it is not opaque.
func (c Color) HSL() string {
	high, low := max(c.red, c.green, c.blue), min(c.red, c.green, c.blue)
	spread, light := high-low, (high+low)/2
	var sector, saturation float64
	if spread > 0 {
		saturation = spread / (1 - math.Abs(2*light-1))
		switch high {
		case c.red:
			sector = (c.green-c.blue)/spread + 6
		case c.green:
			sector = (c.blue-c.red)/spread + 2
		default:
			sector = (c.red-c.green)/spread + 4
		}
	}
	return c.function("hsl", fmt.Sprintf("%d, %d%%, %d%%", scaled(sector, 60)%360, scaled(saturation, 100), scaled(light, 100)))
}

func (c Color) function(name, parts string) string {
	if c.Opaque() {
		return name + "(" + parts + ")"
	}
	return fmt.Sprintf("%sa(%s, %g)", name, parts, math.Round(c.opacity*1000)/1000)
}
