package shop

import (
	"strconv"
	"strings"
	"time"

	"github.com/a-h/templ"
	"github.com/shopspring/decimal"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Samples has a field for every type of input.
type Samples struct {
	Title, Slug, Email, Website, Phone, TaxCode, Wood string `json:",omitempty"`
	Password, PasswordAgain                           string `json:",omitempty"`
	Remarks, Reference, Source                        string `json:",omitempty"`

	Weight, Price   decimal.Decimal `json:",omitzero"`
	Discount, Stars int             `json:",omitzero"`
	Day, Moment     time.Time       `json:",omitzero"`
	Opens, Colour   string          `json:",omitempty"`

	Status                   Status            `json:",omitempty"`
	CustomerID               uint              `json:",omitzero"`
	ProductIDs               []uint            `json:",omitempty"`
	CategoryIDs              []uint            `json:",omitempty"`
	Room                     string            `json:",omitempty"`
	Shipping, Finish, Vat    string            `json:",omitempty"`
	Extras, Weekdays, Labels []string          `json:",omitempty"`
	Business, Terms          bool              `json:",omitzero"`
	Attributes               map[string]string `json:",omitempty"`

	Story, Readme, Manual string   `json:",omitempty"`
	Photos                []string `json:",omitempty"`

	Rooms  []Room  `json:",omitempty"`
	Blocks []Block `json:",omitempty"`
}

// Room is an item of a repeater.
type Room struct {
	Name   string
	Floor  int
	Pieces []Piece
}

// Piece is an item of a repeater inside a room.
type Piece struct {
	Name  string
	Count int
}

// Block is an item of a builder.
type Block struct {
	Type, Text string
	Level      int    `json:",omitzero"`
	Source     string `json:",omitempty"`
}

func galleryFields(f *form.Form[Samples], s *Samples) {
	tab := func(label, icon string, fields func(*form.Form[Samples], *Samples)) {
		f.Tab(label, func() { fields(f, s) }).Icon(icon)
	}
	f.Tabs(func() {
		tab("Text", "pencil", textSamples)
		tab("Numbers and dates", "calculator", numberSamples)
		tab("Choices", "list-bullet", choiceSamples)
		tab("Content and files", "photo", contentSamples)
		tab("Repeaters", "queue-list", repeaterSamples)
		tab("Layouts", "squares-2x2", layoutSamples)
	})
}

func textSamples(f *form.Form[Samples], s *Samples) {
	f.Text(&s.Title).Required().MaxLength(60).Live().Default("A sample title").
		HintFunc(func(c *panel.Context) string { return strconv.Itoa(len([]rune(f.Draft(c).Title))) + " of 60" })
	f.Text(&s.Slug).Prefix("/blog/").Help("This follows the title, until you type your own.").
		Follow(func(c *panel.Context) any {
			return strings.Join(strings.Fields(strings.ToLower(f.Draft(c).Title)), "-")
		})
	f.Text(&s.Email).Email().PrefixIcon("envelope").ValidateOnBlur().Hint("Checked as you leave it")
	f.Text(&s.Website).URL().SuffixIcon("globe-alt").Placeholder("https://example.com")
	f.Text(&s.Phone).Phone().PrefixIcon("phone")
	f.Text(&s.TaxCode).Mask("aa-999 999").Placeholder("DE-123 456")
	f.Password(&s.Password).MinLength(8)
	f.Password(&s.PasswordAgain).Same(&s.Password)
	f.Text(&s.Wood).Suggestions("Ash", "Beech", "Birch", "Oak", "Walnut").Hint("With suggestions")
	f.Text(&s.Reference).ReadOnly().Default("REF-0001").Hint("Read-only")
	f.Textarea(&s.Remarks).Rows(2)
	f.Hidden(&s.Source).Default("gallery")
}

func numberSamples(f *form.Form[Samples], s *Samples) {
	f.Number(&s.Weight).Min(0).Step(0.5).Suffix("kg")
	f.Money(&s.Price, currency).Min(0).Default(120).Live().Calculator()
	f.Slider(&s.Discount).Max(50).Step(5).Suffix("%").Default(10)
	f.Placeholder("Price after the discount", func(c *panel.Context) string {
		s := f.Draft(c)
		return c.Locale().Money(s.Price.Mul(decimal.New(int64(100-s.Discount), -2)), "$", 2)
	})
	f.Date(&s.Day).MinFunc(func(*panel.Context) time.Time { return time.Now() }).
		DisabledWeekdays(time.Saturday, time.Sunday).Help("A weekday, from today on.")
	f.DateTime(&s.Moment)
	f.Time(&s.Opens).Min("06:00").Max("12:00")
	form.Custom(f, &s.Stars, starRating).Hint("A field of the shop's own")
}

func choiceSamples(f *form.Form[Samples], s *Samples) {
	f.Select(&s.Finish).Options(
		panel.Option{Value: "oiled", Label: "Oiled", Group: "Natural"}, panel.Option{Value: "waxed", Label: "Waxed", Group: "Natural"},
		panel.Option{Value: "white", Label: "White", Group: "Painted"}, panel.Option{Value: "black", Label: "Black", Group: "Painted"},
	)
	f.Select(&s.CustomerID).From(&Customer{}).Searchable().Hint("Searched on the server")
	product := &Product{}
	f.MultiSelect(&s.ProductIDs).From(product).GroupBy(&product.Category.Name).Label("Products")
	f.TreeSelect(&s.Room).LeavesOnly().Disable("attic").Options(
		panel.Option{Value: "inside", Label: "Inside", Icon: "home", Children: []panel.Option{
			{Value: "kitchen", Label: "Kitchen"}, {Value: "study", Label: "Study"}, {Value: "attic", Label: "Attic", Description: "No lift"},
		}},
		panel.Option{Value: "outside", Label: "Outside", Icon: "sun", Children: []panel.Option{{Value: "balcony", Label: "Balcony"}, {Value: "garden", Label: "Garden"}}},
	)
	f.TreeMultiSelect(&s.CategoryIDs).From(&Category{}).Label("Categories")
	f.Tags(&s.Labels).Suggestions("handmade", "outdoor", "recycled")
	f.Radio(&s.Shipping).Required().Default("standard").Options(
		panel.Option{Value: "standard", Label: "Standard", Description: "Five to seven days"},
		panel.Option{Value: "express", Label: "Express", Description: "The next working day"},
	)
	f.CheckboxList(&s.Extras).Values("Assembly", "Care kit", "Felt pads", "Gift wrap", "Old furniture taken", "Wall anchors").Columns(2)
	f.ToggleButtons(&s.Status).Default(New).FullWidth()
	f.MultiToggleButtons(&s.Weekdays).Values("Mon", "Tue", "Wed", "Thu", "Fri")
	f.Color(&s.Colour).Default("#4f46e5")
	f.KeyValue(&s.Attributes).Default(map[string]string{"Width": "120 cm"})
}

func contentSamples(f *form.Form[Samples], s *Samples) {
	f.RichText(&s.Story)
	f.Markdown(&s.Readme)
	f.Image(&s.Photos).Multiple().MaxFiles(6)
	f.File(&s.Manual).Accept("application/pdf")
}

func repeaterSamples(f *form.Form[Samples], s *Samples) {
	form.Repeater(f, &s.Rooms, func(f *form.Form[Room], r *Room) {
		f.ItemLabel(func(c *panel.Context) string { return f.Draft(c).Name })
		f.Text(&r.Name).Required().Distinct().Default("Kitchen")
		f.Number(&r.Floor).Calculator()
		form.Repeater(f, &r.Pieces, func(f *form.Form[Piece], p *Piece) {
			f.Text(&p.Name).Required().Span(3)
			f.Number(&p.Count).Min(1).Default(1)
		}).Table()
	}).Min(1).Max(5).Cloneable().Collapsible()

	form.Builder(f, &s.Blocks, func(f *form.Form[Block], b *Block) {
		f.Block(&b.Type, "heading", func() {
			f.Text(&b.Text).Required()
			f.ToggleButtons(&b.Level).Values(2, 3, 4).Required().Default(2)
		}).Icon("h1")
		f.Block(&b.Type, "paragraph", func() { f.Textarea(&b.Text) }).Icon("bars-3-bottom-left")
		f.Block(&b.Type, "quote", func() {
			f.Textarea(&b.Text).Rows(2)
			f.Text(&b.Source)
		}).Icon("chat-bubble-bottom-center-text")
	}).Cloneable()
}

func layoutSamples(f *form.Form[Samples], s *Samples) {
	note := func(label, text string) { f.Placeholder(label, func(*panel.Context) string { return text }) }
	f.Grid(3, func() {
		note("A grid", "Three columns on a wide screen")
		note("On a tablet", "Two columns")
		note("On a phone", "One column")
	})
	f.Fieldset("A fieldset", func() {
		f.Toggle(&s.Business).Label("This is a business").FullWidth()
		f.Text(&s.Vat).Label("VAT number").Required().VisibleFunc(func(c *panel.Context) bool { return f.Draft(c).Business })
	})
	f.Section("A section that folds", func() { f.Checkbox(&s.Terms).Label("I have read the sample terms") }).
		Description("An error inside opens it.").Icon("document-text").Collapsed()
	f.Section("A section aside", func() { note("Its fields", "stand in the card") }).Description("Its heading stands beside it.").Aside()
}

// Fitting is a visit to measure a room.
type Fitting struct {
	Name, Email           string
	Country, Region, City string
	Day                   time.Time
}

func fittingWizard(f *form.Form[Fitting], v *Fitting) {
	f.Wizard(func() {
		f.Step("Contact", func() {
			f.Text(&v.Name).Required()
			f.Text(&v.Email).Email().Required()
		}).Description("Who to ask for")
		f.Step("Place", func() {
			f.Select(&v.Country).Options(countries()...).Required()
			f.Select(&v.Region).Required().OptionsFunc(func(c *panel.Context) []panel.Option { return regionsOf(f.Draft(c).Country) })
			f.Select(&v.City).Required().OptionsFunc(func(c *panel.Context) []panel.Option {
				return citiesOf(f.Draft(c).Country, f.Draft(c).Region)
			})
		}).Description("Where to measure").Columns(3)
		f.Step("Day", func() {
			f.Date(&v.Day).Required()
			f.Content("", func(*panel.Context) templ.Component {
				return themes.Alert(themes.Notice{Title: "This is only a sample", Text: "Nobody will come.", Color: themes.Info})
			})
		}).Description("When to come")
	})
}
