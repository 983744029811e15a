package shop

import (
	"github.com/tungsten-panel/tungsten/form"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/tree"
)

// Guide is a page of the help centre. It can be listed under several others.
type Guide struct {
	ID      uint
	Title   string   `gorm:"size:120;not null"`
	Parents []*Guide `gorm:"many2many:guide_links"`
}

// GuideLink lists a guide under another.
type GuideLink struct {
	GuideID  uint `gorm:"primaryKey"`
	ParentID uint `gorm:"primaryKey"`
	Position int
}

// Question is something that customers have asked. It is in no database.
type Question struct {
	Code      string `gorm:"primaryKey"`
	Title     string
	Questions []Question `gorm:"-"`
}

// sampleQuestions stands for the answer of a help desk's API.
var sampleQuestions = []Question{
	{"care", "Care", []Question{{"oil", "How often should I oil oak?", nil}, {"stains", "Removing stains from wool", nil}}},
	{"orders", "Orders", []Question{{"change", "Can I change my order?", nil}, {"gift", "Do you wrap gifts?", nil}}},
}

// helpCentre is a graph whose moves wait for Save, beside a tree of nested records that can be dragged into it.
func helpCentre() []panel.Plugin {
	questions := resource.Tree("questions", func(t *tree.Tree[Question], q *Question) {
		t.Children(&q.Questions)
		t.OpenDepth(2)
		t.DragOutOnly()
	}).Rows(func(*panel.Context) ([]Question, error) { return sampleQuestions, nil }).
		Icon("chat-bubble-left-right").Heading("Asked by customers", "Sample questions, from a slice in the program.")

	guides := resource.New[Guide]().Icon("lifebuoy").Group("Website").Simple().
		Tree(func(t *tree.Tree[Guide], guide *Guide) {
			t.Parent(&guide.Parents)
			tree.OrderLinks(t, func(link *GuideLink) any { return &link.Position })
			t.OpenDepth(2)
			t.DeferSave()
			tree.Receive(t, answer)
		}).
		Form(func(f *form.Form[Guide], guide *Guide) {
			f.Text(&guide.Title).Required()
			f.TreeMultiSelect(&guide.Parents).Label("Listed under").Independent()
		}).
		ListPage(func(_ *panel.Context, page *panel.Page) error {
			page.Body = sideBySide(page.Body, questions.Show())
			return nil
		})
	return []panel.Plugin{guides, questions}
}

// answer starts a guide for a question that was dropped among them.
func answer(c *panel.Context, question *Question, at tree.Drop[Guide]) error {
	_, err := panel.SourceOf[Guide](c).Create(c, panel.Change[Guide]{
		BeforeSave: func(_ *panel.Context, guide *Guide) error {
			guide.Title = question.Title
			return nil
		},
		AfterSave: at.Put,
	})
	return err
}

func (s *seeder) guides() error {
	ids := map[string]uint{}
	for _, branch := range [][]string{
		{"Delivery", "Delivery times", "Assembly service", "Damaged in transit"},
		{"Payment", "Invoices", "Refunds"},
		{"Returns", "Sending furniture back", "Damaged in transit", "Refunds"},
	} {
		for i, title := range branch {
			guide := Guide{Title: title}
			if err := s.db.Where(&guide).FirstOrCreate(&guide).Error; err != nil {
				return err
			}
			if ids[title] = guide.ID; i == 0 {
				continue
			}
			if err := s.db.Create(&GuideLink{GuideID: guide.ID, ParentID: ids[branch[0]], Position: i}).Error; err != nil {
				return err
			}
		}
	}
	return nil
}
