// Package acceptance tests Tungsten from the outside: as a program that somebody
// builds and starts, and in a browser. What HTTP alone can show is tested elsewhere.
package acceptance
