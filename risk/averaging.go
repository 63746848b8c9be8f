package risk

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/internal/numerics/solve"
	"github.com/fishref/fishref/internal/numerics/stats"
	"github.com/fishref/fishref/srr"
)

// weigh returns the models' weights. For the harmonic mean it also records the trim
// table, and the trim that it took.
func (r *PlotMSYResult) weigh(d srr.Data, posteriors []srr.Posterior) ([]float64, error) {
	o := &r.Settings
	if o.Weighting == Given {
		weights := slices.Clone(o.Weights)
		floats.Scale(1/floats.Sum(o.Weights), weights)
		return weights, nil
	}
	if o.Weighting == SmoothAIC {
		return srr.AICWeights(d, o.Models)
	}

	table, err := srr.TrimTable(posteriors)
	if err != nil {
		return nil, err
	}
	r.TrimTable = table
	if !o.Trim.IsDefined() {
		o.Trim = fishref.Defined(firstStableTrim(table, o.Replicates))
	}
	return srr.HarmonicWeights(posteriors, o.Trim.Or(0))
}

// firstStableTrim returns the least trim at which the weights have settled, or
// else the greatest in the table.
func firstStableTrim(table []srr.TrimRow, draws int) float64 {
	// Each row trims a thousandth more. With fewer draws than that it takes several
	// rows to trim one more draw, and all of them must be stable.
	const rowsToTrimAll = 1000
	rowsPerDraw := (rowsToTrimAll + draws - 1) / draws
	isUnstable := func(row srr.TrimRow) bool { return !row.Stable }
	for i := 0; i+rowsPerDraw <= len(table); i += rowsPerDraw {
		if !slices.ContainsFunc(table[i:i+rowsPerDraw], isUnstable) {
			return table[i].Trim
		}
	}
	return table[len(table)-1].Trim
}

// combine summarises each model's draws, and then all of them by their weights.
func (r *PlotMSYResult) combine(posteriors []srr.Posterior, weights []float64, draws plotMSYDraws) {
	n := r.Settings.Replicates
	if r.Settings.Blim > 0 {
		r.F = riskGrid(draws.flim)
	}
	var drawWeights []float64
	for m := range posteriors {
		from, to := m*n, (m+1)*n
		points := r.modelPoints(posteriors[m].Model, draws.msy[from:to], draws.flim[from:to], nil)
		points.Weight = weights[m]
		points.Posterior = &posteriors[m]
		r.Models = append(r.Models, points)
		if points.Discarded > 0 {
			r.Notes = r.Notes.With(fishref.NoteLeftOut, "%d of %d %s draws have no MSY, and are discarded",
				points.Discarded, n, points.Model)
		}
		drawWeights = append(drawWeights, slices.Repeat([]float64{weights[m]}, n)...)
	}
	r.Weighted = r.modelPoints("weighted", draws.msy, draws.flim, drawWeights)
}

// riskGrid returns the values of F at which the risk of Blim is given.
func riskGrid(flim []float64) []float64 {
	const (
		// The grid goes a fifth past the F at which the risk is 90%, to show most of its rise.
		highRisk = 0.9
		margin   = 1.2
		// Its top has bounds, as censored draws can put that F at zero or past MaxF.
		leastTop = 0.1
		mostTop  = 3
		steps    = 100
	)
	top := margin * stats.Quantile(flim, highRisk)
	return solve.Linear(0, min(max(top, leastTop), mostTop), steps+1)
}

// modelPoints takes nil weights for equal ones.
func (r *PlotMSYResult) modelPoints(name string, solved []msyDraw, flim, weights []float64) ModelPoints {
	p := ModelPoints{
		Model:     name,
		Weight:    1,
		MSYPoints: msyPoints(solved, weights),
	}
	p.Discarded = p.Fmsy.Undefined
	if r.Settings.Blim == 0 {
		p.F05 = fishref.Undefined("no Blim was given")
		return p
	}

	// A draw is below Blim from its own Flim on, so the risk is the distribution of Flim.
	if weights == nil {
		weights = slices.Repeat([]float64{1}, len(flim))
	}
	overDraws := uncertain(stats.Map(flim, fishref.Defined), weights)
	p.F05 = uncensored(overDraws.Distribution.P05, "Blim")
	p.BelowBlim = stats.Map(r.F, func(f float64) float64 { return shareUpTo(f, flim, weights) })
	return p
}

// shareUpTo returns the weighted share of the values that are no more than a limit.
func shareUpTo(limit float64, values, weights []float64) float64 {
	var sum float64
	for i, x := range values {
		if x <= limit {
			sum += weights[i]
		}
	}
	return min(sum/floats.Sum(weights), 1) // the two sums may round differently
}
