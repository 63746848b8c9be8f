package reconcile

import (
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/data/assessed"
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
	{
		meaning: "the share taken of the fish that were there",
		toF:     func(u, _ float64) float64 { return -math.Log1p(-u) },
	},
	{
		meaning: "the catch at mid-year over the numbers at its start",
		toF:     func(u, m float64) float64 { return -math.Log1p(-u * math.Exp(m/2)) },
	},
	{
		meaning: "the year's catch over the numbers at its start",
		toF:     baranovF,
	},
}

// The tables of a rate agree with it to their rounding, or nearly so if it is declared.
const (
	rateRounding = 1e-3
	rateNearly   = 0.01
)

// fewestCells is the least that can show what the harvest slot holds.
const fewestCells = 3

func baranovF(u, m float64) float64 {
	if math.IsNaN(u + m) {
		return math.NaN()
	}
	excess := func(f float64) float64 {
		caught, _ := cohort.Caught(f, max(m, cohort.LeastM))
		return caught - u
	}
	const firstTry, growth = 0.5, 3
	f, ok := solve.FirstRoot(excess, firstTry, growth, assessed.HighestF)
	if !ok {
		return math.Inf(1)
	}
	return f
}

// A Harvest remembers the kind of rate that one iteration has shown a file to hold. It
// holds for the others, whose N and F need not agree so well.
type Harvest struct{ form *rateForm }

// IsRate reports whether an iteration has shown one.
func (h *Harvest) IsRate() bool { return h != nil && h.form != nil }

// findRateForm returns nil for a table of F. FLR's harvest slot may hold that or a rate.
// How the cohorts fall shows which, and which kind of rate it is.
func (r *reconciler) findRateForm() (*rateForm, error) {
	if r.options.Harvest.IsRate() {
		return r.options.Harvest.form, nil
	}
	declared := r.content.HarvestRate || r.harvestIsCatchOverNumbers()
	asF, measured := r.decayMismatch(func(f, _ float64) float64 { return f })
	if !declared && (!measured || asF < rateNearly) {
		return nil, nil
	}

	best := rateForms[0]
	least := math.Inf(1)
	for _, form := range rateForms {
		gap, known := r.decayMismatch(form.toF)
		if known && gap < least {
			best = form
			least = gap
		}
	}
	switch {
	case !declared && least > rateRounding:
		return nil, nil
	case least > rateNearly:
		return nil, check.Invalid(
			"the harvest slot is a harvest rate, and N and M do not show when in the year it is taken; convert it to F")
	}
	return &best, nil
}

// settleHarvestRate turns a table of harvest rates into F.
func (r *reconciler) settleHarvestRate() error {
	best, err := r.findRateForm()
	if err != nil || best == nil {
		return err
	}
	if r.options.Harvest != nil {
		r.options.Harvest.form = best
	}
	r.F = r.F.With(func(age, year int, u float64) float64 { return best.toF(u, r.M.Cell(age, year)) })
	r.Note(fishref.NoteAssumed, "the harvest slot is a rate, %s, and has been turned into F", best.meaning)
	if r.Summary.Fbar.Len() > 0 {
		r.Summary.Fbar = fishref.Series{}
		r.Note(fishref.NoteLeftOut, "the published Fbar may be a harvest rate too, so it is left out")
	}
	const why = "the harvest rate has been turned into F"
	r.DropSexes(why)
	r.DropUncertaintyAtAge(why)
	if r.OwnFIsOverFbarAges() {
		r.DropOwn(assessed.OfF, why)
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
			m := r.M.Cell(age, year)
			fell := math.Log(r.N.Cell(age, year)/r.N.Cell(age+1, year+1)) - m
			harvest := r.F.Cell(age, year)
			if !(fell > leastTellingF && fell < assessed.HighestF && harvest > 0) {
				continue
			}
			gap := math.Abs(toF(harvest, m)/fell - 1)
			gaps = append(gaps, fishref.Defined(gap).Or(math.MaxFloat64))
		}
	}
	if len(gaps) < fewestCells {
		return 0, false
	}
	return stats.Median(gaps), true
}

func (r *reconciler) harvestIsCatchOverNumbers() bool {
	matches := 0
	for y, row := range r.F.Values {
		for a, harvest := range row {
			age := r.F.Ages.First + a
			year := r.F.Years.First + y
			rate := r.Catch.Numbers.Cell(age, year) / r.N.Cell(age, year)
			if !(harvest > leastTellingF) || math.IsNaN(rate) {
				continue
			}
			if math.Abs(rate/harvest-1) > rateRounding {
				return false
			}
			matches++
		}
	}
	return matches > fewestCells
}
