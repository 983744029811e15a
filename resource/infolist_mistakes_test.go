package resource_test

import (
	"testing"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

func TestEveryMistakeInAnEditorIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	err := startWith(t, resource.New[parcel]().Form(func(f *form.Form[parcel], p *parcel) {
		wrong.next("parcel.Weight is not text")
		f.RichText(&p.Weight).Tools("bold")
		wrong.next("parcel.Vault is not text")
		f.Markdown(&p.Vault)
		wrong.next(`no tool "blod"; choose from bold, italic`, `has "link" twice`, "at least one row")
		f.RichText(&p.Note).Tools("blod", "link", "link").Rows(0)
		wrong.next(`no tool "underline"`, "at least 11 and at most 10")
		f.Markdown(&p.Code).Tools("underline").MinLength(11)
	}))
	wrong.check(t, err)
}

func TestEveryMistakeInAnInfolistIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	err := startWith(t, resource.New[parcel]().Infolist(func(l *form.Infolist[parcel], p *parcel) {
		wrong.next("write & before the field")
		l.Text(p.Code).Label("Still configurable").Options(panel.Option{Value: "a"}).Copyable()
		wrong.next("parcel.Code is not a number", "not an ISO 4217")
		l.Money(&p.Code, "dollars")
		wrong.next("parcel.Weight is not a time")
		l.Date(&p.Weight)
		wrong.next("only a Number entry has Decimals", "only a Money entry has MinorUnits", `the icon "nope"`)
		l.Text(&p.Price).Decimals(2).MinorUnits().Icon("nope")
		wrong.next("only a Text or a Badge entry has Options", "a span must be")
		l.Number(&p.Price).Options(panel.Option{Value: 1}).Span(13)
		wrong.next(`cannot hold the option "heavy"`)
		l.Badge(&p.Weight).Options(panel.Option{Value: "heavy"})
		wrong.next("parcel.Code has no icons")
		l.Icon(&p.Code)
		wrong.next("parcel.Weight is not text")
		l.Color(&p.Weight)
		wrong.next("parcel.Sent is not text")
		l.Markdown(&p.Sent)
		wrong.next("parcel.Fragile does not hold JSON")
		l.KeyValue(&p.Fragile)
		wrong.next("parcel.Note is not a relation")
		l.Load(&p.Vault, &p.Note)
		wrong.next(`"Whole" is a resource_test.vault, which is not text`)
		l.Icon(form.Computed("Whole", func(c *panel.Context) vault { return l.Stored(c).Vault }))
		wrong.next(`"Anything" is a interface {}, which is not text`)
		l.Text(form.Computed("Anything", func(*panel.Context) any { return 1 }))
		wrong.next("Computed(Words).Value is not a number")
		l.Number(form.Computed("Words", func(*panel.Context) string { return "" }))
		wrong.next("does not point at a column")
		form.Repeated(l, new([]vault), func(l *form.Infolist[vault], _ *vault) {
			wrong.next("does not point at a column")
			l.Text(&p.Code)
		}).Table()
		l.Tabs(func() {
			wrong.next("Tabs hold nothing but each Tab")
			l.Text(&p.Note)
		})
	}))
	wrong.check(t, err)
}
