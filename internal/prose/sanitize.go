// Package prose turns rich text and Markdown from any source into HTML that is
// safe inside a page.
package prose

import (
	"regexp"
	"strings"
	"sync"

	"github.com/microcosm-cc/bluemonday"
	"golang.org/x/net/html"
)

// policy allows what the editor's schema can hold, so that an edit loses none of it.
// The schema is in themes/assets/scripts/prose/schema.ts.
var policy = sync.OnceValue(func() *bluemonday.Policy {
	p := bluemonday.NewPolicy()
	p.AllowElements("p", "div", "br", "hr", "h1", "h2", "h3", "h4", "h5", "h6", "blockquote", "pre", "ul", "ol", "li",
		"strong", "b", "em", "i", "u", "s", "del", "code", "mark", "sub", "sup",
		"table", "thead", "tbody", "tfoot", "tr", "th", "td")
	p.RequireParseableURLs(true)
	p.AllowRelativeURLs(true)
	p.AllowURLSchemes("http", "https", "mailto", "tel")
	number := regexp.MustCompile(`^\d{1,9}$`)
	p.AllowAttrs("href", "title").OnElements("a")
	p.AllowAttrs("target").Matching(regexp.MustCompile(`^_blank$`)).OnElements("a")
	p.AllowAttrs("rel").Matching(regexp.MustCompile(`^( ?(nofollow|noopener|noreferrer|sponsored|ugc))+$`)).OnElements("a")
	p.AllowAttrs("src", "alt", "title").OnElements("img")
	p.AllowAttrs("width", "height").Matching(number).OnElements("img")
	p.AllowAttrs("class").Matching(regexp.MustCompile(`^language-[\w+#.-]+$`)).OnElements("code")
	p.AllowAttrs("start").Matching(number).OnElements("ol")
	p.AllowAttrs("type").Matching(regexp.MustCompile(`^[aAiI]$`)).OnElements("ol")
	p.AllowAttrs("colspan", "rowspan").Matching(number).OnElements("th", "td")
	p.AllowAttrs("align").Matching(regexp.MustCompile(`^(left|center|right)$`)).OnElements("th", "td")
	return p
})

// Sanitize returns the allowed part of markup, with every element closed, so that
// it can neither run anything nor reach out of the element that it is put in.
// Markup that shows nothing, such as an empty paragraph, gives "".
func Sanitize(markup string) string {
	root, err := parse(markup)
	if err != nil {
		return wordsOnly(markup)
	}
	tidy(root)
	var balanced strings.Builder
	for node := range root.ChildNodes() {
		if html.Render(&balanced, node) != nil {
			return wordsOnly(markup)
		}
	}
	safe := readable(policy().Sanitize(balanced.String()))
	if blank(safe) {
		return ""
	}
	return safe
}

// wordsOnly is what is left of markup that is nested too deeply to be parsed.
func wordsOnly(markup string) string {
	return strings.TrimSpace(bluemonday.StrictPolicy().Sanitize(markup))
}

// tag finds the tags of sanitized markup, in which any other angle bracket is escaped.
var tag = regexp.MustCompile(`<[^>]*>`)

var plainQuotes = strings.NewReplacer("&#39;", "'", "&#34;", `"`)

// readable writes the quotation marks in text as themselves, so that a search of
// the stored text finds "don't".
func readable(safe string) string {
	var out strings.Builder
	end := 0
	for _, at := range tag.FindAllStringIndex(safe, -1) {
		out.WriteString(plainQuotes.Replace(safe[end:at[0]]))
		out.WriteString(strings.Replace(safe[at[0]:at[1]], "/>", ">", 1))
		end = at[1]
	}
	out.WriteString(plainQuotes.Replace(safe[end:]))
	return out.String()
}

var wordless = regexp.MustCompile(`<(img|hr|table)\b`)

func blank(safe string) bool {
	return strings.TrimSpace(tag.ReplaceAllString(safe, "")) == "" && !wordless.MatchString(safe)
}

var inlineTag = regexp.MustCompile(`</?(a|b|code|del|em|i|mark|s|strong|sub|sup|u)\b[^>]*>`)

// Text returns the words of sanitized markup, with single spaces between them.
func Text(safe string) string {
	words := tag.ReplaceAllString(inlineTag.ReplaceAllString(safe, ""), " ")
	return strings.Join(strings.Fields(html.UnescapeString(words)), " ")
}

// Loses reports whether Sanitize would take an element or an attribute from markup.
func Loses(markup string) bool {
	root, err := parse(markup)
	if err != nil {
		return true
	}
	safe := Sanitize(markup)
	kept, err := parse(safe)
	if safe == "" {
		// Empty paragraphs are no loss.
		kept, err = parse(policy().Sanitize(markup))
	}
	return err != nil || countMarkup(kept) < countMarkup(root)
}

// TooDeep reports whether markup is nested so deeply that only its words can be kept.
func TooDeep(markup string) bool {
	_, err := parse(markup)
	return err != nil
}
