package spelling

import "strings"

// Numbers works out a column's decimal mark. The zero value is ready to use.
type Numbers struct {
	// Each is the first cell of its kind.
	provesPoint, provesComma, twoWays string
}

// See takes a cell into account. Text that is no number proves nothing.
func (n *Numbers) See(text string) {
	if _, rest := cutDigits(text); rest == "" {
		return
	}
	if n.provesPoint != "" && isPlain(text) && !couldBeGrouped(text) {
		return
	}
	switch number, ok := parseNumber(text); {
	case !ok:
	case number.twoWays():
		remember(&n.twoWays, text)
	case !number.withComma:
		remember(&n.provesPoint, text)
	case !number.withPoint:
		remember(&n.provesComma, text)
	}
}

// Mark is the decimal mark that the cells prove, with a cell that proves it.
//
// If they prove neither or both, mark is "", and example is a cell that reads
// differently under the two. With no such cell, the mark makes no difference and
// example is "" too.
func (n *Numbers) Mark() (mark Mark, example string) {
	switch {
	case n.provesPoint != "" && n.provesComma == "":
		return Point, n.provesPoint
	case n.provesComma != "" && n.provesPoint == "":
		return Comma, n.provesComma
	default:
		return "", n.twoWays
	}
}

// Mixed reports whether the cells prove both marks, so that no other column can speak for this one.
func (n *Numbers) Mixed() bool { return n.provesPoint != "" && n.provesComma != "" }

// remember keeps the first example. It is a copy, so as not to hold on to the
// row that text may be a part of.
func remember(example *string, text string) {
	if *example == "" {
		*example = strings.Clone(trim(text))
	}
}
