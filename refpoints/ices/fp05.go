package ices

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/risk"
)

// acceptedRisk is the chance of SSB below Blim that defines Fp.05.
const acceptedRisk = 0.05

// fp05Points are the points of the scan with advice error and the advice rule.
type fp05Points struct {
	fp05, fpa Point
	// noSafeF says that the risk is too high even with no fishing. Fp.05 can also
	// be undefined because no F is risky enough, and then it caps nothing.
	noSafeF bool
	scan    risk.ScanResult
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
	p := fp05Points{
		fp05: newPoint(scan.F05, "a 5%% chance of SSB below Blim, with advice error and the advice rule"),
		fpa:  newPoint(scan.F05, "Fp.05"),
		scan: scan,
	}
	if !scan.F05.IsDefined() && hasRows(scan) {
		unfishedRisk := scan.Grid[0].Below[0].Probability
		p.noSafeF = edge.Above(unfishedRisk, acceptedRisk)
	}
	return p, nil
}

// capAtFp05 returns Fmsy and its range, with none of them above Fp.05.
func capAtFp05(msy msyPoints, precaution fp05Points) (fmsyRange, fishref.Notes) {
	fp05 := precaution.fp05.Value
	if precaution.noSafeF {
		// Any F would break the cap, so none may stand in the table.
		none := fishref.Undefined("no F is precautionary: " + fp05.Reason())
		return fmsyRange{
			fmsy:  newPoint(none, "capped at Fp.05"),
			lower: newPoint(none, "follows Fmsy"),
			upper: newPoint(none, "follows Fmsy"),
		}, nil
	}
	limit, ok := fp05.Get()
	if !ok || !hasRows(msy.scan) {
		return msy.uncapped, nil
	}

	// Where yield has no peak, or never falls off it, the point lies beyond the
	// scan, and the cap is what is left.
	rows := msy.scan.Rows()
	highestF := rows[len(rows)-1].F
	capped := msy.uncapped
	if upper := msy.uncapped.upper.Value; upper.Or(highestF) > limit {
		capped.upper = newPoint(fp05, "capped at Fp.05; uncapped it is %s", roundValue(upper))
	}
	var notes fishref.Notes
	if fmsy := msy.uncapped.fmsy.Value; fmsy.Or(highestF) > limit {
		capped.fmsy = newPoint(fp05, "capped at Fp.05; uncapped it is %s", roundValue(fmsy))
		lower := fishref.ValueOf(msy.scan.LowerBound(limit))
		capped.lower = newPoint(lower, "the lowest F with 95%% of the median %s at the capped Fmsy", msy.yield)
		notes = notes.With(fishref.NoteCapped,
			"Fmsy is capped at Fp.05, %s; uncapped it is %s", Round(limit), roundValue(fmsy))
	}
	return capped, notes
}
