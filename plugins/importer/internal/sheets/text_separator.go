package sheets

import (
	"bytes"
	"errors"
	"io"
	"slices"
)

// sampleRows is how many rows with a value decide the separator.
const sampleRows = 200

// detectSeparator picks the character that divides the most rows, and most
// evenly. A tie goes to the one that is rarer inside values.
func detectSeparator(sample []byte) (best byte, doubtful bool) {
	best, doubtful = noSeparator, true
	highest := 0
	for _, separator := range []byte("\t;,|") {
		score, doubt := scoreSeparator(divide(sample, separator))
		if score > 0 && (doubtful && !doubt || doubtful == doubt && score > highest) {
			best, doubtful, highest = separator, doubt, score
		}
	}
	return best, doubtful
}

// division is how one row falls apart at a separator.
type division struct {
	number, fields int
	// prose means that each cut could be punctuation: Smith, John or 12,50.
	prose bool
}

func divide(sample []byte, separator byte) (rows []division) {
	records := newRecords(bytes.NewReader(sample), separator, 0)
	for len(rows) < sampleRows {
		if err := records.next(); err != nil {
			if len(rows) == 0 && !errors.Is(err, io.EOF) {
				// The fields before a bad quote count, so that the quote gets reported.
				rows = append(rows, division{number: records.number, fields: len(records.ends) + 1})
			}
			break
		}
		if len(bytes.TrimSpace(records.text)) == 0 {
			continue
		}
		text, cuts := records.text, records.ends[:len(records.ends)-1]
		plainCut := func(at int) bool {
			return at == 0 || at == len(text) || text[at] != ' ' && (!isDigit(text[at-1]) || !isDigit(text[at]))
		}
		prose := separator != '\t' && !slices.ContainsFunc(cuts, plainCut)
		rows = append(rows, division{number: records.number, fields: len(records.ends), prose: prose})
	}
	return rows
}

// scoreSeparator has doubt if the rows are better read as one column.
func scoreSeparator(rows []division) (score int, doubt bool) {
	counts, usual, divided := map[int]int{}, 0, 0
	for _, row := range rows {
		if row.fields > 1 {
			divided++
			if counts[row.fields]++; counts[row.fields] > counts[usual] {
				usual = row.fields
			}
		}
	}
	if divided == 0 {
		return 0, true
	}
	at := slices.IndexFunc(rows, func(row division) bool { return row.fields == usual })
	header := rows[at]
	// A first row that is plainly divided needs no support from the others.
	if rows[0].fields == 1 || rows[0].prose {
		minority := 2*divided <= len(rows)-at
		underHeading := at > 0 && header.number == rows[at-1].number+1 && (header.prose && usual == 2 || counts[usual] == 1)
		doubt = minority || underHeading && rows[0].fields == 1
	}
	if header.prose {
		return divided + counts[usual], doubt
	}
	return 2 * (divided + counts[usual]), doubt
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }
