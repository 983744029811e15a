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
func Here() (site Site) {
	for frame := range callers {
		if site = (Site{frame.File, frame.Line}); !inLibrary(frame) {
			break
		}
	}
	return site
}

// panicSite returns the line of the declaration that led to the panic being
// recovered. The nearest caller may be in any package that the declaration uses.
func panicSite() Site {
	site := Here()
	for frame := range callers {
		if strings.HasSuffix(frame.Function, "declare.(*Mistakes).Run") {
			break
		}
		if !inLibrary(frame) {
			site = Site{frame.File, frame.Line}
		}
	}
	return site
}

func callers(yield func(runtime.Frame) bool) {
	var counters [128]uintptr
	frames := runtime.CallersFrames(counters[:runtime.Callers(2, counters[:])])
	for {
		if frame, more := frames.Next(); !yield(frame) || !more {
			return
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
	return located{fmt.Errorf("%s:%d: %w", s.file, s.line, fmt.Errorf(format, args...))}
}

type located struct{ error }

func (e located) Unwrap() error { return e.error }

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

// Include records mistakes that were gathered elsewhere. It ignores nil. An error
// that does not say where it was made, as a plugin's may not, is recorded as by Add.
func (m *Mistakes) Include(err error) {
	// An error made with several %w verbs is one sentence, not a list.
	if list, ok := err.(interface{ Unwrap() []error }); ok && err.Error() == fmt.Sprint(errors.Join(list.Unwrap()...)) {
		for _, each := range list.Unwrap() {
			m.Include(each)
		}
	} else if errors.As(err, new(located)) {
		m.found = append(m.found, err)
	} else {
		m.Check(err)
	}
}

// Run calls a programmer's declaration, and records a panic in it as a mistake.
func (m *Mistakes) Run(declaration func()) {
	defer func() {
		if cause := recover(); cause != nil {
			m.At(panicSite(), "the declaration panicked: %v", cause)
		}
	}()
	declaration()
}

// Err returns the mistakes, one a line, or nil.
func (m *Mistakes) Err() error { return errors.Join(m.found...) }
