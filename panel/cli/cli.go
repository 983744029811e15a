// Package cli gives a program that serves a panel its command line.
//
//	func main() {
//		cli.Main(cli.App{Name: "shop", Database: "sqlite:shop.db", Panel: newPanel})
//	}
//
// The program then takes --addr and --db, with or without the word "serve", and has the command
// "export". It finishes the requests under way when it is interrupted, and reports a failure
// in one line with exit status 1.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/spf13/cobra"
	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/database"
)

// gracePeriod is how long requests under way may take after an interrupt.
const gracePeriod = 5 * time.Second

// App describes a program.
type App struct {
	Name string
	// Summary is the first line of the help.
	Summary string
	// Database is the default of --db. Without one, the flag is required.
	Database string
	// Panel builds the panel over the opened database.
	Panel func(db *gorm.DB) (*panel.Panel, error)
	// Flags adds flags of the program's own for serving. Panel runs after they are parsed.
	Flags func(serve *cobra.Command)
	// Commands are the program's own. [WithDatabase] gives one the database, and [AsOperator] the panel.
	Commands []*cobra.Command
}

// Main runs the command that the program's arguments name, and exits.
func Main(app App) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	// After the first interrupt a second one ends the program at once.
	context.AfterFunc(ctx, stop)
	err := app.command().ExecuteContext(context.WithValue(ctx, appKey{}, app))
	stop()
	if err != nil {
		fmt.Fprintf(os.Stderr, "%s: %v\n", app.Name, err)
		os.Exit(1)
	}
}

// appKey finds the App in a command's context.
type appKey struct{}

func (app App) command() *cobra.Command {
	root := app.serveCommand(app.Name, app.Summary)
	root.SilenceErrors, root.SilenceUsage = true, true
	root.PersistentFlags().String("db", app.Database, "database `URL`: sqlite:PATH, postgres://… or mysql://…")
	root.AddCommand(app.serveCommand("serve", "Serve the panel"), exportCommand())
	root.AddCommand(app.Commands...)
	return root
}

func (app App) serveCommand(name, summary string) *cobra.Command {
	command := &cobra.Command{Use: name, Short: summary, Args: cobra.NoArgs}
	address := command.Flags().String("addr", "127.0.0.1:8080", "`address` to listen on")
	if app.Flags != nil {
		app.Flags(command)
	}
	command.RunE = WithDatabase(func(command *cobra.Command, db *gorm.DB) error {
		p, err := app.Panel(db)
		if err != nil {
			return err
		}
		failed := make(chan error, 1)
		go func() { failed <- p.Listen(*address) }()
		select {
		case err := <-failed:
			return err
		case <-command.Context().Done():
		}
		ctx, cancel := context.WithTimeout(context.Background(), gracePeriod)
		defer cancel()
		if err := p.Shutdown(ctx); !errors.Is(err, context.DeadlineExceeded) {
			return err
		}
		return nil
	})
	return command
}

// WithDatabase makes a command's RunE that opens the database of --db for run.
func WithDatabase(run func(command *cobra.Command, db *gorm.DB) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, _ []string) error {
		address := command.Flag("db").Value.String()
		if address == "" {
			return errors.New("name the database with --db, as in --db sqlite:app.db")
		}
		db, err := database.Open(address)
		if err != nil {
			return err
		}
		return errors.Join(run(command, db), database.Close(db))
	}
}

// AsOperator makes a command's RunE that builds the panel without serving it, and gives run
// a Context of [panel.Operator], which ends when the program is interrupted.
func AsOperator(run func(c *panel.Context, command *cobra.Command, arguments []string) error) func(*cobra.Command, []string) error {
	return func(command *cobra.Command, arguments []string) error {
		return WithDatabase(func(command *cobra.Command, db *gorm.DB) error {
			app, _ := command.Context().Value(appKey{}).(App)
			p, err := app.Panel(db)
			if err != nil {
				return err
			}
			err = p.As(command.Context(), panel.Operator, func(c *panel.Context) error { return run(c, command, arguments) })
			if err != nil && command.Context().Err() != nil {
				err = errors.New("interrupted")
			}
			return errors.Join(err, p.Shutdown(context.Background()))
		})(command, arguments)
	}
}
