package database

import (
	"context"
	"errors"
	"net/url"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/pgconn"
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
	var options []stdlib.OptionOpenDB
	if _, set := config.RuntimeParams["jit"]; !set {
		options = append(options, stdlib.OptionAfterConnect(withoutJIT))
	}
	return postgres.New(postgres.Config{Conn: stdlib.OpenDB(*config, options...)}), nil
}

// withoutJIT keeps the server from compiling a long statement, which can take it minutes and cannot
// be cancelled. It is not a start-up parameter, since a pooler refuses those that it does not know.
func withoutJIT(ctx context.Context, conn *pgx.Conn) error {
	_, err := conn.Exec(ctx, "SET jit = off")
	if errors.As(err, new(*pgconn.PgError)) {
		return nil // A server without the setting has no JIT.
	}
	return err
}
