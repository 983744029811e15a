package sheets

import (
	"bytes"
)

// stored is how a cell's value is written in the file.
type stored uint8

const (
	storedNumber stored = iota
	storedShared
	storedText
	storedBool
	storedDate
	storedFailure
	storedUnknown
)

func storedAs(attribute []byte) stored {
	switch string(attribute) {
	case "n", "":
		return storedNumber
	case "s":
		return storedShared
	case "str", "inlineStr":
		return storedText
	case "b":
		return storedBool
	case "d":
		return storedDate
	case "e":
		return storedFailure
	default:
		return storedUnknown
	}
}

// readCell reads the cell that has just been opened, up to its end.
func (r *sheetRows) readCell(kind stored, style int) Cell {
	var hasValue, hasFormula bool
	r.value = r.value[:0]
	for depth := r.tag.depth; r.tag.inside(depth); {
		switch {
		case r.tag.opens("v"):
			r.value, hasValue = r.tag.appendText(r.value[:0]), true
		case r.tag.opens("is"):
			r.value, hasValue, kind = appendRuns(r.value[:0], r.tag), true, storedText
		case r.tag.opens("f"):
			r.formula, hasFormula = r.tag.appendText(r.formula[:0]), true
		case !r.tag.closing:
			r.tag.skip()
		}
	}
	value := r.value
	if kind != storedText {
		value = bytes.TrimSpace(value)
		hasValue = len(value) > 0
	}
	switch {
	case hasValue:
		return r.cell(kind, value, r.book.format(style))
	case hasFormula:
		// A program wrote the formula, and no spreadsheet has worked it out.
		return Cell{Kind: Failure, Text: "=" + r.text(bytes.TrimPrefix(r.formula, []byte{'='}))}
	default:
		return Cell{}
	}
}

func (r *sheetRows) cell(kind stored, value []byte, format *numberFormat) Cell {
	switch kind {
	case storedText:
		return textCell(r.text(value))
	case storedShared:
		var err error
		if r.value, err = r.book.shared.read(r.ctx, r.index(value), r.value); err != nil {
			r.tag.fail(err)
			return Cell{}
		}
		return textCell(r.text(r.value))
	case storedNumber:
		if cell, ok := numberCell(value, format, r.book.from1904); ok {
			return cell
		}
	case storedDate:
		if cell, ok := isoCell(string(value), format); ok {
			return cell
		}
	case storedBool:
		switch string(value) {
		case "1", "true":
			return Cell{Kind: Bool, Text: "TRUE"}
		case "0", "false":
			return Cell{Kind: Bool, Text: "FALSE"}
		}
	}
	return Cell{Kind: Failure, Text: r.text(value)}
}

// appendRuns adds the text of the string element that has just been opened,
// without its fonts and without the reading aids of Japanese.
func appendRuns(to []byte, tag *scanner) []byte {
	for depth := tag.depth; tag.inside(depth); {
		if tag.opens("t") {
			to = tag.appendText(to)
		} else if tag.opens("rPh") {
			tag.skip()
		}
	}
	return to
}
