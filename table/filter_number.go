package table

import (
	"net/url"
	"strings"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/internal/display"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// NumberFilter keeps the rows within a range of numbers.
type NumberFilter struct{ Filter[*NumberFilter] }

// NumberFilter adds a filter with the parameters filter[NAME][from] and filter[NAME][to], both
// of which are included. If a Money column shows the target, the filter has its currency and units.
func (t *Table[T]) NumberFilter(target any) *NumberFilter { return t.d.numberFilter(target) }

func (t *declaration) numberFilter(target any) *NumberFilter {
	f := &NumberFilter{}
	f.self, f.base = f, t.addFilter(&numberFilter{}, t.queried(target, display.Number))
	return f
}

// Money shows the numbers as amounts. currency is an ISO 4217 code such as "USD".
func (f *NumberFilter) Money(currency string) *NumberFilter {
	f.base.table.asMoney(f.base.format, currency)
	return f
}

// MinorUnits follows Money, and says that the field stores cents: 12.50 then finds 1250.
func (f *NumberFilter) MinorUnits() *NumberFilter {
	f.base.table.inMinorUnits(f.base.format)
	return f
}

func (t *declaration) asMoney(format *display.Format, currency string) {
	if format.Style = display.Money; format.Field != nil && !format.Field.Kind.Numeric() {
		t.mistakes.Add("%s is not a number", format.Field)
	}
	t.mistakes.Check(format.SetCurrency(currency))
}

func (t *declaration) inMinorUnits(format *display.Format) {
	if format.MinorUnits = true; format.Style != display.Money {
		t.mistakes.Add("MinorUnits needs the currency, so call Money first")
	}
}

// Default is the range that applies unless the address names the filter. A nil end is open.
func (f *NumberFilter) Default(from, to any) *NumberFilter {
	values := url.Values{}
	for part, end := range map[string]any{fromPart: from, toPart: to} {
		if values.Set(part, model.Decimal.Format(model.Plain(end))); end != nil && !isBound(values.Get(part)) {
			f.base.table.mistakes.Add("the default %#v is not a number", end)
		}
	}
	f.base.defaults = always(values)
	return f
}

// Range returns the ends that the user gave, or nil, to a function of a filter that is declared after this one.
func (f *NumberFilter) Range(c *panel.Context) (from, to *decimal.Decimal) {
	end := func(part string) *decimal.Decimal {
		if n, ok := model.ParseBound(f.base.current(c).Get(part)); ok {
			return &n
		}
		return nil
	}
	return end(fromPart), end(toPart)
}

type numberFilter struct{ filterBase }

func (*numberFilter) takes(part string) bool { return part == fromPart || part == toPart }

func isBound(text string) bool {
	_, ok := model.ParseBound(text)
	return ok
}

// boundOf reads a number that isBound has passed, in the units that the field stores.
func boundOf(format *display.Format, operator, text string) model.Bound {
	n, _ := model.ParseBound(text)
	return model.Bound{Operator: operator, Number: n.Shift(format.Shift())}
}

// boundText writes such a number as the field's own are shown, but never rounds it.
func boundText(c *panel.Context, format *display.Format, text string) string {
	n, _ := model.ParseBound(text)
	if format.Style != display.Money && format.Field.Kind == model.Integer && n.Abs().LessThan(decimal.New(1, 4)) {
		return n.String() // It may be a year.
	}
	if format.Style == display.Money && n.Equal(n.Truncate(int32(format.Decimals))) {
		return c.Locale().Money(n, format.Symbol, format.Decimals)
	}
	return c.Locale().Money(n, format.Symbol, -1)
}

func numberInput(field themes.Field, format *display.Format) templ.Component {
	field.Prefix, field.Attributes["step"] = strings.TrimSpace(format.Symbol), "any"
	return themes.Input(field, "number")
}

func (f *numberFilter) read(s *setting) error {
	format := f.format
	if col := columnShowing(f.table.columns, format); col != nil && col.format.Style == display.Money && format.Style != display.Money {
		format = col.format
	}
	ends := []struct{ part, operator, label, placeholder string }{
		{fromPart, ">=", "table.filter.from", "table.filter.least"}, {toPart, "<=", "table.filter.up_to", "table.filter.most"},
	}
	var bounds []model.Bound
	for _, end := range ends {
		if text := s.accept(end.part, isBound); text != "" {
			bounds = append(bounds, boundOf(format, end.operator, text))
		}
	}
	if bounds != nil {
		s.where(f.format.Field.Within(bounds...))
	}
	s.draw = func() (templ.Component, error) {
		c := s.q.c
		var inputs []templ.Component
		for _, end := range ends {
			field := s.end(end.part, end.label)
			if field.Placeholder = c.T(end.placeholder); field.Value != "" {
				s.indicate(end.part, field.Value, s.labelled(field.Label, boundText(c, format, field.Value)))
			}
			inputs = append(inputs, numberInput(field, format))
		}
		return rangeField(s.field(whole), nil, inputs), nil
	}
	return nil
}
