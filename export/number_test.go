package export_test

import (
	"math/big"
	"strconv"
	"testing"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"
	"pgregory.net/rapid"

	"github.com/tungsten-panel/tungsten/export"
	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestAnyNumbersAndTheirTotalComeBackUnchanged(t *testing.T) {
	decimals := rapid.Custom(func(r *rapid.T) decimal.Decimal {
		digits := new(big.Int).Mul(big.NewInt(rapid.Int64().Draw(r, "digits")), big.NewInt(rapid.SampledFrom([]int64{1, 100, 1e18}).Draw(r, "padding")))
		return decimal.NewFromBigInt(digits, rapid.Int32Range(-40, 5).Draw(r, "exponent"))
	})
	rapid.Check(t, func(r *rapid.T) {
		a, b, float := decimals.Draw(r, "a"), decimals.Draw(r, "b"), rapid.Float64().Draw(r, "float")
		testdb.Equal(t, csvColumn(t, oneColumn(export.Format{}), a), []string{"Value", a.String()})

		sheet := export.Sheet{Name: "Values", Columns: []export.Column{{Total: true}, {}}}
		rows, err := open(t, xlsx(t, sheet, table([]any{a, float}, []any{b, nil}))).GetRows("Values", excelize.Options{RawCellValue: true})
		testdb.Must(t, err)
		for row, want := range map[int]decimal.Decimal{1: a, 2: b, 4: a.Add(b)} {
			if !decimal.RequireFromString(rows[row][0]).Equal(want) {
				r.Fatalf("%s came back as %s", want, rows[row][0])
			}
		}
		if got, _ := strconv.ParseFloat(rows[1][1], 64); got != float {
			r.Fatalf("%v came back as %s", float, rows[1][1])
		}
	})
}
