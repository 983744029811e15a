// Package widgets is the place of stats, charts and dashboards in Tungsten's
// package order. It exports nothing yet.
package widgets
