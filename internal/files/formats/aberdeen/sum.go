package aberdeen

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

// The lines of a .sum file's header, after its title.
const (
	yearLine         = 3
	recruitLine      = 5
	ssbLine          = 7
	fbarLine         = 19
	sumHeaderLines   = 26
	fewestSumColumns = 9
)

// IsSum reports whether a file is a yearly summary. Some writers fill all of its
// header but the columns, the years and the Fbar ages with stubs.
func IsSum(f textfile.File) bool {
	lines := freeform.AfterTitle(f, sumHeaderLines+2)
	columns, ok := freeform.LoneInteger(lines)
	const fleetsOfTuning = 100 // a tuning file has this and more here
	if !ok || columns <= 1 || columns >= fleetsOfTuning {
		return false
	}
	hasFlags := freeform.Integers(lines, 1, 3) != nil
	return hasFlags || (len(lines) > sumHeaderLines && freeform.Integers(lines, yearLine, 2) != nil)
}

// After the year, the columns are these roles and then mean F by fleet.
var (
	sumRoles = []names.Role{
		names.Recruits, names.SSB, names.Biomass,
		names.Catch, names.Landings, names.Discards, names.Bycatch,
		names.Fbar,
	}
	fleetColumns = []string{"F of landings", "F of discards", "F of by-catch"}
)

// ReadSum reads a .sum file, whose header is taken by position.
func ReadSum(f textfile.File, _ found.Request) (found.Content, error) {
	c := found.Content{Format: found.Aberdeen, Name: freeform.Title(f)}
	lines := freeform.AfterTitle(f, -1)
	years, ok := freeform.Span(lines, yearLine)
	if len(lines) <= sumHeaderLines || !ok {
		return found.Content{}, f.Errorf(0, 0,
			"an Aberdeen .sum file has 27 header lines, with the years on the fifth, and then a row for each year")
	}
	if err := atage.CheckExtent(fishref.Range{}, years); err != nil {
		return found.Content{}, fmt.Errorf("%s, line %d: %w", f.Name, lines[yearLine].Number, err)
	}
	if age := freeform.Integers(lines, recruitLine, 1); age != nil {
		c.RecruitAge = &age[0]
	}
	c.Fbar, _ = freeform.Span(lines, fbarLine)
	recruits := lines[recruitLine].Fields(2).Cell(1)
	ssb := lines[ssbLine].Fields(2).Cell(0)
	if textfile.IsNumber(recruits) && textfile.IsNumber(ssb) {
		c.Note(fishref.NoteAssumed,
			"the .sum file's multipliers (%s for recruits, %s for SSB, and those after) are not applied: "+
				"results are in the units of its columns", recruits, ssb)
	}

	declared, _ := freeform.LoneInteger(lines)
	width := min(max(declared, fewestSumColumns), 1+len(sumRoles)+len(fleetColumns))
	rows, rest, err := freeform.Block(&c, f, lines[sumHeaderLines:], years.Len(), width)
	if err != nil {
		return found.Content{}, err
	}
	freeform.NoteRest(&c, f, rest, fmt.Sprintf("the %d years", years.Len()))
	columns, err := freeform.Columns(f, rows)
	if err != nil {
		return found.Content{}, err
	}
	first := int(rows[0][0])
	last := int(rows[len(rows)-1][0])
	if first != years.First || last != years.Last {
		c.Note(fishref.NoteInconsistent,
			"the header of %s gives the years %v, but its rows, which are used, run from %d to %d",
			path.Base(f.Name), years, first, last)
	}

	// Some writers put mean F only in the column for landings.
	fbar := len(sumRoles) - 1
	if len(columns) > fbar+1 && isAllZero(columns[fbar]) {
		columns[fbar] = columns[fbar+1].Clone()
		c.Note(fishref.NoteAssumed,
			"the .sum file's total F is zero throughout, so the F of its landings is taken as Fbar")
	}
	for i, series := range columns {
		if i < len(sumRoles) {
			c.AddSeries(sumRoles[i], series, f)
		} else if !isAllZero(series) {
			c.AddColumn(fleetColumns[i-len(sumRoles)], series, f)
		}
	}
	return c, nil
}

func isAllZero(s fishref.Series) bool { return s.Len() == 0 || slices.Max(s.Values) == 0 }
