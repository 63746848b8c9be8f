package reconcile

import (
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/data/assessed"
	"github.com/fishref/fishref/internal/data/atage"
	"github.com/fishref/fishref/internal/data/names"
)

// splitCatch turns a landed fraction into numbers. Some files of that name hold
// the numbers already.
func (r *reconciler) splitCatch() {
	lf := r.content.Tables[names.LandedFraction].Table
	switch {
	case lf.IsZero():
		return
	case r.Catch.Numbers.IsZero():
		r.Note(fishref.NoteLeftOut, "the landed fractions are not used, as there are no catch numbers")
		return
	case !r.Landings.Numbers.IsZero():
		r.Note(fishref.NoteLeftOut, "the landed fractions are not used, as there are landed numbers")
		return
	}

	const highestFraction = 1.5 // landings from another source than the catch can exceed it, but not by this
	exceeds := func(limit float64) bool {
		return slices.ContainsFunc(slices.Concat(lf.Values...), func(x float64) bool { return x > limit })
	}
	if exceeds(highestFraction) {
		r.Landings.Numbers = lf
		r.Note(fishref.NoteAssumed, "the landed fractions are far above 1, so they are read as landed numbers")
	} else {
		r.Landings.Numbers = lf.With(func(age, year int, x float64) float64 {
			return min(x, 1) * r.Catch.Numbers.Cell(age, year)
		})
		if exceeds(1) {
			r.Note(fishref.NoteCapped, "some landed fractions are above 1, and are taken as 1")
		}
	}
	if r.Discards.Numbers.IsZero() {
		r.Discards.Numbers = r.Landings.Numbers.With(func(age, year int, landed float64) float64 {
			return max(0, r.Catch.Numbers.Cell(age, year)-landed)
		})
	}
}

// sumCatch makes the catch of its parts, where the files have only those.
func (r *reconciler) sumCatch() {
	landings := r.Landings
	discards := r.Discards
	if r.Catch.Numbers.HasValues() || !landings.Numbers.HasValues() || !discards.Numbers.HasValues() {
		return
	}
	r.Catch.Numbers = landings.Numbers.With(func(age, year int, landed float64) float64 {
		return landed + discards.Numbers.Cell(age, year)
	})
	r.Note(fishref.NoteAssumed, "there are no catch numbers, so they are taken as landings plus discards")
	if r.Catch.Weight.HasValues() || landings.Weight.IsZero() {
		return
	}
	r.Catch.Weight = r.Catch.Numbers.With(func(age, year int, caught float64) float64 {
		if caught == 0 {
			return landings.Weight.Cell(age, year)
		}
		return (landings.Weighed(age, year) + discards.Weighed(age, year)) / caught
	})
}

// dropFalseZeros removes totals of zero in years when fish were taken, which is
// how R sums over missing weights.
func (r *reconciler) dropFalseZeros() {
	drop := func(label string, total *fishref.Series, numbers atage.Table) {
		dropped := assessed.DropZeros(total, func(year int) bool { return numbers.Row(year) == atage.PositiveRow })
		if len(dropped) > 0 {
			r.Note(fishref.NoteLeftOut,
				"the total of %s is zero in %s, though its numbers at age are not, so it is left out",
				label, format.Years(dropped))
		}
	}
	drop("catch", &r.Summary.Catch, r.Catch.Numbers)
	drop("landings", &r.Summary.Landings, r.Landings.Numbers)
	drop("discards", &r.Summary.Discards, r.Discards.Numbers)
}
