package form

import (
	"errors"
	"net/url"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/panel"
)

// lane takes rows one after another. Each row's sheet is made in the room of the one before it, which has been dealt with.
type lane struct {
	editor   *Editor
	exchange exchange
	change   panel.AnyChange
	// directories find related records by their names.
	directories map[*field]*choice.Directory
	// memo is that of all the sheets of a batch.
	memo map[any]any
	// blanks holds, for each field that has needed it, the texts of no value.
	blanks []*[]string

	sheet  sheet
	root   part
	inputs []input
	places []*input
	edits  []panel.Edit
}

func newLane(e *Editor) *lane {
	fields := len(e.scope.fields)
	l := &lane{
		editor: e, directories: map[*field]*choice.Directory{},
		blanks: make([]*[]string, fields), inputs: make([]input, fields), places: make([]*input, fields),
		edits: make([]panel.Edit, 0, fields),
	}
	l.exchange = exchange{scope: e.scope, post: &submission{values: url.Values{}}, opened: opened}
	if l.change = e.change(&l.exchange, panel.AnyChange{}); !e.scope.hooked() {
		l.change.BeforeSave, l.change.AfterSave = nil, nil
	}
	return l
}

// batch returns the writes of some rows.
func (l *lane) batch(c *panel.Context, rows []*arriving) (panel.Batch, error) {
	l.memo = map[any]any{}
	batch := panel.Batch{Relations: l.editor.relations, Writes: make([]panel.BatchWrite, len(rows))}
	for i, row := range rows {
		row.lane, batch.Writes[i] = l, panel.BatchWrite{Key: row.key, Change: l.change}
		batch.Writes[i].Change.Edits = row.edits
	}
	if len(rows) == 0 {
		return batch, nil
	}
	return batch, l.readRelated(c, rows)
}

func (l *lane) newSheet(c *panel.Context, record any) *sheet {
	scope := l.editor.scope
	l.sheet = sheet{declaration: scope.declaration, c: c, post: l.exchange.post, creating: record == nil, memo: l.memo, root: &l.root}
	l.root = part{sheet: &l.sheet, scope: scope, stored: record}
	return &l.sheet
}

// errUnchanged ends the write of a row that has nothing new, before any rule or hook.
var errUnchanged = errors.New("the row changes nothing")

func opened(s *sheet) error {
	*s.row.result = RowResult{Created: s.creating, Changed: s.creating || s.root.touched(), Ignored: s.ignored()}
	if !s.row.result.Changed {
		return errUnchanged
	}
	return nil
}

const mostPromised = 100_000

func (row *arriving) edits(c *panel.Context, record any) ([]panel.Edit, error) {
	l := row.lane
	l.exchange.c, l.exchange.venue.row, l.exchange.stored = c, row, row.key != ""
	edits, err := l.change.Edits(c, record)
	if err == nil {
		err = row.checkIndexes(&l.sheet)
	}
	if err == nil && row.rehearses && l.sheet.creating && row.promised != nil && len(row.promised) < mostPromised {
		row.promised[choice.Fold(l.editor.source.Title(c, l.root.draft))] = true
	}
	return edits, err
}

// blank is [input.textsOf] for no value.
func (l *lane) blank(in *input) []string {
	if l.blanks[in.index] == nil {
		l.blanks[in.index] = new(in.textsOf(nil))
	}
	return *l.blanks[in.index]
}
