package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/srr"
)

// evenRisk is the BlimRisk that asks for the change point itself.
const evenRisk = 0.5

// analyseChangePoint fits the segmented regression, with an upper confidence
// limit that leaves blimRisk above it.
func analyseChangePoint(
	ctx context.Context, pairs srr.Data, blimRisk float64, sim simulation,
) (srr.ChangePoint, error) {
	o := srr.ChangePointOptions{Seed: sim.seed, Workers: sim.workers}
	// A tail must be under a half, and the point estimate needs none.
	if blimRisk != evenRisk {
		o.Tails.Upper = blimRisk
	}
	return srr.AnalyseChangePoint(ctx, pairs, o)
}

// A biomassLimit is Blim, and the curve whose equilibria go with it.
type biomassLimit struct {
	blim  Point
	curve srr.HockeyStick
	notes fishref.Notes
}

// chooseBlim takes the Blim given, if it is above zero, or else the most risk
// averse one that the change point supports.
func chooseBlim(c srr.ChangePoint, pairs srr.Data, ssb fishref.Series, given, blimRisk float64) (biomassLimit, error) {
	limit := biomassLimit{curve: c.Fit.Curve}
	notSignificant := c.ANOVA.PValue > significance
	if blimRisk != defaultBlimRisk && (given > 0 || notSignificant) {
		limit.notes = limit.notes.With(fishref.NoteLeftOut,
			"BlimRisk sets no point, as Blim does not come from the change point")
	}

	estimate := c.Fit.Curve.Breakpoint
	upper := c.Breakpoint.Interval.Upper
	switch {
	case given > 0:
		limit.blim = givenPoint(given)
	case notSignificant:
		bloss := fishref.ValueOf(refpoints.Bloss(ssb.Values))
		fit, err := srr.FitHockeyStickAt(pairs, bloss.Or(0))
		if err != nil {
			return biomassLimit{}, err
		}
		limit.blim = newPoint(bloss, "Bloss, as the change point is not significant (p = %.2g)", c.ANOVA.PValue)
		limit.curve = fit.Curve
	case blimRisk == evenRisk:
		limit.blim = newPoint(fishref.Defined(estimate), "the change point, S*")
	case upper.IsDefined():
		limit.blim = newPoint(upper, "S*(%s), the upper profile limit of the change point at %s",
			format.Number(100-100*blimRisk), format.Number(estimate))
	default:
		limit.blim = newPoint(fishref.Defined(estimate),
			"the change point, S*, as it has no upper limit within the data")
		limit.notes = limit.notes.With(fishref.NoteUninformative,
			"the change point has no upper confidence limit, so Blim is its point estimate and is not risk averse")
	}
	return limit, nil
}

func deterministicFlim(s perrecruit.Schedule, curve srr.Curve, blim float64) Point {
	flim := fishref.ValueOf(refpoints.Flim(s, curve, blim))
	return newPoint(flim, "the F whose deterministic equilibrium is Blim")
}
