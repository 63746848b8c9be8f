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
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

// AverseResult is the result of [Averse].
type AverseResult struct {
	F        fishref.Value `json:"f"`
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
		check.Default("Risk", &o.Risk, 0.05, check.Probability),
		check.Each("FRatios", o.FRatios, check.Positive),
		check.Each("SSBRatios", o.SSBRatios, check.Positive),
	); err != nil {
		return AverseResult{}, err
	}
	o.FRatios = ratiosOrOne(o.FRatios)
	o.SSBRatios = ratiosOrOne(o.SSBRatios)
	s, err := newSimulator(ctx, m, ScanOptions{
		Thresholds: stats.Map(o.SSBRatios, func(r float64) float64 { return threshold / r }),
		Replicates: o.Replicates,
		Seed:       o.Seed,
		Workers:    o.Workers,
		Progress:   o.Progress,
	})
	if err != nil {
		return AverseResult{}, err
	}
	o.Replicates = s.options.Replicates
	f, err := s.averseF(ctx, threshold, o)
	if err != nil && !errors.Is(err, fishref.ErrUndefined) {
		return AverseResult{}, err
	}
	return AverseResult{F: fishref.ValueOf(f, err), Settings: o, Notes: s.notes}, nil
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

func (s *simulator) averseF(ctx context.Context, threshold float64, o AverseOptions) (float64, error) {
	var fs, risks []float64
	averaged := func(intended float64) float64 {
		return stats.Mean(stats.Map(o.FRatios, func(ratio float64) float64 { return stats.Interpolate(fs, risks, intended*ratio) })) - o.Risk
	}
	for grid := solve.Linear(0, s.top, 2*defaultGrid); ; {
		points, err := s.run(ctx, grid, rowsOnly)
		if err != nil {
			return 0, err
		}
		for _, p := range points {
			fs, risks = append(fs, p.F), append(risks, stats.Mean(stats.Map(p.Below, func(r Risk) float64 { return r.Probability })))
		}
		if edge.Above(risks[0], o.Risk) {
			return 0, check.Undefined("even at F = 0 the chance of SSB below %s is %.3g, above %g", format.Number(threshold), risks[0], o.Risk)
		}
		// Past a risk of 1 there is nothing more to simulate.
		top := fs[len(fs)-1]
		limit := top / slices.Max(o.FRatios)
		if risks[len(risks)-1] > 0.9999 {
			limit = perrecruit.MaxF
		}
		if f, ok := solve.FirstRoot(averaged, limit/200, 1.05, limit); ok {
			return f, nil
		}
		if top >= perrecruit.MaxF {
			return 0, check.Undefined("the chance of SSB below %s stays under %g up to F = %.3g", format.Number(threshold), o.Risk, limit)
		}
		grid = solve.Linear(top, min(2*top, perrecruit.MaxF), defaultGrid+1)[1:]
	}
}
