package database_test

import (
	"net/url"
	"testing"

	"github.com/tungsten-panel/tungsten/internal/testdb"
)

func TestPostgresCompilesNoStatementUnlessAsked(t *testing.T) {
	address := testdb.URL(t, "postgres")
	asking, err := url.Parse(address)
	testdb.Must(t, err)
	params := asking.Query()
	params.Set("jit", "on")
	asking.RawQuery = params.Encode()
	for address, want := range map[string]string{address: "off", asking.String(): "on"} {
		var jit string
		testdb.Must(t, testdb.Open(t, address).Raw("SHOW jit").Scan(&jit).Error)
		testdb.Equal(t, jit, want)
	}
}
