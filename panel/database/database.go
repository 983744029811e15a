// Package database opens SQLite, PostgreSQL and MySQL databases from one kind
// of URL, with the settings that a panel works best with.
//
//	db, err := database.Open("sqlite:shop.db")
//	db, err := database.Open("postgres://user:password@localhost/shop")
//	db, err := database.Open("mysql://user:password@localhost/shop")
//
// The result is an ordinary *gorm.DB. A panel accepts one that you opened
// yourself too, and then this package and its drivers stay out of your program.
package database

import (
	"context"
	"errors"
	"fmt"
	"net/url"
	"strings"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/logger"
)

const (
	// connectTimeout bounds the wait for a server that does not answer.
	connectTimeout = 10 * time.Second
	// connections stays well below the 100 that servers allow by default.
	connections = 20
)

// Open connects to the database at address: sqlite:PATH, postgres://… or
// mysql://…. Its error is one line that never holds the password.
//
// Times are written in UTC. A SQLite file that does not exist is created in WAL
// mode, and an existing one keeps its mode.
func Open(address string) (*gorm.DB, error) {
	scheme, rest, _ := strings.Cut(address, ":")
	switch strings.ToLower(scheme) {
	case "sqlite":
		return openSQLite(rest)
	case "postgres", "postgresql":
		return openServer(address, postgresDialector)
	case "mysql", "mariadb":
		return openServer(address, mysqlDialector)
	default:
		return nil, errors.New("malformed database URL: it must start with sqlite:, postgres:// or mysql://")
	}
}

// Close closes the connections of db.
func Close(db *gorm.DB) error {
	pool, err := db.DB()
	if err != nil {
		return err
	}
	return pool.Close()
}

func openServer(address string, dialector func(*url.URL) (gorm.Dialector, error)) (*gorm.DB, error) {
	parsed, err := url.Parse(address)
	if err != nil || parsed.Opaque != "" || cutShort(parsed) {
		// The parser's own error quotes the URL, and with it the password.
		return nil, errors.New("malformed database URL: write it as SCHEME://USER:PASSWORD@HOST:PORT/DATABASE, with special characters percent-encoded")
	}
	driver, err := dialector(parsed)
	if err != nil {
		return nil, fmt.Errorf("malformed database URL: %w", oneLine{err})
	}
	db, err := connect(driver, connections)
	if errors.Is(err, context.DeadlineExceeded) {
		err = fmt.Errorf("the server did not answer in time: %w", context.DeadlineExceeded)
	}
	if err != nil {
		return nil, fmt.Errorf("cannot connect to the database %s://%s%s: %w", parsed.Scheme, parsed.Host, parsed.Path, oneLine{err})
	}
	return db, nil
}

// cutShort reports whether a slash, question mark or hash in the password has
// ended the host early, so that the rest would be shown as part of the address.
func cutShort(address *url.URL) bool {
	return strings.Contains(address.EscapedPath()+address.Fragment, "@") || address.Path == "" && strings.Contains(address.RawQuery, "@")
}

func connect(driver gorm.Dialector, connections int) (*gorm.DB, error) {
	db, err := gorm.Open(driver, &gorm.Config{
		// Errors are returned, and GORM's own log would repeat users' data.
		Logger:               logger.Discard,
		NowFunc:              func() time.Time { return time.Now().UTC().Truncate(time.Millisecond) },
		DisableAutomaticPing: true,
	})
	if err != nil {
		return nil, err
	}
	pool, err := db.DB()
	if err != nil {
		return nil, err
	}
	pool.SetMaxOpenConns(connections)
	pool.SetMaxIdleConns(connections)
	ctx, cancel := context.WithTimeout(context.Background(), connectTimeout)
	defer cancel()
	if err := pool.PingContext(ctx); err != nil {
		return nil, errors.Join(err, pool.Close())
	}
	return db, nil
}

// oneLine keeps the last line of a driver's error, which names the cause.
type oneLine struct{ error }

func (e oneLine) Unwrap() error { return e.error }

func (e oneLine) Error() string {
	message := e.error.Error()
	return strings.TrimSpace(message[strings.LastIndex(message, "\n")+1:])
}
