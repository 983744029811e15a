package acceptance_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/tungsten-panel/tungsten/internal/prose"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const (
	richPage   = "#field-body[contenteditable]"
	richSource = "textarea[name=body]"
	linkPanel  = ".tg-editor-link"
)

func richTool(name string) string { return `tg-rich-text [data-tool="` + name + `"]` }

func waitForRichText(tab *testbrowser.Tab, html string) {
	tab.WaitFor(fmt.Sprintf(`document.querySelector(%q).value === %q`, richSource, html))
}

// moveCaret presses keys, and waits until the editor has learnt where they led.
func moveCaret(tab *testbrowser.Tab, modifier testbrowser.Modifier, keys string) {
	tab.Hold(modifier, keys)
	tab.WaitFor(`(({view}, {anchorNode, anchorOffset, focusNode, focusOffset}) => view.state.selection.head === view.posAtDOM(focusNode, focusOffset) &&
		view.state.selection.anchor === view.posAtDOM(anchorNode, anchorOffset))(document.querySelector("` + richPage + `").editor, getSelection())`)
}

func TestEachToolOfTheRichTextEditorFormatsTheSelection(t *testing.T) {
	t.Parallel()
	tab, _ := essayTab(t, essay{Body: new("<p>a</p>")})
	tab.Focus(richPage)
	moveCaret(tab, testbrowser.WithShift, kb.End)
	for tool, want := range map[string]string{
		"bold": "<p><strong>a</strong></p>", "italic": "<p><em>a</em></p>", "underline": "<p><u>a</u></p>", "strike": "<p><s>a</s></p>",
		"highlight": "<p><mark>a</mark></p>", "subscript": "<p><sub>a</sub></p>", "superscript": "<p><sup>a</sup></p>", "code": "<p><code>a</code></p>",
		"h1": "<h1>a</h1>", "h2": "<h2>a</h2>", "h3": "<h3>a</h3>", "quote": "<blockquote><p>a</p></blockquote>", "code-block": "<pre><code>a</code></pre>",
		"bullet-list": "<ul><li><p>a</p></li></ul>", "numbered-list": "<ol><li><p>a</p></li></ol>",
	} {
		for _, off := range []string{tool, "clear"} {
			tab.Click(richTool(tool))
			testdb.Equal(t, tab.Value(richSource), want)
			testdb.Equal(t, tab.Count(richTool(tool)+"[aria-pressed=true]"), 1)
			tab.Click(richTool(off))
			testdb.Equal(t, tab.Value(richSource), "<p>a</p>")
		}
	}
	expectFocus(t, tab, richPage)
	moveCaret(tab, 0, kb.End)
	tab.Click(richTool("rule"))
	testdb.Equal(t, tab.Value(richSource), "<p>a</p><hr>")
}

func TestTheRichTextEditorWorksByKeyboardAlone(t *testing.T) {
	t.Parallel()
	tab, saved := essayTab(t, essay{})
	tab.Text(richPage)
	tab.Focus("#field-title")
	tab.Press(testbrowser.TabKey)
	expectFocus(t, tab, richTool("bold"))
	tab.Press(kb.ArrowLeft)
	expectFocus(t, tab, richTool("redo")+"[aria-disabled=true]")
	tab.Press(kb.Home, kb.ArrowRight, testbrowser.Enter, "Oak")
	tab.Hold(testbrowser.WithControl, "i")
	tab.Press(" & ash", testbrowser.Enter, "- one", testbrowser.Enter, "two")
	moveCaret(tab, testbrowser.WithShift, kb.Home)
	tab.Hold(testbrowser.WithControl, "k")
	tab.Press("example.com/a", testbrowser.Enter)
	expectFocus(t, tab, richPage)

	// The toolbar is one stop, which remembers its button.
	moveCaret(tab, 0, kb.ArrowUp+kb.ArrowUp)
	tab.Hold(testbrowser.WithShift, testbrowser.TabKey)
	expectFocus(t, tab, richTool("italic"))
	tab.Press(testbrowser.Escape)
	expectFocus(t, tab, richPage)
	tab.CheckAccessibility()
	testdb.Equal(t, *saved().Body, `<p><em>Oak</em> &amp; ash</p><ul><li><p>one</p></li><li><p><a href="https://example.com/a">two</a></p></li></ul>`)
}

func TestALinkIsAddedChangedRefusedAndRemoved(t *testing.T) {
	t.Parallel()
	tab, _ := essayTab(t, essay{})
	tab.Click(richPage)
	tab.Click(richTool("link"))
	tab.Press("sales@example.com", testbrowser.Enter)
	waitForRichText(tab, `<p><a href="mailto:sales@example.com">sales@example.com</a></p>`)

	moveCaret(tab, 0, kb.ArrowLeft)
	tab.Click(richTool("link") + "[aria-pressed=true]")
	testdb.Equal(t, tab.Value(linkPanel+" input"), "mailto:sales@example.com")
	tab.Press("javascript:void(0)", testbrowser.Enter)
	tab.WaitText(linkPanel+" [role=alert]", "Enter a web address")
	tab.CheckAccessibility()
	tab.Type(linkPanel+" input", "/price list")
	tab.Click(linkPanel + " [data-apply]")
	waitForRichText(tab, `<p><a href="/price%20list">sales@example.com</a></p>`)

	tab.Click(richTool("link"))
	tab.Press("other", testbrowser.Escape)
	expectFocus(t, tab, richPage)
	testdb.Contains(t, tab.Value(richSource), "/price%20list")
	tab.Click(richTool("link"))
	tab.Click(linkPanel + " [data-remove]")
	waitForRichText(tab, `<p>sales@example.com</p>`)
}

func TestATableIsEditedAndDoesNotTrapTheKeyboard(t *testing.T) {
	t.Parallel()
	tab, _ := essayTab(t, essay{})
	tab.Click(richPage)
	tab.Click(richTool("table"))
	for _, tool := range []string{"add-row", "add-column", "delete-column", "delete-column"} {
		tab.Click(richTool(tool))
	}
	testdb.Equal(t, []int{tab.Count(richPage + " tr"), tab.Count(richPage + " th")}, []int{4, 2})
	tab.Press("A", testbrowser.TabKey, "B", strings.Repeat(testbrowser.TabKey, 6), "last", testbrowser.TabKey)
	tab.CheckAccessibility()
	expectFocus(t, tab, ".tg-editor-table-tools button")
	testdb.Contains(t, tab.Value(richSource), "<table><tbody><tr><th><p>A</p></th>", "<td><p>last</p></td></tr></tbody></table>")
	tab.Click(richTool("delete-row"))
	testdb.Equal(t, tab.Count(richPage+" tr"), 3)
	tab.Click(richTool("delete-table"))
	waitForRichText(tab, "")
}

func TestAnEditKeepsAllMarkupThatTheSanitizerAllows(t *testing.T) {
	t.Parallel()
	const markup = `<h4>4</h4><h6>6</h6><p><a href="tel:+1555" rel="nofollow" target="_blank" title="T"><code>c</code></a><br><u>u</u><s>s</s><mark>m</mark><sub>1</sub><sup>2</sup></p>` +
		`<p><a href="/a"><img src="https://example.com/a.png" alt="A" title="T" width="10" height="20"></a></p><hr>` +
		`<ol start="3" type="a"><li><h5>5</h5><ul><li><p>y</p></li></ul></li></ol><blockquote><p>q</p></blockquote>` +
		"<pre><code class=\"language-go\">a\n\n  <strong>b</strong></code></pre>" +
		`<table><tbody><tr><th colspan="2" align="right"><p>h</p></th></tr><tr><td rowspan="2"><p>1</p></td><td><p>2</p></td></tr><tr><td><p>3</p></td></tr></tbody></table>`
	testdb.Equal(t, prose.Sanitize(markup), markup)
	tab, saved := essayTab(t, essay{Body: new("<div>x</div><p><b>b</b><i>i</i><del>d</del></p>" + markup)})
	tab.Focus(richPage)
	tab.Press("y")
	testdb.Equal(t, tab.Count(".tg-editor-warning"), 0)
	testdb.Equal(t, *saved().Body, "<p>yx</p><p><strong>b</strong><em>i</em><s>d</s></p>"+markup)
}

func TestPastedTextKeepsItsEmphasisAndNothingElse(t *testing.T) {
	t.Parallel()
	tab, _ := essayTab(t, essay{})
	tab.Focus(richPage)
	tab.Eval(`(clipboardData => {
		clipboardData.setData("text/html", '<style>p { color: red }</style><b style="font-weight:normal"><p style="color:red" onclick="a()">a style=b ' +
			'<span title="a > style=c" STYLE="font-weight:700">c</span><img src="file:///a.png"><a href="javascript:a()">d</a></p></b>');
		document.activeElement.dispatchEvent(new ClipboardEvent("paste", {clipboardData, bubbles: true, cancelable: true}));
	})(new DataTransfer())`)
	testdb.Equal(t, tab.Value(richSource), "<p>a style=b <strong>c</strong>d</p>")
}
