package cli

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/names"
	"github.com/fishref/fishref/stock"
)

// CatchAndIndex are the two series of a data-limited stock.
type CatchAndIndex struct {
	Catch, Index fishref.Series
}

// SeriesOf returns the catch and the index. Where there is no series of catch, it is
// landings plus discards; in years with no discards, a rate may stand in for them.
func SeriesOf(s stock.Stock, discardRate fishref.Value) (CatchAndIndex, fishref.Notes, error) {
	history, err := s.History()
	if err != nil {
		return CatchAndIndex{}, nil, err
	}
	both := CatchAndIndex{Catch: history.Catch, Index: history.Index}
	var notes fishref.Notes
	if s.Summary.Catch.Len() == 0 && s.Summary.Landings.Len() > 0 {
		both.Catch, notes = catchFromLandings(history, discardRate)
	}

	var headers []string
	for _, c := range s.Columns {
		headers = append(headers, c.Name)
	}
	switch {
	case both.Index.Len() == 0:
		err = fmt.Errorf("no column is known as the index; set -index-column to one of %q", headers)
	case both.Catch.Len() == 0:
		err = fmt.Errorf("no column is known as the catch; set -catch-column to one of %q, or give its file too", headers)
	}
	return both, notes, err
}

func catchFromLandings(h stock.Summary, discardRate fishref.Value) (catch fishref.Series, notes fishref.Notes) {
	rate, hasRate := discardRate.Get()
	hasDiscards := slices.ContainsFunc(h.Landings.Years, func(year int) bool {
		_, known := h.Discards.At(year)
		return known
	})
	if hasDiscards {
		notes = notes.With(fishref.NoteAssumed, "there is no column of catch, so it is taken as landings plus discards")
	} else if !hasRate {
		notes = notes.With(fishref.NoteAssumed, "there is no column of catch, so landings are used")
	}

	var lacking []int
	for i, year := range h.Landings.Years {
		landings := h.Landings.Values[i]
		bycatch, _ := h.Bycatch.At(year)
		discards, known := h.Discards.At(year)
		if !known {
			lacking = append(lacking, year)
			discards = landings * rate / (1 - rate)
		}
		if known || hasRate || !hasDiscards {
			catch.Years = append(catch.Years, year)
			catch.Values = append(catch.Values, landings+discards+bycatch)
		}
	}

	switch {
	case len(lacking) > 0 && hasRate:
		notes = notes.With(fishref.NoteAssumed, "the catch in %s is the landings raised by the discard rate", format.Years(lacking))
	case len(lacking) > 0 && hasDiscards:
		notes = notes.With(fishref.NoteLeftOut, "there are no discards for %s, so those years have no catch; "+
			"set -catch-column to use the landings alone", format.Years(lacking))
	}
	return catch, notes
}

// CatchAndIndex returns the stock with its two series.
func (a *App) CatchAndIndex(fallback func() (Sample, error)) (stock.Stock, CatchAndIndex, error) {
	return Take(a, fallback, func(s stock.Stock) (CatchAndIndex, fishref.Notes, error) {
		both, notes, err := SeriesOf(s, fishref.Value{})
		return both, notes.Merge(UnusedColumns(s, CatchParts(s)...)), err
	})
}

// CatchParts returns the series that [SeriesOf] reads.
func CatchParts(s stock.Stock) []fishref.Series {
	h := s.Summary
	if h.Catch.Len() > 0 {
		return []fishref.Series{h.Index, h.Catch}
	}
	return []fishref.Series{h.Index, h.Landings, h.Discards, h.Bycatch}
}

// UnusedColumns notes the columns that none of some series came from.
func UnusedColumns(s stock.Stock, used ...fishref.Series) (notes fishref.Notes) {
	var unused []string
	for _, c := range s.Columns {
		if !slices.ContainsFunc(used, func(series fishref.Series) bool { return cameFrom(series, c) }) {
			unused = append(unused, strconv.Quote(c.Name))
		}
	}
	if len(unused) == 0 {
		return nil
	}
	return notes.With(fishref.NoteLeftOut, "these columns are not used: %s", format.List(unused))
}

// cameFrom allows for what a reader does: it may mend zeros, and change the unit by
// a power of 1000.
func cameFrom(series fishref.Series, c stock.Column) bool {
	matches := 0
	for i, year := range series.Years {
		x, known := c.Series.At(year)
		if !known || (x == 0 && series.Values[i] != 0) {
			continue
		}
		thousands := math.Log10(series.Values[i]/x) / 3
		if x != series.Values[i] && !(math.Abs(thousands-math.Round(thousands)) < 1e-9) {
			return false
		}
		matches++
	}
	return matches > 0
}

// Column returns the column with a name, whatever its units, or none if there is none.
func Column(s stock.Stock, name string) (stock.Column, error) {
	var found stock.Column
	for _, c := range s.Columns {
		if names.Key(c.Name) != names.Key(name) || reflect.DeepEqual(c.Series, found.Series) {
			continue
		}
		if found.Name != "" {
			return stock.Column{}, fmt.Errorf("both %q and %q could be the %s, and they differ", found.Name, c.Name, name)
		}
		found = c
	}
	return found, nil
}

// OtherUnit returns the header of the catch, if its unit is not that of a column.
func OtherUnit(s stock.Stock, c stock.Column) string {
	catch := s.Summary.Catch
	if catch.Len() == 0 {
		catch = s.Summary.Landings
	}
	unit := names.Tonnes(c.Name)
	for _, other := range s.Columns {
		if its := names.Tonnes(other.Name); unit != 0 && its != 0 && its != unit && cameFrom(catch, other) {
			return other.Name
		}
	}
	return ""
}
