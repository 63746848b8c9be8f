package workbook

import (
	"archive/zip"
	"errors"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/stock"
)

// cells reads one sheet.
func (w *workbook) cells(name string, part *zip.File) (cells []stock.Cell, notes fishref.Notes, err error) {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	defer refuseOnPanic(&err)

	s, err := surveyOf(part, w.parts.textSizes)
	if err != nil || len(s.cells) == 0 {
		return nil, nil, err
	}
	cells, err = w.values(name, s.cells)
	if err != nil {
		return nil, nil, damaged("%v", err)
	}
	if w.isStale {
		dropPlaceholders(cells, s.cells)
	}
	cells = slices.DeleteFunc(cells, func(c stock.Cell) bool { return c.Text == blank })
	cells, spread, err := unmerge(cells, s.merged)
	if err != nil {
		return nil, nil, err
	}
	return cells, notesOn(names.Sheet(name), cells, s, spread), nil
}

// blank is the text of a cell that turns out to hold nothing.
const blank = " "

// oldErrors are those that the readers of text know. They would take any other for a comment.
var oldErrors = strings.Fields("#N/A #DIV/0! #VALUE! #REF! #NAME? #NUM! #NULL!")

// values returns a cell for each mark.
func (w *workbook) values(name string, marks []mark) (_ []stock.Cell, err error) {
	rows, err := w.file.Rows(name)
	if err != nil {
		return nil, err
	}
	defer func() { err = errors.Join(err, rows.Close()) }()

	cells := make([]stock.Cell, 0, len(marks))
	for row := int32(1); len(marks) > 0; row++ {
		if !rows.Next() {
			return nil, errors.New("its rows end too soon")
		}
		stored, err := rows.Columns()
		if err != nil {
			return nil, err
		}
		for ; len(marks) > 0 && marks[0].row == row; marks = marks[1:] {
			value := ""
			if i := int(marks[0].column) - 1; i < len(stored) {
				value = stored[i]
			}
			cells = append(cells, w.cell(marks[0], value))
		}
	}
	return cells, nil
}

func (w *workbook) cell(m mark, value string) stock.Cell {
	c := stock.Cell{Row: int(m.row), Column: int(m.column), Text: value}
	value = strings.TrimSpace(value)
	switch {
	case m.kind == uncalculated:
		c.Text = book.Uncalculated
	case value == "":
		c.Text = blank
	case m.kind == logical:
		c.Text = strings.ToUpper(strconv.FormatBool(isTrue(value)))
	case m.kind == failed && !slices.Contains(oldErrors, value):
		c.Text = "#VALUE!"
	case m.kind == number:
		x, err := strconv.ParseFloat(value, 64)
		if err == nil && !math.IsNaN(x) && !math.IsInf(x, 0) {
			c.Number, c.Text = w.numberOrDate(x, int(m.style))
		}
	}
	return c
}

// dropPlaceholders marks the formulas as uncalculated if all give zero. Some writers
// store that for each, and leave the work to the spreadsheet.
func dropPlaceholders(cells []stock.Cell, marks []mark) {
	for i, m := range marks {
		isZero := cells[i].Text == "" && cells[i].Number == 0
		if m.isFormula && m.kind != uncalculated && !isZero {
			return
		}
	}
	for i, m := range marks {
		if m.isFormula {
			cells[i].Text = book.Uncalculated
		}
	}
}

// notesOn says what someone who looks at the sheet would not expect of its cells.
func notesOn(sheet string, cells []stock.Cell, s *survey, spread []string) (notes fishref.Notes) {
	var rows, formulas []string
	isFilled := make([]bool, book.MaxColumns+1)
	for i, c := range cells {
		isFilled[c.Column] = true
		if s.hiddenRows[c.Row] && (i == 0 || cells[i-1].Row != c.Row) {
			rows = append(rows, strconv.Itoa(c.Row))
		}
		if c.Text == book.Uncalculated {
			formulas = append(formulas, nameOf(c))
		}
	}
	var columns []string
	for column, holdsAny := range isFilled {
		hides := func(r fishref.Range) bool { return r.Contains(column) }
		if holdsAny && slices.ContainsFunc(s.hiddenColumns, hides) {
			columns = append(columns, book.ColumnName(column))
		}
	}

	note := func(code fishref.NoteCode, text string, places []string) {
		if len(places) > 0 {
			notes = notes.With(code, text, sheet, format.List(places))
		}
	}
	note(fishref.NoteAssumed, "%s has hidden rows, which are read like the rest: %s", rows)
	note(fishref.NoteAssumed, "%s has hidden columns, which are read like the rest: %s", columns)
	note(fishref.NoteAssumed, "%s has merged numbers, each of which counts in its first cell only: %s", spread)
	note(fishref.NoteLeftOut, "%s has formulas with no saved result: %s; save it again from a spreadsheet", formulas)
	return notes
}

func nameOf(c stock.Cell) string { return book.ColumnName(c.Column) + strconv.Itoa(c.Row) }
