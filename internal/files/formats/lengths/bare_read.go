package lengths

import (
	"math"
	"path"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// years returns those of the columns from one on. With no header they are numbered.
func (b *bare) years(from int) ([]int, error) {
	var years []int
	for i := from; i < b.columns; i++ {
		year, ok := columnLabel(b.header.Cell(i))
		if !ok {
			year = i - from + 1
		}
		if slices.Contains(years, year) {
			return nil, b.Errorf(b.header.Line, i+1, "two columns are headed %d", year)
		}
		years = append(years, year)
	}
	switch {
	case b.header.Width() > 0:
	case len(years) == 1:
		years[0] = 0
		noteNoYears(&b.content, b.File)
	default:
		b.content.Note(fishref.NoteAssumed, "%s has no header, so its columns are taken as years 1 to %d",
			path.Base(b.Name), len(years))
	}
	b.across = years
	return years, nil
}

func (b *bare) add(length float64, year int, row textfile.Row, column int, count float64) {
	b.lengths = append(b.lengths, length)
	b.cells = append(b.cells, found.NewCell(0, year, row, column, count))
}

// class reads the length of a class.
func (b *bare) class(row textfile.Row, column int) (float64, error) {
	length, err := b.Parse(row, column)
	if err == nil && !(length >= 0) {
		return 0, b.Errorf(row.Line, column+1, "%.40q is not a length", row.Cell(column))
	}
	return length, err
}

func (b *bare) readClassesDown() error {
	if err := b.refuseYearsDown(); err != nil {
		return err
	}
	b.content.Note(fishref.NoteAssumed, "the first column of %s is taken as the length classes", path.Base(b.Name))
	years, err := b.years(1)
	if err != nil {
		return err
	}
	for _, row := range b.rows {
		length, err := b.class(row, 0)
		if err != nil {
			return err
		}
		for i, year := range years {
			count, err := b.Parse(row, i+1)
			if err != nil {
				return err
			}
			b.add(length, year, row, i+1, count)
		}
	}
	return nil
}

func (b *bare) readClassesAcross() error {
	classes := textfile.Row{Line: b.header.Line, Cells: stats.Map(b.header.Cells, lengthIn)}
	b.content.Note(fishref.NoteAssumed, "the headers of %s are taken as the length classes", path.Base(b.Name))
	var years []int
	for _, row := range b.rows {
		year, ok := sheet.Year(row.Cell(0))
		if !ok || slices.Contains(years, year) {
			return b.Errorf(row.Line, 1, "%.40q is not a year, or was given before", row.Cell(0))
		}
		years = append(years, year)
		for column := 1; column < b.columns; column++ {
			length, err := b.class(classes, column)
			if err != nil {
				return err
			}
			count, err := b.Parse(row, column)
			if err != nil {
				return err
			}
			b.add(length, year, row, column, count)
		}
	}
	return nil
}

func (b *bare) readSingleFish() error {
	if err := b.refuseYearsDown(); err != nil {
		return err
	}
	b.content.Note(fishref.NoteAssumed, "each number in %s is taken as the length of one fish", path.Base(b.Name))
	from := 0
	if b.hasCorner() {
		from = 1
	}
	years, err := b.years(from)
	if err != nil {
		return err
	}
	for i, year := range years {
		if err := b.readColumnOfFish(from+i, year); err != nil {
			return err
		}
	}
	return nil
}

// readColumnOfFish skips what is missing, and zeros that pad the end of a short column.
func (b *bare) readColumnOfFish(column, year int) error {
	zeroLine := 0
	for _, row := range b.rows {
		length, err := b.Parse(row, column)
		switch {
		case err != nil:
			return err
		case math.IsNaN(length) || textfile.IsCode(length):
		case length == 0:
			zeroLine = row.Line
		case length < 0:
			return b.Errorf(row.Line, column+1, "the length is negative")
		case zeroLine > 0:
			return b.Errorf(zeroLine, column+1,
				"no fish has a length of 0; if these are counts, head the column of their classes Length")
		default:
			b.add(length, year, row, column, 1)
		}
	}
	if zeroLine > 0 {
		b.content.Note(fishref.NoteLeftOut, "the zeros that end a column of lengths are taken as padding")
	}
	return nil
}

// refuseYearsDown refuses a first column of years under no header, as the others could be anything.
func (b *bare) refuseYearsDown() error {
	isOther := func(row textfile.Row) bool {
		_, isYear := calendarYear(row.Cell(0))
		return !isYear
	}
	if b.columns == 1 || slices.ContainsFunc(b.rows, isOther) {
		return nil
	}
	return b.Errorf(b.rows[0].Line, 1, "the first column has years, so the table needs a header that names its columns")
}
