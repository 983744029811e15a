// Package conformance holds the tests that every supported database must pass.
//
// They declare resources through the public API, use them over HTTP as a browser
// without scripts would, and run on SQLite, PostgreSQL and MySQL alike. The two
// servers are named by TUNGSTEN_TEST_POSTGRES and TUNGSTEN_TEST_MYSQL.
//
// A test is one scenario with a database of its own, and its subtests are the
// behaviours that the scenario shows. Each subtest can run by itself. Tests with
// "Concurrent" in their names also run under the race detector.
package conformance
