package export_test

import (
	"bytes"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/shopspring/decimal"
	"github.com/xuri/excelize/v2"

	"github.com/tungsten-panel/tungsten/export"
)

func ExampleXLSX() {
	sheet := export.Sheet{Name: "Orders", Columns: []export.Column{
		{Heading: "Postal code"},
		{Heading: "Total", Format: export.Money("$", 2)},
		{Heading: "Placed", Format: export.Date()},
	}}
	var file bytes.Buffer
	err := export.XLSX(&file, sheet, func(write func(row []any) error) error {
		return write([]any{"00530", decimal.RequireFromString("1234.5"), time.Date(2026, 3, 31, 9, 30, 0, 0, time.UTC)})
	})
	if err != nil {
		log.Fatal(err)
	}

	book, err := excelize.OpenReader(&file)
	if err != nil {
		log.Fatal(err)
	}
	rows, _ := book.GetRows("Orders")
	for _, row := range rows {
		fmt.Println(strings.Join(row, " | "))
	}
	// Output:
	// Postal code | Total | Placed
	// 00530 | $1,234.50 | 2026-03-31
}

func ExampleCSV() {
	sheet := export.Sheet{Columns: []export.Column{{Heading: "Name"}, {Heading: "Balance", Format: export.Money("$", 2)}}}
	var file strings.Builder
	err := export.CSV(&file, sheet, func(write func(row []any) error) error {
		for _, row := range [][]any{{"Lovelace, Ada", 12.5}, {"=1+1", -5}} {
			if err := write(row); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(strings.TrimPrefix(file.String(), "\uFEFF")) // The file starts with a byte-order mark.
	// Output:
	// Name,Balance
	// "Lovelace, Ada",12.50
	// '=1+1,-5.00
}

func ExampleFileName() {
	fmt.Println(export.FileName("Bestellungen: März/April", "xlsx"))
	// Output: Bestellungen März April.xlsx
}
