package sheets

import (
	"bufio"
	"bytes"
	"io"
	"regexp"
	"strings"

	"github.com/gabriel-vasile/mimetype"
)

const (
	zipSignature      = "PK\x03\x04"
	emptyZipSignature = "PK\x05\x06"
	// compoundSignature starts the container of old Office files. An encrypted
	// xlsx comes wrapped in one too.
	compoundSignature = "\xD0\xCF\x11\xE0\xA1\xB1\x1A\xE1"
)

// refuseCompound says what an Office container holds, by the names in its
// directory. Entries are aligned, so they can be found without following the
// chain of sectors, which a damaged file may break.
func refuseCompound(content *io.SectionReader) error {
	const entryBytes, nameLengthAt = 128, 64
	in := bufio.NewReaderSize(io.NewSectionReader(content, 0, content.Size()), chunkBytes)
	entry := make([]byte, entryBytes)
	for {
		if _, err := io.ReadFull(in, entry); err != nil {
			if shortOnly(err) {
				return &Error{Cause: OldExcel} // Of the files in such a container, that is what people import.
			}
			return err
		}
		length := int(entry[nameLengthAt])
		if length > nameLengthAt || entry[1] != 0 {
			continue
		}
		switch string(bytes.ReplaceAll(entry[:length], []byte{0}, nil)) {
		case "EncryptedPackage", "EncryptionInfo":
			return &Error{Cause: Encrypted}
		case "Workbook", "Book":
			return &Error{Cause: OldExcel}
		case "WordDocument":
			return &Error{Cause: Unsupported, Format: "doc"}
		}
	}
}

// documents are the formats that are text, but would make nonsense as CSV. Many
// a report named .xls is one of the first two.
var documents = []struct {
	format string
	start  *regexp.Regexp
}{
	{"html", regexp.MustCompile(`(?i)^\s*<(!doctype html|html|head|meta|table)[\s>]`)},
	{"xml", regexp.MustCompile(`^\s*<\?xml\s`)},
	{"json", regexp.MustCompile(`^\s*(\[\s*)?\{\s*"[^"\n]*"\s*:`)},
	{"pdf", regexp.MustCompile(`^%PDF-\d`)},
	{"rtf", regexp.MustCompile(`^\{\\rtf`)},
}

func refuseDocument(text []byte) error {
	for _, document := range documents {
		if document.start.Match(text) {
			return &Error{Cause: Unsupported, Format: document.format}
		}
	}
	return nil
}

// refuseBinary goes by control characters and not by signatures, some of which
// are ordinary words: a file that starts with "BMI" is no bitmap.
func refuseBinary(head, text []byte) error {
	controls := 0
	for _, b := range text {
		if b < ' ' && (b < '\t' || b > '\r') {
			controls++
		}
	}
	if controls < 3 || controls*32 < len(text) {
		return nil
	}
	return &Error{Cause: Unsupported, Format: strings.TrimPrefix(mimetype.Detect(head).Extension(), ".")}
}
