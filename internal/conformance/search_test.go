package conformance

import (
	"net/http"
	"net/url"
	"slices"
	"strings"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

type phrase struct {
	ID      uint
	Text    string
	Year    int
	Hidden  string
	Address map[string]any `gorm:"serializer:json"`
}

func TestSearchFindsWhatPeopleType(t *testing.T) {
	t.Parallel()
	long := strings.Repeat("abcdefghij", 25)
	texts := []string{
		"Gonçalves", "GONCALVES", "Bjørn", "Łódź", "МОСКВА", "Ἀθήνα", "東京 🙂", "100% wool", "1000 wool", "a_b", "axb", `back\slash`,
		"it's", `"quoted"`, "[x]", "x*y", "why?", "(a|b)", "^$", "a.c", "abc", "x{2}", "#1", "two\nlines", long, long[:100] + "-" + long[100:],
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &phrase{})
		var rows []phrase
		for _, text := range texts {
			rows = append(rows, phrase{Text: text, Year: 7, Hidden: "unlisted"})
		}
		insert(t, db, append(rows,
			phrase{Text: "flat", Year: 1987, Address: map[string]any{"city": "Berlin"}},
			phrase{Text: "shop", Year: 7, Address: map[string]any{"city": "München"}},
		))
		s := serve(t, db, resource.New[phrase]().Table(func(t *table.Table[phrase], p *phrase) {
			t.Text(&p.Text).Searchable()
			t.Text(&p.Year).Searchable()
			t.Text(&p.Address).Searchable()
			t.Text(&p.Hidden)
		}))
		finds := func(behaviour string, searches map[string][]string) {
			s.run(behaviour, func(t *testing.T, admin *client) {
				for search, want := range searches {
					expectRows(t, admin, "phrases?search="+url.QueryEscape(search), "text", want...)
				}
			})
		}
		finds("case and accents do not matter", map[string][]string{
			"goncalves": {"Gonçalves", "GONCALVES"}, "GONÇALVES": {"Gonçalves", "GONCALVES"}, "gonc\u0327alves": {"Gonçalves", "GONCALVES"},
			"bjorn": {"Bjørn"}, "lodz": {"Łódź"}, "москва": {"МОСКВА"}, "αθηνα": {"Ἀθήνα"}, "京": {"東京 🙂"}, "🙂": {"東京 🙂"}, "🙃": nil,
		})
		finds("no character is a wildcard", map[string][]string{
			"100%": {"100% wool"}, "%": {"100% wool"}, "a_b": {"a_b"}, "_": {"a_b"}, `k\s`: {`back\slash`}, `\`: {`back\slash`},
			"'": {"it's"}, `"quo`: {`"quoted"`}, "[x]": {"[x]"}, "]": {"[x]"}, "*": {"x*y"}, "?": {"why?"}, "(a|b)": {"(a|b)"},
			"^$": {"^$"}, "a.c": {"a.c"}, "x{2}": {"x{2}"}, "#": {"#1"}, "***=": nil, "(?i)abc": nil,
		})
		finds("each word must match some searchable column", map[string][]string{
			"wool 100": {"100% wool", "1000 wool"}, "  flat \t 1987 ": {"flat"}, "flat wool": nil, "lines two": {"two\nlines"}, "unlisted": nil,
		})
		finds("a JSON column is searched", map[string][]string{"berlin": {"flat"}, "munchen": {"shop"}})
		s.run("a long word is found", func(t *testing.T, admin *client) {
			if got := values(admin.List("phrases?search="+strings.ToUpper(long)), "text"); !slices.Contains(got, long) {
				t.Errorf("found %q", got)
			}
		})
		s.run("a search at the length limit is answered", func(t *testing.T, admin *client) {
			var words []string
			for r := range rune(250) {
				words = append(words, string('一'+r))
			}
			expectRows(t, admin, "phrases?search="+strings.Repeat("o", 500), "text")
			expectRows(t, admin, "phrases?search="+url.QueryEscape(strings.Repeat("α", 500)), "text")
			expectRows(t, admin, "phrases?search="+url.QueryEscape(strings.Join(words, " ")), "text")
		})
		s.run("a blank search keeps all rows", func(t *testing.T, admin *client) {
			testdb.Equal(t, admin.List("phrases?search=+++").Meta.Pagination.Total, len(texts)+2)
		})
		s.run("a search without matches offers the way back", func(t *testing.T, admin *client) {
			page := admin.Get("phrases?search=zzz").Expect(http.StatusOK)
			testdb.Contains(t, page.Text(".tg-empty"), "No phrases match")
			testdb.Equal(t, len(page.Click(".tg-empty a").Rows()), 10)
		})
	})
}
