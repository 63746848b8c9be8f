package length

import (
	"cmp"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
)

// defaultMOverK is the ratio of natural mortality to growth that ICES assumes.
const defaultMOverK = 1.5

// Linf is a mean, so some fish outgrow it, and a fished stock has few that come near
// it. These limits leave room for both, but not for a mix-up of mm and cm.
const (
	// farAbove is two and a half times the usual spread of Linf among fish.
	farAbove     = 1.25
	mostFarAbove = 0.05
	mostAbove    = 0.5
	farBelow     = 0.25
	// Beyond these two there is a note.
	manyAbove = 0.1
	wellBelow = 0.5
)

const checkUnits = "check Linf, and that it is in the units of the lengths"

// CheckLinf refuses lengths that cannot fit Linf, as when one is in mm and the other in
// cm, and notes those that barely do. Every method here that takes an Linf calls it.
func CheckLinf(d Data, linf float64) (fishref.Notes, error) {
	if err := cmp.Or(
		d.Validate(),
		check.Positive("Linf", linf),
	); err != nil {
		return nil, err
	}
	for _, s := range d.Samples {
		above := d.shareAbove(s, linf)
		if edge.Above(above, mostAbove) || edge.Above(d.shareAbove(s, farAbove*linf), mostFarAbove) {
			return nil, check.Invalid("in %d, %.0f%% of the fish are longer than Linf, %g, and the longest is %s; %s",
				s.Year, 100*above, linf, format.Number(d.longest(s)), checkUnits)
		}
		if edge.Below(d.longest(s), farBelow*linf) {
			return nil, check.Invalid("in %d the longest fish, at %s, is under a quarter of Linf, %g; %s",
				s.Year, format.Number(d.longest(s)), linf, checkUnits)
		}
	}

	long := d.yearsWhere(func(s Sample) bool { return edge.Above(d.shareAbove(s, linf), manyAbove) })
	notes := noteYears(nil, fishref.NoteInconsistent, long,
		"over %s of the fish are longer than Linf; if Linf is too low, the stock looks better than it is",
		format.Percent(manyAbove))
	short := d.yearsWhere(func(s Sample) bool { return edge.Below(d.longest(s), wellBelow*linf) })
	return noteYears(notes, fishref.NoteInconsistent, short,
		"no fish reaches half of Linf; Linf may be too high, or the gear may miss large fish"), nil
}

func (d Data) shareAbove(s Sample, length float64) float64 {
	return d.shareWhere(s, func(c Class) bool { return edge.Above(c.Midpoint, length) })
}

func (d Data) longest(s Sample) float64 {
	_, last := occupied(s.Numbers)
	return d.Classes[last].Midpoint
}

// occupied returns the first and the last class that hold any fish.
func occupied(numbers []float64) (first, last int) {
	first = len(numbers)
	for i, n := range numbers {
		if n > 0 {
			first = min(first, i)
			last = i
		}
	}
	return first, last
}

// checkLmat refuses a length at maturity that cannot go with Linf.
func checkLmat(lmat, linf float64) error {
	const earliest = 0.1 // of Linf; an Lmat in cm is always below this share of an Linf in mm
	if err := check.Positive("Lmat", lmat); err != nil {
		return err
	}
	if lmat >= linf || edge.Below(lmat, earliest*linf) {
		return check.Invalid("Lmat, %g, must be below Linf, %g, and at least a tenth of it; check their units",
			lmat, linf)
	}
	return nil
}

// resolveMOverK fills in the default, with a note.
func resolveMOverK(mOverK *float64) (notes fishref.Notes, err error) {
	if *mOverK == 0 {
		notes = notes.With(fishref.NoteAssumed, "M/K is taken as %g", defaultMOverK)
	}
	return notes, check.Default("MOverK", mOverK, defaultMOverK, between(0.01, 100))
}

// between returns a test for a range that is far wider than any stock needs.
func between(low, high float64) check.Test {
	return func(name string, x float64) error {
		if x >= low && x <= high {
			return nil
		}
		return check.Invalid("%s is %g, but must be from %g to %g", name, x, low, high)
	}
}
