package panel

import (
	"bufio"
	"context"
	"errors"
	"io"
	"mime"
)

// Download answers with a file that write produces while it is being sent.
//
// write gets a Context without a time limit, which ends when the client leaves.
// If it fails before its first byte, Download returns the error. If it fails
// later, the connection is broken, so that the file cannot pass for a whole one.
func (c *Context) Download(filename, contentType string, write func(c *Context, w io.Writer) error) error {
	ctx, cancel := context.WithCancel(c.panel.base)
	reader, writer := io.Pipe()
	begun := make(chan bool, 1)
	go func() {
		defer cancel()
		err := guard(func() error { return write(&Context{Context: ctx, exchange: c.exchange, db: c.db}, writer) })
		_ = writer.CloseWithError(err)
		if <-begun && err != nil && ctx.Err() == nil && !errors.Is(err, io.ErrClosedPipe) {
			c.report(err)
		}
	}()
	buffered := bufio.NewReaderSize(reader, 32<<10)
	_, err := buffered.Peek(1)
	begun <- err == nil
	if err != nil && !errors.Is(err, io.EOF) {
		return err
	}
	c.SetHeader("Content-Type", contentType)
	c.SetHeader("Content-Disposition", mime.FormatMediaType("attachment", map[string]string{"filename": filename}))
	c.response.stream = download{buffered, reader, cancel}
	return nil
}

// download is closed by the server when the file is sent or the client has left.
type download struct {
	io.Reader
	pipe   io.Closer
	cancel context.CancelFunc
}

func (d download) Close() error {
	d.cancel()
	return d.pipe.Close()
}
