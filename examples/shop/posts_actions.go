package shop

import (
	"net/url"
	"strconv"
	"time"

	"github.com/tungsten-panel/tungsten/actions"
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/themes"
)

// Like says that a reader has liked a post.
type Like struct {
	ID        uint
	PostID    uint   `gorm:"not null;index"`
	Name      string `gorm:"size:120;not null"`
	CreatedAt time.Time
}

// showLikes only shows something, so its modal has no buttons.
var showLikes = actions.New[Post]("likes").
	Icon("heart").
	Load(func(p *Post) any { return &p.Likes }).
	VisibleFunc(func(_ *panel.Context, p *Post) bool { return len(p.Likes) > 0 }).
	LabelFunc(func(c *panel.Context, p *Post) string { return c.T("Liked by") + " " + strconv.Itoa(len(p.Likes)) }).
	HeadingFunc(func(_ *panel.Context, p *Post) string { return "Who liked “" + p.Title + "”" }).
	Content(likesView)

// whichLike is the argument that each button in that modal gives to unlike.
var whichLike = actions.NewArgument[uint]("like")

// unlike stands in no table and no header, so it is given to the panel itself.
var unlike = actions.New[Post]("unlike").
	Label("Remove").Color(themes.Danger).Icon("trash").Style(themes.AsIcon).
	Heading("Remove this like?").Confirm("The reader can like the post again.").
	Run(func(c *panel.Context, p *Post) error {
		return c.DB().Where("post_id = ? AND id = ?", p.ID, whichLike.Get(c)).Delete(&Like{}).Error
	})

func isDraft(_ *panel.Context, p *Post) bool { return p.PublishedAt == nil }

var publish = actions.New[Post]("publish").
	Icon("paper-airplane").Color(themes.Success).
	VisibleFunc(isDraft).
	Confirm("Everybody can read it at once.").
	Run(func(_ *panel.Context, p *Post) error {
		p.PublishedAt = new(time.Now().UTC().Truncate(time.Second))
		return nil
	}).
	SuccessFunc(func(_ *panel.Context, p *Post) string { return "Published " + p.Title })

// editThenPublish is a chain. Cancelling the edit publishes nothing.
var editThenPublish = actions.Edit[Post]().Name("review").
	Label("Edit, then publish").Icon("clipboard-document-check").Color(themes.Gray).
	VisibleFunc(isDraft).
	Form(func(f *form.Form[Post], p *Post) {
		f.Text(&p.Title).Required()
		f.Select(&p.Topic).Required()
		f.Textarea(&p.Summary).Rows(3).Required()
	}).
	SubmitLabel("Save and go on").
	Then(publish)

var readOnSite = actions.New[Post]("read").
	Label("Read on the site").Icon("arrow-top-right-on-square").
	VisibleFunc(func(c *panel.Context, p *Post) bool { return !isDraft(c, p) }).
	URLFunc(func(_ *panel.Context, p *Post) string { return "/blog/" + url.PathEscape(p.Slug) }).
	NewTab()
