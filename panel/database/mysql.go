package database

import (
	"cmp"
	"context"
	"database/sql"
	sqldriver "database/sql/driver"
	"errors"
	"net"
	"net/url"
	"strings"
	"time"

	driver "github.com/go-sql-driver/mysql"
	"gorm.io/driver/mysql"
	"gorm.io/gorm"
)

func mysqlDialector(address *url.URL) (gorm.Dialector, error) {
	settings := url.Values{"parseTime": {"true"}, "time_zone": {"'+00:00'"}, "timeout": {connectTimeout.String()}}
	for name, values := range address.Query() {
		settings[name] = values
	}
	if settings.Has("strict") {
		return nil, errors.New("the parameter strict is no longer supported") // The driver would panic.
	}
	// The driver works out whose certificate to expect while it parses.
	server := net.JoinHostPort(address.Hostname(), cmp.Or(address.Port(), "3306"))
	config, err := driver.ParseDSN("tcp(" + server + ")/?" + settings.Encode())
	if err != nil {
		return nil, err
	}
	config.User = address.User.Username()
	config.Passwd, _ = address.User.Password()
	config.Logger = &driver.NopLogger{}
	if config.DBName = strings.TrimPrefix(address.Path, "/"); config.DBName == "" {
		return nil, errors.New("it names no database, as in mysql://user@host/shop")
	}
	connector, err := driver.NewConnector(config)
	if err != nil {
		return nil, err
	}
	return mysql.New(mysql.Config{Conn: sql.OpenDB(impatient{connector, cmp.Or(config.Timeout, connectTimeout)}), DSNConfig: config}), nil
}

// impatient bounds the whole of connecting. The driver's own timeout covers only
// the dial, and would wait for ever on a port that accepts and says nothing.
type impatient struct {
	sqldriver.Connector
	timeout time.Duration
}

func (c impatient) Connect(ctx context.Context) (sqldriver.Conn, error) {
	ctx, cancel := context.WithTimeout(ctx, c.timeout)
	defer cancel()
	return c.Connector.Connect(ctx)
}
