package form

import (
	"slices"
	"strings"

	"github.com/a-h/templ"

	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/themes"
)

// rebase moves the form onto the record as it is now, after a conflict. The user's
// own changes stay in their inputs, so that saving again keeps them.
func (s *sheet) rebase(conflicts []string) {
	for in := range s.root.each {
		switch {
		case in.accessor() == nil || in.part.isNew():
		case in.inner == nil && !in.touched():
			in.texts, in.seen = in.opening, in.current
		case in.inner == nil && in.accessor().Kind != model.Links:
			in.seen = in.current
		case in.inner != nil && !in.inTable():
			in.rebaseList()
		}
	}
	s.conflicts = conflicts
}

// rebaseList makes the user's items of a JSON list replace the ones that are stored now.
func (in *input) rebaseList() {
	in.seen = in.current
	in.known = slices.DeleteFunc(in.known, func(known item) bool { return in.records[known.Key] == nil })
	for _, p := range in.items {
		if p.isNew() {
			p.Key = ""
			in.known = append(in.known, p.item)
		}
	}
	for _, key := range in.keysOf(in.sorted(in.stored())) {
		if !slices.ContainsFunc(in.known, func(known item) bool { return known.Key == key }) {
			in.know(key, in.blockOf(in.records[key]))
		}
	}
}

// markConflicts says beside each input in conflict what is stored. A conflict is
// settled once the input shows that.
func (s *sheet) markConflicts() {
	var open []string
	for in := range s.root.each {
		if !in.lost && (!slices.Contains(s.conflicts, in.name) || !in.touched()) {
			continue
		}
		open = append(open, in.name)
		switch theirs := in.describe(); {
		case in.problem != "":
		case in.inner != nil && in.inTable():
			in.problem = s.c.T("form.conflict.removed")
		case in.traits.secret:
			in.problem = s.c.T("form.conflict.changed")
		case theirs == "":
			in.problem = s.c.T("form.conflict.cleared")
		default:
			in.problem = s.c.T("form.conflict.theirs", "Value", theirs)
		}
	}
	s.conflicts = open
}

// describe words the stored value.
func (in *input) describe() string {
	if describer, ok := in.control.(describer); ok {
		return describer.describe(in)
	}
	return in.format.Value(in.c(), in.stored()).Label
}

func (r *repeaterControl) describe(in *input) string {
	var lines []string
	for _, record := range in.sorted(in.stored()) {
		// Conditions are asked of the stored item, so that no hidden value is told.
		p := &part{sheet: in.part.sheet, scope: in.inner, list: in, item: item{Block: in.blockOf(record)}, stored: record}
		if p.prepare() != nil || p.build(&submission{}) != nil || p.sheet.passAll(p.scope, []*part{p}) != nil {
			continue
		}
		var values []string
		for _, inner := range p.inputs {
			if inner != nil && !inner.hidden && inner.accessor() != nil && !inner.traits.secret && !inner.traits.unseen && inner.describe() != "" {
				values = append(values, strings.TrimSpace(inner.describe()))
			}
		}
		lines = append(lines, "\n"+strings.Join(values, ", "))
	}
	return strings.Join(lines, "")
}

// theirsButton lets the user take the stored value, or is nil.
func (in *input) theirsButton() templ.Component {
	if !slices.Contains(in.part.sheet.conflicts, in.name) {
		return nil
	}
	return themes.TextButton(themes.Action{
		Label: in.c().T("form.conflict.use"), Icon: "arrow-uturn-left", Color: themes.Primary, Attributes: press(verbUseTheirs, in.name),
	})
}
