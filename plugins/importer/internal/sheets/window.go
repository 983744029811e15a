package sheets

import (
	"errors"
	"io"
	"slices"
)

const chunkBytes = 64 << 10

var errWindowFull = errors.New("sheets: too much to hold at once")

// window is the part of a stream that a parser has yet to consume. A parser that
// runs off its end asks for more and starts its record or tag again.
type window struct {
	in     io.Reader
	buffer []byte
	unread []byte
	// ended means that unread is all that is left.
	ended bool
}

func (w *window) more() error {
	kept := len(w.unread)
	if kept >= maxRowBytes {
		return errWindowFull
	}
	// Doubling keeps the cost of starting again linear.
	w.buffer = slices.Grow(w.buffer[:0], max(chunkBytes, min(2*kept, maxRowBytes)))
	w.buffer = w.buffer[:cap(w.buffer)]
	copy(w.buffer, w.unread)
	// io.ReadFull would report a clean end as it does a stream that is cut short.
	for kept < len(w.buffer) && !w.ended {
		n, err := w.in.Read(w.buffer[kept:])
		kept += n
		if w.ended = errors.Is(err, io.EOF); err != nil && !w.ended {
			return cutShort(err)
		}
	}
	w.unread = w.buffer[:kept]
	return nil
}

// shortOnly reports whether io.ReadFull failed only for want of input.
func shortOnly(err error) bool {
	return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF)
}
