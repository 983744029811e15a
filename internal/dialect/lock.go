package dialect

import (
	"context"
	"database/sql"
	"errors"

	"gorm.io/gorm"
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
