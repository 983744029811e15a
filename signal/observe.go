package signal

import (
	"context"
	"database/sql"
	"errors"
	"sync"
	"time"

	"gorm.io/gorm"
)

// Initialize implements gorm.Plugin. Callbacks see every statement of every
// session, but GORM has none for a commit, so the pool is wrapped for that.
func (b *bus) Initialize(db *gorm.DB) error {
	if prepared, ok := db.ConnPool.(*gorm.PreparedStmtDB); ok {
		// GORM must find its own pool outermost.
		b.pool = prepared.ConnPool
		prepared.ConnPool = &pool{b.pool, b}
	} else {
		b.pool = db.ConnPool
		db.ConnPool = &pool{b.pool, b}
		b.adopt(db)
	}
	const adopt, observe = pluginName + ":adopt", pluginName + ":observe"
	calls := db.Callback()
	return errors.Join(
		calls.Create().Before("gorm:begin_transaction").Register(adopt, b.adopt),
		calls.Update().Before("gorm:begin_transaction").Register(adopt, b.adopt),
		calls.Delete().Before("gorm:begin_transaction").Register(adopt, b.adopt),
		calls.Create().Before("gorm:save_after_associations").Register(observe, b.observe),
		calls.Update().Before("gorm:save_after_associations").Register(observe, b.observeRows),
		calls.Delete().Before("gorm:after_delete").Register(observe, b.observeRows),
		calls.Query().Before("gorm:preload").Register(observe, b.observeRead),
		calls.Row().After("gorm:row").Register(observe, b.observeOpenRead),
		calls.Raw().After("gorm:raw").Register(observe, b.observe),
	)
}

// adopt gives the wrapped pool to a session that is older than it.
func (b *bus) adopt(db *gorm.DB) {
	if own, ok := db.Statement.ConnPool.(*sql.DB); ok && b.pool == gorm.ConnPool(own) {
		db.Statement.ConnPool = &pool{own, b}
	}
}

func (b *bus) observe(db *gorm.DB) { b.note(db) }

func (b *bus) observeRows(db *gorm.DB) {
	if db.RowsAffected > 0 {
		b.note(db)
	}
}

func (b *bus) observeRead(db *gorm.DB) {
	if !db.DryRun {
		frameOf(db.Statement.Context).readSQL(b, db.Statement.SQL.String())
		countRead(db.Statement.Context)
		b.note(db)
	}
}

// observeOpenRead sees a statement whose rows are still to be read. If it is a
// write with RETURNING, it commits only after that, so it is published again.
func (b *bus) observeOpenRead(db *gorm.DB) {
	const settled = 100 * time.Millisecond
	b.observeRead(db)
	if written := b.written(db); !inTransaction(db) && (written.all || written.tables != nil) {
		time.AfterFunc(settled, func() { b.publish(written) })
	}
}

func (b *bus) written(db *gorm.DB) change {
	if db.DryRun || db.Error != nil {
		return change{}
	}
	tables, all := b.dialect.Scanner().Writes(db.Statement.SQL.String())
	return change{tables, all}
}

// note publishes what a statement wrote, or leaves that to its transaction.
func (b *bus) note(db *gorm.DB) {
	connection := db.Statement.ConnPool
	if prepared, ok := connection.(*gorm.PreparedStmtTX); ok {
		connection = prepared.Tx
	}
	if tx, ok := connection.(*transaction); ok {
		tx.note(db)
	} else if !inTransaction(db) {
		b.publish(b.written(db))
	}
}

func inTransaction(db *gorm.DB) bool {
	_, ok := db.Statement.ConnPool.(gorm.TxCommitter)
	return ok
}

// pool begins transactions that publish when they commit.
type pool struct {
	gorm.ConnPool
	bus *bus
}

func (p *pool) BeginTx(ctx context.Context, options *sql.TxOptions) (gorm.ConnPool, error) {
	var begun gorm.ConnPool
	err := gorm.ErrInvalidTransaction
	switch beginner := p.ConnPool.(type) {
	case gorm.TxBeginner:
		begun, err = beginner.BeginTx(ctx, options)
	case gorm.ConnPoolBeginner:
		begun, err = beginner.BeginTx(ctx, options)
	}
	if tx, ok := begun.(gorm.Tx); ok && err == nil {
		return &transaction{Tx: tx, pool: p}, nil
	}
	return begun, err
}

func (p *pool) GetDBConn() (*sql.DB, error) {
	return (&gorm.DB{Config: &gorm.Config{ConnPool: p.ConnPool}}).DB()
}

// transaction gathers what its statements write.
type transaction struct {
	gorm.Tx
	pool *pool

	mu      sync.Mutex
	written change
	// savepoints holds what had been written when each was set.
	savepoints map[string]change
}

func (tx *transaction) GetDBConn() (*sql.DB, error) { return tx.pool.GetDBConn() }

func (tx *transaction) note(db *gorm.DB) {
	b := tx.pool.bus
	savepoint, rollback := b.dialect.Scanner().Savepoint(db.Statement.SQL.String())
	tx.mu.Lock()
	defer tx.mu.Unlock()
	switch before, known := tx.savepoints[savepoint]; {
	case savepoint == "" || db.Error != nil || db.DryRun:
		tx.written = tx.written.with(b.written(db))
	case !rollback:
		if tx.savepoints == nil {
			tx.savepoints = map[string]change{}
		}
		// A name that is used again must not hide what came between.
		tx.savepoints[savepoint] = before.with(tx.written)
	case known:
		tx.written = before
	}
}

// Commit publishes after a failure too, unless the database is known to have
// rolled back: a lost connection leaves open whether the commit happened.
func (tx *transaction) Commit() error {
	err := tx.Tx.Commit()
	tx.mu.Lock()
	written := tx.written
	tx.written = change{}
	tx.mu.Unlock()
	_, refused := tx.pool.bus.dialect.Violated(err)
	if !refused && !errors.Is(err, sql.ErrTxDone) && !errors.Is(err, context.Canceled) {
		tx.pool.bus.publish(written)
	}
	return err
}
