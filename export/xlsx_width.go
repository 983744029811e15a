package export

import (
	"fmt"
	"math"
	"strings"
	"unicode"
	"unicode/utf8"

	eastasian "golang.org/x/text/width"
)

const (
	narrowest, widest = 8, 60
	// margin is for a cell's padding, and filterButton for the button in a heading.
	margin, filterButton = 2, 2
	// bold is how much wider bold type is.
	bold = 1.1
	// lineHeight is in points.
	lineHeight = 15
)

// width is what a column's widest cell needs, in Excel's unit: a digit's width.
type width struct {
	content float64
	// numeric is the part of that which numbers need.
	numeric float64
}

func (w *width) fitHeading(heading string) { w.fit(textWidth(heading)*bold + filterButton) }

func (w *width) fitText(text string) { w.fit(textWidth(text)) }

func (w *width) fitDigits(count int) { w.fit(float64(count)) }

func (w *width) fitNumber(n number, format Format) {
	w.numeric = max(w.numeric, numberWidth(n, format))
	w.fit(w.numeric)
}

func (w *width) fit(needed float64) { w.content = max(w.content, needed) }

func (w *width) fitted() float64 { return min(max(math.Ceil(w.content)+margin, narrowest), widest) }

// lines estimates how many text takes when it wraps in the column.
func (w *width) lines(text string) (count int) {
	room := w.fitted() - margin
	for line := range strings.SplitSeq(text, "\n") {
		count += max(int(math.Ceil(textWidth(line)/room)), 1)
	}
	return count
}

// allowForMore leaves room for rows that were not measured: numbers a thousand
// times as large, and their total. A still larger one shrinks to fit.
func (w *width) allowForMore(c Column) {
	const thousand = float64(len(",000"))
	if c.Format.temporal {
		w.fitDigits(len(c.Format.code))
		return
	}
	if w.numeric == 0 && c.Format.code == "" && !c.Total {
		return
	}
	needed := max(w.numeric, numberWidth(number{coefficient: 100}, c.Format)) + thousand
	if c.Total {
		needed = (needed + thousand) * bold
	}
	w.fit(needed)
}

// widthsXML is written here because excelize takes cubic time to set widths.
func widthsXML(columns []column) []byte {
	if len(columns) == 0 {
		return nil
	}
	out := []byte("<cols>")
	for i, c := range columns {
		out = fmt.Appendf(out, `<col min="%d" max="%[1]d" width="%g" customWidth="1"/>`, i+1, c.width.fitted())
	}
	return append(out, "</cols>"...)
}

// numberWidth measures a number as its format shows it.
func numberWidth(n number, format Format) float64 {
	format = format.forNumbers()
	length := max(n.magnitude(), 1)
	if format.code != "" {
		length += (length - 1) / 3
		if format.decimals > 0 {
			length += 1 + format.decimals
		}
	} else if !n.needsWholeCode(format) {
		if n.exponent < 0 {
			length += 1 - n.exponent
		}
		length = min(length, generalDigits)
	}
	if n.coefficient < 0 {
		length++
	}
	return float64(length) + textWidth(format.symbol)
}

// textWidth estimates the longest line.
func textWidth(text string) (longest float64) {
	for line := range strings.SplitSeq(text, "\n") {
		length := 0.0
		for _, r := range line {
			length += letterWidth(r)
		}
		longest = max(longest, length)
	}
	return longest
}

func letterWidth(r rune) float64 {
	if r >= utf8.RuneSelf {
		if unicode.In(r, unicode.Mn, unicode.Cf) {
			return 0
		}
		if kind := eastasian.LookupRune(r).Kind(); kind == eastasian.EastAsianWide || kind == eastasian.EastAsianFullwidth {
			return 2
		}
	}
	switch {
	case r == 'm' || r == 'w' || r == 'M' || r == 'W' || r == '@':
		return 1.7
	case unicode.IsUpper(r):
		return 1.25
	default:
		return 1
	}
}
