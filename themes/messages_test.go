package themes_test

import (
	"encoding/json"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

var (
	messageID = regexp.MustCompile(`^[a-z_]+(\.[a-z0-9_]+)+$`)
	// statusID is put together at run time, from an HTTP status.
	statusID = regexp.MustCompile(`^error\.\d{3}$`)
	fileName = regexp.MustCompile(`\.(css|csv|db|js|xlsx)$`)
)

func catalogue(t *testing.T, language string) (messages map[string]any) {
	t.Helper()
	paths, err := filepath.Glob("messages/" + language + "/*.json")
	testdb.Must(t, err)
	messages = map[string]any{}
	for _, path := range paths {
		file, err := os.ReadFile(path)
		testdb.Must(t, err)
		var own map[string]any
		testdb.Must(t, json.Unmarshal(file, &own))
		for id, message := range own {
			if messages[id] != nil {
				t.Errorf("%s has %q, which another file has too", path, id)
			}
			messages[id] = message
		}
	}
	return messages
}

// usedIDs finds the literals that are given to T or as a Message, or that start
// as one of the catalogue's ids does. The generated Go stands for the templ files.
func usedIDs(t *testing.T) map[string]token.Position {
	t.Helper()
	families, used, files := map[string]bool{}, map[string]token.Position{}, token.NewFileSet()
	for id := range catalogue(t, "en") {
		family, _, _ := strings.Cut(id, ".")
		families[family] = true
	}
	note := func(node ast.Node, certain bool) {
		if literal, ok := node.(*ast.BasicLit); ok {
			text, _ := strconv.Unquote(literal.Value)
			if family, _, _ := strings.Cut(text, "."); messageID.MatchString(text) && (certain || families[family] && !fileName.MatchString(text)) {
				used[text] = files.Position(literal.Pos())
			}
		}
	}
	visit := func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.CallExpr:
			for _, argument := range node.Args[:min(len(node.Args), 2)] {
				note(argument, isNamed(node.Fun, "T"))
			}
		case *ast.KeyValueExpr:
			note(node.Value, isNamed(node.Key, "Message"))
		default:
			note(node, false)
		}
		return true
	}
	testdb.Must(t, filepath.WalkDir("..", func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == "node_modules" {
			return fs.SkipDir
		}
		if err != nil || !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file, err := parser.ParseFile(files, path, nil, parser.SkipObjectResolution)
		if err == nil {
			ast.Inspect(file, visit)
		}
		return err
	}))
	return used
}

func isNamed(expression ast.Expr, name string) bool {
	if selector, ok := expression.(*ast.SelectorExpr); ok {
		expression = selector.Sel
	}
	identifier, ok := expression.(*ast.Ident)
	return ok && identifier.Name == name
}

func TestEveryMessageThatTheCodeUsesIsInTheCatalogue(t *testing.T) {
	messages := catalogue(t, "en")
	for id, position := range usedIDs(t) {
		if messages[id] == nil {
			t.Errorf("%s: %q is not in messages/en", position, id)
		}
	}
}

func TestEveryMessageInTheCatalogueIsUsed(t *testing.T) {
	used := usedIDs(t)
	for id := range catalogue(t, "en") {
		if _, ok := used[id]; !ok && !statusID.MatchString(id) {
			t.Errorf("no code uses %q", id)
		}
	}
}
