package table_test

import (
	"fmt"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/table"
)

// ruleAt writes a rule that is given as its field, its operator and its values, with bars between them.
func ruleAt(path, rule string) string {
	words := strings.Split(rule, "|")
	name := "filter[rules][" + path + "]"
	params := url.Values{name + "[field]": words[:1], name + "[op]": words[1:2], name + "[value]": words[2:]}
	if strings.HasSuffix(words[1], "between") && len(words) == 4 {
		params[name+"[value]"], params[name+"[to]"] = words[2:3], words[3:]
	}
	return params.Encode()
}

func ruleList() panel.Plugin {
	return filterList("posts", func(t *filterTable, p *filterPost) {
		t.Text(&p.Title)
		t.Badge(&p.Status)
		t.Boolean(&p.Pinned)
		t.Money(&p.Price, "USD")
		t.Money(&p.Cents, "EUR").MinorUnits()
		t.DateTime(&p.At)
		t.Number(panel.JSONPath(&p.Extra, "size"))
		t.Number(&p.Ratio).VisibleFunc(func(*panel.Context) bool { return false })
		t.Text(table.Computed("Shout", func(*panel.Context, *filterPost) string { return "!" }))
		rules := t.QueryBuilder()
		for _, target := range []any{
			&p.Day, &p.Author, &p.Author.Name, &p.Tags, &p.Notes, &p.Ratio, panel.JSONPath(&p.Extra, "kind"),
			table.EachOf(&p.Notes, func(n *filterNote) any { return &n.Stars }), table.SQL[decimal.Decimal]("Triple", "price * ?", 3),
			table.SQL[string]("Upper", "UPPER(status)"), table.MaxOf(&p.Notes, func(n *filterNote) any { return &n.Stars }),
		} {
			rules.Field(target)
		}
		rules.Field(&p.Author.Country).Label("Land").Values("Norway", "Brazil")
		rules.Field(&p.Author.City).VisibleFunc(func(*panel.Context) bool { return false })
	})
}

func TestEachOperatorKeepsItsRowsAndItsNegationAllOthers(t *testing.T) {
	t.Parallel()
	keys := map[string]string{
		"title|contains|CAFE": "1 2", "title|contains|e au": "1", "title|contains|au cafe": "", "title|contains|%": "2",
		"title|equals|cafe au LAIT": "1", "title|equals|lait": "", "title|equals|cafe": "", "title|starts|cafe": "1", "title|starts|lait": "3",
		"title|ends|lait": "1", "title|ends|café": "2", "title|ends|the longer café au lait": "", "title|empty": "4 5",
		"status|any_of|paid": "1 3", "status|any_of|paid|new": "1 2 3 4", "status|empty": "5",
		"pinned|true": "1 3", "pinned|false": "2", "pinned|empty": "4 5",
		"price|equals|0.1": "1", "price|equals|0.10000000000000000001": "", "price|gt|19.99": "3", "price|gte|19.99": "2 3", "price|lt|0.1": "4",
		"price|lte|19.989": "1 4", "price|between|0.1|19.99": "1 2", "price|between|20|0": "", "price|empty": "5",
		"cents|equals|12.5": "1", "cents|gt|12.505": "2", "cents|lt|0": "3", "cents|lt|1e25": "1 2 3 4 5",
		"triple|equals|0.3": "1", "triple|lte|0.3": "1 4", "upper|starts|pa": "1 3", "upper|empty": "5", "notes_max_stars|gte|3": "1",
		"extra.size|gt|9.5": "2", "extra.size|empty": "3 4 5", "extra.kind|equals|CUP": "1",
		"at|on|" + filterDate(0): "1", "at|before|" + filterDate(0): "2 3 4", "at|after|" + filterDate(-1): "1", "at|after|9999-12-31": "", "at|before|0002-01-01": "",
		"at|between|" + filterDate(-7) + "|" + filterDate(-1): "2 3", "at|during|yesterday": "2", "at|in_last|7": "1 2", "at|in_last|8": "1 2 3",
		"at|older_than|6": "3 4", "at|older_than|7": "4", "at|empty": "5",
		"day|on|" + filterDate(-1): "2", "day|during|today": "1", "day|in_next|3": "1", "day|in_next|4": "1 3", "day|empty": "4 5",
		"author|any_of|1|3": "1 3 4", "author|empty": "5", "author.name|starts|bjorn": "2", "author.name|empty": "5", "author.country|any_of|Norway": "1 2 4",
		"tags|any_of|1|2": "1 2", "tags|all_of|1|2": "1", "tags|empty": "4 5", "tags|count_equals|1": "2 3", "tags|count_gte|2": "1", "tags|count_lte|0": "4 5",
		"notes|empty": "3 4 5", "notes|count_equals|1": "2", "notes.stars|gte|2": "1 2", "notes.stars|between|3|4": "", "notes.stars|equals|1": "1",
	}
	negations := map[string]string{"any_of": "none_of"}
	for operator := range strings.FieldsSeq("contains equals starts ends empty between on during in_last true") {
		negations[operator] = "not_" + operator
	}
	queries := map[string]string{}
	for rule, want := range keys {
		queries[ruleAt("1", rule)] = want
		if words := strings.Split(rule, "|"); negations[words[1]] != "" {
			var others []string
			for key := range strings.FieldsSeq("1 2 3 4 5") {
				if !strings.Contains(want, key) {
					others = append(others, key)
				}
			}
			words[1] = negations[words[1]]
			queries[ruleAt("1", strings.Join(words, "|"))] = strings.Join(others, " ")
		}
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := filterSite(t, db, ruleList())
		filterExpect(t, admin, "posts?", queries)

		long := strings.Repeat("ab", 120)
		testdb.Must(t, db.Create(&filterPost{ID: 6, Title: new("é" + long + "z")}).Error)
		filterExpect(t, admin, "posts?", map[string]string{
			ruleAt("1", "title|equals|E"+long+"Z"): "6", ruleAt("1", "title|equals|e"+long): "", ruleAt("1", "title|starts|e"+long): "6",
			ruleAt("1", "title|ends|"+long+"z"): "6", ruleAt("1", "title|ends|"+long): "",
		})
	})
}

func ruleJoin(parts ...string) string { return strings.Join(parts, "&") }

func TestRulesCombineInGroups(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		paid, cheap := ruleAt("1", "status|any_of|paid"), ruleAt("2", "price|lt|1")
		const either = "filter[rules][match]=any"
		filterExpect(t, filterSite(t, db, ruleList()), "posts?", map[string]string{
			ruleJoin(either, ruleAt("1", "author.name|equals|luis"), ruleAt("2", "notes.stars|gt|4")): "1 3",
			ruleJoin(paid, cheap): "1", ruleJoin(either, paid, cheap): "1 3 4", ruleJoin(either, paid, cheap, "search=4"): "4",
			ruleJoin(paid, "filter[rules][7][match]=any", ruleAt("7.1", "price|gte|20"), ruleAt("7.2", "tags|empty")):                        "3",
			ruleJoin(either, ruleAt("1.1.1.1.1", "title|empty"), ruleAt("1.2", "status|empty"), ruleAt("2", "pinned|false")):                 "2 5",
			ruleJoin(either, paid, ruleAt("2", "price|lt|"), ruleAt("3.1", "price|between|5"), "filter[rules][4][match]=all"):                "1 3",
			ruleJoin(either, ruleAt("1", "title|contains|"), ruleAt("2", "tags|any_of"), "filter[rules][3][field]=pinned", "filter[rules]="): "1 2 3 4 5",
		})
	})
}

func TestMalformedRulesAreRefused(t *testing.T) {
	t.Parallel()
	admin := filterSite(t, testdb.SQLite(t), ruleList())
	problems := map[string]string{
		"filter[rules][match]=some": "filter[rules][match]", "filter[rules][0][field]=id": "is not known", "filter[rules][1][colour]=red": "is not known",
		"filter[rules]=x": "is not known", "filter[rules][1][value]=x": "[1][field]", "filter[rules][1][field]=title&filter[rules][1][value]=x": "[1][op]",
		ruleJoin(ruleAt("1", "id|gt|1"), ruleAt("1.1", "id|gt|2")): "[1][field]", ruleAt("1", "id|gt|1") + "&filter[rules][1][to]=2": "[1][to]",
		ruleAt("1", "title|contains|"+strings.Repeat("x", 501)): "limit of 500", "filter[rules][do]=remove:4": "[do]",
	}
	for _, rule := range []string{"nothing|empty", "ratio|gt|0", "author.city|contains|o", "shout|empty"} {
		problems[ruleAt("1", rule)] = "[1][field]"
	}
	for _, rule := range []string{"price|contains|1", "title|gt|a", "author|count_gte|1"} {
		problems[ruleAt("1", rule)] = "[1][op]"
	}
	for _, rule := range []string{
		"price|gt|abc", "price|gt|1e99", "price|gt|1|2", "at|on|2026-02-30", "at|in_last|0", "at|during|never", "status|any_of|gone", "tags|any_of|x",
		"tags|count_gte|-1", "title|empty|x",
	} {
		problems[ruleAt("1", rule)] = "[1][value]"
	}
	filterRefused(t, admin, problems)
	admin.Get("posts/-/filter-options?name=rules&field=author.city").Expect(http.StatusNotFound)
	admin.Get("posts/-/filter-options?name=rules&field=title").Expect(http.StatusNotFound)
	testdb.Contains(t, admin.Get("posts/-/filter-options?name=rules&field=author&search=luis").Body, `[{"value":"3","label":"Luís"}]`)
}

func TestAHundredRulesInFiveLevelsFitAnAddressAndMoreAreRefused(t *testing.T) {
	t.Parallel()
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		admin := filterSite(t, db, ruleList())
		kinds := []string{"tags|any_of|1|2", "author.name|contains|a", "notes.stars|between|1|5", "at|between|2001-01-01|2999-01-01", "tags|none_of|3"}
		var rules []string
		for i := range 100 {
			rules = append(rules, ruleAt(fmt.Sprint("1.1.1.1.", i+1), kinds[i%len(kinds)]))
		}
		page := admin.Get("posts?filter[rules][edit]=true&" + ruleJoin(rules...)).Expect(http.StatusOK)
		testdb.Equal(t, filterKeys(page), "1")
		testdb.Contains(t, page.Text("#list-rules"), "There is a limit of 100 rules.")
		testdb.Equal(t, page.Find(`#list-rules [value^="rule:"]`).Length(), 0)
		again := page.FormAt("#list-rules").Submit().Expect(http.StatusOK)
		testdb.Equal(t, []string{filterKeys(again), again.Text("#list .tg-alert")}, []string{"1", ""})

		filterRefused(t, admin, map[string]string{
			ruleJoin(append(rules, ruleAt("2", "id|gt|0"))...): "the limit of 100", ruleAt("1.1.1.1.1.1", "id|gt|0"): "the limit of 5 levels",
		})
	})
}

func TestTheLimitsOfRulesCanBeChanged(t *testing.T) {
	t.Parallel()
	db := testdb.SQLite(t)
	filterSeed(t, db)
	admin := testpanel.Start(t, db, panel.Config{Limits: panel.Limits{Rules: 2, RuleDepth: 1}}, ruleList()).Admin()
	one, two := ruleAt("1", "id|gt|1"), ruleAt("2", "id|lt|4")
	filterExpect(t, admin, "posts?", map[string]string{ruleJoin(one, two): "2 3"})
	filterRefused(t, admin, map[string]string{
		ruleJoin(one, two, ruleAt("3", "id|gt|0")): "limit of 2", ruleJoin(one, two, "filter[rules][do]=rule"): "limit of 2",
		ruleAt("1.1", "id|gt|0"): "limit of 1", "filter[rules][do]=group": "limit of 1",
	})
}

func TestRulesAreBuiltWithoutScripts(t *testing.T) {
	t.Parallel()
	page := filterSite(t, testdb.SQLite(t), ruleList()).Get("posts?per_page=25")
	edit := func(inputs ...string) {
		t.Helper()
		form := page.FormAt("#list-rules")
		for i := 0; i < len(inputs); i += 2 {
			name := "filter[rules]" + inputs[i]
			if page.Find(fmt.Sprintf("#list-rules :not(button)[name=%q], #list-rules [name=%[1]q][value=%q]", name, inputs[i+1])).Length() == 0 {
				t.Fatalf("the editor has no control for %s=%s", name, inputs[i+1])
			}
			form.Set(name, inputs[i+1])
		}
		page = form.Submit().Expect(http.StatusOK)
		testdb.Equal(t, page.Text("#list .tg-alert"), "")
	}
	testdb.Equal(t, page.Find("#list-rules").Length(), 0)
	page = page.Click("#list-rules-button")
	testdb.Equal(t, filterOptions(page, "filter[rules][1][field]"), []string{
		"ID", "Title", "Status", "Pinned", "Price", "Cents", "At", "Size", "Day", "Author", "Author name", "Tags", "Notes", "Kind",
		"Notes stars", "Triple", "Upper", "Greatest stars of notes", "Land",
	})
	testdb.Equal(t, filterKeys(page), "1 2 3 4 5")

	// The inputs of the old field come along, and count for nothing.
	edit("[1][field]", "price", "[1][value]", "2")
	testdb.Equal(t, filterKeys(page), "1 2 3 4 5")
	edit("[1][op]", "between", "[1][value]", "0")
	edit("[1][to]", "19.99")
	testdb.Equal(t, filterChips(page), []string{"Price is between $0.00 and $19.99"})
	edit("[1][op]", "gte", "[do]", "group:")
	testdb.Equal(t, filterKeys(page), "1 2 3")
	edit("[2.1][field]", "tags", "[do]", "rule:2")
	edit("[2.1][value]", "3", "[2.2][field]", "at")
	edit("[2.2][op]", "in_last")
	edit("[2.2][value]", "1")
	testdb.Equal(t, filterKeys(page), "1 3")
	testdb.Equal(t, filterChips(page), []string{"Price is at least $0.00", "Tags has any of web or At is in the last 1 day"})
	edit("[2.2][op]", "on")
	testdb.Equal(t, filterKeys(page), "3")

	// Links and the toolbar keep the complete rules, and close the editor.
	for _, closed := range []*testpanel.Page{page.Click("#list-rules-button"), page.FormAt("#list-form").Submit()} {
		testdb.Equal(t, []any{filterKeys(closed), closed.Find("#list-rules").Length(), closed.Text("#list-rules-button")}, []any{"3", 0, "Rules 2"})
	}
	testdb.Equal(t, filterKeys(page.Click(`.tg-indicators a:contains("Tags")`)), "1 2 3")
	edit("[do]", "remove:1")
	testdb.Equal(t, filterChips(page), []string{"Tags has any of web"})
	edit("[do]", "remove:1")
	testdb.Equal(t, []string{filterKeys(page), page.Text("#list-per-page [selected]")}, []string{"1 2 3 4 5", "25"})
}
