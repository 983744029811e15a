// Package command gives a program the command "import", for the resources that have an importer.
//
//	cli.Main(cli.App{Name: "shop", Panel: newPanel, Commands: []*cobra.Command{command.Import()}})
package command

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime/debug"
	"strings"

	"github.com/spf13/cobra"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/cli"
	"github.com/tungsten-panel/tungsten/plugins/importer"
)

// Import returns the command, which fails if a row is rejected.
func Import() *cobra.Command {
	command := &cobra.Command{
		Use: "import SLUG FILE", Short: "Create and update records from an Excel, CSV or TSV file", Args: cobra.ExactArgs(2),
		Long: "Create and update records from an Excel, CSV or TSV file. If any row is rejected, nothing is written, unless --good-rows is given.",
	}
	var options importer.Options
	flags := command.Flags()
	flags.BoolVar(&options.DryRun, "dry-run", false, "only check the rows")
	flags.BoolVar(&options.GoodRows, "good-rows", false, "write the rows that pass, even if others are rejected")
	flags.StringVar(&options.Sheet, "sheet", "", "the workbook's sheet (default: the one whose headings fit best)")
	flags.StringVar((*string)(&options.Dates), "dates", "", "the `order` of dates such as 03/04/2025, where the file does not tell: dmy, mdy or ymd")
	flags.StringVar((*string)(&options.Decimals), "decimals", "", "the decimal `mark` of numbers such as 1,234, where the file does not tell: point or comma")
	header := flags.Int("header", 1, "the `row` with the headings, or 0 for none, if it is not found by itself")
	columns := flags.StringArray("column", nil, "give a column, by its letter or heading, to a field, as `COLUMN=FIELD`, or skip it with COLUMN=; may be repeated")
	rejected := flags.String("rejected", "", "the `file` for rejected rows (default: beside FILE, unless this is a dry run)")
	command.RunE = cli.AsOperator(func(c *panel.Context, command *cobra.Command, arguments []string) error {
		if options.Columns = map[string]string{}; flags.Changed("header") {
			options.HeaderRow = header
		}
		for _, pair := range *columns {
			at := strings.LastIndex(pair, "=")
			if at < 0 {
				return fmt.Errorf("--column %s needs the form COLUMN=FIELD", pair)
			}
			options.Columns[pair[:at]] = pair[at+1:]
		}
		// The rows make much garbage and keep little, so the collector would otherwise run all the time.
		if os.Getenv("GOGC") == "" {
			debug.SetGCPercent(250)
		}
		return run(c, command, arguments[0], arguments[1], *rejected, options)
	})
	return command
}

func run(c *panel.Context, command *cobra.Command, slug, path, rejectedPath string, options importer.Options) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // It has only been read.
	info, err := file.Stat()
	if err != nil {
		return err
	}
	if !info.Mode().IsRegular() {
		return fmt.Errorf("%s is not a file", path)
	}
	bar, kept := cli.NewProgress(command), ""
	if options.Progress = bar.Show; rejectedPath != "" || !options.DryRun {
		options.Rejected = func(extension string, write func(io.Writer) error) error {
			own := cmp.Or(rejectedPath, c.T("import.rejected.file", "Name", strings.TrimSuffix(path, filepath.Ext(path)))+extension)
			err := cli.WriteFile(own, write)
			if err == nil {
				kept = own
			}
			return err
		}
	}
	report, err := importer.Run(c, slug, file, info.Size(), options)
	if bar.Clear(); err == nil || report.Written || report.Rejected > 0 {
		describe(c, command.OutOrStdout(), report, kept)
	}
	return verdict(c, report, options, err)
}

func describe(c *panel.Context, out io.Writer, report importer.Report, rejectedPath string) {
	lines := report.Notes
	for _, reject := range report.Rejects {
		lines = append(lines, c.T("import.reject", "Row", reject.Row, "Reason", reject.Reason))
	}
	if more := report.Rejected - len(report.Rejects); more > 0 {
		lines = append(lines, c.T("import.rejects.more", "Count", more))
	}
	if rejectedPath != "" {
		lines = append(lines, c.T("import.rejects.saved", "Name", rejectedPath))
	}
	_, _ = fmt.Fprintln(out, strings.Join(append(lines, report.Summary(c)), "\n"))
}

// verdict adds the flag that would help.
func verdict(c *panel.Context, report importer.Report, options importer.Options, err error) error {
	question, ambiguous := errors.AsType[*importer.Ambiguity](err)
	refusal, _ := errors.AsType[*panel.Error](err)
	switch rejected := c.T("import.rejects.count", "Count", report.Rejected); {
	case ambiguous && question.Date:
		return fmt.Errorf("%w Say which with --dates dmy or --dates mdy", err)
	case ambiguous:
		return fmt.Errorf("%w Say which with --decimals point or --decimals comma", err)
	case refusal != nil && (refusal.Message == "import.two_columns" || refusal.Message == "import.no_columns"):
		return fmt.Errorf("%w Say where a column goes with --column B=FIELD, or skip it with --column B=", err)
	case err != nil || report.Rejected == 0:
		return err
	case options.DryRun || options.GoodRows || report.Created+report.Updated == 0:
		return errors.New(rejected)
	default:
		return fmt.Errorf("%s, so nothing was written; --good-rows would write the others", rejected)
	}
}
