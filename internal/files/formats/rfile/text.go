package rfile

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/book"
	"github.com/fishref/fishref/internal/files/formats/flstock"
	"github.com/fishref/fishref/internal/files/robject"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A table of R's is written out as write.csv would, so that it goes through the readers of
// any other table.

// isTable reports whether an object is a data frame, a matrix with headers or an FLQuant.
func isTable(o *robject.Object) bool {
	if o.Is("data.frame") {
		return len(o.Items) > 0
	}
	if len(o.Floats())+len(o.Texts()) == 0 {
		return false
	}
	sides := o.Attr("dimnames").List()
	return flstock.IsQuant(o) || (len(o.Attr("dim").Floats()) == 2 && len(sides) == 2 && sides[1] != nil)
}

func lengthOf(o *robject.Object) int { return len(o.Floats()) + len(o.Texts()) }

// cellsOf is about as many as the table has when it is written out.
func cellsOf(o *robject.Object) int {
	const columnsOfQuant = 8
	if flstock.IsQuant(o) {
		return columnsOfQuant * lengthOf(o)
	}
	cells := lengthOf(o)
	for _, column := range o.Items {
		cells += 1 + lengthOf(column)
	}
	return cells
}

// A column has a header, and either texts or numbers.
type column struct {
	header  string
	texts   []string
	numbers []float64
}

func (c column) len() int { return len(c.texts) + len(c.numbers) }

func (c column) cell(row int) book.Cell {
	switch {
	case c.texts != nil && c.texts[row] != "":
		return book.Cell{Text: c.texts[row]}
	case c.texts != nil || math.IsNaN(c.numbers[row]):
		return book.Cell{Text: "NA"}
	case math.IsInf(c.numbers[row], 0):
		return book.Cell{Text: "Inf"}
	}
	return book.Cell{Number: c.numbers[row]}
}

// asText returns a table as a file with a name. The place is for messages.
func asText(o *robject.Object, name, place string) (textfile.File, fishref.Notes, error) {
	if cellsOf(o) > book.MaxCells {
		return textfile.File{}, nil, check.TooLarge("%s: the table has more than %d cells", place, book.MaxCells)
	}
	var columns []column
	var notes fishref.Notes
	var err error
	switch {
	case o.Is("data.frame"):
		columns, notes, err = ofFrame(o)
	case flstock.IsQuant(o):
		columns, err = ofQuant(o)
	default:
		columns, err = ofMatrix(o)
	}
	if err != nil {
		return textfile.File{}, nil, check.In(place, err)
	}
	if len(columns) > book.MaxColumns || columns[0].len() >= book.MaxRows {
		return textfile.File{}, nil, check.TooLarge("%s: the table has %d rows of %d columns; the limit is %d of %d",
			place, columns[0].len(), len(columns), book.MaxRows-1, book.MaxColumns)
	}

	page, err := book.NewPage(place, cellsIn(columns))
	if err != nil {
		return textfile.File{}, nil, err
	}
	f, err := page.Table(name, ".")
	f.Place = func(line, field int) string { return placeIn(place, columns, line, field) }
	return f, notes, err
}

func cellsIn(columns []column) []book.Cell {
	cells := make([]book.Cell, 0, len(columns)*(1+columns[0].len()))
	for i, c := range columns {
		if c.header != "" {
			cells = append(cells, book.Cell{Row: 1, Column: i + 1, Text: c.header})
		}
	}
	for row := range columns[0].len() {
		for i, c := range columns {
			cell := c.cell(row)
			cell.Row = row + 2
			cell.Column = i + 1
			cells = append(cells, cell)
		}
	}
	return cells
}

// placeIn counts rows as R does, with no line for the headers.
func placeIn(place string, columns []column, line, field int) string {
	if line > 1 {
		place += fmt.Sprint(", row ", line-1)
	}
	switch {
	case field < 1 || field > len(columns):
		return place
	case columns[field-1].header == "":
		return place + ", row names"
	}
	return fmt.Sprintf("%s, column %.40q", place, columns[field-1].header)
}

// timeClasses count from 1970, and so are no years.
var timeClasses = []string{"Date", "POSIXct", "integer64"}

func ofFrame(o *robject.Object) (columns []column, notes fishref.Notes, err error) {
	headers := o.Names()
	if len(headers) != len(o.Items) {
		return nil, nil, check.Invalid("the data frame has %d columns, but %d names", len(o.Items), len(headers))
	}
	var unread []string
	for i, item := range o.Items {
		c := column{header: headers[i]}
		isMatrix := len(item.Attr("dim").Floats()) > 1 && item.Attr("dim").Numbers[0] != float64(lengthOf(item))
		switch {
		case item == nil || item.Kind > robject.Text || item.Kind == robject.Opaque || isMatrix ||
			slices.ContainsFunc(timeClasses, item.Is):
			unread = append(unread, fmt.Sprintf("%.40q", c.header))
			continue
		case item.Kind == robject.Text || item.Is("factor"):
			c.texts = item.Labels()
		case item.Kind == robject.Logical:
			c.texts = stats.Map(item.Numbers, logicalText)
		default:
			c.numbers = item.Numbers
		}
		if len(columns) > 0 && c.len() != columns[0].len() {
			return nil, nil, check.Invalid("the column %.40q has %d rows, but %.40q has %d",
				c.header, c.len(), columns[0].header, columns[0].len())
		}
		columns = append(columns, c)
	}
	if len(columns) == 0 || columns[0].len() == 0 {
		return nil, nil, check.Invalid("the data frame has no rows of numbers or text")
	}
	if len(unread) > 0 {
		notes = notes.With(fishref.NoteLeftOut, "these columns hold no plain numbers or text, and were not read: %s",
			format.List(unread))
	}

	// R stores row names that only count the rows as NA and their number, less than zero if
	// nobody set them.
	stated := o.Attr("row.names")
	labels := column{texts: stated.Texts(), numbers: stated.Floats()}
	if counted := stated.Floats(); len(counted) == 2 && math.IsNaN(counted[0]) {
		labels.numbers = nil
		for i := 0; counted[1] > 0 && i < columns[0].len(); i++ {
			labels.numbers = append(labels.numbers, float64(i+1))
		}
	}
	return withRowNames(columns, labels), notes, nil
}

func logicalText(x float64) string {
	if math.IsNaN(x) {
		return "NA"
	}
	return strconv.FormatBool(x != 0)
}

// withRowNames leaves them out where a column says what the rows are of.
func withRowNames(columns []column, labels column) []column {
	keys := slices.Concat(sheet.YearKeys, sheet.YearClassKeys, sheet.AgeKeys, sheet.LengthKeys)
	isKey := func(c column) bool { return slices.Contains(keys, names.Key(c.header)) }
	if labels.len() != columns[0].len() || slices.ContainsFunc(columns, isKey) {
		return columns
	}
	if !isKey(labels) {
		labels.header = ""
	}
	return slices.Insert(columns, 0, labels)
}

func ofMatrix(o *robject.Object) ([]column, error) {
	// A matrix of text has its shape checked as one of numbers would.
	shaped := *o
	if o.Kind == robject.Text {
		shaped.Kind = robject.Numeric
		shaped.Numbers = make([]float64, len(o.Strings))
	}
	a, err := shaped.Array()
	if err != nil {
		return nil, check.Invalid("the matrix %v", err)
	}
	if a.Labels[1] == nil {
		return nil, check.Invalid("the matrix has no names on its columns")
	}
	rows := a.Dims[0]
	columns := make([]column, a.Dims[1])
	for i := range columns {
		columns[i].header = a.Labels[1][i]
		if o.Kind == robject.Text {
			columns[i].texts = o.Strings[i*rows : (i+1)*rows]
		} else {
			columns[i].numbers = a.Values[i*rows : (i+1)*rows]
		}
	}
	return withRowNames(columns, column{header: o.Attr("dimnames").Attr("names").Text(), texts: a.Labels[0]}), nil
}

// ofQuant returns the long table that FLR would write.
func ofQuant(o *robject.Object) ([]column, error) {
	a, err := o.Array()
	if err != nil {
		return nil, check.Invalid("the FLQuant %v", err)
	}
	headers := []string{"age", "year", "unit", "season", "area", "iter"}
	if len(a.Dims) < 2 || len(a.Dims) > len(headers) || a.Labels[0] == nil || a.Labels[1] == nil {
		return nil, check.Invalid("the FLQuant is %s, and is not labelled by age and year", a.Shape())
	}
	if flstock.IsByLength(o) {
		headers[0] = "length"
	}

	var columns []column
	run := 1
	for dim, n := range a.Dims {
		if dim < 2 || n > 1 {
			c := column{header: headers[dim], texts: make([]string, len(a.Values))}
			for i := range c.texts {
				c.texts[i] = strconv.Itoa(i/run%n + 1)
				if a.Labels[dim] != nil {
					c.texts[i] = a.Labels[dim][i/run%n]
				}
			}
			columns = append(columns, c)
		}
		run *= n
	}
	columns = append(columns, column{header: "data", numbers: a.Values})
	if units := o.Attr("units").Text(); units != "" && units != "NA" && !flstock.IsByLength(o) {
		columns = append(columns, column{header: "units", texts: slices.Repeat([]string{units}, len(a.Values))})
	}
	return columns, nil
}
