package risk

import (
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// PerRecruitPoints are the per-recruit points over draws of the vectors at age.
type PerRecruitPoints struct {
	F01  Uncertain `json:"f01"`
	Fmax Uncertain `json:"fmax"`
	F35  Uncertain `json:"f35"`
	F40  Uncertain `json:"f40"`
}

// ModelPoints are the results of one model, or of all together.
type ModelPoints struct {
	Model  string  `json:"model"`
	Weight float64 `json:"weight"`
	MSYPoints
	// Discarded counts the draws that have no MSY. They still count in the risk.
	Discarded int `json:"discarded"`
	// BelowBlim is the chance that equilibrium SSB is below Blim at each F of the
	// result's grid, and F05 is where that chance is 5%.
	BelowBlim []float64     `json:"below_blim"`
	F05       fishref.Value `json:"f05"`
	// Posterior is nil for the models together.
	Posterior *srr.Posterior `json:"-"`
}

// PlotMSYResult is the result of [PlotMSY].
type PlotMSYResult struct {
	PerRecruit PerRecruitPoints `json:"per_recruit"`
	Models     []ModelPoints    `json:"models"`
	Weighted   ModelPoints      `json:"weighted"`
	// F is the grid of BelowBlim.
	F         []float64      `json:"f"`
	TrimTable []srr.TrimRow  `json:"trim_table,omitempty"`
	Settings  PlotMSYOptions `json:"settings"`
	Notes     fishref.Notes  `json:"notes"`
}

// PlotMSY gives the distributions of the deterministic reference points, by the
// method of De Oliveira and Earl (ICES 2013): each posterior draw of a curve
// meets a draw of selectivity, weights, M and maturity. There is no future
// recruitment noise in it, so its risks are lower than those of [Scan].
func PlotMSY(ctx context.Context, s perrecruit.Schedule, d srr.Data, o PlotMSYOptions) (PlotMSYResult, error) {
	if err := o.resolve(s); err != nil {
		return PlotMSYResult{}, err
	}
	r := PlotMSYResult{Settings: o, Notes: o.unused()}

	// Sample each model's parameters.
	var posteriors []srr.Posterior
	if !o.PerRecruitOnly {
		sampling := srr.MCMCOptions{Replicates: o.Replicates, Seed: o.Seed, Workers: o.Workers}
		for _, model := range o.Models {
			posterior, err := srr.MCMC(ctx, d, model, sampling)
			if err != nil {
				return PlotMSYResult{}, err
			}
			posteriors = append(posteriors, posterior)
			r.Notes = r.Notes.Merge(posterior.Notes)
		}
	}

	draws, err := solveDraws(ctx, s, posteriors, o)
	if err != nil {
		return PlotMSYResult{}, err
	}

	// The summary may outlive this call, so it has its own copy of the pairs.
	pairs := srr.Data{
		Years:    slices.Clone(d.Years),
		SSB:      slices.Clone(d.SSB),
		Recruits: slices.Clone(d.Recruits),
	}
	return parallel.Detach(ctx, func() (PlotMSYResult, error) {
		r.PerRecruit = PerRecruitPoints{
			F01:  uncertain(draws.f01, nil),
			Fmax: uncertain(draws.fmax, nil),
			F35:  uncertain(draws.f35, nil),
			F40:  uncertain(draws.f40, nil),
		}
		if o.PerRecruitOnly {
			return r, nil
		}
		weights, err := r.weigh(pairs, posteriors)
		if err != nil {
			return PlotMSYResult{}, err
		}
		r.combine(posteriors, weights, draws)
		return r, nil
	})
}

// plotMSYDraws are the points of every replicate.
type plotMSYDraws struct {
	f01, fmax, f35, f40 []fishref.Value
	// These are by model and then replicate. flim is censored, as by limitF.
	msy  []msyDraw
	flim []float64
}

// solveDraws draws a schedule for each replicate, and solves it alone and with that
// replicate's curve from each posterior.
func solveDraws(
	ctx context.Context, s perrecruit.Schedule, posteriors []srr.Posterior, o PlotMSYOptions,
) (plotMSYDraws, error) {
	n := o.Replicates
	draws := plotMSYDraws{
		f01:  make([]fishref.Value, n),
		fmax: make([]fishref.Value, n),
		f35:  make([]fishref.Value, n),
		f40:  make([]fishref.Value, n),
		msy:  make([]msyDraw, n*len(posteriors)),
		flim: make([]float64, n*len(posteriors)),
	}
	pool := parallel.Pool{Workers: o.Workers, Progress: o.Progress}
	err := pool.For(ctx, n, func(i int) error {
		drawn := perturb(s, o.CV, random.Stream(o.Seed, random.Schedule, i))
		draws.f01[i] = fishref.ValueOf(perrecruit.F01(drawn))
		draws.fmax[i] = fishref.ValueOf(perrecruit.Fmax(drawn))
		draws.f35[i] = fishref.ValueOf(perrecruit.FPercentSPR(drawn, 35))
		draws.f40[i] = fishref.ValueOf(perrecruit.FPercentSPR(drawn, 40))
		for m := range posteriors {
			curve := posteriors[m].Draws[i].Curve
			solved, err := solveMSY(drawn, curve)
			if err != nil {
				return err
			}
			draws.msy[m*n+i] = solved
			if o.Blim > 0 {
				_, draws.flim[m*n+i] = limitF(drawn, curve, o.Blim)
			}
		}
		return nil
	})
	if err != nil {
		return plotMSYDraws{}, err
	}
	return draws, nil
}
