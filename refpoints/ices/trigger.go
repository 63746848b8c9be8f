package ices

import (
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// findB5 fishes at Fmsy with no advice error and no trigger.
func findB5(ctx context.Context, m risk.Model, fmsy fishref.Value, sim simulation) (Point, error) {
	const basis = "the 5th percentile of SSB at the uncapped Fmsy, with no advice error"
	f, ok := fmsy.Get()
	if !ok {
		return newPoint(missing("Fmsy"), basis), nil
	}
	ssb, err := sim.ssbAt(ctx, m, f, risk.ScanOptions{})
	if err != nil {
		return Point{}, err
	}
	return newPoint(fishref.Defined(ssb.P05), basis), nil
}

// yearsAtFmsy is how long ICES wants F to have been at or below Fmsy before B5
// may serve as the trigger.
const yearsAtFmsy = 5

// chooseBtrigger returns MSY Btrigger: that given, if it is above zero, or else
// Bpa or B5.
func chooseBtrigger(history stock.Summary, bpa, b5, fmsy fishref.Value, given float64) (Point, fishref.Notes) {
	lastYear := history.Fbar.Span().Last
	firstYear := lastYear - yearsAtFmsy + 1
	recentF := history.Fbar.Within(fishref.Range{First: firstYear, Last: lastYear})
	switch {
	case given > 0:
		return givenPoint(given), nil
	case !b5.IsDefined():
		return newPoint(bpa, "Bpa, as there is no Fmsy"), nil
	case recentF.Len() < yearsAtFmsy || edge.Above(slices.Max(recentF.Values), fmsy.Or(0)):
		return newPoint(bpa, "Bpa, as F has not been at or below Fmsy for five years"), nil
	case b5.Or(0) <= bpa.Or(0):
		return newPoint(bpa, "Bpa, which is above the 5th percentile of SSB at Fmsy"), nil
	}

	var notes fishref.Notes
	if ssb := latest(history.SSB); ssb < b5.Or(0) {
		notes = notes.With(fishref.NoteInconsistent,
			"MSY Btrigger is above the latest SSB, %s; some working groups would limit it to that SSB's lower bound",
			format.Number(ssb))
	}
	return newPoint(b5, "the 5th percentile of SSB at Fmsy, as F has been at or below Fmsy since %d", firstYear), notes
}
