package prose

import (
	"slices"
	"strings"

	"golang.org/x/net/html"
	"golang.org/x/net/html/atom"
)

// parse reads markup as a browser would inside a div, which it returns.
func parse(markup string) (*html.Node, error) {
	root := &html.Node{Type: html.ElementNode, DataAtom: atom.Div, Data: "div"}
	nodes, err := html.ParseFragment(strings.NewReader(markup), root)
	for _, node := range nodes {
		root.AppendChild(node)
	}
	return root, err
}

// otherBlocks are not allowed, but their words must not run into their neighbours'.
var otherBlocks = []string{
	"address", "article", "aside", "center", "dd", "details", "dl", "dt", "fieldset", "figcaption", "figure",
	"footer", "header", "legend", "main", "nav", "section", "summary",
}

// unread elements go with all that they hold, as SVG and MathML do. Their content
// follows other rules than HTML's, so it could close an element of the page.
var unread = []string{"iframe", "noembed", "noframes", "noscript", "object", "script", "select", "style", "template", "title"}

// tidy prepares a tree for the policy, which judges each tag alone.
func tidy(parent *html.Node) {
	for _, node := range slices.Collect(parent.ChildNodes()) {
		if node.Type != html.ElementNode {
			continue
		}
		switch {
		case node.Namespace != "", slices.Contains(unread, node.Data):
			parent.RemoveChild(node)
			continue
		case node.DataAtom == atom.Caption:
			parent.RemoveChild(node)
			parent.Parent.InsertBefore(node, parent)
			rename(node, atom.Div)
		case node.DataAtom == atom.Li && parent.DataAtom != atom.Ul && parent.DataAtom != atom.Ol,
			slices.Contains(otherBlocks, node.Data):
			rename(node, atom.Div)
		case node.DataAtom == atom.Plaintext, node.DataAtom == atom.Xmp:
			// The first has no end tag, and the text of both is written unescaped.
			rename(node, atom.Pre)
		case node.DataAtom == atom.Strike:
			rename(node, atom.S)
		}
		for i, attribute := range node.Attr {
			// A browser accepts a space in an address, and the policy does not.
			if attribute.Key == "href" || attribute.Key == "src" {
				node.Attr[i].Val = strings.ReplaceAll(strings.TrimSpace(attribute.Val), " ", "%20")
			}
		}
		tidy(node)
	}
}

func rename(node *html.Node, to atom.Atom) { node.DataAtom, node.Data = to, to.String() }

// countMarkup counts the elements and attributes below root.
func countMarkup(root *html.Node) (count int) {
	for node := range root.Descendants() {
		if node.Type == html.ElementNode {
			count += 1 + len(node.Attr)
		}
	}
	return count
}
