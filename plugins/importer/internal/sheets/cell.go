package sheets

import (
	"cmp"
	"strings"
)

// Kind is what a cell holds. A text file has only Empty and Text.
type Kind uint8

// Each comment shows the form of a cell's Text.
const (
	Empty    Kind = iota
	Text          // as written, with its spaces
	Number        // -1234.5, never with an exponent
	Bool          // TRUE or FALSE
	Date          // 2006-01-02
	DateTime      // 2006-01-02 15:04:05.999
	Time          // 15:04:05.999
	Duration      // 255:04:05.999
	Failure       // #N/A, a formula with no stored result, or a date that does not exist
)

// Cell is one value.
type Cell struct {
	Kind Kind
	Text string

	padded string
}

// Shown is Text, except that a number whose format pads it with zeros is as the
// user saw it: 00530 where Text is 530.
func (c Cell) Shown() string { return cmp.Or(c.padded, c.Text) }

func (c Cell) blank() bool { return strings.TrimSpace(c.Text) == "" }

func textCell(text string) Cell {
	if text == "" {
		return Cell{}
	}
	return Cell{Kind: Text, Text: text}
}

// Row is a row that has a value.
type Row struct {
	// Number is the row as a spreadsheet shows it: from 1, counting titles and
	// empty rows, but not the line breaks in a cell, nor a sep= line.
	Number int
	// Cells has an entry for each heading, and more if there are values beyond
	// them. The slice is reused for the next row, but its strings may be kept.
	Cells []Cell

	// undivided marks a line of text that has no separator in it.
	undivided bool
}
