package conformance

import (
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

type ware struct {
	ID    uint
	Name  string
	Price decimal.Decimal `gorm:"type:decimal(10,2)"`
}

type bill struct {
	ID        uint
	Title     string
	Total     decimal.Decimal `gorm:"type:decimal(10,2)"`
	Lines     []billLine
	UpdatedAt time.Time
}

type billLine struct {
	ID       uint
	BillID   uint
	Place    int
	WareID   *uint
	Ware     *ware
	Quantity int             `gorm:"default:1;check:quantity < 1000"`
	Price    decimal.Decimal `gorm:"type:decimal(10,2)"`
	Note     *string
	Internal string
	Hidden   bool
	Parts    []*linePart
}

func (l *billLine) BeforeSave(*gorm.DB) error {
	if l.Quantity == 13 {
		return panel.Invalid{{Field: "quantity", Message: "Not thirteen."}}
	}
	return nil
}

type linePart struct {
	ID         uint
	BillLineID uint
	Serial     string `gorm:"size:20;uniqueIndex"`
}

type lineReturn struct {
	ID         uint
	BillLineID uint
	BillLine   billLine
}

func billForm(f *form.Form[bill], b *bill) {
	f.Text(&b.Title)
	f.Money(&b.Total, "USD").ReadOnly().Follow(func(c *panel.Context) any {
		b := f.Draft(c)
		var total decimal.Decimal
		for _, line := range b.Lines {
			total = total.Add(line.Price.Mul(decimal.NewFromInt(int64(line.Quantity))))
		}
		return total
	})
	outer := f
	form.Repeater(f, &b.Lines, func(f *form.Form[billLine], l *billLine) {
		f.Position(&l.Place)
		f.Select(&l.Ware).AfterChange(func(c *panel.Context) {
			l := f.Draft(c)
			if l.Ware != nil {
				l.Price = l.Ware.Price
			}
		})
		f.Number(&l.Quantity).Required().Min(1)
		f.Money(&l.Price, "USD")
		f.Textarea(&l.Note).RequiredFunc(func(c *panel.Context) bool { return outer.Draft(c).Title == "Annotated" })
		form.Repeater(f, &l.Parts, func(f *form.Form[linePart], p *linePart) { f.Text(&p.Serial).Required().Unique() })
	}).Cloneable()
}

// lines returns a bill's stored lines in order, each as "quantity×price".
func lines(t *testing.T, db *gorm.DB, id any) (texts []string) {
	t.Helper()
	var rows []billLine
	testdb.Must(t, db.Where("bill_id = ?", id).Order("place, id").Find(&rows).Error)
	for _, row := range rows {
		texts = append(texts, fmt.Sprint(row.Quantity, "×", row.Price))
	}
	return texts
}

// refreshed posts a form as its script does after a change, and returns the form that comes back.
func refreshed(f *testpanel.Form) *testpanel.Form { return pressed(f, "refresh") }

func pressed(f *testpanel.Form, action string) *testpanel.Form {
	return f.Press(action, "Tungsten-Refresh", "-").Expect(http.StatusOK).FormAt("form")
}

func TestARepeaterOverAHasManyRelation(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &ware{}, &bill{}, &billLine{}, &linePart{}, &lineReturn{})
		wares := insert(t, db, []ware{{Name: "Bolt", Price: amount("2.5")}, {Name: "Nut", Price: amount("0.1")}})
		statements, writes := testdb.Record(t, db), testdb.RecordWrites(t, db)
		visible := resource.New[billLine]().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("hidden = ?", false) })
		s := serve(t, db, resource.New[bill]().Form(billForm), visible)
		// newBill stores lines of the quantities 1 to n at the price 1, and a total that is not their sum.
		newBill := func(t *testing.T, n int) (bill, []billLine, string) {
			b, rows := insert(t, db, bill{Title: "Stored", Total: amount("99"), UpdatedAt: instant("2020-01-01 00:00:00")}), make([]billLine, n)
			for i := range rows {
				rows[i] = billLine{BillID: b.ID, Place: i + 1, WareID: &wares[i%2].ID, Quantity: i + 1, Price: amount("1"), Internal: fmt.Sprint("own ", i+1)}
			}
			testdb.Must(t, db.Session(&gorm.Session{SkipHooks: true}).Create(&rows).Error)
			return b, rows, pageOf("bills", b.ID, "edit")
		}

		s.run("a new record is created with its nested items, by plain posts", func(t *testing.T, admin *client) {
			f := open(admin, "bills/create", "title", "New").Press("add:lines.0").Expect(http.StatusOK).Form()
			f = f.Set("lines.0.ware", fmt.Sprint(wares[0].ID)).Set("lines.0.quantity", "4").Press("add:lines.0.parts.0").Form()
			f = f.Set("lines.0.parts.0.serial", "A-1").Press("add:lines.0").Form()
			key := lastKey(f.Set("lines.1.price", "7").Submit())
			testdb.Equal(t, lines(t, db, key), []string{"4×2.5", "1×7"})
			testdb.Equal(t, stored[bill](t, db, "id = ?", key).Total.String(), "17")
			testdb.Equal(t, stored[linePart](t, db, "serial = 'A-1'").BillLineID, stored[billLine](t, db, "bill_id = ? AND place = 1", key).ID)
			testdb.Equal(t, admin.Get(pageOf("bills", key)).Texts(".tg-item .tg-item dd"), []string{"A-1"})
		})
		s.run("an untouched save writes nothing", func(t *testing.T, admin *client) {
			_, rows, edit := newBill(t, 3)
			exec(t, db, "UPDATE bill_lines SET note = ? WHERE id = ?", "a\r\nb\r", rows[0].ID)
			f := refreshed(open(admin, edit))
			writes.Take()
			f.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, strings.Count(strings.Join(writes.Take(), "\n"), "bill"), 0)
			submit(admin, edit, "lines.1.note", "changed").Expect(http.StatusSeeOther)
			testdb.Contains(t, strings.Join(writes.Take(), "\n"), "bill_lines")
		})
		s.run("each value stays with its item through a reorder and a removal", func(t *testing.T, admin *client) {
			b, rows, edit := newBill(t, 3)
			insert(t, db, linePart{BillLineID: rows[1].ID, Serial: "goes too"})
			f := pressed(pressed(open(admin, edit, "lines.2.note", "third"), "up:lines.2"), "up:lines.2")
			testdb.Equal(t, f.Values["lines"], []string{"2", "0", "1"})
			pressed(f, "remove:lines.1").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), []string{"3×1", "1×1"})
			third := stored[billLine](t, db, "id = ?", rows[2].ID)
			testdb.Equal(t, []string{*third.Note, third.Internal}, []string{"third", "own 3"})
			testdb.Equal(t, count[linePart](t, db, "serial = 'goes too'"), 0)
			saved := stored[bill](t, db, "id = ?", b.ID)
			testdb.Equal(t, []any{saved.Total.String(), saved.UpdatedAt.Year() > 2020}, []any{"4", true})
		})
		s.run("removing every item empties the relation", func(t *testing.T, admin *client) {
			b, _, edit := newBill(t, 2)
			open(admin, edit).Untick("lines").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), nil)
		})
		s.run("a post that names neither state nor items leaves them", func(t *testing.T, admin *client) {
			b, _, edit := newBill(t, 2)
			open(admin, edit, "title", "Bare").Untick("_state").Untick("lines").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), []string{"1×1", "2×1"})
		})
		s.run("a clone follows its original, with the price that was typed", func(t *testing.T, admin *client) {
			b, _, edit := newBill(t, 2)
			pressed(open(admin, edit, "lines.0.price", "8"), "clone:lines.0").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), []string{"1×8", "1×8", "2×1"})
		})
		s.run("a choice sets the price once, and a typed price stands", func(t *testing.T, admin *client) {
			_, _, edit := newBill(t, 1)
			f := refreshed(open(admin, edit, "lines.0.ware", fmt.Sprint(wares[1].ID)))
			testdb.Equal(t, []string{f.Values.Get("lines.0.price"), f.Values.Get("total")}, []string{"0.10", "0.10"})
			testdb.Equal(t, refreshed(refreshed(f.Set("lines.0.price", "5"))).Values.Get("lines.0.price"), "5")
			both := open(admin, edit, "lines.0.ware", fmt.Sprint(wares[1].ID), "lines.0.price", "6", "total", "1")
			testdb.Equal(t, refreshed(both).Values.Get("total"), "6.00")
		})
		s.run("an item's error stands beside its field, and nothing is saved", func(t *testing.T, admin *client) {
			b, rows, edit := newBill(t, 2)
			insert(t, db, linePart{BillLineID: rows[0].ID, Serial: "taken"})
			for quantity, problem := range map[string]string{
				"0": "Quantity must be at least 1.", "13": "Not thirteen.", "1000": "Quantity has a value that the database does not allow.",
			} {
				expectProblems(t, submit(admin, edit, "lines.0.price", "3", "lines.1.quantity", quantity), "lines.1.quantity", problem)
			}
			expectProblems(t, submit(admin, edit, "title", "Annotated", "lines.1.note", "x"), "lines.0.note", "Note is required.")
			expectProblems(t, submit(admin, edit, "lines.1.parts", "0", "lines.1.parts.0.serial", "taken"), "lines.1.parts.0.serial", "Serial is already taken.")
			testdb.Equal(t, lines(t, db, b.ID), []string{"1×1", "2×1"})
		})
		s.run("a removed item frees its unique value", func(t *testing.T, admin *client) {
			_, rows, edit := newBill(t, 1)
			old := insert(t, db, linePart{BillLineID: rows[0].ID, Serial: "again"})
			submit(admin, edit, "lines.0.parts", "7", "lines.0.parts.7.serial", "again").Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[linePart](t, db, "serial = 'again'").BillLineID, old.BillLineID)
		})
		s.run("an item that others refer to is not removed", func(t *testing.T, admin *client) {
			b, rows, edit := newBill(t, 2)
			insert(t, db, lineReturn{BillLineID: rows[0].ID})
			expectProblems(t, submit(admin, edit, "lines", "1"), "lines", "An item of Lines cannot be removed, because other records refer to it.")
			testdb.Equal(t, len(lines(t, db, b.ID)), 2)
		})
		s.run("rows outside their scope are neither shown nor changed", func(t *testing.T, admin *client) {
			b, rows, edit := newBill(t, 2)
			exec(t, db, "UPDATE bill_lines SET hidden = ? WHERE id = ?", true, rows[1].ID)
			f := open(admin, edit)
			testdb.Equal(t, f.Values["lines"], []string{"0"})
			f.Untick("lines").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), []string{"2×1"})
		})
		s.run("two editors' changes to different items both stand", func(t *testing.T, admin *client) {
			b, _, edit := newBill(t, 3)
			first, second := open(admin, edit, "lines.0.price", "5", "lines.9.price", "9"), open(admin, edit, "lines.1.price", "6")
			first.Set("lines", "0", "1", "9").Submit().Expect(http.StatusSeeOther)
			second.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), []string{"1×5", "2×6", "1×9"})
			testdb.Equal(t, stored[bill](t, db, "id = ?", b.ID).Total.String(), "26")
		})
		s.run("the second editor of one item's field sees both values and chooses", func(t *testing.T, admin *client) {
			b, _, edit := newBill(t, 1)
			first, second := open(admin, edit, "lines.0.price", "5"), open(admin, edit, "lines.0.price", "6")
			first.Submit().Expect(http.StatusSeeOther)
			page := second.Submit().Expect(http.StatusConflict)
			testdb.Equal(t, page.Problem("lines.0.price"), "Somebody else changed this to: $5.00")
			testdb.Equal(t, pressed(page.Form(), "theirs:lines.0.price").Values.Get("lines.0.price"), "5.00")
			page.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), []string{"1×6"})
		})
		s.run("a change to an item that somebody has removed is not lost", func(t *testing.T, admin *client) {
			b, _, edit := newBill(t, 2)
			late := open(admin, edit, "lines.1.price", "6")
			submit(admin, edit, "lines", "0").Expect(http.StatusSeeOther)
			page := late.Submit().Expect(http.StatusConflict)
			testdb.Contains(t, page.Problem("lines"), "Somebody else removed an item")
			page.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, lines(t, db, b.ID), []string{"1×1", "2×6"})
		})
		s.run("a reactive update of 100 items makes no more queries than one of 10", func(t *testing.T, admin *client) {
			queries := func(n int) int {
				_, _, edit := newBill(t, n)
				f := open(admin, edit)
				for i := range n {
					own := insert(t, db, ware{Name: fmt.Sprint("Ware ", i), Price: amount("2")})
					f.Set(fmt.Sprintf("lines.%d.ware", i), fmt.Sprint(own.ID)).Set(fmt.Sprintf("lines.%d.quantity", i), "1")
				}
				statements.Take()
				testdb.Equal(t, refreshed(f).Values.Get("total"), fmt.Sprint(2*n, ".00"))
				own := 0
				for _, statement := range statements.Take() {
					if !strings.Contains(statement, "tungsten_sessions") {
						own++
					}
				}
				return own
			}
			few, many := queries(10), queries(100)
			if testdb.Equal(t, many, few); few == 0 {
				t.Error("no query was counted")
			}
		})
	})
}

type recipe struct {
	ID      uint
	Name    string
	Steps   []recipeStep  `gorm:"serializer:json"`
	Content []recipeBlock `gorm:"serializer:json"`
}

type recipeStep struct {
	Text    string      `json:"text"`
	Done    bool        `json:"done"`
	At      *time.Time  `json:"at,omitempty"`
	WareID  uint        `json:"ware,omitempty"`
	Private string      `json:"private,omitempty"`
	Tips    []recipeTip `json:"tips,omitempty"`
}

type recipeTip struct {
	Text string `json:"text"`
}

type recipeBlock struct {
	Type  string `json:"type"`
	Text  string `json:"text,omitempty"`
	Quote *struct {
		Author string `json:"author"`
	} `json:"quote,omitempty"`
}

func recipeForm(f *form.Form[recipe], r *recipe) {
	f.Text(&r.Name)
	form.Repeater(f, &r.Steps, func(f *form.Form[recipeStep], s *recipeStep) {
		f.Textarea(&s.Text).Required().Distinct()
		f.Toggle(&s.Done)
		f.DateTime(&s.At)
		f.Select(&s.WareID).From(&ware{})
		form.Repeater(f, &s.Tips, func(*form.Form[recipeTip], *recipeTip) {})
	}).Min(1).Max(3)
	form.Builder(f, &r.Content, func(f *form.Form[recipeBlock], b *recipeBlock) {
		f.Block(&b.Type, "heading", func() { f.Text(&b.Text).Required() })
		f.Block(&b.Type, "quote", func() {
			f.Textarea(&b.Text)
			f.Text(&b.Quote.Author)
		})
	})
}

func TestARepeaterOverAJSONColumn(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &recipe{}, &ware{})
		flour := insert(t, db, ware{Name: "Flour"})
		s := serve(t, db, resource.New[recipe]().Form(recipeForm))
		const three = `[ {"text":"a\r\nb", "at":"2026-03-01T10:00:00.25Z", "private":"1"}, {"text":"b","private":"2"}, {"text":"c","done":true,"private":"3"} ]`
		newRecipe := func(t *testing.T, column, document string) (id uint, edit string) {
			id = insert(t, db, recipe{Steps: []recipeStep{{Text: "a"}}}).ID
			exec(t, db, "UPDATE recipes SET "+column+" = ? WHERE id = ?", document, id)
			return id, pageOf("recipes", id, "edit")
		}
		document := func(t *testing.T, column string, id any) (text string) {
			testdb.Must(t, db.Raw("SELECT "+column+" FROM recipes WHERE id = ?", id).Scan(&text).Error)
			return text
		}

		s.run("a new record starts with the least number of items, and nests", func(t *testing.T, admin *client) {
			f := pressed(open(admin, "recipes/create", "steps.0.text", "Mix", "steps.0.done", "true", "steps.0.ware_id", fmt.Sprint(flour.ID)), "add:steps.0.tips.0")
			key := lastKey(f.Set("steps.0.tips.0.text", "Slowly").Submit())
			testdb.Equal(t, document(t, "steps", key), fmt.Sprintf(`[{"text":"Mix","done":true,"ware":%d,"tips":[{"text":"Slowly"}]}]`, flour.ID))
			testdb.Equal(t, entries(admin.Get(pageOf("recipes", key)))["Ware"], "Flour")
		})
		s.run("an untouched list keeps every byte", func(t *testing.T, admin *client) {
			id, edit := newRecipe(t, "steps", three)
			submit(admin, edit, "name", "Changed").Expect(http.StatusSeeOther)
			testdb.Equal(t, document(t, "steps", id), three)
		})
		s.run("what the form does not show stays with its item", func(t *testing.T, admin *client) {
			id, edit := newRecipe(t, "steps", three)
			open(admin, edit).Set("steps", "2", "0").Untick("steps.2.done").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, document(t, "steps", id),
				`[{"text":"c","done":false,"private":"3"},{"text":"a\r\nb","done":false,"at":"2026-03-01T10:00:00.25Z","private":"1"}]`)
		})
		s.run("the number of items is bounded", func(t *testing.T, admin *client) {
			_, edit := newRecipe(t, "steps", three)
			page := open(admin, edit).Untick("steps").Submit().Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, page.Problem("steps"), "Steps must have at least 1 item.")
			expectProblems(t, open(admin, edit, "steps.3.text", "d").Set("steps", "0", "1", "2", "3").Submit(), "steps", "Steps can have at most 3 items.")
			testdb.Equal(t, pressed(open(admin, edit), "add:steps.0").Values["steps"], []string{"0", "1", "2"})
		})
		s.run("an item's rules hold", func(t *testing.T, admin *client) {
			_, edit := newRecipe(t, "steps", three)
			expectProblems(t, submit(admin, edit, "steps.0.text", "c", "steps.1.ware_id", "999"),
				"steps.0.text", "Text is the same in another item.", "steps.1.ware_id", "Ware must be one of the options offered.")
		})
		s.run("another's change to the list stands if this user left it alone", func(t *testing.T, admin *client) {
			id, edit := newRecipe(t, "steps", three)
			late := open(admin, edit, "name", "Late")
			submit(admin, edit, "steps", "1").Expect(http.StatusSeeOther)
			late.Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, document(t, "steps", id), `[{"text":"b","done":false,"private":"2"}]`)
		})
		s.run("two changes to the list are a conflict, which either side can win", func(t *testing.T, admin *client) {
			id, edit := newRecipe(t, "steps", `[{"text":"a"},{"text":"b"}]`)
			late := open(admin, edit, "steps.0.text", "mine")
			submit(admin, edit, "steps.1.text", "theirs").Expect(http.StatusSeeOther)
			page := late.Submit().Expect(http.StatusConflict)
			testdb.Equal(t, page.Problem("steps"), "Somebody else changed this to: a, No theirs, No")
			theirs := pressed(page.Form(), "theirs:steps")
			testdb.Equal(t, []string{theirs.Values.Get("steps.0.text"), theirs.Values.Get("steps.1.text")}, []string{"a", "theirs"})
			page.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, document(t, "steps", id), `[{"text":"mine","done":false},{"text":"b","done":false}]`)
		})
		s.run("a builder keeps each block's own fields, and blocks that it does not know", func(t *testing.T, admin *client) {
			id, edit := newRecipe(t, "content", `[{"type":"video","text":"old"}]`)
			f := pressed(pressed(open(admin, edit), "add:content.1"), "add:content.0")
			f.Set("content.0.text", "x").Set("content.1.text", "Said").Set("content.1.quote.author", "Anon").Set("content.2.quote.author", "x")
			page := f.Submit()
			expectProblems(t, page, "content.2.text", "Text is required.")
			page.Form().Set("content.2.text", "Title").Set("content.2.quote.author", "x").Set("content", "2", "0", "1").Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, document(t, "content", id),
				`[{"type":"heading","text":"Title"},{"type":"video","text":"old"},{"type":"quote","text":"Said","quote":{"author":"Anon"}}]`)
		})
	})
}

func TestItemsPastTheLimitGetAMessageAndKeepTheRestOfTheForm(t *testing.T) {
	db := testdb.SQLite(t)
	migrate(t, db, &ware{}, &bill{}, &billLine{}, &linePart{})
	admin := serve(t, db, resource.New[bill]().Form(billForm)).admin
	ids := make([]string, 501)
	for i := range ids {
		ids[i] = fmt.Sprint(i)
	}
	page := open(admin, "bills/create", "title", "Kept").Set("lines", ids...).Submit()
	expectProblems(t, page, "lines", "Lines can have at most 500 items, and the whole form 5,000. The rest were left out.")
	testdb.Equal(t, page.Form().Values.Get("title"), "Kept")
	key := lastKey(page.Form().Submit())
	testdb.Equal(t, len(lines(t, db, key)), 500)

	exec(t, db, "INSERT INTO bill_lines (bill_id, quantity, price) VALUES (?, 1, 0)", key)
	page = admin.Get(pageOf("bills", key, "edit"))
	testdb.Contains(t, page.Text(".tg-repeater"), "more than 500 items")
	page.Form().Set("title", "Changed").Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, len(lines(t, db, key)), 501)
}
