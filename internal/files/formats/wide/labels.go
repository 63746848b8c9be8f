package wide

import (
	"regexp"
	"slices"

	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
)

var (
	// winterRings is how herring are aged.
	winterRings = regexp.MustCompile(`(?i)^wr[ _.]*([0-9]+ *\+?)$`)
	// meanOverAges often follows the last age.
	meanOverAges = regexp.MustCompile(`(?i)^(?:avg|average|mean|fbar)[ _.f]*[0-9]+ *[-_.] *[0-9]+$`)
)

// across returns the header from the first age or year on, and its column. In a table that
// is known to be at age, columns that label the rows may come before it.
func across(s *sheet.Sheet, want found.Request) (header []string, first int) {
	first = corner(s) + 1
	if want.Quantity == "" {
		return s.Header.Cells[first:], first
	}
	for first < len(s.Keys)-1 && (s.NamesPart(first) || s.NamesStock(first)) {
		first++
	}
	header = slices.Clone(s.Header.Cells[first:])
	for i, cell := range header {
		header[i] = winterRings.ReplaceAllString(cell, "$1")
		if meanOverAges.MatchString(cell) {
			header[i] = "mean"
		}
	}
	return header, first
}

// checkWhole refuses a table whose rows are of several seasons, areas, fleets or sexes, since
// only the assessment knows how those add up.
func checkWhole(s *sheet.Sheet, first int) error {
	for i := corner(s) + 1; i < first; i++ {
		if s.NamesPart(i) && len(s.Distinct(i, 2)) > 1 {
			return s.Errorf(s.Header.Line, i+1, "the table is split by %q, and tables by season, area, fleet or sex "+
				"are not read; give one row for each year, or open the assessment's summary", s.Header.Cell(i))
		}
	}
	return nil
}
