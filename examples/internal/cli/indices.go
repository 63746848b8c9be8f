package cli

import (
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/stock"
)

// CatchAndIndices are the series of a method that can take several indices.
type CatchAndIndices struct {
	Catch fishref.Series
	// Indices have names only if there are several.
	Indices []stock.Column
}

// CatchAndIndices is [App.CatchAndIndex] where -index-column may list several headers.
func (a *App) CatchAndIndices(fallback func() (Sample, error)) (CatchAndIndices, error) {
	read, err := a.reader(fallback)
	if err != nil {
		return CatchAndIndices{}, err
	}
	headers, err := a.indexHeaders(read)
	if err != nil {
		return CatchAndIndices{}, err
	}
	a.Reading.Columns.Index = headers[0]

	_, all, err := take(a, read, func(s stock.Stock) (CatchAndIndices, fishref.Notes, error) {
		first, notes, err := SeriesOf(s, fishref.Value{})
		all := CatchAndIndices{Catch: first.Catch, Indices: []stock.Column{{Series: first.Index}}}
		used := CatchParts(s)
		// The flag is taken back for a moment, to see if it makes a difference.
		if err != nil || len(headers) == 1 || a.Reading.Columns.Index == "" {
			return all, notes.Merge(UnusedColumns(s, used...)), err
		}
		all.Indices[0].Name = headers[0]
		for _, header := range headers[1:] {
			other, err := a.readWithIndex(read, header)
			if err != nil {
				return all, notes, err
			}
			notes = notes.Merge(other.Notes)
			all.Indices = append(all.Indices, stock.Column{Name: header, Series: other.Summary.Index})
			used = append(used, other.Summary.Index)
		}
		return all, notes.Merge(UnusedColumns(s, used...)), all.refuseRepeats()
	})
	return all, err
}

// indexHeaders splits -index-column at its commas, unless it is the header of one column.
func (a *App) indexHeaders(read func() (stock.Stock, error)) ([]string, error) {
	whole := a.Reading.Columns.Index
	if !strings.Contains(whole, ",") {
		return []string{whole}, nil
	}
	if _, err := read(); err == nil {
		return []string{whole}, nil
	}
	var headers []string
	for part := range strings.SplitSeq(whole, ",") {
		headers = append(headers, strings.TrimSpace(part))
	}
	if slices.Contains(headers, "") {
		return nil, fmt.Errorf("-index-column %q lists an empty header", whole)
	}
	return headers, nil
}

// readWithIndex reads the stock with another column as its index.
func (a *App) readWithIndex(read func() (stock.Stock, error), header string) (stock.Stock, error) {
	given := a.Reading.Columns.Index
	defer func() { a.Reading.Columns.Index = given }()
	a.Reading.Columns.Index = header
	return read()
}

// refuseRepeats keeps one series from counting as two.
func (all CatchAndIndices) refuseRepeats() error {
	for i, index := range all.Indices {
		if equalAsJSON(all.Catch, index.Series) {
			return fmt.Errorf("-index-column lists %q, which is the catch", index.Name)
		}
		for _, earlier := range all.Indices[:i] {
			if equalAsJSON(earlier.Series, index.Series) {
				return fmt.Errorf("-index-column lists one index twice, as %q and %q", earlier.Name, index.Name)
			}
		}
	}
	return nil
}

// IndexTimingVar declares -index-timing, for a program that fits a production model.
func (a *App) IndexTimingVar(timeOfYear *fishref.Value) {
	a.ValueVar(timeOfYear, "index-timing", "the `part` of the year, from 0 to 1, at which the production model's "+
		"index is taken; it may then run a year past the catch")
}

// CheckIndexTiming refuses an -index-timing that is not within a year.
func CheckIndexTiming(timeOfYear fishref.Value) error {
	if fraction := timeOfYear.Or(0); fraction < 0 || fraction > 1 {
		return fmt.Errorf("-index-timing is %g; it must be a part of the year, from 0 to 1", fraction)
	}
	return nil
}
