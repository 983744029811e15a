package sheets

import (
	"bytes"
	"errors"
	"io"
)

// noSeparator is the separator of a file with one column. It never divides a
// line, since it ends one.
const noSeparator = '\n'

// records splits UTF-8 text into fields. It stands in for encoding/csv, which
// does not end a line at a lone CR, changes a CRLF inside a cell, and once told
// to allow stray quotes lets an unclosed one swallow the rest of the file.
type records struct {
	window
	separator byte
	// skip is how many bytes come before the first record.
	skip int

	// number counts the records begun. The newest has its fields joined in text,
	// with the end of each in ends.
	number int
	text   []byte
	ends   []int
	// unended is true of a last record that no line break follows.
	unended bool
}

var (
	errNeedMore = errors.New("sheets: the record goes on")
	errBadQuote = errors.New("sheets: a quote is out of place")
)

func newRecords(in io.Reader, separator byte, skip int) *records {
	return &records{window: window{in: in}, separator: separator, skip: skip}
}

func (r *records) next() error {
	r.number++
	for {
		err := r.split()
		if errors.Is(err, errNeedMore) {
			if err = r.more(); err == nil {
				r.unread, r.skip = r.unread[min(r.skip, len(r.unread)):], 0
				continue
			}
		}
		switch {
		case errors.Is(err, errBadQuote):
			return &Error{Cause: Malformed, Row: r.number}
		case errors.Is(err, errWindowFull):
			return &Error{Cause: LongRow, Row: r.number}
		}
		return err
	}
}

// split consumes one record, or nothing if it fails.
func (r *records) split() (err error) {
	rest := r.unread
	if len(rest) == 0 && r.ended {
		return io.EOF
	}
	r.text, r.ends = r.text[:0], r.ends[:0]
	for {
		if rest, err = r.field(rest); err != nil {
			return err
		}
		if r.ends = append(r.ends, len(r.text)); len(r.ends) > maxColumns {
			return errWindowFull
		}
		switch {
		case len(rest) < 2 && !r.ended:
			return errNeedMore
		case len(rest) == 0:
			r.unread, r.unended = rest, true
		case rest[0] == '\r' && len(rest) > 1 && rest[1] == '\n':
			r.unread = rest[2:]
		case rest[0] == '\r' || rest[0] == '\n':
			r.unread = rest[1:]
		default:
			rest = rest[1:]
			continue
		}
		return nil
	}
}

// field adds the field that starts data to r.text, and returns what follows it.
func (r *records) field(data []byte) ([]byte, error) {
	open := r.spaces(data)
	if open == len(data) || data[open] != '"' {
		end := r.boundary(data)
		r.text = append(r.text, data[:end]...)
		return data[end:], nil
	}
	start := len(r.text)
	for at := open + 1; ; {
		length := bytes.IndexByte(data[at:], '"')
		if length < 0 {
			if r.ended {
				return nil, errBadQuote
			}
			return nil, errNeedMore
		}
		r.text = append(r.text, data[at:at+length]...)
		at += length + 1
		if at < len(data) && data[at] == '"' {
			r.text = append(r.text, '"')
			at++
			continue
		}
		if rest := data[at+r.spaces(data[at:]):]; len(rest) == 0 || r.divides(rest[0]) {
			return rest, nil
		}
		r.text = r.text[:start]
		return r.strayField(data[open:], at-1-open)
	}
}

// strayField reads a field that opens with a quote, and has another at stray
// that neither ends it nor is doubled. That is safe only while there is no doubt
// where the field ends.
func (r *records) strayField(data []byte, stray int) ([]byte, error) {
	end := r.boundary(data)
	if end == len(data) && !r.ended {
		return nil, errNeedMore
	}
	if end < stray || data[stray-1] == '\\' {
		return nil, errBadQuote
	}
	field := data[:end]
	paired := bytes.Count(field, []byte{'"'})%2 == 0
	opensQuotation := data[stray-1] == ' '
	switch {
	case field[end-1] == '"' && paired == opensQuotation: // "say "hi" now" or "12" pipe"
		field = field[1 : end-1]
	case !paired || opensQuotation:
		return nil, errBadQuote
	}
	r.text = append(r.text, field...)
	return data[end:], nil
}

func (r *records) divides(b byte) bool { return b == r.separator || b == '\n' || b == '\r' }

func (r *records) boundary(data []byte) int {
	for i, b := range data {
		if r.divides(b) {
			return i
		}
	}
	return len(data)
}

func (r *records) spaces(data []byte) (count int) {
	for count < len(data) && data[count] == ' ' && r.separator != ' ' {
		count++
	}
	return count
}
