package storage_test

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/tungsten-panel/tungsten/internal/testdb"
	"github.com/tungsten-panel/tungsten/panel/storage"
)

func read(t *testing.T, store storage.Storage, key string) string {
	t.Helper()
	file, err := store.Open(t.Context(), key)
	testdb.Must(t, err)
	content, err := io.ReadAll(file)
	testdb.Must(t, errors.Join(err, file.Close()))
	return string(content)
}

func TestAFolderIsCreatedByItsFirstFile(t *testing.T) {
	name := filepath.Join(t.TempDir(), "deep", "uploads")
	store := storage.Folder(name)
	_, err := store.Open(t.Context(), "a/b.txt")
	testdb.Equal(t, errors.Is(err, fs.ErrNotExist), true)
	testdb.Must(t, store.Delete(t.Context(), "a/b.txt"))
	testdb.Equal(t, errors.Is(store.Put(t.Context(), "../b.txt", strings.NewReader("x"), storage.Options{}), fs.ErrInvalid), true)
	_, err = os.Stat(filepath.Dir(name))
	testdb.Equal(t, errors.Is(err, fs.ErrNotExist), true)

	testdb.Must(t, store.Put(t.Context(), "a/b.txt", strings.NewReader("one"), storage.Options{}))
	testdb.Equal(t, read(t, store, "a/b.txt"), "one")
	testdb.Must(t, store.Delete(t.Context(), "a/b.txt"))
	_, err = store.Open(t.Context(), "a/b.txt")
	testdb.Equal(t, errors.Is(err, fs.ErrNotExist), true)
}

func TestAFailedPutLeavesTheOldFileAndNothingElse(t *testing.T) {
	name := t.TempDir()
	store, broken := storage.Folder(name), errors.New("the line broke")
	testdb.Must(t, store.Put(t.Context(), "a.txt", strings.NewReader("old"), storage.Options{}))
	err := store.Put(t.Context(), "a.txt", io.MultiReader(strings.NewReader("half"), iotest.ErrReader(broken)), storage.Options{})
	testdb.Equal(t, errors.Is(err, broken), true)
	testdb.Equal(t, read(t, store, "a.txt"), "old")
	entries, err := os.ReadDir(name)
	testdb.Must(t, err)
	testdb.Equal(t, len(entries), 1)
}

func TestNoKeyLeadsOutOfTheFolder(t *testing.T) {
	outside, name := t.TempDir(), t.TempDir()
	testdb.Must(t, os.Symlink(outside, filepath.Join(name, "link")))
	for _, key := range []string{"", ".", "../a", "a/../../b", filepath.Join(outside, "a"), "link/a"} {
		if storage.Folder(name).Put(t.Context(), key, strings.NewReader("x"), storage.Options{}) == nil {
			t.Errorf("the key %q was taken", key)
		}
	}
	entries, err := os.ReadDir(outside)
	testdb.Must(t, err)
	testdb.Equal(t, len(entries), 0)
}
