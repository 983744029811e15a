package testbrowser

import (
	"os"
	"path/filepath"

	"github.com/chromedp/cdproto/dom"
	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/runtime"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

// writeFiles saves pairs of a name and a content, and returns their paths.
func (tab *Tab) writeFiles(files []string) (paths []string) {
	tab.t.Helper()
	folder := tab.t.TempDir()
	for i := 0; i+1 < len(files); i += 2 {
		paths = append(paths, filepath.Join(folder, files[i]))
		testdb.Must(tab.t, os.WriteFile(filepath.Join(folder, files[i]), []byte(files[i+1]), 0o600))
	}
	return paths
}

// ChooseFiles gives a file input files, as pairs of a name and a content.
func (tab *Tab) ChooseFiles(selector string, files ...string) {
	tab.t.Helper()
	tab.waitFor(selector, first(selector))
	element := call(tab, runtime.Evaluate, runtime.EvaluateParams{Expression: first(selector)})
	call(tab, dom.SetFileInputFiles, dom.SetFileInputFilesParams{ObjectID: element.Result.ObjectID, Files: tab.writeFiles(files)})
}

func (tab *Tab) middle(selector string) (x, y float64) {
	tab.t.Helper()
	tab.waitFor(selector, first(selector))
	point := Eval[[2]float64](tab, `(element => {
		element.scrollIntoView({block: "nearest", behavior: "instant"});
		const box = element.getBoundingClientRect();
		return [box.x + box.width / 2, box.y + box.height / 2];
	})(`+first(selector)+`)`)
	return point[0], point[1]
}

// DropFiles drags files from outside the browser onto an element. They are pairs of a name and a content.
func (tab *Tab) DropFiles(selector string, files ...string) {
	tab.t.Helper()
	x, y := tab.middle(selector)
	data := &input.DragData{Items: []*input.DragDataItem{}, Files: tab.writeFiles(files), DragOperationsMask: 1}
	for _, step := range []input.DispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		call(tab, input.DispatchDragEvent, input.DispatchDragEventParams{Type: step, X: x, Y: y, Data: data})
	}
}
