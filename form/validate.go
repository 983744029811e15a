package form

import (
	"errors"
	"slices"
	"strings"

	"gorm.io/gorm/clause"

	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
)

// validate returns what is wrong with the inputs that wanted picks.
func (s *sheet) validate(wanted func(*input) bool) (problems panel.Invalid, err error) {
	for in := range s.root.each {
		if in.accessor() == nil || in.disabled || !wanted(in) {
			continue
		}
		err := in.validate()
		if invalid, ok := errors.AsType[panel.Invalid](err); ok && len(invalid) > 0 {
			problems = append(problems, panel.Problem{Field: in.name, Message: invalid[0].Message, Params: invalid[0].Params})
		} else if err != nil {
			return nil, err
		}
	}
	return problems, nil
}

// validate does not parse an untouched field. Old data that breaks a newer rule must
// not stop somebody from changing another field.
func (in *input) validate() error {
	if in.required && in.blank() {
		return Refuse("invalid.required")
	}
	if in.refusal != nil {
		return in.refusal
	}
	for _, rule := range in.rules {
		if err := rule(in); err != nil {
			return err
		}
	}
	return nil
}

func (in *input) blank() bool {
	if blanker, ok := in.control.(blanker); ok {
		return blanker.blank(in)
	}
	return strings.TrimSpace(strings.Join(in.texts, "")) == ""
}

// checkUnique looks for another row with the draft's values of fields.
func (in *input) checkUnique(fields []*model.Accessor) error {
	p, m := in.part, in.scope.model
	changed := func(field *model.Accessor) bool {
		return model.Fingerprint(field.Get(p.draft)) != model.Fingerprint(field.Get(p.base))
	}
	if len(in.texts) == 0 || !in.writes && !slices.ContainsFunc(fields, changed) {
		return nil
	}
	if row := p.sheet.row; row != nil && row.free[in.field][model.Fingerprint(fields[0].Get(p.draft))] {
		return nil
	}
	db := in.c().DB()
	var conditions []clause.Expression
	for _, field := range fields {
		same, err := dialect.Expr("? IS NULL", dialect.Raw(field.SQL())), error(nil)
		if value := field.Get(p.draft); value != nil {
			same, err = field.In(value)
		}
		if err != nil {
			return Refuse(field.Kind.Message(err))
		}
		conditions = append(conditions, same)
	}
	// The row itself does not count, and nor do the items that this save removes.
	leaving := p.list.removed()
	if !p.isNew() {
		leaving = append(leaving, p.stored)
	}
	for _, record := range leaving {
		itself, err := m.Is(m.Key, m.Key.Of(record))
		if err != nil {
			return err
		}
		conditions = append(conditions, dialect.Expr("NOT ( ? )", itself))
	}
	var holder model.Holder
	possible, err := m.Dialect.Try(db, func() (err error) {
		holder, err = m.Holder(db, dialect.All(conditions...))
		return err
	})
	switch {
	case err != nil:
		return err
	case !possible:
		return Refuse("invalid.value")
	case holder == model.Nobody:
		return nil
	case holder == model.Trashed:
		return Refuse("invalid.unique_trashed")
	default:
		return Refuse("invalid.unique")
	}
}

// report puts each problem beside its input, or else above the form.
func (s *sheet) report(problems panel.Invalid) {
	shown := map[string]*input{}
	for in := range s.root.each {
		shown[in.name] = in
	}
	for _, problem := range problems {
		switch in := shown[problem.Field]; {
		case in == nil:
			s.refuse(problem.Text(s.c.Locale(), model.Capital(model.Noun(problem.Field[strings.LastIndex(problem.Field, ".")+1:]))))
		case in.traits.unseen:
			s.refuse(in.reworded(problem).Text(s.c.Locale(), in.label(in.part)))
		case in.problem == "":
			in.problem, in.checked = in.reworded(problem).Text(s.c.Locale(), in.label(in.part)), true
		}
	}
}
