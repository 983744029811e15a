package shop

import (
	"strings"
	"time"
	"unicode"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// Topic is what a post is about.
type Topic string

// Options makes Topic a [panel.Enum].
func (Topic) Options() []panel.Option {
	return []panel.Option{
		{Value: "guides", Label: "Guides", Color: themes.Info},
		{Value: "care", Label: "Care", Color: themes.Success},
		{Value: "news", Label: "News", Color: themes.Primary},
		{Value: "workshop", Label: "Workshop", Color: themes.Warning},
	}
}

// badge returns the topic as the kit shows it.
func (topic Topic) badge() themes.Choice {
	for _, option := range topic.Options() {
		if option.Value == string(topic) {
			return themes.Choice{Label: option.Label, Color: option.Color}
		}
	}
	return themes.Choice{Label: string(topic)}
}

// Tag is a keyword, of which a post can have several.
type Tag struct {
	ID   uint
	Name string `gorm:"size:40;not null;uniqueIndex"`
}

// Post is an article of the blog. It is public from PublishedAt on.
type Post struct {
	ID      uint
	Title   string `gorm:"size:160;not null"`
	Slug    string `gorm:"size:190;not null;uniqueIndex"`
	Topic   Topic  `gorm:"size:16;not null;default:news"`
	Summary string `gorm:"size:300"`
	Tags    []Tag  `gorm:"many2many:post_tags;constraint:OnDelete:CASCADE"`
	// Body is HTML.
	Body        string     `gorm:"type:text"`
	PublishedAt *time.Time `gorm:"index"`
	// Readers counts those who have read to the end.
	Readers   int    `gorm:"not null"`
	Likes     []Like `gorm:"constraint:OnDelete:CASCADE"`
	CreatedAt time.Time
	UpdatedAt time.Time
}

// BeforeSave gives the post a slug that can stand in an address.
func (p *Post) BeforeSave(*gorm.DB) error {
	if p.Slug == "" {
		p.Slug = p.Title
	}
	if p.Slug = slugOf(p.Slug); p.Slug == "" {
		return panel.Invalid{{Field: "slug", Message: "The slug needs a letter or a digit."}}
	}
	return nil
}

func slugOf(text string) string {
	separates := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	return strings.Join(strings.FieldsFunc(strings.ToLower(text), separates), "-")
}

// published narrows a query to the posts that the public may read.
func published(_ *panel.Context, query *gorm.DB) *gorm.DB {
	return query.Where("published_at <= ?", time.Now().UTC())
}

func posts() panel.Plugin {
	return resource.New[Post]().
		Icon("newspaper").
		Group("Website").
		Table(func(t *table.Table[Post], p *Post) {
			t.Text(&p.Title).Searchable().Sortable()
			t.Badge(&p.Topic).Sortable()
			t.Number(&p.Readers).Sortable().Summarize(table.Sum)
			t.DateTime(&p.PublishedAt).Label("Published").Sortable()
			t.Tags(&p.Tags).Hidden()
			t.Number(table.Computed("Minutes to read", func(_ *panel.Context, p *Post) int { return len(strings.Fields(p.Body))/200 + 1 })).Hidden()
			t.Tab("published", "Published", published)
			t.Tab("drafts", "Drafts", func(_ *panel.Context, query *gorm.DB) *gorm.DB {
				return query.Where("published_at IS NULL")
			})
			postFilters(t, p)
			t.DefaultSort(&p.ID, table.Descending)
			t.RowActions(showLikes, editThenPublish, actions.Edit[Post](), actions.Group(publish, readOnSite, actions.Delete[Post]()))
		}).
		RecordActions(readOnSite, publish, actions.View[Post](), actions.Edit[Post](), actions.Delete[Post]()).
		Form(postForm).
		Infolist(postView)
}

func postForm(f *form.Form[Post], p *Post) {
	f.Columns(3)
	f.Section("Content", func() {
		f.Text(&p.Title).Required().Live()
		f.Text(&p.Slug).Unique().Help("The end of the post's address.").
			Follow(func(c *panel.Context) any { return slugOf(f.Draft(c).Title) })
		f.Textarea(&p.Summary).Rows(2)
		f.RichText(&p.Body).Rows(12)
	}).Span(2)
	f.Section("Publishing", func() {
		f.Select(&p.Topic).Required()
		f.MultiSelect(&p.Tags)
		f.DateTime(&p.PublishedAt).Help("Leave this empty for a draft.")
	}).Columns(1).Span(1)
}

func postView(l *form.Infolist[Post], p *Post) {
	l.Columns(3)
	l.Section("Content", func() {
		l.Text(&p.Summary).FullWidth()
		l.RichText(&p.Body).Placeholder("Nothing is written yet.")
	}).Span(2)
	l.Section("Publishing", func() {
		l.Badge(&p.Topic)
		l.Badge(&p.Tags)
		l.DateTime(&p.PublishedAt).Label("Published").Placeholder("Draft")
		l.Text(&p.Slug).Monospace().Copyable()
		l.Number(&p.Readers).VisibleFunc(func(c *panel.Context) bool { return l.Stored(c).PublishedAt != nil }).Actions(showLikes)
	}).Columns(1).Span(1)
}

// tags is simple enough to be managed in modals.
func tags() panel.Plugin { return resource.New[Tag]().Simple().Icon("hashtag").Group("Website") }
