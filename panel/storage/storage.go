// Package storage keeps the bytes of a panel's files. [Folder] is the default, and
// any other store, such as an S3-compatible one, implements [Storage]:
//
//	panel.Config{Storage: storage.Folder("/var/lib/shop/uploads")}
//
// A Storage knows only keys and bytes. A file's name, who may read it and when it
// is deleted are the panel's business.
package storage

import (
	"context"
	"io"
)

// Storage is a place for files, safe for concurrent use. A key is a relative path
// with forward slashes, for which io/fs.ValidPath holds.
//
// The interface will gain no method. A further ability will be an optional
// interface of its own, or a field of [Options].
type Storage interface {
	// Put stores all of content, whose length is not known in advance, in place
	// of any file with that key. If it fails, the key is as it was before.
	Put(ctx context.Context, key string, content io.Reader, options Options) error
	// Open reads a file. ctx lasts until the file is closed. The error for a
	// missing one matches io/fs.ErrNotExist.
	Open(ctx context.Context, key string) (io.ReadSeekCloser, error)
	// Delete removes a file. A missing one is no error.
	Delete(ctx context.Context, key string) error
}

// Options describe a file that is being stored. A Storage may ignore them.
type Options struct {
	// Type is the media type, such as "image/png".
	Type string
}
