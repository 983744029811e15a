package cli

import (
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/mattn/go-isatty"
	"github.com/spf13/cobra"
)

// Progress is a bar on a command's terminal. Where its errors go elsewhere, it draws nothing.
type Progress struct {
	terminal io.Writer
	drawn    time.Time
}

// NewProgress returns the bar of a command.
func NewProgress(command *cobra.Command) *Progress {
	if file, ok := command.ErrOrStderr().(*os.File); ok && isatty.IsTerminal(file.Fd()) {
		return &Progress{terminal: file}
	}
	return &Progress{}
}

// Show draws the bar, at most ten times a second. A total of 0 is not known.
func (p *Progress) Show(done, total int) {
	const width = 30
	if p.terminal == nil || total == 0 || time.Since(p.drawn) < 100*time.Millisecond {
		return
	}
	p.drawn, done = time.Now(), min(done, total)
	filled := done * width / total
	_, _ = fmt.Fprintf(p.terminal, "\r[%s%s] %3d%%", strings.Repeat("#", filled), strings.Repeat(" ", width-filled), done*100/total)
}

// Clear takes the bar away, before anything else is printed.
func (p *Progress) Clear() {
	if !p.drawn.IsZero() {
		_, _ = fmt.Fprint(p.terminal, "\r\x1b[K")
	}
}
