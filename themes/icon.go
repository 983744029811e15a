package themes

import (
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"html"
	"io"
	"regexp"
	"slices"
	"strings"
	"sync"
	"sync/atomic"

	"github.com/a-h/templ"
)

// Icon draws an icon, or nothing for "". Screen readers skip it. Wherever Tungsten takes an icon, that
// is a name in the Heroicons outline set, or the text of an SVG file of your own:
//
//	//go:embed sofa.svg
//	var sofa string
//
// Of such a file only the shapes are kept, and they take the colour of the text unless they have their own.
func Icon(icon string) templ.Component {
	if icon == "" {
		return templ.NopComponent
	}
	return templ.ComponentFunc(func(ctx context.Context, w io.Writer) error {
		parts := [...]string{`<svg class="tg-icon" aria-hidden="true"><use href="`, assetURL(ctx, "icons.svg#"), html.EscapeString(icon), `"></use></svg>`}
		if isMarkup(icon) {
			parts = [4]string{ownIcon(icon)}
		}
		for _, part := range parts {
			if _, err := io.WriteString(w, part); err != nil {
				return err
			}
		}
		return nil
	})
}

// HasIcon reports whether [Icon] can draw icon.
func HasIcon(icon string) bool { return iconNames()[icon] || isMarkup(icon) && ownIcon(icon) != "" }

var iconNames = sync.OnceValue(func() map[string]bool {
	sprite, _ := Asset("icons.svg")
	names := map[string]bool{}
	for _, match := range regexp.MustCompile(`<symbol id="([^"]+)"`).FindAllSubmatch(sprite, -1) {
		names[string(match[1])] = true
	}
	return names
})

func isMarkup(icon string) bool { return strings.Contains(icon, "<svg") }

// ownIcons remembers the first few that were drawn. An icon may come from a record, so there could be any number.
var ownIcons struct {
	sync.Map
	count atomic.Int64
}

// ownIcon returns the element for an SVG file, or "" if that is malformed.
func ownIcon(file string) string {
	const mostRemembered = 500
	known, _ := ownIcons.Load(file)
	drawn, ok := known.(string)
	if !ok {
		if drawn = shapesOf(file); ownIcons.count.Add(1) <= mostRemembered {
			ownIcons.Store(file, drawn)
		}
	}
	return drawn
}

var (
	iconElements   = strings.Fields("svg g path circle ellipse line polygon polyline rect")
	iconAttributes = strings.Fields(`viewBox d x y x1 y1 x2 y2 cx cy r rx ry width height points transform opacity fill fill-rule fill-opacity
		clip-rule stroke stroke-width stroke-linecap stroke-linejoin stroke-miterlimit stroke-dasharray stroke-opacity`)
)

func shapesOf(file string) string {
	var out strings.Builder
	decoder, depth := xml.NewDecoder(strings.NewReader(file)), 0
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && strings.Contains(out.String(), " viewBox=") {
			// The class sets a stroke, which a file's own attributes could not override.
			return `<svg class="tg-icon" aria-hidden="true"><g fill="currentColor" stroke="none">` + out.String() + `</g></svg>`
		} else if err != nil {
			return ""
		}
		switch element := token.(type) {
		case xml.StartElement:
			if !slices.Contains(iconElements, element.Name.Local) {
				_ = decoder.Skip() // The next token fails in the same way.
				continue
			}
			out.WriteString("<" + element.Name.Local)
			for _, a := range element.Attr {
				name := a.Name.Local
				if sized := depth == 0 && (name == "width" || name == "height"); !sized && slices.Contains(iconAttributes, name) && !strings.Contains(strings.ToLower(a.Value), "url") {
					fmt.Fprintf(&out, ` %s="%s"`, name, html.EscapeString(a.Value))
				}
			}
			out.WriteString(">")
			depth++
		case xml.EndElement:
			out.WriteString("</" + element.Name.Local + ">")
			depth--
		}
	}
}
