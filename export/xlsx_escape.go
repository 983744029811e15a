package export

import (
	"archive/zip"
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
)

// XML cannot hold most control characters, so Excel writes them as _x001B_, and
// an underscore that would start such an escape as _x005F_. Excelize turns the
// characters into U+FFFD, and would escape our escapes. So they pass through it
// with a stand-in for their underscores, which the archive swaps back.
const standIn = 0x7F

var escapeStart = regexp.MustCompile(`^_x[0-9A-Fa-f]{4}`)

func needsEscape(r rune) bool {
	return r < ' ' && r != '\t' && r != '\n' && r != '\r' || r == standIn || r == 0xFFFE || r == 0xFFFF
}

func escape(text string) string {
	if !strings.Contains(text, "_x") && !strings.ContainsFunc(text, needsEscape) {
		return text
	}
	var out strings.Builder
	for i, r := range text {
		if needsEscape(r) || r == '_' && looksEscaped(text[i:]) {
			fmt.Fprintf(&out, "%cx%04X%[1]c", standIn, r)
		} else {
			out.WriteRune(r)
		}
	}
	return out.String()
}

// looksEscaped allows for the closing underscore being the start of a real escape.
func looksEscaped(text string) bool {
	if !escapeStart.MatchString(text) {
		return false
	}
	return strings.IndexFunc(text[len("_x0000"):], func(r rune) bool { return r == '_' || needsEscape(r) }) == 0
}

// archive is a workbook's zip file, which finishes the escapes in its worksheets.
type archive struct{ *zip.Writer }

func (a archive) Create(name string) (io.Writer, error) {
	part, err := a.Writer.Create(name)
	if strings.HasPrefix(name, "xl/worksheets/") {
		part = underscores{part}
	}
	return part, err
}

type underscores struct{ io.Writer }

func (u underscores) Write(p []byte) (int, error) {
	if bytes.IndexByte(p, standIn) >= 0 {
		p = bytes.ReplaceAll(p, []byte{standIn}, []byte{'_'})
	}
	return u.Writer.Write(p)
}
