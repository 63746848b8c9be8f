package stock

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/files/names"
)

// splitCatch turns a landed fraction into numbers. Some files of that name hold
// the numbers already.
func (r *reconciler) splitCatch() {
	lf := Table(r.content.Tables[names.LandedFraction].Table)
	switch {
	case lf.IsZero():
		return
	case r.Catch.Numbers.IsZero():
		r.note(fishref.NoteLeftOut, "the landed fractions are not used, as there are no catch numbers")
		return
	case !r.Landings.Numbers.IsZero():
		r.note(fishref.NoteLeftOut, "the landed fractions are not used, as there are landed numbers")
		return
	}

	const highestFraction = 1.5
	exceeds := func(limit float64) bool {
		return slices.ContainsFunc(slices.Concat(lf.Values...), func(x float64) bool { return x > limit })
	}
	if exceeds(highestFraction) {
		r.Landings.Numbers = lf
		r.note(fishref.NoteAssumed, "the landed fractions are far above 1, so they are read as landed numbers")
	} else {
		r.Landings.Numbers = lf.with(func(age, year int, x float64) float64 { return min(x, 1) * r.Catch.Numbers.cell(age, year) })
		if exceeds(1) {
			r.note(fishref.NoteCapped, "some landed fractions are above 1, and are taken as 1")
		}
	}
	if r.Discards.Numbers.IsZero() {
		r.Discards.Numbers = r.Landings.Numbers.with(func(age, year int, landed float64) float64 {
			return max(0, r.Catch.Numbers.cell(age, year)-landed)
		})
	}
}

// sumCatch makes the catch of its parts, where the files have only those.
func (r *reconciler) sumCatch() {
	landings, discards := r.Landings, r.Discards
	if r.Catch.Numbers.hasValues() || !landings.Numbers.hasValues() || !discards.Numbers.hasValues() {
		return
	}
	r.Catch.Numbers = landings.Numbers.with(func(age, year int, landed float64) float64 {
		return landed + discards.Numbers.cell(age, year)
	})
	r.note(fishref.NoteAssumed, "there are no catch numbers, so they are taken as landings plus discards")
	if r.Catch.Weight.hasValues() || landings.Weight.IsZero() {
		return
	}
	r.Catch.Weight = r.Catch.Numbers.with(func(age, year int, caught float64) float64 {
		if caught == 0 {
			return landings.Weight.cell(age, year)
		}
		return (landings.weighed(age, year) + discards.weighed(age, year)) / caught
	})
}

// weighed returns the weight of the fish of an age. It is missing if they have none.
func (p Removals) weighed(age, year int) float64 {
	return times(p.Numbers.cell(age, year), p.Weight.positive(age, year))
}

// dropFalseZeros removes totals of zero in years when fish were taken, which is
// how R sums over missing weights.
func (r *reconciler) dropFalseZeros() {
	for _, part := range []struct {
		label   string
		total   *fishref.Series
		numbers Table
	}{
		{"catch", &r.Summary.Catch, r.Catch.Numbers},
		{"landings", &r.Summary.Landings, r.Landings.Numbers},
		{"discards", &r.Summary.Discards, r.Discards.Numbers},
	} {
		dropped := dropZeros(part.total, func(year int) bool { return part.numbers.row(year) == positiveRow })
		if len(dropped) > 0 {
			r.note(fishref.NoteLeftOut, "the total of %s is zero in %s, though its numbers at age are not, so it is left out", part.label, format.Years(dropped))
		}
	}
}
