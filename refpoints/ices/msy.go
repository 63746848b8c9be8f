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
	uncapped       fmsyRange
	fp05NoTrigger  Point
	b0, blimOverB0 Point
	yield          perrecruit.Yield
	// scan gave Fmsy. It is errorScan, unless Fmsy is to be without advice error.
	scan, errorScan risk.ScanResult
}

// findMSY scans with error in F. With no trigger, error in SSB has no part.
func findMSY(
	ctx context.Context, m risk.Model, yield perrecruit.Yield, blim float64, advice adviceError, sim simulation,
) (msyPoints, error) {
	scan, err := sim.scan(ctx, m, risk.ScanOptions{Blim: blim, Fcv: advice.fcv, Fphi: advice.fphi})
	if err != nil {
		return msyPoints{}, err
	}
	b0 := fishref.Undefined(scan.Fmsy.Reason())
	if hasRows(scan) {
		unfished := scan.Grid[0]
		b0 = fishref.Defined(unfished.SSB.Median)
	}
	blimOverB0 := missing("B0")
	if ssb, ok := b0.Get(); ok {
		blimOverB0 = fishref.Defined(blim / ssb)
	}
	return msyPoints{
		uncapped:      rangeOf(scan, yield, "advice error"),
		fp05NoTrigger: newPoint(scan.F05, "a 5%% chance of SSB below Blim, with advice error and no trigger"),
		b0:            newPoint(b0, "median long-term SSB with no fishing"),
		blimOverB0:    newPoint(blimOverB0, "Blim as a share of B0"),
		yield:         yield,
		scan:          scan,
		errorScan:     scan,
	}, nil
}

// withoutError returns the same points, but with Fmsy and its range from a scan with
// no advice error.
func (p msyPoints) withoutError(ctx context.Context, m risk.Model, blim float64, sim simulation) (msyPoints, error) {
	scan, err := sim.scan(ctx, m, risk.ScanOptions{Blim: blim})
	if err != nil {
		return msyPoints{}, err
	}
	p.scan = scan
	p.uncapped = rangeOf(scan, p.yield, "no advice error")
	return p, nil
}

func rangeOf(scan risk.ScanResult, yield perrecruit.Yield, adviceError string) fmsyRange {
	return fmsyRange{
		fmsy:  newPoint(scan.Fmsy, "the highest median long-term %s, with %s and no trigger", yield, adviceError),
		lower: newPoint(scan.FmsyLower, "the lowest F with 95%% of the highest median %s", yield),
		upper: newPoint(scan.FmsyUpper, "the highest F with 95%% of the highest median %s", yield),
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
