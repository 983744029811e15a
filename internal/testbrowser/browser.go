// Package testbrowser drives a headless Chromium in tests.
//
//	tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
//	tab.SignIn(user.Email, testpanel.Password)
//	tab.Go("orders")
//	tab.Type("#list-search", "Becker")
//	tab.WaitText("#list-pagination", "of 12 results")
//
// Whatever acts on an element or reads one waits for it first. An uncaught script
// error, one that is logged, or a breach of the Content-Security-Policy fails the test.
package testbrowser

import (
	"context"
	"os"
	"os/exec"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/browser"
	"github.com/chromedp/chromedp"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// patience is how long a step may take. It is long because only a failure waits it out.
const patience = 30 * time.Second

// Browser is a Chromium with an empty profile. Its tabs share their cookies.
type Browser struct {
	t            testing.TB
	ctx          context.Context
	origin, home string
	folder       string

	mu sync.Mutex
	// downloads are those that have finished or been cancelled, in that order.
	downloads []browser.EventDownloadProgress
}

// Start runs a browser until the test ends, for the panel at the path home of a
// server. Start the server first, so that the browser is the first to stop.
func Start(t testing.TB, origin, home string) *Browser {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(executable(t)),
		chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true),
		chromedp.Flag("disable-component-update", true),
		chromedp.Flag("disable-background-networking", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1, EXCLUDE localhost"),
		chromedp.Flag("lang", "en-US"),
		// Chromium does not start as root with its sandbox on. False leaves the flag out.
		chromedp.Flag("no-sandbox", os.Geteuid() == 0),
	)
	b := &Browser{t: t, origin: origin, home: home, folder: t.TempDir()}
	allocator, release := chromedp.NewExecAllocator(context.Background(), options...)
	t.Cleanup(release)
	var stop context.CancelFunc
	b.ctx, stop = chromedp.NewContext(allocator, chromedp.WithErrorf(func(string, ...any) {}))
	t.Cleanup(stop)

	testdb.Must(t, chromedp.Do(b.ctx))
	testdb.Must(t, chromedp.ListenBrowser(b.ctx, b.noteDownload))
	_, err := chromedp.CallBrowser(b.ctx, browser.SetDownloadBehavior, browser.SetDownloadBehaviorParams{
		Behavior: browser.SetDownloadBehaviorBehaviorAllowAndName, DownloadPath: b.folder, EventsEnabled: new(true),
	})
	testdb.Must(t, err)
	return b
}

func executable(t testing.TB) string {
	t.Helper()
	if path := os.Getenv("TUNGSTEN_TEST_BROWSER"); path != "" {
		return path
	}
	// The shell has no browser interface to draw, which takes most of a short test's time.
	for _, name := range []string{"chromium-headless-shell", "chromium", "chromium-browser"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	testdb.Missing(t, "put chromium on PATH, or set TUNGSTEN_TEST_BROWSER to the path of Chromium or Chrome")
	return ""
}

func (b *Browser) noteDownload(event any) {
	if progress, ok := event.(*browser.EventDownloadProgress); ok && progress.State != browser.DownloadProgressStateInProgress {
		b.mu.Lock()
		defer b.mu.Unlock()
		b.downloads = append(b.downloads, *progress)
	}
}

func (b *Browser) endedDownloads() []browser.EventDownloadProgress {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.downloads
}
