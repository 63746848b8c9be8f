package found

import (
	"cmp"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Column is a series by year, and what its name says that it is.
type Column struct {
	Name, File string
	// Header is the name that it had in its file, if it has been given another.
	Header string
	Series fishref.Series
	Match  names.Match[names.Role]
	// Doubt says why it has not the role that its header suggests.
	Doubt string
	// Positional says that it has no header of its own, and serves only its role.
	Positional bool

	// Amounts is the series as a quantity that cannot be negative, and Notes what
	// that took. Err says why it cannot be one; it matters only if a role needs it.
	Amounts fishref.Series
	Notes   fishref.Notes
	Err     error
	// MostlyNumbers says that Err is of a stray cell.
	MostlyNumbers bool

	// Age and Ages are what its header says of the recruits or of Fbar.
	Age  *int
	Ages fishref.Range
	// Tonnes is the size of the unit of mass that it names, or zero.
	Tonnes float64
}

// AddSeries adds a series whose role the format fixes.
func (c *Content) AddSeries(role names.Role, s fishref.Series, f textfile.File) {
	c.Columns = append(c.Columns, Column{
		Name:       string(role),
		File:       f.Name,
		Series:     s,
		Amounts:    s,
		Match:      names.Match[names.Role]{Means: role, Fit: names.Exact},
		Positional: true,
	})
}

// AddColumn adds a series that has no role unless the user names it for one.
func (c *Content) AddColumn(name string, s fishref.Series, f textfile.File) {
	c.Columns = append(c.Columns, Column{Name: name, File: f.Name, Series: s, Amounts: s})
}

// NameColumnsApart puts its file's name before a header that another file has too.
func (c *Content) NameColumnsApart() {
	files := map[string]string{}
	shared := map[string]bool{}
	for _, column := range c.Columns {
		key := names.Squash(column.Name)
		if file, seen := files[key]; seen && file != column.File && !column.Positional {
			shared[key] = true
		}
		if !column.Positional {
			files[key] = column.File
		}
	}
	for i, column := range c.Columns {
		if shared[names.Squash(column.Name)] && !column.Positional {
			c.Columns[i].Header = column.Name
			c.Columns[i].Name = names.Stem(column.File) + " " + column.Name
		}
	}
}

// NoteDoubts says which columns lost their roles, unless the user has named them.
func (c *Content) NoteDoubts(named map[names.Role]string) {
	for _, column := range c.Columns {
		if column.Doubt != "" && !column.isEmpty() && !column.isNamed(named) {
			c.Note(fishref.NoteAssumed, "%s", column.Doubt)
		}
	}
}

func (column Column) isNamed(named map[names.Role]string) bool {
	for _, name := range named {
		if column.isCalled(name) {
			return true
		}
	}
	return false
}

// Choose returns the column for a role: that which the user named, or else the
// surest. It notes any rival, and returns no values if none is surer than the rest.
func (c *Content) Choose(role names.Role, named map[names.Role]string) (Column, error) {
	var chosen Column
	if name := named[role]; name != "" {
		var err error
		chosen, err = c.named(name)
		if err != nil {
			return Column{}, err
		}
	} else {
		chosen = c.surest(role, named)
	}
	if chosen.Err != nil {
		return Column{}, chosen.Err
	}
	c.Notes = c.Notes.Merge(chosen.Notes)
	return chosen, nil
}

func (c *Content) named(name string) (Column, error) {
	// A name that is spelt to the letter comes first, since "F" and "f" may differ.
	matches := c.columnsWhere(func(column Column) bool { return column.Name == name && !column.Positional })
	if len(matches) == 0 {
		matches = c.columnsWhere(func(column Column) bool { return column.isCalled(name) })
	}
	matches = distinct(matches)
	switch {
	case len(matches) == 0:
		headed := c.columnsWhere(func(column Column) bool { return !column.Positional })
		return Column{}, check.Invalid("there is no column %q; the columns are %s", name, cmp.Or(listed(headed), "none"))
	case len(matches) > 1:
		return Column{}, check.Invalid("%d columns are called %q, and they differ: %s",
			len(matches), name, listed(matches))
	case matches[0].isEmpty():
		return Column{}, check.Invalid("the column %q has no values", name)
	}
	return matches[0], nil
}

func (c *Content) columnsWhere(holds func(Column) bool) (columns []Column) {
	for _, column := range c.Columns {
		if holds(column) {
			columns = append(columns, column)
		}
	}
	return columns
}

func (column Column) isCalled(name string) bool {
	key := names.Squash(name)
	if column.Positional || key == "" {
		return false
	}
	return key == names.Squash(column.Name) || (column.Header != "" && key == names.Squash(column.Header))
}

// isUnfit reports whether a column that is only perhaps meant holds text or signed
// values. In one that surely is meant, those are errors.
func (column Column) isUnfit() bool {
	return column.Err != nil && column.Match.Fit < names.Exact && !column.MostlyNumbers
}

func (column Column) isEmpty() bool { return column.Series.Len() == 0 && column.Err == nil }

func (c *Content) surest(role names.Role, named map[names.Role]string) Column {
	rivals := c.columnsWhere(func(column Column) bool {
		return column.Match.Means == role && !column.isEmpty() && !column.isNamed(named) && !column.isUnfit()
	})
	if len(rivals) == 0 {
		return Column{}
	}
	slices.SortStableFunc(rivals, surer)
	rivals = distinct(rivals)

	best := rivals[0]
	switch {
	case best.Match.Fit == names.Loose || (len(rivals) > 1 && surer(best, rivals[1]) == 0):
		c.Note(fishref.NoteLeftOut, "no column was taken as %s, though %s could be; set Columns.%[1]s to choose",
			role, listed(rivals))
		return Column{}
	case len(rivals) > 1:
		c.Note(fishref.NoteAssumed, "%q was taken as %s, and not %s; set Columns.%[2]s to choose",
			best.Name, role, listed(rivals[1:]))
	case best.Match.Fit == names.Qualified && best.Doubt == "":
		c.Note(fishref.NoteAssumed, "%q was taken as %s; set Columns.%[2]s to choose another", best.Name, role)
	}
	return best
}

// surer puts an assessment's summary before its other files.
func surer(a, b Column) int {
	inSummary := func(column Column) int {
		if names.IsSummary(column.File) {
			return 0
		}
		return 1
	}
	return cmp.Or(
		cmp.Compare(b.Match.Fit, a.Match.Fit),
		cmp.Compare(inSummary(a), inSummary(b)),
		names.Compare(a.Match, b.Match),
	)
}

// distinct leaves out each column that only repeats the first.
func distinct(columns []Column) []Column {
	if len(columns) == 0 {
		return nil
	}
	first := columns[0]
	others := slices.DeleteFunc(columns[1:], func(c Column) bool {
		hasSameYears := slices.Equal(c.Series.Years, first.Series.Years)
		return c.Err == nil && hasSameYears && slices.Equal(c.Series.Values, first.Series.Values)
	})
	return columns[:1+len(others)]
}

func listed(columns []Column) string {
	return format.List(stats.Map(columns, func(c Column) string { return strconv.Quote(c.Name) }))
}
