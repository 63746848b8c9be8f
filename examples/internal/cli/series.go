package cli

import (
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/stock"
)

// CatchAndIndex are the two series of a data-limited stock.
type CatchAndIndex struct {
	Catch, Index fishref.Series
}

// SeriesOf returns the catch and the index. Where there is no series of catch, it is
// landings plus discards; in years with no discards, a rate may stand in for them.
func SeriesOf(s stock.Stock, discardRate fishref.Value) (CatchAndIndex, fishref.Notes, error) {
	both, notes, err := AnySeriesOf(s, discardRate)
	switch {
	case err != nil:
	case both.Index.Len() == 0:
		err = noColumn(s, "index")
	case both.Catch.Len() == 0:
		err = NoCatch(s)
	}
	return both, notes, err
}

// AnySeriesOf is [SeriesOf] for a method that can do without one of the two.
func AnySeriesOf(s stock.Stock, discardRate fishref.Value) (CatchAndIndex, fishref.Notes, error) {
	history, err := s.History()
	if err != nil {
		return CatchAndIndex{}, nil, err
	}
	both := CatchAndIndex{Catch: history.Catch, Index: history.Index}
	var notes fishref.Notes
	if s.Summary.Catch.Len() == 0 && s.Summary.Landings.Len() > 0 {
		both.Catch, notes = catchFromLandings(history, discardRate)
	}
	return both, notes, nil
}

// NoCatch returns the error for a stock that lacks a catch.
func NoCatch(s stock.Stock) error { return noColumn(s, "catch") }

// noColumn offers for a role the columns that are not already the catch or the index.
func noColumn(s stock.Stock, role string) error {
	h := s.Summary
	taken := []fishref.Series{h.Index, h.Catch}
	if role == "index" {
		taken = append(taken, h.Landings, h.Discards, h.Bycatch)
	}
	var free []string
	for _, c := range s.Columns {
		if !slices.ContainsFunc(taken, func(series fishref.Series) bool { return cameFrom(series, c) }) {
			free = append(free, c.Name)
		}
	}
	if len(free) == 0 {
		return fmt.Errorf("no column is known as the %s; give its file too, or set -%[1]s-column", role)
	}
	return fmt.Errorf("no column is known as the %s; set -%[1]s-column to one of %q, or give its file too", role, free)
}

// catchFromLandings adds up landings, discards and bycatch. Where only some years have
// discards and there is no rate, the others have no catch.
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
			discards = landings * rate / (1 - rate) // the rate is a share of the catch
		}
		if known || hasRate || !hasDiscards {
			catch.Years = append(catch.Years, year)
			catch.Values = append(catch.Values, landings+discards+bycatch)
		}
	}

	switch {
	case len(lacking) > 0 && hasRate:
		notes = notes.With(fishref.NoteAssumed,
			"the catch in %s is the landings raised by the discard rate", format.Years(lacking))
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
