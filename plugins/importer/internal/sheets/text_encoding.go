package sheets

import (
	"bufio"
	"bytes"
	"io"
	"unicode/utf16"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
)

type encoding string

const (
	utf8Text    encoding = "UTF-8"
	utf16Little encoding = "UTF-16LE"
	utf16Big    encoding = "UTF-16BE"
	windows1252 encoding = "Windows-1252"
)

func (e encoding) decode(in io.Reader) io.Reader {
	switch e {
	case utf16Little:
		return unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM).NewDecoder().Reader(bufio.NewReaderSize(in, chunkBytes))
	case utf16Big:
		return unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM).NewDecoder().Reader(bufio.NewReaderSize(in, chunkBytes))
	case windows1252:
		return charmap.Windows1252.NewDecoder().Reader(bufio.NewReaderSize(in, chunkBytes))
	default:
		return in
	}
}

// apparentEncoding judges by a file's first bytes, and gives the length of its
// byte-order mark. UTF-8 without a mark may yet turn out to be Windows-1252.
func apparentEncoding(head []byte) (_ encoding, mark int64) {
	const utf8Mark = "\uFEFF"
	switch {
	case bytes.HasPrefix(head, []byte(utf8Mark)):
		// A program that keeps the mark as text adds a second when it saves.
		return utf8Text, int64(len(head) - len(bytes.TrimLeft(head, utf8Mark)))
	case bytes.HasPrefix(head, []byte("\xFF\xFE")):
		return utf16Little, 2
	case bytes.HasPrefix(head, []byte("\xFE\xFF")):
		return utf16Big, 2
	}
	// In any script, separators and line ends have a zero for their high byte.
	// Those count for more, since a few letters have one for their low byte.
	weight := func(b byte) int { return 1 + 7*bytes.Count([]byte("\n\r\t,;"), []byte{b}) }
	var little, big int
	for i := 0; i+1 < len(head); i += 2 {
		if head[i] != 0 && head[i+1] == 0 {
			little += weight(head[i])
		} else if head[i] == 0 && head[i+1] != 0 {
			big += weight(head[i+1])
		}
	}
	switch enough := max(len(head)/32, 2); {
	case little >= enough && little > 3*big:
		return utf16Little, 0
	case big >= enough && big > 3*little:
		return utf16Big, 0
	default:
		return utf8Text, 0
	}
}

// settleEncoding reads the whole file, since the one byte that tells may be its
// last, and a decoder would replace what it cannot read without a word.
func (f *textFile) settleEncoding(marked bool) error {
	if f.encoding != utf8Text {
		return f.checkUTF16()
	}
	if size := f.content.Size(); size > 0 {
		var last [1]byte
		if n, err := f.content.ReadAt(last[:], size-1); n == 0 {
			return cutShort(err)
		}
		switch last[0] {
		case 0: // Space was reserved for a download that never finished.
			return &Error{Cause: Truncated}
		case 0x1A: // DOS programs end a file with it.
			f.content = io.NewSectionReader(f.content, 0, size-1)
		}
	}
	found, err := takeCensus(f.decoded())
	switch {
	case err != nil:
		return err
	case found.invalid == 0:
		return nil
	case marked || found.hasUTF8():
		if found.endsMidLetter {
			return &Error{Cause: Truncated}
		}
	case found.western():
		f.encoding = windows1252
		return nil
	}
	return &Error{Cause: BadEncoding, Row: f.rowAt(found.firstInvalid)}
}

func (f *textFile) checkUTF16() error {
	in := window{in: io.NewSectionReader(f.content, 0, f.content.Size())}
	high := 0
	if f.encoding == utf16Little {
		high = 1
	}
	var (
		offset    int64
		wantsPair bool
	)
	for !in.ended {
		if err := in.more(); err != nil {
			return err
		}
		for ; len(in.unread) >= 2; in.unread, offset = in.unread[2:], offset+2 {
			unit := rune(in.unread[high]) << 8
			second := utf16.IsSurrogate(unit) && unit >= 0xDC00
			if second != wantsPair {
				return &Error{Cause: BadEncoding, Row: f.rowAt(offset)}
			}
			wantsPair = utf16.IsSurrogate(unit) && !second
		}
	}
	if wantsPair || len(in.unread) > 0 {
		return &Error{Cause: Truncated}
	}
	return nil
}
