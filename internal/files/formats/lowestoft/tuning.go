package lowestoft

import (
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/freeform"
	"github.com/fishref/fishref/internal/files/textfile"
)

// fleetsOffset is added to the number of fleets, which tells a tuning file apart.
const fleetsOffset = 100

// IsTuning reports whether a file holds surveys.
func IsTuning(f textfile.File) bool {
	lines := freeform.AfterTitle(f, 5)
	count, ok := freeform.LoneInteger(lines)
	return ok && count > fleetsOffset && count < 2*fleetsOffset && freeform.Integers(lines, 2, 2) != nil
}

// ReadTuning reads each fleet as an index per unit of effort.
func ReadTuning(f textfile.File, _ found.Request) (found.Content, error) {
	c := found.Content{Format: found.Lowestoft}
	lines := freeform.AfterTitle(f, -1)
	count, _ := freeform.LoneInteger(lines)
	fleets := count - fleetsOffset
	lines = lines[1:]
	for fleet := range fleets {
		if len(lines) == 0 {
			return found.Content{}, f.Errorf(0, 0, "the file ends after %d of the %d fleets that its header declares",
				fleet, fleets)
		}
		var err error
		lines, err = readFleet(&c, f, lines, fleet+1)
		if err != nil {
			return found.Content{}, err
		}
		if err := c.CheckSize(); err != nil {
			return found.Content{}, err
		}
	}
	freeform.NoteRest(&c, f, lines, fmt.Sprintf("the %d fleets, with their years,", fleets))
	return c, nil
}

// readFleet takes a name, years, timing, ages and a row for each year, and returns
// the lines that follow.
func readFleet(c *found.Content, f textfile.File, lines []textfile.Line, number int) ([]textfile.Line, error) {
	years, hasYears := freeform.Span(lines, 1)
	ages, hasAges := freeform.Span(lines, 3)
	if !hasYears || !hasAges {
		return nil, f.Errorf(lines[0].Number, 0, "fleet %d should begin here with its name, years, timing and ages",
			number)
	}
	name := textfile.Unquote(lines[0].Text)
	// A fleet with a negative age is an index of biomass.
	isBiomass := ages.First < 0
	if isBiomass {
		ages = fishref.Range{}
	}
	if err := atage.CheckExtent(ages, years); err != nil {
		return nil, fmt.Errorf("%s, line %d: %w", f.Name, lines[1].Number, err)
	}
	timing, _, err := freeform.Block(c, f, lines[2:3], 1, 4)
	if err != nil {
		return nil, err
	}
	sex, start, end := timing[0][0], timing[0][2], timing[0][3]
	noteSexes(c, f, sex)
	rows, rest, err := freeform.Block(c, f, lines[4:], years.Len(), 1+ages.Len())
	if err != nil {
		return nil, err
	}

	var idle []int
	for y, row := range rows {
		if !(row[0] > 0) && slices.ContainsFunc(row[1:], func(x float64) bool { return x > 0 }) {
			idle = append(idle, years.First+y)
		}
	}
	if len(idle) > 0 {
		c.Note(fishref.NoteLeftOut, "fleet %q has no effort in %s, so its values there are left out",
			name, format.Years(idle))
	}
	index := atage.Build(ages, years, func(age, year int) float64 {
		row := rows[year-years.First]
		return fishref.Defined(row[1+age-ages.First] / row[0]).Or(math.NaN())
	})
	if isBiomass {
		c.AddColumn(name, index.FirstAge(), f)
		return rest, nil
	}
	c.Surveys = append(c.Surveys, assessed.Survey{Name: name, Index: index, Start: fraction(start), End: fraction(end)})
	return rest, nil
}

// fraction leaves a time that is missing as not given.
func fraction(x float64) fishref.Value {
	if math.IsNaN(x) {
		return fishref.Value{}
	}
	return fishref.Defined(x)
}
