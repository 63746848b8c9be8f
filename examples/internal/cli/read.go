package cli

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"reflect"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/internal/files/textfile"
	"github.com/fishref/fishref/stock"
)

// A column is a part that a column of a yearly table can play.
type column struct {
	role   string
	header func(*stock.ColumnNames) *string
	// series is nil for the column of years.
	series func(*stock.Summary) *fishref.Series
}

type (
	headers = stock.ColumnNames
	summary = stock.Summary
	series  = fishref.Series
)

var columns = []column{
	{"year", func(h *headers) *string { return &h.Year }, nil},
	{"ssb", func(h *headers) *string { return &h.SSB }, func(s *summary) *series { return &s.SSB }},
	{"recruits", func(h *headers) *string { return &h.Recruits }, func(s *summary) *series { return &s.Recruits }},
	{"biomass", func(h *headers) *string { return &h.Biomass }, func(s *summary) *series { return &s.Biomass }},
	{"fbar", func(h *headers) *string { return &h.Fbar }, func(s *summary) *series { return &s.Fbar }},
	{"catch", func(h *headers) *string { return &h.Catch }, func(s *summary) *series { return &s.Catch }},
	{"landings", func(h *headers) *string { return &h.Landings }, func(s *summary) *series { return &s.Landings }},
	{"discards", func(h *headers) *string { return &h.Discards }, func(s *summary) *series { return &s.Discards }},
	{"bycatch", func(h *headers) *string { return &h.Bycatch }, func(s *summary) *series { return &s.Bycatch }},
	{"index", func(h *headers) *string { return &h.Index }, func(s *summary) *series { return &s.Index }},
}

// A source is a path that can be read again and again, even if it is a pipe.
type source struct {
	path  string
	piped []byte
}

func newSource(path string) (source, error) {
	info, err := os.Stat(path)
	if err != nil || info.IsDir() || info.Mode().IsRegular() {
		return source{path: path}, err
	}
	pipe, err := os.Open(path)
	if err != nil {
		return source{}, err
	}
	content, err := io.ReadAll(io.LimitReader(pipe, textfile.MaxBytes+1))
	return source{path: path, piped: content}, errors.Join(err, pipe.Close())
}

func (s source) open(o stock.ReadOptions) (stock.Stock, error) {
	if s.piped != nil {
		return stock.Read(bytes.NewReader(s.piped), s.path, o)
	}
	return stock.Open(s.path, o)
}

// A file is what was read from one of several paths.
type file struct {
	stock.Stock
	path  string
	named stock.ColumnNames
}

// readAll reads the first source, and adds the series, lengths and surveys of the rest.
func readAll(sources []source, o stock.ReadOptions) (stock.Stock, error) {
	if len(sources) == 1 {
		return sources[0].open(o)
	}
	named, err := locateColumns(sources, o)
	if err != nil {
		return stock.Stock{}, err
	}
	var files []file
	for i, from := range sources {
		o.Columns = named[i]
		s, err := from.open(o)
		if err != nil {
			return stock.Stock{}, err
		}
		files = append(files, file{Stock: s, path: from.path, named: named[i]})
		// The other options are about tables at age, which only the first path gives.
		o = stock.ReadOptions{Assessment: o.Assessment, Decimal: o.Decimal, LastYear: o.LastYear}
	}
	return join(files)
}

// locateColumns returns, for each source, those of the named columns that it has.
func locateColumns(sources []source, o stock.ReadOptions) ([]stock.ColumnNames, error) {
	named := make([]stock.ColumnNames, len(sources))
	for _, c := range columns {
		header := *c.header(&o.Columns)
		if header == "" {
			continue
		}
		var failures []error
		for i, from := range sources {
			trial := stock.ReadOptions{Columns: named[i], Assessment: o.Assessment, Decimal: o.Decimal}
			*c.header(&trial.Columns) = header
			if _, err := from.open(trial); err != nil {
				failures = append(failures, err)
				continue
			}
			named[i] = trial.Columns
		}
		if len(failures) == len(sources) {
			return nil, errors.Join(failures...)
		}
	}
	return named, nil
}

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
			s.Notes = s.Notes.With(fishref.NoteLeftOut, "tables at age come from the first path only, so those of %s are not used", f.path)
		}
	}
	for _, c := range columns {
		if c.series != nil {
			c.choose(&s, files)
		}
	}

	if err := checkUnits(s); err != nil {
		return stock.Stock{}, err
	}

	slices.SortStableFunc(s.Lengths, func(a, b stock.LengthFrequency) int { return cmp.Compare(a.Year, b.Year) })
	for i := 1; i < len(s.Lengths); i++ {
		if year := s.Lengths[i].Year; year == s.Lengths[i-1].Year {
			return stock.Stock{}, fmt.Errorf("more than one file has length frequencies for %d", year)
		}
	}
	return s, nil
}

// checkUnits refuses parts of the catch whose headers name different units. Within one
// file, the reader has brought them to one.
func checkUnits(s stock.Stock) error {
	var first stock.Column
	for _, part := range []fishref.Series{s.Summary.Catch, s.Summary.Landings, s.Summary.Discards, s.Summary.Bycatch} {
		i := slices.IndexFunc(s.Columns, func(c stock.Column) bool { return reflect.DeepEqual(c.Series, part) })
		if i < 0 || names.Tonnes(s.Columns[i].Name) == 0 {
			continue
		}
		if first.Name == "" {
			first = s.Columns[i]
		}
		if names.Tonnes(s.Columns[i].Name) != names.Tonnes(first.Name) {
			return fmt.Errorf("%q and %q are in different units; put them in one file, or in one unit", first.Name, s.Columns[i].Name)
		}
	}
	return nil
}

// choose takes the series from the file in which the user named it, or else from
// the first that has one, and notes any rival.
func (c column) choose(s *stock.Stock, files []file) {
	having := func(has func(file) bool) []file {
		return slices.DeleteFunc(slices.Clone(files), func(f file) bool { return !has(f) })
	}
	rivals := having(func(f file) bool { return *c.header(&f.named) != "" })
	if len(rivals) == 0 {
		rivals = having(func(f file) bool { return c.series(&f.Summary).Len() > 0 })
	}
	if len(rivals) == 0 {
		return
	}
	chosen := *c.series(&rivals[0].Summary)
	*c.series(&s.Summary) = chosen
	for _, f := range rivals[1:] {
		if !reflect.DeepEqual(*c.series(&f.Summary), chosen) {
			s.Notes = s.Notes.With(fishref.NoteLeftOut, "the %s column of %s is used, and not that of %s; give that path first to use it",
				c.role, rivals[0].path, f.path)
		}
	}
}
