package yearly

import (
	"maps"
	"slices"

	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
	"github.com/fishref/fishref/internal/files/textfile"
)

// checkSheet refuses a sheet of a workbook that nothing shows to be series by year. Most
// are something else, such as a form or a table of catch options.
func checkSheet(s *sheet.Sheet, columns []found.Column, rows []row, want found.Request) error {
	isGiven := func(header string) bool { return header != "" }
	if slices.ContainsFunc(slices.Collect(maps.Values(want.Columns)), isGiven) {
		return nil
	}
	hasYears := sheet.IsCalendarYear(rows[0].year)
	known := slices.DeleteFunc(slices.Clone(columns), func(c found.Column) bool {
		return c.Match.Fit < names.Qualified || (c.Series.Len() == 0 && c.Err == nil)
	})
	option := slices.IndexFunc(known, isOfOneYear)
	isAtAge := want.Quantity != "" && want.Quantity != names.SurveyIndex
	switch {
	case !hasYears && option >= 0 && !textfile.IsNumber(rows[0].Cell(0)):
		return s.Errorf(s.Header.Line, 0, "the rows are not years, and %q is of one year, "+
			"so this is a table of options and no series", known[option].Name)
	case len(known) > 0:
		return nil
	case isAtAge:
		return s.Errorf(s.Header.Line, 0, "the sheet should hold %s, but has no ages or years across", want.Quantity)
	case !hasYears:
		return s.Errorf(s.Header.Line, 0, "the sheet is in no known format: "+
			"it has no column of years, and none of SSB, recruits, catch or an index; set Columns")
	}
	return nil
}

// isOfOneYear reports whether a column is headed like "SSB (2027)".
func isOfOneYear(c found.Column) bool {
	return slices.ContainsFunc(names.Words(c.Name), func(word string) bool {
		year, ok := textfile.Integer(word)
		return ok && sheet.IsCalendarYear(year)
	})
}
