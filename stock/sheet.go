package stock

import (
	"io"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A WorkbookReader decodes an Excel workbook. Package stock/workbook has one, which
// is kept apart so that only the programs that ask for it link it.
type WorkbookReader interface {
	// Sheets returns the worksheets of an .xlsx file, in their order.
	Sheets(file io.ReaderAt, size int64) ([]Sheet, error)
}

// A Sheet is one sheet of a workbook.
type Sheet struct {
	Name   string
	Hidden bool
	// Cells returns those that hold anything, row by row and from left to right, with
	// notes on what they do not show. It is called only for a sheet that is needed.
	Cells func() ([]Cell, fishref.Notes, error)
}

// A Cell holds Text or, if that is empty, a Number.
type Cell struct {
	// Row and Column count from 1.
	Row, Column int
	Text        string
	Number      float64
}

// sheetsBy returns a reader as the internal packages take it.
func sheetsBy(reader WorkbookReader) book.Decoder {
	if reader == nil {
		return nil
	}
	return func(file io.ReaderAt, size int64) ([]book.Sheet, error) {
		sheets, err := reader.Sheets(file, size)
		return stats.Map(sheets, Sheet.internal), err
	}
}

func (s Sheet) internal() book.Sheet {
	cells := func() ([]book.Cell, fishref.Notes, error) {
		if s.Cells == nil {
			return nil, nil, nil
		}
		cells, notes, err := s.Cells()
		return stats.Map(cells, func(c Cell) book.Cell { return book.Cell(c) }), notes, err
	}
	return book.Sheet{Name: s.Name, Hidden: s.Hidden, Cells: cells}
}
