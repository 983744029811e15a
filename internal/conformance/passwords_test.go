package conformance

import (
	"crypto/sha256"
	"fmt"
	"net/http"
	"sync/atomic"
	"testing"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/resource"
)

type keyholder struct {
	ID       uint
	Name     string
	Password string `gorm:"size:16"`
	Again    string `gorm:"-"`
	Pin      []byte
}

func TestAPasswordIsHashedOnceAndNeverShown(t *testing.T) {
	t.Parallel()
	digest := func(password string) string { return fmt.Sprintf("%.8x", sha256.Sum256([]byte(password))) }
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		migrate(t, db, &keyholder{})
		var hashed atomic.Int32
		hash := func(password string) (string, error) {
			if password == "a common one" {
				return "", form.Refuse("Choose a rarer password.")
			}
			hashed.Add(1)
			return digest(password), nil
		}
		s := serve(t, db, resource.New[keyholder]().Form(func(f *form.Form[keyholder], k *keyholder) {
			f.Text(&k.Name).MaxLength(5)
			f.Password(&k.Password).Required().MinLength(8).Hash(hash)
			f.Password(&k.Again).Same(&k.Password)
			f.Password(&k.Pin).Hash(func(pin string) (string, error) { return digest(pin), nil })
		}))
		const first = "longer than its column"
		set := func(admin *client, address, password string) *testpanel.Form {
			return open(admin, address, "password", password, "again", password)
		}

		s.run("a refused save hashes nothing and keeps what was typed", func(t *testing.T, admin *client) {
			expectProblems(t, submit(admin, "keyholders/create"), "password", "Password is required.")
			expectProblems(t, set(admin, "keyholders/create", "short").Submit(), "password", "Password must have at least 8 characters.")
			testdb.Contains(t, submit(admin, "keyholders/create", "password", first).Problem("again"), "Again", "Password")
			expectProblems(t, set(admin, "keyholders/create", "a common one").Submit(), "password", "Choose a rarer password.")
			page := set(admin, "keyholders/create", first).Set("name", "Too long").Submit().Expect(http.StatusUnprocessableEntity)
			testdb.Equal(t, page.Find("[name=password][type=password]").AttrOr("value", ""), first)
			testdb.Equal(t, hashed.Load(), 0)
		})
		id := lastKey(set(s.admin, "keyholders/create", first).Set("pin", "1234").Submit())
		edit := pageOf("keyholders", id, "edit")
		s.run("the hash is stored, and is on no page", func(t *testing.T, admin *client) {
			got := stored[keyholder](t, db, "id = ?", id)
			testdb.Equal(t, []string{got.Password, string(got.Pin)}, []string{digest(first), digest("1234")})
			testdb.Equal(t, hashed.Load(), 1)
			for _, address := range []string{"keyholders", pageOf("keyholders", id), edit} {
				lacks(t, admin.Get(address).Expect(http.StatusOK).Body, first, digest(first), digest("1234"), fmt.Sprintf("%x", digest("1234")))
			}
		})
		s.run("an empty input keeps it", func(t *testing.T, admin *client) {
			testdb.Equal(t, admin.Get(edit).Find("[name=password]:not([required])").AttrOr("placeholder", ""), "Leave empty to keep it")
			submit(admin, edit, "name", "Kim").Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[keyholder](t, db, "name = 'Kim'").Password, digest(first))
		})
		s.run("a conflict does not tell the other one", func(t *testing.T, admin *client) {
			mine := set(admin, edit, "my own password")
			set(admin, edit, "their password").Submit().Expect(http.StatusSeeOther)
			page := mine.Submit().Expect(http.StatusConflict)
			testdb.Contains(t, page.Problem("password"), "Somebody else")
			lacks(t, page.Body, "their password", digest("their password"))
			page.Form().Submit().Expect(http.StatusSeeOther)
			testdb.Equal(t, stored[keyholder](t, db, "id = ?", id).Password, digest("my own password"))
		})
	})
}
