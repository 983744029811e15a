package sheets

import (
	"bytes"
	"errors"
	"io"
	"regexp"
	"strings"
)

// textFile is a CSV or TSV file.
type textFile struct {
	// content is without the byte-order mark.
	content   *io.SectionReader
	encoding  encoding
	separator byte
	// doubtful means that the file looks more like one column, some of whose
	// values have the separator in them.
	doubtful bool
	// hint is the length in UTF-8 of a sep= line.
	hint int
}

// separatorHint allows for the quotes and padding that the line gains when a
// program that does not know it saves the file.
var separatorHint = regexp.MustCompile(`^(?i)"?sep=([\t -~])"?[,;\t ]*(\r\n|\r|\n|$)`)

func openText(content *io.SectionReader, head []byte) (*textFile, error) {
	if bytes.HasPrefix(head, []byte("\xFF\xFE\x00\x00")) || bytes.HasPrefix(head, []byte("\x00\x00\xFE\xFF")) {
		return nil, &Error{Cause: BadEncoding, Row: 1} // UTF-32
	}
	encoding, mark := apparentEncoding(head)
	file := &textFile{encoding: encoding, content: io.NewSectionReader(content, mark, content.Size()-mark)}
	sample, err := io.ReadAll(io.LimitReader(file.decoded(), 4*chunkBytes))
	if err != nil {
		return nil, err
	}
	start := sample[:min(len(sample), headBytes)]
	if err := refuseDocument(start); err != nil {
		return nil, err
	}
	if mark == 0 {
		if err := refuseBinary(head, start); err != nil {
			return nil, err
		}
	}
	if hint := separatorHint.FindSubmatch(start); hint != nil {
		file.separator, file.hint = hint[1][0], len(hint[0])
	} else {
		file.separator, file.doubtful = detectSeparator(sample)
	}
	if err := file.settleEncoding(mark > 0); err != nil {
		return nil, err
	}
	if file.content.Size() == int64(len(sample)) && len(bytes.Trim(sample[file.hint:], " \t\r\n,;|")) == 0 {
		return nil, &Error{Cause: NoRows}
	}
	return file, nil
}

// decoded reads the file from its start, as UTF-8.
func (f *textFile) decoded() io.Reader {
	return f.encoding.decode(&exactly{io.NewSectionReader(f.content, 0, f.content.Size()), f.content.Size()})
}

// exactly fails if a file has become shorter than it was said to be.
type exactly struct {
	in   io.Reader
	left int64
}

func (e *exactly) Read(p []byte) (int, error) {
	n, err := e.in.Read(p)
	if e.left -= int64(n); e.left > 0 && errors.Is(err, io.EOF) {
		err = &Error{Cause: Truncated}
	}
	return n, err
}

// rowAt is the number of the row that holds the byte at offset.
func (f *textFile) rowAt(offset int64) int {
	before := f.encoding.decode(io.NewSectionReader(f.content, 0, offset))
	records := newRecords(io.MultiReader(before, strings.NewReader("?")), f.separator, f.hint)
	for {
		if err := records.next(); errors.Is(err, io.EOF) {
			return max(records.number-1, 1)
		} else if err != nil {
			return records.number
		}
	}
}

func (f *textFile) rows() rowReader {
	return &textRows{records: newRecords(f.decoded(), f.separator, f.hint)}
}

type textRows struct {
	records *records
	cells   []Cell
	// alike counts the records, up to the last, that have had as many cells as that one.
	alike int
}

func (t *textRows) next() (Row, error) {
	if err := t.records.next(); err != nil {
		return Row{}, err
	}
	width, before := len(t.records.ends), len(t.cells)
	// Where a writer gives every row all its cells, a file that stops short of them was cut off.
	if t.records.unended && width < before && t.alike > 2 && len(bytes.TrimSpace(t.records.text)) > 0 {
		return Row{}, &Error{Cause: Truncated}
	}
	if t.alike++; width != before {
		t.alike = 1
	}
	t.cells = t.cells[:0]
	all, start := string(t.records.text), 0
	for _, end := range t.records.ends {
		t.cells = append(t.cells, textCell(unguard(all[start:end])))
		start = end
	}
	return Row{Number: t.records.number, Cells: t.cells, undivided: len(t.cells) == 1}, nil
}

func (*textRows) close() {}

// unguard removes what a writer added to keep a spreadsheet from interpreting
// text: the apostrophe of '=1+1, and the formula around ="00530".
func unguard(text string) string {
	switch {
	case len(text) < 2:
	case text[0] == '\'':
		if rest := strings.TrimLeft(text, "' "); rest != "" && strings.IndexByte("=+-@\t\r\n", rest[0]) >= 0 {
			return text[1:]
		}
	case text[0] == '=' && text[1] == '"':
		if inner, closed := strings.CutSuffix(text[2:], `"`); closed && !strings.Contains(inner, `"`) {
			return inner
		}
	}
	return text
}
