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
	// isBpa says that the point is to be Bpa, and that Blim must be worked back from it.
	isBpa bool
	notes fishref.Notes
}

// groupOf puts a stock in one of the study group's four, by the thresholds of [SuggestType].
func groupOf(c srr.ChangePoint, pairs srr.Data) StockType {
	e := measureSpread(pairs)
	switch {
	case e.isNarrow():
		return NarrowRange
	case isSignificant(c):
		return Impaired
	case e.isInverse():
		return Inverse
	}
	return Unimpaired
}

func isSignificant(c srr.ChangePoint) bool { return c.ANOVA.PValue <= significance }

// chooseBlim takes the Blim given, if it is above zero, or else the point of the stock's group.
func chooseBlim(
	c srr.ChangePoint, pairs srr.Data, ssb fishref.Series, group StockType, given, blimRisk float64,
) (limit biomassLimit, err error) {
	switch {
	case given > 0:
		limit = biomassLimit{blim: givenPoint(given), curve: c.Fit.Curve}
	case group == Impaired:
		return limitAtChangePoint(c, blimRisk), nil
	default:
		limit, err = limitAtBloss(c, pairs, ssb, group)
		if err != nil {
			return biomassLimit{}, err
		}
	}
	if blimRisk != defaultBlimRisk {
		limit.notes = limit.notes.With(fishref.NoteLeftOut,
			"BlimRisk sets no point, as Blim does not come from the change point")
	}
	return limit, nil
}

// limitAtChangePoint takes the most risk averse Blim that the change point supports.
func limitAtChangePoint(c srr.ChangePoint, blimRisk float64) biomassLimit {
	limit := biomassLimit{curve: c.Fit.Curve}
	estimate := c.Fit.Curve.Breakpoint
	upper := c.Breakpoint.Interval.Upper
	switch {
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
	if !isSignificant(c) {
		limit.notes = limit.notes.With(fishref.NoteUninformative,
			"Blim rests on a change point that is not significant (p = %.2g)", c.ANOVA.PValue)
	}
	return limit
}

// limitAtBloss serves the three groups that have no change point to go by.
func limitAtBloss(c srr.ChangePoint, pairs srr.Data, ssb fishref.Series, group StockType) (biomassLimit, error) {
	bloss := fishref.ValueOf(refpoints.Bloss(ssb.Values))
	fit, err := srr.FitHockeyStickAt(pairs, bloss.Or(0))
	if err != nil {
		return biomassLimit{}, err
	}
	limit := biomassLimit{curve: fit.Curve}
	p := c.ANOVA.PValue
	switch {
	case group == Unimpaired && !isSignificant(c):
		limit.blim = newPoint(bloss, "Bloss, as the change point is not significant (p = %.2g)", p)
	case group == Unimpaired:
		limit.blim = newPoint(bloss, "Bloss, for %v", group)
	case group == NarrowRange && isSignificant(c):
		limit.blim = newPoint(bloss, "Bloss, for %v with impaired recruitment (p = %.2g)", group, p)
	default:
		limit.blim = newPoint(bloss, "Bloss, for %v", group)
		limit.isBpa = true
	}
	if isSignificant(c) {
		limit.notes = limit.notes.With(fishref.NoteInconsistent,
			"the change point at %s is significant (p = %.2g), and is not used; to take Blim from it, set Type to 2",
			format.Number(c.Fit.Curve.Breakpoint), p)
	}
	return limit, nil
}

// workBack makes Bloss the Bpa, with Blim below it by the margin that was measured above it.
func workBack(limit biomassLimit, measured measuredPoint) (biomassLimit, measuredPoint) {
	bloss := limit.blim
	factor := measured.point.Value.Or(0) / bloss.Value.Or(0)
	if factor > 1 {
		limit.blim = newPoint(fishref.Defined(bloss.Value.Or(0)/factor),
			"the true SSB with a %s chance of being assessed above Bpa, from %d past assessments",
			format.Percent(measured.margin.Risk), measured.margin.Ratios.Len())
	} else {
		limit.blim = buffer{sigma: defaultSigma}.blimFrom(bloss.Value)
	}
	limit.notes = limit.notes.With(fishref.NoteExtrapolation,
		"the data give no Blim: it is worked back from Bpa, and lies below any SSB seen")

	measured.point = bloss
	if measured.margin.Ratios.Len() > 0 {
		measured.margin.Point = factor * limit.blim.Value.Or(0)
	}
	return limit, measured
}

func deterministicFlim(s perrecruit.Schedule, curve srr.HockeyStick, blim float64) Point {
	flim := fishref.ValueOf(refpoints.Flim(s, curve, blim))
	breakpoint := format.Number(curve.Breakpoint)
	if blim <= curve.Breakpoint {
		return newPoint(flim, "the F above which there is no deterministic equilibrium, "+
			"under a hockey stick broken at %s, which is not below Blim", breakpoint)
	}
	return newPoint(flim, "the F whose deterministic equilibrium is Blim, under a hockey stick broken at %s", breakpoint)
}

// reviewFlimCurve notes an Flim that the best-fitting hockey stick would put well lower.
func reviewFlimCurve(s perrecruit.Schedule, flim Point, fitted srr.HockeyStick, blim float64) (notes fishref.Notes) {
	const wellLower = 0.9
	underFitted, err := refpoints.Flim(s, fitted, blim)
	if err != nil || underFitted >= wellLower*flim.Value.Or(0) {
		return nil
	}
	return notes.With(fishref.NoteInconsistent,
		"Flim and Fpa rest on a hockey stick broken at Bloss; the best fit breaks at %s and gives an Flim of %s, "+
			"and the long-term points rest on that", format.Number(fitted.Breakpoint), Round(underFitted))
}
