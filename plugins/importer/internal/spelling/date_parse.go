package spelling

import (
	"strings"
	"time"
	"unicode"
	"unicode/utf8"
)

// date is a date's text, taken apart.
type date struct {
	// parts are the digits as written. A month's name leaves its part empty.
	parts [3]string
	// month and weekday are 0 unless they are named.
	month, weekday int
	// order is "" unless the text's form decides it.
	order Order
	// divider is what stands between the parts of a date in numbers.
	divider rune

	clock             time.Duration
	zone              *time.Location
	hasClock, hasZone bool
}

func parseDate(text string) (date, bool) {
	text = tidy(text)
	if word, rest := cutWord(text); word != "" {
		// "mar" is March, or else Tuesday.
		if weekday := weekdays[Fold(word)]; weekday != 0 {
			if d := (date{weekday: weekday}); d.parse(rest) {
				return d, true
			}
		}
	}
	var d date
	return d, d.parse(text)
}

func (d *date) parse(text string) bool {
	d.zone = time.UTC
	digits, _ := cutDigits(text)
	switch {
	case len(digits) == 4 && len(text) >= len(time.DateOnly) && text[4] == '-' && text[7] == '-' && twoDigits(text[5:]) && twoDigits(text[8:]):
		d.parts, d.order = [3]string{digits, text[5:7], text[8:10]}, YearFirst
		return d.parseTime(text[10:])
	case len(digits) == 8 || len(digits) == 14:
		return d.parseCompact(digits[:8], text[8:])
	}
	rest, ok := d.cutParts(text)
	return ok && d.parseTime(rest)
}

// twoDigits reports whether text starts with exactly two.
func twoDigits(text string) bool {
	digits, _ := cutDigits(text)
	return len(digits) == 2
}

// parseCompact reads 20250403, and the 143000 or T143000Z that may follow.
func (d *date) parseCompact(digits, rest string) bool {
	// Any other century is more likely a day or a month, or no date at all.
	if century := value(digits[:2]); century < 18 || century > 21 {
		return false
	}
	d.parts, d.order = [3]string{digits[:4], digits[4:6], digits[6:]}, YearFirst
	if clock, zone := cutDigits(strings.TrimPrefix(rest, "T")); len(clock) == 6 {
		rest = " " + clock[:2] + ":" + clock[2:4] + ":" + clock[4:] + zone
	}
	return d.parseTime(rest)
}

// cutParts reads the day, month and year, in whatever order they come.
func (d *date) cutParts(text string) (rest string, ok bool) {
	var dividers [3]rune // Each is the one before its part.
	monthAt := -1
	for count := 0; count < len(d.parts); {
		letter, size := utf8.DecodeRuneInString(text)
		switch {
		case text == "":
			return "", false
		case isDigit(text[0]):
			d.parts[count], text = cutDigits(text)
			count++
		case isSpace(letter) || letter == ',' || letter == '°':
			text = text[size:]
		case strings.ContainsRune("/-.年月년월", letter):
			if dividers[count] != 0 && monthAt < 0 {
				return "", false
			}
			dividers[count], text = letter, text[size:]
		default:
			var word string
			word, text = cutWord(text)
			if word = Fold(word); months[word] != 0 && monthAt < 0 {
				d.month, monthAt = months[word], count
				count++
			} else if fillers[word] == 0 {
				return "", false
			}
		}
	}
	d.divider = dividers[1]
	switch yearFirst := len(d.parts[0]) == 4; {
	case monthAt == 0:
		d.order = MonthFirst
	case monthAt == 1 && yearFirst:
		d.order = YearFirst
	case monthAt == 1:
		d.order = DayFirst
	case dividers == [3]rune{0, '年', '月'}, dividers == [3]rune{0, '년', '월'}:
		d.order = YearFirst
		text, _ = cutAny(text, "日", "일")
	case monthAt == 2, dividers[1] != dividers[2], !strings.ContainsRune("/-.", d.divider), dividers[0] != 0 && d.weekday == 0:
		return "", false
	case yearFirst:
		d.order = YearFirst
	case d.divider == '.':
		d.order = DayFirst
	}
	if d.divider == '.' {
		text = strings.TrimPrefix(text, ".") // Hungarian and Croatian end with one more.
	}
	return text, true
}

// parseTime reads all that follows the day.
func (d *date) parseTime(text string) bool {
	if text == "" {
		return true
	}
	text, _ = cutAny(trim(strings.TrimPrefix(text, ",")), "T", "at ", "um ", "à ", "a las ", "alle ", "às ", "om ", "- ")
	if d.clock, text, d.hasClock = cutClock(text); !d.hasClock || text == "" {
		return d.hasClock
	}
	d.zone, d.hasZone = parseZone(text)
	return d.hasZone
}

// cutWord splits off the letters that start text.
func cutWord(text string) (word, rest string) {
	end := strings.IndexFunc(text, func(letter rune) bool { return !unicode.IsLetter(letter) && !unicode.IsMark(letter) })
	if end < 0 {
		return text, ""
	}
	return text[:end], text[end:]
}
