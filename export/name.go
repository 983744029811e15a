package export

import (
	"cmp"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf16"
	"unicode/utf8"

	"github.com/xuri/excelize/v2"
)

const (
	// longestFileName is in bytes. File systems take 255, and the rest is room
	// for what a browser adds, such as " (2)".
	longestFileName  = 200
	longestExtension = 20
	notInFileNames   = `<>:"/\|?*`
)

// device matches the names that Windows keeps for itself, whatever the extension.
var device = regexp.MustCompile(`(?i)^(CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(COM|LPT)[0-9¹²³]) *(\.|$)`)

// escapeLike matches the start of what Excel would read as an escaped character.
var escapeLike = regexp.MustCompile(`_(x[0-9A-Fa-f]{4})`)

// FileName makes a name that Windows, macOS and Linux all accept from any text
// and an extension, with or without its dot.
//
// Letters of every script are kept, and what a system forbids becomes a space.
// The result has at most 200 bytes. If nothing is left, the name is "export".
func FileName(name, extension string) string {
	if extension = fileNamePart(extension, longestExtension); extension != "" {
		extension = "." + extension
	}
	room := longestFileName - len(extension)
	name = cmp.Or(fileNamePart(name, room), "export")
	if device.MatchString(name) {
		name = fileNamePart("_"+name, room)
	}
	return name + extension
}

func fileNamePart(text string, room int) string {
	// A leading dot hides a file, and a command takes a leading dash for a flag.
	text = strings.TrimLeft(strings.Join(strings.Fields(without(text, notInFileNames)), " "), ".- ")
	if len(text) > room {
		text = strings.ToValidUTF8(text[:room], "")
	}
	return strings.TrimRight(text, ". ")
}

// worksheetName fits name to Excel's rules, and numbers all but the first sheet.
func worksheetName(name string, number int) string {
	name = escapeLike.ReplaceAllString(without(name, `:\/?*[]`), " $1")
	fit := func(suffix string) string {
		letters, room := []rune(strings.TrimLeft(name, "' ")), excelize.MaxSheetNameLength-len(suffix)
		for i, letter := range letters {
			if room -= utf16.RuneLen(letter); room < 0 {
				letters = letters[:i]
				break
			}
		}
		return cmp.Or(strings.TrimRight(string(letters), "' "), "Sheet") + suffix
	}
	first, numbered := fit(""), fit(fmt.Sprintf(" (%d)", number))
	switch {
	case number == 1 && !strings.EqualFold(first, "History"): // Excel keeps this name for itself.
		return first
	case strings.EqualFold(numbered, first): // The name ends in this very number.
		return fit(fmt.Sprintf(" - %d", number))
	default:
		return numbered
	}
}

// without puts a space for each run of forbidden characters, of bytes that are
// not UTF-8, and of characters that control or reorder text.
func without(text, forbidden string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool {
		return strings.ContainsRune(forbidden, r) || r == utf8.RuneError ||
			unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Noncharacter_Code_Point)
	}), " ")
}

// ContentType returns the media type of a file with the extension "csv", and otherwise that of a workbook.
func ContentType(extension string) string {
	if strings.TrimPrefix(extension, ".") == "csv" {
		return "text/csv; charset=utf-8"
	}
	return "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
}
