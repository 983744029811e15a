package sheets

import (
	"bufio"
	"bytes"
	"errors"
	"io"
)

// scanner steps through the tags of an XML part without allocating, which
// encoding/xml does several times for each. It ignores namespaces, in which
// alone a strict workbook differs, and knows no entities but XML's own.
type scanner struct {
	window
	part io.Closer
	// err is why next returned false, or nil at the end of a whole document.
	err error

	// These describe the current tag, and last until the next call of next.
	name, attributes []byte
	closing          bool
	// depth counts the open elements. <a/> is given as <a> and then </a>.
	depth          int
	empty, started bool

	// collected gains the text that next passes over while collecting is set.
	collected  []byte
	collecting bool
}

func (a *archive) scan(name string) (*scanner, error) {
	part, err := a.open(name)
	if err != nil {
		return nil, err
	}
	in := bufio.NewReader(part)
	head, err := in.Peek(16)
	if err != nil && !errors.Is(err, io.EOF) {
		return nil, errors.Join(err, part.Close())
	}
	encoding, _ := apparentEncoding(head)
	return &scanner{window: window{in: encoding.decode(in)}, part: part}, nil
}

// close has nothing to report: reading a part to its end is what checks it.
func (s *scanner) close() { _ = s.part.Close() }

func (s *scanner) opens(name string) bool  { return !s.closing && string(s.name) == name }
func (s *scanner) closes(name string) bool { return s.closing && string(s.name) == name }

// fail keeps the first error, and ends the scan.
func (s *scanner) fail(err error) {
	if s.err == nil {
		s.err = err
	}
}

func (s *scanner) damaged() { s.fail(&Error{Cause: Damaged}) }

func (s *scanner) next() bool {
	if s.empty && s.err == nil {
		s.empty, s.closing = false, true
		s.depth--
		return true
	}
	for s.err == nil {
		data := s.unread
		start := 0
		if len(data) == 0 || data[0] != '<' {
			start = bytes.IndexByte(data, '<')
		}
		length := -1
		if start >= 0 {
			length = markupLength(data[start:])
		}
		if length < 0 {
			if s.ended {
				if s.depth > 0 || !s.started {
					s.fail(&Error{Cause: Truncated})
				}
				return false
			}
			if s.err = s.more(); errors.Is(s.err, errWindowFull) {
				s.err = &Error{Cause: Damaged}
			}
			continue
		}
		markup := data[start : start+length]
		s.unread = data[start+length:]
		if s.collecting {
			s.collect(data[:start], markup)
		}
		if markup[1] != '!' && markup[1] != '?' {
			s.enter(markup[1 : length-1])
			return s.err == nil
		}
	}
	return false
}

const cdataStart, cdataEnd = "<![CDATA[", "]]>"

// markupLength measures the tag, comment or the like that starts data. It is -1
// if data ends first.
func markupLength(data []byte) int {
	if len(data) > 1 && (data[1] == '!' || data[1] == '?') {
		end := ">"
		if bytes.HasPrefix(data, []byte("<!--")) {
			end = "-->"
		} else if bytes.HasPrefix(data, []byte(cdataStart)) {
			end = cdataEnd
		}
		if at := bytes.Index(data, []byte(end)); at >= 0 {
			return at + len(end)
		}
		return -1
	}
	var quote byte
	for i, b := range data {
		switch {
		case quote != 0:
			if b == quote {
				quote = 0
			}
		case b == '>':
			return i + 1
		case b == '"' || b == '\'':
			quote = b
		}
	}
	return -1
}

// enter makes current the tag with the given text between its brackets.
func (s *scanner) enter(tag []byte) {
	if len(tag) == 0 {
		s.damaged()
		return
	}
	s.started, s.closing = true, tag[0] == '/'
	if s.closing {
		tag = tag[1:]
		if s.depth--; s.depth < 0 {
			s.damaged()
		}
	} else {
		s.depth++
		if s.empty = tag[len(tag)-1] == '/'; s.empty {
			tag = tag[:len(tag)-1]
		}
	}
	start, end := 0, 0
	for ; end < len(tag) && tag[end] > ' '; end++ {
		if tag[end] == ':' {
			start = end + 1
		}
	}
	s.name, s.attributes = tag[start:end], tag[end:]
}

func (s *scanner) collect(text, markup []byte) {
	var ok bool
	if s.collected, ok = appendDecoded(s.collected, text); !ok || len(s.collected) > maxRowBytes {
		s.damaged()
	}
	if markup[1] == '!' && bytes.HasPrefix(markup, []byte(cdataStart)) {
		s.collected = append(s.collected, markup[len(cdataStart):len(markup)-len(cdataEnd)]...)
	}
}

// appendText adds the text of the element just opened, and moves to its end.
func (s *scanner) appendText(to []byte) []byte {
	s.collected, s.collecting = to, true
	s.skip()
	s.collecting = false
	return s.collected
}

// skip moves to the end of the element just opened.
func (s *scanner) skip() {
	for depth := s.depth; s.inside(depth); {
		continue
	}
}

// inside moves to the next tag, and reports whether that is still within the
// element that was opened at depth.
func (s *scanner) inside(depth int) bool { return s.next() && s.depth >= depth }

// attribute is the current tag's attribute of that name, or "".
func (s *scanner) attribute(want string) string {
	for name, value, rest := cutAttribute(s.attributes); name != nil; name, value, rest = cutAttribute(rest) {
		if string(name) == want {
			text, ok := appendDecoded(nil, value)
			if !ok {
				s.damaged()
			}
			return string(text)
		}
	}
	return ""
}

// cutAttribute splits off the first attribute. Its name is nil if there is none.
func cutAttribute(data []byte) (name, value, rest []byte) {
	start, end := 0, 0
	for at, b := range data {
		switch {
		case b == '"' || b == '\'':
			for closing := at + 1; closing < len(data); closing++ {
				if data[closing] == b {
					return data[start:max(start, end)], data[at+1 : closing], data[closing+1:]
				}
			}
			return nil, nil, nil
		case b == ':' || b <= ' ' && end <= start:
			start = at + 1
		case b > ' ' && b != '=':
			end = at + 1
		}
	}
	return nil, nil, nil
}
