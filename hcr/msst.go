package hcr

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/dynamics"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

// MSSTOptions are the settings of [RebuildingMSST].
type MSSTOptions struct {
	// Years is the time allowed: 10 by default.
	Years int `json:"years"`
	// F is fished while the stock rebuilds: none by default.
	F float64 `json:"f"`
	// Probability is the chance of being at Bmsy that counts as rebuilt: 0.5 by default.
	Probability float64 `json:"probability"`
	// Replicates is 1000 by default.
	Replicates int    `json:"replicates"`
	Seed       uint64 `json:"seed"`
	// Workers is by default one for each processor.
	Workers int `json:"-"`
}

func (o *MSSTOptions) resolve() error {
	return cmp.Or(
		check.Count("Years", &o.Years, standardPeriod, longestHorizon),
		check.NonNegative("F", o.F),
		check.Default("Probability", &o.Probability, defaultProbability, check.Probability),
		check.Count("Replicates", &o.Replicates, defaultReplicates, check.MaxReplicates),
	)
}

// MSSTResult is the result of [RebuildingMSST].
type MSSTResult struct {
	// MSST is undefined if no SSB below Bmsy rebuilds in time.
	MSST     fishref.Value `json:"msst"`
	Settings MSSTOptions   `json:"settings"`
	Notes    fishref.Notes `json:"notes"`
}

// RebuildingMSST returns the minimum stock size threshold of the US guidelines of 1998 (NAFO
// 2003): the lowest SSB from which the stock can rebuild to Bmsy within ten years, or half
// of Bmsy if that is more. [refpoints.MSST] is the usual shortcut to it.
//
// The stock at each SSB has the ages that long fishing down to that SSB would leave, with
// the median recruitment of the model's draws.
func RebuildingMSST(ctx context.Context, m risk.Model, bmsy float64, o MSSTOptions) (MSSTResult, error) {
	// Bisection stops at this share of Bmsy, which is far inside the simulation's error.
	const tolerance = 1e-6

	if err := cmp.Or(check.Positive("Bmsy", bmsy), o.resolve()); err != nil {
		return MSSTResult{}, err
	}
	compiled, err := dynamics.Compiled(dynamics.Model(m))
	if err != nil {
		return MSSTResult{}, err
	}
	search := msstSearch{model: m, compiled: compiled, bmsy: bmsy, options: o}
	r := MSSTResult{Settings: o}

	// The two ends of the range.
	tooLow, enough := bmsy/2, bmsy
	rebuilds, notes, err := search.rebuildsFrom(ctx, tooLow)
	if err != nil {
		return MSSTResult{}, err
	}
	r.Notes = notes
	if rebuilds {
		r.MSST = fishref.Defined(tooLow)
		r.Notes = r.Notes.With(fishref.NoteCapped, "the MSST is half of Bmsy, from which the stock rebuilds in time")
		return r, nil
	}
	rebuilds, _, err = search.rebuildsFrom(ctx, enough*(1-tolerance))
	if err != nil {
		return MSSTResult{}, err
	}
	if !rebuilds {
		r.MSST = fishref.Undefined("at F = " + format.Number(o.F) + " the stock rebuilds in time from no SSB below Bmsy")
		return r, nil
	}

	// Every trial has the same random draws, so the chance rises with the SSB.
	for enough-tooLow > tolerance*bmsy {
		middle := (tooLow + enough) / 2
		rebuilds, _, err = search.rebuildsFrom(ctx, middle)
		if err != nil {
			return MSSTResult{}, err
		}
		if rebuilds {
			enough = middle
		} else {
			tooLow = middle
		}
	}
	r.MSST = fishref.Defined(enough)
	return r, nil
}

type msstSearch struct {
	model    risk.Model
	compiled *dynamics.Stock
	bmsy     float64
	options  MSSTOptions
}

// rebuildsFrom reports whether a stock that was fished down to an SSB reaches Bmsy in time.
func (s msstSearch) rebuildsFrom(ctx context.Context, ssb float64) (bool, fishref.Notes, error) {
	start, err := s.fishedDownTo(ssb)
	if err != nil {
		return false, nil, err
	}
	o := RebuildOptions{
		Probability: s.options.Probability,
		Replicates:  s.options.Replicates,
		Seed:        s.options.Seed,
		Workers:     s.options.Workers,
	}
	p := planner{model: s.model, start: start, target: s.bmsy, options: o}
	trial, err := p.project(ctx, s.options.F, start.Year+s.options.Years)
	if err != nil {
		return false, nil, err
	}
	return slices.ContainsFunc(trial.chances.Values, o.isRebuilt), trial.projection.Notes, nil
}

func (s msstSearch) fishedDownTo(ssb float64) (risk.Start, error) {
	byDraw := make([]float64, len(s.model.Recruitment))
	for i, draw := range s.model.Recruitment {
		recruits, err := srr.Predict(draw.Curve, ssb)
		if err != nil {
			return risk.Start{}, err
		}
		byDraw[i] = recruits
	}
	recruits := stats.Median(byDraw)
	f, err := refpoints.FReplacement(s.compiled.Mean, recruits/ssb)
	if err != nil {
		return risk.Start{}, check.In("no F holds the stock at an SSB of "+format.Number(ssb)+"; check Bmsy", err)
	}

	numbers := make([]float64, len(s.compiled.Mean.M))
	s.compiled.MeanYear.PerRecruit(numbers, f)
	floats.Scale(recruits, numbers)
	return risk.Start{Year: 1, Numbers: numbers, F: f, PastSSB: slices.Repeat([]float64{ssb}, s.compiled.Lag)}, nil
}
