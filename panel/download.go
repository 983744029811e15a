package panel

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
)

// errAbandoned ends a download whose client has left or whose panel has shut
// down. Neither is a fault to log.
var errAbandoned = &Error{Status: http.StatusServiceUnavailable, Message: "error.unreachable.title"}

// Download answers with a file that write produces while it is being sent.
//
// write gets a Context without a time limit, which ends when the client leaves.
// If it fails before its first byte, Download returns the error. If it fails
// later, the connection is broken, so that the file cannot pass for a whole one.
func (c *Context) Download(filename, contentType string, write func(c *Context, w io.Writer) error) error {
	ctx, cancel := context.WithCancel(c.panel.base)
	// A query may run for long before its first row, and no failed write would tell.
	c.request.watch(cancel)
	reader, writer := io.Pipe()
	begun := make(chan bool, 1)
	go func() {
		defer cancel()
		err := guard(func() error { return write(&Context{Context: ctx, exchange: c.exchange, db: c.db}, writer) })
		switch {
		case err != nil && ctx.Err() != nil:
			err = errAbandoned
		case errors.Is(err, io.EOF):
			// A lost database connection can give this, and a reader would take it for the file's end.
			err = fmt.Errorf("%w: %s", io.ErrUnexpectedEOF, err.Error())
		}
		_ = writer.CloseWithError(err)
		if <-begun && err != nil && !errors.Is(err, errAbandoned) {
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
