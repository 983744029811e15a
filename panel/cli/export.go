package cli

import (
	"cmp"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/resource"
	"github.com/tungsten-panel/tungsten/table"
)

func exportCommand() *cobra.Command {
	command := &cobra.Command{
		Use: "export SLUG [PARAMETER=VALUE]...", Short: "Write a list to an Excel or CSV file", Args: cobra.MinimumNArgs(1),
		Long:    "Write a list to an Excel or CSV file. It takes the list's parameters as flags, as arguments, or as the query of its address.",
		Example: "  export orders --tab paid --sort=-total --filter created_at.from=2026-03-01 -o paid.xlsx\n  export 'orders?tab=paid&filter[created_at][from]=2026-03-01' -o paid.csv",
	}
	flags := command.Flags()
	output := flags.StringP("output", "o", "", "the `file` to write, or - for standard output (default: named after the list and the day)")
	filters := flags.StringArray("filter", nil, "a filter, as `NAME=VALUE` or NAME.from=VALUE and NAME.to=VALUE; may be repeated")
	parameters := [][2]string{
		{"search", "the text to search for"}, {"tab", "the tab's slug"}, {"sort", "the columns to sort by, as in -total,number"},
		{"columns", "the columns to show first, or after a minus sign to hide"}, {"format", "xlsx or csv (default: by the file's name, or else xlsx)"},
		{"separator", "comma, semicolon, tab or pipe, for CSV"},
	}
	for _, parameter := range parameters {
		flags.String(parameter[0], "", parameter[1])
	}
	totals := flags.Bool("totals", false, "add a row of totals to a workbook")
	command.RunE = AsOperator(func(c *panel.Context, command *cobra.Command, arguments []string) error {
		slug, query, _ := strings.Cut(arguments[0], "?")
		pairs := []string{formatOf(*output), query}
		for _, parameter := range parameters {
			if flags.Changed(parameter[0]) {
				pairs = append(pairs, encoded(parameter[0]+"="+flags.Lookup(parameter[0]).Value.String()))
			}
		}
		for _, filter := range *filters {
			pairs = append(pairs, filterParameter(filter))
		}
		for _, argument := range arguments[1:] {
			pairs = append(pairs, encoded(argument))
		}
		asked, err := table.ParseExport(strings.Join(pairs, "&"))
		if asked.Totals = asked.Totals || *totals; err != nil {
			return err
		}
		return exportList(c, command, slug, asked, *output)
	})
	return command
}

// formatOf returns the parameters that a file's name implies.
func formatOf(path string) string {
	return map[string]string{".csv": "format=csv", ".tsv": "format=csv&separator=tab"}[strings.ToLower(filepath.Ext(path))]
}

func encoded(pair string) string {
	name, value, _ := strings.Cut(pair, "=")
	return url.QueryEscape(name) + "=" + url.QueryEscape(value)
}

func filterParameter(filter string) string {
	name, value, _ := strings.Cut(filter, "=")
	for _, part := range []string{"from", "to"} {
		if own, found := strings.CutSuffix(name, "."+part); found {
			name = own + "][" + part
		}
	}
	return encoded("filter[" + name + "]=" + value)
}

func exportList(c *panel.Context, command *cobra.Command, slug string, asked table.Export, path string) error {
	served := resource.Named(c, slug)
	if served == nil {
		return fmt.Errorf("the panel has no resource with the slug %q", slug)
	}
	file, err := served.List().Export(c, asked)
	if err != nil {
		return err
	}
	bar, total, rows := NewProgress(command), 0, 0
	if bar.terminal != nil {
		if total, err = file.Count(c); err != nil {
			return err
		}
	}
	write := func(w io.Writer) (err error) {
		defer bar.Clear()
		rows, err = file.Write(c, w, func(rows int) { bar.Show(rows, total) })
		return err
	}
	if path == "-" {
		return write(command.OutOrStdout())
	}
	path = cmp.Or(path, file.Name())
	if err := WriteFile(path, write); err != nil {
		return err
	}
	_, err = fmt.Fprintln(command.OutOrStdout(), c.T("table.export.holds", "Name", path, "Count", rows))
	return err
}

// WriteFile puts what write produces at a path once it is whole. If write fails, the path is as it was.
func WriteFile(path string, write func(w io.Writer) error) error {
	if present, err := os.Stat(path); err == nil && !present.Mode().IsRegular() {
		return fmt.Errorf("cannot write %s: it is not a file", path)
	}
	partial := filepath.Join(filepath.Dir(path), ".partial-"+rand.Text())
	file, err := os.Create(partial)
	if failure, ok := errors.AsType[*os.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", path, failure.Err)
	} else if err != nil {
		return err
	}
	if err = errors.Join(write(file), file.Close()); err == nil {
		err = os.Rename(partial, path)
	}
	if err != nil {
		_ = os.Remove(partial)
	}
	return err
}
