package workbook

import (
	"bytes"
	"io"
	"strings"
	"sync"

	"github.com/xuri/excelize/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/stock"
)

// A Reader decodes .xlsx and .xlsm workbooks, as stock.ReadOptions.Workbooks. It gives
// the values that are stored, whatever is displayed, and runs no formula or macro.
type Reader struct{}

// A workbook is an open one.
type workbook struct {
	// mutex keeps to one sheet at a time, as excelize fills its caches while it reads.
	mutex sync.Mutex
	file  *excelize.File
	parts parts
	// dates says what each style makes of a number.
	dates  []dateStyle
	is1904 bool
	// isStale says that the writer asks for all formulas to be calculated on opening.
	isStale bool
}

// Sheets returns the worksheets, whose cells are read from the file when they are asked
// for. A date is given as text, such as 1990-12-31, so that it is never taken for an amount.
func (Reader) Sheets(file io.ReaderAt, size int64) (sheets []stock.Sheet, err error) {
	if file == nil {
		return nil, check.Invalid("the file is nil")
	}
	defer refuseOnPanic(&err)
	w, err := open(file, size)
	if err != nil {
		return nil, err
	}

	seen := map[string]bool{}
	for _, listed := range w.file.WorkBook.Sheets.Sheet {
		key := strings.ToLower(strings.ToUpper(listed.Name))
		if seen[key] {
			return nil, damaged("two sheets are called %q", listed.Name)
		}
		seen[key] = true
		part, isWorksheet := w.parts.sheets[listed.ID]
		if !isWorksheet {
			continue // a chart
		}
		sheets = append(sheets, stock.Sheet{
			Name:   listed.Name,
			Hidden: listed.State != "" && listed.State != "visible",
			Cells:  func() ([]stock.Cell, fishref.Notes, error) { return w.cells(listed.Name, part) },
		})
	}
	return sheets, nil
}

func open(file io.ReaderAt, size int64) (*workbook, error) {
	parts, err := findParts(file, size)
	if err != nil {
		return nil, err
	}
	needed, err := parts.repack()
	if err != nil {
		return nil, err
	}
	// With the two limits equal, excelize makes no temporary file, and so needs no closing.
	const limit = 2 * maxUnpacked
	options := excelize.Options{RawCellValue: true, UnzipSizeLimit: limit, UnzipXMLSizeLimit: limit}
	opened, err := excelize.OpenReader(bytes.NewReader(needed), options)
	if err != nil {
		return nil, damaged("%v", err)
	}

	w := &workbook{file: opened, parts: parts, dates: dateStyles(opened)}
	if properties := opened.WorkBook.WorkbookPr; properties != nil {
		w.is1904 = properties.Date1904
	}
	if calculation := opened.WorkBook.CalcPr; calculation != nil && calculation.FullCalcOnLoad != nil {
		w.isStale = *calculation.FullCalcOnLoad
	}
	return w, nil
}

func damaged(format string, args ...any) error {
	return check.Invalid("the workbook is cut short or damaged: "+format, args...)
}

// refuseOnPanic keeps the promise that bad input is an error, whatever excelize does with it.
func refuseOnPanic(err *error) {
	if cause := recover(); cause != nil {
		*err = damaged("%v", cause)
	}
}
