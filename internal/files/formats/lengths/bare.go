package lengths

import (
	"math"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

var lengthsInName = regexp.MustCompile(`^(lfreq|lraw|lengths)|len(gth)?(freq|comp|dist)`)

// IsNamed reports whether a file's name says that it holds lengths.
func IsNamed(f textfile.File) bool {
	return lengthsInName.MatchString(names.Squash(path.Base(f.Name)))
}

// A bare table has no header for its lengths. All its cells are numbers, or missing.
type bare struct {
	textfile.Numbers
	// header is empty if there is none.
	header  textfile.Row
	rows    []textfile.Row
	columns int
	// isCornerNamed says that the first column had a header, which is now blank.
	isCornerNamed bool

	content found.Content
	// across has the years of the columns.
	across  []int
	lengths []float64
	cells   []found.Cell
}

// ReadBare reads a file that is known to hold lengths, but has no header for them. It may
// have classes down the first column and years across, years down and classes across, or
// a column of single fish for each year. It reports false for any other.
func ReadBare(f textfile.File) (found.Content, bool, error) {
	b, ok, err := findBare(f)
	if !ok || err != nil {
		return found.Content{}, ok, err
	}
	switch {
	case isYearHeader(b.header.Cell(0)):
		err = b.readClassesAcross()
	case b.hasClassesDown():
		err = b.readClassesDown()
	default:
		err = b.readSingleFish()
	}
	if err != nil {
		return found.Content{}, true, err
	}

	c := b.content
	if err := c.Amounts(f, "the counts", b.cells); err != nil {
		return found.Content{}, true, err
	}
	c.Lengths, _ = frequencies(b.lengths, b.cells)
	if len(c.Lengths) == 0 {
		return found.Content{}, true, f.Errorf(0, 0, "the table has no lengths")
	}
	noteBlankYears(&c, b.across)
	noteOddYears(&c)
	return c, true, nil
}

func findBare(f textfile.File) (b bare, ok bool, err error) {
	rows, delimiter, err := f.Grid()
	if err != nil {
		return bare{}, true, err
	}
	first := slices.IndexFunc(rows, func(row textfile.Row) bool { return isHeader(row) || isNumbers(row) })
	if first < 0 {
		return bare{}, false, nil
	}
	b = bare{rows: rows[first:], content: found.Content{Format: found.Lengths}}
	if isHeader(rows[first]) {
		b.header = rows[first]
		b.rows = rows[first+1:]
		if isCorner(b.header.Cell(0)) {
			b.isCornerNamed = b.header.Cell(0) != ""
			b.header.Cells[0] = ""
		}
	} else if years := countYears(rows[first]); 2*years > rows[first].Width() {
		return bare{}, true, f.Errorf(rows[first].Line, 0, "the row looks like a header, but not every cell is a year")
	} else if first > 0 && (rows[first-1].Width() > 1 || !isTitle(rows[first-1], rows[first])) {
		return bare{}, false, nil // it has a header of some other kind
	}
	if len(b.rows) == 0 {
		return bare{}, true, f.Errorf(b.header.Line, 0, "the table has a header, but no data")
	}
	b.columns = max(b.header.Width(), slices.Max(stats.Map(b.rows, textfile.Row.Width)))
	if b.columns > check.MaxYears || b.columns*len(b.rows) > textfile.MaxLines {
		return bare{}, true, check.TooLarge("%s: the table has too many years or lengths", f.Name)
	}
	b.Numbers, err = f.Numbers(b.rows, delimiter)
	if err != nil {
		return bare{}, true, err
	}
	if b.Guessed != "" {
		b.content.Note(fishref.NoteAssumed, "in %s, the commas of numbers such as %s are taken to group thousands",
			path.Base(f.Name), b.Guessed)
	}
	return b, true, b.checkWidths()
}

// isTitle tells a title from the header of a lone column, such as "Catch".
func isTitle(above, first textfile.Row) bool {
	return first.Width() > 1 || strings.Contains(above.Cell(0), " ")
}

func isYearHeader(cell string) bool { return slices.Contains(sheet.YearKeys, names.Key(cell)) }

// isCorner reports whether a cell can stand above the classes, whatever it calls them.
func isCorner(cell string) bool {
	isOtherAxis := slices.Contains(slices.Concat(sheet.YearKeys, sheet.YearClassKeys, sheet.AgeKeys), names.Key(cell))
	_, isLabel := columnLabel(cell)
	return !isOtherAxis && !isLabel && !textfile.IsNumber(cell)
}

// columnLabel reads a year, or a column's number as R writes it.
func columnLabel(cell string) (int, bool) { return sheet.Year(strings.TrimPrefix(cell, "V")) }

// isNumbers lets a stray word pass, so that its place is reported when it is read.
func isNumbers(row textfile.Row) bool {
	var numbers, words int
	for _, cell := range row.Cells {
		if textfile.IsNumber(cell) {
			numbers++
		} else if !textfile.IsMissing(cell) {
			words++
		}
	}
	return numbers > words && (words == 0 || textfile.IsNumber(row.Cell(0)))
}

func countYears(row textfile.Row) (n int) {
	for _, cell := range row.Cells {
		if _, isYear := calendarYear(cell); isYear {
			n++
		}
	}
	return n
}

// isHeader reports whether a row is years, perhaps after a corner, or is Year and then lengths.
func isHeader(row textfile.Row) bool {
	cells := row.Cells[:row.Width()]
	if isYearHeader(cells[0]) {
		return len(cells) > 2 && !slices.ContainsFunc(cells[1:], func(cell string) bool {
			return !textfile.IsNumber(lengthIn(cell))
		})
	}
	// A word and one year may be a title.
	if cells[0] == "" || (isCorner(cells[0]) && len(cells) > 2) {
		cells = cells[1:]
	}
	areYears := true
	areNumbered := len(cells) > 1
	for i, cell := range cells {
		_, isYear := calendarYear(cell)
		areYears = areYears && isYear
		n, isWhole := columnLabel(cell)
		areNumbered = areNumbered && isWhole && n == i+1
	}
	return areYears || areNumbered
}

// lengthIn returns the number in a header such as X12.5 or L12.
func lengthIn(header string) string { return strings.TrimLeft(header, "XxLl") }

// checkWidths refuses cells that stand under no header.
func (b *bare) checkWidths() error {
	if b.header.Width() == 0 || b.header.Width() == b.columns {
		return nil
	}
	// R leaves out the corner above its row names.
	isShort := func(row textfile.Row) bool { return len(row.Cells) != b.header.Width()+1 }
	if b.header.Cell(0) != "" && !isYearHeader(b.header.Cell(0)) && !slices.ContainsFunc(b.rows, isShort) {
		b.header.Cells = append([]string{""}, b.header.Cells...)
		return nil
	}
	at := slices.IndexFunc(b.rows, func(row textfile.Row) bool { return row.Width() == b.columns })
	return b.Errorf(b.rows[at].Line, 0, "the row has %d cells and the header %d; a number may hold a separator",
		b.columns, b.header.Width())
}

func (b *bare) hasCorner() bool { return b.header.Width() > 0 && b.header.Cell(0) == "" }

// hasClassesDown reports whether the first column runs through the classes. The lengths
// of single fish do not rise at every row.
func (b *bare) hasClassesDown() bool {
	if b.columns == 1 || (b.header.Width() > 0 && !b.hasCorner()) {
		return false
	}
	var rises, falls, steps int
	areRowNumbers := true
	before := math.NaN()
	for i, row := range b.rows {
		length, err := b.Parse(row, 0)
		if err != nil || math.IsNaN(length) {
			continue // it is met again in reading it
		}
		areRowNumbers = areRowNumbers && length == float64(i+1)
		if !math.IsNaN(before) {
			steps++
		}
		if length > before {
			rises++
		} else if length < before {
			falls++
		}
		before = length
	}
	if b.hasCorner() {
		// Classes of 1, 2, 3 and so on look like R's row names, but some of them are empty.
		return b.isCornerNamed || !areRowNumbers || slices.ContainsFunc(b.rows, hasZero)
	}
	return max(rises, falls) == steps
}

func hasZero(row textfile.Row) bool { return slices.Contains(row.Cells, "0") }
