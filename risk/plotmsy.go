package risk

import (
	"cmp"
	"context"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/base/check"
	"github.com/fishref/fishref/internal/base/parallel"
	"github.com/fishref/fishref/internal/numerics/random"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/internal/population/replay"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/srr"
)

// Weighting is a way of weighting models.
type Weighting string

// The weightings. The empty Weighting means HarmonicMean, or Given if there are
// weights.
const (
	HarmonicMean Weighting = "harmonic_mean"
	SmoothAIC    Weighting = "aic"
	Given        Weighting = "given"
)

// PlotMSYOptions are the settings of [PlotMSY].
type PlotMSYOptions struct {
	// CV is the precision of the vectors at age. Without it they are fixed.
	CV perrecruit.CV `json:"cv"`
	// Models are by default Ricker, Beverton-Holt and the smooth hockey stick.
	Models []srr.Model `json:"-"`
	// ModelRecords keep Models in stored settings, and serve if Models is nil.
	ModelRecords []srr.ModelRecord `json:"models,omitempty"`
	Weighting    Weighting         `json:"weighting"`
	// Weights are the given weights, one for each model, on any scale.
	Weights []float64 `json:"weights,omitempty"`
	// Trim is that of the harmonic mean: by default the first stable row of
	// [srr.TrimTable].
	Trim fishref.Value `json:"trim"`
	Blim float64       `json:"blim"`
	// PerRecruitOnly skips the curves, and needs no pairs.
	PerRecruitOnly bool `json:"per_recruit_only"`
	// Replicates is the draws of each model: 1000 by default.
	Replicates int                   `json:"replicates"`
	Seed       uint64                `json:"seed"`
	Workers    int                   `json:"-"`
	Progress   func(done, total int) `json:"-"`
}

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

func (o *PlotMSYOptions) resolve(s perrecruit.Schedule) (err error) {
	o.CV = o.CV.Clone()
	o.Models, o.ModelRecords, err = replay.Models(o.Models, o.ModelRecords)
	if err != nil {
		return err
	}
	if len(o.Models) == 0 {
		o.Models = plotMSYModels()
	}
	if len(o.Weights) > 0 {
		o.Weighting, o.Weights = cmp.Or(o.Weighting, Given), slices.Clone(o.Weights)
	}
	if (o.Weighting == Given) != (len(o.Weights) > 0) || (len(o.Weights) > 0 && (len(o.Weights) != len(o.Models) || !(floats.Sum(o.Weights) > 0))) {
		return check.Invalid("there are %d Weights for %d models under the weighting %q; given weights need one for each, not all zero", len(o.Weights), len(o.Models), o.Weighting)
	}
	return cmp.Or(validateCV(s, o.CV), check.Count("Replicates", &o.Replicates, 1000, check.MaxReplicates/10), check.Each("Weights", o.Weights, check.NonNegative),
		check.Choice("Weighting", &o.Weighting, HarmonicMean, SmoothAIC, Given), check.Optional("Trim", o.Trim, check.Fraction), check.Default("Blim", &o.Blim, 0, check.Positive),
		check.Memory("PlotMSY", float64(o.Replicates)*float64(msyDrawWords*(1+2*len(o.Models)))))
}

func plotMSYModels() []srr.Model {
	return []srr.Model{srr.RickerModel{}, srr.BevertonHoltModel{}, srr.SmoothHockeyStickModel{}}
}

// unused notes the settings that the others leave without effect.
func (o *PlotMSYOptions) unused() (notes fishref.Notes) {
	ofCurves := o.Blim > 0 || o.Trim.IsDefined() || o.Weighting != HarmonicMean || !slices.Equal(o.Models, plotMSYModels())
	switch {
	case o.PerRecruitOnly && ofCurves:
		return notes.With(fishref.NoteLeftOut, "only per-recruit points were asked for, so Blim, the models and their weighting are not used")
	case o.Trim.IsDefined() && o.Weighting != HarmonicMean:
		return notes.With(fishref.NoteLeftOut, "Trim is not used, as the weighting is %s and not the harmonic mean", o.Weighting)
	}
	return nil
}

// PlotMSY gives the distributions of the deterministic reference points, by the
// method of De Oliveira and Earl (ICES 2013): each posterior draw of a curve
// meets a draw of selectivity, weights, M and maturity. There is no future
// recruitment noise in it, so its risks are lower than those of [Scan].
func PlotMSY(ctx context.Context, s perrecruit.Schedule, d srr.Data, o PlotMSYOptions) (PlotMSYResult, error) {
	if err := o.resolve(s); err != nil {
		return PlotMSYResult{}, err
	}
	r, n := PlotMSYResult{Settings: o, Notes: o.unused()}, o.Replicates
	var posteriors []srr.Posterior
	for i := 0; i < len(o.Models) && !o.PerRecruitOnly; i++ {
		p, err := srr.MCMC(ctx, d, o.Models[i], srr.MCMCOptions{Replicates: n, Seed: o.Seed, Workers: o.Workers})
		if err != nil {
			return PlotMSYResult{}, err
		}
		posteriors, r.Notes = append(posteriors, p), r.Notes.Merge(p.Notes)
	}
	var perRecruit [4][]fishref.Value
	for k := range perRecruit {
		perRecruit[k] = make([]fishref.Value, n)
	}
	solved, limits := make([]msyDraw, n*len(posteriors)), make([]float64, n*len(posteriors))
	if err := (parallel.Pool{Workers: o.Workers, Progress: o.Progress}).For(ctx, n, func(i int) (err error) {
		drawn := perturb(s, o.CV, random.Stream(o.Seed, random.Schedule, i))
		perRecruit[0][i], perRecruit[1][i] = fishref.ValueOf(perrecruit.F01(drawn)), fishref.ValueOf(perrecruit.Fmax(drawn))
		perRecruit[2][i], perRecruit[3][i] = fishref.ValueOf(perrecruit.FPercentSPR(drawn, 35)), fishref.ValueOf(perrecruit.FPercentSPR(drawn, 40))
		for m := 0; m < len(posteriors) && err == nil; m++ {
			if solved[m*n+i], err = solveMSY(drawn, posteriors[m].Draws[i].Curve); o.Blim > 0 {
				_, limits[m*n+i] = limitF(drawn, posteriors[m].Draws[i].Curve, o.Blim)
			}
		}
		return err
	}); err != nil {
		return PlotMSYResult{}, err
	}
	pairs := srr.Data{Years: slices.Clone(d.Years), SSB: slices.Clone(d.SSB), Recruits: slices.Clone(d.Recruits)}
	return parallel.Detach(ctx, func() (PlotMSYResult, error) {
		r.PerRecruit = PerRecruitPoints{
			F01:  uncertain(perRecruit[0], nil),
			Fmax: uncertain(perRecruit[1], nil),
			F35:  uncertain(perRecruit[2], nil),
			F40:  uncertain(perRecruit[3], nil),
		}
		if o.PerRecruitOnly {
			return r, nil
		}
		if err := r.combine(pairs, posteriors, solved, limits); err != nil {
			return PlotMSYResult{}, err
		}
		return r, nil
	})
}

// combine summarises each model's draws, and then all of them by their weights.
func (r *PlotMSYResult) combine(d srr.Data, posteriors []srr.Posterior, solved []msyDraw, limits []float64) error {
	o := &r.Settings
	n := o.Replicates
	weights, err := r.weigh(d, posteriors)
	if err != nil {
		return err
	}
	if o.Blim > 0 {
		r.F = solve.Linear(0, min(max(1.2*stats.Quantile(limits, 0.9), 0.1), 3), 101)
	}
	var each []float64
	for m := range posteriors {
		points := r.modelPoints(posteriors[m].Model, solved[m*n:][:n], limits[m*n:][:n], nil)
		points.Weight, points.Posterior = weights[m], &posteriors[m]
		r.Models, each = append(r.Models, points), append(each, slices.Repeat(weights[m:m+1], n)...)
		if points.Discarded > 0 {
			r.Notes = r.Notes.With(fishref.NoteLeftOut, "%d of %d %s draws have no MSY, and are discarded", points.Discarded, n, points.Model)
		}
	}
	r.Weighted = r.modelPoints("weighted", solved, limits, each)
	return nil
}

func (r *PlotMSYResult) weigh(d srr.Data, posteriors []srr.Posterior) (weights []float64, err error) {
	o := &r.Settings
	switch o.Weighting {
	case Given:
		return floats.ScaleTo(make([]float64, len(o.Weights)), 1/floats.Sum(o.Weights), o.Weights), nil
	case SmoothAIC:
		return srr.AICWeights(d, o.Models)
	default:
	}
	if r.TrimTable, err = srr.TrimTable(posteriors); err != nil {
		return nil, err
	}
	if !o.Trim.IsDefined() {
		// With under 1000 draws, some rows trim no more than the one before.
		step := (1000 + o.Replicates - 1) / o.Replicates
		row := r.TrimTable[len(r.TrimTable)-1]
		for i := 0; i+step <= len(r.TrimTable); i += step {
			if !slices.ContainsFunc(r.TrimTable[i:i+step], func(row srr.TrimRow) bool { return !row.Stable }) {
				row = r.TrimTable[i]
				break
			}
		}
		o.Trim = fishref.Defined(row.Trim)
	}
	return srr.HarmonicWeights(posteriors, o.Trim.Or(0))
}

func (r *PlotMSYResult) modelPoints(name string, solved []msyDraw, limits, weights []float64) ModelPoints {
	p := ModelPoints{Model: name, Weight: 1, MSYPoints: msyPoints(solved, weights), F05: fishref.Undefined("no Blim was given")}
	p.Discarded = p.Fmsy.Undefined
	if r.Settings.Blim == 0 {
		return p
	}
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(limits))
	}
	p.F05 = uncensored(uncertain(stats.Map(limits, fishref.Defined), weights).Distribution.P05, "Blim")
	p.BelowBlim = stats.Map(r.F, func(f float64) (share float64) {
		for i, limit := range limits {
			if limit <= f {
				share += weights[i]
			}
		}
		return min(share/floats.Sum(weights), 1)
	})
	return p
}
