package form_test

import (
	"encoding/json"
	"net/http"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/auth"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/themes"
)

type gadget struct {
	ID    uint
	Text  string
	Short string `gorm:"size:6"`
	Paint string
	Count int
	Opens string `gorm:"type:time(0);not null"`
	At    time.Time
	List  []string          `gorm:"serializer:json"`
	Rows  []struct{ A int } `gorm:"serializer:json"`
	Map   map[string]string `gorm:"serializer:json"`
	Extra json.RawMessage   `gorm:"type:json"`
}

type gadgetForm = form.Form[gadget]

func gadgets(t *testing.T, declare func(f *gadgetForm, g *gadget)) (*testpanel.Client, func() gadget) {
	t.Helper()
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&gadget{}))
	return testpanel.Start(t, db, panel.Config{}, resource.New[gadget]().Form(declare)).Admin(), func() (newest gadget) {
		testdb.Must(t, db.Last(&newest).Error)
		return newest
	}
}

func TestEachRuleForTextPassesOneTextAndRefusesAnother(t *testing.T) {
	t.Parallel()
	type text = *form.TextField
	for _, c := range []struct {
		declare            func(text) text
		good, bad, problem string
	}{
		{func(f text) text { return f.Length(3) }, "äöü", "ab", "Text must have exactly 3 characters."},
		{func(f text) text { return f.Pattern(`a|ab`) }, "ab", "abc", "Text does not have the required format."},
		{func(f text) text { return f.Pattern(`\d+`).Message("pattern", "Digits only.") }, "12", "x12", "Digits only."},
		{func(f text) text { return f.StartsWith("SO-", "PO-") }, "PO-1", "so-1", "Text must start with one of these: SO-, PO-"},
		{func(f text) text { return f.EndsWith(".pdf").Trim() }, "a.pdf ", "a.pdf.exe", "Text must end with one of these: .pdf"},
		{func(f text) text { return f.NoneOf("admin") }, "admins", "Admin", "Text has a value that is reserved. Choose another."},
		{text.Alpha, "Zoë", "R2", "Text can have only letters."},
		{text.AlphaNumeric, "Ж2", "R-2", "Text can have only letters and digits."},
		{text.AlphaDash, "r-2_d", "r 2", "Text can have only letters, digits, hyphens and underscores."},
		{text.ASCII, "a~", "é", "Text can have only ASCII characters, so no accents or emoji."},
		{text.UUID, "123E4567-e89b-12d3-a456-426614174000", "123e4567", "Text must be a UUID such as 123e4567-e89b-12d3-a456-426614174000."},
		{text.IP, "2001:db8::1", "192.0.2.256", "Text must be an IP address such as 192.0.2.1."},
		{text.JSON, `{"a": 1}`, `{a: 1}`, "Text must be valid JSON."},
		{func(f text) text { return f.URL("sftp") }, "sftp://example.com", "https://example.com", "Text must be an address such as sftp://example.com."},
	} {
		admin, newest := gadgets(t, func(f *gadgetForm, g *gadget) { c.declare(f.Text(&g.Text)) })
		page := admin.Get("gadgets/create").Form().Set("text", c.bad).Submit().Expect(http.StatusUnprocessableEntity)
		testdb.Equal(t, page.Problem("text"), c.problem)
		page.Form().Set("text", c.good).Submit().Expect(http.StatusSeeOther)
		testdb.Equal(t, newest().Text, strings.TrimSpace(c.good))
	}
}

func TestATimeColumnThatCannotBeNullNeedsATime(t *testing.T) {
	t.Parallel()
	admin, _ := gadgets(t, func(f *gadgetForm, g *gadget) { f.Time(&g.Opens) })
	testdb.Equal(t, admin.Get("gadgets/create").Form().Submit().Problem("opens"), "Opens is required.")
}

func TestFixedKeysLetOnlyValuesChange(t *testing.T) {
	t.Parallel()
	admin, newest := gadgets(t, func(f *gadgetForm, g *gadget) {
		f.KeyValue(&g.Map).FixedKeys().Default(map[string]string{"height": "", "width": "1"})
	})
	page := admin.Get("gadgets/create")
	testdb.Equal(t, page.Find("tg-pairs button").Length(), 0)
	posted := page.Form()
	testdb.Equal(t, posted.Values["map"], []string{"height", "", "width", "1"})
	posted.Values["map"] = []string{"height", "2", "depth", "1"}
	testdb.Equal(t, posted.Submit().Problem("map"), "The keys of Map cannot be changed.")
	posted.Values["map"] = []string{"height", "2", "width", ""}
	posted.Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, newest().Map, map[string]string{"height": "2", "width": ""})
}

func TestTypedFieldsReachIntoAJSONColumn(t *testing.T) {
	t.Parallel()
	admin, newest := gadgets(t, func(f *gadgetForm, g *gadget) {
		f.Tags(panel.JSONPath(&g.Extra, "tags"))
		f.KeyValue(panel.JSONPath(&g.Extra, "sizes"))
		f.Time(panel.JSONPath(&g.Extra, "opens"))
		f.Color(panel.JSONPath(&g.Extra, "paint")).HSL()
		f.Slider(panel.JSONPath(&g.Extra, "level"))
	})
	posted := admin.Get("gadgets/create").Form().Set("extra.tags", "a,b").Set("extra.opens", "09:00").Set("extra.paint", "369").Set("extra.level", "7")
	posted.Values["extra.sizes"] = []string{"w", "1", "h", "2"}
	posted.Submit().Expect(http.StatusSeeOther)
	testdb.Equal(t, string(newest().Extra), `{"level":7,"opens":"09:00:00","paint":"hsl(210, 50%, 40%)","sizes":{"w":"1","h":"2"},"tags":["a","b"]}`)
}

func TestWrongTypedFieldsStopTheStart(t *testing.T) {
	t.Parallel()
	day := time.Date(2026, 3, 1, 0, 0, 0, 0, time.UTC)
	db := testdb.SQLite(t)
	for want, declare := range map[string]func(f *gadgetForm, g *gadget){
		`the pattern is not a regular expression`:                 func(f *gadgetForm, g *gadget) { f.Text(&g.Text).Pattern("(") },
		`a length must be at least 1, not 0`:                      func(f *gadgetForm, g *gadget) { f.Text(&g.Text).Length(0) },
		`at least 7 and at most 6 characters`:                     func(f *gadgetForm, g *gadget) { f.Text(&g.Short).Length(7) },
		`the rule needs at least one text`:                        func(f *gadgetForm, g *gadget) { f.Text(&g.Text).StartsWith() },
		`"https://" is not a scheme`:                              func(f *gadgetForm, g *gadget) { f.Text(&g.Text).URL("https://") },
		`the mask "###" is wrong: it has no 9, a or *`:            func(f *gadgetForm, g *gadget) { f.Text(&g.Text).Mask("###") },
		`makes texts of 7 characters, which gadget.Short`:         func(f *gadgetForm, g *gadget) { f.Text(&g.Short).Mask("999-999") },
		`gadget.Text is Unmasked but has no Mask`:                 func(f *gadgetForm, g *gadget) { f.Text(&g.Text).Unmasked() },
		`there is no icon "glob"`:                                 func(f *gadgetForm, g *gadget) { f.Text(&g.Text).PrefixIcon("glob") },
		`a textarea needs at least 1 row`:                         func(f *gadgetForm, g *gadget) { f.Textarea(&g.Text).Rows(0) },
		`gadget.Count is neither text nor bytes`:                  func(f *gadgetForm, g *gadget) { f.Password(&g.Count) },
		`gadget.Text is a password, which only the user can fill`: func(f *gadgetForm, g *gadget) { f.Password(&g.Text).Default("x") },
		`the step of gadget.Count must be above 0`:                func(f *gadgetForm, g *gadget) { f.Number(&g.Count).Step(0) },
		`steps of 0.5 from 0 need more than the 0 decimals`:       func(f *gadgetForm, g *gadget) { f.Slider(&g.Count).Step(0.5) },
		`has nowhere to go between 100 and 100`:                   func(f *gadgetForm, g *gadget) { f.Slider(&g.Count).Min(100) },
		`gadget.Text is not a number`:                             func(f *gadgetForm, g *gadget) { f.Slider(&g.Text).Calculator() },
		`Digits must be from 1 to 30, not 31`:                     func(f *gadgetForm, g *gadget) { f.Number(&g.Count).Calculator(form.Calculator{Digits: 31}) },
		`Separator must be "." or ",", not ";"`:                   func(f *gadgetForm, g *gadget) { f.Number(&g.Count).Calculator(form.Calculator{Separator: ";"}) },
		`there is no colour "pink"`: func(f *gadgetForm, g *gadget) {
			f.Number(&g.Count).Calculator(form.Calculator{Color: themes.Color("pink")})
		},
		`is after its Max, 2026-03-01`:                  func(f *gadgetForm, g *gadget) { f.Date(&g.At).Min(day.AddDate(0, 0, 1)).Max(day) },
		`has every day of the week disabled`:            func(f *gadgetForm, g *gadget) { f.Date(&g.At).DisabledWeekdays(0, 1, 2, 3, 4, 5, 6) },
		`7 is not a day of the week`:                    func(f *gadgetForm, g *gadget) { f.Date(&g.At).WeekStartsOn(7) },
		`a Date has no seconds`:                         func(f *gadgetForm, g *gadget) { f.Date(&g.At).Seconds() },
		`for a time.Time, use DateTime`:                 func(f *gadgetForm, g *gadget) { f.Time(&g.At) },
		`"9am" is not a time of day`:                    func(f *gadgetForm, g *gadget) { f.Time(&g.Text).Min("9am") },
		`10:00:00, is after its Max, 09:00:00`:          func(f *gadgetForm, g *gadget) { f.Time(&g.Text).Min("10:00").Max("9:00") },
		`holds 6 characters, which is too few`:          func(f *gadgetForm, g *gadget) { f.Time(&g.Short).Seconds() },
		`cannot hold a colour`:                          func(f *gadgetForm, g *gadget) { f.Color(&g.Count) },
		`"red" is not an opaque colour`:                 func(f *gadgetForm, g *gadget) { f.Color(&g.Paint).Swatches("red") },
		`gadget.Map is not a list of texts or numbers`:  func(f *gadgetForm, g *gadget) { f.Tags(&g.Map) },
		`gadget.Rows is not a list of texts or numbers`: func(f *gadgetForm, g *gadget) { f.Tags(&g.Rows) },
		`at least 3 and at most 2 tags`:                 func(f *gadgetForm, g *gadget) { f.Tags(&g.List).MinTags(3).MaxTags(2) },
		`the separator of tags cannot be empty`:         func(f *gadgetForm, g *gadget) { f.Tags(&g.Text).Separator("") },
		`gadget.List does not hold a JSON object`:       func(f *gadgetForm, g *gadget) { f.KeyValue(&g.List) },
	} {
		_, err := panel.New(db, panel.Config{Auth: auth.Passwords()}, resource.New[gadget]().Form(declare))
		if err == nil || !regexp.MustCompile(`^[^\n]*inputs_test\.go:\d+: [^\n]*`+regexp.QuoteMeta(want)+`[^\n]*$`).MatchString(err.Error()) {
			t.Errorf("got %v, want one mistake with its line that says %q", err, want)
		}
	}
}

// gadgetPage shows a standalone form with the text that its address names.
type gadgetPage struct{ form *form.Standalone[gadget] }

func (p gadgetPage) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/gadget/:text", Allow: panel.SignedIn, Handle: func(c *panel.Context) error {
		return c.Render(panel.Page{Title: "Gadget", Body: p.form.Show("", &gadget{Text: strings.TrimPrefix(c.Param("text"), "none")})})
	}})
}

func TestAFormInAViewCarriesNoPasswordThroughTheBrowser(t *testing.T) {
	t.Parallel()
	submitted := make(chan string, 1)
	alone := form.NewStandalone("gadget", func(f *gadgetForm, g *gadget) { f.Password(&g.Text) }).Allow(panel.SignedIn).
		Submit("Save", func(_ *panel.Context, g *gadget) error {
			submitted <- g.Text
			return nil
		})
	site := testpanel.Start(t, testdb.SQLite(t), panel.Config{}, alone, gadgetPage{alone})
	admin := site.Admin()
	admin.Get("gadget/stored").Expect(http.StatusInternalServerError)
	testdb.Contains(t, site.Log(), "gadget.Text is a password, and Show would send it to the browser")

	saved := admin.Get("gadget/none").Form().Set("text", "typed").Submit("Tungsten-Refresh", "-").Expect(http.StatusOK)
	testdb.Equal(t, <-submitted, "typed")
	saved.FormAt("form").Submit("Tungsten-Refresh", "-").Expect(http.StatusOK)
	testdb.Equal(t, <-submitted, "")
}
