package sheets

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

// numberFormat is what a cell's format says about the meaning of its number.
type numberFormat struct {
	date, clock, elapsed bool
	// mask lays out a whole number that is padded with zeros. It has a digit
	// wherever it has digitPlace.
	mask []rune
}

const digitPlace = -1

var (
	generalFormat = &numberFormat{}
	dateFormat    = &numberFormat{date: true}
	clockFormat   = &numberFormat{clock: true}
	momentFormat  = &numberFormat{date: true, clock: true}
	elapsedFormat = &numberFormat{elapsed: true}
)

func (f *numberFormat) temporal() bool { return f.date || f.clock || f.elapsed }

func (w *workbook) format(style int) *numberFormat {
	if style >= len(w.formats) {
		return generalFormat
	}
	return w.formats[style]
}

// readFormats gives the format of each cell style.
func readFormats(archive *archive, part string) ([]*numberFormat, error) {
	var (
		custom = map[int]*numberFormat{}
		styles []int
		list   string
	)
	err := archive.tags(part, func(tag *scanner) {
		id := func() int {
			number, _ := strconv.Atoi(tag.attribute("numFmtId")) // Without one, it is General.
			return number
		}
		// Named styles and conditional formats have elements of the same names.
		switch {
		case tag.depth == 2 && !tag.closing:
			list = string(tag.name)
		case list == "numFmts" && tag.opens("numFmt"):
			custom[id()] = parseFormat(tag.attribute("formatCode"))
		case list == "cellXfs" && tag.opens("xf"):
			styles = append(styles, id())
		}
	})
	formats := make([]*numberFormat, len(styles))
	for i, id := range styles {
		if formats[i] = custom[id]; formats[i] == nil {
			formats[i] = builtInFormat(id)
		}
	}
	return formats, err
}

// builtInFormat knows the formats that a file names only by number. Those from
// 27 to 36 and from 50 up belong to East Asian and Thai editions.
func builtInFormat(id int) *numberFormat {
	within := func(first, last int) bool { return first <= id && id <= last }
	switch {
	case within(14, 17), within(27, 31), id == 36, within(50, 58), within(71, 74), id == 81:
		return dateFormat
	case within(18, 21), within(32, 35), id == 45, id == 47, id == 75, id == 76, id == 78, id == 80:
		return clockFormat
	case id == 22, id == 77:
		return momentFormat
	case id == 46, id == 79:
		return elapsedFormat
	default:
		return generalFormat
	}
}

// formatWords replaces the words whose letters would be taken for parts of a date.
var formatWords = strings.NewReplacer("General", "#", "GENERAL", "#", "general", "#", "Standard", "#", "AM/PM", "h", "am/pm", "h")

// parseFormat reads the first section of a format code, which is the one for
// positive numbers.
func parseFormat(code string) *numberFormat {
	var (
		format numberFormat
		mask   []rune
		// places holds the signs that stand for digits or change the number.
		places         []rune
		monthOrMinutes bool
	)
	const longestCode = 255
	letters := []rune(formatWords.Replace(code))
	letters = letters[:min(len(letters), longestCode)]
	until := func(from int, end rune) []rune {
		if length := slices.Index(letters[from:], end); length >= 0 {
			return letters[from : from+length]
		}
		return letters[from:]
	}
	for i := 0; i < len(letters) && letters[i] != ';'; i++ {
		switch letter := unicode.ToLower(letters[i]); letter {
		case '"':
			literal := until(i+1, '"')
			mask, i = append(mask, literal...), i+len(literal)+1
		case '\\':
			if i++; i < len(letters) {
				mask = append(mask, letters[i])
			}
		case '_', '*': // Room as wide as the next character, or a fill of it.
			i++
		case '[':
			inner := until(i+1, ']')
			format.elapsed = format.elapsed || len(inner) > 0 && strings.Trim(string(inner), "hmsHMS") == ""
			i += len(inner) + 1
		case 'y', 'd':
			format.date = true
		case 'h', 's':
			format.clock = true
		case 'm':
			monthOrMinutes = true
		case '0', '#':
			mask, places = append(mask, digitPlace), append(places, letter)
		case '.', ',', '%', '?', '/', 'e', '@':
			places = append(places, letter)
		default:
			mask = append(mask, letters[i])
		}
	}
	format.date = format.date || monthOrMinutes && !format.clock
	digits := string(places)
	if at := strings.IndexAny(digits, "0#"); at >= 0 && (at == 0 || digits[at-1] != '.') {
		// A time has digits only for a fraction of a second, so any letters are a
		// unit that was left unquoted, as in 0.00 USD.
		format = numberFormat{}
	}
	if len(digits) > 1 && digits[0] == '0' && strings.Trim(digits, "0#") == "" {
		format.mask = mask
	}
	return &format
}

// pad lays a number out by the mask. It is "" if that does not apply.
func (f *numberFormat) pad(number string) string {
	if f.mask == nil || strings.ContainsAny(number, "-.") {
		return ""
	}
	first := slices.Index(f.mask, digitPlace)
	shown := slices.Clone(f.mask)
	for i := len(shown) - 1; i >= first; i-- {
		if shown[i] != digitPlace {
			continue
		}
		if shown[i] = '0'; number != "" {
			shown[i], number = rune(number[len(number)-1]), number[:len(number)-1]
		}
	}
	return string(shown[:first]) + number + string(shown[first:])
}
