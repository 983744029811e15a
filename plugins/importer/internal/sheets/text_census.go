package sheets

import (
	"io"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
)

// census counts the signs of an encoding among a file's bytes beyond ASCII.
// Nearly any bytes can be read as Windows-1252, so what they spell must decide.
type census struct {
	// valid counts UTF-8 sequences, and telling those that are no accident.
	valid, telling int
	// invalid counts the bytes in no such sequence.
	invalid      int
	firstInvalid int64
	// endsMidLetter means that the only fault is a sequence cut off by the file's end.
	endsMidLetter bool

	// Of the invalid bytes, Windows-1252 has no character for undefined, makes
	// whole words of crowded, and puts misplaced where no word would have them.
	undefined, crowded, misplaced int
}

func (c *census) hasUTF8() bool { return c.telling > 0 || c.valid > c.invalid }

func (c *census) western() bool {
	return c.undefined == 0 && 4*c.crowded < c.invalid && 4*c.misplaced < c.invalid
}

func takeCensus(text io.Reader) (census, error) {
	var (
		c        census
		in       = window{in: text}
		offset   int64
		previous byte
		run      int
	)
	for !in.ended {
		if err := in.more(); err != nil {
			return c, err
		}
		data, at := in.unread, 0
		end := len(data)
		if !in.ended {
			end -= utf8.UTFMax
		}
		for at < end {
			if data[at] < utf8.RuneSelf {
				previous, run = data[at], 0
				at++
				continue
			}
			letter, size := utf8.DecodeRune(data[at:])
			if size > 1 {
				c.seeSequence(letter)
			} else {
				if c.invalid == 0 {
					c.firstInvalid, c.endsMidLetter = offset+int64(at), !utf8.FullRune(data[at:])
				}
				run++
				c.seeByte(previous, data[at:], run)
			}
			previous = data[at]
			at += size
		}
		in.unread, offset = data[at:], offset+int64(at)
	}
	return c, nil
}

func (c *census) seeSequence(letter rune) {
	c.valid++
	// Windows-1252 forms some sequences by chance, as ß“ does. But no word has Ã©
	// or â‚¬, which is what Latin letters, punctuation and the euro would be.
	if letter < 0x180 || 0x2000 <= letter && letter < 0x2200 {
		c.telling++
	}
}

// seeByte judges the first byte of rest, which is the run-th in a row beyond ASCII.
func (c *census) seeByte(previous byte, rest []byte, run int) {
	c.invalid++
	letter := charmap.Windows1252.DecodeByte(rest[0])
	switch {
	case letter == utf8.RuneError || unicode.IsControl(letter):
		c.undefined++
	case run > 3 && unicode.IsLetter(letter):
		c.crowded++
	case len(rest) > 1 && isASCIILetter(previous) && 'a' <= rest[1] && rest[1] <= 'z':
		if !unicode.IsLower(letter) && !strings.ContainsRune("’‘´–—·•…®™°×\u00A0\u00AD", letter) {
			c.misplaced++
		}
	}
}

func isASCIILetter(b byte) bool { return 'a' <= b|0x20 && b|0x20 <= 'z' }
