package spelling

import (
	"strings"
	"time"
	"unicode/utf8"
)

// Clock rewrites a time of day, such as 2:30 PM or 14h30, as 15:04:05. A fraction
// of a second is kept. A time with a zone is not ok, and nor is a bare number.
func Clock(text string) (string, bool) {
	since, rest, ok := cutClock(tidy(text))
	if !ok || rest != "" {
		return "", false
	}
	return time.Time{}.Add(since).Format(time.TimeOnly + ".999999999"), true
}

// cutClock reads the time of day that starts text, as the time since midnight.
func cutClock(text string) (since time.Duration, rest string, ok bool) {
	half, text := cutHalfOfDay(text)
	hour, text := cutDigits(trim(text))
	if hour == "" || len(hour) > 2 {
		return 0, "", false
	}
	var minute, second, fraction string
	// marked is set once something shows that this is a time, and no number.
	marked := false
	if after, found := cutAny(text, ":", "."); found {
		divider := text[:1]
		if minute, text = cutDigits(after); len(minute) != 2 {
			return 0, "", false
		}
		if after, found := strings.CutPrefix(text, divider); found {
			if second, text = cutDigits(after); len(second) != 2 {
				return 0, "", false
			}
			if after, found := cutAny(text, ".", ","); found {
				if fraction, text = cutDigits(after); fraction == "" {
					return 0, "", false
				}
			}
		}
		marked = divider == ":" || second != ""
	} else if after, found := cutAny(trim(text), "h", "時", "时"); found {
		minute, text = cutDigits(trim(after))
		if after, found := cutAny(text, "分"); found {
			second, text = cutDigits(after)
			text, _ = cutAny(text, "秒")
		}
		marked = len(minute) <= 2 && len(second) <= 2
	}
	if text = trim(text); half == "" {
		half, text = cutHalfOfDay(text)
	}
	text, named := cutAny(text, "uhr", "uur", "hrs", "h")
	hours := value(hour)
	if half != "" {
		if hours > 12 {
			return 0, "", false
		}
		if hours %= 12; half == "pm" {
			hours += 12
		}
	}
	if !marked && !named && half == "" || hours > 23 || value(minute) > 59 || value(second) > 59 {
		return 0, "", false
	}
	since = time.Duration(hours*3600+value(minute)*60+value(second)) * time.Second
	if fraction != "" {
		since += time.Duration(value((fraction + "00000000")[:9]))
	}
	return since, trim(text), true
}

// cutHalfOfDay gives "am", "pm" or "".
func cutHalfOfDay(text string) (half, rest string) {
	if text == "" || isDigit(text[0]) {
		return "", text
	}
	if rest, found := cutAny(text, "am", "a.m.", "a. m.", "a.\u00A0m.", "午前", "上午", "오전"); found {
		return "am", rest
	}
	if rest, found := cutAny(text, "pm", "p.m.", "p. m.", "p.\u00A0m.", "午後", "下午", "오후"); found {
		return "pm", rest
	}
	return "", text
}

// parseZone reads Z, UTC or an offset. Names such as CST stand for several
// zones, and are accepted only as a comment on an offset.
func parseZone(text string) (*time.Location, bool) {
	text, universal := cutAny(text, "utc", "gmt", "z")
	if text == "" {
		return time.UTC, universal
	}
	sign, size := utf8.DecodeRuneInString(text)
	hours, rest := cutDigits(text[size:])
	minutes := "00"
	if len(hours) == 4 {
		hours, minutes = hours[:2], hours[2:]
	} else if after, found := strings.CutPrefix(rest, ":"); found {
		minutes, rest = cutDigits(after)
	}
	if rest != "" && (rest[0] != ' ' || strings.ContainsAny(rest, "0123456789")) {
		return nil, false
	}
	// Without its leading zero, the end of 9:00-5:00 is no offset.
	if len(hours) != 2 && (len(hours) != 1 || !universal) || len(minutes) != 2 || value(hours) > 14 || value(minutes) > 59 {
		return nil, false
	}
	offset := value(hours)*3600 + value(minutes)*60
	switch sign {
	case '+':
		return time.FixedZone("", offset), true
	case '-', '−':
		return time.FixedZone("", -offset), true
	default:
		return nil, false
	}
}
