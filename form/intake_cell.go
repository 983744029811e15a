package form

import (
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/tungsten-panel/tungsten/internal/model"
)

// A file shows a value less exactly than the database holds it, or in another way than the
// form does. A cell that says what is stored must change nothing, so it gets the opening texts.

// receiveCell is [input.receive] for a row.
func (in *input) receiveCell(row Row) {
	if in.part.list != nil || !in.takesCells() {
		return
	}
	text, given := row[in.name]
	if choices, ok := in.control.(*choiceControl); ok {
		choices.receiveCell(in, row)
		return
	}
	if in.received = given && (text != "" || !in.part.isNew()); in.received {
		in.posted = in.fromCell(text)
	}
}

func (in *input) fromCell(text string) []string {
	texts := in.normal([]string{text})
	if text == "" || slices.Equal(texts, in.opening) {
		return texts
	}
	if len(in.opening) == 1 && plainly(last(texts)) == plainly(in.opening[0]) {
		return in.opening
	}
	switch control := in.control.(type) {
	case *dateControl:
		return control.fromCell(in, text)
	case *tagsControl:
		if text == strings.Join(tagsIn(in.opening), ", ") || text == model.JSON.Format(in.initial) {
			return in.opening
		}
	case *textControl:
		// One line would otherwise run the words of two together.
		if line := strings.TrimSpace(strings.ReplaceAll(lineEndings.Replace(plainly(text)), "\n", " ")); line != text {
			texts = in.normal([]string{line})
		}
	}
	if in.accessor().Kind.Numeric() && sameNumber(text, last(in.opening), in.accessor().Kind == model.Float) {
		return in.opening
	}
	return texts
}

// plainly undoes what a text picks up unseen on its way: accents apart from their letters, and no-break spaces.
func plainly(text string) string { return strings.ReplaceAll(norm.NFC.String(text), "\u00a0", " ") }

// sameNumber allows for a spreadsheet keeping 15 digits of a float.
func sameNumber(a, b string, float bool) bool {
	if b == "" {
		return false
	}
	x, _ := model.Decimal.Parse(a)
	y, _ := model.Decimal.Parse(b)
	first, ok := model.Number(x)
	second, alsoOK := model.Number(y)
	shown := func(n float64) string { return strconv.FormatFloat(n, 'e', 14, 64) }
	return ok && alsoOK && (first.Equal(second) || float && shown(first.InexactFloat64()) == shown(second.InexactFloat64()))
}

const toTheFraction = toTheSecond + ".999999999"

func (d *dateControl) fromCell(in *input, text string) []string {
	if len(text) == len(time.DateOnly) && !d.withTime() {
		return []string{text}
	}
	clock, err := time.Parse(time.RFC3339Nano, text)
	if err == nil && in.accessor().Kind != model.Date {
		text = clock.In(d.format.Zone(in.c())).Format(toTheFraction)
	} else if err == nil {
		text = clock.Format(toTheFraction)
	}
	day, _, hasClock := strings.Cut(text, "T")
	if !d.withTime() {
		return in.normal([]string{day})
	}
	if !hasClock {
		text += "T00:00:00"
	}
	if stored, ok := in.initial.(time.Time); ok && !in.part.isNew() {
		was, _ := time.Parse(toTheFraction, d.format.Local(in.c(), stored).Format(toTheFraction))
		clock, _ = time.Parse(toTheFraction, text)
		roughly := []time.Time{was.Round(time.Second), was.Truncate(time.Second), was.Truncate(time.Minute)}
		if !hasClock && day == was.Format(time.DateOnly) || was.Sub(clock).Abs() <= time.Millisecond || slices.ContainsFunc(roughly, clock.Equal) {
			return in.opening
		}
	}
	return in.normal([]string{text})
}
