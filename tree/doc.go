// Package tree is the place of nestable trees in Tungsten's package order. It
// exports nothing yet.
package tree
