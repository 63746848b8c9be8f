package cli

import (
	"cmp"
	"fmt"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/stock"
)

// A file is what was read from one of several paths.
type file struct {
	stock.Stock
	path  string
	named stock.ColumnNames
}

// join makes one stock of several files. Tables at age come from the first.
func join(files []file) (stock.Stock, error) {
	s := files[0].Clone()
	s.Notes = nil
	for _, f := range files {
		for _, n := range f.Notes {
			s.Notes = s.Notes.With(n.Code, "%s: %s", filepath.Base(f.path), n.Text)
		}
	}
	for _, f := range files[1:] {
		s.Columns = append(s.Columns, f.Columns...)
		s.Surveys = append(s.Surveys, f.Surveys...)
		s.Lengths = append(s.Lengths, f.Lengths...)
		if !f.Ages().IsZero() {
			s.Notes = s.Notes.With(fishref.NoteLeftOut,
				"tables at age come from the first path only, so those of %s are not used", f.path)
		}
	}
	for _, r := range roles {
		if r.series != nil {
			r.choose(&s, files)
		}
	}

	if err := checkUnits(s); err != nil {
		return stock.Stock{}, err
	}

	slices.SortStableFunc(s.Lengths, func(a, b stock.LengthFrequency) int { return cmp.Compare(a.Year, b.Year) })
	for i := 1; i < len(s.Lengths); i++ {
		year := s.Lengths[i].Year
		if year == s.Lengths[i-1].Year {
			return stock.Stock{}, fmt.Errorf("more than one file has length frequencies for %d", year)
		}
	}
	return s, nil
}

// checkUnits refuses parts of the catch whose headers name different units. Within one
// file, the reader has brought them to one.
func checkUnits(s stock.Stock) error {
	h := s.Summary
	var first string
	for _, part := range []fishref.Series{h.Catch, h.Landings, h.Discards, h.Bycatch} {
		i := slices.IndexFunc(s.Columns, func(c stock.Column) bool { return reflect.DeepEqual(c.Series, part) })
		if i < 0 {
			continue
		}
		header := s.Columns[i].Name
		if names.Tonnes(header) == 0 {
			continue // it names no unit
		}
		first = cmp.Or(first, header)
		if names.Tonnes(header) != names.Tonnes(first) {
			return fmt.Errorf("%q and %q are in different units; put them in one file, or in one unit", first, header)
		}
	}
	return nil
}

// choose takes the series from the file in which the user named it, or else from
// the first that has one, and notes any rival.
func (r role) choose(s *stock.Stock, files []file) {
	having := func(has func(file) bool) []file {
		return slices.DeleteFunc(slices.Clone(files), func(f file) bool { return !has(f) })
	}
	rivals := having(func(f file) bool { return *r.header(&f.named) != "" })
	if len(rivals) == 0 {
		rivals = having(func(f file) bool { return r.series(&f.Summary).Len() > 0 })
	}
	if len(rivals) == 0 {
		return
	}
	chosen := *r.series(&rivals[0].Summary)
	*r.series(&s.Summary) = chosen
	for _, f := range rivals[1:] {
		if !reflect.DeepEqual(*r.series(&f.Summary), chosen) {
			s.Notes = s.Notes.With(fishref.NoteLeftOut,
				"the %s column of %s is used, and not that of %s; give that path first to use it",
				r.name, rivals[0].path, f.path)
		}
	}
}
