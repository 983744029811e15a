package form

import (
	"cmp"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/pairs"
	"github.com/tungsten-panel/tungsten/themes"
)

// KeyValueEntry is a JSON object as a table.
type KeyValueEntry struct {
	Entry[*KeyValueEntry]
	control *keyValueEntry
}

// KeyValue adds a table of the keys and values of a map, or of any JSON object, on a row
// of its own. A value that is no object is shown as text.
func (l *Infolist[T]) KeyValue(target any) *KeyValueEntry {
	control := &keyValueEntry{subject: l.scope.subject(target, display.Text)}
	if field := control.format.Field; field != nil && field.Kind != model.Text && field.Kind != model.JSON {
		l.scope.mistakes.Add("%s does not hold JSON", field)
	}
	entry := &KeyValueEntry{control: control}
	return entry.bind(entry, l.scope.addEntry(control.subject, control)).FullWidth()
}

// Headings replaces "Key" and "Value" above the table.
func (e *KeyValueEntry) Headings(key, value string) *KeyValueEntry {
	e.control.key, e.control.value = key, value
	return e
}

type keyValueEntry struct {
	subject
	key, value string
}

var _ viewer = (*keyValueEntry)(nil)

func (k *keyValueEntry) show(in *input) (templ.Component, error) {
	document := k.text(in)
	list, ok := pairs.Read(document)
	if !ok {
		return showValue(display.Value{Choice: themes.Choice{Label: document}}, ""), nil
	}
	var texts []string
	for _, pair := range list {
		texts = append(texts, pair.Key, pair.Text())
	}
	if texts == nil {
		return noValue{}, nil
	}
	headings := themes.Pairs{KeyLabel: in.c().T(cmp.Or(k.key, "entry.key")), ValueLabel: in.c().T(cmp.Or(k.value, "entry.value"))}
	return themes.PairList(headings, texts), nil
}
