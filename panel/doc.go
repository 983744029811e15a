// Package panel is the kernel of Tungsten: it serves pages, knows who is asking,
// and holds the one way to read records and the one way to write them.
//
//	p, err := panel.New(db, panel.Config{Title: "Shop", Auth: auth.Passwords()},
//		resource.New[Order](), resource.New[Customer]())
//	if err != nil {
//		log.Fatal(err) // Every wrong declaration, each with its file and line.
//	}
//	log.Fatal(p.Listen("127.0.0.1:8080"))
//
// Everything in a panel is a [Plugin], resources included. A plugin adds routes,
// navigation and migrations through the [Registry]. Its handlers, and every
// callback in a declaration, receive a [Context].
//
// A [Source] stands for a model's records. [Source.Query] starts every read, so
// rows, counts and exports cannot disagree, and [Source.Write] is the one
// transaction that authorizes, validates and writes. [AnySource] is the same
// without the model's type, for code that serves every model.
//
// The kernel knows no form or table. Those are in the packages form and table,
// and the package resource puts them together.
package panel
