package live_test

import (
	"encoding/base64"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testviews"
)

func TestQueryKeepsItsPageAndParametersButNotItsSQL(t *testing.T) {
	f := start(t)
	shelf := f.open("shelf", "")
	testdb.Equal(t, shelf.Set("least", 2).Texts("#books li"), []string{"B", "C"})
	testdb.Equal(t, shelf.Call("$page", "books", 9).Texts("#books li"), []string{"D", "E"})
	testdb.Equal(t, shelf.Call("Peek").Texts("#books li"), []string{"D", "E"})
	payload, _, _ := strings.Cut(shelf.State, ".")
	state, err := base64.RawURLEncoding.DecodeString(payload)
	testdb.Must(t, err)
	testdb.Contains(t, string(state), `"values":{"least":2},"pages":{"books":2}}`)
	shelf.Call("$page", "sum", 1).Refusal(400)

	testdb.Equal(t, f.open("shelf", "").Click("a[rel=next]").Texts("#books li"), []string{"C", "D"})
}

func TestComputedPropertyIsRememberedUntilWhatItReadChanges(t *testing.T) {
	f := start(t)
	shelf := f.open("shelf", "")
	call := func(action string) []any {
		f.Sums.Store(0)
		return []any{shelf.Call(action).Text("#sum"), int(f.Sums.Load())}
	}
	testdb.Equal(t, call("Peek"), []any{"15 and again 15", 1})
	shelf.Set("least", 1)
	testdb.Equal(t, call("Raise"), []any{"14 and again 14", 2})
	testdb.Equal(t, call("Write"), []any{"114 and again 114", 2})
}

func TestComponentFollowsTheTablesAndValuesThatItReads(t *testing.T) {
	f := start(t)
	visitor := f.Stranger()
	counter := visitor.Get("/counter").Region("[data-tg-component]")
	stream := visitor.Watch("/-/site/events", counter)
	for _, notice := range []string{"Closing soon", "Closed"} {
		f.Notice.Set(notice)
		event, _ := stream.Next()
		fresh := visitor.Refresh(counter)
		testdb.Equal(t, []string{fresh.Text("#notice"), fresh.Header.Get("Tungsten-Digest")}, []string{notice, event.Digest})
	}

	shelf := f.open("shelf", "").Region("[data-tg-component]")
	stream = f.admin.Watch("-/events", shelf)
	testdb.Must(t, f.db.Delete(&testviews.Book{ID: 1}).Error)
	stream.Next()
	testdb.Equal(t, f.admin.Refresh(shelf).Texts("#books li"), []string{"B", "C"})

	testdb.Equal(t, f.open("family", "").Attribute("watch"), "")
}
