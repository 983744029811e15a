package sheets

import (
	"fmt"
	"math"
	"strings"
	"time"
)

const (
	millisecondsPerDay = 24 * 60 * 60 * 1000
	// The serial numbers of 1 January 1970, in each system.
	epochFrom1900, epochFrom1904 = 25569, 24107
	// leapDay1900 is a day that Excel counts, though there was none.
	leapDay1900 = 60
	// lastSerial is beyond the year 9999 in both systems.
	lastSerial = 3e6
)

// serialCell reads a count of days. It reports false for one that is no date.
func serialCell(serial float64, format *numberFormat, from1904 bool) (Cell, bool) {
	if math.Abs(serial) > lastSerial {
		return Cell{}, false
	}
	// A millisecond is the finest that Excel shows, and the noise is below it.
	total := int64(math.Round(serial * millisecondsPerDay))
	days := total / millisecondsPerDay
	switch {
	case format.elapsed, !format.date && (total < 0 || 0 < days && days <= leapDay1900):
		return Cell{Kind: Duration, Text: hours(total)}, true
	case total < 0:
		return Cell{}, false
	case days == 0 && format.clock && (!format.date || !from1904):
		return Cell{Kind: Time, Text: hours(total)}, true
	case from1904:
		total -= epochFrom1904 * millisecondsPerDay
	case days == 0 || days == leapDay1900:
		return Cell{}, false
	case days < leapDay1900:
		total -= (epochFrom1900 - 1) * millisecondsPerDay
	default:
		total -= epochFrom1900 * millisecondsPerDay
	}
	moment := time.UnixMilli(total).UTC()
	return momentCell(moment, format), moment.Year() <= 9999
}

// momentCell keeps a time of day that the format hides.
func momentCell(moment time.Time, format *numberFormat) Cell {
	if !format.clock && moment.UnixMilli()%millisecondsPerDay == 0 {
		return Cell{Kind: Date, Text: moment.Format(time.DateOnly)}
	}
	return Cell{Kind: DateTime, Text: moment.Format(time.DateTime + ".999")}
}

func hours(milliseconds int64) string {
	if milliseconds < 0 {
		return "-" + hours(-milliseconds)
	}
	seconds := milliseconds / 1000
	text := fmt.Sprintf("%02d:%02d:%02d.%03d", seconds/3600, seconds/60%60, seconds%60, milliseconds%1000)
	return strings.TrimSuffix(strings.TrimRight(text, "0"), ".")
}

// isoCell reads a date as a strict workbook writes it. A sheet has no time
// zones, so a final Z means nothing.
func isoCell(text string, format *numberFormat) (Cell, bool) {
	text = strings.TrimSuffix(text, "Z")
	for _, layout := range []string{"2006-01-02T15:04:05", time.DateOnly, "2006-01-02T15:04"} {
		if moment, err := time.Parse(layout, text); err == nil {
			moment = moment.Round(time.Millisecond)
			if format.temporal() && (format.elapsed || !format.date) {
				return serialCell(float64(moment.UnixMilli())/millisecondsPerDay+epochFrom1900, format, false)
			}
			return momentCell(moment, format), true
		}
	}
	if clock, err := time.Parse(time.TimeOnly, strings.TrimPrefix(text, "T")); err == nil {
		return Cell{Kind: Time, Text: clock.Round(time.Millisecond).Format(time.TimeOnly + ".999")}, true
	}
	if units, ok := strings.CutPrefix(text, "PT"); ok {
		if length, err := time.ParseDuration(strings.ToLower(units)); err == nil {
			return Cell{Kind: Duration, Text: hours(length.Round(time.Millisecond).Milliseconds())}, true
		}
	}
	return Cell{}, false
}
