package table

import (
	"github.com/tungsten-panel/tungsten/internal/dialect"
	"github.com/tungsten-panel/tungsten/internal/model"
	"github.com/tungsten-panel/tungsten/signal"
)

// Summary is a figure in a table's footer.
type Summary int

// Sum adds up a column over all matching rows, not only those of the page.
const Sum Summary = iota + 1

func (col *column) summarize(summary Summary) {
	if col.summed = summary == Sum; !col.summed {
		col.table.mistakes.Add("%d is not a summary; use table.Sum", summary)
	}
}

// sum returns a column's sum in words.
func (q *query) sum(col *column) (string, error) {
	type row struct {
		Sum model.Scanned `gorm:"column:tungsten_sum"`
	}
	field := col.format.Field
	_, scale := field.Digits()
	sum := dialect.Raw(field.Model.Dialect.Sum(field.SQL(), scale))
	result, err := signal.NewAggregate[row](q.matching().Select("? AS tungsten_sum", sum), q.label("sum of "+col.name)).Get(q.figures)
	if err != nil {
		return "", err
	}
	first, _ := result.First()
	return col.format.Write(q.c, first.Sum.Sum()), nil
}
