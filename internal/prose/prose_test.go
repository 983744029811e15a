package prose_test

import (
	"strings"
	"testing"

	"github.com/PuerkitoBio/goquery"
	"pgregory.net/rapid"

	"github.com/tungsten-panel/tungsten/internal/prose"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestAllowedMarkupIsKeptByteForByte(t *testing.T) {
	for _, markup := range []string{
		`<h2>Don't say "no"</h2><p>a &lt; b &amp; c<br><strong>b</strong><em>i</em><u>u</u><s>s</s><mark>m</mark><sub>1</sub><sup>2</sup></p><hr>`,
		`<p><a href="https://example.com/?a=1&amp;b=2" rel="noopener nofollow" target="_blank" title="&#34;T&#34;">x</a><a href="/a#b">y</a><a href="mailto:a@example.com">z</a></p>`,
		`<ol start="3" type="a"><li><p>x</p><ul><li>y</li></ul></li></ol><blockquote><p>q</p></blockquote>`,
		"<pre><code class=\"language-c++\">a\n\n  b</code></pre>",
		`<table><thead><tr><th colspan="2" align="right">h</th></tr></thead><tbody><tr><td>1</td><td>2</td></tr></tbody></table>`,
		`<img src="/a.png" alt="A" width="10" height="20">`,
		"Plain words, Ελληνικά 🙂",
	} {
		testdb.Equal(t, prose.Sanitize(markup), markup)
		testdb.Equal(t, prose.Loses(markup), false)
	}
}

func TestAllOtherMarkupIsRemoved(t *testing.T) {
	for markup, want := range map[string]string{
		`<p onclick="a()" style="color:red" class="tg-modal" id="x" hx-get="/">a</p>`: `<p>a</p>`,
		`a<script>b()</script><style>p{}</style><iframe src="/">c</iframe>`:           `a`,
		`<a href="javascript:a()">a</a><a href=" JaVa&#9;Script:a()">b</a>`:           `ab`,
		`<a href="data:text/html,a">a</a><img src="data:image/svg+xml,a">`:            `a`,
		`<img src="/a.png" onerror="a()">`:                                            `<img src="/a.png">`,
		`<form action="/"><input name="a"><button>b</button></form>`:                  `b`,
		`a<svg><td>b</td></svg><math><tr></tr></math><template><td></td></template>`:  `a`,
		`<tg-select data-search-url="/">a</tg-select>`:                                `a`,
		`<code class="tg-toast">a</code>`:                                             `<code>a</code>`,
		`<iframe src="/video"></iframe>`:                                              ``,
	} {
		testdb.Equal(t, prose.Sanitize(markup), want)
		if !prose.Loses(markup) {
			t.Errorf("the loss in %s goes unnoticed", markup)
		}
	}
}

func TestBrokenMarkupIsMendedAndKeepsItsWordsApart(t *testing.T) {
	for markup, want := range map[string]string{
		`</div></td><p><b>a`:                          `<p><b>a</b></p>`,
		`<li>a</li>`:                                  `<div>a</div>`,
		`<dl><dt>a</dt><dd>b</dd></dl>`:               `<div><div>a</div><div>b</div></div>`,
		`<table><caption>a</caption><td>b`:            `<div>a</div><table><tbody><tr><td>b</td></tr></tbody></table>`,
		`<a href="/my file.pdf"><strike>a</strike>`:   `<a href="/my%20file.pdf"><s>a</s></a>`,
		strings.Repeat("<blockquote>", 1000) + "a <b": `a`,
	} {
		testdb.Equal(t, prose.Sanitize(markup), want)
	}
}

func TestMarkupThatShowsNothingIsEmpty(t *testing.T) {
	for _, markup := range []string{"", " \r\n", "<p></p>", "<p><br></p><h2>&nbsp;</h2>", "<ul><li><p></p></li></ul>"} {
		testdb.Equal(t, prose.Sanitize(markup), "")
		testdb.Equal(t, prose.Loses(markup), false)
	}
}

func TestNoMarkupReachesOutOfItsElement(t *testing.T) {
	var pieces []string
	for name := range strings.FieldsSeq("p div li ul table tr td caption a b pre svg math mtext select option template button dd textarea noscript script xmp plaintext object form") {
		pieces = append(pieces, "<"+name+">", "</"+name+">")
	}
	pieces = append(pieces, "x", "<", `"`, "<!--", "-->", `<a href="/a" onclick=a>`, `<img src=a onerror=a>`)
	rapid.Check(t, func(t *rapid.T) {
		safe := prose.Sanitize(strings.Join(rapid.SliceOfN(rapid.SampledFrom(pieces), 0, 30).Draw(t, "pieces"), ""))
		page, err := goquery.NewDocumentFromReader(strings.NewReader(`<table><tr><td><ul><li><div id="own">` + safe + `</div><i id="after"></i></li></ul></td></tr></table>`))
		if err != nil || page.Find("td > ul > li > #own + #after:empty").Length() != 1 || page.Find("script, form, [onclick], [onerror]").Length() != 0 {
			t.Fatalf("%q is not contained (%v)", safe, err)
		}
	})
}

func TestMarkdownBecomesSanitizedHTML(t *testing.T) {
	for source, want := range map[string]string{
		"## A\r\n\r\n**b** ~~c~~ H<sub>2</sub>O":   "<h2>A</h2><p><strong>b</strong> <del>c</del> H<sub>2</sub>O</p>",
		"See https://example.com":                  `<p>See <a href="https://example.com">https://example.com</a></p>`,
		"|a|\n|-:|":                                `<table><thead><tr><th align="right">a</th></tr></thead></table>`,
		"```html\n<b>\n```":                        `<pre><code class="language-html">&lt;b&gt;</code></pre>`,
		"[a](javascript:a()) <script>b()</script>": "<p>a </p>",
		" \n": "",
	} {
		testdb.Equal(t, strings.ReplaceAll(prose.Markdown(source), "\n", ""), want)
	}
}

func TestTextHasASpaceBetweenBlocksOnly(t *testing.T) {
	testdb.Equal(t, prose.Text(`<h2>a &amp; b</h2><p>un<a href="/">der</a><br><em>c</em></p>`), "a & b under c")
}
