// Package lowestoft interprets the files of the Lowestoft VPA suite, which SAM
// takes too: data files, tuning files, and the index that lists them.
package lowestoft

import (
	"fmt"
	"path"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/freeform"
	"github.com/fishref/fishref/internal/files/textfile"
)

// The lines of a data file's header, after its title.
const (
	codeLine = iota
	yearLine
	ageLine
	layoutLine
	headerLines
)

// IsData reports whether a file is one table, with its type code and layout.
func IsData(f textfile.File) bool {
	lines := freeform.AfterTitle(f, headerLines+1)
	for line, count := range []int{codeLine: 2, yearLine: 2, ageLine: 2, layoutLine: 1} {
		if freeform.Integers(lines, line, count) == nil {
			return false
		}
	}
	sex := freeform.Integers(lines, codeLine, 2)[0]
	return sex < fleetsOffset && !textfile.IsNumber(lines[layoutLine].Fields(2).Cell(1))
}

// Code returns a data file's type code.
func Code(f textfile.File) int {
	return freeform.Integers(freeform.AfterTitle(f, headerLines), codeLine, 2)[1]
}

// The layouts of a data file.
const (
	byYearAndAge = 1
	byAge        = 2
	constant     = 3
	byYear       = 5
)

// Table reads a data file. A value that stands for all ages or years is copied to them.
func Table(c *found.Content, f textfile.File) (atage.Table, error) {
	lines := freeform.AfterTitle(f, -1)
	years, _ := freeform.Span(lines, yearLine)
	ages, _ := freeform.Span(lines, ageLine)
	if err := atage.CheckExtent(ages, years); err != nil {
		return atage.Table{}, fmt.Errorf("%s, lines %d and %d: %w",
			f.Name, lines[yearLine].Number, lines[ageLine].Number, err)
	}

	noteSexes(c, f, float64(freeform.Integers(lines, codeLine, 2)[0]))
	layout := freeform.Integers(lines, layoutLine, 1)[0]
	body := lines[headerLines:]
	height := 1
	width := 1
	switch layout {
	case byYearAndAge:
		height = years.Len()
		width = ages.Len()
	case byAge:
		width = ages.Len()
	case constant:
	case byYear:
		height = years.Len()
	default:
		return atage.Table{}, f.Errorf(lines[layoutLine].Number, 1, "the layout code is %d; it must be 1, 2, 3 or 5",
			layout)
	}
	downColumn := layout == byAge && width > 1 && isColumn(body, width)
	if downColumn {
		height, width = width, 1
	}

	values, rest, err := freeform.Block(c, f, body, height, width)
	if err != nil {
		return atage.Table{}, err
	}
	if downColumn {
		values = [][]float64{slices.Concat(values...)}
	} else if layout == byAge || layout == constant {
		rest = withoutRepeats(rest, body[len(body)-len(rest)-1], width)
	}
	freeform.NoteRest(c, f, rest, fmt.Sprintf("the %d rows", height))

	return atage.Build(ages, years, func(age, year int) float64 {
		row := values[min(year-years.First, len(values)-1)]
		return row[min(age-ages.First, len(row)-1)]
	}), nil
}

// isColumn reports whether the first n lines hold one number each.
func isColumn(lines []textfile.Line, n int) bool {
	return len(lines) >= n && !slices.ContainsFunc(lines[:n], func(l textfile.Line) bool {
		row := l.Fields(1)
		return len(row.Cells) == 0 || textfile.IsNumber(row.Cell(1))
	})
}

// withoutRepeats drops the lines that say again what the first said. Some files
// repeat a constant row for every year.
func withoutRepeats(lines []textfile.Line, first textfile.Line, width int) []textfile.Line {
	cells := first.Fields(width).Cells
	return slices.DeleteFunc(lines, func(l textfile.Line) bool { return slices.Equal(l.Fields(width).Cells, cells) })
}

// ReadCoded reads a data file as what a standard code stands for.
func ReadCoded(c *found.Content, f textfile.File, code int) error {
	q, isTable := tableCodes[code]
	role, isTotal := totalCodes[code]
	if !isTable && !isTotal {
		c.Note(fishref.NoteLeftOut, "%s has type code %d, which is not used", path.Base(f.Name), code)
		return nil
	}
	t, err := Table(c, f)
	if err != nil {
		return err
	}
	if isTable {
		return c.Put(q, t, f)
	}
	for y, row := range t.Values {
		if slices.Max(row) > slices.Min(row) {
			c.Note(fishref.NoteLeftOut,
				"%s has the type code of a yearly total, but differs by age in %d; it was not read",
				path.Base(f.Name), t.Years.First+y)
			return nil
		}
	}
	c.AddSeries(role, t.FirstAge(), f)
	return nil
}

// LandingsAreCatch applies the format's rule that types 2 and 3 are the whole
// catch when there are no files of discards or of total catch.
func LandingsAreCatch(c *found.Content) {
	if c.Has(names.DiscardsNumbers) || c.Has(names.CatchNumbers) || c.Has(names.CatchWeight) {
		return
	}
	for landed, caught := range map[names.Quantity]names.Quantity{
		names.LandingsNumbers: names.CatchNumbers,
		names.LandingsWeight:  names.CatchWeight,
	} {
		if c.Has(landed) {
			c.Tables[caught] = c.Tables[landed]
			delete(c.Tables, landed)
		}
	}
}

// Read reads a data file on its own: as the quantity that was asked for, or else
// by its type code.
func Read(f textfile.File, want found.Request) (found.Content, error) {
	c := found.Content{Format: found.Lowestoft}
	if want.Quantity != "" {
		c.Used.Quantity = true
		t, err := Table(&c, f)
		if err != nil {
			return found.Content{}, err
		}
		err = c.Put(want.Quantity, t, f)
		return c, err
	}

	code := Code(f)
	if code == AmbiguousCode {
		return found.Content{}, f.Errorf(0, 0,
			"type code 12 is N in one convention and F in another; set Quantity to %q or %q",
			names.Numbers, names.Mortality)
	}
	if err := ReadCoded(&c, f, Standard(code, false)); err != nil {
		return found.Content{}, err
	}
	LandingsAreCatch(&c)

	coded := QuantityOf(Standard(code, false))
	named := names.File(names.Stem(f.Name))
	if named.Fit == names.Exact && coded != "" && !c.Has(named.Means) {
		c.Note(fishref.NoteInconsistent,
			"%s was read as %s for its type code, though its name says %s; set Quantity to choose",
			path.Base(f.Name), coded, named.Means)
	}
	return c, nil
}

// noteSexes notes a sex code other than 1, which is for both sexes together.
func noteSexes(c *found.Content, f textfile.File, code float64) {
	if code != 1 {
		c.Note(fishref.NoteAssumed, "%s has the sex code %g, but is read as one table for both sexes",
			path.Base(f.Name), code)
	}
}
