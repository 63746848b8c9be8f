package risk

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// Variation gives a projection's vectors at age independent lognormal errors with a mean
// of 1, as AGEPRO does. A value above its limit is drawn again. The limit of maturity is
// 1, and that of selectivity is its greatest value before the draw.
type Variation struct {
	// CV is of errors that a replicate keeps for all its years, and YearlyCV of errors
	// that are drawn afresh each year.
	CV       perrecruit.CV `json:"cv,omitzero"`
	YearlyCV perrecruit.CV `json:"yearly_cv,omitzero"`
	// MaxWeight and MaxM are the limits of weights and of M. By default there are none.
	MaxWeight float64 `json:"max_weight,omitempty"`
	MaxM      float64 `json:"max_m,omitempty"`
}

// Clone returns a copy that shares no memory with the original.
func (v Variation) Clone() Variation {
	v.CV = v.CV.Clone()
	v.YearlyCV = v.YearlyCV.Clone()
	return v
}

func (v *Variation) validate(mean perrecruit.Schedule) error {
	return check.In("Variation", cmp.Or(
		validateCV(mean, v.CV),
		check.In("YearlyCV", validateCV(mean, v.YearlyCV)),
		check.NonNegative("MaxWeight", v.MaxWeight),
		check.NonNegative("MaxM", v.MaxM),
	))
}

// unused notes the limits and CVs that have nothing to act on.
func (v *Variation) unused(mean perrecruit.Schedule, fleets []Fleet) fishref.Notes {
	var variesM, variesWeight, variesAbsent bool
	for _, cv := range []perrecruit.CV{v.CV, v.YearlyCV} {
		variesM = variesM || len(cv.M) > 0
		variesWeight = variesWeight ||
			anyGiven(cv.StockWeight, cv.Landings.Weight, cv.Discards.Weight, cv.Bycatch.Weight)
		variesAbsent = variesAbsent ||
			(varies(cv.Discards) && !anyGiven(mean.Discards.Selectivity)) ||
			(varies(cv.Bycatch) && !anyGiven(mean.Bycatch.Selectivity))
	}
	for _, f := range fleets {
		variesWeight = variesWeight || anyGiven(f.CV.Weight, f.YearlyCV.Weight)
	}

	var notes fishref.Notes
	if v.MaxM > 0 && !variesM {
		notes = notes.With(fishref.NoteLeftOut, "MaxM is not used, as M has no CV")
	}
	if v.MaxWeight > 0 && !variesWeight {
		notes = notes.With(fishref.NoteLeftOut, "MaxWeight is not used, as no weight has a CV")
	}
	if variesAbsent {
		notes = notes.With(fishref.NoteLeftOut, "the CVs of discards or by-catch are not used, as the stock has none")
	}
	return notes
}

func anyGiven(vectors ...[]float64) bool {
	return slices.ContainsFunc(vectors, func(v []float64) bool { return len(v) > 0 })
}

func varies(cv perrecruit.Fleet) bool { return anyGiven(cv.Selectivity, cv.Weight) }

func variesFishery(cv perrecruit.CV) bool {
	return varies(cv.Landings) || varies(cv.Discards) || varies(cv.Bycatch)
}

func variesSchedule(cv perrecruit.CV) bool {
	return anyGiven(cv.M, cv.Maturity, cv.StockWeight) || variesFishery(cv)
}

// A varier draws the errors of vectors at age. The order of the vectors is part of what
// a seed means.
type varier struct {
	limits *Variation
	rng    *rand.Rand
	// err keeps the first value that was above its limit before any draw.
	err error
}

// schedules varies a year's biology and its fishery.
func (v *varier) schedules(biology, fishery *perrecruit.Schedule, cv perrecruit.CV) {
	biology.M = v.vector("M", biology.M, cv.M, v.limits.MaxM)
	biology.Maturity = v.vector("maturity", biology.Maturity, cv.Maturity, 1)
	biology.StockWeight = v.weights(biology.StockWeight, cv.StockWeight)
	biology.Landings.Weight = v.weights(biology.Landings.Weight, cv.Landings.Weight)
	biology.Discards.Weight = v.weights(biology.Discards.Weight, cv.Discards.Weight)
	biology.Bycatch.Weight = v.weights(biology.Bycatch.Weight, cv.Bycatch.Weight)

	var peak float64
	for a, landed := range fishery.Landings.Selectivity {
		peak = max(peak, landed+atAge(fishery.Discards.Selectivity, a)+atAge(fishery.Bycatch.Selectivity, a))
	}
	fishery.Landings.Selectivity = v.vector("selectivity", fishery.Landings.Selectivity, cv.Landings.Selectivity, peak)
	fishery.Discards.Selectivity = v.vector("selectivity", fishery.Discards.Selectivity, cv.Discards.Selectivity, peak)
	fishery.Bycatch.Selectivity = v.vector("selectivity", fishery.Bycatch.Selectivity, cv.Bycatch.Selectivity, peak)
}

func (v *varier) fleet(f *Fleet, cv perrecruit.Fleet) {
	f.Selectivity = v.vector("selectivity", f.Selectivity, cv.Selectivity, slices.Max(f.Selectivity))
	f.Weight = v.weights(f.Weight, cv.Weight)
}

func (v *varier) weights(values, cvs []float64) []float64 {
	return v.vector("weight", values, cvs, v.limits.MaxWeight)
}

// vector returns values with their errors. A limit of zero is none.
func (v *varier) vector(name string, values, cvs []float64, limit float64) []float64 {
	if len(cvs) == 0 {
		return values
	}
	limit = cmp.Or(limit, math.Inf(1))
	drawn := slices.Clone(values)
	for a, cv := range cvs {
		// Every age takes the same two draws, so that no value shifts another's error.
		z := v.rng.NormFloat64()
		u := 1 - v.rng.Float64()
		value := atAge(values, a)
		if value > limit && v.err == nil {
			v.err = check.Invalid("a %s of %g is above its limit in Variation, %g", name, value, limit)
		}
		if cv > 0 && value > 0 && value <= limit {
			drawn[a] = limitedLognormal(value, cv, limit, z, u)
		}
	}
	return drawn
}

// limitedLognormal takes the normal z, unless that passes the limit. The uniform u then
// picks from what lies below it, which is as if z were drawn until it fitted.
func limitedLognormal(mean, cv, limit, z, u float64) float64 {
	if x := drawWeight(mean, cv, z); x <= limit {
		return x
	}
	sd := random.LogSD(cv)
	highest := math.Log(limit/mean)/sd + sd/2
	z = stats.NormalQuantile(u * stats.NormalCDF(highest))
	return min(drawWeight(mean, cv, z), limit)
}

// atAge reads a vector that may have been left out, and is then zero.
func atAge(values []float64, a int) float64 {
	if len(values) == 0 {
		return 0
	}
	return values[a]
}
