package importer_test

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/plugins/importer"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/tree"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestRowsCreateAndUpdateRecords(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := open(t, db)
		first := "name, CODE ,Grade,Prìce,Deposit,Weight,Active,Since,Seen,Notes,Words,Maker,Topics\n" +
			`Lamp,00530,first CLASS,12.50,1.05,0.25,no,2026-03-31,2026-07-01 12:00,"two` + "\n" + `lines","x, y",müller & söhne,"Garden, Home"` + "\n" +
			"=1+1,,b,,,,,,2026-07-01T12:00:00Z,,,,\n" +
			`Desk,D,"Second, used",0,0,0,yes,,,,,Acme,home` + "\n"
		dry := s.run(first, importer.Options{DryRun: true})
		testdb.Equal(t, []any{counts(dry), dry.Written, s.names()}, []any{"3 0 0 0", false, ""})
		testdb.Equal(t, s.run(first, importer.Options{}).Written, true)
		testdb.Equal(t, s.stored(), []string{
			`Lamp|00530|a|12.5|105|0.25|false|2026-03-31T00:00:00|2026-07-01T10:00:00|"two\nlines"|[x y]||4|[{1 Home} {2 Garden}]`,
			`=1+1|-|b|0|0|0|true|-|2026-07-01T12:00:00|""|[]||-|[]`,
			`Desk|D|b|0|0|0|true|-|-|""|[]||1|[{1 Home}]`,
		})

		// By key, by the unique field, and new. An empty cell clears, and a missing column stays.
		report := s.run("ID,Code,Name,Maker ID,Topics,Sealed,Updated at\n2,E,Chair,3,,x,2020-01-01\n,00530,Lamp,,Home,y,\n,D,Desk,1,Home,,\n,F,Sofa,,,,\n", importer.Options{})
		testdb.Equal(t, counts(report), "1 2 1 0")
		testdb.Equal(t, report.Notes, []string{
			"The column “Updated at” is skipped: it goes to no field that can be written.", "Sealed is skipped in 1 row, for which the form hides or locks it.",
		})
		testdb.Equal(t, s.stored(), []string{
			`Lamp|00530|a|12.5|105|0.25|false|2026-03-31T00:00:00|2026-07-01T10:00:00|"two\nlines"|[x y]||-|[{1 Home}]`,
			`Chair|E|b|0|0|0|true|-|2026-07-01T12:00:00|""|[]|x|3|[]`,
			`Desk|D|b|0|0|0|true|-|-|""|[]||1|[{1 Home}]`,
			`Sofa|F||0|0|0|true|-|-|""|[]||-|[]`,
		})
	})
}

func TestAnExportImportedAgainChangesNoRecord(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := open(t, db)
		twice := time.Date(2026, 10, 25, 0, 30, 59, 999_000_000, time.UTC) // Berlin's clocks show this hour twice.
		for i, name := range []string{"00530", "=1+1", "+49 30 1234", "'@home", " padded ", "two\r\nlines", "東京 🙂", "TRUE", "", "1e5"} {
			testdb.Must(t, db.Create(&item{
				Name: name, Notes: name + "\n", Code: new(fmt.Sprint("0", i)), Grade: []grade{"a", "b", "gone", ""}[i%4], Price: decimal.New(int64(i*100_001-5), -2), Cents: i * 1001,
				Weight: float64(i) / 7, Since: new(time.Date(1899+i*20, 3, 4, 0, 0, 0, 0, time.UTC)), Seen: new(twice.Add(time.Duration(i) * time.Hour)),
				Words: []string{"a, b", "c"}[:i%3], MakerID: new(uint(1 + i%4)), Topics: []topic{{ID: 2, Name: "Garden"}, {ID: 1, Name: "Home"}}[:i%3],
			}).Error)
		}
		before, admin := s.items(), s.Admin()
		for _, address := range []string{"export.xlsx", "export.xlsx?totals=true", "export.csv", "export.csv?separator=semicolon", "export.csv?separator=tab"} {
			report := s.run(admin.Get("items/"+address).Body, importer.Options{})
			testdb.Equal(t, []any{address, counts(report), reasons(report)}, []any{address, "0 0 10 0", []string(nil)})
		}
		testdb.Equal(t, fmt.Sprint(s.items()[3].UpdatedAt), fmt.Sprint(before[3].UpdatedAt))
	})
}

const mixed = "ID,Name,Code,Price,Grade,Maker,Since,Active\n" +
	",Good,G,1,,,,\n" +
	",,,-1,,,,\n" +
	",x,,1,third,Nobody,,\n" +
	",x,,1,,Twin,,\n" +
	",x,,much,,,2026-02-30,maybe\n" +
	"99,x,,1,,,,\n" +
	",Again,G,1,,,,\n" +
	",Smith, John,,1,,,,yes\n" +
	",x,trashed,1,,,,\n" +
	",Fine,,2,,,,\n"

func TestRejectedRowsHaveReasonsAndComeBackAsAFile(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := open(t, db)
		testdb.Must(t, db.Create(&item{Code: new("trashed"), DeletedAt: gorm.DeletedAt{Time: time.Now(), Valid: true}}).Error)
		for _, options := range []importer.Options{{DryRun: true}, {}, goodRows} {
			report := s.run(mixed, options)
			testdb.Equal(t, reasons(report), []string{
				"3: Name is required. Price must be at least 0.",
				"4: Grade: “third” is not among the options. Maker: “Nobody” is not among the options.",
				"5: Maker: several are called “Twin”, so the name does not tell which is meant.",
				"6: Price: “much” is not a number. Since: “2026-02-30” is not a date. Active: “maybe” is neither yes nor no.",
				"7: No item has the ID “99”. Leave that cell empty to create one.",
				"8: Row 2 has the same Code.",
				"9: The row has more cells than the header. A text with the separator in it needs quotation marks.",
				"10: Code is already taken by a deleted record.",
			})
			testdb.Equal(t, []any{counts(report), report.Written, s.names()}, []any{"2 0 0 8", options.GoodRows, map[bool]string{true: "Good Fine"}[options.GoodRows]})
		}
		lines := strings.Split(s.rejected, "\n")
		testdb.Equal(t, lines[0], "\uFEFFRejected row,Why it was rejected,ID,Name,Code,Price,Grade,Maker,Since,Active,")
		testdb.Equal(t, len(lines), 10)

		again := s.run(strings.NewReplacer(",Twin,", ",Acme,", ",99,x,", ",,Fixed,").Replace(s.rejected), goodRows)
		testdb.Equal(t, []any{counts(again), again.Notes, s.names()}, []any{"2 1 0 5", []string(nil), "Again Fine x Fixed"})
		testdb.Equal(t, strings.Count(s.rejected, "Rejected row"), 1)
	})
}

func TestARepeatIsFoundHoweverFarItStandsFromTheFirst(t *testing.T) {
	t.Parallel()
	s := open(t, testdb.SQLite(t))
	testdb.Equal(t, reasons(s.run(numbered(1200)+"late,c2,\n", importer.Options{DryRun: true})), []string{"1202: Row 3 has the same Code."})
}

func TestAllOrNothingUndoesWhatAHookOrTheDatabaseRefusesLate(t *testing.T) {
	t.Parallel()
	hooked := items(func(f *form.Form[item], _ *item) {
		f.BeforeSave(func(c *panel.Context, i *item) error {
			if err := c.DB().Create(&topic{Name: i.Name}).Error; err != nil || i.Name != "n600" {
				return err
			}
			return panel.Halt("Not that one.")
		})
	})
	for reason, r := range map[string]*resource.Resource[item]{"Not that one.": hooked, "Name is already taken.": items()} {
		t.Run(reason, func(t *testing.T) {
			t.Parallel()
			testdb.Each(t, func(t *testing.T, db *gorm.DB) {
				s := open(t, db, r, importer.New[item]())
				testdb.Must(t, db.Exec("CREATE UNIQUE INDEX item_names ON items (name)").Error)
				testdb.Must(t, db.Create(&item{Name: "n600"}).Error)
				report := s.run(numbered(700), importer.Options{})
				testdb.Equal(t, []any{reasons(report), report.Written, s.names()}, []any{[]string{"601: " + reason}, false, "n600"})
				testdb.Equal(t, counts(s.run(numbered(700), goodRows)), "699 0 0 1")
				var topics int64
				testdb.Must(t, db.Model(&topic{}).Count(&topics).Error)
				testdb.Equal(t, []int{len(s.items()), int(topics)}, []int{700, map[bool]int{true: 701, false: 2}[r == hooked]})
			})
		})
	}
}

func TestRowsKeepToAbilitiesPoliciesAndScopes(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := open(t, db, importer.New[item](),
			items().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("name <> 'hidden'") }).
				Policy(access.Update, func(_ *panel.Context, i *item) bool { return i.Name != "locked" }).
				Policy(access.Create, func(_ *panel.Context, i *item) bool { return i.Name != "forbidden" }),
			resource.New[maker]().Scope(func(_ *panel.Context, query *gorm.DB) *gorm.DB { return query.Where("id > 2") }))
		testdb.Must(t, db.Create([]item{{Name: "hidden", Code: new("H")}, {Name: "locked"}, {Name: "open"}}).Error)
		const file = "ID,Name,Code,Maker\n1,a,,\n,b,H,\n2,c,,\n,forbidden,,\n,d,,Acme\n3,e,,Twin\n,f,,\n"
		rules := s.Panel.Access()
		s.user = s.Account("clerk")
		testdb.Must(t, rules.Grant("clerk", "items", access.View, access.Update))
		_, err := s.tryInto("items", file, goodRows)
		testdb.Equal(t, errors.Is(err, panel.ErrForbidden), true)

		testdb.Must(t, rules.Grant("clerk", "items", access.Import))
		testdb.Equal(t, counts(s.run(file, importer.Options{DryRun: true})), "0 1 0 6")
		testdb.Must(t, rules.Grant("clerk", "items", access.Create))
		testdb.Equal(t, counts(s.run(file, importer.Options{DryRun: true})), "1 1 0 5")
		testdb.Equal(t, counts(s.run(file, goodRows)), "1 1 0 5")
		testdb.Equal(t, []any{s.names(), *s.items()[2].MakerID}, []any{"hidden locked e f", uint(3)})
	})
}

type rate struct {
	Country string `gorm:"primaryKey;size:4"`
	Year    int    `gorm:"primaryKey;autoIncrement:false"`
	Percent int
	Source  string `gorm:"size:20;default:(lower('LAW'))"`
}

func TestAKeyThatTheFormSetsCreatesItsRecord(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, db.AutoMigrate(&rate{}))
		testdb.Must(t, db.Create(&rate{Country: "D/E", Year: 2025, Percent: 16}).Error)
		s := open(t, db, resource.New[rate](), importer.New[rate]())
		report, err := s.tryInto("rates", "Country,Year,Percent,Source\nD/E,2025,19,law\nD/E,2026,0,guess\nFI,2025,24,\nD/E,2026,1,\nSE,2025,25,web\n", goodRows)
		testdb.Must(t, err)
		testdb.Equal(t, []any{counts(report), reasons(report)}, []any{"3 1 0 1", []string{"5: Row 3 has the same Country."}})
		var all []rate
		testdb.Must(t, db.Order("country, year").Find(&all).Error)
		testdb.Equal(t, all, []rate{{"D/E", 2025, 19, "law"}, {"D/E", 2026, 0, "guess"}, {"FI", 2025, 24, "law"}, {"SE", 2025, 25, "web"}})
	})
}

type branch struct {
	ID       uint
	Name     string
	Position int
	ParentID *uint
	Parent   *branch
}

func TestARowCanNameAnEarlierOneAsItsParent(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, db.AutoMigrate(&branch{}))
		s := open(t, db, resource.New[branch]().Tree(func(t *tree.Tree[branch], b *branch) { t.Order(&b.Position) }), importer.New[branch]())
		report, err := s.tryInto("branches", "Name,Parent\nRoot,\nLimb,Root\nTwig,Limb\nOther,Root\n", importer.Options{})
		testdb.Must(t, err)
		testdb.Equal(t, []any{counts(report), report.Written}, []any{"4 0 0 0", true})
		testdb.Equal(t, s.Admin().Get("branches/export.csv?tree=true&columns=-position").CSV()[1:], [][]string{
			{"1", "1", "Root", ""}, {"2", "2", "Limb", "Root"}, {"3", "3", "Twig", "Limb"}, {"4", "2", "Other", "Root"},
		})
		report, err = s.tryInto("branches", "ID,Parent\n1,Twig\n", goodRows)
		testdb.Must(t, err)
		testdb.Equal(t, counts(report), "0 0 0 1")
	})
}

func TestAnImportCostsFewStatements(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	reads, writes := testdb.Record(t, db), testdb.RecordWrites(t, db)
	s := open(t, db)
	for _, want := range []string{"2000 0 0 0", "0 0 2000 0"} {
		reads.Take()
		writes.Take()
		testdb.Equal(t, counts(s.run(numbered(2000), goodRows)), want)
		if read, written := len(reads.Take()), len(writes.Take()); read > 50 || written > 100 {
			t.Errorf("2,000 rows took %d reads and %d writes", read, written)
		}
	}
}

func TestALargeRelationIsSearchedForTheNamesInTheFile(t *testing.T) {
	t.Parallel()
	s := open(t, testdb.SQLite(t))
	testdb.Must(t, s.db.Exec("WITH RECURSIVE n(i) AS (SELECT 5 UNION ALL SELECT i + 1 FROM n WHERE i < 50100) INSERT INTO makers SELECT i, 'm' || i FROM n").Error)
	testdb.Equal(t, counts(s.run("Name,Maker\na,m50100\nb,Twin\nc,m1\n", goodRows)), "1 0 0 2")
	testdb.Equal(t, *s.items()[0].MakerID, 50100)
}

// New records are checked side by side and inserted behind their validation, which must not share a statement's connection.
func TestConcurrentChecksAndInsertsKeepTheRowsInOrder(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		s := open(t, db, importer.New[item](), items(func(f *form.Form[item], _ *item) {
			f.Placeholder("Asks the database", func(*panel.Context) string { return "" }).VisibleFunc(func(c *panel.Context) bool {
				var makers int64
				if strings.HasSuffix(f.Draft(c).Name, "7") {
					testdb.Must(t, c.DB().Model(&maker{}).Count(&makers).Error)
				}
				return makers > 0
			})
		}))
		var file strings.Builder
		file.WriteString("Name,Code,Maker\n")
		for n := range 450 {
			fmt.Fprintf(&file, "n%d,c%d,Acme\n", n, n)
		}
		wrong := strings.NewReplacer("n20,", ",", "n430,", ",").Replace(file.String())
		testdb.Equal(t, s.run(wrong, importer.Options{}).Rejects, []importer.Reject{{Row: 22, Reason: "Name is required."}, {Row: 432, Reason: "Name is required."}})
		testdb.Equal(t, s.run(file.String(), importer.Options{}).Created, 450)
		for n, stored := range s.items() {
			testdb.Equal(t, []any{stored.Name, *stored.Code, *stored.MakerID}, []any{fmt.Sprint("n", n), fmt.Sprint("c", n), uint(1)})
		}
	})
}
