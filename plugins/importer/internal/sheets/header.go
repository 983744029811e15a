package sheets

import (
	"slices"
	"strings"
	"unicode"
)

// earlyRows is how many rows with a value are searched for the header.
const earlyRows = 50

// findHeader picks the header among a sheet's first rows. Choosing too late a
// row would drop records unseen, so doubt goes to the earlier one.
func findHeader(rows []Row, known func(string) bool) Row {
	header := rows[headerByShape(rows)]
	if known == nil {
		return header
	}
	most := knownHeadings(header, known)
	for _, row := range rows {
		// A record may hold one value that happens to be a heading too.
		if count := knownHeadings(row, known); count > most && (count > 1 || filled(row) == 1) {
			header, most = row, count
		}
	}
	return header
}

func knownHeadings(row Row, known func(string) bool) int {
	found := map[string]bool{}
	for _, cell := range row.Cells {
		if heading := strings.TrimSpace(cell.Shown()); heading != "" && known(heading) {
			found[heading] = true
		}
	}
	return len(found)
}

func headerByShape(rows []Row) int {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = filled(row)
	}
	// The widest row alone may be a record with stray values at its end.
	sorted := slices.Sorted(slices.Values(widths))
	full := sorted[max(len(sorted)-2, 0)]
	header := slices.IndexFunc(widths, func(width int) bool { return 2*width > full })

	// Notes can be nearly as wide as the table. They give way to a wider row of
	// words that starts a block, or that is the last before the figures begin.
	widest, figures := widths[header], false
	for i := header + 1; i < len(rows); i++ {
		words, last := allWords(rows[i]), i == len(rows)-1
		if words && widths[i] > widest {
			startsBlock := rows[i].Number > rows[i-1].Number+1
			topsFigures := !last && !figures && !allWords(rows[i+1])
			underTitle := i == header+1 && widths[header] == 1 && widths[i] > 2
			if underTitle || (startsBlock || topsFigures) && outgrows(rows[i+1:], rows[header]) {
				header = i
			}
		}
		widest, figures = max(widest, widths[i]), figures || !words && widths[i] >= full
	}
	return header
}

// outgrows reports whether any of the rows has a value under no heading.
func outgrows(rows []Row, header Row) bool {
	for _, row := range rows {
		for i, cell := range row.Cells {
			if !cell.blank() && (i >= len(header.Cells) || header.Cells[i].blank()) {
				return true
			}
		}
	}
	return false
}

func filled(row Row) (count int) {
	for _, cell := range row.Cells {
		if !cell.blank() {
			count++
		}
	}
	return count
}

// allWords reports whether a row is free of numbers, dates and the like.
func allWords(row Row) bool {
	return !slices.ContainsFunc(row.Cells, func(cell Cell) bool {
		figure := strings.ContainsFunc(cell.Text, unicode.IsDigit) && !strings.ContainsFunc(cell.Text, unicode.IsLetter)
		return figure || cell.Kind != Text && cell.Kind != Empty
	})
}
