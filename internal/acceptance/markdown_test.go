package acceptance_test

import (
	"fmt"
	"testing"

	"github.com/chromedp/chromedp/kb"

	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

const (
	markdownArea    = "#field-notes"
	markdownPreview = "tg-markdown .tg-editor-page:not([hidden])"
	previewButton   = "tg-markdown [data-preview]"
)

func markdownTool(name string) string { return `tg-markdown [data-tool="` + name + `"]` }

func TestEachToolOfTheMarkdownEditorMarksTheSelectionAndCanBeUndone(t *testing.T) {
	t.Parallel()
	const text = "a b c\nd"
	tab, _ := essayTab(t, essay{Notes: new(text)})
	use := func(tool string, start, end int) string {
		tab.Eval(fmt.Sprintf(`document.querySelector(%q).setSelectionRange(%d, %d)`, markdownArea, start, end))
		tab.Click(markdownTool(tool))
		return tab.Value(markdownArea)
	}
	for tool, want := range map[string]string{
		"bold": "a **b** c\nd", "italic": "a *b* c\nd", "strike": "a ~~b~~ c\nd", "code": "a `b` c\nd",
		"h1": "# a b c\nd", "h2": "## a b c\nd", "h3": "### a b c\nd", "quote": "> a b c\nd", "bullet-list": "- a b c\nd",
	} {
		testdb.Equal(t, use(tool, 2, 4), want)
		tab.Click(markdownTool(tool))
		testdb.Equal(t, tab.Value(markdownArea), text)
	}
	for tool, want := range map[string]string{
		"link": "[a b c\nd](https://)", "numbered-list": "1. a b c\n2. d", "code-block": "```\na b c\nd\n```\n\n",
		"rule": text + "\n\n---\n\n", "table": text + "\n\n| A | B |\n| --- | --- |\n|  |  |\n\n",
	} {
		testdb.Equal(t, use(tool, 0, len(text)), want)
		tab.Click(markdownTool("undo"))
		testdb.Equal(t, tab.Value(markdownArea), text)
		tab.Click(markdownTool("redo"))
		testdb.Equal(t, tab.Value(markdownArea), want)
		tab.Click(markdownTool("undo"))
	}
}

func TestMarkdownIsWrittenAndPreviewedByKeyboardAlone(t *testing.T) {
	t.Parallel()
	tab, saved := essayTab(t, essay{})
	tab.Focus(richPage)
	tab.Press(testbrowser.TabKey, kb.ArrowRight)
	expectFocus(t, tab, markdownTool("italic"))
	tab.Press(testbrowser.TabKey, testbrowser.Enter)
	tab.WaitText(markdownPreview, "There is nothing to preview yet.")
	tab.Press(testbrowser.Enter)
	expectFocus(t, tab, markdownArea)

	tab.Press("9. ")
	tab.Hold(testbrowser.WithControl, "b")
	tab.Press("one", kb.End, testbrowser.Enter, "two", testbrowser.Enter, testbrowser.Enter, "<u onclick=a()>end</u>")
	tab.CheckAccessibility()
	tab.Hold(testbrowser.WithShift, testbrowser.TabKey)
	tab.Press(testbrowser.Enter)
	tab.WaitText(markdownPreview+" ol[start='9'] strong", "one")
	testdb.Equal(t, tab.Texts(markdownPreview+" u:not([onclick])"), []string{"end"})
	testdb.Equal(t, tab.Count(markdownTool("bold")+"[aria-disabled=true]"), 1)
	tab.CheckAccessibility()
	testdb.Equal(t, *saved().Notes, "9. **one**\n10. two\n\n<u onclick=a()>end</u>")
}

func TestAPreviewThatFailsSaysSoAndKeepsTheText(t *testing.T) {
	t.Parallel()
	tab, _ := essayTab(t, essay{})
	tab.Type(markdownArea, "*a*")
	tab.SetOffline(true)
	tab.Click(previewButton)
	tab.WaitText(markdownPreview, "The preview could not be loaded.")
	tab.SetOffline(false)
	tab.Click(previewButton)
	tab.Click(previewButton)
	tab.WaitText(markdownPreview+" em", "a")
}
