package database

import (
	"errors"
	"net/url"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"gorm.io/driver/postgres"
	"gorm.io/gorm"
)

func postgresDialector(address *url.URL) (gorm.Dialector, error) {
	config, err := pgx.ParseConfig(address.String())
	if err != nil {
		// The reason follows a quotation of the URL, which may hold the password.
		parts := strings.Split(err.Error(), "`: ")
		return nil, errors.New(parts[len(parts)-1])
	}
	if config.ConnectTimeout == 0 {
		config.ConnectTimeout = connectTimeout
	}
	if _, set := config.RuntimeParams["timezone"]; !set {
		config.RuntimeParams["timezone"] = "UTC"
	}
	return postgres.New(postgres.Config{Conn: stdlib.OpenDB(*config)}), nil
}
