package acceptance_test

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testbrowser"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/themes"
)

// relic has a column for every type of field.
type relic struct {
	ID                                       uint
	Note                                     string
	Line, Email, Site, Phone, Masked, Secret *string
	Story, Rich, Marked, Unseen, Own, Paint  *string
	Picked, Found, Radio, Pressed            *string
	Several, Ticked, Held, Labels, Facts     *string
	Scan, Photos                             *string
	Area                                     *float64
	Rent                                     decimal.NullDecimal `gorm:"type:decimal(12,4)"`
	Rating, Switched                         *int
	Agreed                                   *bool
	Opened                                   *time.Time  `gorm:"type:date"`
	Visited, Checked                         *time.Time  `gorm:"precision:6"`
	Opens                                    *string     `gorm:"type:time(6)"`
	Steps, Blocks                            []relicStep `gorm:"serializer:json"`
	KeeperID                                 *uint
	Keeper                                   *relicKeeper
	Parts                                    []relicPart
	UpdatedAt                                *time.Time `gorm:"precision:6"`
}

type relicStep struct{ Type, Text string }

type relicKeeper struct {
	ID        uint
	Name      string
	DeletedAt gorm.DeletedAt
}

type relicPart struct {
	ID, RelicID uint
	Place       int
	Text        *string
	UpdatedAt   *time.Time `gorm:"precision:6"`
}

func relicFields(f *form.Form[relic], r *relic) {
	f.Text(&r.Note)
	f.Placeholder("Echo", func(c *panel.Context) string { return f.Draft(c).Note })
	f.Text(&r.Line).Suggestions("a")
	f.Text(&r.Email).Email()
	f.Text(&r.Site).URL()
	f.Text(&r.Phone).Phone()
	f.Text(&r.Masked).Mask("99-99")
	f.Password(&r.Secret)
	f.Textarea(&r.Story)
	f.RichText(&r.Rich)
	f.Markdown(&r.Marked)
	f.Hidden(&r.Unseen)
	form.Custom(f, &r.Own, form.Control[string]{
		Format: func(_ *panel.Context, text string) []string {
			return []string{strings.NewReplacer("\r", "", "\n", "").Replace(text)}
		},
		Parse:  func(_ *panel.Context, texts []string) (string, error) { return texts[0], nil },
		Render: func(_ *panel.Context, field themes.Field) templ.Component { return themes.Input(field, "text") },
	})
	f.Color(&r.Paint)
	f.Select(&r.Picked).Values("a", "b")
	f.Select(&r.Found).Values("a", "b").Searchable()
	f.Radio(&r.Radio).Values("a", "b")
	f.ToggleButtons(&r.Pressed).Values("a", "b")
	f.MultiSelect(&r.Several).Values("a", "b")
	f.CheckboxList(&r.Ticked).Values("a", "b")
	f.MultiToggleButtons(&r.Held).Values("a", "b")
	f.Tags(&r.Labels)
	f.KeyValue(&r.Facts)
	f.File(&r.Scan)
	f.Image(&r.Photos).Multiple()
	f.Number(&r.Area).Step(0.2).Calculator()
	f.Money(&r.Rent, "EUR")
	f.Slider(&r.Rating).Step(5)
	f.Toggle(&r.Switched)
	f.Checkbox(&r.Agreed)
	f.Date(&r.Opened)
	f.Date(&r.Visited)
	f.DateTime(&r.Checked)
	f.Time(&r.Opens)
	f.Select(&r.Keeper).Searchable()
	form.Repeater(f, &r.Steps, func(f *form.Form[relicStep], s *relicStep) { f.Text(&s.Text) })
	form.Builder(f, &r.Blocks, func(f *form.Form[relicStep], s *relicStep) {
		f.Block(&s.Type, "text", func() { f.Textarea(&s.Text) })
	})
	form.Repeater(f, &r.Parts, func(f *form.Form[relicPart], p *relicPart) {
		f.Position(&p.Place)
		f.Text(&p.Text)
	})
}

// relicRows returns what other programs may have left in the columns: values that a browser
// or a script would tidy, empty ones, and NULLs.
func relicRows() []map[string]any {
	const text, list, items = " cr\rlf\n  crlf\r\n", `[ "b", " x\r\ny ", "a", "b", "" ]`, `[ {"Text": " a\r\nb\r", "Type": "text", "more": 1.50}, {"Type": "gone"} ]`
	odd := map[string]any{
		"several": list, "ticked": list, "held": list, "photos": `[ "x\/1.jpg",  "x/2.jpg" ]`, "steps": items, "blocks": items,
		"facts": `{ "z": 1.50, "a": [1, null], "": "", "t": " x\r\ny" }`, "area": 0.1 + 0.2000001, "rent": "0.0001", "rating": 999, "switched": 7, "agreed": true,
		"opened": "1999-12-31", "visited": "2026-03-08 17:45:10.123456", "checked": "2026-11-01 06:30:00.999999", "opens": "08:15:00.250000", "keeper_id": 1,
	}
	empty := map[string]any{
		"several": "[]", "ticked": "", "held": "null", "photos": "", "steps": "[]", "blocks": "null", "facts": "{}",
		"area": 0, "rent": "0", "rating": 0, "switched": 0, "agreed": false, "opens": "00:00:00",
	}
	for _, column := range []string{
		"line", "email", "site", "phone", "masked", "secret", "story", "rich", "marked", "unseen", "own", "paint", "picked", "found", "radio", "pressed", "labels", "scan",
	} {
		odd[column], empty[column] = text, ""
	}
	return []map[string]any{odd, empty, {}}
}

func TestSavingAnyFieldUntouchedChangesNoStoredByte(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, db.AutoMigrate(&relicKeeper{}, &relic{}, &relicPart{}))
		testdb.Must(t, db.Create(&relicKeeper{Name: "Trashed", DeletedAt: gorm.DeletedAt{Time: march(1), Valid: true}}).Error)
		rows := relicRows()
		for i, row := range rows {
			row["id"] = i + 1
			testdb.Must(t, db.Table("relics").Create(row).Error)
			testdb.Must(t, db.Exec("INSERT INTO relic_parts (id, relic_id, place, text) VALUES (?, ?, 7, ?)", i+1, i+1, row["line"]).Error)
		}
		site := testpanel.Start(t, db, panel.Config{}, resource.New[relic]().Form(relicFields))
		// each saves every row, and then again with a new note, which redraws the form first.
		each := func(t *testing.T, note string, save func(address, note string)) {
			for i := range rows {
				id, address := i+1, fmt.Sprintf("relics/%d/edit", i+1)
				want, part := testdb.Row(t, db, "relics", id), testdb.Row(t, db, "relic_parts", id)
				save(address, "")
				testdb.Equal(t, testdb.Row(t, db, "relics", id), want)
				save(address, note)
				got := testdb.Row(t, db, "relics", id)
				want["note"], want["updated_at"] = note, got["updated_at"]
				testdb.Equal(t, got, want)
				testdb.Equal(t, testdb.Row(t, db, "relic_parts", id), part)
			}
		}

		t.Run("a plain post", func(t *testing.T) {
			admin := site.Admin().In(t)
			each(t, "plain", func(address, note string) {
				f := admin.Get(address).Form()
				if note != "" {
					f = f.Set("note", note).Press("refresh").Expect(http.StatusOK).Form()
				}
				f.SubmitFiles().Expect(http.StatusSeeOther)
			})
		})
		t.Run("a browser", func(t *testing.T) {
			tab := testbrowser.Start(t, site.Origin, site.Home).Tab()
			tab.SignIn(site.Account(access.Administrator).Email, testpanel.Password)
			save := func() {
				tab.Focus(named("note"))
				tab.Press(testbrowser.Enter)
				tab.WaitText(".tg-toast", "Saved")
			}
			each(t, "scripts", func(address, note string) {
				tab.Go(address)
				tab.WaitFor(`!document.querySelector(":not(:defined)")`)
				if note != "" {
					tab.Type(named("note"), note+testbrowser.TabKey)
					tab.WaitText("output", note)
				}
				save()
			})
			tab.DisableScripts()
			each(t, "no scripts", func(address, note string) {
				tab.Go(address)
				if note != "" {
					tab.Type(named("note"), note)
				}
				save()
			})
		})
	})
}
