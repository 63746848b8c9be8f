package ices

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/population/outlook"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// mostIntermediateYears is far more than a short-term forecast can bear.
const mostIntermediateYears = 20

// An outset is where a forecast begins, and the way from there to the advice year.
type outset struct {
	start        risk.Start
	intermediate []risk.Target
	adviceYear   int
	notes        fishref.Notes
}

// setOut begins the forecast in the year after the last catch, or earlier if the options
// restate a year that the assessment holds.
func setOut(s stock.Stock, o ScenarioOptions) (outset, error) {
	s, fbarNotes := withoutLateFbar(s)
	afterF, err := yearAfterF(s)
	if err != nil {
		return outset{}, err
	}
	afterCatch, notes := yearAfterCatch(s, afterF)
	stated := len(o.Intermediate)
	adviceYear := cmp.Or(o.AdviceYear, afterCatch+max(stated, 1))
	if afterCatch < afterF && adviceYear-max(stated, 1) >= afterF {
		// The user's intermediate year follows the last F, which therefore stands.
		notes = fishref.Notes{}.With(fishref.NoteAssumed,
			"the F of %d is taken as assessed, though that year has no catch data", afterCatch)
		afterCatch = afterF
	}

	earliest := afterCatch
	if hasHistoryOfN(s) {
		earliest = min(s.N.Years.First+1, afterCatch)
	}
	if err := check.Between("AdviceYear", adviceYear, earliest+stated, afterCatch+mostIntermediateYears); err != nil {
		return outset{}, err
	}
	first := min(afterCatch, adviceYear-stated)
	if first < afterF {
		s = assessedUpTo(s, first)
	}
	survivors, survivorNotes, err := s.Survivors()
	if err != nil {
		return outset{}, err
	}
	if first < afterCatch {
		notes = notes.With(fishref.NoteLeftOut,
			"the forecast begins in %d, so the assessment's F from that year on is not used", first)
	}

	// The years that are not stated are at the status quo, but for that of the TAC.
	unstated := slices.Repeat([]risk.Target{fishAt(survivors.F)}, adviceYear-first-stated)
	intermediate := slices.Concat(unstated, o.Intermediate)
	if stated == 0 && len(intermediate) > 0 && o.hasTAC() {
		intermediate[len(intermediate)-1] = o.TAC
	}
	return outset{
		start:        risk.Start(survivors),
		intermediate: intermediate,
		adviceYear:   adviceYear,
		notes:        mergeNotes(fbarNotes, notes, withoutAssumedRecruits(survivorNotes, first)),
	}, nil
}

// hasHistoryOfN is false for a file of one year, whose N is only a starting point.
func hasHistoryOfN(s stock.Stock) bool { return len(s.N.Values) > 1 }

// lastYearOfF is the last that has F at age.
func lastYearOfF(s stock.Stock) int {
	last := s.F.Years.Last
	for last > s.F.Years.First {
		if _, hasF := s.F.At(s.Fbar.First, last); hasF {
			break
		}
		last--
	}
	return last
}

// withoutLateFbar ends a published Fbar with the F at age. Any more is that of an
// intermediate year, through which the numbers could not be carried.
func withoutLateFbar(s stock.Stock) (stock.Stock, fishref.Notes) {
	published := s.Summary.Fbar.Span()
	last := lastYearOfF(s)
	if !hasHistoryOfN(s) || s.F.IsZero() || published.Last <= last {
		return s, nil
	}
	s.Summary.Fbar = s.Summary.Fbar.Within(fishref.Range{First: published.First, Last: last})
	return s, fishref.Notes{}.With(fishref.NoteLeftOut,
		"Fbar runs to %d but F at age only to %d, which gives the status quo", published.Last, last)
}

// yearAfterF is that of the stock's survivors. A last year with no catch may also lack
// the M that those need, but the forecast can do without them.
func yearAfterF(s stock.Stock) (int, error) {
	survivors, _, err := s.Survivors()
	if err == nil {
		return survivors.Year, nil
	}
	if last := lastYearOfF(s); hasHistoryOfN(s) && outlook.YearsWithoutCatch(s, last) == 1 {
		return last + 1, nil
	}
	return 0, err
}

// yearAfterCatch is the year after the last F, unless that F has no catch behind it.
func yearAfterCatch(s stock.Stock, afterF int) (year int, notes fishref.Notes) {
	lastF := afterF - 1
	uncaught := outlook.YearsWithoutCatch(s, lastF)
	switch {
	case uncaught == 0 || !hasHistoryOfN(s):
		return afterF, nil
	case uncaught == 1:
		return lastF, notes.With(fishref.NoteAssumed,
			"the assessment has F but no catch data in %d, so the forecast begins with that year's numbers, "+
				"and the status quo F is that of %d; to take its F as assessed, set AdviceYear to %d",
			lastF, lastF-1, afterF+1)
	}
	// The catch may only be out of date, or the assessment may end in a forecast of its own.
	return afterF, notes.With(fishref.NoteInconsistent,
		"the assessment has F up to %d but catch only up to %d; if the rest is a forecast, set LastYear",
		lastF, lastF-uncaught)
}

// assessedUpTo returns the stock as it stands at the start of a year: with that year's
// numbers, and all else up to the year before.
func assessedUpTo(s stock.Stock, year int) stock.Stock {
	early := s.Until(year - 1)
	early.N = s.N.Within(fishref.Range{First: s.N.Years.First, Last: year})
	early.Sexes = nil // they end a year before N, and the forecast has no use for them
	if year == s.N.Years.Last {
		early.NumbersCV = s.NumbersCV
	}
	return early
}

// withoutAssumedRecruits drops what [stock.Stock.Survivors] says of the recruits that it
// assumes for a year, as the sheet puts its own in their place.
func withoutAssumedRecruits(notes fishref.Notes, year int) fishref.Notes {
	opening := fmt.Sprintf("recruits in %d are taken as", year)
	return slices.DeleteFunc(slices.Clone(notes), func(n fishref.Note) bool {
		return strings.HasPrefix(n.Text, opening)
	})
}
