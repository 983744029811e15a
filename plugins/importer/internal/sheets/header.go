package sheets

import (
	"slices"
	"strings"
	"unicode"
)

// earlyRows is how many rows with a value are searched for the header.
const earlyRows = 50

// headerByHeadings gives the index of the row with the most known headings, if
// that has more than the likely one.
func headerByHeadings(rows []Row, likely int, known func(string) bool) int {
	header, most := likely, knownHeadings(rows[likely], known)
	for i, row := range rows {
		// A record may hold one value that happens to be a heading too.
		alone := filled(row) == 1 && (i < likely || filled(rows[likely]) == 1)
		if count := knownHeadings(row, known); count > most && (count > 1 || alone) {
			header, most = i, count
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

// headerByShape gives the index of the first row that is about as wide as the
// table. Too late a row would drop records unseen, so doubt goes to the earlier.
func headerByShape(rows []Row) int {
	widths := make([]int, len(rows))
	for i, row := range rows {
		widths[i] = filled(row)
	}
	// The widest row alone may be a record with stray values at its end.
	sorted := slices.Sorted(slices.Values(widths))
	full := sorted[max(len(sorted)-2, 0)]
	header := slices.IndexFunc(widths, func(width int) bool { return 2*width > full })
	if above := header - 1; above >= 0 && widths[above] > 1 && !allWords(rows[header]) && allWords(rows[above]) && adjacent(rows, header) {
		header = above
	}

	// Notes can be nearly as wide as the table. They give way to a wider row of
	// words that starts a block, or that is the last before the figures begin.
	widest, figures := widths[header], false
	for i := header + 1; i < len(rows); i++ {
		words, last := allWords(rows[i]), i == len(rows)-1
		if words && widths[i] > widest {
			startsBlock := !adjacent(rows, i)
			topsFigures := !last && !figures && !allWords(rows[i+1])
			underTitle := i == header+1 && widths[header] == 1 && (widths[i] > 2 || startsBlock)
			// A header may leave one column unnamed, as that of row labels.
			underHeader := i == header+1 && widths[i] == widths[header]+1 && len(rows[i].Cells) == len(rows[header].Cells)
			if underTitle || !underHeader && (startsBlock || topsFigures) && outgrows(rows[i+1:], rows[header]) {
				header = i
			}
		}
		widest, figures = max(widest, widths[i]), figures || !words && widths[i] >= full
	}
	return header
}

// adjacent reports whether no empty row comes just before the one at index.
func adjacent(rows []Row, index int) bool { return rows[index].Number == rows[index-1].Number+1 }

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
