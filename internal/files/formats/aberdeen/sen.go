// Package aberdeen interprets the two files of the Aberdeen suite: a .sen, with
// one year's vectors at age and their CVs, and a .sum, with the yearly summary.
package aberdeen

import (
	"fmt"
	"maps"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/freeform"
	"github.com/fishref/fishref/internal/files/textfile"
)

// A senLine is a label, an age or a year, and the rest.
var senLine = regexp.MustCompile(`^['" ]*([A-Za-z]{1,2}) *([0-9]{1,3}) *['"]*[\s,;]+(["0-9.+-].*)$`)

// IsSen reports whether a file begins with labelled numbers or selectivity at age.
func IsSen(f textfile.File) bool {
	const headLines = 12 // the header, and the first vector
	labelled := 0
	for _, l := range f.Lines(headLines) {
		m := senLine.FindStringSubmatch(l.Text)
		if m != nil && (strings.EqualFold(m[1], "N") || strings.EqualFold(m[1], "SH")) {
			labelled++
		}
	}
	return labelled >= 2
}

// A vector is one label's values and CVs, by age.
type vector map[int]estimate

type estimate struct{ value, cv float64 }

// A label is a vector that is read.
type label struct {
	name     string
	quantity names.Quantity
	// fleet is the place, from 1, of the header's flag that calls for it, if any does.
	fleet    int
	optional bool
	cv       func(*found.Content) *[]float64
}

const (
	discardsFlag = 2
	bycatchFlag  = 3
)

var labels = []label{
	{
		name: "N", quantity: names.Numbers, optional: true,
		cv: func(c *found.Content) *[]float64 { return &c.NumbersCV },
	},
	{
		name: "M", quantity: names.NaturalM,
		cv: func(c *found.Content) *[]float64 { return &c.CV.M },
	},
	{
		name: "MT", quantity: names.Maturity,
		cv: func(c *found.Content) *[]float64 { return &c.CV.Maturity },
	},
	{
		name: "WS", quantity: names.StockWeight,
		cv: func(c *found.Content) *[]float64 { return &c.CV.StockWeight },
	},
	{
		name: "SH", quantity: names.LandingsF,
		cv: func(c *found.Content) *[]float64 { return &c.CV.Landings.Selectivity },
	},
	{
		name: "WH", quantity: names.LandingsWeight,
		cv: func(c *found.Content) *[]float64 { return &c.CV.Landings.Weight },
	},
	{
		name: "SD", quantity: names.DiscardsF, fleet: discardsFlag, optional: true,
		cv: func(c *found.Content) *[]float64 { return &c.CV.Discards.Selectivity },
	},
	{
		name: "WD", quantity: names.DiscardsWeight, fleet: discardsFlag, optional: true,
		cv: func(c *found.Content) *[]float64 { return &c.CV.Discards.Weight },
	},
	{
		name: "SI", quantity: names.BycatchF, fleet: bycatchFlag, optional: true,
		cv: func(c *found.Content) *[]float64 { return &c.CV.Bycatch.Selectivity },
	},
	{
		name: "WI", quantity: names.BycatchWeight, fleet: bycatchFlag, optional: true,
		cv: func(c *found.Content) *[]float64 { return &c.CV.Bycatch.Weight },
	},
}

func isRead(name string) bool {
	return slices.ContainsFunc(labels, func(l label) bool { return l.name == name })
}

// ReadSen reads a .sen file. If it has no header, its vectors are of lastYear.
func ReadSen(f textfile.File, lastYear int) (found.Content, error) {
	c := found.Content{Format: found.Aberdeen}
	lines := f.Lines(-1)
	start := slices.IndexFunc(lines, func(l textfile.Line) bool { return senLine.MatchString(l.Text) && l.Number > 1 })
	if start < 0 {
		return found.Content{}, f.Errorf(0, 0, "the file has no lines of label, value and CV")
	}
	vectors, trailer, err := readVectors(&c, f, lines[start:])
	if err != nil {
		return found.Content{}, err
	}

	// The header is a line of ages and year, and a line of three flags.
	flags := freeform.Integers(lines, start-1, 3)
	var ages fishref.Range
	if header := freeform.Integers(lines, start-2, 3); header != nil {
		ages = fishref.Range{First: header[0], Last: header[1]}
		lastYear = header[2]
		c.Name = freeform.Title(f)
		noteFleets(&c, f, flags, vectors)
	} else if known := slices.Sorted(maps.Keys(vectors["M"])); len(known) > 0 {
		ages = fishref.Range{First: known[0], Last: known[len(known)-1]}
	}
	years := fishref.Range{First: lastYear, Last: lastYear}
	if err := atage.CheckExtent(ages, years); err != nil {
		return found.Content{}, fmt.Errorf("%s, line 2: %w", f.Name, err)
	}

	for _, l := range labels {
		v, given := vectors[l.name]
		announced := l.fleet > 0 && flags != nil && flags[l.fleet-1] == 1
		if !given && l.optional && !announced {
			continue
		}
		if err := l.store(&c, f, v, ages, years); err != nil {
			return found.Content{}, err
		}
	}
	total := atage.Build(ages, years, func(age, _ int) float64 {
		return vectors["SH"][age].value + vectors["SD"][age].value + vectors["SI"][age].value
	})
	if err := c.Put(names.Mortality, total, f); err != nil {
		return found.Content{}, err
	}

	c.Fbar = fbarIn(trailer, ages)
	if i := slices.IndexFunc(trailer, func(l textfile.Line) bool { return isEstimate(l.Text) }); i >= 0 {
		c.Note(fishref.NoteLeftOut,
			"%s has more vectors from line %d on, after a line that is not one; they were not read",
			path.Base(f.Name), trailer[i].Number)
	}
	return c, nil
}

// store puts a vector's values in a table of one year, and its CVs beside the others.
func (l label) store(c *found.Content, f textfile.File, v vector, ages, years fishref.Range) error {
	cvs := l.cv(c)
	for age := ages.First; age <= ages.Last; age++ {
		e, ok := v[age]
		if !ok {
			return f.Errorf(0, 0, "there is no line for %s at age %d", l.name, age)
		}
		*cvs = append(*cvs, fishref.Defined(e.cv).Or(0))
	}
	if len(v) > ages.Len() {
		c.Note(fishref.NoteLeftOut, "%s has lines for %s beyond its ages, %v, which were not read",
			path.Base(f.Name), l.name, ages)
	}
	table := atage.Build(ages, years, func(age, _ int) float64 { return v[age].value })
	return c.Put(l.quantity, table, f)
}

func isEstimate(text string) bool {
	m := senLine.FindStringSubmatch(text)
	return m != nil && isRead(strings.ToUpper(m[1]))
}

// fbarIn finds the Fbar ages in the trailer, where they follow the first fleet's name.
func fbarIn(trailer []textfile.Line, ages fishref.Range) fishref.Range {
	const earliest = 3 // after the stock's name, a flag and its ages
	for i := earliest; i < len(trailer); i++ {
		span, ok := freeform.Span(trailer, i)
		followsName := freeform.Integers(trailer, i-1, 1) == nil
		if ok && followsName && ages.Covers(span) && !span.IsZero() {
			return span
		}
	}
	return fishref.Range{}
}

// readVectors reads up to the first line that is not a label, a value and a CV.
func readVectors(
	c *found.Content, f textfile.File, lines []textfile.Line,
) (vectors map[string]vector, trailer []textfile.Line, err error) {
	const nameCell, valueCell, cvCell, ageCell = 0, 1, 2, 3
	var rows []textfile.Row
	for ; len(lines) > 0; lines = lines[1:] {
		m := senLine.FindStringSubmatch(lines[0].Text)
		if m == nil {
			break
		}
		name, age, rest := m[1], m[2], m[3]
		row := textfile.Line{Number: lines[0].Number, Text: rest}.Fields(2)
		if len(row.Cells) < 2 {
			return nil, nil, f.Errorf(row.Line, cvCell+1, "%s%s has a value but no CV", name, age)
		}
		row.Cells = []string{strings.ToUpper(name), row.Cells[0], row.Cells[1], age}
		rows = append(rows, row)
	}
	numbers, err := f.Numbers(rows, ' ')
	if err != nil {
		return nil, nil, err
	}

	vectors = map[string]vector{}
	unread := map[string]bool{}
	for _, row := range rows {
		name := row.Cells[nameCell]
		if !isRead(name) {
			unread[name] = true
			continue
		}
		age, _ := strconv.Atoi(row.Cells[ageCell]) // the pattern allows only digits
		var cells []found.Cell
		for _, i := range []int{valueCell, cvCell} {
			x, err := numbers.Parse(row, i)
			if err != nil {
				return nil, nil, err
			}
			cells = append(cells, found.NewCell(age, 0, row, i, x))
		}
		if err := c.Amounts(f, name, cells); err != nil {
			return nil, nil, err
		}

		e := estimate{value: cells[0].Value, cv: cells[1].Value}
		if earlier, repeated := vectors[name][age]; repeated && earlier != e {
			if earlier.value != e.value {
				return nil, nil, f.Errorf(row.Line, valueCell+1, "%s at age %d was given before as %g",
					name, age, earlier.value)
			}
			c.Note(fishref.NoteInconsistent, "%s at age %d is given with two CVs, and the last is taken", name, age)
		}
		if vectors[name] == nil {
			vectors[name] = vector{}
		}
		vectors[name][age] = e
	}
	if len(unread) > 0 {
		c.Note(fishref.NoteLeftOut, "the lines of %s labelled %s set up the file's own forecast, and are not used",
			path.Base(f.Name), format.List(slices.Sorted(maps.Keys(unread))))
	}
	return vectors, lines, nil
}

// noteFleets notes where the header's three flags and the vectors disagree on which
// parts of the catch there are.
func noteFleets(c *found.Content, f textfile.File, flags []int, vectors map[string]vector) {
	labels := []string{"SH", "SD", "SI"}
	for i, flag := range flags[:min(len(flags), len(labels))] {
		has := 0
		if len(vectors[labels[i]]) > 0 {
			has = 1
		}
		if flag != has {
			c.Note(fishref.NoteInconsistent,
				"the flag for %s in %s is %d, which its vectors do not bear out; the vectors count",
				labels[i], path.Base(f.Name), flag)
		}
	}
}
