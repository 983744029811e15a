package export

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// frame is the workbook as excelize builds it: everything but the rows.
type frame struct {
	file       *excelize.File
	worksheets int
	// name is that of the newest worksheet.
	name string
}

func newFrame() *frame { return &frame{file: excelize.NewFile()} }

func (f *frame) addWorksheet(name string) (err error) {
	f.worksheets++
	f.name = worksheetName(name, f.worksheets)
	if f.worksheets == 1 {
		err = f.file.SetSheetName(f.file.GetSheetName(0), f.name)
	} else {
		_, err = f.file.NewSheet(f.name)
	}
	return errors.Join(err,
		// The size is not known yet, and some readers would stop at a wrong one.
		f.file.SetSheetDimension(f.name, ""),
		f.file.SetPanes(f.name, &excelize.Panes{Freeze: true, YSplit: 1, TopLeftCell: "A2", ActivePane: "bottomLeft"}),
	)
}

// worksheetPart is the newest worksheet's name in the archive.
func (f *frame) worksheetPart() string { return fmt.Sprintf("xl/worksheets/sheet%d.xml", f.worksheets) }

// worksheetStart returns the XML before the newest worksheet's rows.
func (f *frame) worksheetStart(widths []byte) ([]byte, error) {
	before, _, err := f.aroundRows()
	return slices.Concat(before, widths, []byte("<sheetData>")), err
}

// worksheetEnd returns the XML after them, with a filter over the given cells.
func (f *frame) worksheetEnd(columns, rows int) ([]byte, error) {
	if columns > 0 {
		if err := f.addFilter(columns, rows); err != nil {
			return nil, err
		}
	}
	_, after, err := f.aroundRows()
	return append([]byte("</sheetData>"), after...), err
}

func (f *frame) addFilter(columns, rows int) error {
	corner, err := excelize.CoordinatesToCellName(columns, rows, true)
	if err != nil {
		return err
	}
	if err := f.file.AutoFilter(f.name, "A1:"+corner, nil); err != nil {
		return err
	}
	// Excelize names the range without doubling the apostrophe of "Ada's orders".
	names := f.file.WorkBook.DefinedNames.DefinedName
	names[len(names)-1].Data = "'" + strings.ReplaceAll(f.name, "'", "''") + "'!$A$1:" + corner
	return nil
}

func (f *frame) aroundRows() (before, after []byte, err error) {
	all, err := f.render()
	if err != nil {
		return nil, nil, err
	}
	if part := all[f.worksheetPart()]; part != nil {
		if before, after, found := bytes.Cut(part.Bytes(), []byte("<sheetData></sheetData>")); found {
			return before, after, nil
		}
	}
	return nil, nil, fmt.Errorf("export: excelize left no place for rows in %s", f.worksheetPart())
}

// otherParts visits each file of the archive that is not a worksheet.
func (f *frame) otherParts(visit func(name string, content []byte) error) error {
	all, err := f.render()
	if err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(all)) {
		if strings.HasPrefix(name, "xl/worksheets/sheet") {
			continue
		}
		if err := visit(name, all[name].Bytes()); err != nil {
			return err
		}
	}
	return nil
}

func (f *frame) render() (parts, error) {
	all := parts{}
	f.file.SetZipWriter(func(io.Writer) excelize.ZipWriter { return all })
	return all, f.file.Write(io.Discard)
}

// parts takes the place of excelize's zip writer, and keeps the files by name.
type parts map[string]*bytes.Buffer

func (p parts) Create(name string) (io.Writer, error) {
	p[name] = &bytes.Buffer{}
	return p[name], nil
}

func (parts) AddFS(fs.FS) error { return errors.ErrUnsupported }

func (parts) Close() error { return nil }
