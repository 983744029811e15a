package export

import (
	"archive/zip"
	"bufio"
	"errors"
	"io"

	"github.com/klauspost/compress/flate"
)

// compression is the level past which the file barely shrinks for the time spent.
const compression = 2

// archive is a workbook's zip file. It compresses and sends one chunk while the
// caller fills the next.
//
// A zip file is read from the directory at its end, which only finish writes.
// So an archive that is abandoned cannot pass for a whole one.
type archive struct {
	zip  *zip.Writer
	part io.Writer
	// chunk is the last one sent. It is in use while pending is not nil.
	chunk   []byte
	pending chan outcome
}

type outcome struct {
	err      error
	panicked any
}

func newArchive(w io.Writer) *archive {
	// The zip writer adopts this buffer in place of its own small one.
	a := &archive{zip: zip.NewWriter(bufio.NewWriterSize(w, 32<<10))}
	var deflater *flate.Writer
	a.zip.RegisterCompressor(zip.Deflate, func(part io.Writer) (_ io.WriteCloser, err error) {
		if deflater == nil {
			deflater, err = flate.NewWriter(part, compression)
		} else {
			deflater.Reset(part)
		}
		return deflater, err
	})
	return a
}

// begin ends one file of the archive and starts the next.
func (a *archive) begin(name string, start []byte) (err error) {
	if err := a.wait(); err != nil {
		return err
	}
	if a.part, err = a.zip.Create(name); err == nil {
		_, err = a.part.Write(start)
	}
	return err
}

// send takes chunk for the current file, and returns an empty buffer for the
// next. Its error is that of the chunk before.
func (a *archive) send(chunk []byte) ([]byte, error) {
	if err := a.wait(); err != nil {
		return nil, err
	}
	spare, done := a.chunk[:0], make(chan outcome, 1)
	a.chunk, a.pending = chunk, done
	go func() {
		result := outcome{err: errors.New("export: the writer did not return")}
		defer func() {
			result.panicked = recover()
			done <- result
		}()
		_, result.err = a.part.Write(chunk)
	}()
	return spare, nil
}

// wait lets the last chunk finish. If the writer panicked, so does the caller.
func (a *archive) wait() error {
	if a.pending == nil {
		return nil
	}
	result := <-a.pending
	if a.pending = nil; result.panicked != nil {
		panic(result.panicked)
	}
	return result.err
}

// finish adds the remaining files, and makes the archive whole.
func (a *archive) finish(files func(add func(name string, content []byte) error) error) error {
	if err := files(a.begin); err != nil {
		return err
	}
	return a.zip.Close()
}
