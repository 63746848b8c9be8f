package main

import (
	"cmp"
	"encoding/json"
	"errors"
	"maps"
	"os"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/formats/rfile"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/workbook"
)

// A decoded file is a table as delimited text, whatever it was saved as.
type decoded struct {
	textfile.File
	notes                                 fishref.Notes
	isOnlyCopy, usedSheet, usedAssessment bool
}

func decode(path string, o stock.ReadOptions) (decoded, error) {
	if o.Decimal != "" && o.Decimal != "." && o.Decimal != "," {
		return decoded{}, errors.New(`-decimal must be "." or ","`)
	}
	file, err := os.Open(path)
	if err != nil {
		return decoded{}, err
	}
	f, err := textfile.Read(file, path)
	if err := errors.Join(err, file.Close()); err != nil {
		return decoded{}, err
	}
	f.Decimal = textfile.Decimal(o.Decimal)

	d := decoded{File: f}
	switch {
	case book.IsArchive(f):
		d, err = decodeWorkbook(f, o.Sheet)
	case f.IsJSON():
		d, err = decodeColumns(f, o.Columns.Year)
	case rfile.Is(f):
		d, err = decodeDataFrame(f, o.Assessment)
	}
	d.isOnlyCopy = d.isOnlyCopy || isPipe(path)
	return d, err
}

func isPipe(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir() && !info.Mode().IsRegular()
}

// decodeWorkbook takes the sheet that is named, or else the only one that is not hidden.
func decodeWorkbook(f textfile.File, name string) (decoded, error) {
	if err := book.CheckWorkbook(f); err != nil {
		return decoded{}, err
	}
	sheets, err := workbook.Reader{}.Sheets(strings.NewReader(f.Binary), int64(len(f.Binary)))
	if err != nil {
		return decoded{}, check.In(f.Name, err)
	}
	all := stats.Map(sheets, func(s stock.Sheet) string { return s.Name })
	sheets = slices.DeleteFunc(sheets, func(s stock.Sheet) bool {
		return (name == "" && s.Hidden) || (name != "" && !strings.EqualFold(s.Name, name))
	})
	if len(sheets) != 1 {
		return decoded{}, f.Errorf(0, 0, "set -sheet to one of %q", all)
	}
	place := f.Name + ", " + names.Sheet(sheets[0].Name)
	cells, notes, err := sheets[0].Cells()
	if err != nil {
		return decoded{}, check.In(place, err)
	}
	text, err := asText(f, place, stats.Map(cells, func(c stock.Cell) book.Cell { return book.Cell(c) }))
	return decoded{File: text, notes: notes, usedSheet: true}, err
}

func asText(f textfile.File, place string, cells []book.Cell) (textfile.File, error) {
	page, err := book.NewPage(place, cells)
	if err != nil {
		return textfile.File{}, err
	}
	return page.Table(f.Name, f.Decimal)
}

// decodeDataFrame takes the table that R's reader would hand on to be read as a stock.
func decodeDataFrame(f textfile.File, name string) (decoded, error) {
	objects, err := rfile.Open(f)
	if err != nil {
		return decoded{}, err
	}
	var tables []textfile.File
	keep := func(table textfile.File, _ found.Request) (found.Content, error) {
		tables = append(tables, table)
		return found.Content{}, nil
	}
	content, err := objects.Read(found.Request{Assessment: name}, keep)
	if err != nil {
		return decoded{}, err
	}
	if len(tables) != 1 {
		return decoded{}, f.Errorf(0, 0, "set -assessment to the name of one data frame")
	}
	return decoded{File: tables[0], notes: content.Notes, usedAssessment: content.Used.Assessment}, nil
}

// decodeColumns takes a JSON object whose lists are the columns, as R and Python write them.
func decodeColumns(f textfile.File, yearHeader string) (decoded, error) {
	var object map[string]json.RawMessage
	if err := json.Unmarshal([]byte(f.Text), &object); err != nil {
		return decoded{}, f.Errorf(0, 0, "the JSON is not an object with a list for each column")
	}
	keys := slices.Sorted(maps.Keys(object))
	year := slices.IndexFunc(keys, func(key string) bool {
		return key == yearHeader || (yearHeader == "" && slices.Contains(sheet.YearKeys, names.Key(key)))
	})
	if year < 0 || len(cellsOf(object[keys[year]])) == 0 {
		return decoded{}, f.Errorf(0, 0, "the JSON has no list of years called %q", cmp.Or(yearHeader, "year"))
	}

	// The years come first, and a list of another length is no column.
	keys = slices.Concat(keys[year:year+1], keys[:year], keys[year+1:])
	rows := make([][]book.Cell, 1+len(cellsOf(object[keys[0]])))
	var others []string
	for _, key := range keys {
		column := append([]book.Cell{{Text: key}}, cellsOf(object[key])...)
		if len(column) != len(rows) {
			others = append(others, strconv.Quote(key))
			continue
		}
		for i, cell := range column {
			cell.Row = i + 1
			cell.Column = len(rows[i]) + 1
			rows[i] = append(rows[i], cell)
		}
	}
	d := decoded{isOnlyCopy: true}
	if len(others) > 0 {
		d.notes = d.notes.With(fishref.NoteLeftOut, "these keys have no value for each year, and were not read: %s",
			format.List(others))
	}
	var err error
	d.File, err = asText(f, f.Name, slices.Concat(rows...))
	return d, err
}

// cellsOf returns a list of numbers, words and nulls, and nothing for any other JSON.
func cellsOf(list json.RawMessage) (cells []book.Cell) {
	var items []any
	if json.Unmarshal(list, &items) != nil {
		return nil
	}
	for _, item := range items {
		switch x := item.(type) {
		case float64:
			cells = append(cells, book.Cell{Number: x})
		case string:
			cells = append(cells, book.Cell{Text: cmp.Or(x, "NA")})
		case nil:
			cells = append(cells, book.Cell{Text: "NA"})
		default:
			return nil
		}
	}
	return cells
}
