package ices

import (
	"context"
	"fmt"
	"math"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/risk"
)

// acceptedRisk is the chance of SSB below Blim that defines Fp.05.
const acceptedRisk = 0.05

// An FpaRule says what Fpa is.
type FpaRule string

// The rules for Fpa.
const (
	// FpaFromFp05 is the default, and ICES's rule since 2021.
	FpaFromFp05 FpaRule = "fp05"
	// FpaFromFp05NoTrigger is Fp.05 without the protection of the advice rule.
	FpaFromFp05NoTrigger FpaRule = "fp05_no_trigger"
	// FpaFromFlim is Flim less a buffer, as before 2021.
	FpaFromFlim FpaRule = "flim"
)

// A ceiling is an F that Fmsy may not exceed.
type ceiling struct {
	name   string
	point  Point
	varied varied
	// noSafeF says that the risk is too high even with no fishing. The point can also
	// be undefined because no F is risky enough, and then it caps nothing.
	noSafeF bool
}

// ceilingAt returns a point that is the F at some risk in a scan.
func ceilingAt(name string, p Point, v varied, scan risk.ScanResult, level float64) ceiling {
	c := ceiling{name: name, point: p.measured(v), varied: v}
	if !p.Value.IsDefined() && hasRows(scan) {
		unfishedRisk := scan.Grid[0].Below[0].Probability
		c.noSafeF = edge.Above(unfishedRisk, level)
	}
	return c
}

// lower returns the stricter of two ceilings, or the first if they are alike.
func (c ceiling) lower(other ceiling) ceiling {
	isLower := other.noSafeF || other.point.Value.Or(math.Inf(1)) < c.point.Value.Or(math.Inf(1))
	stricter := c
	if isLower && !c.noSafeF {
		stricter = other
	}
	stricter.varied = lesser(stricter.point.Value, c.varied, other.varied)
	return stricter
}

// fp05Points are the points of the scan with advice error and the advice rule.
type fp05Points struct {
	fp05 ceiling
	scan risk.ScanResult
}

// findFp05 scans under the advice rule, which lowers F below Btrigger.
func findFp05(
	ctx context.Context, m risk.Model, blim float64, btrigger varied, advice adviceError, sim simulation,
) (fp05Points, error) {
	o := risk.ScanOptions{
		Blim:     blim,
		Btrigger: btrigger.value.Or(0),
		Fcv:      advice.fcv,
		Fphi:     advice.fphi,
		SSBcv:    advice.ssbcv,
	}
	precise := o
	precise.PrecisionOf = []risk.PointName{risk.PointF05}
	scan, err := sim.scan(ctx, m, precise)
	if err != nil {
		return fp05Points{}, err
	}

	// A trigger that was simulated brings its own error.
	v := variedOf(scan.F05, scan.MCErrors.F05)
	if f, ok := scan.F05.Get(); ok && btrigger.moves() {
		slope, err := slopeOnTrigger(ctx, m, f, o, sim)
		if err != nil {
			return fp05Points{}, err
		}
		own := v
		v = following(v.value, func(h int) float64 { return own.in(h) + slope*btrigger.deviation(h) })
	}

	fp05 := newPoint(scan.F05, "a 5%% chance of SSB below Blim, with advice error and the advice rule")
	if advice.ssbcv > 0 {
		fp05 = fp05.with(fmt.Sprintf("the rule sees SSB with an error of %g", advice.ssbcv))
	}
	return fp05Points{fp05: ceilingAt("Fp.05", fp05, v, scan, acceptedRisk), scan: scan}, nil
}

// slopeOnTrigger returns how far F may rise for each unit of the trigger, at the same risk.
func slopeOnTrigger(ctx context.Context, m risk.Model, f float64, o risk.ScanOptions, sim simulation) (float64, error) {
	const step = 0.04 // of the trigger, as of F
	here, err := sim.tangents(ctx, m, o, blimRisk, f)
	if err != nil {
		return 0, err
	}
	rise := step * o.Btrigger
	o.Btrigger += rise
	raised, err := sim.tangents(ctx, m, o, blimRisk, f)
	if err != nil {
		return 0, err
	}
	fallInRisk := here[0].value.Or(0) - raised[0].value.Or(0)
	meanSlope := (here[0].slope + raised[0].slope) / 2
	return fishref.Defined(fallInRisk / rise / meanSlope).Or(0), nil
}

// chooseFpa returns Fpa under a rule.
func chooseFpa(rule FpaRule, fp05 ceiling, msy msyPoints, limit flimPoints) ceiling {
	switch rule {
	case FpaFromFlim:
		return ceilingAt("Fpa", limit.fpaBuffer, limit.buffered, limit.scan, evenRisk)
	case FpaFromFp05NoTrigger:
		fpa := newPoint(msy.fp05NoTrigger.Value, "Fp.05 with no trigger")
		scan := msy.errorScan
		return ceilingAt("Fpa", fpa, variedOf(scan.F05, scan.MCErrors.F05), scan, acceptedRisk)
	default:
		fp05.point = newPoint(fp05.point.Value, "Fp.05").measured(fp05.varied)
		return fp05
	}
}
