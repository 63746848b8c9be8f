package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// flimPoints are Flim and the Fpa that a fixed buffer gives.
type flimPoints struct {
	flim, fpaBuffer Point
	scan            risk.ScanResult
	notes           fishref.Notes
}

// findFlim scans with no advice error. Whatever recruitment the model has, it
// uses hockey sticks broken at Blim.
func findFlim(
	ctx context.Context, m risk.Model, pairs srr.Data, blim, sigmaF float64, sim simulation,
) (flimPoints, error) {
	recruitment, err := sim.bootstrap(ctx, pairs, brokenAt(blim))
	if err != nil {
		return flimPoints{}, err
	}
	m.Recruitment = recruitment.Draws
	scan, err := sim.scan(ctx, m, risk.ScanOptions{Blim: blim})
	if err != nil {
		return flimPoints{}, err
	}
	const basis = "a 50%% chance of SSB below Blim, with a hockey stick broken at Blim and no advice error"
	return flimPoints{
		flim:      newPoint(scan.F50, basis),
		fpaBuffer: fpaFromFlim(scan.F50, sigmaF),
		scan:      scan,
		notes:     recruitment.Notes.Merge(scan.Notes),
	}, nil
}

func fpaFromFlim(flim fishref.Value, sigmaF float64) Point {
	fpa := missing("Flim")
	if f, ok := flim.Get(); ok {
		fpa = fishref.ValueOf(refpoints.Fpa(f, sigmaF))
	}
	return newPoint(fpa, "Flim x exp(-1.645 x %g), the Fpa used before 2021", sigmaF)
}
