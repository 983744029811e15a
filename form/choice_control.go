package form

import (
	"fmt"
	"slices"
	"strings"

	"github.com/a-h/templ"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/choice"
	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/internal/treeselect"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// look draws all the options of a field. It is nil for a select.
type look func(field themes.Field, choices []themes.Choice) templ.Component

// choiceControl is the control of every field with options. Its format's Choices are
// those of one value, even if the field holds a list.
type choiceControl struct {
	format      *display.Format
	many        bool
	least, most int
	// behind is the specimen of a relation's records.
	behind *model.Specimen
	// follows is whether the options can depend on the draft.
	follows bool
	scope   panel.Scope

	look        look
	searchable  bool
	placeholder string
	// tree is nil unless the options are one.
	tree *treeChoice
}

var _ viewer = (*choiceControl)(nil)

// shelf is the options of all the inputs of a field that have the same, for one request.
type shelf struct {
	set       *choice.Set
	signature string
	// found holds each value that has been looked up, and nil for one that is not on offer.
	found  map[string]*choice.Match
	offers map[string]choice.Offer
	picker *treeselect.Picker
	// directory is nil until a row names a related record.
	directory *choice.Directory
}

func newShelf(set *choice.Set, signature string) *shelf {
	return &shelf{set: set, signature: signature, found: map[string]*choice.Match{}, offers: map[string]choice.Offer{}}
}

type shelfKey struct {
	field     *field
	signature string
}

func (s *choiceControl) check() error {
	switch choices := s.format.Choices; {
	case !choices.Listed() && !choices.Related():
		return fmt.Errorf("the select for %s has nothing to offer; give it Values or Options, or make its type a panel.Enum", s.format.Field)
	case !choices.Related() && (s.scope != nil || s.format.Field.Kind == model.Links):
		return fmt.Errorf("%s needs the records of a relation, and Scope to narrow them, in place of listed options", s.format.Field)
	case s.least < 0 || s.most < 0 || s.most > 0 && s.least > s.most:
		return fmt.Errorf("no choice for %s can have at least %d and at most %d options", s.format.Field, s.least, s.most)
	case s.tree != nil:
		return s.tree.check(choices)
	default:
		return nil
	}
}

func (s *choiceControl) traits() traits {
	return traits{omitsEmpty: s.many || s.look != nil, unordered: s.many}
}

func (s *choiceControl) texts(_ *panel.Context, value any) []string {
	if s.many {
		return model.SplitList(value)
	}
	return []string{s.format.Field.Kind.Format(value)}
}

func (s *choiceControl) normal(texts []string) (normal []string) {
	if !s.many {
		return []string{lineEndings.Replace(last(texts))}
	}
	seen := map[string]bool{"": true}
	for _, text := range texts {
		if text = lineEndings.Replace(text); !seen[text] {
			normal, seen[text] = append(normal, text), true
		}
	}
	return normal
}

func (s *choiceControl) shelf(in *input, stored bool) (*shelf, error) {
	c := in.part.context(stored)
	var narrow func(*gorm.DB) *gorm.DB
	if s.scope != nil {
		narrow = func(query *gorm.DB) *gorm.DB { return s.scope(c, query) }
	}
	set, signature, err := s.format.Choices.Pin(c, nil, narrow)
	if err != nil {
		return nil, err
	}
	memo, key := in.part.sheet.memo, shelfKey{in.field, signature}
	known, ok := memo[key].(*shelf)
	if !ok {
		known = newShelf(set, signature)
		memo[key] = known
	}
	return known, nil
}

func shelfOf(in *input) *shelf {
	own, _ := in.memo.(*shelf)
	return own
}

// loaded returns the related records that came with the stored record, by their keys.
func (s *choiceControl) loaded(in *input) map[string]any {
	if in.part.isNew() {
		return nil
	}
	records := map[string]any{}
	switch field := in.accessor(); {
	case field.Kind == model.Links:
		for _, record := range field.Items(in.stored()) {
			records[field.Collection.References.Of(record)] = record
		}
	case field.Kind == model.Link && field.Related(in.stored()) != nil:
		records[field.Kind.Format(in.initial)] = field.Related(in.stored())
	}
	return records
}

// kept returns the stored values that the input may keep without being on offer.
func (s *choiceControl) kept(in *input) (map[string]bool, error) {
	if in.part.isNew() {
		return nil, nil
	}
	if s.follows && !in.locked() {
		if before, err := s.shelf(in, true); err != nil || before != shelfOf(in) {
			return nil, err
		}
	}
	kept := map[string]bool{}
	for _, text := range slices.Concat(in.textsOf(in.initial), in.seen.Links) {
		kept[text] = true
	}
	// What this user was shown is not their choice, even if somebody has changed it since.
	if !in.touched() {
		for _, text := range in.texts {
			kept[text] = true
		}
	}
	return kept, nil
}

// prepare looks up the values that need it, with one query for each shelf.
func (s *choiceControl) prepare(inputs []*input) error {
	var shelves []*shelf
	wanted, kept := map[*shelf][]string{}, make([]map[string]bool, len(inputs))
	if len(inputs) == 1 && inputs[0].texts == nil && inputs[0].part.sheet.row != nil {
		return nil // Nothing is chosen, and nothing will be drawn.
	}
	for i, in := range inputs {
		own, err := s.shelf(in, !s.follows)
		if err != nil {
			return err
		}
		in.memo, in.variant = own, own.signature
		if in.cell != "" {
			if err := s.translate(in); err != nil {
				return err
			}
		}
		if s.tree != nil && in.unfit == nil {
			if err := s.tree.accept(in); err != nil {
				return err
			}
		}
		if kept[i], err = s.kept(in); err != nil {
			return err
		}
		loaded := s.loaded(in)
		for _, text := range in.texts {
			if _, asked := own.found[text]; !asked && (!kept[i][text] || loaded[text] == nil) {
				if own.found[text] = nil; wanted[own] == nil {
					shelves = append(shelves, own)
				}
				wanted[own] = append(wanted[own], text)
			}
		}
	}
	for _, own := range shelves {
		matches, err := own.set.Match(inputs[0].c(), nil, slices.DeleteFunc(wanted[own], func(text string) bool { return !model.Storable(text) }))
		if err != nil {
			return err
		}
		for _, match := range matches {
			own.found[match.Value] = &match
		}
	}
	for i, in := range inputs {
		for _, text := range in.texts {
			if !in.disabled && !kept[i][text] && shelfOf(in).found[text] == nil {
				in.unfit = append(in.unfit, text)
			}
		}
	}
	return nil
}

func (s *choiceControl) parse(in *input) (any, error) {
	switch count, element := len(in.texts), s.format.Choices.Field; {
	case !s.many:
		return parseValue(s.format.Field, in.text())
	case count < s.least:
		return nil, Refuse("invalid.min_items", "Count", s.least)
	case s.most > 0 && count > s.most:
		return nil, Refuse("invalid.max_items", "Count", s.most)
	case element.Kind == model.Link && s.format.Field.Kind != model.Links:
		return model.JoinList(element.Columns()[0].Kind, in.texts), nil
	default:
		return model.JoinList(element.Kind, in.texts), nil
	}
}

func (s *choiceControl) cleared(in *input) any {
	if s.many {
		return "[]"
	}
	return in.empty()
}

// chosen returns the input's values with their labels, and the records behind them.
func (s *choiceControl) chosen(in *input, texts []string) []choice.Match {
	own, loaded := shelfOf(in), s.loaded(in)
	matches := make([]choice.Match, len(texts))
	for i, text := range texts {
		matches[i].Choice = themes.Choice{Value: text, Label: text}
		if found := own.found[text]; found != nil {
			matches[i] = *found
		} else if record := loaded[text]; record != nil {
			matches[i].Label, matches[i].Record = own.set.Label(in.c(), record), record
		} else if own.set.Listed() {
			if listed, _ := own.set.Find(in.c(), nil, text); len(listed) > 0 {
				matches[i].Choice = listed[0]
			}
		}
	}
	return matches
}

func (s *choiceControl) relate(in *input) {
	var records []any
	for _, match := range s.chosen(in, in.texts) {
		if match.Record != nil && in.refusal == nil {
			records = append(records, match.Record)
		}
	}
	if field := in.accessor(); field.Kind == model.Links {
		field.SetItems(in.part.draft, records)
	} else if field.Kind == model.Link && records != nil {
		field.SetRelated(in.part.draft, records[0])
	}
}

func (s *choiceControl) describe(in *input) string {
	var labels []string
	for _, match := range s.chosen(in, in.textsOf(in.initial)) {
		labels = append(labels, match.Label)
	}
	return strings.Join(labels, ", ")
}

func (s *choiceControl) show(in *input) (templ.Component, error) {
	var values []templ.Component
	for _, match := range s.chosen(in, in.texts) {
		value, url := display.Value{Choice: match.Choice}, ""
		if match.Record != nil {
			url = in.c().RecordURL(match.Record)
		}
		if !s.many {
			return showValue(value, url), nil
		}
		values = append(values, linkedBadge(value.Choice, url))
	}
	if values == nil {
		return display.Value{}.Show(), nil
	}
	return entryList(values), nil
}
