package testbrowser

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"sync/atomic"
	"testing"

	"github.com/chromedp/cdproto/cdp"
	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/page"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// Tab is one page of a browser, for one goroutine at a time.
type Tab struct {
	t       testing.TB
	ctx     context.Context
	browser *Browser
	close   func()
	// warnings counts the times that the browser has asked before leaving a page.
	warnings *atomic.Int32
}

// Tab opens an empty tab, 1440 by 900 and in the light scheme. Each has a window
// of its own, so all count as visible and focused.
func (b *Browser) Tab() *Tab {
	b.t.Helper()
	var seen faults
	tab := &Tab{t: b.t, browser: b, warnings: new(atomic.Int32)}
	ctx, stop := chromedp.NewContext(b.ctx, chromedp.WithListener(func(event any) {
		seen.note(event)
		tab.leaveAnyway(event)
	}))
	tab.ctx = ctx
	tab.close = sync.OnceFunc(func() {
		stop()
		seen.report(b.t)
	})
	b.t.Cleanup(tab.close)
	testdb.Must(b.t, chromedp.Do(ctx))
	call(tab, emulation.SetFocusEmulationEnabled, emulation.SetFocusEmulationEnabledParams{Enabled: true})
	tab.Resize(1440, 900)
	tab.PreferScheme("light")
	return tab
}

func (tab *Tab) leaveAnyway(event any) {
	if dialog, ok := event.(*page.EventJavascriptDialogOpening); ok && dialog.Type == page.DialogTypeBeforeunload {
		tab.warnings.Add(1)
		// A listener must not wait for the browser.
		go func() {
			_, _ = chromedp.Call(tab.ctx, page.HandleJavaScriptDialog, page.HandleJavaScriptDialogParams{Accept: true})
		}()
	}
}

// Warnings is how often the browser has asked whether to leave a page. The tab always leaves.
func (tab *Tab) Warnings() int { return int(tab.warnings.Load()) }

// In returns the same tab, reporting to a subtest.
func (tab *Tab) In(t testing.TB) *Tab {
	same := *tab
	same.t = t
	return &same
}

// Close closes the tab before the test ends.
func (tab *Tab) Close() { tab.close() }

// Go loads a page. A path that starts with a slash starts at the server's root.
// Any other starts at the panel's own, as "orders?tab=paid" does.
func (tab *Tab) Go(path string) {
	tab.t.Helper()
	if !strings.HasPrefix(path, "/") {
		path = tab.browser.home + "/" + path
	}
	run(tab, chromedp.Navigate(tab.browser.origin+path))
}

// Reload loads the page again.
func (tab *Tab) Reload() {
	tab.t.Helper()
	run(tab, chromedp.Reload())
}

// Back presses the Back button and waits for the address to change. A page that
// restores itself in place may show the old content for a moment longer.
func (tab *Tab) Back() {
	tab.t.Helper()
	history := call(tab, page.GetNavigationHistory, cdp.Empty{})
	if history.CurrentIndex == 0 {
		tab.t.Fatal("there is no page to go back to")
	}
	previous := history.Entries[history.CurrentIndex-1]
	call(tab, page.NavigateToHistoryEntry, page.NavigateToHistoryEntryParams{EntryID: previous.ID})
	tab.WaitFor(`location.href === ` + quote(previous.URL) + ` && document.readyState === "complete"`)
}

// SignIn fills in the login form, and waits for the page that follows it.
func (tab *Tab) SignIn(email, password string) {
	tab.t.Helper()
	tab.Go("login")
	tab.Type("#email", email)
	tab.Type("#password", password)
	tab.Press(Enter)
	tab.WaitFor(`document.querySelector("#tg-sidebar") && document.readyState === "complete"`)
}

func try[T any](tab *Tab, action chromedp.Action[T]) (T, error) {
	ctx, cancel := context.WithTimeout(tab.ctx, patience)
	defer cancel()
	return chromedp.Run(ctx, action)
}

func run[T any](tab *Tab, action chromedp.Action[T]) T {
	tab.t.Helper()
	result, err := try(tab, action)
	testdb.Must(tab.t, err)
	return result
}

func call[P, R any](tab *Tab, command cdp.Command[P, R], params P) R {
	tab.t.Helper()
	return run(tab, func(ctx context.Context, target *chromedp.Target) (R, error) {
		return cdp.Call(ctx, target, command, params)
	})
}

// faults collects what no page of the panel may do.
type faults struct {
	mu    sync.Mutex
	texts []string
}

func (f *faults) note(event any) {
	f.mu.Lock()
	defer f.mu.Unlock()
	switch event := event.(type) {
	case *runtime.EventExceptionThrown:
		f.texts = append(f.texts, fmt.Sprint("uncaught script error: ", &chromedp.ExceptionError{ExceptionDetails: event.ExceptionDetails}))
	case *runtime.EventConsoleAPICalled:
		if event.Type == runtime.ConsoleAPICalledTypeError {
			text := "console error:"
			for _, argument := range event.Args {
				text += " " + string(argument.Value) + argument.Description
			}
			// htmx logs each request that is superseded or has no connection.
			if !strings.Contains(text, "AbortError") && !strings.Contains(text, "htmx:error: Failed to fetch") {
				f.texts = append(f.texts, text)
			}
		}
	case *log.EventEntryAdded:
		if strings.Contains(event.Entry.Text, "Content Security Policy") {
			f.texts = append(f.texts, event.Entry.URL+": "+event.Entry.Text)
		}
	}
}

func (f *faults) report(t testing.TB) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, text := range f.texts {
		t.Error(text)
	}
}
