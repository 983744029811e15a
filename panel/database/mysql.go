package database

import (
	"database/sql"
	"errors"
	"net"
	"net/url"
	"strings"

	driver "github.com/go-sql-driver/mysql"
	"gorm.io/driver/mysql"
	"gorm.io/gorm"
)

func mysqlDialector(address *url.URL) (gorm.Dialector, error) {
	settings := url.Values{"parseTime": {"true"}, "time_zone": {"'+00:00'"}, "timeout": {connectTimeout.String()}}
	for name, values := range address.Query() {
		settings[name] = values
	}
	config, err := driver.ParseDSN("/?" + settings.Encode())
	if err != nil {
		return nil, err
	}
	config.Net, config.Addr = "tcp", address.Host
	if address.Port() == "" {
		config.Addr = net.JoinHostPort(address.Hostname(), "3306")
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
	return mysql.New(mysql.Config{Conn: sql.OpenDB(connector), DSNConfig: config}), nil
}
