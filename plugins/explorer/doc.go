// Package explorer adds a page of files: a tree of folders beside the documents of the chosen one, with
// uploads, previews, renaming, moving and ZIP downloads.
//
// The models are your own, so they can have further fields:
//
//	type Folder struct{ explorer.Folder }
//	type Document struct{ explorer.Document[Folder] }
//
//	db.AutoMigrate(&Folder{}, &Document{})
//	p, err := panel.New(db, config, explorer.New[Folder, Document]())
package explorer
