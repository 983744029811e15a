package sheets

import (
	"io"
	"path"
	"strings"
)

// workbook is what must be known of an xlsx file before its cells make sense.
type workbook struct {
	archive  *archive
	sheets   []worksheet
	from1904 bool
	// formats go by a cell's style number.
	formats []*numberFormat
	shared  sharedStrings
}

type worksheet struct {
	name, part string
	hidden     bool
}

func openWorkbook(content *io.SectionReader, limit int64) (*workbook, error) {
	archive, err := openArchive(content, limit)
	if err != nil {
		return nil, err
	}
	main, err := mainPart(archive)
	if err != nil {
		return nil, err
	}
	links, err := archive.links(main)
	if err != nil {
		return nil, err
	}
	book := &workbook{archive: archive}
	if err := book.readSheets(main, links); err != nil {
		return nil, err
	}
	book.shared.archive, book.shared.part = archive, links.first("sharedStrings")
	if styles := links.first("styles"); archive.has(styles) {
		book.formats, err = readFormats(archive, styles)
	}
	return book, err
}

// mainPart finds the list of sheets, or says what else the archive is.
func mainPart(archive *archive) (string, error) {
	links, err := archive.links("")
	if err != nil {
		return "", err
	}
	main, format := links.first("officeDocument"), "zip"
	switch {
	case path.Ext(main) == ".bin":
		format = "xlsb"
	case strings.HasPrefix(main, "word/"):
		format = "docx"
	case strings.HasPrefix(main, "ppt/"):
		format = "pptx"
	case main != "":
		return main, nil
	case archive.has("xl/workbook.xml"):
		return "xl/workbook.xml", nil
	case archive.has("mimetype"):
		format = archive.openDocumentFormat()
	case archive.has("Index/Document.iwa"):
		format = "numbers"
	}
	return "", &Error{Cause: Unsupported, Format: format}
}

func (w *workbook) readSheets(main string, links links) error {
	err := w.archive.tags(main, func(tag *scanner) {
		switch {
		case tag.opens("workbookPr"):
			// An extension has an element of the same name, without the attribute.
			system := tag.attribute("date1904")
			w.from1904 = w.from1904 || system == "1" || system == "true"
		case tag.opens("sheet"):
			// Charts and macros have sheets too.
			if link := links[tag.attribute("id")]; link.kind == "worksheet" || link.kind == "" {
				name, state := unescape(tag.attribute("name")), tag.attribute("state")
				w.sheets = append(w.sheets, worksheet{name: name, part: link.part, hidden: state == "hidden" || state == "veryHidden"})
			}
		}
	})
	if err == nil && len(w.sheets) == 0 {
		return &Error{Cause: NoRows}
	}
	return err
}
