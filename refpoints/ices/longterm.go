package ices

import (
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
)

// longTermPoints are the Fpa and Bpa of the report's annex 3.
type longTermPoints struct {
	fpa, bpa Point
	notes    fishref.Notes
}

// findLongTermPoints needs no past assessments. Annex 3 wants assessment and
// implementation error too, for which today's defaults serve.
func findLongTermPoints(ctx context.Context, m risk.Model, blim float64, sim simulation) (longTermPoints, error) {
	o := risk.ScanOptions{Blim: blim, Fcv: defaultFcv, Fphi: defaultFphi}
	scan, err := sim.scan(ctx, m, o)
	if err != nil {
		return longTermPoints{}, err
	}
	fpa := variedOf(scan.F05, scan.MCErrors.F05)
	bpa := varied{value: missing("long-term Fpa")}
	if scan.F05.IsDefined() {
		bpa, err = sim.ssbAt(ctx, m, fpa, o, ssbP25)
		if err != nil {
			return longTermPoints{}, err
		}
	}
	return longTermPoints{
		fpa:   newPoint(scan.F05, "a 5%% long-term chance of SSB below Blim, with advice error").measured(fpa),
		bpa:   newPoint(bpa.value, "the 25th percentile of long-term SSB at that Fpa").measured(bpa),
		notes: scan.Notes,
	}, nil
}

// An aversePoint is an Fpa of the report's annex 10.
type aversePoint struct {
	point Point
	notes fishref.Notes
}

// findFpaAverseToBlim holds true SSB against Blim, so only errors in F count.
func findFpaAverseToBlim(
	ctx context.Context, m risk.Model, blim float64, fErrors refpoints.Margin, chance float64, sim simulation,
) (aversePoint, error) {
	const basis = "a %s chance of SSB below Blim, from past errors in F and natural variation"
	found, err := sim.averse(ctx, m, blim, risk.AverseOptions{Risk: chance, FRatios: fErrors.Ratios.Values})
	if err != nil {
		return aversePoint{}, err
	}
	point := newPoint(found.F, basis, format.Percent(chance))
	return aversePoint{point: point.measured(variedOf(found.F, found.MCError)), notes: found.Notes}, nil
}

// findFpaAverseToBpa holds assessed SSB against Bpa, so errors in SSB count too.
func findFpaAverseToBpa(
	ctx context.Context, m risk.Model, bpa measuredPoint, fErrors refpoints.Margin, chance float64, sim simulation,
) (aversePoint, error) {
	const basis = "a %s chance of assessed SSB below Bpa, from past errors in F and SSB and natural variation"
	threshold, ok := bpa.point.Value.Get()
	if !ok {
		return aversePoint{point: newPoint(missing("Bpa"), basis, format.Percent(chance))}, nil
	}
	found, err := sim.averse(ctx, m, threshold, risk.AverseOptions{
		Risk:      chance,
		FRatios:   fErrors.Ratios.Values,
		SSBRatios: bpa.margin.Ratios.Values,
	})
	if err != nil {
		return aversePoint{}, err
	}
	point := newPoint(found.F, basis, format.Percent(chance))
	return aversePoint{point: point.measured(variedOf(found.F, found.MCError)), notes: found.Notes}, nil
}

// averse is [risk.Averse]. Its F is undefined if there are no past errors in F, or
// if the stock has no long-term state.
func (s simulation) averse(
	ctx context.Context, m risk.Model, threshold float64, o risk.AverseOptions,
) (risk.AverseResult, error) {
	if len(o.FRatios) == 0 {
		return risk.AverseResult{F: fishref.Undefined("there are no past errors in F")}, nil
	}
	o.Replicates = s.replicates
	o.Seed = s.seed
	o.Workers = s.workers
	o.Progress = s.progress
	found, err := risk.Averse(ctx, m, threshold, o)
	if errors.Is(err, fishref.ErrUndefined) {
		return risk.AverseResult{F: fishref.Undefined(err.Error())}, nil
	}
	return found, err
}
