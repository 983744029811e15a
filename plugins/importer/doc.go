// Package importer creates and updates a resource's records from an Excel, CSV or TSV file.
//
//	p, err := panel.New(db, config, customers, importer.New[Customer]())
//
// The list then has a button for users who may import. They upload a file, confirm its columns,
// and see what would be created, updated and rejected before anything is written. Each row is
// saved as if the record's form had been posted with it, so the form's rules, the policies and the
// hooks all hold. Checking and writing run as jobs.
//
// [Run] does the same from your own code, and the package command from a terminal.
package importer
