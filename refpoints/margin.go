package refpoints

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A Realisation is the F that a forecast intended for a year, and the F that its
// catch would have caused on the stock as it is now known to have been.
type Realisation struct {
	Year     int     `json:"year"`
	Intended float64 `json:"intended"`
	Realised float64 `json:"realised"`
}

// A Margin is a precautionary point that was measured from past errors.
//
// The i-th worst of n years is beaten by a new year with chance i / (n + 1), so
// the point lies at that rank, between years if need be. R's default quantile
// would give more risk than was asked for.
type Margin struct {
	Point float64 `json:"point"`
	// Ratios are each year's error: realised over intended F at Flim, or assessed
	// over true SSB.
	Ratios fishref.Series `json:"ratios"`
	// Risk is what the point delivers. With too few years for the risk asked
	// for, the worst year sets the point and Risk is 1 / (n + 1).
	Risk  float64       `json:"risk"`
	Notes fishref.Notes `json:"notes"`
}

// leastErrorYears is the fewest years of past errors that give a margin.
const leastErrorYears = 3

// newMargin returns the margin for some past errors, with its Point left to be
// set, and the ratio that a new year exceeds with the given risk.
func newMargin(name string, ratios fishref.Series, risk float64) (m Margin, ratio float64, err error) {
	n := ratios.Len()
	if n < leastErrorYears {
		return Margin{}, 0, check.Undefined("%s needs past errors in at least %d years, and there are %d",
			name, leastErrorYears, n)
	}
	m = Margin{Ratios: ratios, Risk: max(risk, 1/float64(n+1))}
	if edge.Above(m.Risk, risk) {
		m.Notes = m.Notes.With(fishref.NoteUninformative,
			"%s rests on %d years, too few for a risk of %g; the worst year sets it, for a risk of %.2f",
			name, n, risk, m.Risk)
	}

	ranks := solve.Linear(1, float64(n), n)
	ascending := slices.Sorted(slices.Values(ratios.Values))
	ratio = stats.Interpolate(ranks, ascending, float64(n+1)*(1-risk))
	if edge.Below(ratio, 1) {
		m.Notes = m.Notes.With(fishref.NoteInconsistent,
			"past assessments erred on the safe side, so %s lies beyond its limit point", name)
	}
	return m, ratio, nil
}

// FpaFromRealised returns the highest intended F that has only the given risk
// of a realised F above Flim (ICES 2002). A year may have a whole table of catch
// options or just the one advised; its realised F is interpolated between them,
// and is proportional beyond them.
func FpaFromRealised(flim float64, past []Realisation, risk float64) (Margin, error) {
	if err := cmp.Or(check.Positive("Flim", flim), check.Probability("the risk", risk)); err != nil {
		return Margin{}, err
	}
	byYear := map[int][]Realisation{}
	for _, r := range past {
		if err := cmp.Or(
			check.Positive("intended F", r.Intended),
			check.Positive("realised F", r.Realised),
		); err != nil {
			return Margin{}, fmt.Errorf("in %d: %w", r.Year, err)
		}
		byYear[r.Year] = append(byYear[r.Year], r)
	}
	var ratios fishref.Series
	for _, year := range slices.Sorted(maps.Keys(byYear)) {
		ratios.Years = append(ratios.Years, year)
		ratios.Values = append(ratios.Values, ratioAtFlim(byYear[year], flim))
	}
	m, ratio, err := newMargin("Fpa", ratios, risk)
	if err != nil {
		return Margin{}, err
	}
	m.Point = flim / ratio
	return m, nil
}

// ratioAtFlim returns realised over intended F where one year's catch options
// first realise Flim, or else at the nearer end of them. It sorts the options.
func ratioAtFlim(options []Realisation, flim float64) float64 {
	slices.SortFunc(options, func(a, b Realisation) int { return cmp.Compare(a.Intended, b.Intended) })
	reached := slices.IndexFunc(options, func(r Realisation) bool { return r.Realised >= flim })
	switch {
	case reached < 0:
		highest := options[len(options)-1]
		return highest.Realised / highest.Intended
	case reached == 0:
		lowest := options[0]
		return lowest.Realised / lowest.Intended
	}
	below, above := options[reached-1], options[reached]
	realised := []float64{below.Realised, above.Realised}
	intended := []float64{below.Intended, above.Intended}
	return flim / stats.Interpolate(realised, intended, flim)
}

// BpaFromAssessed returns the assessed SSB at which the true SSB has only the
// given risk of being below Blim (ICES 2002). assessed holds each past
// assessment's estimate for its own year, and truth the reference assessment.
func BpaFromAssessed(blim float64, assessed, truth fishref.Series, risk float64) (Margin, error) {
	if err := cmp.Or(
		check.Positive("Blim", blim),
		check.Probability("the risk", risk),
		check.Series("assessed SSB", assessed, check.Positive),
		check.Series("true SSB", truth, check.Positive),
	); err != nil {
		return Margin{}, err
	}
	var ratios fishref.Series
	var unmatched []int
	for i, year := range assessed.Years {
		trueSSB, ok := truth.At(year)
		if !ok {
			unmatched = append(unmatched, year)
			continue
		}
		ratios.Years = append(ratios.Years, year)
		ratios.Values = append(ratios.Values, assessed.Values[i]/trueSSB)
	}
	var notes fishref.Notes
	if len(unmatched) > 0 {
		notes = notes.With(fishref.NoteLeftOut,
			"the assessed SSB of %s has no true SSB beside it, and is left out", format.Years(unmatched))
	}
	m, ratio, err := newMargin("Bpa", ratios, risk)
	if err != nil {
		return Margin{}, err
	}
	m.Point = blim * ratio
	m.Notes = notes.Merge(m.Notes)
	return m, nil
}
