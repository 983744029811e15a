package shop_test

import (
	"encoding/xml"
	"slices"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
	"github.com/tungsten-panel/tungsten/panel"
)

func open(t *testing.T, db *gorm.DB) *testpanel.Site {
	t.Helper()
	testdb.Must(t, shop.Migrate(db))
	return testpanel.Start(t, db, panel.Config{}, append(shop.Resources(), shop.Site()...)...)
}

func TestBlogAndSitemapHoldOnlyPublishedPosts(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := open(t, db)
		admin, visitor := site.Admin(), site.Stranger()
		for title, published := range map[string]string{"Crème & <Co>": "2026-01-02T10:00", "Draft": "", "Tomorrow": "9000-01-01T00:00"} {
			admin.Get("posts/create").Form().Set("title", title).Set("published_at", published).Submit().Expect(303)
		}
		blog := visitor.Get("/blog?search=creme&topic=news").Expect(200)
		testdb.Equal(t, blog.Click("article a").Expect(200).Texts("title, h1"), []string{"Crème & <Co> · Tungsten", "Crème & <Co>"})
		testdb.Equal(t, visitor.Get("/blog").Texts("article h2"), []string{"Crème & <Co>"})
		testdb.Equal(t, blog.Click(".tg-tabs a[href*=care]").Texts("article h2"), nil)
		for _, path := range []string{"/blog/draft", "/blog/tomorrow", "/blog/none", "/blog/%00", "/blog/%ff"} {
			visitor.Get(path).Expect(404)
		}

		var sitemap struct {
			Addresses []string `xml:"url>loc"`
		}
		testdb.Must(t, xml.Unmarshal([]byte(visitor.Get("/sitemap.xml").Expect(200).Body), &sitemap))
		testdb.Equal(t, sitemap.Addresses, []string{site.Origin + "/blog", site.Origin + "/contact", site.Origin + "/blog/cr%C3%A8me-co"})
	})
}

func TestATagNarrowsTheBlog(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		visitor, at := open(t, db).Stranger(), time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)
		tags := []shop.Tag{{Name: "Oak & ash"}, {Name: "Steel"}, {Name: "Unannounced"}}
		testdb.Must(t, db.Create(tags).Error)
		testdb.Must(t, db.Create([]shop.Post{
			{Title: "Both", Topic: "care", Tags: tags[:2], PublishedAt: &at}, {Title: "One", Tags: tags[:1], PublishedAt: &at},
			{Title: "None", PublishedAt: &at}, {Title: "Draft", Tags: tags},
		}).Error)
		tagged := visitor.Get("/blog/one").Click("[aria-label=Tags] a").Expect(200)
		testdb.Equal(t, tagged.Texts("article h2"), []string{"One", "Both"})
		testdb.Equal(t, tagged.Texts("[name=tag] option"), []string{"All tags", "Oak & ash", "Steel"})
		testdb.Equal(t, tagged.Click(".tg-tabs a[href*=news]").Texts("article h2"), []string{"One"})
		for _, tag := range []string{"Unannounced", "unknown"} {
			testdb.Equal(t, visitor.Get("/blog?tag="+tag).Expect(200).Texts("article h2"), nil)
		}
		visitor.Get("/blog?tag=%00%ff&topic=%00").Expect(200)
	})
}

func TestFeedsCursorPassesPostsOfTheSameMoment(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		visitor, at := open(t, db).Stranger(), time.Date(2026, 1, 1, 12, 0, 0, 0, time.UTC)
		titles := []string{"a", "b", "c", "d", "e", "f", "g", "h", "i"}
		for _, title := range slices.Backward(titles) {
			testdb.Must(t, db.Create(&shop.Post{Title: title, PublishedAt: &at}).Error)
		}
		page := visitor.Get("/blog")
		first := page.Texts("article h2")
		page.Find(`[data-tg-component=feed]`).First().RemoveAttr("data-tg-component")
		testdb.Equal(t, append(first, page.Component("feed").Send(nil).Expect(200).Texts("article h2")...), titles)
	})
}

func TestContactIsRateLimitedAndKeepsWhatWasTyped(t *testing.T) {
	db := testdb.SQLite(t)
	visitor := open(t, db).Stranger()
	form := visitor.Get("/contact").Form()
	for range 10 {
		form.Submit().Expect(422)
	}
	form.Set("name", "Sample Visitor").Set("email", "visitor@example.com").Set("message", "Do you ship to Oslo?")
	for range 5 {
		testdb.Contains(t, form.Submit().Expect(200).Text(".tg-alert"), "Thank you")
	}
	refused := form.Submit().Expect(429)
	testdb.Contains(t, refused.Text(".tg-toast"), "The limit of 5 attempts is reached")
	testdb.Equal(t, refused.Text("textarea"), "Do you ship to Oslo?")
	var messages int64
	testdb.Must(t, db.Model(&shop.Message{}).Count(&messages).Error)
	testdb.Equal(t, messages, 5)
}

func TestSignalsPageIsOffByDefault(t *testing.T) {
	open(t, testdb.SQLite(t)).Admin().Get("signals").Expect(404)
}

func TestAnArticleShowsItsTagsAndItsBodySanitized(t *testing.T) {
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		site := open(t, db)
		testdb.Must(t, db.Create(&shop.Post{
			Title: "Oak", PublishedAt: new(time.Now().UTC().Add(-time.Hour)), Tags: []shop.Tag{{Name: "<Wood>"}},
			Body: `<h2 onclick="a()">Grain</h2><script>a()</script>`,
		}).Error)
		page := site.Stranger().Get("/blog/oak").Expect(200)
		body, err := page.Find(".tg-prose").Html()
		testdb.Must(t, err)
		testdb.Equal(t, []string{body, page.Text("[aria-label=Tags]")}, []string{"<h2>Grain</h2>", "<Wood>"})

		// The links go with the post, and with the tables.
		site.Admin().Get("posts/1/delete").Form().Submit().Expect(303)
		testdb.Must(t, shop.Drop(db))
		testdb.Equal(t, db.Migrator().HasTable("post_tags"), false)
	})
}
