package stock

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/cohort"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// A rateForm turns a harvest rate u into F, for an age whose natural mortality is m.
type rateForm struct {
	meaning string
	toF     func(u, m float64) float64
}

var rateForms = []rateForm{
	{"the share taken of the fish that were there", func(u, _ float64) float64 { return -math.Log1p(-u) }},
	{"the catch at mid-year over the numbers at its start", func(u, m float64) float64 { return -math.Log1p(-u * math.Exp(m/2)) }},
	{"the year's catch over the numbers at its start", baranovF},
}

func baranovF(u, m float64) float64 {
	if math.IsNaN(u + m) {
		return math.NaN()
	}
	f, ok := solve.FirstRoot(func(f float64) float64 {
		caught, _ := cohort.Caught(f, max(m, cohort.LeastM))
		return caught - u
	}, 0.5, 3, highestF)
	if !ok {
		return math.Inf(1)
	}
	return f
}

// settleHarvestRate turns a table of harvest rates into F. FLR's harvest slot may
// hold either. How the cohorts fall shows which, and which kind of rate it is.
func (r *reconciler) settleHarvestRate() error {
	// The tables of a rate agree with it to their rounding, or nearly so if it is declared.
	const rounding, nearly = 1e-3, 0.01
	declared := r.content.HarvestRate || r.harvestIsCatchOverNumbers()
	asF, measured := r.decayMismatch(func(f, _ float64) float64 { return f })
	if !declared && (!measured || asF < nearly) {
		return nil
	}

	best, least := rateForms[0], math.Inf(1)
	for _, form := range rateForms {
		if gap, ok := r.decayMismatch(form.toF); ok && gap < least {
			best, least = form, gap
		}
	}
	switch {
	case !declared && least > rounding:
		return nil
	case least > nearly:
		return check.Invalid("the harvest slot is a harvest rate, and N and M do not show when in the year it is taken; convert it to F")
	}
	r.F = r.F.with(func(age, year int, u float64) float64 { return best.toF(u, r.M.cell(age, year)) })
	r.note(fishref.NoteAssumed, "the harvest slot is a rate, %s, and has been turned into F", best.meaning)
	if r.Summary.Fbar.Len() > 0 {
		r.Summary.Fbar = fishref.Series{}
		r.note(fishref.NoteLeftOut, "the published Fbar may be a harvest rate too, so it is left out")
	}
	return nil
}

// leastTellingF is where F begins to differ from a harvest rate by more than rounding.
const leastTellingF = 0.05

// decayMismatch returns the median relative difference between the F that the harvest
// table gives, and that by which the cohorts fall.
func (r *reconciler) decayMismatch(toF func(harvest, m float64) float64) (float64, bool) {
	var gaps []float64
	for year := r.N.Years.First; year < r.N.Years.Last; year++ {
		for age := r.N.Ages.First; age+1 < r.N.Ages.Last; age++ { // not into the plus group
			m := r.M.cell(age, year)
			fell := math.Log(r.N.cell(age, year)/r.N.cell(age+1, year+1)) - m
			harvest := r.F.cell(age, year)
			if !(fell > leastTellingF && fell < highestF && harvest > 0) {
				continue
			}
			gap := math.Abs(toF(harvest, m)/fell - 1)
			gaps = append(gaps, fishref.Defined(gap).Or(math.MaxFloat64))
		}
	}
	if len(gaps) < 3 {
		return 0, false
	}
	return stats.Median(gaps), true
}

func (r *reconciler) harvestIsCatchOverNumbers() bool {
	matches := 0
	for y, row := range r.F.Values {
		for a, harvest := range row {
			age, year := r.F.Ages.First+a, r.F.Years.First+y
			rate := r.Catch.Numbers.cell(age, year) / r.N.cell(age, year)
			if !(harvest > leastTellingF) || math.IsNaN(rate) {
				continue
			}
			if math.Abs(rate/harvest-1) > 1e-3 {
				return false
			}
			matches++
		}
	}
	return matches > 3
}
