package dialect

import (
	"context"
	"database/sql"
	"errors"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"
)

// Exclusively runs fn in a transaction while no other process runs one under
// the same name on this database.
func (d Dialect) Exclusively(db *gorm.DB, name string, fn func(tx *gorm.DB) error) error {
	if d != MySQL {
		return db.Transaction(func(tx *gorm.DB) error {
			// SQLite has one writer, and an immediate transaction is that writer.
			if d == Postgres {
				if err := tx.Exec("SELECT pg_advisory_xact_lock(hashtext(?))", name).Error; err != nil {
					return err
				}
			}
			return fn(tx)
		})
	}
	// MySQL's named locks belong to a connection, not to a transaction.
	return db.Connection(func(conn *gorm.DB) (err error) {
		const lock = "MD5(CONCAT(DATABASE(), ?))"
		conn = conn.Session(&gorm.Session{NewDB: true})
		var held sql.NullBool
		if err := conn.Raw("SELECT GET_LOCK("+lock+", 300)", name).Scan(&held).Error; err != nil {
			return err
		}
		if !held.Bool {
			return errors.New("another process has held the lock " + name + " for five minutes")
		}
		defer func() {
			release := conn.WithContext(context.WithoutCancel(conn.Statement.Context))
			err = errors.Join(err, release.Exec("DO RELEASE_LOCK("+lock+")", name).Error)
		}()
		return conn.Transaction(fn)
	})
}

// Serialize makes the transactions that call it for one table take turns, until they end. rows
// selects all of that table in the order of its key.
func (d Dialect) Serialize(rows *gorm.DB, table string) error {
	switch d {
	case Postgres:
		return rows.Session(&gorm.Session{NewDB: true}).Exec("SELECT pg_advisory_xact_lock(hashtext(?))", "tungsten "+table).Error
	case MySQL:
		// No named lock ends with a transaction, so the first row stands for the table.
		return d.Latest(rows).Select("?", Raw("1")).Limit(1).Find(new([]int)).Error
	default:
		return nil
	}
}

// Latest makes a query in a transaction see what others have committed since that began. MySQL
// shows that only to a read that locks.
func (d Dialect) Latest(rows *gorm.DB) *gorm.DB {
	if d == MySQL {
		return rows.Clauses(clause.Locking{Strength: clause.LockingStrengthUpdate})
	}
	return rows
}
