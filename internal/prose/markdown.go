package prose

import (
	"strings"
	"sync"

	"github.com/yuin/goldmark"
	"github.com/yuin/goldmark/extension"
	"github.com/yuin/goldmark/renderer/html"
)

var markdown = sync.OnceValue(func() goldmark.Markdown {
	// A cell is aligned by an attribute, since the Content-Security-Policy forbids a style.
	table := extension.NewTable(extension.WithTableCellAlignMethod(extension.TableCellAlignAttribute))
	// HTML in the text passes through to the sanitizer.
	return goldmark.New(goldmark.WithExtensions(table, extension.Strikethrough, extension.Linkify), goldmark.WithRendererOptions(html.WithUnsafe()))
})

// Markdown returns sanitized HTML for CommonMark with tables, strikethrough and bare links.
func Markdown(source string) string {
	var out strings.Builder
	_ = markdown().Convert([]byte(source), &out) // Only a writer can fail, and a Builder does not.
	return Sanitize(out.String())
}
