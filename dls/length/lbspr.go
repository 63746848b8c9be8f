package length

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// An LBSPRYear is the fit to one year's lengths. If they allow none, its estimates
// are undefined.
type LBSPRYear struct {
	Year int `json:"year"`
	// SPR is the spawning potential ratio, from 0 to 1.
	SPR Estimate `json:"spr"`
	// FOverM, SL50 and SL95 are as in [Fishing].
	FOverM Estimate `json:"f_over_m"`
	SL50   Estimate `json:"sl50"`
	SL95   Estimate `json:"sl95"`
	// Observed and Fitted have the share of the catch in each class.
	Observed []float64 `json:"observed"`
	Fitted   []float64 `json:"fitted"`
	// Objective is the negative log-likelihood of the numbers, less that of a perfect fit.
	Objective fishref.Value `json:"objective"`
	// SampleSize is the effective number of fish behind the intervals.
	SampleSize fishref.Value `json:"sample_size"`
}

// An LBSPRResult is what [LBSPR] returns.
type LBSPRResult struct {
	Years    []LBSPRYear   `json:"years"`
	Classes  []Class       `json:"classes"`
	Settings LBSPROptions  `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// LBSPR fits selectivity and F/M to each year's lengths alone, and returns the spawning
// potential ratio that follows (Hordyk et al. 2016). It needs no starting values.
//
// Intervals are by the delta method. Unless a sample has a Size, they rest on the number
// of fish that would stray from the fit by chance as far as its lengths do, or on the
// number that were counted if that is less.
func LBSPR(ctx context.Context, d Data, o LBSPROptions) (LBSPRResult, error) {
	assumed, err := o.resolve()
	if err != nil {
		return LBSPRResult{}, err
	}
	doubts, err := CheckLinf(d, o.Linf)
	if err != nil {
		return LBSPRResult{}, err
	}
	beyond, err := d.checkReach(o.largestLinf())
	if err != nil {
		return LBSPRResult{}, err
	}
	m, err := newModels(d.Classes, o)
	if err != nil {
		return LBSPRResult{}, err
	}

	r := LBSPRResult{Classes: slices.Clone(d.Classes), Settings: o, Notes: assumed.Merge(doubts).Merge(beyond)}
	var all fishref.Notes
	yearsOf := map[fishref.Note][]int{}
	for _, sample := range d.Samples {
		if err := check.Context(ctx); err != nil {
			return LBSPRResult{}, err
		}
		s := search{models: m, options: o, observed: sample.shares(), expected: make([]float64, len(d.Classes))}
		y, notes := s.fitYear(sample, d.midpoints())
		r.Years = append(r.Years, y)
		all = all.Merge(notes)
		for _, note := range notes {
			yearsOf[note] = append(yearsOf[note], y.Year)
		}
	}
	for _, note := range all {
		r.Notes = noteYears(r.Notes, note.Code, yearsOf[note], "%s", note.Text)
	}
	r.Notes = d.noteSmallSamples(r.Notes)
	return r, nil
}

// checkReach refuses many fish that are longer than any in the model, and notes a few.
func (d Data) checkReach(largestLinf float64) (fishref.Notes, error) {
	isBeyond := func(c Class) bool { return !edge.Below(c.Lower, largestLinf) }
	for _, s := range d.Samples {
		if share := d.shareWhere(s, isBeyond); edge.Above(share, mostFarAbove) {
			return nil, check.Invalid(
				"in %d, %.0f%% of the fish are longer than %s, the most that Linf and its CV allow",
				s.Year, 100*share, format.Number(largestLinf))
		}
	}
	years := d.yearsWhere(func(s Sample) bool { return d.shareWhere(s, isBeyond) > 0 })
	return noteYears(nil, fishref.NoteLeftOut, years,
		"some fish are longer than %s, the most that Linf and its CV allow, and have no say in LBSPR",
		format.Number(largestLinf)), nil
}

// fitYear returns one year's estimates, and notes that do not name the year.
func (s *search) fitYear(sample Sample, midpoints []float64) (LBSPRYear, fishref.Notes) {
	// The shares add up to 1, and something must be left over to judge the fit by.
	const fewestClasses = paramCount + 2
	if floats.Count(func(n float64) bool { return n > 0 }, sample.Numbers) < fewestClasses {
		return s.unfitted(sample, fishref.NoteUninformative, "the fish are in fewer than five classes")
	}
	optima := s.optima(midpoints)
	best := optima[0]
	switch {
	case best.isHighest(paramMortality):
		return s.unfitted(sample, fishref.NoteBoundary, "the fit improves without limit as F/M rises")
	case best.isHighest(paramSL50) || best.isHighest(paramSpread):
		return s.unfitted(sample, fishref.NoteBoundary, "the best fit leaves even the largest fish partly selected")
	case !best.isSettled:
		return s.unfitted(sample, fishref.NoteNotConverged, "the search did not settle")
	}

	linf := s.options.Linf
	size := effectiveSize(sample, best.misfit)
	u := s.uncertaintyAt(best.point, size)
	notNegative := func(x float64) float64 { return max(0, x) }
	y := LBSPRYear{
		Year: sample.Year,
		SPR: u.estimate(
			func(p point) float64 { return math.Log(s.sprAt(p)) },
			func(x float64) float64 { return min(1, math.Exp(x)) }),
		FOverM: u.estimate(
			func(p point) float64 { return p[paramMortality] },
			func(x float64) float64 { return max(0, math.Expm1(x)) }),
		SL50:       u.estimate(func(p point) float64 { return p.fishing(linf).SL50 }, notNegative),
		SL95:       u.estimate(func(p point) float64 { return p.fishing(linf).SL95 }, notNegative),
		Observed:   s.observed,
		Fitted:     make([]float64, len(s.observed)),
		Objective:  fishref.Defined(best.misfit * sample.total()),
		SampleSize: fishref.Defined(size),
	}
	s.fit.catchShares(y.Fitted, best.fishing(linf))
	return y, s.doubts(sample, optima, size)
}

func (s *search) sprAt(p point) float64 { return s.spawning.spr(p.fishing(s.options.Linf)) }

func (s *search) unfitted(sample Sample, code fishref.NoteCode, reason string) (LBSPRYear, fishref.Notes) {
	y := LBSPRYear{
		Year:       sample.Year,
		SPR:        noEstimate(reason),
		FOverM:     noEstimate(reason),
		SL50:       noEstimate(reason),
		SL95:       noEstimate(reason),
		Observed:   s.observed,
		Objective:  fishref.Undefined(reason),
		SampleSize: fishref.Undefined(reason),
	}
	return y, fishref.Notes{}.With(code, "LBSPR has no estimate, as %s", reason)
}

// doubts returns what an assessor should know of a fit.
func (s *search) doubts(sample Sample, optima []optimum, size float64) (notes fishref.Notes) {
	const (
		implausibleFOverM = 5
		// Another optimum is a rival if it is this close in log-likelihood, and this far in SPR.
		closeLikelihood = 2
		distinctSPR     = 0.05
	)
	best := optima[0]
	if best.isLowest(paramMortality) {
		notes = notes.With(fishref.NoteBoundary,
			"F/M is zero, as there are at least as many large fish as with no fishing; Linf may be too low, "+
				"or M/K too high")
	}
	if best.fishing(s.options.Linf).FOverM > implausibleFOverM {
		notes = notes.With(fishref.NoteExtrapolation,
			"F/M is above %d; Linf may be too high, or the gear may miss large fish", implausibleFOverM)
	}
	if best.isLowest(paramSpread) || best.isLowest(paramSL50) {
		notes = notes.With(fishref.NoteBoundary,
			"the lengths show no gradual rise in selectivity, so SL50 and SL95 say only where the catch begins")
	}
	isRival := func(other optimum) bool {
		isClose := size*(other.misfit-best.misfit) < closeLikelihood
		return isClose && math.Abs(s.sprAt(other.point)-s.sprAt(best.point)) > distinctSPR
	}
	if slices.ContainsFunc(optima[1:], isRival) {
		notes = notes.With(fishref.NoteSecondPeak,
			"another selectivity fits almost as well and gives another SPR, which the interval does not allow for")
	}
	switch {
	case sample.Size > 0:
	case !sample.isCounted():
		notes = notes.With(fishref.NoteAssumed,
			"the numbers are not counts of measured fish, so LBSPR's intervals rest on the scatter about the fit")
	case fitsPoorly(sample, best.misfit):
		notes = notes.With(fishref.NoteInconsistent,
			"the lengths stray from the fit by more than chance allows, and LBSPR's intervals are widened to match")
	}
	return notes
}
