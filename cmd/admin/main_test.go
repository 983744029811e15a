package main

import (
	"errors"
	"net"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/tungsten-panel/tungsten/examples/shop"
	"github.com/tungsten-panel/tungsten/internal/acceptance"
	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/internal/testpanel"
)

// asCommand makes the test binary run main, which saves building a second one.
const asCommand = "TUNGSTEN_TEST_AS_COMMAND"

const anyPort = "--addr=127.0.0.1:0"

func TestMain(m *testing.M) {
	if os.Getenv(asCommand) != "" {
		main()
		return
	}
	m.Run()
}

func admin(t testing.TB, folder string, arguments ...string) *acceptance.Process {
	t.Helper()
	self, err := os.Executable()
	testdb.Must(t, err)
	command := exec.Command(self, arguments...)
	command.Dir, command.Env = folder, []string{asCommand + "=1"}
	return acceptance.Start(t, command)
}

func signInAsPrinted(server *acceptance.Process) *testpanel.Client {
	login := server.Printed(`Sign in as (\S+) with the password (\S+)\n`)
	client := server.Client()
	client.SignIn(login[0], login[1]).Expect(http.StatusSeeOther)
	return client
}

func succeeds(t testing.TB, p *acceptance.Process) {
	t.Helper()
	if status := p.Wait(); status != 0 || p.Stderr.String() != "" {
		t.Fatalf("the exit status is %d, after: %s", status, &p.Stderr)
	}
}

func failsInOneLine(t *testing.T, p *acceptance.Process, parts ...string) {
	t.Helper()
	testdb.Equal(t, p.Wait(), 1)
	testdb.Equal(t, p.Stdout.String(), "")
	said := p.Stderr.String()
	if !strings.HasPrefix(said, "admin: ") || strings.Count(said, "\n") != 1 {
		t.Errorf("want one line that names the program, got %q", said)
	}
	testdb.Contains(t, said, parts...)
}

func TestTheFirstStartSeedsAndTheNextKeepsTheData(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	first := admin(t, folder, anyPort)
	client := signInAsPrinted(first)
	testdb.Equal(t, client.List("orders").Meta.Pagination.Total, defaultOrders)
	for _, link := range client.Get("orders").Find("#tg-sidebar li a").EachIter() {
		client.Get(link.AttrOr("href", "")).Expect(http.StatusOK)
	}
	client.Get("categories/create").Form().Set("name", "Garden").Submit().Expect(http.StatusSeeOther)
	first.Interrupt()
	succeeds(t, first)

	client = signInAsPrinted(admin(t, folder, "serve", anyPort))
	testdb.Equal(t, client.List("orders").Meta.Pagination.Total, defaultOrders)
	testdb.Equal(t, len(client.List("categories?search=garden").Data), 1)
	testdb.Contains(t, client.Get("products/1").Click("a.tg-file-name").Expect(http.StatusOK).Body, "<svg")
}

func TestAnInterruptClosesTheDatabaseAndExitsWithZero(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	succeeds(t, admin(t, folder, "seed", "--orders=1"))
	server := admin(t, folder, anyPort)
	signInAsPrinted(server)
	server.Interrupt()
	succeeds(t, server)
	// SQLite removes its log when the last connection is closed properly.
	left, err := filepath.Glob(filepath.Join(folder, "demo.db*"))
	testdb.Must(t, err)
	testdb.Equal(t, left, []string{filepath.Join(folder, "demo.db")})
}

type contents struct {
	Categories []shop.Category
	Products   []shop.Product
	Customers  []shop.Customer
	Orders     []shop.Order
	Items      []shop.OrderItem
}

func read(t *testing.T, address string) (c contents) {
	t.Helper()
	db := testdb.Open(t, address)
	var failures []error
	for _, records := range []any{&c.Categories, &c.Products, &c.Customers, &c.Orders, &c.Items} {
		failures = append(failures, db.Order("id").Find(records).Error)
	}
	testdb.Must(t, errors.Join(failures...))
	return c
}

func TestSeedMakesTheSameRecordsEachTimeOnEveryDatabase(t *testing.T) {
	t.Parallel()
	today := func() string { return time.Now().UTC().Format(time.DateOnly) }
	seed := func(t *testing.T, address string, flags ...string) contents {
		t.Helper()
		command := admin(t, t.TempDir(), append([]string{"seed", "--orders", "130", "--db", address}, flags...)...)
		succeeds(t, command)
		testdb.Equal(t, command.Stdout.String(), "Seeded 130 orders.\n")
		return read(t, address)
	}
	started := today()
	want := seed(t, testdb.URL(t, "sqlite"))
	testdb.Equal(t, len(want.Orders), 130)

	for _, kind := range testdb.Kinds {
		t.Run(kind, func(t *testing.T) {
			t.Parallel()
			address := testdb.URL(t, kind)
			fresh, replaced := seed(t, address), seed(t, address, "--replace")
			if today() != started {
				t.Skip("the seed counts back from today, and midnight has passed")
			}
			testdb.Equal(t, fresh, want)
			testdb.Equal(t, replaced, want)
		})
	}
}

func TestSeedLeavesAnExistingShopAlone(t *testing.T) {
	t.Parallel()
	folder := t.TempDir()
	succeeds(t, admin(t, folder, "seed", "--orders=3"))
	failsInOneLine(t, admin(t, folder, "seed", "--orders=5"), "--replace")
	testdb.Equal(t, len(read(t, "sqlite:"+filepath.Join(folder, "demo.db")).Orders), 3)
}

// Not parallel: another test's server could be given the port that this one closed.
func TestAFailedStartSaysWhyInOneLine(t *testing.T) {
	listen := func() net.Listener {
		listener, err := net.Listen("tcp", "127.0.0.1:0")
		testdb.Must(t, err)
		t.Cleanup(func() { _ = listener.Close() })
		return listener
	}
	taken, gone := listen().Addr().String(), listen()
	closed := gone.Addr().String()
	testdb.Must(t, gone.Close())

	for name, failure := range map[string]struct{ flag, says string }{
		"unreachable PostgreSQL": {"--db=postgres://kim:sample-secret@" + closed + "/shop", "cannot connect to the database postgres://" + closed + "/shop"},
		"unreachable MySQL":      {"--db=mysql://kim:sample-secret@" + closed + "/shop", "cannot connect to the database mysql://" + closed + "/shop"},
		"missing folder":         {"--db=sqlite:absent/shop.db", "cannot open the database absent/shop.db"},
		"URL without a scheme":   {"--db=shop.db", "malformed database URL: it must start with sqlite:"},
		"URL with a bad escape":  {"--db=postgres://kim:sample-secret%zz@" + closed + "/shop", "malformed database URL"},
		"taken port":             {"--addr=" + taken, "cannot listen on " + taken},
		"address without a port": {"--addr=127.0.0.1", "missing port"},
		"unknown flag":           {"--port=1", "unknown flag: --port"},
	} {
		t.Run(name, func(t *testing.T) {
			command := admin(t, t.TempDir(), anyPort, failure.flag)
			failsInOneLine(t, command, failure.says)
			if said := command.Stderr.String(); strings.Contains(said, "sample-secret") {
				t.Errorf("the password is shown: %s", said)
			}
		})
	}
}
