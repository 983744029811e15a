package importer_test

import (
	"fmt"
	"io"
	"strings"
	"testing"
	"time"
	_ "time/tzdata" // The tests must not depend on the zones that a system has.

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/plugins/importer"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

type grade string

func (grade) Options() []panel.Option {
	return []panel.Option{{Value: grade("a"), Label: "First class"}, {Value: grade("b"), Label: "Second, used"}}
}

type maker struct {
	ID   uint
	Name string
}

type topic struct {
	ID   uint
	Name string
}

type item struct {
	ID        uint
	Name      string          `gorm:"size:40"`
	Code      *string         `gorm:"size:20;uniqueIndex"`
	Grade     grade           `gorm:"size:4"`
	Price     decimal.Decimal `gorm:"type:decimal(12,2)"`
	Cents     int
	Weight    float64
	Active    bool       `gorm:"default:true"`
	Since     *time.Time `gorm:"type:date"`
	Seen      *time.Time
	Notes     string
	Words     []string `gorm:"serializer:json"`
	Sealed    string
	MakerID   *uint
	Maker     *maker
	Topics    []topic `gorm:"many2many:item_topics"`
	UpdatedAt time.Time
	DeletedAt gorm.DeletedAt
}

// items declares the resource, with more for its form.
func items(more ...func(f *form.Form[item], i *item)) *resource.Resource[item] {
	return resource.New[item]().
		Table(func(t *table.Table[item], i *item) {
			t.Text(&i.Name)
			t.Text(&i.Code)
			t.Badge(&i.Grade)
			t.Money(&i.Price, "USD").Summarize(table.Sum)
			t.Money(&i.Cents, "USD").MinorUnits().Label("Deposit")
			t.Number(&i.Weight)
			t.Boolean(&i.Active)
			t.Date(&i.Since)
			t.DateTime(&i.Seen)
			t.Text(&i.Notes)
			t.Tags(&i.Words)
			t.Text(&i.Maker)
			t.Tags(&i.Topics)
			t.DateTime(&i.UpdatedAt)
		}).
		Form(func(f *form.Form[item], i *item) {
			f.Text(&i.Name).Required()
			f.Text(&i.Code)
			f.Select(&i.Grade)
			f.Money(&i.Price, "USD").Min(0)
			f.Money(&i.Cents, "USD").MinorUnits()
			f.Number(&i.Weight)
			f.Toggle(&i.Active)
			f.Date(&i.Since)
			f.DateTime(&i.Seen)
			f.Textarea(&i.Notes)
			f.Tags(&i.Words)
			f.Text(&i.Sealed).DisabledFunc(func(c *panel.Context) bool { return f.Draft(c).Grade == "a" })
			f.Select(&i.Maker)
			f.MultiSelect(&i.Topics)
			for _, declare := range more {
				declare(f, i)
			}
		})
}

type store struct {
	*testpanel.Site
	t  *testing.T
	db *gorm.DB
	// user is the one who imports.
	user *panel.User
	// rejected is the last file of rejected rows.
	rejected string
}

// open has the makers 1 Acme, 2 Twin, 3 Twin and 4 Müller & Söhne, and the topics 1 Home and 2 Garden. Its zone is Berlin's.
func open(t *testing.T, db *gorm.DB, plugins ...panel.Plugin) *store {
	testdb.Must(t, db.AutoMigrate(&item{}))
	testdb.Must(t, db.Create([]maker{{Name: "Acme"}, {Name: "Twin"}, {Name: "Twin"}, {Name: "Müller & Söhne"}}).Error)
	testdb.Must(t, db.Create([]topic{{Name: "Home"}, {Name: "Garden"}}).Error)
	if plugins == nil {
		plugins = []panel.Plugin{items(), importer.New[item]()}
	}
	zone, err := time.LoadLocation("Europe/Berlin")
	testdb.Must(t, err)
	site := testpanel.Start(t, db, panel.Config{TimeZone: zone}, plugins...)
	// A panel writes as it begins to serve, which a test's long transaction must not keep it from.
	site.Stranger().Get("login")
	return &store{Site: site, t: t, db: db, user: panel.Operator}
}

func (s *store) tryInto(slug, content string, options importer.Options) (report importer.Report, err error) {
	options.Rejected = func(_ string, write func(io.Writer) error) error {
		var file strings.Builder
		defer func() { s.rejected = file.String() }()
		return write(&file)
	}
	err = s.Panel.As(s.t.Context(), s.user, func(c *panel.Context) (err error) {
		report, err = importer.Run(c, slug, strings.NewReader(content), int64(len(content)), options)
		return err
	})
	return report, err
}

func (s *store) run(content string, options importer.Options) importer.Report {
	s.t.Helper()
	report, err := s.tryInto("items", content, options)
	testdb.Must(s.t, err)
	return report
}

func (s *store) refusal(content string, options importer.Options) string {
	s.t.Helper()
	_, err := s.tryInto("items", content, options)
	if err == nil {
		s.t.Fatalf("the file was taken: %.80q", content)
	}
	return err.Error()
}

var goodRows = importer.Options{GoodRows: true}

// counts are those created, updated, unchanged and rejected.
func counts(r importer.Report) string {
	return fmt.Sprint(r.Created, r.Updated, r.Unchanged, r.Rejected)
}

func reasons(r importer.Report) (all []string) {
	for _, reject := range r.Rejects {
		all = append(all, fmt.Sprint(reject.Row, ": ", reject.Reason))
	}
	return all
}

func (s *store) items() (all []item) {
	testdb.Must(s.t, s.db.Preload("Topics").Order("id").Find(&all).Error)
	return all
}

func or[V any](pointer *V) any {
	if pointer == nil {
		return "-"
	}
	if t, ok := any(pointer).(*time.Time); ok {
		return t.UTC().Format("2006-01-02T15:04:05.999999999")
	}
	return *pointer
}

// stored writes each item but for its key.
func (s *store) stored() (all []string) {
	for _, i := range s.items() {
		all = append(all, fmt.Sprintf("%s|%v|%s|%s|%d|%v|%v|%v|%v|%q|%v|%s|%v|%v",
			i.Name, or(i.Code), i.Grade, i.Price, i.Cents, i.Weight, i.Active, or(i.Since), or(i.Seen), i.Notes, i.Words, i.Sealed, or(i.MakerID), i.Topics))
	}
	return all
}

func (s *store) names() string {
	var names []string
	for _, i := range s.items() {
		names = append(names, i.Name)
	}
	return strings.Join(names, " ")
}

// numbered returns a file with the rows n1, n2 and so on.
func numbered(rows int) string {
	var file strings.Builder
	file.WriteString("Name,Code,Maker\n")
	for i := 1; i <= rows; i++ {
		fmt.Fprintf(&file, "n%d,c%d,Acme\n", i, i)
	}
	return file.String()
}
