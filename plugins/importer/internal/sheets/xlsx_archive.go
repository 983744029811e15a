package sheets

import (
	"archive/zip"
	"errors"
	"io"
	"path"
	"strings"

	"github.com/klauspost/compress/flate"
)

// maxListBytes bounds the parts that are kept in memory: the lists of sheets,
// links and styles.
const maxListBytes = 64 << 20

// archive is a workbook's zip file.
type archive struct {
	// parts go by partName.
	parts map[string]*zip.File
}

func openArchive(content *io.SectionReader, limit int64) (*archive, error) {
	zipped, err := zip.NewReader(content, content.Size())
	if errors.Is(err, zip.ErrFormat) {
		// A zip file's directory is at its end.
		return nil, &Error{Cause: Truncated}
	} else if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, cutShort(err)
	}
	zipped.RegisterDecompressor(zip.Deflate, flate.NewReader)
	parts, left := make(map[string]*zip.File, len(zipped.File)), uint64(max(limit, 0))
	for _, file := range zipped.File {
		const encrypted = 1
		if file.Flags&encrypted != 0 {
			return nil, &Error{Cause: Encrypted}
		}
		// This holds for the real bytes too: archive/zip fails as soon as a part
		// gives more than it declared.
		if file.UncompressedSize64 > left {
			return nil, &Error{Cause: TooLarge, Limit: limit}
		}
		left -= file.UncompressedSize64
		parts[partName(file.Name)] = file
	}
	return &archive{parts: parts}, nil
}

// partName evens out the ways in which writers spell one name.
func partName(name string) string {
	return strings.ToLower(strings.TrimPrefix(strings.ReplaceAll(name, `\`, "/"), "/"))
}

func (a *archive) has(name string) bool { return a.parts[partName(name)] != nil }

func (a *archive) open(name string) (io.ReadCloser, error) {
	if !a.has(name) {
		return nil, &Error{Cause: Damaged}
	}
	part, err := a.parts[partName(name)].Open()
	if err != nil {
		return nil, explainZip(err)
	}
	return explained{part}, nil
}

// explained is a part whose faults are reported as an [*Error].
type explained struct{ io.ReadCloser }

func (e explained) Read(p []byte) (int, error) {
	n, err := e.ReadCloser.Read(p)
	if err != nil && !errors.Is(err, io.EOF) {
		err = explainZip(err)
	}
	return n, err
}

func explainZip(err error) error {
	_, corrupt := errors.AsType[flate.CorruptInputError](err)
	if corrupt || errors.Is(err, zip.ErrFormat) || errors.Is(err, zip.ErrChecksum) || errors.Is(err, zip.ErrAlgorithm) {
		return &Error{Cause: Damaged}
	}
	return cutShort(err)
}

// tags visits every tag of a part that is small enough to remember.
func (a *archive) tags(name string, visit func(*scanner)) error {
	if a.has(name) && a.parts[partName(name)].UncompressedSize64 > maxListBytes {
		return &Error{Cause: TooLarge, Limit: maxListBytes}
	}
	tag, err := a.scan(name)
	if err != nil {
		return err
	}
	defer tag.close()
	for tag.next() {
		visit(tag)
	}
	return tag.err
}

// link leads from one part to another.
type link struct{ kind, part string }

// links go by their id.
type links map[string]link

// first is the part of the given kind with the lowest name, or "".
func (l links) first(kind string) (part string) {
	for _, link := range l {
		if link.kind == kind && (part == "" || link.part < part) {
			part = link.part
		}
	}
	return part
}

// links reads those of a part, or with "" those of the archive itself.
func (a *archive) links(from string) (links, error) {
	folder, file := path.Split(from)
	name, found := folder+"_rels/"+file+".rels", links{}
	if !a.has(name) {
		return found, nil
	}
	return found, a.tags(name, func(tag *scanner) {
		if !tag.opens("Relationship") {
			return
		}
		target := strings.ReplaceAll(tag.attribute("Target"), `\`, "/")
		if !path.IsAbs(target) {
			target = path.Join(folder, target)
		}
		// Strict and transitional workbooks agree on the last word of a type.
		found[tag.attribute("Id")] = link{kind: path.Base(tag.attribute("Type")), part: partName(target)}
	})
}

// openDocumentFormat is "ods" for a LibreOffice spreadsheet, and else "".
func (a *archive) openDocumentFormat() string {
	part, err := a.open("mimetype")
	if err != nil {
		return ""
	}
	defer func() { _ = part.Close() }()
	if kind, _ := io.ReadAll(io.LimitReader(part, 100)); strings.HasSuffix(string(kind), "opendocument.spreadsheet") {
		return "ods"
	}
	return ""
}
