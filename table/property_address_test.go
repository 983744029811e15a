package table_test

import (
	"cmp"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/url"
	"slices"
	"strconv"
	"strings"
)

// question is a random address of the list of members, and what it means in memory.
type question struct {
	r      *rand.Rand
	query  url.Values
	tests  []memberTest
	orders []memberOrder
}

func askAtRandom(r *rand.Rand) *question {
	q := &question{r: r, query: url.Values{"tab": {oneOf(r, "all", "all", "all", "gold", "silver", "special", "paying")}, "per_page": {oneOf(r, "7", "20")}}}
	q.filter()
	if r.IntN(2) == 0 {
		q.tests = append(q.tests, q.rules("", 0))
	}
	q.sort()
	return q
}

func (q *question) perhaps(name string, test memberTest, values ...any) {
	if q.r.IntN(9) == 0 {
		q.set(name, values...)
		q.tests = append(q.tests, test)
	}
}

func (q *question) set(name string, values ...any) {
	for _, value := range values {
		q.query.Add(name, fmt.Sprint(value))
	}
}

func (q *question) day() string { return fmt.Sprint("2026-03-", 27+q.r.IntN(5)) }

func (q *question) filter() {
	r := q.r
	first, second := oneOf(r, "red", "gold", "%", "_", "n1", "box"), oneOf(r, "", "o", "n")
	q.perhaps("search", func(m member) bool {
		text := plainly(m.Name + " " + m.Note + " " + m.gradeName())
		return strings.Contains(text, first) && strings.Contains(text, second)
	}, strings.ToUpper(first)+" "+second)
	one, other := oneOf[standing](r, "trial", "full"), oneOf[standing](r, "full", "left")
	q.perhaps("filter[standing]", func(m member) bool { return isAmong(m.Standing, one, other) }, one, other)
	key, next := 1+r.UintN(3), 1+r.UintN(4)
	q.perhaps("filter[grade]", func(m member) bool { return isAmong(m.GradeID, key, next) }, key, next)
	q.perhaps("filter[hobbies]", func(m member) bool { return m.likes(key, next) }, key, next)
	active := r.IntN(2) == 0
	q.perhaps("filter[active]", func(m member) bool { return m.Active == active }, active)
	least, most := money(oneOf(r, "-4.91", "0.19", "20")), money(oneOf(r, "40.99", "71.585"))
	q.perhaps("filter[balance][from]", func(m member) bool { return m.Balance.GreaterThanOrEqual(least) }, least)
	q.perhaps("filter[balance][to]", func(m member) bool { return m.Balance.LessThanOrEqual(most) }, most)
	from, to := q.day(), q.day()
	q.perhaps("filter[joined_at][from]", func(m member) bool { return m.day() >= from }, from)
	q.perhaps("filter[joined_at][to]", func(m member) bool { return m.day() != "" && m.day() <= to }, to)
}

// rules adds a group of rules at a path, which is "" for the outermost.
func (q *question) rules(path string, depth int) memberTest {
	either, name := q.r.IntN(3) > 0, "filter[rules]"
	if path != "" {
		name, path = name+"["+path+"]", path+"."
	}
	q.set(name+"[match]", map[bool]string{true: "any", false: "all"}[either])
	tests := make([]memberTest, 1+q.r.IntN(3))
	for i := range tests {
		if own := path + strconv.Itoa(i+1); depth < 3 && q.r.IntN(4) == 0 {
			tests[i] = q.rules(own, depth+1)
		} else {
			tests[i] = q.rule("filter[rules][" + own + "]")
		}
	}
	return func(m member) bool {
		return slices.ContainsFunc(tests, func(test memberTest) bool { return test(m) == either }) == either
	}
}

func (q *question) rule(name string) memberTest {
	type rule struct {
		field, operator, negation string
		value                     any
		test                      memberTest
	}
	r := q.r
	word, n, key, day := oneOf(r, "red", "a_b", "50%", "box"), r.IntN(4), 1+r.UintN(3), q.day()
	which, sum := oneOf[standing](r, "trial", "full", "left"), money(oneOf(r, "0", "0.3", "0.4"))
	picked := oneOf(r,
		rule{"note", "contains", "not_contains", word, func(m member) bool { return strings.Contains(plainly(m.Note), word) }},
		rule{"note", "starts", "not_starts", word, func(m member) bool { return strings.HasPrefix(plainly(m.Note), word) }},
		rule{"note", "equals", "not_equals", word, func(m member) bool { return plainly(m.Note) == word }},
		rule{"note", "empty", "not_empty", nil, func(m member) bool { return m.Note == "" }},
		rule{"standing", "any_of", "none_of", which, func(m member) bool { return isAmong(m.Standing, which) }},
		rule{"visits", "equals", "not_equals", n, func(m member) bool { return isAmong(m.Visits, n) }},
		rule{"visits", "lt", "", n, func(m member) bool { return m.Visits != nil && *m.Visits < n }},
		rule{"active", "true", "not_true", nil, func(m member) bool { return m.Active }},
		rule{"joined_at", "on", "not_on", day, func(m member) bool { return m.day() == day }},
		rule{"joined_at", "after", "", day, func(m member) bool { return m.day() > day }},
		rule{"grade", "any_of", "none_of", key, func(m member) bool { return isAmong(m.GradeID, key) }},
		rule{"grade.name", "ends", "not_ends", "LD", func(m member) bool { return m.gradeName() == "Gold" }},
		rule{"hobbies", "any_of", "none_of", key, func(m member) bool { return m.likes(key) }},
		rule{"hobbies", "count_gte", "", n, func(m member) bool { return len(m.Hobbies) >= n }},
		rule{"fees_sum_amount", "equals", "not_equals", sum, func(m member) bool { return m.paid().Equal(sum) }})
	negated := picked.negation != "" && r.IntN(2) == 0
	q.set(name+"[field]", picked.field)
	q.set(name+"[op]", map[bool]string{false: picked.operator, true: picked.negation}[negated])
	if picked.value != nil {
		q.set(name+"[value]", picked.value)
	}
	return func(m member) bool { return picked.test(m) != negated }
}

func (q *question) sort() {
	if group := oneOf(q.r, "", "", "", "standing", "grade", "joined_at"); group != "" {
		q.query.Set("group", group)
		q.orders = append(q.orders, referenceGroups[group])
	}
	names, direction := slices.Sorted(maps.Keys(referenceSorts)), 1
	var keys []string
	for _, i := range q.r.Perm(len(names))[:q.r.IntN(4)] {
		sign := oneOf(q.r, 1, -1)
		keys, direction = append(keys, map[int]string{-1: "-"}[sign]+names[i]), sign
		q.orders = append(q.orders, func(a, b member) int { return sign * referenceSorts[names[i]](a, b) })
	}
	q.orders = append(q.orders, func(a, b member) int { return direction * cmp.Compare(a.ID, b.ID) })
	q.query.Set("sort", strings.Join(keys, ","))
}

// answer returns the members that a tab should list, in order.
func (q *question) answer(all []member, tab string) []member {
	kept := slices.DeleteFunc(slices.Clone(all), func(m member) bool {
		return !referenceTabs[tab](m) || slices.ContainsFunc(q.tests, func(test memberTest) bool { return !test(m) })
	})
	slices.SortFunc(kept, func(a, b member) (order int) {
		for _, compare := range q.orders {
			order = cmp.Or(order, compare(a, b))
		}
		return order
	})
	return kept
}
