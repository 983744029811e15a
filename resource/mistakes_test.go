package resource_test

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"runtime"
	"slices"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type parcel struct {
	ID      uint
	Code    string `gorm:"size:10"`
	Note    string
	Weight  int
	Price   float64
	Fragile bool
	Sent    time.Time
	Labels  []string `gorm:"type:text"`
	Cached  string   `gorm:"-"`
	VaultID uint
	Vault   vault
}

// marks are the mistakes that a test makes on purpose.
type marks struct{ places, messages []string }

// next says that the next line makes mistakes with these words.
func (m *marks) next(messages ...string) {
	_, file, line, _ := runtime.Caller(1)
	for _, message := range messages {
		m.places, m.messages = append(m.places, fmt.Sprintf("%s:%d: ", file, line+1)), append(m.messages, message)
	}
}

// check wants one line for each mark, and no other.
func (m *marks) check(t *testing.T, err error) {
	t.Helper()
	lines := strings.Split(fmt.Sprint(err), "\n")
	for i, place := range m.places {
		at := slices.IndexFunc(lines, func(line string) bool { return strings.HasPrefix(line, place) && strings.Contains(line, m.messages[i]) })
		if at < 0 {
			t.Errorf("not reported: %s%s", place, m.messages[i])
		} else {
			lines = slices.Delete(lines, at, at+1)
		}
	}
	testdb.Equal(t, lines, nil)
}

func startWith(t *testing.T, plugins ...panel.Plugin) error {
	_, err := panel.New(testdb.SQLite(t), panel.Config{Auth: auth.Passwords()}, plugins...)
	return err
}

func TestEveryMistakeInATableIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	everything := func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query }
	wrong.check(t, startWith(t, resource.New[parcel]().Table(func(t *table.Table[parcel], p *parcel) {
		wrong.next("write & before the field")
		t.Text(p.Code).Searchable().Sortable().Label("Code")
		wrong.next("got <nil> instead")
		t.Badge(nil).Options(panel.Option{Value: "a"})
		wrong.next("does not point at a column")
		t.Text(&new(parcel).Code)
		wrong.next("does not point at a column")
		t.Text(&p.Cached)
		wrong.next("Labels is a []string")
		t.Text(&p.Labels)
		wrong.next("Code is not a number")
		t.Number(&p.Code).Decimals(2).Summarize(table.Sum)
		wrong.next("Sent is not a number", `"dollars" is not an ISO 4217 currency code`)
		t.Money(&p.Sent, "dollars").MinorUnits()
		wrong.next("Code is not a boolean")
		t.Boolean(&p.Code)
		wrong.next("Weight is not a time")
		t.Date(&p.Weight)
		wrong.next("Weight does not hold JSON")
		t.Text(panel.JSONPath(&p.Weight, "net"))
		wrong.next("needs at least one key")
		t.Text(panel.JSONPath(&p.Note))
		price := t.Number(&p.Price)
		wrong.next("decimals must be from 0 to 30", "is not a summary")
		price.Decimals(-1).Summarize(0)
		wrong.next("Price twice")
		t.Text(&p.Price)
		wrong.next(`cannot hold the option "heavy"`)
		t.Badge(&p.Weight).Options(panel.Option{Value: "heavy"})
		wrong.next(`the icon "nope"`)
		t.Badge(&p.Code).Options(panel.Option{Value: "a", Icon: "nope"})

		wrong.next(`the option "a" twice`)
		t.SelectFilter(&p.Code).Values("a", "a")
		wrong.next("two filters for", "is empty")
		t.SelectFilter(&p.Code).Values()
		wrong.next("is not a column of the record")
		t.SelectFilter(&p.Vault).OptionLabel(&p.Code)
		wrong.next("write & before the field")
		t.SelectFilter(p.Vault).OptionLabel(&p.Vault.Name).Searchable()
		wrong.next("Note is not a time")
		t.DateFilter(&p.Note).Label("Noted")

		wrong.next("so it needs a foreign key of one column, and no options")
		t.TabsBy(&p.Vault, panel.Option{Value: 1})
		t.TabsBy(&p.Code)
		wrong.next("has tabs by")
		t.TabsBy(&p.Note)
		wrong.next("a tab needs a slug, a label and a scope")
		t.Tab("late", "Late", nil)
		t.Tab("any", "Any", everything)
		wrong.next(`the tab "any" twice`)
		t.Tab("any", "Again", everything)
		wrong.next("PerPage needs")
		t.PerPage(10, 0)
		wrong.next("write & before the field")
		t.DefaultSort("code", table.Ascending)
		wrong.next("Code is not a belongs-to, has-many or many-to-many relation")
		t.Load(&p.Code)
	})))
}

func TestEveryMistakeInAFormIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	wrong.check(t, startWith(t, resource.New[parcel]().Form(func(f *form.Form[parcel], p *parcel) {
		wrong.next("write & before the field")
		f.Text(p.Code).Required().Default("a").MaxLength(3)
		wrong.next("write & before the field")
		f.Select("vault").Values(1).OptionLabel(&p.Vault.Name)
		wrong.next("belongs to another record")
		f.Text(&p.Vault.Name)
		wrong.next("is a relation; use Select")
		f.Textarea(&p.Vault)
		wrong.next("at least 20 and at most 10 characters")
		f.Text(&p.Code).MinLength(20)
		wrong.next("Code twice")
		f.Textarea(&p.Code)
		wrong.next("has nothing to offer")
		f.Select(&p.Note)
		wrong.next("at least 5 and at most 1", `cannot hold the default "heavy"`)
		f.Number(&p.Weight).Min(5).Max(1).Default("heavy")
		wrong.next("is not an ISO 4217 currency code")
		f.Money(&p.Price, "")
		wrong.next("Fragile is not a number")
		f.Number(&p.Fragile).Min(0)
		wrong.next("Sent is not a boolean")
		f.Toggle(&p.Sent)
		wrong.next("Fragile is not a time")
		f.DateTime(&p.Fragile)
	})))
}

type crate struct {
	ID      uint
	Name    string
	Count   int
	Codes   []string `gorm:"serializer:json"`
	Slats   []slat
	Notices []notice `gorm:"serializer:json"`
	Plain   []notice `gorm:"type:text"`
}

type slat struct {
	ID, CrateID uint
	Wood        string
}

type notice struct {
	Type, Kind, Text string
	Replies          []notice
}

func TestEveryMistakeInALayoutOrARuleIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	wrong.check(t, startWith(t, resource.New[crate]().Form(func(f *form.Form[crate], c *crate) {
		wrong.next("from 1 to 12 columns, not 13", "a span must be from 1 to 12")
		f.Grid(13, nil).Span(0)
		wrong.next("needs a title to be collapsible", `the icon "nope"`)
		f.Section("", nil).Collapsible().Icon("nope")
		wrong.next("stand nowhere else")
		f.Tab("Alone", nil)
		f.Wizard(func() {
			wrong.next("a Wizard nothing but each Step")
			f.Text(&c.ID)
		})
		wrong.next("can have one wizard")
		f.Wizard(nil)
		wrong.next("cannot be compared with", `there is no rule "reqired"`, "outside one, use Unique", "Count is not a column of the record")
		f.Select(&c.Name).Values("a").GreaterThan(&c.Count).Message("reqired", "").Distinct().OptionLabel(&c.Count)
		wrong.next("is not a JSON list or a many-to-many relation")
		f.MultiSelect(&c.Count).Values(1)
		wrong.next("at least 3 and at most 2 options", "From needs a pointer")
		f.CheckboxList(&c.Codes).Values("a").Min(3).Max(2).From(slat{})
		wrong.next("Slats is not one value")
		f.Text(&c.Slats)
		wrong.next("needs Format, Parse and Render")
		form.Custom(f, &c.Count, form.Control[int]{})
		wrong.next("a Block must stand directly in a Builder")
		f.Block(&c.Name, "a", nil)
	})))
}

func TestEveryMistakeInARepeaterIsReportedAtItsLine(t *testing.T) {
	var wrong marks
	wrong.check(t, startWith(t, resource.New[crate]().Form(func(f *form.Form[crate], c *crate) {
		wrong.next("at least 3 items, start with 0 and have at most 2")
		form.Repeater(f, &c.Slats, func(f *form.Form[slat], s *slat) {
			wrong.next("ties the item to its record")
			f.Number(&s.CrateID)
			wrong.next("is not a number")
			f.Position(&s.Wood)
			wrong.next("does not point at a column")
			f.Text(&c.Name)
			wrong.next("belongs to the whole form")
			f.BeforeSave(func(*panel.Context, *slat) error { return nil })
		}).Min(3).Max(2)
		wrong.next("Plain is a []resource_test.notice", "needs at least one Block")
		form.Builder(f, &c.Plain, func(f *form.Form[notice], n *notice) { f.Text(&n.Text) })
		var replies func(f *form.Form[notice], n *notice)
		wrong.next("at most 5 deep")
		replies = func(f *form.Form[notice], n *notice) { form.Repeater(f, &n.Replies, replies) }
		form.Builder(f, &c.Notices, func(f *form.Form[notice], n *notice) {
			wrong.next("so it cannot be Unique")
			f.Block(&n.Type, "a", func() { f.Text(&n.Text).Unique() })
			wrong.next("declared twice")
			f.Block(&n.Type, "a", nil)
			wrong.next("in one text field")
			f.Block(&n.Kind, "b", nil)
			replies(f, n)
		})
	})))
}

func TestEveryMistakeInAResourceIsReportedAtItsLine(t *testing.T) {
	type keyless struct{ Name string }
	type unreadable struct {
		ID   uint
		Tags map[string]chan int
	}
	type Größe struct{ ID uint }
	var wrong marks
	plugins := []panel.Plugin{resource.New[vault]()}
	add := func(plugin panel.Plugin) { plugins = append(plugins, plugin) }
	parcels := resource.New[parcel]()
	wrong.next(`the slug "All Parcels" must hold only`, `the icon "no-such-icon"`)
	add(parcels.Slug("All Parcels").Icon("no-such-icon"))
	wrong.next(`the slug "vaults" is in use`)
	add(resource.New[deed]().Slug("vaults"))
	wrong.next(`the slug "login" is in use`)
	add(resource.New[deed]().Slug("login"))
	wrong.next("has no primary key")
	add(resource.New[keyless]())
	wrong.next("a model must be a struct")
	add(resource.New[*vault]())
	wrong.next("GORM cannot read the model")
	add(resource.New[unreadable]())
	wrong.next("choose one with Slug")
	add(resource.New[Größe]())
	wrong.check(t, startWith(t, plugins...))
}

func TestAPanicInADeclarationIsReportedAtTheLineThatLedToIt(t *testing.T) {
	var wrong marks
	wrong.check(t, startWith(t,
		resource.New[vault]().Table(func(t *table.Table[vault], _ *vault) {
			var missing *vault
			wrong.next("nil pointer dereference")
			t.Text(&missing.Name)
		}),
		resource.New[parcel]().
			Table(func(t *table.Table[parcel], p *parcel) {
				wrong.next("the declaration panicked: regexp")
				t.Text(&p.Code).Label(regexp.MustCompile(p.Code + "(").String())
			}).
			Form(func(f *form.Form[parcel], p *parcel) {
				wrong.next("Inf")
				f.Number(&p.Price).Max(math.Inf(1))
			}),
	))
}

type failingPlugin struct{}

func (failingPlugin) Register(r *panel.Registry) error {
	return errors.Join(errors.New("the plugin lacks its key"), r.Route(panel.Route{Method: "GET", Path: "/open", Handle: func(*panel.Context) error { return nil }}))
}

func TestMistakesOfAllKindsAreReportedTogetherBeforeTheDatabaseIsTouched(t *testing.T) {
	var wrong marks
	config := panel.Config{Path: "admin", SecretKey: "short", Limits: panel.Limits{FormBytes: -1}, TrustedProxies: []string{"proxy.internal"}}
	wrong.next("the icon")
	vaults := resource.New[vault]().Icon("")
	vaults.Table(func(t *table.Table[vault], _ *vault) {
		wrong.next("PerPage")
		t.PerPage()
	})
	vaults.Form(func(f *form.Form[vault], v *vault) {
		wrong.next("not a time")
		f.Date(&v.Name)
	})
	db := testdb.SQLite(t)
	wrong.next("Config.Auth is missing", "Config.Path", "at least 32 characters", "Config.Limits", "Config.TrustedProxies", "is nil", "lacks its key", "must say who may use it")
	_, err := panel.New(db, config, nil, failingPlugin{}, vaults)
	wrong.check(t, err)
	tables, err := db.Migrator().GetTables()
	testdb.Must(t, err)
	testdb.Equal(t, tables, nil)
}

func TestAPanelWithoutADatabaseSaysSo(t *testing.T) {
	var wrong marks
	wrong.next("needs an open SQLite, PostgreSQL or MySQL database")
	_, err := panel.New(nil, panel.Config{Auth: auth.Passwords()})
	wrong.check(t, err)
}
