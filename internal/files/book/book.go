// Package book turns the sheets of a workbook into text, so that they go through the
// same readers as any other file. It decodes no workbook itself.
package book

import (
	"io"

	"github.com/fishref/fishref"
)

// A Decoder returns the sheets of a workbook.
type Decoder func(file io.ReaderAt, size int64) ([]Sheet, error)

// A Sheet is the twin of stock.Sheet.
type Sheet struct {
	Name   string
	Hidden bool
	Cells  func() ([]Cell, fishref.Notes, error)
}

// A Cell is the twin of stock.Cell.
type Cell struct {
	Row, Column int
	Text        string
	Number      float64
}

// The size of a sheet in Excel, and how many of its cells may hold anything here.
const (
	MaxRows    = 1 << 20
	MaxColumns = 1 << 14
	MaxCells   = 2_000_000
)

// Uncalculated is the text of a formula whose result the file lacks. An error about
// the cell quotes it, and so says what is wrong.
const Uncalculated = "formula with no saved result"

// ColumnName returns the letters of a column, from 1.
func ColumnName(column int) string {
	const letters = 26
	name := ""
	for ; column > 0; column = (column - 1) / letters {
		name = string(rune('A'+(column-1)%letters)) + name
	}
	return name
}
