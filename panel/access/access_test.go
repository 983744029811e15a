package access_test

import (
	"strconv"
	"strings"
	"sync"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/migrate"
)

var abilities = []access.Ability{access.View, access.Create, access.Update, access.Delete, access.Export}

func open(t *testing.T, db *gorm.DB) *access.Rules {
	t.Helper()
	testdb.Must(t, migrate.Run(db, access.Migrations()))
	rules, err := access.Open(db)
	testdb.Must(t, err)
	return rules
}

// expect checks a user's abilities, as rules knows them and as they are stored.
func expect(t *testing.T, db *gorm.DB, rules *access.Rules, user, resource string, want ...access.Ability) {
	t.Helper()
	for _, rules := range []*access.Rules{rules, open(t, db)} {
		var got []access.Ability
		for _, ability := range abilities {
			if rules.Allows(user, ability, resource) {
				got = append(got, ability)
			}
		}
		testdb.Equal(t, got, want)
	}
}

func TestAUserHasWhatTheirRolesAreGrantedAndNothingElse(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		rules := open(t, db)
		expect(t, db, rules, "kim", "orders")
		testdb.Must(t, rules.Grant("editor", "orders", access.View, access.Update))
		testdb.Must(t, rules.Grant("analyst", "orders", access.View, access.Export))
		expect(t, db, rules, "kim", "orders")

		testdb.Must(t, rules.Assign("kim", "editor"))
		expect(t, db, rules, "kim", "orders", access.View, access.Update)
		testdb.Must(t, rules.Assign("kim", "analyst"))
		expect(t, db, rules, "kim", "orders", access.View, access.Update, access.Export)
		expect(t, db, rules, "kim", "customers")
		expect(t, db, rules, "lee", "orders")
	})
}

func TestRevokeAndUnassignTakeAwayOnlyWhatTheyName(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		rules := open(t, db)
		for _, resource := range []string{"orders", "orders", "customers"} {
			testdb.Must(t, rules.Grant("editor", resource, access.View, access.Update))
			testdb.Must(t, rules.Assign("kim", "editor"))
		}
		testdb.Must(t, rules.Assign("lee", "editor"))
		expect(t, db, rules, "kim", "orders", access.View, access.Update)

		testdb.Must(t, rules.Revoke("editor", "orders", access.Update, access.Delete))
		expect(t, db, rules, "kim", "orders", access.View)
		expect(t, db, rules, "kim", "customers", access.View, access.Update)

		testdb.Must(t, rules.Unassign("kim", "editor"))
		expect(t, db, rules, "kim", "orders")
		expect(t, db, rules, "lee", "orders", access.View)
	})
}

func TestAnAdministratorMayDoEverythingWithOrWithoutGrants(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		rules := open(t, db)
		testdb.Must(t, rules.Assign("kim", access.Administrator))
		expect(t, db, rules, "kim", "orders", abilities...)
		expect(t, db, rules, "lee", "orders")
		testdb.Must(t, rules.Grant("editor", "customers", access.View))
		expect(t, db, rules, "kim", "orders", abilities...)
		testdb.Must(t, rules.Unassign("kim", access.Administrator))
		expect(t, db, rules, "kim", "orders")
	})
}

func TestAUserNamedLikeARoleDoesNotHaveIt(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		rules := open(t, db)
		testdb.Must(t, rules.Grant("editor", "orders", access.View))
		for _, user := range []string{"editor", "role:editor", access.Administrator, "role:" + access.Administrator} {
			expect(t, db, rules, user, "orders")
		}
		// Nor does the role gain what that user is given.
		testdb.Must(t, rules.Assign("editor", access.Administrator))
		testdb.Must(t, rules.Assign("kim", "editor"))
		expect(t, db, rules, "kim", "orders", access.View)
	})
}

func TestNamesMatchExactly(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		rules, user := open(t, db), `CN=Kim "K" Ödman,OU=Sales`
		testdb.Must(t, rules.Grant("editor", "orders", access.View))
		testdb.Must(t, rules.Grant("Editor", "orders", access.View, access.Delete))
		testdb.Must(t, rules.Grant("editor", "*", access.Export))
		testdb.Must(t, rules.Assign(user, "editor"))
		testdb.Must(t, rules.Revoke("Editor", "orders", access.View))
		expect(t, db, rules, user, "orders", access.View)
		expect(t, db, rules, strings.ToLower(user), "orders")
	})
}

func TestNamesThatCannotBeStoredFaithfullyAreRefused(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		rules := open(t, db)
		for _, name := range []string{"", "editor ", "a\x00b", "\xff", strings.Repeat("x", 300)} {
			for call, err := range map[string]error{
				"Grant to": rules.Grant(name, "orders", access.View), "Grant on": rules.Grant("editor", name, access.View),
				"Grant of": rules.Grant("editor", "orders", access.View, access.Ability(name)), "Revoke": rules.Revoke(name, "orders", access.View),
				"Assign to": rules.Assign(name, "editor"), "Assign of": rules.Assign("kim", name), "Unassign": rules.Unassign("kim", name),
			} {
				if err == nil || !strings.HasPrefix(err.Error(), "access: ") {
					t.Errorf("%s %.20q gave %v", call, name, err)
				}
			}
		}
		if rules.Grant("editor", "orders") == nil || rules.Grant("editor,orders", "all", access.View) == nil {
			t.Error("a rule without abilities, or a role with a comma, was accepted")
		}
		var stored int64
		testdb.Must(t, db.Table("tungsten_rules").Count(&stored).Error)
		testdb.Equal(t, stored, 0)

		longest := strings.Repeat("é", 190)
		testdb.Must(t, rules.Grant(longest, longest, access.View))
		testdb.Must(t, rules.Assign(longest, longest))
		expect(t, db, rules, longest, longest, access.View)
	})
}

func TestReloadShowsWhatAnotherInstanceChanged(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		here, there := open(t, db), open(t, db)
		testdb.Must(t, there.Grant("editor", "orders", access.View))
		testdb.Must(t, there.Assign("kim", "editor"))
		testdb.Must(t, here.Reload())
		expect(t, db, here, "kim", "orders", access.View)

		testdb.Must(t, there.Unassign("kim", "editor"))
		testdb.Must(t, here.Reload())
		expect(t, db, here, "kim", "orders")
	})
}

func TestAChangeIsStoredByAnInstanceThatHasNotReloaded(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		here, there := open(t, db), open(t, db)
		testdb.Must(t, here.Assign("kim", "editor"))
		testdb.Must(t, there.Grant("editor", "orders", access.View, access.Update))
		testdb.Must(t, here.Grant("editor", "orders", access.View))
		testdb.Must(t, here.Revoke("editor", "orders", access.Update))
		expect(t, db, here, "kim", "orders", access.View)

		testdb.Must(t, there.Revoke("editor", "orders", access.View))
		testdb.Must(t, there.Unassign("kim", "editor"))
		testdb.Must(t, here.Grant("editor", "orders", access.View))
		testdb.Must(t, here.Assign("kim", "editor"))
		expect(t, db, here, "kim", "orders", access.View)
	})
}

func TestAConcurrentReloadNeverUndoesAChange(t *testing.T) {
	rules := open(t, testdb.Open(t, "sqlite::memory:"))
	testdb.Must(t, rules.Assign("kim", "editor"))
	for i := range 200 {
		resource := strconv.Itoa(i)
		testdb.Must(t, rules.Grant("editor", resource, access.View))
		var group sync.WaitGroup
		var errs [2]error
		group.Go(func() { errs[0] = rules.Revoke("editor", resource, access.View) })
		group.Go(func() { rules.Allows("kim", access.View, resource) })
		group.Go(func() { errs[1] = rules.Reload() })
		group.Wait()
		if errs != [2]error{} || rules.Allows("kim", access.View, resource) {
			t.Fatalf("a revoked grant holds after round %d: %v", i, errs)
		}
	}
}
