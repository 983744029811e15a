package panel_test

import (
	"context"
	"errors"
	"io"
	"mime"
	"mime/multipart"
	"net/http"
	"os"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/storage"
	"github.com/tungsten-panel/tungsten/themes"
)

// inbox is a page of one's own at path, whose control is named "papers". A post shows
// the accepted files and the field "note".
func inbox(path string, u panel.Upload) panel.Plugin {
	show := func(c *panel.Context) error {
		field := themes.Field{ID: "field-papers", Name: "papers", Label: "Papers", Values: c.Form()["papers"]}
		if _, err := u.Accept(c, field.Values, nil); err != nil {
			var status int
			status, field.Error = c.Explain(err)
			c.Status(status)
		}
		return c.Render(panel.Page{Title: "Inbox", Body: templ.Join(
			templ.Raw(`<form method="post" enctype="multipart/form-data">`), c.CSRFField(), u.Control(c, field, nil),
			themes.Hidden("note", c.Form().Get("note")), templ.Raw(`</form>`))})
	}
	return registrar(func(r *panel.Registry) error {
		return r.Route(panel.Route{Method: http.MethodGet, Path: path, Allow: panel.SignedIn, Handle: show},
			panel.Route{Method: http.MethodPost, Path: path, Allow: panel.SignedIn, Resumable: true, Handle: show})
	})
}

func paper(name, content string) testpanel.Attachment {
	return testpanel.Attachment{Field: "papers", Name: name, Content: content}
}

func linkOf(page *testpanel.Page) string { return page.Find("a.tg-file-name").AttrOr("href", "") }

func TestAFileMayReachTheDefaultLimitButNotPassIt(t *testing.T) {
	site := serve(t, panel.Config{}, inbox("/inbox", panel.Upload{}))
	page := site.User().Get("inbox")
	if _, err := os.Stat(site.Folder); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("the folder is there before any upload: %v", err)
	}
	largest := strings.Repeat("x", 12<<20)
	testdb.Equal(t, page.Upload(paper("large.txt", largest+"x")).Refusal(http.StatusUnprocessableEntity), "large.txt is larger than the limit of 12 MiB.")
	refused := page.Form().Set("note", "typed after").SubmitFiles(paper("large.txt", largest+largest)).Expect(http.StatusUnprocessableEntity)
	testdb.Equal(t, refused.Problem("papers"), "large.txt is larger than the limit of 12 MiB.")
	testdb.Equal(t, refused.Form().Values.Get("note"), "typed after")
	testdb.Equal(t, len(site.Stored()), 0)

	taken := page.Form().SubmitFiles(paper("large.txt", largest)).Expect(http.StatusOK)
	testdb.Equal(t, taken.Text(".tg-file-size"), "12 MiB")
	testdb.Equal(t, taken.Click("a.tg-file-name").Body == largest, true)
}

func TestNothingIsStoredWithoutAUserATokenAndAControl(t *testing.T) {
	site := serve(t, panel.Config{}, inbox("/inbox", panel.Upload{}))
	user, scan := site.User(), paper("scan.pdf", testpanel.PDF("a"))
	form := user.Get("inbox").Form().Set("note", "typed")

	stranger := site.Stranger()
	form.Set("_csrf", csrfToken(stranger))
	login := stranger.PostFiles("inbox", form.Values, []testpanel.Attachment{scan})
	resumed := login.Form().Set("email", user.User.Email).Set("password", testpanel.Password).Submit()
	testdb.Equal(t, resumed.Form().Values.Get("note"), "typed")
	testdb.Equal(t, resumed.Problem("papers"), "scan.pdf was not uploaded, because the page had expired. Choose it again.")

	form.Set("_csrf", "stale").SubmitFiles(scan).Expect(http.StatusUnprocessableEntity)
	other := site.User()
	other.PostFiles("inbox", form.Set("_csrf", csrfToken(other)).Values, []testpanel.Attachment{scan}).Expect(http.StatusUnprocessableEntity)
	user.Get("inbox").Form().Untick("_upload.papers").SubmitFiles(scan).Expect(http.StatusUnprocessableEntity)
	site.Stranger().PostFiles("-/files", nil, []testpanel.Attachment{scan}, "Accept", "application/json").Expect(http.StatusUnauthorized)
	if _, err := os.Stat(site.Folder); !errors.Is(err, os.ErrNotExist) {
		t.Errorf("something was stored: %v", site.Stored())
	}
}

func TestAFileIsJudgedByItsContent(t *testing.T) {
	site := serve(t, panel.Config{}, inbox("/inbox", panel.Upload{Images: true}))
	page := site.User().Get("inbox")
	for _, content := range []string{"<html><script>alert(1)</script>", `<svg xmlns="http://www.w3.org/2000/svg"/>`, testpanel.PDF("a")} {
		testdb.Equal(t, page.Upload(paper("photo.png", content)).Refusal(http.StatusUnprocessableEntity),
			"The content of photo.png is not of an accepted type: PNG, JPG, GIF, WEBP, AVIF.")
	}
	testdb.Equal(t, page.Upload(paper("photo.png", "")).Refusal(http.StatusUnprocessableEntity), "photo.png is empty.")
	testdb.Equal(t, len(site.Stored()), 0)
	picture := page.Upload(paper("photo.html", testpanel.PNG(1))).Click("a.tg-file-name")
	testdb.Equal(t, picture.Header.Get("Content-Type"), "image/png")
	testdb.Equal(t, picture.Header.Get("Content-Disposition"), "inline; filename=photo.html")
}

func TestAFileThatCouldRunIsOnlyADownload(t *testing.T) {
	page := serve(t, panel.Config{}, inbox("/inbox", panel.Upload{Public: true})).User().Get("inbox")
	for content, want := range map[string]string{
		"<!DOCTYPE html><script>alert(1)</script>":                                "application/octet-stream",
		"#!/usr/bin/env node\nalert(1)":                                           "application/octet-stream",
		`<?xml version="1.0"?><a/>`:                                               "application/octet-stream",
		`<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>`: "image/svg+xml",
	} {
		file := page.Upload(paper("a.js", content)).Click("a.tg-file-name").Expect(http.StatusOK)
		testdb.Equal(t, file.Body, content)
		testdb.Equal(t, file.Header.Get("Content-Type"), want)
		testdb.Contains(t, file.Header.Get("Content-Disposition"), "attachment")
		testdb.Contains(t, file.Header.Get("Content-Security-Policy"), "sandbox; default-src 'none'")
		testdb.Equal(t, file.Header.Get("X-Content-Type-Options"), "nosniff")
	}
}

func TestANameStaysText(t *testing.T) {
	site := serve(t, panel.Config{}, inbox("/inbox", panel.Upload{}))
	page := site.User().Get("inbox")
	for sent, want := range map[string]string{
		`<img src=x> '; {{.Label}} 100%.pdf`: `<img src=x> '; {{.Label}} 100%.pdf`,
		"Größe %22A%22 請求書.pdf":              `Größe "A" 請求書.pdf`,
		`../../etc\passwd`:                   "passwd",
		"photo\u202efdp.exe":                 "photofdp.exe",
		"/":                                  "file",
		strings.Repeat("é", 300) + ".pdf":    strings.Repeat("é", 251) + ".pdf",
	} {
		row := page.Upload(paper(sent, testpanel.PDF("a"))).Expect(http.StatusOK)
		testdb.Equal(t, row.FileNames(), []string{want})
		_, disposition, err := mime.ParseMediaType(row.Click("a.tg-file-name").Header.Get("Content-Disposition"))
		testdb.Must(t, err)
		testdb.Equal(t, disposition["filename"], want)
	}
	for path := range site.Stored() {
		testdb.Equal(t, len(path), len("private/.pdf")+26)
	}
}

func TestAPrivateFileIsForItsUserAndAPublicOneForAnybody(t *testing.T) {
	site := serve(t, panel.Config{}, inbox("/private", panel.Upload{}), inbox("/public", panel.Upload{Public: true}))
	owner, other, scan := site.User(), site.Admin(), paper("scan.pdf", testpanel.PDF("a"))
	private, public := owner.Get("private").Upload(scan), owner.Get("public").Upload(scan)

	testdb.Equal(t, owner.Get(linkOf(private)).Expect(http.StatusOK).Header.Get("Cache-Control"), "private, no-cache")
	other.Get(linkOf(private)).Expect(http.StatusNotFound)
	site.Stranger().Get(linkOf(private)).Expect(http.StatusSeeOther)
	name := linkOf(private)[strings.LastIndex(linkOf(private), "/"):]
	owner.Get("-/files" + name).Expect(http.StatusNotFound)
	owner.Get("/-/site/files" + name).Expect(http.StatusNotFound)
	testdb.Equal(t, site.Stranger().Get(linkOf(public)).Body, scan.Content)
	testdb.Equal(t, site.Stranger().Get(strings.Replace(linkOf(public), "/admin/-", "/-/site", 1)).Body, scan.Content)

	const foreign = "A file was not uploaded for this field. Remove it and upload it here."
	testdb.Equal(t, other.Get("private").Form().Set("papers", private.Ticket()).Submit().Problem("papers"), foreign)
	testdb.Equal(t, other.Get("private").Form().Set("papers", "private"+name).Submit().Problem("papers"), foreign)
	testdb.Equal(t, owner.Get("public").Form().Set("papers", private.Ticket()).Submit().Problem("papers"), foreign)
	owner.Get("private").Form().Set("papers", private.Ticket()).Submit().Expect(http.StatusOK)
}

func TestAnotherControlsFileMustMeetThisOnesLimits(t *testing.T) {
	strict := panel.Upload{Types: []string{"application/pdf"}, MaxBytes: 100, Multiple: true, MinFiles: 2, MaxFiles: 3}
	user := serve(t, panel.Config{}, inbox("/any", panel.Upload{}), inbox("/strict", strict)).User()
	ticket := func(name, content string) string { return user.Get("any").Upload(paper(name, content)).Ticket() }
	problem := func(tickets ...string) string {
		form := user.Get("strict").Form()
		form.Values["papers"] = tickets
		return form.Submit().Problem("papers")
	}
	good := ticket("a.pdf", testpanel.PDF("a"))
	testdb.Equal(t, problem(good, ticket("b.pdf", testpanel.PDF("b"))), "")
	testdb.Equal(t, problem(good, ticket("b.pdf", "words")), "The content of b.pdf is not of an accepted type: PDF.")
	testdb.Equal(t, problem(good, ticket("b.pdf", testpanel.PDF(strings.Repeat("b", 100)))), "b.pdf is larger than the limit of 100 bytes.")
	testdb.Equal(t, problem(good), "A field must have at least 2 files.")
	testdb.Equal(t, problem(good, good, good, good), "A field can have at most 3 files.")
}

func TestOnePostTakesAHundredFiles(t *testing.T) {
	page := serve(t, panel.Config{}, inbox("/inbox", panel.Upload{Multiple: true})).User().Get("inbox")
	refused := page.Form().SubmitFiles(slices.Repeat([]testpanel.Attachment{paper("a.txt", "a")}, 103)...)
	testdb.Equal(t, refused.Problem("papers"), "At most 100 files can be sent at once. Add the others now.")
	testdb.Equal(t, len(refused.FileNames()), 100)
}

func TestAFileIsServedInRangesAndNotTwice(t *testing.T) {
	user := serve(t, panel.Config{}, inbox("/inbox", panel.Upload{})).User()
	link := linkOf(user.Get("inbox").Upload(paper("a.txt", "0123456789")))
	for header, want := range map[string]string{"bytes=2-4": "234 bytes 2-4/10", "bytes=7-": "789 bytes 7-9/10", "bytes=-2": "89 bytes 8-9/10", "bytes=8-99": "89 bytes 8-9/10"} {
		part := user.Get(link, "Range", header).Expect(http.StatusPartialContent)
		testdb.Equal(t, part.Body+" "+part.Header.Get("Content-Range"), want)
	}
	user.Get(link, "Range", "bytes=10-").Expect(http.StatusRequestedRangeNotSatisfiable)
	whole := user.Get(link, "Range", "bytes=0-1,4-5").Expect(http.StatusOK)
	testdb.Equal(t, whole.Header.Get("Content-Length"), "10")
	user.Get(link, "If-None-Match", whole.Header.Get("ETag")).Expect(http.StatusNotModified)
	testdb.Equal(t, user.Do(user.Request(http.MethodHead, link, nil)).Expect(http.StatusOK).Body, "")
}

// watchedStorage runs a test's function in place of Put.
type watchedStorage struct {
	storage.Storage
	put func(ctx context.Context, key string, content io.Reader) error
}

func (w watchedStorage) Put(ctx context.Context, key string, content io.Reader, _ storage.Options) error {
	return w.put(ctx, key, content)
}

func TestAFileReachesTheStorageWhileItIsSentAndHasNoTimeLimit(t *testing.T) {
	folder, begun := storage.Folder(t.TempDir()), make(chan bool, 1)
	watched := watchedStorage{folder, func(ctx context.Context, key string, content io.Reader) error {
		_, limited := ctx.Deadline()
		begun <- limited
		return folder.Put(ctx, key, content, storage.Options{})
	}}
	user := serve(t, panel.Config{Storage: watched}, inbox("/inbox", panel.Upload{})).User()
	form := user.Get("inbox").Form().Values
	reader, writer := io.Pipe()
	parts := multipart.NewWriter(writer)
	go func() {
		err := errors.Join(parts.WriteField("_csrf", form.Get("_csrf")), parts.WriteField("_upload.papers", form.Get("_upload.papers")))
		file, _ := parts.CreateFormFile("papers", "long.txt")
		_, _ = io.WriteString(file, strings.Repeat("x", 64<<10))
		select {
		case limited := <-begun:
			testdb.Equal(t, limited, false)
		case <-time.After(time.Minute):
			t.Error("the storage got nothing before the request had ended")
		}
		_, _ = io.WriteString(file, strings.Repeat("y", 64<<10))
		_ = writer.CloseWithError(errors.Join(err, parts.Close()))
	}()
	page := user.Do(user.Request(http.MethodPost, "inbox", reader, "Content-Type", parts.FormDataContentType())).Expect(http.StatusOK)
	testdb.Equal(t, page.Text(".tg-file-size"), "128 KiB")
}

func TestAFailingStorageKeepsTheFormAndIsLogged(t *testing.T) {
	full := watchedStorage{storage.Folder(t.TempDir()), func(context.Context, string, io.Reader) error { return errors.New("the disk is full") }}
	site := serve(t, panel.Config{Storage: full}, inbox("/inbox", panel.Upload{}))
	page := site.User().Get("inbox").Form().Set("note", "typed").SubmitFiles(paper("a.txt", "a")).Expect(http.StatusUnprocessableEntity)
	testdb.Contains(t, page.Problem("papers"), "a.txt could not be stored.", "reference")
	testdb.Equal(t, page.Form().Values.Get("note"), "typed")
	testdb.Contains(t, site.Log(), "the disk is full")
}

func TestAnUploadThatBreaksOffLeavesNothing(t *testing.T) {
	db := testdb.SQLite(t)
	site := testpanel.Start(t, db, panel.Config{}, inbox("/inbox", panel.Upload{}))
	user := site.User()
	form := user.Get("inbox").Form().Values
	var body strings.Builder
	parts := multipart.NewWriter(&body)
	testdb.Must(t, errors.Join(parts.WriteField("_csrf", form.Get("_csrf")), parts.WriteField("_upload.papers", form.Get("_upload.papers"))))
	file, err := parts.CreateFormFile("papers", "half.txt")
	testdb.Must(t, err)
	_, _ = io.WriteString(file, strings.Repeat("x", 64<<10))
	user.Do(user.Request(http.MethodPost, "inbox", strings.NewReader(body.String()), "Content-Type", parts.FormDataContentType())).Expect(http.StatusBadRequest)
	var rows int64
	testdb.Must(t, db.Table("tungsten_files").Count(&rows).Error)
	testdb.Equal(t, len(site.Stored())+int(rows), 0)
	testdb.Equal(t, site.Log(), "")
}
