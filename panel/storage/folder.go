package storage

import (
	"context"
	"crypto/rand"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
)

// Folder keeps files under a local folder, which it creates with the first one.
// A relative name starts at the working directory that the program has now.
func Folder(name string) Storage {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	return folder(name)
}

type folder string

// root opens the folder so that neither a key nor a symbolic link can lead out of it.
func (f folder) root(key string) (*os.Root, error) {
	if !fs.ValidPath(key) || key == "." {
		return nil, fmt.Errorf("storage: the key %q is not a relative path without dots for folders: %w", key, fs.ErrInvalid)
	}
	return os.OpenRoot(string(f))
}

func (f folder) Put(ctx context.Context, key string, content io.Reader, _ Options) (err error) {
	root, err := f.root(key)
	if errors.Is(err, fs.ErrNotExist) {
		if err = os.MkdirAll(string(f), 0o750); err == nil {
			root, err = f.root(key)
		}
	}
	if err != nil {
		return err
	}
	defer func() { _ = root.Close() }()
	if err := root.MkdirAll(path.Dir(key), 0o750); err != nil {
		return err
	}
	// The file gets its name only once it is whole.
	partial := path.Join(path.Dir(key), ".partial-"+rand.Text())
	file, err := root.OpenFile(partial, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o640)
	if err != nil {
		return err
	}
	if _, err = io.Copy(file, content); err == nil {
		err = errors.Join(ctx.Err(), file.Sync())
	}
	if err = errors.Join(err, file.Close()); err == nil {
		err = root.Rename(partial, key)
	}
	if err != nil {
		_ = root.Remove(partial)
	}
	return err
}

func (f folder) Open(_ context.Context, key string) (io.ReadSeekCloser, error) {
	root, err := f.root(key)
	if err != nil {
		return nil, err
	}
	defer func() { _ = root.Close() }()
	file, err := root.Open(key)
	if err != nil {
		return nil, err
	}
	return file, nil
}

func (f folder) Delete(_ context.Context, key string) error {
	root, err := f.root(key)
	if err == nil {
		defer func() { _ = root.Close() }()
		err = root.Remove(key)
	}
	if errors.Is(err, fs.ErrNotExist) {
		return nil
	}
	return err
}
