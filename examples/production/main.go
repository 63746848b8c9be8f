// Production fits a surplus-production model to a catch and an index.
package main

import (
	"bytes"
	"cmp"
	"context"
	"math"
	"os"
	"regexp"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/report"
)

func main() {
	app := cli.New("production", "A production model, from a table or an ASPIC input file; by default on a simulated stock.", 2)
	shape := app.String("shape", "", "schaefer (default), fox or pella_tomlinson")
	continuous := app.Bool("continuous", false, "use ASPIC's continuous logistic model")
	depletion := app.Numbers("depletion", 2, "the bounds `LOW,HIGH` of first-year biomass over K (default 1,1)")
	boundsK := app.Numbers("k-bounds", 2, "the bounds `LOW,HIGH` of K")
	bayes := app.Bool("bayes", false, "fit the Bayesian state-space model too, with its risk table")
	priorK := app.Numbers("prior-k", 2, "its lognormal prior of K, as `MEDIAN,LOGSD`")
	priorR := app.Numbers("prior-r", 2, "its lognormal prior of r, as `MEDIAN,LOGSD`")

	app.Run(func(ctx context.Context) error {
		data, o, err := read(app)
		if err != nil {
			return err
		}
		o.Shape, o.Continuous = cmp.Or(production.Shape(*shape), o.Shape), o.Continuous || *continuous
		o.Depletion, o.K = bounds(*depletion, o.Depletion), bounds(*boundsK, o.K)
		o.Replicates, o.Seed, o.Workers, o.Progress = cmp.Or(app.Replicates, o.Replicates), app.Seed, app.Workers, app.Progress
		fit, err := production.Fit(ctx, data, o)
		if err != nil {
			return err
		}
		app.Note(fit.Notes)

		last, v := fit.F.Len()-1, fishref.Defined
		out := cli.Output{
			JSON: cli.Object{"r": fit.R, "k": fit.K, "msy": fit.MSY, "q": fit.Indices[0].Q, "sigma": fit.Sigma, "bmsy": fit.Bmsy, "fmsy": fit.Fmsy, "details": fit},
			Tables: []report.Table{report.MarksTable("fit", app.Labels.Stock+": production model", []report.Mark{
				{Name: "r", Value: v(fit.R)}, {Name: "K", Value: v(fit.K)}, {Name: "MSY", Value: v(fit.MSY)}, {Name: "Fmsy", Value: v(fit.Fmsy)}, {Name: "Sigma", Value: v(fit.Sigma)},
				{Name: "B / Bmsy after the last catch", Value: v(fit.Biomass.Values[last+1] / fit.Bmsy)}, {Name: "Last F / Fmsy", Value: v(fit.F.Values[last] / fit.Fmsy)},
			})},
		}
		if fit.Bootstrap != nil {
			out.Tables = append(out.Tables, spreadTable("bootstrap", "Bootstrap", *fit.Bootstrap))
		}
		var posterior production.Posterior
		if *bayes {
			posterior, err = production.StateSpace(ctx, data, production.StateSpaceOptions{
				Priors: production.Priors{K: lognormal(*priorK), R: lognormal(*priorR)}, Seed: app.Seed, Workers: app.Workers, Progress: app.Progress,
			})
			msy := posterior.MSY.Median
			risks, failure := posterior.RiskTable([]float64{0, 0.5 * msy, 0.75 * msy, msy, 1.25 * msy}, production.RiskOptions{})
			if err = cmp.Or(err, failure); err != nil {
				return err
			}
			app.Note(posterior.Notes)
			table := report.Table{Name: "risks", Title: "After ten years of a constant catch", Header: []string{"Catch", "P(catch > MSY)", "P(B < Bmsy)", "P(B < Blim)", "P(Z > Zmsy)"}}
			for _, r := range risks {
				end := r.Years[len(r.Years)-1]
				table.Rows = append(table.Rows, report.Row("", r.Catch, r.AboveMSY, end.BelowBmsy, end.BelowBlim, end.AboveZmsy)[1:])
			}
			out.JSON["posterior"], out.JSON["risks"], out.Tables = posterior, risks, append(out.Tables, spreadTable("posterior", "Posterior", posterior.Spread), table)
		}
		out.Figures = func(add func(report.Figure, error)) {
			if add(report.Production(fit, app.Labels)); *bayes {
				add(report.ProductionStatus(posterior.Years, app.Labels))
			}
		}
		return app.Show(out)
	})
}

// An ASPIC file begins with its mode, perhaps in UTF-16.
var aspicMode = regexp.MustCompile(`(?i)^[^a-z0-9]*(FIT|BOT|IRF|ASPIC-V)\b`)

func read(app *cli.App) (production.Data, production.Options, error) {
	if info, err := os.Stat(append(app.Paths, "")[0]); err == nil && info.Mode().IsRegular() && info.Size() < 10<<20 {
		content, err := os.ReadFile(app.Paths[0])
		if err == nil && aspicMode.Match(bytes.ReplaceAll(content, []byte{0}, nil)) {
			a, err := production.ReadASPIC(bytes.NewReader(content), app.Paths[0])
			app.Note(a.Notes)
			app.Labels.Stock = cmp.Or(app.Labels.Stock, a.Title)
			return a.Data, a.Options, err
		}
	}
	s, err := app.Stock(simulated.Flatfish)
	if err != nil {
		return production.Data{}, production.Options{}, err
	}
	catch, index, err := app.CatchAndIndex(s)
	return production.Data{Catch: catch, Indices: []production.Index{{Series: index}}}, production.Options{}, err
}

func bounds(given []float64, fallback production.Bounds) production.Bounds {
	if given == nil {
		return fallback
	}
	return production.Bounds{Low: given[0], High: given[1]}
}

func lognormal(given []float64) production.Prior {
	if given == nil {
		return nil
	}
	return distuv.LogNormal{Mu: math.Log(given[0]), Sigma: given[1]}
}

func spreadTable(name, title string, s production.Spread) report.Table {
	t := report.Table{Name: name, Title: title, Header: []string{"Quantity", "5%", "Median", "95%"}}
	for i, d := range []fishref.Distribution{s.R, s.K, s.MSY, s.BOverBmsy, s.FOverFmsy} {
		t.Rows = append(t.Rows, report.Row([]string{"r", "K", "MSY", "B / Bmsy", "F / Fmsy"}[i], d.P05, d.Median, d.P95))
	}
	return t
}
