package lengths

import (
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/lengthclass"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

var (
	countKeys = []string{"numbers", "number", "count", "frequency", "freq", "n", "canum", "hlnoatlngt"}
	unitKeys  = []string{"lngtcode", "lengthcode", "lengthunit", "lengthunits", "unit", "units"}
)

// These find a column only in a file that is known to hold lengths.
var (
	lowerEdgeKeys = strings.Fields("lower loweredge lowerbound lowerlimit lowerlength lengthlower lengthloweredge " +
		"lngtclass lngtclas")
	looseLengthKeys = strings.Fields("lengths lngt lengthbin lenbin lclass size sizeclass bin class " +
		"totallength forklength standardlength carapacelength tl fl sl cl l")
	looseCountKeys = strings.Fields("counts num no nos numberatlength numbersatlength noatlngt")
)

// lengthColumn returns the column of lengths, or -1.
func lengthColumn(s *sheet.Sheet, want found.Request) int {
	if i := s.Column(sheet.LengthKeys...); i >= 0 {
		return i
	}
	if i := s.Column(sheet.MidpointKeys...); i >= 0 && s.Column(sheet.YearKeys...) < 0 {
		return i
	}
	if !want.Lengths {
		return -1
	}
	keys := slices.Concat(lowerEdgeKeys, looseLengthKeys)
	if s.Column(slices.Concat(countKeys, looseCountKeys)...) >= 0 {
		keys = slices.Concat(sheet.MidpointKeys, keys)
	}
	return firstColumn(s, slices.Concat(sheet.LengthKeys, keys))
}

// firstColumn is [sheet.Sheet.Column] for headers that may end in a unit of length.
func firstColumn(s *sheet.Sheet, keys []string) int {
	for _, key := range keys {
		if i := s.Column(key, key+"cm", key+"mm"); i >= 0 {
			return i
		}
	}
	return -1
}

// yearsAcross returns the years that follow the column of lengths, and their columns.
// If none follow it, they may stand before it.
func yearsAcross(s *sheet.Sheet, length int) (years, columns []int) {
	if labels, _ := sheet.Across(s.Header.Cells[length+1:]); len(labels.Values) > 0 {
		for i := range labels.Values {
			columns = append(columns, length+1+i)
		}
		years = labels.Values
	} else {
		years, columns = calendarYears(s.Header, length+1, 1)
	}
	before, columnsBefore := calendarYears(s.Header, length-1, -1)
	return append(years, before...), append(columns, columnsBefore...)
}

// calendarYears returns the run of years that begins at a column, to the right or to the left.
func calendarYears(header textfile.Row, from, step int) (years, columns []int) {
	for i := from; ; i += step {
		year, ok := calendarYear(header.Cell(i))
		if !ok {
			return years, columns
		}
		years = append(years, year)
		columns = append(columns, i)
	}
}

func calendarYear(cell string) (int, bool) {
	year, ok := sheet.Year(cell)
	return year, ok && sheet.IsCalendarYear(year)
}

// Is reports whether a sheet has lengths, and counts of them. In a file that is known
// to hold lengths, a row with no count is one fish.
func Is(s *sheet.Sheet, want found.Request) bool {
	length := lengthColumn(s, want)
	if length < 0 {
		return false
	}
	years, _ := yearsAcross(s, length)
	return want.Lengths || len(years) > 0 || s.Column(countKeys...) >= 0
}

// Hint says how to have a sheet read as lengths, if it has a column that may hold them.
// It ends the error for a yearly table that repeats a year.
func Hint(s *sheet.Sheet) string {
	if lengthColumn(s, found.Request{Lengths: true}) < 0 {
		return ""
	}
	return `; if its rows are fish or length classes, give it as a file whose name begins with "lengths"`
}

// A layout is the place of each column, or -1.
type layout struct {
	length, year, unit int
	// counts has one column, or one for each of the years across.
	counts, across []int
	areLowerEdges  bool
	notes          fishref.Notes
}

// isOfSingleFish reports whether the one column of counts is absent.
func (l layout) isOfSingleFish() bool { return l.counts[0] < 0 }

func findLayout(s *sheet.Sheet, want found.Request) (layout, error) {
	l := layout{length: lengthColumn(s, want), year: -1, unit: s.Column(unitKeys...)}
	if _, err := s.Only("the length", sheet.LengthKeys...); err != nil {
		return layout{}, err
	}
	l.areLowerEdges = namesLowerEdges(s, l.length)
	l.across, l.counts = yearsAcross(s, l.length)
	if len(l.across) > 0 {
		return l, nil
	}
	count, err := s.Only("the count", countKeys...)
	if err != nil {
		return layout{}, err
	}
	l.year, err = s.Only("the year", sheet.YearKeys...)
	if err != nil {
		return layout{}, err
	}
	if count < 0 {
		count = s.Column(looseCountKeys...)
	}
	l.counts = []int{count}
	if count < 0 {
		return l.withoutNamedCount(s)
	}
	return l, nil
}

// namesLowerEdges reports whether a header says so, perhaps in brackets.
func namesLowerEdges(s *sheet.Sheet, column int) bool {
	return slices.Contains(lowerEdgeKeys, s.Keys[column]) ||
		strings.Contains(names.Squash(s.Header.Cell(column)), "lower")
}

// withoutNamedCount tells single fish from classes whose counts have an unusual header.
// Lengths of single fish come in no order, or else repeat.
func (l layout) withoutNamedCount(s *sheet.Sheet) (layout, error) {
	var others []int
	for i, header := range s.Header.Cells {
		hasNumber := slices.ContainsFunc(s.Rows, func(row textfile.Row) bool { return textfile.IsNumber(row.Cell(i)) })
		if hasNumber && header != "" && i != l.length && i != l.year && i != l.unit {
			others = append(others, i)
		}
	}
	switch {
	case len(others) == 0 && l.isListOfClasses(s):
		return layout{}, s.Errorf(s.Header.Line, 0, "the table lists length classes, but has no counts")
	case len(others) == 0 || !l.runsThroughClasses(s):
		l.notes = l.notes.With(fishref.NoteAssumed, "there is no column of counts, so each row is taken as one fish")
	case len(others) == 1:
		l.counts = others
		l.notes = l.notes.With(fishref.NoteAssumed, "%q is taken as the count", s.Header.Cell(others[0]))
	default:
		return layout{}, s.Errorf(s.Header.Line, 0, "%q and %q could each be the count; head one of them Number",
			s.Header.Cell(others[0]), s.Header.Cell(others[1]))
	}
	return l, nil
}

// runsThroughClasses reports whether the lengths of each year nearly always rise, or nearly
// always fall, from one row to the next, as they do in a table of classes by fleet or sex.
func (l layout) runsThroughClasses(s *sheet.Sheet) bool {
	const nearlyAlways = 0.8
	var steps, rises, falls float64
	latest := map[string]float64{}
	for _, row := range s.Rows {
		length, err := s.Parse(row, l.length)
		if err != nil {
			continue // it is reported when the row is read
		}
		before, isSeen := latest[row.Cell(l.year)]
		latest[row.Cell(l.year)] = length
		if !isSeen {
			continue
		}
		steps++
		if length > before {
			rises++
		} else if length < before {
			falls++
		}
	}
	return max(rises, falls) >= nearlyAlways*steps
}

// isListOfClasses reports whether the lengths go up in even steps, as those of single fish do not.
func (l layout) isListOfClasses(s *sheet.Sheet) bool {
	const fewest = 5
	lengths := stats.Map(s.Rows, func(row textfile.Row) float64 {
		length, _ := s.Parse(row, l.length) // any fault is met again in reading it
		return length
	})
	steps := slices.CompactFunc(lengthclass.Gaps(lengths), lengthclass.Same)
	return len(lengths) >= fewest && len(steps) == 1 && steps[0] > 0
}
