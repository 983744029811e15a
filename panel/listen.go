package panel

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net"
	"os"
	"strconv"
)

// Listening is where a panel can be reached.
type Listening struct {
	// URL is the address of the panel's start page, without a final slash.
	URL string
	// Loopback is whether only this machine can connect.
	Loopback bool
	// Output is the panel's Config.Output.
	Output io.Writer
}

// Listen serves the panel on a TCP address such as "127.0.0.1:8080", until
// [Panel.Shutdown] or a failure.
func (p *Panel) Listen(address string) error {
	listener, err := new(net.ListenConfig).Listen(p.base, "tcp", address)
	if err != nil {
		if cause, ok := errors.AsType[*os.SyscallError](err); ok {
			err = cause.Err
		} else if cause, ok := errors.AsType[*net.OpError](err); ok {
			err = cause.Err
		}
		return fmt.Errorf("cannot listen on %s: %w", address, err)
	}
	return p.Serve(listener)
}

// Serve is [Panel.Listen] on a listener of your own, such as one with TLS. It
// closes the listener when it returns.
func (p *Panel) Serve(listener net.Listener) error {
	at := Listening{URL: "http://localhost" + p.config.Path, Output: p.config.Output}
	if tcp, ok := listener.Addr().(*net.TCPAddr); ok {
		host := tcp.IP.String()
		if tcp.IP.IsUnspecified() {
			host = "localhost"
		}
		at.URL, at.Loopback = "http://"+net.JoinHostPort(host, strconv.Itoa(tcp.Port))+p.config.Path, tcp.IP.IsLoopback()
	}
	_, _ = fmt.Fprintf(at.Output, "%s is running at %s\n", p.config.Title, at.URL)
	for _, listening := range p.onListen {
		if err := listening(at); err != nil {
			return errors.Join(err, listener.Close())
		}
	}
	return p.server.serve(listener)
}

// Shutdown stops taking requests, and lets those under way finish until ctx
// ends. It then cancels their queries. Jobs stop at once, and those that can resume do so at the next start.
func (p *Panel) Shutdown(ctx context.Context) error {
	defer p.stop()
	p.stopStreams()
	defer p.jobs.wait(ctx)
	return p.server.shutdown(ctx)
}
