package acceptance

import (
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"os"
	"os/exec"
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

// patience is long because only a failure waits it out.
const patience = 2 * time.Minute

// Process is a program that a test has started.
type Process struct {
	Stdout, Stderr testpanel.Buffer

	t       testing.TB
	command *exec.Cmd
	ended   chan struct{}
}

// Start runs a command until it ends or the test does. Its Env is added to the
// test's own, from which Tungsten's variables are left out.
func Start(t testing.TB, command *exec.Cmd) *Process {
	t.Helper()
	p := &Process{t: t, command: command, ended: make(chan struct{})}
	inherited := slices.DeleteFunc(os.Environ(), func(variable string) bool { return strings.HasPrefix(variable, "TUNGSTEN_") })
	command.Env = append(inherited, command.Env...)
	command.Stdout, command.Stderr = &p.Stdout, &p.Stderr
	testdb.Must(t, command.Start())
	go func() {
		_ = command.Wait() // Wait reports the exit status.
		close(p.ended)
	}()
	t.Cleanup(func() {
		_ = command.Process.Kill() // It may have ended by itself.
		<-p.ended
	})
	return p
}

// Printed waits for the standard output to match a pattern, and returns the groups.
func (p *Process) Printed(pattern string) []string {
	p.t.Helper()
	expression := regexp.MustCompile(pattern)
	ticker := time.NewTicker(10 * time.Millisecond)
	defer ticker.Stop()
	for deadline := time.Now().Add(patience); ; <-ticker.C {
		last := !p.running() || time.Now().After(deadline)
		if match := expression.FindStringSubmatch(p.Stdout.String()); match != nil {
			return match[1:]
		}
		if last {
			p.t.Fatalf("the program did not print %q, but:\n%s%s", pattern, &p.Stdout, &p.Stderr)
		}
	}
}

// Client returns a client of the process's panel. A panel prints its address only
// once it holds the port, and the client connects only while the process runs, so
// no other server is taken for it.
func (p *Process) Client() *testpanel.Client {
	p.t.Helper()
	address := p.Printed(`is running at (http://127\.0\.0\.1:\d+)(\S*)\n`)
	client := testpanel.NewClient(p.t, address[0], address[1])
	client.HTTP.Transport = &http.Transport{
		DisableKeepAlives: true,
		DialContext: func(ctx context.Context, network, address string) (net.Conn, error) {
			if !p.running() {
				return nil, errors.New("the program has ended: " + p.Stderr.String())
			}
			return new(net.Dialer).DialContext(ctx, network, address)
		},
	}
	return client
}

// Interrupt does what Ctrl-C does.
func (p *Process) Interrupt() {
	p.t.Helper()
	testdb.Must(p.t, p.command.Process.Signal(os.Interrupt))
}

// Wait waits for the process to end, and returns its exit status.
func (p *Process) Wait() int {
	p.t.Helper()
	select {
	case <-p.ended:
	case <-time.After(patience):
		p.t.Fatalf("the program did not end. It printed:\n%s%s", &p.Stdout, &p.Stderr)
	}
	return p.command.ProcessState.ExitCode()
}

func (p *Process) running() bool {
	select {
	case <-p.ended:
		return false
	default:
		return true
	}
}

// Kill ends the process as a crash would.
func (p *Process) Kill() {
	p.t.Helper()
	testdb.Must(p.t, p.command.Process.Kill())
	p.Wait()
}

// PeakBytes is the most memory that the running process has held. It is 0 where Linux's /proc does not tell.
func (p *Process) PeakBytes() (peak int64) {
	status, _ := os.ReadFile(fmt.Sprintf("/proc/%d/status", p.command.Process.Pid))
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(rest, &peak)
	return peak << 10
}

// PeakUntilExit waits for the process to end, and returns its last PeakBytes.
func (p *Process) PeakUntilExit() (peak int64) {
	for ; p.running(); time.Sleep(10 * time.Millisecond) {
		peak = max(peak, p.PeakBytes())
	}
	return peak
}
