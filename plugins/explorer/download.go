package explorer

import (
	"errors"
	"io"
	"io/fs"
	"slices"

	"gorm.io/gorm"

	"github.com/tungsten-panel/tungsten/panel"
	"github.com/tungsten-panel/tungsten/panel/access"
)

const zipType = "application/zip"

// sendDocuments sends one document as it is, and several as an archive.
func (e *Explorer[F, D]) sendDocuments(c *panel.Context, selection panel.Selection) error {
	source := panel.SourceOf[D](c)
	if !selection.All && len(selection.Keys) == 1 {
		record, err := source.Find(c, selection.Keys[0])
		if err != nil {
			return err
		}
		return e.sendDocument(c, e.document(record))
	}
	return c.Download(harmless(source.Any().Plural())+".zip", zipType, func(c *panel.Context, w io.Writer) error {
		a := newArchive(c, w)
		if err := e.pack(a, selection, nil, false); err != nil {
			return err
		}
		return a.finish(c.T("explorer.archive.nothing"))
	})
}

func (e *Explorer[F, D]) sendDocument(c *panel.Context, d *Document[F]) error {
	return c.Download(harmless(d.Name), "application/octet-stream", func(c *panel.Context, w io.Writer) error {
		content, err := c.Files().Open(c, d.Path)
		if errors.Is(err, fs.ErrNotExist) {
			c.Logger().Warn("a document's file is missing", "path", d.Path)
			return panel.Halt(c.T("explorer.missing", "Title", d.Name))
		} else if err != nil {
			return err
		}
		_, err = io.Copy(w, content)
		return errors.Join(err, content.Close())
	})
}

// pack adds the selected documents that the user may view, under a chain of folders.
func (e *Explorer[F, D]) pack(a *archive, selection panel.Selection, chain []step, byKind bool) error {
	source := panel.SourceOf[D](a.c)
	return source.Each(a.c, selection, func(record *D) error {
		if !source.Allows(a.c, access.View, record) {
			a.forbidden++
			return nil
		}
		d, way := e.document(record), chain
		if look := d.Kind.look(); byKind {
			way = slices.Concat([]step{{string(look.kind), a.c.T(look.label)}}, chain)
		}
		return a.add(way, entry{d.Name, d.Path, d.Kind, d.UpdatedAt})
	})
}

// sendFolder sends the documents of a folder and of all under it.
func (e *Explorer[F, D]) sendFolder(c *panel.Context, key string, byKind bool) error {
	top, err := panel.SourceOf[F](c).Find(c, key)
	if err != nil {
		return err
	}
	return c.Download(harmless(e.folder(top).Name)+".zip", zipType, func(c *panel.Context, w io.Writer) error {
		below, err := e.subfolders(c)
		if err != nil {
			return err
		}
		a, seen := newArchive(c, w), map[uint]bool{}
		var walk func(f *Folder, chain []step) error
		walk = func(f *Folder, chain []step) error {
			if seen[f.ID] = true; !byKind {
				a.folder(chain) // An empty one is in the archive too.
			}
			within := func(_ *panel.Context, rows *gorm.DB) *gorm.DB { return rows.Where(e.inFolder(f.ID)) }
			err := e.pack(a, panel.Selection{All: true, Within: within}, chain, byKind)
			for _, child := range below[f.ID] {
				if err == nil && !seen[child.ID] {
					err = walk(child, append(slices.Clip(chain), step{keyOf(child.ID), child.Name}))
				}
			}
			return err
		}
		if err := walk(e.folder(top), nil); err != nil {
			return err
		}
		return a.finish(c.T("explorer.archive.empty", "Title", e.folder(top).Name))
	})
}

// subfolders returns the folders that the user may view, by their parents.
func (e *Explorer[F, D]) subfolders(c *panel.Context) (map[uint][]*Folder, error) {
	source, below := panel.SourceOf[F](c), map[uint][]*Folder{}
	err := source.Each(c, panel.Selection{All: true}, func(record *F) error {
		if f := e.folder(record); f.ParentID != nil && source.Allows(c, access.View, record) {
			below[*f.ParentID] = append(below[*f.ParentID], f)
		}
		return nil
	})
	return below, err
}
