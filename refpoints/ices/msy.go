package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/risk"
)

// An fmsyRange is Fmsy and the bounds of its range.
type fmsyRange struct{ fmsy, lower, upper Point }

// msyPoints are the points of the scan with advice error and no trigger.
type msyPoints struct {
	uncapped       fmsyRange
	b0, blimOverB0 Point
	yield          perrecruit.Yield
	scan           risk.ScanResult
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
		uncapped: fmsyRange{
			fmsy:  newPoint(scan.Fmsy, "the highest median long-term %s, with advice error and no trigger", yield),
			lower: newPoint(scan.FmsyLower, "the lowest F with 95%% of the highest median %s", yield),
			upper: newPoint(scan.FmsyUpper, "the highest F with 95%% of the highest median %s", yield),
		},
		b0:         newPoint(b0, "median long-term SSB with no fishing"),
		blimOverB0: newPoint(blimOverB0, "Blim as a share of B0"),
		yield:      yield,
		scan:       scan,
	}, nil
}

func findF01(s perrecruit.Schedule) Point {
	f01 := fishref.ValueOf(perrecruit.F01(s))
	return newPoint(f01, "the slope of yield per recruit is a tenth of that at the origin")
}

func findFmax(s perrecruit.Schedule) Point {
	fmax := fishref.ValueOf(perrecruit.Fmax(s))
	return newPoint(fmax, "the highest yield per recruit")
}
