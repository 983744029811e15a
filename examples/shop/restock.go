package shop

import (
	"bytes"
	"strconv"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
	"github.com/tungsten-panel/tungsten/panel/live"
	"github.com/tungsten-panel/tungsten/signal"
	"github.com/tungsten-panel/tungsten/themes"
)

// restockPage is a page of the panel that is made of components.
func restockPage() []panel.Plugin {
	allowed := func(c *panel.Context) bool { return c.Can(access.View, "products") && c.Can(access.Update, "products") }
	return []panel.Plugin{
		live.New[Restock]().Create(func() *Restock { return &Restock{Below: 80} }).
			Allow(allowed).Page("/restock", "Restock").Navigation("truck", "Catalogue"),
		live.New[RestockRow]().Create(func() *RestockRow { return &RestockRow{Units: 10} }).Allow(allowed),
		addProduct,
		live.New[Stepper]().Allow(panel.SignedIn),
		live.New[Tally]().Allow(panel.SignedIn),
	}
}

// Restock lists the products that are running low.
type Restock struct {
	live.Base
	Below   int
	Skipped []uint
	Low     *signal.Query[Product]
	Missing *signal.Computed[int]
}

// Declare implements [live.Component].
func (m *Restock) Declare(d *live.Declaration) {
	live.Query(d, &m.Low, func(c *panel.Context) *gorm.DB { return m.low(c).Order("name") }, signal.PageSize(8))
	live.Computed(d, &m.Missing, func(c *panel.Context) (units int, err error) {
		err = m.low(c).Select("COALESCE(SUM(? - stock), 0)", m.limit()).Scan(&units).Error
		return units, err
	})
	live.Input(d, &m.Below).Label("Stock below").Required().Min(1).Max(100_000).After(func(*panel.Context) error {
		m.Low.SetPage(1)
		return nil
	})
	d.URL(&m.Below, "below")
	d.History(&m.Low, "page")
	d.Action(m.Skip, m.ShowSkipped)
	d.ActionIf(func(c *panel.Context) bool { return c.Can(access.Export, "products") }, m.DownloadList)
}

// limit is Below within its rules. An input keeps a value that they refuse.
func (m *Restock) limit() int { return min(max(m.Below, 0), 100_000) }

// low starts from the resource's own query, so the same scope and rules apply.
func (m *Restock) low(c *panel.Context) *gorm.DB {
	query := panel.SourceOf[Product](c).Query(c).Where("active = ? AND stock < ?", true, m.limit())
	if len(m.Skipped) > 0 {
		query = query.Where("id NOT IN ?", m.Skipped)
	}
	return query
}

// Skip leaves a product out for as long as the page is open.
func (m *Restock) Skip(_ *panel.Context, id uint) error {
	m.Skipped = append(m.Skipped, id)
	return nil
}

// ShowSkipped undoes every Skip.
func (m *Restock) ShowSkipped(*panel.Context) error {
	m.Skipped = nil
	return nil
}

// DownloadList makes the list for the supplier.
func (m *Restock) DownloadList(c *panel.Context) error {
	var file bytes.Buffer
	sheet := export.Sheet{Columns: []export.Column{{Heading: "Product"}, {Heading: "Units"}}}
	err := export.CSV(&file, sheet, func(write func([]any) error) error {
		return m.Low.Each(c, func(p *Product) error { return write([]any{p.Name, m.limit() - p.Stock}) })
	})
	m.Download("restock.csv", "text/csv", file.Bytes())
	return err
}

// received tells the page how many units have been booked in.
var received = live.NewEvent[int]("shop:received")

// RestockRow is one product. Its name and stock follow the list, and its units are its own.
type RestockRow struct {
	live.Base
	ID    uint
	Name  string
	Stock int
	Units int
}

// Declare implements [live.Component].
func (m *RestockRow) Declare(d *live.Declaration) {
	d.Element("tr")
	d.Prop(&m.Name, &m.Stock)
	live.Input(d, &m.Units).Min(1).Max(1000)
	d.Action(m.Receive, m.Discontinue)
}

// Receive books the units in.
func (m *RestockRow) Receive(c *panel.Context) error {
	if err := m.Validate(); err != nil {
		return err
	}
	if err := m.change(c, func(p *Product) { p.Stock += m.Units }); err != nil {
		return err
	}
	c.Toast(themes.Notice{Title: "Booked in " + strconv.Itoa(m.Units) + " × " + m.Name, Color: themes.Success})
	return received.Emit(m, m.Units)
}

// Discontinue takes the product off sale.
func (m *RestockRow) Discontinue(c *panel.Context) error {
	return m.change(c, func(p *Product) { p.Active = false })
}

// change goes through the one write path, which locks the row and checks the user's rights.
func (m *RestockRow) change(c *panel.Context, change func(*Product)) error {
	source := panel.SourceOf[Product](c)
	_, err := source.Update(c, source.Key(&Product{ID: m.ID}), panel.Change[Product]{
		Edits: func(_ *panel.Context, p *Product) ([]panel.Edit, error) {
			change(p)
			m.Stock = p.Stock
			return nil, nil
		},
	})
	return err
}

// Stepper is a component that acts as an input.
type Stepper struct {
	live.Base
	Value int
}

// Declare implements [live.Component].
func (m *Stepper) Declare(d *live.Declaration) {
	d.Model(&m.Value)
	d.Action(m.Step)
}

// Step moves the value, which stays from 5 to 1,000.
func (m *Stepper) Step(_ *panel.Context, by int) error {
	m.Value = min(max(m.Value+by, 5), 1000)
	return nil
}

// Tally adds up what has been received while the page is open.
type Tally struct {
	live.Base
	Units int
}

// Declare implements [live.Component].
func (m *Tally) Declare(d *live.Declaration) {
	live.Listen(d, received, func(_ *panel.Context, units int) error {
		m.Units += units
		return nil
	})
}
