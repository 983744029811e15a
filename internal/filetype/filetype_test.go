package filetype_test

import (
	"archive/zip"
	"crypto/rand"
	"errors"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/filetype"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

func TestTheContentDecidesAndTheNameOnlyBetweenLookalikes(t *testing.T) {
	var archive strings.Builder
	writer := zip.NewWriter(&archive)
	entry, err := writer.Create("customXml/item1.xml")
	testdb.Must(t, err)
	_, err = entry.Write([]byte(rand.Text()))
	testdb.Must(t, errors.Join(err, writer.Close()))
	for _, c := range []struct{ name, content, want string }{
		{"photo.pdf", testpanel.PNG(1), "image/png .png"},
		{"photo.png", "<!DOCTYPE html><script>1</script>", "text/html .html"},
		{"list.csv", "<html><body>a,b</body></html>", "text/html .html"},
		{"photo.png", "only words", "text/plain .txt"},
		{"logo", `<svg xmlns="http://www.w3.org/2000/svg"/>`, "image/svg+xml .svg"},
		{"LIST.CSV", "name;price\r\nStuhl;12,50\r\n", "text/csv .csv"},
		{"list.csv", "\xef\xbb\xbfname,price\nchair,12\n", "text/csv .csv"},
		{"list.csv", "\xff\xfea\x00,\x00b\x00", "text/csv .csv"},
		{"list.csv", "name;city\nZo\xeb;K\xf6ln\n", "text/csv .csv"},
		{"order.json", "\xef\xbb\xbf{\"a\": 1}", "application/json .json"},
		{"order.json", "\xff\xfe[\x001\x00]\x00", "application/json .json"},
		{"logo.svg", "\xef\xbb\xbf<svg xmlns=\"http://www.w3.org/2000/svg\"/>", "image/svg+xml .svg"},
		{"logo.svg", "\xef\xbb\xbf<?xml version=\"1.0\"?>\n<svg xmlns=\"http://www.w3.org/2000/svg\"/>", "image/svg+xml .svg"},
		{"photo.png", "\xef\xbb\xbf" + testpanel.PNG(1), "text/plain .txt"},
		{"notes.txt", "one,two\nthree,four\n", "text/plain .txt"},
		{"letter.docx", archive.String(), "application/vnd.openxmlformats-officedocument.wordprocessingml.document .docx"},
		{"letter.pdf", archive.String(), "application/zip .zip"},
		{"letter.docx", "\x00\x01\x02\x03", "application/octet-stream "},
	} {
		mediaType, extension := filetype.Detect([]byte(c.content), c.name)
		if got := mediaType + " " + extension; got != c.want {
			t.Errorf("%s with %.20q is %s, want %s", c.name, c.content, got, c.want)
		}
	}
}

func TestPatterns(t *testing.T) {
	testdb.Equal(t, filetype.Matches("image/png", []string{"application/pdf", "image/*"}), true)
	testdb.Equal(t, filetype.Matches("text/html", []string{"text/plain", "image/*"}), false)
	testdb.Equal(t, filetype.Matches("application/zip", []string{"application/x-zip-compressed"}), true)
	testdb.Must(t, filetype.CheckPatterns([]string{"text/markdown", "video/*", "image/jpeg"}))
	for _, wrong := range []string{"pdf", ".pdf", "image/jpg", "picture/*", ""} {
		if filetype.CheckPatterns([]string{wrong}) == nil {
			t.Errorf("%q was taken", wrong)
		}
	}
	testdb.Equal(t, filetype.Describe([]string{"application/pdf", "image/*"}), "PDF, image")
}
