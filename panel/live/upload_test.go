package live_test

import (
	"maps"
	"net/http"
	"slices"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/internal/testviews"
)

var receipt = testpanel.Attachment{Field: "receipt", Name: "taxi.txt", Content: "12.50"}

func photo(name string) testpanel.Attachment {
	return testpanel.Attachment{Field: "photos", Name: name, Content: testpanel.PNG(1)}
}

func TestAComponentTakesUploadsAndKeepsOnlyThoseItAsksFor(t *testing.T) {
	f := start(t, testviews.ClaimPage())
	claim := f.open("claim", "")
	testdb.Equal(t, claim.Call("Send").Text(".tg-error"), "Receipt is required.")
	first, second := claim.Upload(photo("a.png")).Ticket(), claim.Upload(photo("b.png")).Ticket()
	claim.Set("title", "Trip", "receipt", []string{claim.Upload(receipt).Ticket()}, "photos", []string{second, first})
	testdb.Equal(t, claim.FileNames(), []string{"taxi.txt", "b.png", "a.png"})
	testdb.Equal(t, claim.Call("Send").Text("#sent"), "Trip: 12.50, b.png, a.png")
	testdb.Equal(t, claim.FileNames(), nil)
	f.SweepFully(f.db)
	testdb.Equal(t, slices.Collect(maps.Values(f.Stored())), []string{"12.50"})
}

func TestAComponentRefusesFilesThatAreNotForIt(t *testing.T) {
	f := start(t, testviews.ClaimPage())
	claim := f.open("claim", "")
	picture := claim.Upload(photo("a.png")).Ticket()
	testdb.Contains(t, claim.Set("receipt", f.Admin().Get("claim").Upload(receipt).Ticket()).Text(".tg-error"), "not uploaded for this field")
	testdb.Contains(t, claim.Set("receipt", picture).Text(".tg-error"), "not of an accepted type: TXT")
	claim.Set("receipt", claim.Upload(receipt).Ticket(), "photos", slices.Repeat([]string{picture}, 4))
	testdb.Equal(t, claim.Call("Send").Text(".tg-error"), "Photos can have at most 3 files.")
	claim.Set("photos", []string{})
	f.SweepFully(f.db)
	testdb.Contains(t, claim.Call("Send").Text(".tg-error"), "no longer stored")
}

func TestAComponentTakesUploadsWithoutScripts(t *testing.T) {
	f := start(t, testviews.ClaimPage())
	refused := f.admin.Get("claim").Form().Set("title", "Trip").SubmitFiles(photo("a.png"), photo("b.png")).Expect(http.StatusUnprocessableEntity)
	testdb.Equal(t, refused.FileNames(), []string{"a.png", "b.png"})
	form := refused.Form()
	form.Values["photos"] = form.Values["photos"][1:]
	testdb.Equal(t, form.SubmitFiles(receipt).Expect(http.StatusOK).Text("#sent"), "Trip: 12.50, b.png")
}
