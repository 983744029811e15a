package panel_test

import (
	"context"
	"errors"
	"fmt"
	"io"
	"mime"
	"net/http"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

const downloadName = `Größen "2026".txt`

func serveFile(t *testing.T, write func(c *panel.Context, w io.Writer) error) *testpanel.Site {
	t.Helper()
	return serve(t, panel.Config{}, onGet("/file", func(c *panel.Context) error { return c.Download(downloadName, "text/plain", write) }))
}

// downloadFailures are the ways in which the writing of a file can go wrong.
var downloadFailures = map[string]func() error{
	"an error":            func() error { return errors.New("the cause") },
	"a panic":             func() error { panic("the cause") },
	"the end of an input": func() error { return fmt.Errorf("the cause: %w", io.EOF) },
	"a closed pipe":       func() error { return fmt.Errorf("the cause: %w", io.ErrClosedPipe) },
}

func TestADownloadArrivesWholeUnderItsName(t *testing.T) {
	for _, content := range []string{"", strings.Repeat("0123456789", 100_000)} {
		page := serveFile(t, func(_ *panel.Context, w io.Writer) error {
			_, err := io.WriteString(w, content)
			return err
		}).User().Get("file").Expect(http.StatusOK)
		testdb.Equal(t, page.Body == content, true)
		disposition, params, err := mime.ParseMediaType(page.Header.Get("Content-Disposition"))
		testdb.Must(t, err)
		testdb.Equal(t, []string{page.Header.Get("Content-Type"), disposition, params["filename"]}, []string{"text/plain", "attachment", downloadName})
	}
}

func TestADownloadThatFailsAtOnceGivesAnErrorPage(t *testing.T) {
	for name, fail := range downloadFailures {
		t.Run(name, func(t *testing.T) {
			site := serveFile(t, func(*panel.Context, io.Writer) error { return fail() })
			page := site.User().Get("file").Expect(http.StatusInternalServerError)
			testdb.Equal(t, page.Header.Get("Content-Disposition"), "")
			testdb.Equal(t, strings.Count(site.Log(), "the cause"), 1)
		})
	}
}

func TestADownloadThatFailsHalfwayBreaksTheConnection(t *testing.T) {
	for name, fail := range downloadFailures {
		t.Run(name, func(t *testing.T) {
			received := make(chan struct{})
			site := serveFile(t, func(_ *panel.Context, w io.Writer) error {
				_, _ = io.WriteString(w, "the first half")
				<-received
				return fail()
			})
			client := site.User()
			answer, err := client.HTTP.Do(client.Request(http.MethodGet, "file", nil))
			close(received)
			testdb.Must(t, err)
			defer func() { _ = answer.Body.Close() }()
			body, err := io.ReadAll(answer.Body)
			if string(body) != "the first half" || !errors.Is(err, io.ErrUnexpectedEOF) {
				t.Errorf("the client read %q and got %v", body, err)
			}
			testdb.Eventually(t, "the failure in the log", func() bool { return strings.Contains(site.Log(), "the cause") })
			client.Get("/admin").Expect(http.StatusOK)
		})
	}
}

func TestAClientThatLeavesStopsItsDownloadWithoutAnErrorInTheLog(t *testing.T) {
	for name, work := range map[string]func(c *panel.Context, w io.Writer) error{
		"before the first byte": func(c *panel.Context, _ io.Writer) error {
			<-c.Done()
			return c.Err()
		},
		"during a pause": func(c *panel.Context, w io.Writer) error {
			_, _ = io.WriteString(w, "a start")
			<-c.Done()
			return c.Err()
		},
		"while bytes flow": func(_ *panel.Context, w io.Writer) (err error) {
			for err == nil {
				_, err = w.Write(make([]byte, 4096))
			}
			return err
		},
	} {
		t.Run(name, func(t *testing.T) {
			ctx, leave := context.WithCancel(t.Context())
			defer leave()
			stopped := make(chan error, 1)
			site := serveFile(t, func(c *panel.Context, w io.Writer) error {
				if name == "before the first byte" {
					leave()
				}
				err := work(c, w)
				stopped <- err
				return err
			})
			client := site.User()
			if answer, err := client.HTTP.Do(client.Request(http.MethodGet, "file", nil).WithContext(ctx)); err == nil {
				_ = answer.Body.Close()
			}
			testdb.Eventually(t, "the download to stop", func() bool { return len(stopped) == 1 })
			client.Get("/admin").Expect(http.StatusOK)
			testdb.Equal(t, site.Log(), "")
		})
	}
}

func TestAnAnswerThatDropsItsDownloadStopsIt(t *testing.T) {
	stopped := make(chan bool, 2)
	endless := func(c *panel.Context) error {
		return c.Download("endless.txt", "text/plain", func(_ *panel.Context, w io.Writer) (err error) {
			for err == nil {
				_, err = io.WriteString(w, "more")
			}
			stopped <- true
			return err
		})
	}
	refused := onGet("/refused", func(c *panel.Context) error { return errors.Join(endless(c), panel.ErrForbidden) })
	client := serve(t, panel.Config{}, onGet("/file", endless), refused).User()
	client.Do(client.Request(http.MethodHead, "file", nil)).Expect(http.StatusOK)
	testdb.Contains(t, client.Get("refused").Expect(http.StatusForbidden).Text("main"), "Not allowed")
	testdb.Eventually(t, "both downloads to stop", func() bool { return len(stopped) == 2 })
}
