// Package wide interprets a table of one quantity, with years down and ages across
// or the other way.
package wide

import (
	"path"
	"slices"
	"strings"

	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/files/found"
	"github.com/fishref/fishref/internal/files/sheet"
)

// corner returns the column of the rows' own labels, which may follow R's row names.
func corner(s *sheet.Sheet) int {
	if s.Header.Cell(0) == "" && (s.Column(sheet.YearKeys...) == 1 || s.Column("age") == 1) {
		return 1
	}
	return 0
}

// Is reports whether a sheet has ages or years across, or is named for a table at
// age and has some ages there.
func Is(s *sheet.Sheet, want found.Request) bool {
	header, _ := across(s, want)
	_, ok := sheet.Across(header)
	return ok || (want.Quantity != "" && slices.ContainsFunc(header, sheet.IsAge))
}

// Read reads the table as the quantity that was asked for.
func Read(s *sheet.Sheet, want found.Request) (found.Content, error) {
	c := found.Content{Format: found.Wide, Used: found.Used{Quantity: true}}
	corner := corner(s)
	header, first := across(s, want)
	labels, ok := sheet.Across(header)
	switch {
	case !ok:
		isNoAge := func(cell string) bool { return !sheet.IsAge(cell) }
		i := first + max(0, slices.IndexFunc(header, isNoAge))
		return found.Content{}, s.Errorf(s.Header.Line, i+1, "%.40q is not an age, in a table of %s by age",
			s.Header.Cell(i), want.Quantity)
	case slices.Contains(sheet.YearClassKeys, s.Keys[corner]):
		return found.Content{}, s.Errorf(s.Header.Line, corner+1, "the table is by cohort; it must be by year")
	case !labels.AreYears && s.Keys[corner] == "age":
		return found.Content{}, s.Errorf(s.Header.Line, first+1,
			"the rows are ages, so the header should hold years in full")
	}

	if first > corner+1 {
		var err error
		c.Used.Assessment, err = s.ChooseAssessment(want.Assessment)
		if err != nil {
			return found.Content{}, err
		}
	}
	if err := checkWhole(s, first); err != nil {
		return found.Content{}, err
	}

	what := "a year"
	parse := sheet.Year
	if labels.AreYears {
		what = "an age"
		parse = sheet.Age
	}
	isKey := func(cell string) bool {
		_, ok := parse(cell)
		return ok
	}
	rows, err := s.Keyed(corner, what, isKey)
	if err != nil {
		return found.Content{}, err
	}
	if len(rows)*len(labels.Values) > check.MaxAges*check.MaxYears {
		return found.Content{}, check.TooLarge(
			"%s: the table has %d rows of %d values; the limit is %d years of %d ages",
			s.Name, len(rows), len(labels.Values), check.MaxYears, check.MaxAges)
	}

	var cells []found.Cell
	for _, row := range rows {
		if err := s.Aligned(row); err != nil {
			return found.Content{}, err
		}
		key, _ := parse(row.Cell(corner))
		for i, label := range labels.Values {
			x, err := s.Parse(row, first+i)
			if err != nil {
				return found.Content{}, err
			}
			age, year := label, key
			if labels.AreYears {
				age, year = key, label
			}
			cells = append(cells, found.NewCell(age, year, row, first+i, x))
		}
		c.MarksPlusGroup = c.MarksPlusGroup || strings.HasSuffix(row.Cell(corner), "+")
	}
	end := first + len(labels.Values)
	c.MarksPlusGroup = c.MarksPlusGroup || strings.HasSuffix(s.Header.Cell(end-1), "+")
	s.NoteUnread(func(column int) bool { return column < end && (column >= first || !s.NamesPart(column)) })

	t, err := c.TableOf(s.File, path.Base(s.Name), cells)
	if err != nil {
		return found.Content{}, err
	}
	err = c.Put(want.Quantity, t, s.File)
	return c, err
}
