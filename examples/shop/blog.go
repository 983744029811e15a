package shop

import (
	"errors"
	"net/url"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/signal"
)

func blogPages() []panel.Plugin {
	return []panel.Plugin{
		live.New[Blog]().SitePage("/blog", "Journal", siteLayout("/blog")),
		live.New[Feed]().Public(),
		live.New[Article]().SitePage("/blog/:slug", "Journal", siteLayout("/blog")),
	}
}

func (p *Post) address() string { return "/blog/" + url.PathEscape(p.Slug) }

// Filter narrows the blog. Its zero value leaves all posts.
type Filter struct {
	Search string
	Topic  Topic
	Tag    string
}

// address is where the filter leads in a browser without scripts.
func (f Filter) address() string {
	query := url.Values{}
	for name, value := range map[string]string{"search": f.Search, "topic": string(f.Topic), "tag": f.Tag} {
		if value != "" {
			query.Set(name, value)
		}
	}
	return (&url.URL{Path: "/blog", RawQuery: query.Encode()}).String()
}

// Blog is the page /blog. Its filter is in the address.
type Blog struct {
	live.Base
	Search string
	Topic  Topic
	Tag    string
	Tags   *signal.Query[Tag]
}

// Declare implements [live.Component].
func (m *Blog) Declare(d *live.Declaration) {
	live.Input(d, &m.Search)
	d.URL(&m.Search, "search")
	d.History(&m.Topic, "topic")
	live.Input(d, &m.Tag)
	d.History(&m.Tag, "tag")
	live.Query(d, &m.Tags, func(c *panel.Context) *gorm.DB {
		inUse := c.DB().Table("post_tags").Select("tag_id").Where("post_id IN (?)", published(c, c.DB().Model(&Post{})).Select("id"))
		return c.DB().Where("id IN (?)", inUse).Order("name")
	})
	d.Action(m.Choose)
}

func (m *Blog) filter(topic Topic) Filter { return Filter{Search: m.Search, Topic: topic, Tag: m.Tag} }

// Choose shows the posts with a topic, or all for the empty topic.
func (m *Blog) Choose(_ *panel.Context, topic Topic) error {
	m.Topic = topic
	return nil
}

// feedLength is how many posts one Feed shows.
const feedLength = 6

// Cursor is a post's place in the blog. The zero Cursor lies before the first.
type Cursor struct {
	PublishedAt time.Time
	ID          uint
}

// Feed shows the posts that follow a cursor, and after them a lazy Feed for the
// rest. That is infinite scroll at one short query a step, however deep it goes.
// A new post moves each cursor on, because the cursors follow their parents.
type Feed struct {
	live.Base
	Filter Filter
	After  Cursor
	Posts  *signal.Query[Post]
}

// Declare implements [live.Component].
func (m *Feed) Declare(d *live.Declaration) {
	d.Prop(&m.After)
	live.Query(d, &m.Posts, m.query)
}

// query reads one post more than is shown, to learn whether there are more.
func (m *Feed) query(c *panel.Context) *gorm.DB {
	search := []rune(m.Filter.Search)
	search = search[:min(len(search), c.Limits().SearchLength)]
	query := published(c, c.DB().Model(&Post{})).Scopes(panel.Search(string(search), "title", "summary"))
	if topic := m.Filter.Topic; topic != "" {
		query = query.Where("topic = ?", topic)
	}
	if tag := m.Filter.Tag; tag != "" {
		tagged := c.DB().Table("post_tags").Select("post_id").Joins("JOIN tags ON tags.id = tag_id").Where("name = ?", tag)
		query = query.Where("id IN (?)", tagged)
	}
	if after := m.After; after.ID != 0 {
		query = query.Where("(published_at, id) < (?, ?)", after.PublishedAt.UTC(), after.ID)
	}
	return query.Omit("body", "readers").Order("published_at DESC, id DESC").Limit(feedLength + 1)
}

// feed is keyed by the filter, so it starts anew when that changes.
func feed(filter Filter, after Cursor) live.Child {
	return live.Mount(filter.address(), func(f *Feed) { f.Filter, f.After = filter, after })
}

// Article is the page of one post.
type Article struct {
	live.Base
	Slug     string
	Finished bool
	post     Post
}

// Declare implements [live.Component].
func (m *Article) Declare(d *live.Declaration) {
	d.OnMount(func(c *panel.Context) error {
		m.Slug = c.Param("slug")
		return nil
	})
	d.OnRequest(m.load)
	d.Action(m.Finish)
}

// load runs in each request, so a post that is withdrawn is gone for its readers too.
func (m *Article) load(c *panel.Context) error {
	err := published(c, c.DB()).Preload("Tags").Where("slug = ?", m.Slug).Take(&m.post).Error
	if errors.Is(err, gorm.ErrRecordNotFound) {
		return panel.ErrNotFound
	}
	m.SetTitle(m.post.Title, m.post.Summary)
	return err
}

var readerThrottle = panel.Throttle{Name: "reader", Limit: 1, Window: time.Hour}

// Finish counts a reader. The site's script calls it at the end of the post.
func (m *Article) Finish(c *panel.Context) error {
	m.Finished = true
	if err := readerThrottle.Admit(c, m.Slug); errors.As(err, new(*panel.Throttled)) {
		return nil
	} else if err != nil {
		return err
	}
	m.post.Readers++
	return c.DB().Model(&Post{ID: m.post.ID}).UpdateColumn("readers", gorm.Expr("readers + 1")).Error
}
