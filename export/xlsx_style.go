package export

import (
	"cmp"
	"strconv"

	"github.com/xuri/excelize/v2"
)

const (
	// textCode keeps 00530 as text even after somebody edits the cell.
	textCode = "@"
	// wholeCode shows every digit of a number that the general format would
	// show as 1.23457E+11.
	wholeCode = "0"
	// booleanCode keeps LibreOffice from showing 1 and 0. Excel ignores it.
	booleanCode = `"TRUE";"TRUE";"FALSE"`
)

// builtIn numbers the formats that Excel knows without their code.
var builtIn = map[string]int{"": 0, wholeCode: 1, textCode: 49}

// style is the attribute that gives a cell its look.
type style string

// look is what sets one style apart from another.
type look struct {
	code string
	// shrink makes the type smaller where a number or date would show as ####.
	shrink, wrap  bool
	align         string
	header, total bool
}

// styles makes each style once, and keeps the first error.
type styles struct {
	file *excelize.File
	made map[look]style
	err  error

	text, lines, longText, longLines, whole, boolean style
}

// columnStyles are the styles that depend on a column's format.
type columnStyles struct{ header, number, time style }

func newStyles(file *excelize.File) styles {
	s := styles{file: file, made: map[look]style{}}
	s.text, s.lines = s.of(look{code: textCode}), s.of(look{code: textCode, wrap: true})
	s.longText, s.longLines = s.of(look{}), s.of(look{wrap: true})
	s.whole = s.of(look{code: wholeCode, shrink: true})
	s.boolean = s.of(look{code: booleanCode, align: "center"})
	return s
}

func (s *styles) forColumn(c Column) columnStyles {
	format, header := c.Format, look{header: true, wrap: true}
	if c.Total || format.forNumbers().code != "" {
		header.align = "right"
	}
	return columnStyles{
		header: s.of(header),
		number: s.of(look{code: format.forNumbers().code, shrink: true}),
		time:   s.of(look{code: format.forTimes().code, shrink: true}),
	}
}

func (s *styles) of(l look) style {
	if made, ok := s.made[l]; ok {
		return made
	}
	// At the top, a cell lines up with the first line of a taller neighbour.
	described := &excelize.Style{Alignment: &excelize.Alignment{Vertical: "top", Horizontal: l.align, WrapText: l.wrap, ShrinkToFit: l.shrink}}
	if id, ok := builtIn[l.code]; ok {
		described.NumFmt = id
	} else {
		described.CustomNumFmt = &l.code
	}
	if l.header && l.align == "right" {
		described.Alignment.Indent = filterButton
	}
	if l.header || l.total {
		described.Font = &excelize.Font{Bold: true, Family: "Calibri", Size: 11}
		described.Border = []excelize.Border{{Type: "top", Style: 1, Color: "A1A1AA"}}
	}
	if l.header {
		described.Border[0].Type = "bottom"
		described.Fill = excelize.Fill{Type: "pattern", Pattern: 1, Color: []string{"F4F4F5"}}
	}
	id, err := s.file.NewStyle(described)
	s.made[l], s.err = style(` s="`+strconv.Itoa(id)+`"`), cmp.Or(s.err, err)
	return s.made[l]
}

// forNumbers keeps a number in a column of times from showing as a date.
func (f Format) forNumbers() Format {
	if f.temporal {
		return Format{}
	}
	return f
}

// forTimes keeps a time in a column of numbers from showing as a count of days.
func (f Format) forTimes() Format {
	if f.temporal {
		return f
	}
	return DateTime()
}
