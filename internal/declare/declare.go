// Package declare collects the mistakes in a programmer's declarations, each
// with the file and line that made it.
package declare

import (
	"errors"
	"fmt"
	"reflect"
	"runtime"
	"strings"
)

var module = strings.TrimSuffix(reflect.TypeFor[Site]().PkgPath(), "internal/declare")

// Site is a place in the programmer's code.
type Site struct {
	file string
	line int
}

// Here returns the nearest caller that is not part of the library.
func Here() Site {
	var callers [48]uintptr
	frames := runtime.CallersFrames(callers[:runtime.Callers(2, callers[:])])
	for {
		frame, more := frames.Next()
		if !more || !inLibrary(frame) {
			return Site{frame.File, frame.Line}
		}
	}
}

func inLibrary(frame runtime.Frame) bool {
	if strings.HasSuffix(frame.File, "_test.go") {
		return false
	}
	if name, ok := strings.CutPrefix(frame.Function, module); ok {
		return !strings.HasPrefix(name, "examples/")
	}
	return strings.HasPrefix(frame.Function, "runtime.")
}

// Errorf returns an error that starts with the site.
func (s Site) Errorf(format string, args ...any) error {
	return fmt.Errorf("%s:%d: %w", s.file, s.line, fmt.Errorf(format, args...))
}

// Mistakes gathers errors so that all can be reported at once.
type Mistakes struct{ found []error }

// Add records a mistake made by the declaration that is running now.
func (m *Mistakes) Add(format string, args ...any) { m.At(Here(), format, args...) }

// Check records err, if there is one, as Add does.
func (m *Mistakes) Check(err error) {
	if err != nil {
		m.Add("%w", err)
	}
}

// At records a mistake made at site.
func (m *Mistakes) At(site Site, format string, args ...any) {
	m.found = append(m.found, site.Errorf(format, args...))
}

// Include records an error that already says where it was made. It ignores nil.
func (m *Mistakes) Include(err error) { m.found = append(m.found, err) }

// Run calls a programmer's declaration, and records a panic in it as a mistake.
func (m *Mistakes) Run(declaration func()) {
	defer func() {
		if cause := recover(); cause != nil {
			m.Add("the declaration panicked: %v", cause)
		}
	}()
	declaration()
}

// Err returns the mistakes, one a line, or nil.
func (m *Mistakes) Err() error { return errors.Join(m.found...) }
