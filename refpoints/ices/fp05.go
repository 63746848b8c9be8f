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
	name  string
	point Point
	// noSafeF says that the risk is too high even with no fishing. The point can also
	// be undefined because no F is risky enough, and then it caps nothing.
	noSafeF bool
}

// ceilingAt returns a point that is the F at some risk in a scan.
func ceilingAt(name string, p Point, scan risk.ScanResult, level float64) ceiling {
	c := ceiling{name: name, point: p}
	if !p.Value.IsDefined() && hasRows(scan) {
		unfishedRisk := scan.Grid[0].Below[0].Probability
		c.noSafeF = edge.Above(unfishedRisk, level)
	}
	return c
}

// lower returns the stricter of two ceilings, or the first if they are alike.
func (c ceiling) lower(other ceiling) ceiling {
	isLower := other.noSafeF || other.point.Value.Or(math.Inf(1)) < c.point.Value.Or(math.Inf(1))
	if isLower && !c.noSafeF {
		return other
	}
	return c
}

// fp05Points are the points of the scan with advice error and the advice rule.
type fp05Points struct {
	fp05 ceiling
	scan risk.ScanResult
}

// findFp05 scans under the advice rule, which lowers F below Btrigger.
func findFp05(
	ctx context.Context, m risk.Model, blim, btrigger float64, advice adviceError, sim simulation,
) (fp05Points, error) {
	scan, err := sim.scan(ctx, m, risk.ScanOptions{
		Blim:     blim,
		Btrigger: btrigger,
		Fcv:      advice.fcv,
		Fphi:     advice.fphi,
		SSBcv:    advice.ssbcv,
	})
	if err != nil {
		return fp05Points{}, err
	}
	fp05 := newPoint(scan.F05, "a 5%% chance of SSB below Blim, with advice error and the advice rule")
	if advice.ssbcv > 0 {
		fp05 = fp05.with(fmt.Sprintf("the rule sees SSB with an error of %g", advice.ssbcv))
	}
	return fp05Points{fp05: ceilingAt("Fp.05", fp05, scan, acceptedRisk), scan: scan}, nil
}

// chooseFpa returns Fpa under a rule.
func chooseFpa(rule FpaRule, fp05 ceiling, msy msyPoints, limit flimPoints) ceiling {
	switch rule {
	case FpaFromFlim:
		return ceilingAt("Fpa", limit.fpaBuffer, limit.scan, evenRisk)
	case FpaFromFp05NoTrigger:
		fpa := newPoint(msy.fp05NoTrigger.Value, "Fp.05 with no trigger")
		return ceilingAt("Fpa", fpa, msy.errorScan, acceptedRisk)
	default:
		fp05.point = newPoint(fp05.point.Value, "Fp.05")
		return fp05
	}
}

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
