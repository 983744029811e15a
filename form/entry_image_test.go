package form_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
)

func TestAnInfolistShowsPicturesAndFiles(t *testing.T) {
	db := testdb.SQLite(t)
	testdb.Must(t, db.AutoMigrate(&album{}))
	site := testpanel.Start(t, db, panel.Config{}, resource.New[album]().Infolist(func(l *form.Infolist[album], a *album) {
		l.Image(&a.Cover).Placeholder("No cover")
		l.File(&a.Sealed)
	}))
	add := func(name, content string) string {
		file, err := site.Panel.Files().Add(t.Context(), panel.NewFile{Name: name}, strings.NewReader(content))
		testdb.Must(t, err)
		return file.Path
	}
	full := album{Cover: add("<cover>.png", testpanel.PNG(1)), Sealed: `["` + add("a.txt", "a") + `","` + add("b.txt", "b") + `"]`}
	testdb.Must(t, db.Create([]album{full, {Sealed: "[]"}}).Error)
	admin := site.Admin()

	page := admin.Get("albums/1").Expect(http.StatusOK)
	testdb.Equal(t, page.FileNames(), []string{"<cover>.png", "a.txt", "b.txt"})
	picture := page.Find(".tg-file-tiles img").AttrOr("src", "")
	testdb.Equal(t, admin.Get(picture).Body, testpanel.PNG(1))
	site.User().Get(picture).Expect(http.StatusNotFound)

	empty := admin.Get("albums/2")
	testdb.Equal(t, empty.Find(".tg-file-list").Length(), 0)
	testdb.Contains(t, empty.Text("main"), "No cover")
}
