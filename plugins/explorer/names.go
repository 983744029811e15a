package explorer

import (
	"cmp"
	"path"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/unicode/norm"
)

// longestName leaves room for a number within the 255 bytes that file systems allow.
const longestName = 200

// devices are the names that Windows keeps for itself, with any extension.
var devices = regexp.MustCompile(`(?i)^(con|prn|aux|nul|com[0-9¹²³]|lpt[0-9¹²³]) *(\.|$)`)

// harmless makes a user's text one step of a path on any system.
func harmless(name string) string {
	name = strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || unicode.Is(unicode.Bidi_Control, r) || strings.ContainsRune(`/\:*?"<>|`, r) {
			return '_'
		}
		return r
	}, norm.NFC.String(strings.ToValidUTF8(name, "_")))
	if stem, extension := parts(name); len(name) > longestName {
		name = strings.ToValidUTF8(stem[:longestName-len(extension)], "") + extension
	}
	// Windows drops these from the end, which would make ".. " lead upwards.
	name = strings.TrimRight(strings.TrimSpace(name), ". ")
	if devices.MatchString(name) {
		name = "_" + name
	}
	return cmp.Or(name, "_")
}

func parts(name string) (stem, extension string) {
	const longestExtension = 16
	if extension = path.Ext(name); len(extension) > longestExtension || extension == name {
		extension = ""
	}
	return strings.TrimSuffix(name, extension), extension
}

// names hands out the paths of an archive. No two are equal, even on a system that ignores case.
type names struct {
	// taken holds for each folded path the last number that was tried for it.
	taken map[string]int
}

// claim returns a free path for a name inside a folder, which is "" or ends in a slash.
func (n *names) claim(folder, name string, isFolder bool) string {
	name = harmless(name)
	stem, extension := parts(name)
	if isFolder {
		stem, extension = name, ""
	}
	wanted := cases.Fold().String(folder + name)
	for {
		n.taken[wanted]++
		if n.taken[wanted] == 1 {
			return folder + name
		}
		numbered := folder + stem + " (" + strconv.Itoa(n.taken[wanted]) + ")" + extension
		if folded := cases.Fold().String(numbered); n.taken[folded] == 0 {
			n.taken[folded] = 1
			return numbered
		}
	}
}
