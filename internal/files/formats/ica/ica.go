// Package ica interprets the summary that the ICA program prints.
package ica

import (
	"regexp"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/freeform"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// heading is the first line of the header. What rules its columns depends on the
// code page, so anything but a table's delimiter may stand between the words. In
// a two-byte code page the ruling may swallow a word's first letter.
var heading = regexp.MustCompile(`(?i)^[^a-z0-9]*` +
	strings.Join([]string{"y?ear", "ecruits", "otal", "pawning", "andings", "ield", "ean F"}, `[^,;\t]+`))

// Is reports whether a file is an ICA summary.
func Is(f textfile.File) bool {
	const deepest = 4 // lines, as only a title and a rule come before
	return slices.ContainsFunc(f.Lines(deepest), func(l textfile.Line) bool { return heading.MatchString(l.Text) })
}

// A column has a role, or else is kept under a name.
type column struct {
	role names.Role
	name string
}

// columns follow the year. Total biomass comes before SSB.
var columns = []column{
	{role: names.Recruits},
	{role: names.Biomass},
	{role: names.SSB},
	{role: names.Landings},
	{name: "Yield/SSB"},
	{role: names.Fbar},
	{name: "SoP"},
}

// Read reads the summary. The ages of the recruits and of Fbar are in its header.
func Read(f textfile.File, _ found.Request) (found.Content, error) {
	c := found.Content{Format: found.ICA}
	isRow := func(l textfile.Line) bool {
		_, ok := textfile.Integer(l.Fields(2).Cell(0))
		return ok
	}
	lines := f.Lines(-1)
	first := slices.IndexFunc(lines, isRow)
	if first < 0 {
		return found.Content{}, f.Errorf(0, 0, "the ICA summary has no rows")
	}
	header := strings.Join(stats.Map(lines[:first], func(l textfile.Line) string { return l.Text }), "\n")
	c.RecruitAge = names.Age(header)
	c.Fbar = names.Span(header)

	body := lines[first:]
	height := slices.IndexFunc(body, func(l textfile.Line) bool { return !isRow(l) })
	if height < 0 {
		height = len(body)
	}
	if err := check.Size("the number of years", height, 1, check.MaxYears); err != nil {
		return found.Content{}, check.In(f.Name, err)
	}
	rows, rest, err := freeform.Block(&c, f, body, height, 1+len(columns))
	if err != nil {
		return found.Content{}, err
	}
	freeform.NoteRest(&c, f, rest, "the one table")
	all, err := freeform.Columns(f, rows)
	if err != nil {
		return found.Content{}, err
	}
	for i, series := range all {
		if columns[i].role != "" {
			c.AddSeries(columns[i].role, series, f)
		} else {
			c.AddColumn(columns[i].name, series, f)
		}
	}
	return c, nil
}
