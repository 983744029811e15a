// Package testviews holds components that use every feature of the package live,
// for its tests over HTTP and in a browser.
package testviews

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"slices"
	"strings"
	"sync/atomic"
	"testing/fstest"
	"time"

	"github.com/shopspring/decimal"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// World is what a test shares with the components.
type World struct {
	// Gate lets one slow action or input finish for each value sent to it.
	Gate chan struct{}
	// Waiting counts those that have reached the gate.
	Waiting atomic.Int64
	// Notice is shown by every Counter.
	Notice signal.Value[string]
	// Sums counts the runs of Shelf's computed property.
	Sums atomic.Int64
}

// NewWorld returns a world whose gate is shut.
func NewWorld() *World { return &World{Gate: make(chan struct{})} }

func (w *World) wait(ctx context.Context) error {
	w.Waiting.Add(1)
	select {
	case <-w.Gate:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// script uses all that an application's own script can.
const script = `
window.log = [];
Tungsten.onPage(() => { log.push("page " + location.pathname); return () => log.push("left"); });
Tungsten.own("dial", (element, counter) => {
  log.push("own " + counter.get("count"));
  element.textContent = "drawn by the script";
  return () => log.push("disowned");
});
document.addEventListener("counted", (event) => log.push("counted " + event.detail));
`

// Plugins returns the components. The pages are counter, survey, family and
// shelf in the panel, and /counter on the public site.
func (w *World) Plugins() []panel.Plugin {
	counter := func() *Counter { return &Counter{world: w} }
	scripts := fstest.MapFS{"own.js": {Data: []byte(script)}}
	return []panel.Plugin{
		live.New[Counter]().Create(counter).Public().Page("/counter", "Counter").Navigation("plus", ""),
		live.New[Survey]().Create(func() *Survey { return &Survey{world: w, Age: 30} }).Allow(panel.SignedIn).Page("/survey", "Survey").Navigation("pencil", ""),
		live.New[Family]().Allow(panel.SignedIn).Page("/family", "Family"),
		live.New[Member]().Allow(panel.SignedIn),
		live.New[Stars]().Allow(panel.SignedIn),
		live.New[Shelf]().Create(func() *Shelf { return &Shelf{world: w} }).
			Allow(func(c *panel.Context) bool { return c.Can(access.View, "shelf") }).Page("/shelf", "Shelf"),
		sitePage{}, panel.Assets(scripts),
	}
}

type sitePage struct{}

func (sitePage) Register(r *panel.Registry) error {
	return r.Route(panel.Route{Method: http.MethodGet, Path: "/counter", Site: true, Public: true, Handle: func(c *panel.Context) error {
		return c.Render(panel.Page{Title: "Counter", Layout: layout(), Body: live.Mount[Counter]("site", nil)})
	}})
}

var counted = live.NewEvent[int]("counted")

// Counter has actions of every kind.
type Counter struct {
	live.Base
	Count   int
	Polling bool
	world   *World
}

// Declare implements [live.Component].
func (m *Counter) Declare(d *live.Declaration) {
	d.Action(m.Add, m.Scale, m.Clear, m.Slow, m.Fail, m.Crash, m.Leave, m.Save, m.Poll)
	d.ActionIf(func(c *panel.Context) bool { return c.Can(access.Update, "counter") }, m.Double)
}

// Add adds n, and tells scripts.
func (m *Counter) Add(_ *panel.Context, n int) error {
	m.Count += n
	return counted.EmitToBrowser(m, m.Count)
}

// Scale takes two arguments.
func (m *Counter) Scale(_ *panel.Context, times int, flash string) error {
	m.Count *= times
	m.Flash(flash)
	return nil
}

// Clear starts again.
func (m *Counter) Clear(*panel.Context) error {
	m.Reset(&m.Count)
	return nil
}

// Double is for some users only.
func (m *Counter) Double(*panel.Context) error {
	m.Count *= 2
	return nil
}

// Undeclared looks like an action but is none.
func (m *Counter) Undeclared(*panel.Context) error {
	m.Count = -1
	return nil
}

// Slow adds 100 once the gate lets it.
func (m *Counter) Slow(c *panel.Context) error {
	m.Count += 100
	return m.world.wait(c)
}

// Fail changes the count and then refuses.
func (m *Counter) Fail(*panel.Context) error {
	m.Count = -1
	return &panel.Error{Status: http.StatusConflict, Message: "Not <now>."}
}

// Crash panics.
func (*Counter) Crash(*panel.Context) error { panic("a sample panic") }

// Leave redirects with a toast.
func (*Counter) Leave(c *panel.Context) error {
	c.Toast(themes.Notice{Title: "Left the counter"})
	return c.Redirect(c.URL("survey"))
}

// Save downloads the count.
func (m *Counter) Save(c *panel.Context) error {
	m.Download("count.txt", "text/plain", fmt.Append(nil, "count é ", m.Count))
	c.Toast(themes.Notice{Title: "Saved the count"})
	return nil
}

// Poll makes the count grow by itself.
func (m *Counter) Poll(*panel.Context) error {
	m.Polling = true
	return nil
}

// Person is a form object.
type Person struct {
	Name  string
	Email string
}

// Survey has inputs of every kind.
type Survey struct {
	live.Base
	Person   Person
	Search   signal.Value[string]
	Slow     string
	Age      int
	Budget   *decimal.Decimal
	Day      time.Time
	Agreed   bool
	Size     string
	Toppings []string
	Code     string
	Owner    string
	Log      []string
	world    *World
}

// Declare implements [live.Component].
func (m *Survey) Declare(d *live.Declaration) {
	live.Input(d, &m.Person.Name).Required().MinLength(2).MaxLength(10)
	live.Input(d, &m.Person.Email).Label("Address").Required().Email()
	live.InputValue(d, &m.Search)
	live.Input(d, &m.Slow).After(func(c *panel.Context) error { return m.world.wait(c) })
	live.Input(d, &m.Age).Min(18).Max(120)
	live.Input(d, &m.Budget)
	live.Input(d, &m.Day).Date()
	live.Input(d, &m.Agreed)
	live.Input(d, &m.Size).OneOf("small", "large")
	live.Input(d, &m.Toppings).Rule(func(_ *panel.Context, toppings []string) error {
		if slices.Contains(toppings, "gravel") {
			return live.Refuse("Gravel is off.")
		}
		return nil
	})
	live.Input(d, &m.Code).
		Before(func(_ *panel.Context, next string) error {
			if m.Log = append(m.Log, "before "+m.Code+">"+next); next == "secret" {
				return live.Refuse("That code is taken.")
			}
			return nil
		}).
		After(func(*panel.Context) error {
			m.Code, m.Log = strings.ToUpper(m.Code), append(m.Log, "after "+m.Code)
			return nil
		})
	d.URL(&m.Search, "q")
	d.URL(&m.Age, "age")
	d.History(&m.Toppings, "topping")
	d.OnMount(func(c *panel.Context) error {
		m.Owner, m.Log = c.User().Email, append(m.Log, "mount")
		return nil
	})
	d.OnRequest(func(*panel.Context) error {
		m.Log = append(m.Log, "request")
		return nil
	})
	d.Action(m.Send)
}

// Send checks the person only.
func (m *Survey) Send(*panel.Context) error {
	if err := m.Validate(&m.Person); err != nil {
		return err
	}
	if m.Person.Name == "Taken" {
		return m.Invalid(&m.Person.Name, "invalid.unique")
	}
	m.Flash("Thanks, " + m.Person.Name)
	m.Reset(&m.Person)
	return nil
}

func (m *Survey) values() string {
	return fmt.Sprintf("%s|%s|%s|%d|%v|%s|%t|%s|%v|%s", m.Person.Name, m.Search.Peek(), m.Slow, m.Age, m.Budget,
		m.Day.Format(time.DateOnly), m.Agreed, m.Size, m.Toppings, m.Code)
}

var greeted = live.NewEvent[string]("greeted")

// Family has children.
type Family struct {
	live.Base
	Surname string
	Names   []string
	Rating  int
}

// Declare implements [live.Component].
func (m *Family) Declare(d *live.Declaration) {
	d.OnMount(func(*panel.Context) error {
		m.Surname, m.Names, m.Rating = "Oak", []string{"Ash", "Elm", "Fir"}, 1
		return nil
	})
	live.Input(d, &m.Surname)
	live.Input(d, &m.Rating)
	d.Action(m.Reverse, m.Remove, m.Greet, m.Unrate)
}

// Reverse reorders the children.
func (m *Family) Reverse(*panel.Context) error {
	slices.Reverse(m.Names)
	return nil
}

// Remove drops a child.
func (m *Family) Remove(_ *panel.Context, name string) error {
	m.Names = slices.DeleteFunc(m.Names, func(other string) bool { return other == name })
	return nil
}

// Greet greets one child, or all for "".
func (m *Family) Greet(_ *panel.Context, name string) error {
	if name == "" {
		return greeted.Emit(m, "all")
	}
	return greeted.EmitTo(m, name, "you")
}

// Unrate says what the rating was, and sets it back.
func (m *Family) Unrate(*panel.Context) error {
	m.Flash(fmt.Sprint("was ", m.Rating))
	m.Rating = 1
	return nil
}

// Member is a child whose surname follows its parent.
type Member struct {
	live.Base
	Name, Surname string
	Pokes         int
	Heard         []string
}

// Declare implements [live.Component].
func (m *Member) Declare(d *live.Declaration) {
	d.Element("li")
	d.Prop(&m.Surname)
	d.Action(m.Poke)
	live.Listen(d, greeted, func(_ *panel.Context, greeting string) error {
		m.Heard = append(m.Heard, greeting)
		return nil
	})
}

// Poke changes the child's own state.
func (m *Member) Poke(*panel.Context) error {
	m.Pokes++
	return nil
}

// Stars acts as an input.
type Stars struct {
	live.Base
	Value int
}

// Declare implements [live.Component].
func (m *Stars) Declare(d *live.Declaration) {
	d.Model(&m.Value)
	d.Action(m.More)
}

// More adds a star.
func (m *Stars) More(*panel.Context) error {
	m.Value++
	return nil
}

// Book is the model behind Shelf.
type Book struct {
	ID    uint
	Title string
	Pages int
}

// Shelf has Signals as properties.
type Shelf struct {
	live.Base
	Least int
	Books *signal.Query[Book]
	Sum   *signal.Computed[int]
	world *World
}

// Declare implements [live.Component].
func (m *Shelf) Declare(d *live.Declaration) {
	live.Input(d, &m.Least)
	live.Query(d, &m.Books, func(c *panel.Context) *gorm.DB { return c.DB().Where("pages >= ?", m.Least) }, signal.PageSize(2))
	live.Computed(d, &m.Sum, func(c *panel.Context) (sum int, err error) {
		m.world.Sums.Add(1)
		err = c.DB().Model(&Book{}).Select("COALESCE(SUM(pages), 0)").Where("pages >= ?", m.Least).Scan(&sum).Error
		return sum, err
	})
	d.History(&m.Books, "page")
	d.Action(m.Peek, m.Raise, m.Write)
}

// Peek reads the sum and changes nothing.
func (m *Shelf) Peek(c *panel.Context) error {
	_, err := m.Sum.Get(c)
	return err
}

// Raise reads the sum and then changes what it is made from.
func (m *Shelf) Raise(c *panel.Context) error {
	err := m.Peek(c)
	m.Least++
	return err
}

// Write reads the sum and then adds a book.
func (m *Shelf) Write(c *panel.Context) error {
	return errors.Join(m.Peek(c), c.DB().Create(&Book{Title: "New", Pages: 100}).Error)
}
