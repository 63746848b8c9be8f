package xsa

import (
	"math"
	"math/rand/v2"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/numerics/stats"
)

// shrinkErrors are the errors that F shrinkage would have made in a fit's earlier years, as
// log(F / the mean F). ShrinkSE stands in only where there are too few: it is chosen as a
// weight, and its default of 2 would put a cohort out by a factor of 27 one time in ten.
type shrinkErrors struct {
	// fitted is only read, as the replicates share it.
	fitted *tuner
	byAge  []errorsAtAge
}

// errorsAtAge are centred on zero.
type errorsAtAge struct {
	all []float64
	// byYear is NaN where there is none.
	byYear []float64
}

func newShrinkErrors(t *tuner) *shrinkErrors {
	e := &shrinkErrors{fitted: t}
	for a := range t.ages {
		var errs errorsAtAge
		// The first year has none before it, and the last year's F is itself shrunk.
		for y := 1; y < t.years-1; y++ {
			errs.add(t.shrinkError(y, a))
		}
		errs.centre()
		e.byAge = append(e.byAge, errs)
	}
	return e
}

// shrinkError returns log(F / the mean F) in a cell, or NaN if either is zero.
func (t *tuner) shrinkError(y, a int) float64 {
	f := t.f[t.cell(y, a)]
	mean := t.meanF(y, a)
	if a == t.ages-1 {
		// The oldest age's F is itself shrunk, so the rule is tried one age younger.
		younger := t.f[t.cell(y, max(0, a-1-t.options.ShrinkAges)):t.cell(y, a-1)]
		if len(younger) == 0 {
			return math.NaN()
		}
		f = t.f[t.cell(y, a-1)]
		mean = stats.Mean(younger)
	}
	if f <= 0 || mean <= 0 {
		return math.NaN()
	}
	return math.Log(f / mean)
}

func (e *errorsAtAge) add(x float64) {
	e.byYear = append(e.byYear, x)
	if !math.IsNaN(x) {
		e.all = append(e.all, x)
	}
}

func (e *errorsAtAge) centre() {
	if len(e.all) == 0 {
		return
	}
	mean := stats.Mean(e.all)
	centred := func(x float64) float64 { return x - mean }
	e.all = stats.Map(e.all, centred)
	e.byYear = stats.Map(e.byYear, centred)
}

// draw returns a factor for each cohort's mean F. Those that are shrunk toward earlier years
// take their errors from the same year, as a change in effort moves F at all ages.
func (e *shrinkErrors) draw(rng *rand.Rand) []float64 {
	t := e.fitted
	donor := rng.IntN(len(e.byAge[0].byYear))
	factors := make([]float64, len(t.survivors))
	for c := range factors {
		last, _ := t.lastCatch(c) // a cohort that was never caught is not shrunk
		errs := e.byAge[last.age]
		var logError float64
		switch {
		case len(errs.all) < fewestObservations:
			logError = t.options.ShrinkSE * rng.NormFloat64()
		case last.age == t.ages-1 || math.IsNaN(errs.byYear[donor]):
			logError = errs.all[rng.IntN(len(errs.all))]
		default:
			logError = errs.byYear[donor]
		}
		factors[c] = math.Exp(logError)
	}
	return factors
}

// noteUnsurveyed names the year classes of the last year that rest on shrinkage alone.
func (t *tuner) noteUnsurveyed() fishref.Notes {
	var yearClasses []int
	for a := t.ages - 1; a >= 0; a-- {
		c := t.cohortOf(t.years-1, a)
		if t.survivors[c] > 0 && !t.isSurveyed(c) {
			yearClasses = append(yearClasses, t.span.Last-(t.firstAge+a))
		}
	}
	if len(yearClasses) == 0 {
		return nil
	}
	return fishref.Notes{assessed.Unsurveyed(t.span.Last, yearClasses)}
}

func (t *tuner) isSurveyed(c int) bool {
	for _, s := range t.series {
		for _, o := range s.observations {
			if o.cohort == c {
				return true
			}
		}
	}
	return false
}
