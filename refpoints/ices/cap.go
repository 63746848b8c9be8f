package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/risk"
)

// capFmsy returns Fmsy and its range, with none of them above a ceiling.
func capFmsy(msy msyPoints, c ceiling) (fmsyRange, fishref.Notes) {
	highest := c.point.Value
	if c.noSafeF {
		// Any F would break the cap, so none may stand in the table.
		none := fishref.Undefined("no F is precautionary: " + highest.Reason())
		return fmsyRange{
			fmsy:  newPoint(none, "capped at %s", c.name),
			lower: newPoint(none, "follows Fmsy"),
			upper: newPoint(none, "follows Fmsy"),
		}, nil
	}
	limit, ok := highest.Get()
	if !ok || !hasRows(msy.scan) {
		return msy.uncapped, nil
	}

	// Where yield has no peak, or never falls off it, the point lies beyond the
	// scan, and the cap is what is left.
	rows := msy.scan.Rows()
	highestF := rows[len(rows)-1].F
	capped := msy.uncapped
	if upper := msy.uncapped.upper.Value; upper.Or(highestF) > limit {
		capped.upper = newPoint(highest, "capped at %s; uncapped it is %s", c.name, roundValue(upper))
	}
	var notes fishref.Notes
	if fmsy := msy.uncapped.fmsy.Value; fmsy.Or(highestF) > limit {
		capped.fmsy = newPoint(highest, "capped at %s; uncapped it is %s", c.name, roundValue(fmsy))
		lower := fishref.ValueOf(msy.scan.LowerBound(limit))
		capped.lower = newPoint(lower, "the lowest F with 95%% of the median %s at the capped Fmsy", msy.yield)
		notes = notes.With(fishref.NoteCapped,
			"Fmsy is capped at %s, %s; uncapped it is %s", c.name, Round(limit), roundValue(fmsy))
	}
	return capped, notes
}

// lesser returns a value that is the lower of two in every half-sample. One whose error
// is unknown does not count where it is the higher.
func lesser(value fishref.Value, a, b varied) varied {
	return following(value, func(h int) float64 {
		switch {
		case a.deviations == nil && a.value != value:
			return b.in(h)
		case b.deviations == nil && b.value != value:
			return a.in(h)
		}
		return min(a.in(h), b.in(h))
	})
}

// measureCapped gives the capped range its errors. If Fmsy is capped, the lower bound
// falls from the cap, and is simulated to any precision.
func measureCapped(
	ctx context.Context, m risk.Model, capped fmsyRange, msy msyPoints, c ceiling, sim simulation,
) (fmsyRange, error) {
	scan := msy.scan
	capped.fmsy = capped.fmsy.measured(lesser(capped.fmsy.Value, variedOf(scan.Fmsy, scan.MCErrors.Fmsy), c.varied))
	upper := variedOf(scan.FmsyUpper, scan.MCErrors.FmsyUpper)
	capped.upper = capped.upper.measured(lesser(capped.upper.Value, upper, c.varied))
	lower, exists := capped.lower.Value.Get()
	if capped.fmsy.Value == scan.Fmsy || !exists {
		return capped, nil
	}

	const rangeShare = 0.95
	o := risk.ScanOptions{Fcv: scan.Settings.Fcv, Fphi: scan.Settings.Fphi}
	v, err := sim.precisely(func(s simulation) (own, whole varied, err error) {
		tangents, err := s.tangents(ctx, m, o, medianOf(msy.yield), lower, capped.fmsy.Value.Or(0))
		if err != nil {
			return varied{}, varied{}, err
		}

		// One step of Newton's method follows a change in either yield.
		atLower, atCap := tangents[0], tangents[1]
		shift := func(ofCap, ofLower float64) float64 { return (rangeShare*ofCap - ofLower) / atLower.slope }
		value := fishref.Defined(lower)
		if s.replicates > sim.replicates {
			value = fishref.Defined(lower + shift(atCap.value.Or(0), atLower.value.Or(0)))
		}
		own = following(value, func(h int) float64 {
			return value.Or(0) + shift(atCap.deviation(h), atLower.deviation(h))
		})
		return own, following(value, func(h int) float64 {
			return own.in(h) + shift(atCap.slope*c.varied.deviation(h), 0)
		}), nil
	})
	if err != nil {
		return fmsyRange{}, err
	}
	if v.value.Or(0) > 0 {
		capped.lower.Value = v.value
	}
	capped.lower = capped.lower.measured(v)
	return capped, nil
}
