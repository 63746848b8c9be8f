package risk

import (
	"cmp"
	"context"
	"errors"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/edge"
	"github.com/fishref/fishref/internal/numerics/montecarlo"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/perrecruit"
)

// AverseOptions are the settings of [Averse].
type AverseOptions struct {
	// Risk is 0.05 by default.
	Risk float64 `json:"risk"`
	// FRatios are past ratios of realised to intended F, and SSBRatios those of
	// assessed to true SSB. Nil means no error.
	FRatios   []float64 `json:"f_ratios"`
	SSBRatios []float64 `json:"ssb_ratios"`
	// Replicates is 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor. Any of them may call Progress, one at a time.
	Workers  int                   `json:"-"`
	Progress func(done, total int) `json:"-"`
}

// defaultAverseRisk is the customary 5% of the precautionary approach.
const defaultAverseRisk = 0.05

// AverseResult is the result of [Averse].
type AverseResult struct {
	F        fishref.Value `json:"f"`
	MCError  MCError       `json:"mc_error"`
	Settings AverseOptions `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// Averse finds the intended F at which SSB has only a small chance of being
// below a threshold, when assessment error is added to natural variation (ICES
// 2002, annex 10). The long-term risk at each realised F is averaged over the
// FRatios, each of which thus acts as a lasting bias. For an Fpa that is averse
// to Blim, give those alone. For one that is averse to Bpa, give the SSBRatios
// too, since it is assessed SSB that is held against Bpa.
func Averse(ctx context.Context, m Model, threshold float64, o AverseOptions) (AverseResult, error) {
	if err := cmp.Or(
		check.Positive("the threshold", threshold),
		check.Default("Risk", &o.Risk, defaultAverseRisk, check.Probability),
		check.Each("FRatios", o.FRatios, check.Positive),
		check.Each("SSBRatios", o.SSBRatios, check.Positive),
	); err != nil {
		return AverseResult{}, err
	}
	o.FRatios = ratiosOrOne(o.FRatios)
	o.SSBRatios = ratiosOrOne(o.SSBRatios)

	// Assessed SSB is below the threshold when true SSB is below threshold / ratio.
	s, err := newSimulator(ctx, m, ScanOptions{
		Thresholds: stats.Map(o.SSBRatios, func(ratio float64) float64 { return threshold / ratio }),
		Replicates: o.Replicates,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   o.Progress,
	})
	if err != nil {
		return AverseResult{}, err
	}
	defer s.release(ctx)
	o.Replicates = s.options.Replicates
	f, mcError, err := s.averseF(ctx, threshold, o)
	if err != nil && !errors.Is(err, fishref.ErrUndefined) {
		return AverseResult{}, err
	}
	return AverseResult{F: fishref.ValueOf(f, err), MCError: mcError, Settings: o, Notes: s.notes}, nil
}

// AverseF returns just the F of [Averse]. Prefer that, for its notes.
func AverseF(ctx context.Context, m Model, threshold float64, o AverseOptions) (float64, error) {
	r, err := Averse(ctx, m, threshold, o)
	if err != nil {
		return 0, err
	}
	f, ok := r.F.Get()
	if !ok {
		return 0, check.Undefined("%s", r.F.Reason())
	}
	return f, nil
}

func ratiosOrOne(ratios []float64) []float64 {
	if len(ratios) == 0 {
		return []float64{1}
	}
	return slices.Clone(ratios)
}

// A riskCurve is the long-term risk at each realised F, averaged over the SSB ratios.
type riskCurve struct {
	fs, risks []float64
	points    []point
}

// extend takes points that lie past those already added.
func (c *riskCurve) extend(points []point) {
	for _, p := range points {
		byRatio := stats.Map(p.Below, func(r Risk) float64 { return r.Probability })
		c.fs = append(c.fs, p.F)
		c.risks = append(c.risks, stats.Mean(byRatio))
	}
	c.points = append(c.points, points...)
}

// lowestCrossing returns the lowest intended F, up to a limit, that has the risk allowed.
func (c *riskCurve) lowestCrossing(o AverseOptions, limit float64) (float64, bool) {
	excessRisk := func(intended float64) float64 { return c.atIntended(intended, o.FRatios) - o.Risk }
	return solve.FirstRoot(excessRisk, limit/averseFirstDivisor, averseGrowth, limit)
}

// errorOf finds the crossing again in each half-sample.
func (c *riskCurve) errorOf(f float64, o AverseOptions, limit float64) MCError {
	if !c.points[0].hasErrors() {
		return errorOf(nil)
	}
	crossings := make([]fishref.Value, montecarlo.HalfSamples)
	for h := range crossings {
		moved := riskCurve{fs: c.fs, risks: slices.Clone(c.risks)}
		for i, p := range c.points {
			moved.risks[i] += stats.Mean(stats.Map(p.belowDeviations, func(d []float64) float64 { return d[h] }))
		}
		if crossing, ok := moved.lowestCrossing(o, limit); ok && moved.risks[0] < o.Risk {
			crossings[h] = fishref.Defined(crossing)
		}
	}
	return errorAmong(fishref.Defined(f), crossings)
}

// atIntended averages the risk over the values of F that an intended F may turn out to be.
func (c *riskCurve) atIntended(f float64, fRatios []float64) float64 {
	byRatio := stats.Map(fRatios, func(ratio float64) float64 { return stats.Interpolate(c.fs, c.risks, f*ratio) })
	return stats.Mean(byRatio)
}

const (
	// averseGridSize is twice a scan's, as this grid is never refined.
	averseGridSize = 2 * defaultGridSize
	// certainRisk is so near to 1 that a higher F has nothing more to show.
	certainRisk = 0.9999
	// The search for the lowest crossing begins at its limit over averseFirstDivisor,
	// and climbs by 5% at a time.
	averseFirstDivisor = 200
	averseGrowth       = 1.05
)

// averseF doubles the reach of the grid until the averaged risk crosses the one allowed.
func (s *simulator) averseF(ctx context.Context, threshold float64, o AverseOptions) (float64, MCError, error) {
	var curve riskCurve
	grid := solve.Linear(0, s.topF, averseGridSize)
	for {
		points, err := s.run(ctx, grid, detail{errors: []figure{ssbMedian}, onlyErrors: true})
		if err != nil {
			return 0, MCError{}, err
		}
		curve.extend(points)
		if unfishedRisk := curve.risks[0]; edge.Above(unfishedRisk, o.Risk) {
			return 0, MCError{}, check.Undefined("even at F = 0 the chance of SSB below %s is %.3g, above %g",
				format.Number(threshold), unfishedRisk, o.Risk)
		}

		// Every realised F must lie on the curve, unless the risk is certain at its end.
		last := len(curve.fs) - 1
		topF := curve.fs[last]
		limit := topF / slices.Max(o.FRatios)
		if curve.risks[last] > certainRisk {
			limit = perrecruit.MaxF
		}
		if f, ok := curve.lowestCrossing(o, limit); ok {
			return f, curve.errorOf(f, o, limit), nil
		}
		if topF >= perrecruit.MaxF {
			return 0, MCError{}, check.Undefined("the chance of SSB below %s stays under %g up to F = %.3g",
				format.Number(threshold), o.Risk, limit)
		}
		grid = extension(topF, min(2*topF, perrecruit.MaxF), defaultGridSize)
	}
}
