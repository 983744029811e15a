package model

import (
	"context"
	"database/sql"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/dialect"
)

// mostBindings bounds one INSERT. A larger one is no faster, and SQLite's driver takes longer over each value.
const mostBindings = 1000

// RowsPerInsert is how many new records an [Inserter] should be given at once.
func (m *Model) RowsPerInsert() int { return max(1, mostBindings/len(m.Columns)) }

// Inserter creates many rows in one transaction. It serves one goroutine.
type Inserter struct {
	db *gorm.DB
	// prepared is the last statement, and text its SQL. SQLite takes half as long to parse
	// an INSERT as to run it, and its driver, unlike PostgreSQL's, remembers none.
	prepared *sql.Stmt
	text     string
}

// NewInserter returns one for a transaction. Close it before that ends.
func NewInserter(tx *gorm.DB) *Inserter { return &Inserter{db: tx} }

// Insert creates the rows of drafts of one model, in their order and in few statements.
func (i *Inserter) Insert(drafts []*Draft) error {
	run := make([]insertion, 0, len(drafts))
	for _, d := range drafts {
		next, err := d.insertion()
		if err != nil {
			return err
		}
		if len(run) > 0 && next.shape != run[0].shape {
			if err := insert(i.db, run, i.intercept); err != nil {
				return err
			}
			run = run[:0]
		}
		run = append(run, next)
	}
	return insert(i.db, run, i.intercept)
}

// Close frees the prepared statement.
func (i *Inserter) Close() {
	if i.prepared != nil {
		_ = i.prepared.Close() // The transaction's end would do the same.
	}
	i.prepared, i.text = nil, ""
}

func (i *Inserter) intercept(statement *gorm.Statement) {
	if dialect.Of(i.db) == dialect.SQLite && !i.db.DryRun && !i.db.PrepareStmt {
		statement.ConnPool = &detour{statement.ConnPool, statement, i}
	}
}

// detour takes one statement to the Inserter's prepared one. It first gives GORM its own connection
// back, by which the callbacks that follow know the transaction.
type detour struct {
	gorm.ConnPool
	statement *gorm.Statement
	inserter  *Inserter
}

func (d *detour) prepare(ctx context.Context, text string) (_ *sql.Stmt, err error) {
	i := d.inserter
	if d.statement.ConnPool = d.ConnPool; i.text != text {
		i.Close()
		if i.prepared, err = d.PrepareContext(ctx, text); err == nil {
			i.text = text
		}
	}
	return i.prepared, err
}

func (d *detour) ExecContext(ctx context.Context, text string, values ...any) (sql.Result, error) {
	prepared, err := d.prepare(ctx, text)
	if err != nil {
		return nil, err
	}
	return prepared.ExecContext(ctx, values...)
}

func (d *detour) QueryContext(ctx context.Context, text string, values ...any) (*sql.Rows, error) {
	prepared, err := d.prepare(ctx, text)
	if err != nil {
		return nil, err
	}
	return prepared.QueryContext(ctx, values...)
}
