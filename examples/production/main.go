// Production fits a surplus-production model to a catch and an index.
package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"regexp"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/report"
)

func main() {
	const about = "A production model, from a table or an ASPIC input file; by default on a simulated stock."
	app := cli.New("production", about, 2)
	var depletion []float64
	var priors priorFlags
	var advice production.AdviceOptions
	var indexTiming fishref.Value
	shape := app.String("shape", "", "schaefer (default), fox or pella_tomlinson")
	continuous := app.Bool("continuous", false, "use ASPIC's continuous logistic model")
	app.NumbersVar(&depletion, "depletion", 2, "the bounds `LOW,HIGH` of first-year biomass over K (default 1,1)")
	app.NumbersVar(&priors.kBounds, "k-bounds", 2, "the bounds `LOW,HIGH` of K")
	app.IndexTimingVar(&indexTiming)
	app.Lookup("index-column").Usage = "the `headers` of the index columns, with commas between them"
	bayes := app.Bool("bayes", false, "fit the Bayesian state-space model too, with its risk table and catch advice")
	app.NumbersVar(&priors.k, "prior-k", 2, "its lognormal prior of K, as `MEDIAN,LOGSD`")
	app.NumbersVar(&priors.r, "prior-r", 2, "its lognormal prior of r, as `MEDIAN,LOGSD`")
	adviceFlags(app, &advice)
	app.TakeZero("replicates")

	app.Run(func(ctx context.Context) error {
		data, o, err := read(app)
		if err != nil {
			return err
		}

		// A flag overrides what an ASPIC file says.
		if err := timeIndices(&data, indexTiming); err != nil {
			return err
		}
		o.Shape = cmp.Or(production.Shape(*shape), o.Shape)
		if slices.Equal(depletion, []float64{0, 0}) || slices.Equal(priors.kBounds, []float64{0, 0}) {
			app.Assume("bounds of 0,0 stand for the default")
		}
		o.Depletion = bounds(depletion, o.Depletion)
		o.K = bounds(priors.kBounds, o.K)
		if app.Given("continuous") {
			o.Continuous = *continuous
		}
		if app.Given("replicates") {
			o.Replicates = app.Replicates
		}
		if app.Given("seed") || o.Seed == 0 {
			o.Seed = app.Seed
		}
		o.Workers = app.Workers
		o.Progress = app.Progress

		fit, err := production.Fit(ctx, data, o)
		if err != nil {
			return err
		}
		app.Note(app.InFlags(fit.Notes))
		out := outputOf(fit, app.Labels)

		if *bayes {
			if err := addPosterior(ctx, app, &out, data, o, priors, advice); err != nil {
				return err
			}
			return app.Show(out)
		}
		app.Unused("there is no -bayes", "prior-k", "prior-r", "advice-year", "intermediate-catch", "quantile")
		if o.Replicates == 0 {
			app.Unused("there is no bootstrap without -replicates", "seed")
		}
		return app.Show(out)
	})
}

func read(app *cli.App) (production.Data, production.Options, error) {
	content := aspicFile(app.Paths)
	if content == nil {
		series, err := app.CatchAndIndices(simulated.Flatfish)
		if err != nil {
			return production.Data{}, production.Options{}, err
		}
		data := production.Data{Catch: series.Catch}
		for _, index := range series.Indices {
			data.Indices = append(data.Indices, production.Index{Name: index.Name, Series: index.Series})
		}
		return data, production.Options{}, nil
	}
	if len(app.Paths) > 1 {
		err := errors.New("an ASPIC file holds all of its series, and takes no second path")
		return production.Data{}, production.Options{}, err
	}
	app.NoStock("this is an ASPIC file")
	aspic, err := production.ReadASPIC(bytes.NewReader(content), app.Paths[0])
	app.Note(aspic.Notes)
	if err != nil {
		return production.Data{}, production.Options{}, err
	}
	app.Labels.Stock = cmp.Or(app.Labels.Stock, aspic.Title)
	return aspic.Data, aspic.Options, nil
}

// An ASPIC file begins with its mode, perhaps in UTF-16.
var aspicMode = regexp.MustCompile(`(?i)^[^a-z0-9]*(FIT|BOT|IRF|ASPIC-V)\b`)

// aspicFile returns the content of the first path, if that is an ASPIC file.
func aspicFile(paths []string) []byte {
	const largest = 10 << 20 // bytes; far more than any ASPIC file has
	if len(paths) == 0 {
		return nil
	}
	info, err := os.Stat(paths[0])
	if err != nil || !info.Mode().IsRegular() || info.Size() >= largest {
		return nil
	}
	content, err := os.ReadFile(paths[0])
	if err != nil || !aspicMode.Match(bytes.ReplaceAll(content, []byte{0}, nil)) {
		return nil
	}
	return content
}

func bounds(given []float64, fallback production.Bounds) production.Bounds {
	if given == nil {
		return fallback
	}
	return production.Bounds{Low: given[0], High: given[1]}
}

func outputOf(fit production.Result, labels report.Labels) cli.Output {
	// Biomass is at the start of each year, so it has one year more than F.
	last := fit.F.Len() - 1
	points := cli.NewPoints()
	points.Add("r", "r", fishref.Defined(fit.R))
	points.Add("k", "K", fishref.Defined(fit.K))
	points.Add("msy", "MSY", fishref.Defined(fit.MSY))
	points.Add("fmsy", "Fmsy", fishref.Defined(fit.Fmsy))
	points.Add("sigma", "Sigma", fishref.Defined(fit.Sigma))
	points.AddToTable("B / Bmsy after the last catch", fishref.Defined(fit.Biomass.Values[last+1]/fit.Bmsy))
	points.AddToTable("Last F / Fmsy", fishref.Defined(fit.F.Values[last]/fit.Fmsy))
	points.JSON["q"] = fit.Indices[0].Q
	points.JSON["bmsy"] = fit.Bmsy
	points.JSON["details"] = fit

	out := cli.Output{
		JSON:    points.JSON,
		Tables:  []report.Table{report.MarksTable("fit", labels.Stock+": production model", points.Marks)},
		Figures: func(f *cli.Figures) { f.Add(report.Production(fit, labels)) },
	}
	if fit.Bootstrap != nil {
		out.Tables = append(out.Tables, spreadTable("bootstrap", "Bootstrap", *fit.Bootstrap))
	}
	return out
}

func spreadTable(name, title string, s production.Spread) report.Table {
	row := func(quantity string, d fishref.Distribution) []report.Cell {
		return report.Row(quantity, d.P05, d.Median, d.P95)
	}
	return report.Table{
		Name:   name,
		Title:  title,
		Header: []string{"Quantity", "5%", "Median", "95%"},
		Rows: [][]report.Cell{
			row("r", s.R),
			row("K", s.K),
			row("MSY", s.MSY),
			row("B / Bmsy", s.BOverBmsy),
			row("F / Fmsy", s.FOverFmsy),
		},
	}
}
