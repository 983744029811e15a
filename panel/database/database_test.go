package database_test

import (
	"net"
	"net/url"
	"strings"
	"testing"
	"time"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel/database"
)

const password = "hunter2secret"

// refusal returns the error for an address, which must be one line without the password.
func refusal(t *testing.T, address string) string {
	t.Helper()
	db, err := database.Open(address)
	if err == nil {
		_ = database.Close(db)
		t.Fatalf("%s was opened", address)
	}
	if strings.Contains(err.Error(), "\n") || strings.Contains(err.Error(), password) {
		t.Errorf("the error for %s is not one line without the password: %q", address, err)
	}
	return err.Error()
}

func listen(t *testing.T) net.Listener {
	t.Helper()
	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	testdb.Must(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

func closedPort(t *testing.T) (hostAndPort string) {
	t.Helper()
	listener := listen(t)
	testdb.Must(t, listener.Close())
	return listener.Addr().String()
}

func TestEachSchemeOpensItsKindOfDatabase(t *testing.T) {
	for scheme, kind := range map[string]string{
		"sqlite": "sqlite", "SQLite": "sqlite", "postgres": "postgres", "PostgreSQL": "postgres", "mysql": "mysql", "mariadb": "mysql",
	} {
		t.Run(scheme, func(t *testing.T) {
			_, rest, _ := strings.Cut(testdb.URL(t, kind), ":")
			testdb.Equal(t, testdb.Open(t, scheme+":"+rest).Name(), kind)
		})
	}
}

func TestTextAndInstantsComeBackAsTheyWereWritten(t *testing.T) {
	type event struct {
		ID        uint
		Name      string
		At        time.Time
		CreatedAt time.Time
	}
	testdb.Each(t, func(t *testing.T, db *gorm.DB) {
		testdb.Must(t, db.AutoMigrate(&event{}))
		written := event{Name: "Gonçalves 😀", At: time.Date(2026, 3, 31, 23, 30, 0, 0, time.FixedZone("", -5*3600))}
		testdb.Must(t, db.Create(&written).Error)
		var read event
		testdb.Must(t, db.Take(&read).Error)
		testdb.Equal(t, read, written)

		var stored string
		testdb.Must(t, db.Raw("SELECT CAST(at AS CHAR(30)) FROM events").Scan(&stored).Error)
		testdb.Contains(t, stored, "2026-04-01 04:30:00")
	})
}

func TestAMalformedURLGetsOneLineWithoutThePassword(t *testing.T) {
	server := closedPort(t)
	login := "kim:" + password + "@" + server
	for address, want := range map[string]string{
		"":                                   "it must start with sqlite:, postgres:// or mysql://",
		"shop.db":                            "it must start with",
		"oracle://" + login + "/shop":        "it must start with",
		"kim:" + password + "@tcp(" + server: "it must start with",
		"sqlite:":                            "sqlite: needs a file",
		"postgres:" + login + "/shop":        "SCHEME://USER:PASSWORD@HOST:PORT/DATABASE",
		"postgres://" + login + "x/shop":     "SCHEME://USER:PASSWORD@HOST:PORT/DATABASE",
		"mysql://kim:%" + password + "@" + server: "percent-encoded",
		"mysql://" + login:                        "it names no database",

		"postgres://" + login + "/shop?sslmode=perhaps":                                   "sslmode",
		"postgres://" + server + "/shop?sslmode=perhaps&password=" + password:             "sslmode",
		"postgres://" + server + "/shop?default_query_exec_mode=any&password=" + password: "default_query_exec_mode",
		"postgres://" + server + "/shop?target_session_attrs=odd&password=" + password:    "target_session_attrs",
		"mysql://" + login + "/shop?timeout=soon":                                         "soon",
		"mysql://" + login + "/shop?strict=true":                                          "strict",
	} {
		t.Run(want, func(t *testing.T) { testdb.Contains(t, refusal(t, address), "malformed database URL: ", want) })
	}
}

// USER:123/abc@HOST is a valid URL, whose host is the user and whose path holds
// most of the password.
func TestAPasswordThatCutsTheURLShortIsNotTakenForItsPath(t *testing.T) {
	server := closedPort(t)
	for _, scheme := range []string{"postgres://", "mysql://"} {
		for _, mark := range []string{"/", "?", "#"} {
			testdb.Contains(t, refusal(t, scheme+server+mark+password+"@"+server+"/shop"), "malformed database URL", "percent-encoded")
		}
	}
	testdb.Contains(t, refusal(t, "postgres://"+server+"/shop?user=kim@example.com"), "cannot connect")
}

func TestAnUnreachableServerGetsOneLineWithoutThePassword(t *testing.T) {
	server := closedPort(t)
	for _, scheme := range []string{"postgres://", "mysql://"} {
		testdb.Contains(t, refusal(t, scheme+"kim:"+password+"@"+server+"/shop"), "cannot connect to the database "+scheme+server+"/shop: ", "refused")
	}
}

func TestAServerThatNeverAnswersIsGivenUp(t *testing.T) {
	for scheme, setting := range map[string]string{"postgres://": "connect_timeout=1", "mysql://": "timeout=200ms"} {
		t.Run(setting, func(t *testing.T) {
			t.Parallel()
			address := scheme + "kim:" + password + "@" + listen(t).Addr().String() + "/shop?" + setting
			testdb.Contains(t, refusal(t, address), "cannot connect to the database", "did not answer")
		})
	}
}

func TestADatabaseThatTheServerLacksIsNamed(t *testing.T) {
	for _, kind := range []string{"postgres", "mysql"} {
		t.Run(kind, func(t *testing.T) {
			address, err := url.Parse(testdb.URL(t, kind))
			testdb.Must(t, err)
			address.Path += "_missing"
			if message := refusal(t, address.String()); strings.Count(message, address.Path[1:]) < 2 {
				t.Errorf("the server's reason is missing from %q", message)
			}
		})
	}
}
