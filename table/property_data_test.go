package table_test

import (
	"cmp"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func oneOf[V any](r *rand.Rand, from ...V) V { return from[r.IntN(len(from))] }

func mostly[V any](r *rand.Rand, value V) *V { return oneOf(r, nil, &value, &value, &value) }

// The grades by their keys, from 1. Their names are in the same order under any collation, and their positions in another.
var randomGrades = []grade{{Name: "Gold", Position: 2}, {Name: "Bronze", Position: 3}, {Name: "Silver", Position: 1}}

// enrolAtRandom stores members, and returns them with all that they hold.
func enrolAtRandom(t *testing.T, db *gorm.DB, r *rand.Rand, count int) []member {
	t.Helper()
	grades, hobbies := enrol(t, db, slices.Clone(randomGrades)...), enrol(t, db, hobby{Name: "Chess"}, hobby{Name: "Golf"}, hobby{Name: "Yoga"})
	words := []string{"Red", "réd", "box", "50%", "a_b", "axb", ""}
	all := make([]member, count)
	for i := range all {
		all[i] = member{
			Name: fmt.Sprintf("n%02d", r.IntN(25)), Note: strings.TrimSpace(oneOf(r, words...) + " " + oneOf(r, words...)), Active: r.IntN(3) == 0,
			Standing: mostly(r, oneOf[standing](r, "trial", "full", "left")), Visits: mostly(r, r.IntN(9)-2), Balance: decimal.New(int64(r.IntN(20)*510-1001), -2),
			// Berlin's clocks change on 29 March 2026.
			JoinedAt: mostly(r, utc("2026-03-27 00:00").Add(time.Duration(r.IntN(5*8))*3*time.Hour+time.Duration(r.IntN(2))*time.Hour)),
		}
		if at := mostly(r, r.IntN(len(grades))); at != nil {
			all[i].Grade, all[i].GradeID = &grades[*at], &grades[*at].ID
		}
	}
	all = enrol(t, db, all...)
	var fees []fee
	var links []map[string]any
	for i := range all {
		for range r.IntN(3) {
			all[i].Fees = append(all[i].Fees, fee{MemberID: all[i].ID, Amount: decimal.New(int64(10+r.IntN(3)*10), -2)})
		}
		for _, at := range r.Perm(len(hobbies))[:r.IntN(3)] {
			all[i].Hobbies = append(all[i].Hobbies, &hobbies[at])
			links = append(links, map[string]any{"member_id": all[i].ID, "hobby_id": hobbies[at].ID})
		}
		fees = append(fees, all[i].Fees...)
	}
	enrol(t, db, fees...)
	testdb.Must(t, db.Table("member_hobbies").Create(links).Error)
	return all
}

// The rest is what a table should make of a member, in plain Go.

func (m member) gradeName() string {
	if m.Grade == nil {
		return ""
	}
	return m.Grade.Name
}

func (m member) paid() (sum decimal.Decimal) {
	for _, f := range m.Fees {
		sum = sum.Add(f.Amount)
	}
	return sum
}

// day is "" for a member who has not joined.
func (m member) day() string {
	if m.JoinedAt == nil {
		return ""
	}
	return m.JoinedAt.In(berlin()).Format(time.DateOnly)
}

func (m member) likes(hobbies ...uint) bool {
	return slices.ContainsFunc(m.Hobbies, func(h *hobby) bool { return slices.Contains(hobbies, h.ID) })
}

func plainly(text string) string { return strings.ReplaceAll(strings.ToLower(text), "é", "e") }

func isAmong[V comparable](value *V, wanted ...V) bool {
	return value != nil && slices.Contains(wanted, *value)
}

func nullsFirst[V any](a, b *V, compare func(a, b V) int) int {
	switch {
	case a != nil && b != nil:
		return compare(*a, *b)
	case a != nil:
		return 1
	case b != nil:
		return -1
	default:
		return 0
	}
}

type (
	memberTest  = func(member) bool
	memberOrder = func(a, b member) int
)

func orderBy[V cmp.Ordered](value func(member) V) memberOrder {
	return func(a, b member) int { return cmp.Compare(value(a), value(b)) }
}

var referenceSorts = map[string]memberOrder{
	"name":            orderBy(func(m member) string { return m.Name }),
	"grade":           orderBy(member.gradeName),
	"active":          orderBy(func(m member) string { return fmt.Sprint(m.Active) }),
	"hobbies_count":   orderBy(func(m member) int { return len(m.Hobbies) }),
	"standing":        func(a, b member) int { return nullsFirst(a.Standing, b.Standing, cmp.Compare) },
	"visits":          func(a, b member) int { return nullsFirst(a.Visits, b.Visits, cmp.Compare) },
	"joined_at":       func(a, b member) int { return nullsFirst(a.JoinedAt, b.JoinedAt, time.Time.Compare) },
	"balance":         func(a, b member) int { return a.Balance.Cmp(b.Balance) },
	"fees_sum_amount": func(a, b member) int { return a.paid().Cmp(b.paid()) },
}

var referenceGroups = map[string]memberOrder{
	"standing": orderBy(func(m member) int {
		if m.Standing == nil {
			return 3
		}
		return slices.Index([]standing{"trial", "full", "left"}, *m.Standing)
	}),
	"grade": func(a, b member) int {
		return nullsFirst(a.Grade, b.Grade, func(a, b grade) int { return a.Position - b.Position })
	},
	"joined_at": orderBy(member.day),
}

var referenceTabs = map[string]memberTest{
	"all":     func(member) bool { return true },
	"gold":    func(m member) bool { return m.gradeName() == "Gold" },
	"silver":  func(m member) bool { return m.gradeName() == "Silver" },
	"bronze":  func(m member) bool { return m.gradeName() == "Bronze" },
	"special": func(m member) bool { return m.Active || m.Balance.GreaterThanOrEqual(money("60")) },
	"paying":  func(m member) bool { return len(m.Fees) > 0 },
}
