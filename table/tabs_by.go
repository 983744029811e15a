package table

import (
	"cmp"
	"errors"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// Tabs are the tabs for the values of one field.
type Tabs struct {
	table *declaration
	by    *tabsBy
}

type tabsBy struct {
	format *display.Format
	// counted is the set whose values tell the rows apart. For a relation that is its foreign key's.
	counted *choice.Set
	// color and icon are fields of the related model, or nil.
	color, icon *model.Accessor
	order       []sortKey
	// settings holds what has been declared for single values.
	settings map[string]*tab
}

// TabsBy adds a tab for each value of a field, after a tab for all rows. All badges cost one query together.
//
// The values are the options given, or else a [panel.Enum]'s, or else those that the column holds,
// and a value is its tab's slug. A belongs-to relation has a tab for each record of its table, in
// the order of that model's own list, and the record's title gives the slug.
func (t *Table[T]) TabsBy(target any, options ...panel.Option) *Tabs {
	return t.d.addTabsBy(target, options)
}

func (t *declaration) addTabsBy(target any, options []panel.Option) *Tabs {
	format := t.ranked(target, "made into tabs")
	by := &tabsBy{format: format, counted: format.Choices, settings: map[string]*tab{}}
	switch field := format.Field; {
	case field == nil || t.leavesOut(field):
	case t.tabsBy != nil:
		t.mistakes.Add("the table has tabs by %s already", t.tabsBy.format.Field)
	case field.Kind == model.Link && (len(field.Columns()) > 1 || len(options) > 0):
		t.mistakes.Add("tabs by the relation %s are its records, so it needs a foreign key of one column, and no options", field)
	case field.Kind == model.Link:
		t.tabsBy, by.counted = by, &choice.Set{Field: field.Foreign()}
	default:
		if t.tabsBy = by; len(options) > 0 {
			t.mistakes.Check(format.Choices.Declare(options))
		}
	}
	return &Tabs{t, by}
}

// Tab returns the tab of one value, or of the related record with a key, to give it columns or a sort of its own.
func (t *Tabs) Tab(value any) *Tab {
	own := &tab{}
	if field := t.by.counted.Field; field != nil {
		text, err := t.by.counted.Text(value)
		if err != nil {
			t.table.mistakes.Add("%s cannot hold %#v: %w", field, value, err)
		}
		own = cmp.Or(t.by.settings[text], own)
		t.by.settings[text] = own
	}
	return &Tab{t.table, own}
}

// OptionLabel names a relation's tabs by some fields of its records, as in
// OptionLabel(&c.Tier.Code). The default is their title.
func (t *Tabs) OptionLabel(fields ...any) *Tabs {
	t.table.mistakes.Check(t.by.format.Choices.LabelBy(t.table.specimen, fields))
	return t
}

// OptionColor colours a relation's tabs by a field of its records that holds a [themes.Color].
func (t *Tabs) OptionColor(field any) *Tabs {
	t.by.color = t.beyond(field)
	return t
}

// OptionIcon takes their icons from a field that holds a name in the Heroicons outline set.
func (t *Tabs) OptionIcon(field any) *Tabs {
	t.by.icon = t.beyond(field)
	return t
}

// OptionSort orders them by a field of the records, in place of the order of their own list. A
// second call breaks the ties of the first.
func (t *Tabs) OptionSort(field any, direction Direction) *Tabs {
	if own := t.beyond(field); own != nil {
		t.by.order = append(t.by.order, sortKey{fields: []*model.Accessor{own}, descending: bool(direction)})
	}
	return t
}

func (t *Tabs) beyond(target any) *model.Accessor {
	link, field := t.by.format.Field, t.table.resolve(target, display.Text).Field
	if link == nil || field == nil {
		return nil
	}
	own := link.Beyond(field)
	if own == nil {
		t.table.mistakes.Add("%s is not a column of the record that %s points at", field, link)
	}
	return own
}

// valueTabs lists the tabs of TabsBy. Those from a column's contents come from all the rows
// that the user may see, so that they stay in place during a search.
func (q *query) valueTabs(needed bool) (tabs []*tab, err error) {
	by := q.table.tabsBy
	var values []themes.Choice
	switch {
	case by.format.Choices.Listed():
		values, err = by.format.Choices.List(q.c, nil)
	case by.format.Choices.Related():
		tabs, err = q.recordTabs()
	default:
		c := q.figures
		if needed {
			c = q.c
		}
		q.counts, err = by.counted.Groups(c, q.visible())
		if q.tabsPending = errors.Is(err, signal.ErrPending); q.tabsPending {
			err = nil
		}
		values = choice.Choices(q.counts)
		for i, value := range values {
			if at, wrong := by.format.Field.Kind.Parse(value.Value); wrong == nil && by.format.Field.Kind.Temporal() {
				values[i].Label = by.format.Write(q.c, at)
			}
		}
	}
	for _, value := range values {
		tabs = append(tabs, &tab{Choice: value, id: value.Value, value: value.Value})
	}
	for _, t := range tabs {
		if own := by.settings[t.value]; own != nil {
			t.Label, t.Icon, t.Color = cmp.Or(own.Label, t.Label), cmp.Or(own.Icon, t.Icon), cmp.Or(own.Color, t.Color)
			t.columns, t.order, t.usual, t.visible = own.columns, own.order, own.usual, own.visible
		}
	}
	return tabs, err
}

func (by *tabsBy) recordOrder(c *panel.Context) []sortKey {
	switch order, listed := orderOf(c, by.format.Choices); {
	case by.order != nil:
		return by.order
	case listed:
		return order
	default:
		return []sortKey{{fields: by.format.Choices.Labels()}}
	}
}

// recordTabs reads the related table.
func (q *query) recordTabs() (tabs []*tab, err error) {
	by := q.table.tabsBy
	relation := by.format.Field.Relation
	target, order := relation.Target, []model.Term{}
	for _, key := range by.recordOrder(q.c) {
		for _, field := range key.fields {
			order = append(order, field.Sort(key.descending))
		}
	}
	result, err := signal.NewQuery[any](q.c.Related(target.New()).Order(target.Ordering(order...).Clause()), q.label("tabs"), signal.PageSize(0)).Get(q.c)
	if err != nil {
		return nil, err
	}
	text := func(field *model.Accessor, record any) string {
		if field == nil {
			return ""
		}
		return field.Kind.Format(field.Get(record))
	}
	for _, record := range result.Data() {
		t := &tab{value: text(target.Access(relation.References[0]), record)}
		t.id, t.Label = "~"+t.value, by.format.Choices.Label(q.c, record)
		if color := themes.Color(text(by.color, record)); slices.Contains(colors, color) {
			t.Color = color
		}
		if icon := text(by.icon, record); themes.HasIcon(icon) {
			t.Icon = icon
		}
		if t.value != "" {
			tabs = append(tabs, t)
		}
	}
	q.giveSlugs(tabs)
	return tabs, nil
}

var colors = []themes.Color{themes.Primary, themes.Success, themes.Warning, themes.Danger, themes.Info}

// giveSlugs makes slugs of the labels. Among equal ones, the record with the least key keeps
// the plain slug and the others add their keys, so that a new order changes none.
func (q *query) giveSlugs(tabs []*tab) {
	taken := map[string]bool{"": true, allSlug: true}
	for _, declared := range q.table.tabs {
		taken[declared.Value] = true
	}
	var later []*tab
	byKey := func(a, b *tab) int { return cmp.Or(len(a.value)-len(b.value), strings.Compare(a.value, b.value)) }
	for _, t := range slices.SortedFunc(slices.Values(tabs), byKey) {
		if t.Value = slugOf(t.Label); taken[t.Value] {
			later = append(later, t)
		}
		taken[t.Value] = true
	}
	for _, t := range later {
		for taken[t.Value] {
			t.Value = strings.TrimPrefix(t.Value+"-"+cmp.Or(slugOf(t.value), "0"), "-")
		}
		taken[t.Value] = true
	}
}

// slugOf keeps the letters and digits of any script, and drops the accents of Latin ones.
func slugOf(label string) string {
	var plain strings.Builder
	latin := false
	for _, r := range norm.NFD.String(strings.ToLower(cut(label, 60))) {
		if !unicode.IsMark(r) {
			latin = unicode.Is(unicode.Latin, r)
		} else if latin {
			continue
		}
		plain.WriteRune(r)
	}
	words := strings.FieldsFunc(norm.NFC.String(plain.String()), func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Digit, unicode.Mn, unicode.Mc) || unicode.Is(unicode.Variation_Selector, r)
	})
	return strings.Join(words, "-")
}
