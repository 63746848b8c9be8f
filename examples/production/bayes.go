package main

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
)

// fewestDraws is four for each of the sampler's four chains.
const fewestDraws = 16

// addPosterior fits the state-space model under as much of the least-squares fit's
// settings as it has a place for.
func addPosterior(
	ctx context.Context,
	app *cli.App,
	out *cli.Output,
	data production.Data,
	o production.Options,
	flags priorFlags,
	advice production.AdviceOptions,
) error {
	priors, err := flags.priors(o.Depletion)
	if err != nil {
		return err
	}
	isSchaefer := o.Shape == "" || o.Shape == production.Schaefer
	if !isSchaefer || o.Continuous || o.LeastAbsolute {
		app.LeaveOut("the state-space model is a discrete Schaefer model with lognormal errors, " +
			"whatever the form of the first fit")
	}
	if o.MSY != (production.Bounds{}) {
		app.LeaveOut("the file's bounds on MSY and K do not apply to the state-space model; set -k-bounds or -prior-k")
	}

	sampler := production.StateSpaceOptions{Priors: priors, Seed: o.Seed, Workers: o.Workers, Progress: o.Progress}
	if app.Replicates > 0 {
		sampler.Replicates = max(app.Replicates, fewestDraws)
	}
	if err := shareIntermediateCatch(app, data, &sampler, &advice); err != nil {
		return err
	}
	posterior, err := production.StateSpace(ctx, data, sampler)
	if err != nil {
		return err
	}
	app.Note(app.InFlags(posterior.Notes))

	msy := posterior.MSY.Median
	catches := []float64{0, 0.5 * msy, 0.75 * msy, msy, 1.25 * msy}
	risks, err := posterior.RiskTable(catches, production.RiskOptions{})
	if err != nil {
		return err
	}

	out.JSON["posterior"] = posterior
	out.JSON["risks"] = risks
	out.Tables = append(out.Tables, spreadTable("posterior", "Posterior", posterior.Spread), riskTable(risks))
	drawFit := out.Figures
	out.Figures = func(f *cli.Figures) {
		drawFit(f)
		f.Add(report.ProductionStatus(posterior.Years, app.Labels))
		f.Add(report.ProductionPhase(posterior.Years, risks, app.Labels))
	}
	return addAdvice(app, out, posterior, advice)
}

func riskTable(risks []production.CatchRisk) report.Table {
	table := report.Table{
		Name:   "risks",
		Title:  "After ten years of a constant catch",
		Header: []string{"Catch", "P(catch > MSY)", "P(B < Bmsy)", "P(B < Blim)", "P(Z > Zmsy)"},
	}
	for _, r := range risks {
		end := r.Years[len(r.Years)-1]
		table.Rows = append(table.Rows, []report.Cell{
			report.Number(r.Catch),
			report.Number(r.AboveMSY),
			report.Number(end.BelowBmsy),
			report.Number(end.BelowBlim),
			report.Number(end.AboveZmsy),
		})
	}
	return table
}

// priorFlags are pairs of numbers, each nil if its flag was not given.
type priorFlags struct{ k, r, kBounds []float64 }

func (f priorFlags) priors(depletion production.Bounds) (production.Priors, error) {
	k, err := lognormal("-prior-k", f.k)
	if err != nil {
		return production.Priors{}, err
	}
	r, err := lognormal("-prior-r", f.r)
	if err != nil {
		return production.Priors{}, err
	}
	return production.Priors{
		K:         within(k, bounds(f.kBounds, production.Bounds{})),
		R:         r,
		Depletion: within(nil, depletion),
	}, nil
}

func lognormal(flag string, given []float64) (production.Prior, error) {
	if given == nil {
		return nil, nil
	}
	median, sd := given[0], given[1]
	if median <= 0 || sd < 0 {
		return nil, fmt.Errorf("%s needs a median above zero, and a log sd of at least zero", flag)
	}
	if sd == 0 {
		return production.LogUniform{Low: median, High: median}, nil
	}
	return distuv.LogNormal{Mu: math.Log(median), Sigma: sd}, nil
}

// within holds a prior to bounds, if there are any. With no prior, it is flat on the
// log scale between them.
func within(prior production.Prior, b production.Bounds) production.Prior {
	switch {
	case b == production.Bounds{}:
		return prior
	case prior == nil || b.Low == b.High:
		return production.LogUniform(b)
	default:
		return truncated{prior: prior, bounds: b}
	}
}

type truncated struct {
	prior  production.Prior
	bounds production.Bounds
}

func (t truncated) LogProb(x float64) float64 {
	if x < t.bounds.Low || x > t.bounds.High {
		return math.Inf(-1)
	}
	return t.prior.LogProb(x)
}
