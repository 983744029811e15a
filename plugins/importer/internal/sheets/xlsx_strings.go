package sheets

import (
	"context"
	"encoding/binary"
	"errors"
	"io/fs"
	"math"
	"slices"
	"sync"
)

// sharedStrings is the table in which a workbook keeps its text. It is read only
// as far as the cells have asked, so that a sheet's first rows come quickly.
type sharedStrings struct {
	archive *archive
	part    string

	mutex sync.Mutex
	// tag is nil before the first string is needed, and once done.
	tag  *scanner
	done bool
	err  error
	// text holds the strings end to end, and spans the start and length of each.
	text, spans spool
	count       int
	scratch     []byte
}

const spanBytes = 16

// read gives the string at index, in buffer if that is large enough.
func (s *sharedStrings) read(ctx context.Context, index int, buffer []byte) ([]byte, error) {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if err := s.load(ctx, index); err != nil {
		return buffer, err
	}
	if index >= s.count {
		return buffer, &Error{Cause: Damaged}
	}
	var span [spanBytes]byte
	if err := s.spans.read(span[:], int64(index)*spanBytes); err != nil {
		return buffer, err
	}
	start, length := binary.LittleEndian.Uint64(span[:]), int(binary.LittleEndian.Uint64(span[8:]))
	buffer = slices.Grow(buffer[:0], length)[:length]
	return buffer, s.text.read(buffer, int64(start))
}

// finish reads the rest of the table, if any of it has been used.
func (s *sharedStrings) finish(ctx context.Context) error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.tag == nil {
		return s.err
	}
	return s.load(ctx, math.MaxInt)
}

// load reads up to the string at index, or to the end.
func (s *sharedStrings) load(ctx context.Context, index int) error {
	if s.tag == nil && !s.done && s.err == nil {
		s.tag, s.err = s.archive.scan(s.part)
	}
	for s.count <= index && !s.done && s.err == nil {
		if err := ctx.Err(); err != nil {
			return err
		}
		if !s.tag.next() {
			s.tag.close()
			s.tag, s.done, s.err = nil, true, s.tag.err
		} else if s.tag.opens("si") {
			if s.scratch = appendRuns(s.scratch[:0], s.tag); s.tag.err == nil {
				s.err = s.add(s.scratch)
			}
		}
	}
	return s.err
}

func (s *sharedStrings) add(text []byte) error {
	var span [spanBytes]byte
	binary.LittleEndian.PutUint64(span[:], uint64(s.text.size))
	binary.LittleEndian.PutUint64(span[8:], uint64(len(text)))
	s.count++
	return errors.Join(s.spans.write(span[:]), s.text.write(text))
}

func (s *sharedStrings) close() error {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	if s.tag != nil {
		s.tag.close()
	}
	s.tag, s.err = nil, fs.ErrClosed
	return errors.Join(s.text.close(), s.spans.close())
}
