package sheets

import (
	"errors"
	"fmt"
	"os"
)

const (
	pageBytes = 4 << 10
	// residentBytes of a spool stay in memory. Text that many rows repeat is met
	// early, so it is among them.
	residentBytes = 512 * pageBytes
	cachedPages   = 256
)

// spool is a growing run of bytes that moves to a temporary file once it is large.
type spool struct {
	size int64
	// The bytes are in head, then file, then tail.
	head, tail []byte
	file       *os.File
	// named means that the file has yet to be removed.
	named bool
	cache []page
}

type page struct {
	// start is the page's offset in the spool, which is never 0 once it is filled.
	start int64
	bytes [pageBytes]byte
}

func (s *spool) write(data []byte) error {
	s.size += int64(len(data))
	resident := min(len(data), residentBytes-len(s.head))
	s.head, s.tail = append(s.head, data[:resident]...), append(s.tail, data[resident:]...)
	if len(s.tail) < chunkBytes {
		return nil
	}
	if s.file == nil {
		file, err := os.CreateTemp("", "tungsten-strings-")
		if err != nil {
			return fmt.Errorf("sheets: making room for the workbook's text: %w", err)
		}
		// Where an open file can be removed, not even a crash leaves it behind.
		s.file, s.named, s.cache = file, os.Remove(file.Name()) != nil, make([]page, cachedPages)
	}
	whole := len(s.tail) - len(s.tail)%pageBytes
	if _, err := s.file.Write(s.tail[:whole]); err != nil {
		return fmt.Errorf("sheets: keeping the workbook's text: %w", err)
	}
	s.tail = append(s.tail[:0], s.tail[whole:]...)
	return nil
}

// read fills into with bytes that have been written, from offset on.
func (s *spool) read(into []byte, offset int64) error {
	for len(into) > 0 {
		from, err := s.from(offset)
		if err != nil {
			return err
		}
		n := copy(into, from)
		into, offset = into[n:], offset+int64(n)
	}
	return nil
}

// from gives at least one byte, starting at offset.
func (s *spool) from(offset int64) ([]byte, error) {
	if offset < int64(len(s.head)) {
		return s.head[offset:], nil
	}
	if inTail := offset - (s.size - int64(len(s.tail))); inTail >= 0 {
		return s.tail[inTail:], nil
	}
	page, start := &s.cache[offset/pageBytes%cachedPages], offset-offset%pageBytes
	if page.start != start {
		page.start = 0
		if _, err := s.file.ReadAt(page.bytes[:], start-residentBytes); err != nil {
			// Not wrapped, since an io.EOF here is not the end of the sheet.
			return nil, errors.New("sheets: reading the workbook's text back: " + err.Error())
		}
		page.start = start
	}
	return page.bytes[offset-start:], nil
}

func (s *spool) close() (err error) {
	if s.file != nil {
		if err = s.file.Close(); s.named {
			err = errors.Join(err, os.Remove(s.file.Name()))
		}
	}
	*s = spool{}
	return err
}
