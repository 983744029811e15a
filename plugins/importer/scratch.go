package importer

import (
	"bufio"
	"errors"
	"io"
	"math"
	"os"
	"strings"
)

// scratch is a temporary file, which is made when it is first written to.
type scratch struct {
	file   *os.File
	buffer *bufio.Writer
}

func (s *scratch) Write(p []byte) (_ int, err error) {
	if s.file == nil {
		if s.file, err = os.CreateTemp("", "tungsten-import-"); err != nil {
			return 0, err
		}
		s.buffer = bufio.NewWriterSize(s.file, 64<<10)
	}
	return s.buffer.Write(p)
}

// reader reads all that was written, from the start.
func (s *scratch) reader() (io.Reader, error) {
	if s.file == nil {
		return strings.NewReader(""), nil
	}
	return bufio.NewReaderSize(io.NewSectionReader(s.file, 0, math.MaxInt64), 64<<10), s.buffer.Flush()
}

// close leaves it empty, and ready for use.
func (s *scratch) close() error {
	file := s.file
	if s.file = nil; file == nil {
		return nil
	}
	return errors.Join(file.Close(), os.Remove(file.Name()))
}
