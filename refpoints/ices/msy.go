package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// An fmsyRange is Fmsy and the bounds of its range.
type fmsyRange struct{ fmsy, lower, upper Point }

// msyPoints are the points of the scans with no trigger.
type msyPoints struct {
	uncapped      fmsyRange
	fp05NoTrigger Point
	yield         perrecruit.Yield
	// scan gave Fmsy. It is errorScan, unless Fmsy is to be without advice error.
	scan, errorScan risk.ScanResult
}

// findMSY scans with error in F. With no trigger, error in SSB has no part. Any precision
// is for the points that are named.
func findMSY(
	ctx context.Context, m risk.Model, yield perrecruit.Yield, blim float64, advice adviceError, sim simulation,
	precise ...risk.PointName,
) (msyPoints, error) {
	scan, err := sim.scan(ctx, m, risk.ScanOptions{Blim: blim, Fcv: advice.fcv, Fphi: advice.fphi, PrecisionOf: precise})
	if err != nil {
		return msyPoints{}, err
	}
	fp05 := newPoint(scan.F05, "a 5%% chance of SSB below Blim, with advice error and no trigger")
	return msyPoints{
		uncapped:      rangeOf(scan, yield, "advice error"),
		fp05NoTrigger: fp05.measured(variedOf(scan.F05, scan.MCErrors.F05)),
		yield:         yield,
		scan:          scan,
		errorScan:     scan,
	}, nil
}

// findMSYUnder is [findMSY] under the options, and to the precision aimed at.
func findMSYUnder(
	ctx context.Context, m risk.Model, blim float64, o *Options, p aims, sim simulation,
) (msyPoints, error) {
	sim = sim.to(p.chained())
	precise := []risk.PointName{risk.PointF05}
	if !o.FmsyWithoutError {
		return findMSY(ctx, m, o.Data.Yield, blim, o.adviceError(), sim, append(precise, p.yieldPoints...)...)
	}
	msy, err := findMSY(ctx, m, o.Data.Yield, blim, o.adviceError(), sim, precise...)
	if err != nil {
		return msyPoints{}, err
	}
	return msy.withoutError(ctx, m, blim, sim.silent(), p.yieldPoints...)
}

// findB0 returns it, and Blim as a share of it.
func findB0(ctx context.Context, m risk.Model, blim float64, sim simulation) (b0, blimOverB0 Point, err error) {
	ssb, err := sim.ssbAt(ctx, m, fixed(fishref.Defined(0)), risk.ScanOptions{}, ssbMedian)
	if isFailure(err) {
		return Point{}, Point{}, err
	}
	share := following(fishref.Defined(blim/ssb.value.Or(0)), func(h int) float64 { return blim / ssb.in(h) })
	if err != nil {
		ssb.value = fishref.Undefined(err.Error())
		share.value = missing("B0")
	}
	b0 = newPoint(ssb.value, "median long-term SSB with no fishing").measured(ssb)
	return b0, newPoint(share.value, "Blim as a share of B0").measured(share), nil
}

// withoutError returns the same points, but with Fmsy and its range from a scan with
// no advice error.
func (p msyPoints) withoutError(
	ctx context.Context, m risk.Model, blim float64, sim simulation, precise ...risk.PointName,
) (msyPoints, error) {
	scan, err := sim.scan(ctx, m, risk.ScanOptions{Blim: blim, PrecisionOf: precise})
	if err != nil {
		return msyPoints{}, err
	}
	p.scan = scan
	p.uncapped = rangeOf(scan, p.yield, "no advice error")
	return p, nil
}

func rangeOf(scan risk.ScanResult, yield perrecruit.Yield, adviceError string) fmsyRange {
	fmsy := newPoint(scan.Fmsy, "the highest median long-term %s, with %s and no trigger", yield, adviceError)
	lower := newPoint(scan.FmsyLower, "the lowest F with 95%% of the highest median %s", yield)
	upper := newPoint(scan.FmsyUpper, "the highest F with 95%% of the highest median %s", yield)
	return fmsyRange{
		fmsy:  fmsy.measured(variedOf(scan.Fmsy, scan.MCErrors.Fmsy)),
		lower: lower.measured(variedOf(scan.FmsyLower, scan.MCErrors.FmsyLower)),
		upper: upper.measured(variedOf(scan.FmsyUpper, scan.MCErrors.FmsyUpper)),
	}
}

func findF01(s perrecruit.Schedule) Point {
	f01 := fishref.ValueOf(perrecruit.F01(s))
	return newPoint(f01, "the slope of yield per recruit is a tenth of that at the origin")
}

func findFmax(s perrecruit.Schedule) Point {
	fmax := fishref.ValueOf(perrecruit.Fmax(s))
	return newPoint(fmax, "the highest yield per recruit")
}
