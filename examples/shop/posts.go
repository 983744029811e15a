package shop

import (
	"strings"
	"time"
	"unicode"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
	"github.com/tungsten-panel/tungsten/themes"
)

// Tag is what a post is about.
type Tag string

// Options makes Tag a [panel.Enum].
func (Tag) Options() []panel.Option {
	return []panel.Option{
		{Value: "guides", Label: "Guides", Color: themes.Info},
		{Value: "care", Label: "Care", Color: themes.Success},
		{Value: "news", Label: "News", Color: themes.Primary},
		{Value: "workshop", Label: "Workshop", Color: themes.Warning},
	}
}

// badge returns the tag as the kit shows it.
func (tag Tag) badge() themes.Choice {
	for _, option := range tag.Options() {
		if option.Value == string(tag) {
			return themes.Choice{Label: option.Label, Color: option.Color}
		}
	}
	return themes.Choice{Label: string(tag)}
}

// Post is an article of the blog. It is public from PublishedAt on.
type Post struct {
	ID          uint
	Title       string     `gorm:"size:160;not null"`
	Slug        string     `gorm:"size:190;not null;uniqueIndex"`
	Tag         Tag        `gorm:"size:16;not null;default:news"`
	Summary     string     `gorm:"size:300"`
	Body        string     `gorm:"type:text"`
	PublishedAt *time.Time `gorm:"index"`
	// Readers counts those who have read to the end.
	Readers   int `gorm:"not null"`
	CreatedAt time.Time
	UpdatedAt time.Time
}

// BeforeSave gives the post a slug that can stand in an address.
func (p *Post) BeforeSave(*gorm.DB) error {
	if p.Slug == "" {
		p.Slug = p.Title
	}
	separates := func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) }
	if p.Slug = strings.Join(strings.FieldsFunc(strings.ToLower(p.Slug), separates), "-"); p.Slug == "" {
		return panel.Invalid{{Field: "slug", Message: "The slug needs a letter or a digit."}}
	}
	return nil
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
			t.Badge(&p.Tag).Sortable()
			t.Number(&p.Readers).Sortable().Summarize(table.Sum)
			t.DateTime(&p.PublishedAt).Label("Published").Sortable()
			t.Tab("published", "Published", published)
			t.Tab("drafts", "Drafts", func(_ *panel.Context, query *gorm.DB) *gorm.DB {
				return query.Where("published_at IS NULL")
			})
			t.SelectFilter(&p.Tag)
			t.DefaultSort(&p.ID, table.Descending)
		}).
		Form(func(f *form.Form[Post], p *Post) {
			f.Text(&p.Title).Required()
			f.Text(&p.Slug).Help("The end of the post's address. Left empty, it is made from the title.")
			f.Select(&p.Tag).Required()
			f.DateTime(&p.PublishedAt).Help("Leave this empty for a draft.")
			f.Textarea(&p.Summary).Rows(2)
			f.Textarea(&p.Body).Rows(12).Help("An empty line starts a new paragraph.")
		})
}
