package ices

import (
	"context"
	"fmt"
	"math"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// aims say how precise each step is to be. Where they are zero, no replicates are added.
type aims struct {
	// alone is for a point that has only its own error, and part for one whose error adds
	// to that of another.
	alone, part float64
	// hasSimulatedTrigger says that Fmsy, the trigger and Fp.05 are such parts.
	hasSimulatedTrigger bool
	// yieldPoints are those of Fmsy and its range that no cap plainly replaces.
	yieldPoints []risk.PointName
}

// chained is the precision of the steps that lead through the trigger.
func (p aims) chained() float64 {
	if p.hasSimulatedTrigger {
		return p.part
	}
	return p.alone
}

// ofTrigger leaves B5 as it is, unless it may set the trigger.
func (p aims) ofTrigger() float64 {
	if p.hasSimulatedTrigger {
		return p.part
	}
	return 0
}

// aimsFrom sees in a result which simulated points reach the table.
func aimsFrom(r Result, precision float64) aims {
	// Two errors of this size add up to no more than the whole, unless they go much together.
	const partOfWhole = 0.65
	p := aims{
		alone:               precision,
		part:                partOfWhole * precision,
		hasSimulatedTrigger: r.MSYBtrigger.MCError != fishref.Value{},
	}
	if r.MSYScan == nil {
		return p
	}
	mayStand := func(f fishref.Value, e risk.MCError) bool {
		const standardErrors = 4
		isAbove := func(ceiling Point) bool {
			margin := standardErrors * math.Hypot(e.SE.Or(math.Inf(1)), ceiling.MCError.Or(math.Inf(1)))
			return f.Or(0)-margin > ceiling.Value.Or(math.Inf(1))
		}
		return !isAbove(r.Fp05) && !isAbove(r.Fpa)
	}
	scan := r.MSYScan
	switch {
	case mayStand(scan.Fmsy, scan.MCErrors.Fmsy):
		p.yieldPoints = []risk.PointName{risk.PointFmsy, risk.PointFmsyLower}
	case p.hasSimulatedTrigger && r.Settings.Trigger.usesB5():
		p.yieldPoints = []risk.PointName{risk.PointFmsy}
	}
	if mayStand(scan.FmsyUpper, scan.MCErrors.FmsyUpper) {
		p.yieldPoints = append(p.yieldPoints, risk.PointFmsyUpper)
	}
	return p
}

// reachPrecision derives the table again, with more replicates where a first result needs them.
func reachPrecision(ctx context.Context, s stock.Stock, first Result, progress func(done, total int)) (Result, error) {
	const (
		mostPasses = 3
		margin     = 0.9
	)
	o := first.Settings
	o.Progress = progress
	r := first
	aim := o.Precision
	for pass := range mostPasses {
		worst, _ := r.imprecise(o.Precision)
		if worst <= o.Precision || r.Replicates >= o.MostReplicates {
			break
		}
		if pass > 0 {
			aim *= margin * max(o.Precision/worst, 0.5) // errors added up to more than was allowed for
		}
		var err error
		r, err = derive(ctx, s, o, aimsFrom(r, aim))
		if err != nil {
			return Result{}, err
		}
	}
	return r, nil
}

// imprecise returns the highest relative error in the table, and those above a precision in words.
func (r *Result) imprecise(precision float64) (worst float64, points []string) {
	review := func(name string, p Point) {
		relative := relativeError(p.Value, p.MCError)
		worst = max(worst, relative)
		switch {
		case math.IsInf(relative, 1):
			points = append(points, name+" (unknown)")
		case relative > precision:
			points = append(points, fmt.Sprintf("%s (%.3g%%)", name, 100*relative))
		}
	}
	review("MSY Btrigger", r.MSYBtrigger)
	review("Flim", r.Flim)
	review("Fpa", r.Fpa)
	review("Fp.05", r.Fp05)
	review("Fmsy", r.Fmsy)
	review("Fmsy lower", r.FmsyLower)
	review("Fmsy upper", r.FmsyUpper)
	review("B0", r.B0)
	review("Blim / B0", r.BlimOverB0)
	review("Fp.05 with no trigger", r.Fp05NoTrigger)
	return worst, points
}

// reviewPrecision notes the points that fall short of the precision that was asked for.
func (r *Result) reviewPrecision() (notes fishref.Notes) {
	o := r.Settings
	if o.Precision == 0 {
		return nil
	}
	percent := format.Number(100 * o.Precision)
	if _, points := r.imprecise(o.Precision); len(points) > 0 {
		notes = notes.With(fishref.NoteImprecise,
			"with up to %d replicates, the Monte Carlo error stays above %s%% for %s; for more, set MostReplicates",
			r.Replicates, percent, strings.Join(points, ", "))
	}
	if e := r.Escapement; e != nil && relativeError(e.Fcap.Value, e.Fcap.MCError) > o.Precision {
		notes = notes.With(fishref.NoteImprecise,
			"Fcap has a Monte Carlo error above %s%%, as its closed loop runs just %d replicates; "+
				"for more, set Replicates", percent, o.Replicates)
	}
	return notes
}
