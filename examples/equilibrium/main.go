// Equilibrium runs one long-term scan over F, as EqSim does.
package main

import (
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
)

const (
	defaultSteps = 40
	mostSteps    = 100_000
)

// tabledPoints are those that are printed, and so those that -precision is for.
var tabledPoints = []risk.PointName{
	risk.PointFmsy, risk.PointFmsyLower, risk.PointFmsyUpper, risk.PointMSY,
	risk.PointF05, risk.PointF10, risk.PointF50,
	risk.PointFcrash05, risk.PointFcrash50,
}

func main() {
	app := cli.New("equilibrium", "One long-term scan over F; by default of North Sea cod.", 1)
	var o risk.ScanOptions
	var hockey []float64
	var clip, rho fishref.Value
	app.NumbersVar(&hockey, "hockey", 4,
		"a fixed hockey stick, as `SLOPE,BREAK,SIGMA,RHO` (default: the three-curve bootstrap)")
	app.Float64Var(&o.Fcv, "fcv", 0, "the advice error's innovation sd; ICES uses 0.212")
	app.Float64Var(&o.Fphi, "fphi", 0, "its autocorrelation; ICES uses 0.423")
	app.Float64Var(&o.Blim, "blim", 0, "the SSB whose risk is wanted")
	app.Float64Var(&o.Btrigger, "btrigger", 0, "the SSB below which F is cut")
	app.Float64Var(&o.SSBcv, "ssbcv", 0, "the error in the SSB that the trigger sees")
	fmax := app.Float64("fmax", 0, "the highest F of the grid (default: one that suits the stock)")
	steps := app.Int("steps", defaultSteps, "the number of F values from 0 to -fmax")
	app.ValueVar(&clip, "clip", "limit recruitment errors to so many `sigmas`, or 0 for no limit (default 3)")
	app.ValueVar(&rho, "rho", "the auto`correlation` of recruitment in the bootstrap (default: estimated)")
	app.BoolVar(&app.Data.MeanBiology, "mean-biology", false, "hold biology at its mean")
	app.BoolVar(&app.Data.MeanSelectivity, "mean-selectivity", false, "hold selectivity at its mean")
	app.BoolVar(&o.LikeEqSim, "like-eqsim", false, "take EqSim's time of spawning and its choice of curve")
	app.PrecisionFlags(&o.Precision, &o.MostReplicates, "none")
	app.TakeZero("fcv", "fphi", "btrigger", "ssbcv", "steps")

	app.Run(func(ctx context.Context) error {
		s, in, err := app.Assessment(cli.Cod)
		if err != nil {
			return err
		}
		o.F, err = grid(*fmax, *steps)
		if err != nil {
			return err
		}

		model := in.Model
		model.Clip = clip
		var given []srr.Draw
		if hockey != nil {
			app.Unused("-hockey gives the curve",
				"rho", "pair-years", "leave-out", "paired", "recruits-column", "ssb-column")
			given = []srr.Draw{{
				Model: "hockey",
				Curve: srr.HockeyStick{Slope: hockey[0], Breakpoint: hockey[1]},
				Sigma: hockey[2],
				Rho:   hockey[3],
			}}
			model.Recruitment = given
		} else {
			ensemble, err := srr.Bootstrap(ctx, in.Pairs, nil, srr.BootstrapOptions{
				Replicates: app.Replicates,
				Rho:        rho,
				Seed:       app.Seed,
				Workers:    app.Workers,
			})
			if err != nil {
				return err
			}
			app.Note(ensemble.Notes)
			model.Recruitment = ensemble.Draws
			model.MoreRecruitment = ensemble.More
		}

		if o.Precision > 0 {
			o.PrecisionOf = tabledPoints
		}
		o.Replicates = app.Replicates
		o.Seed = app.Seed
		o.Workers = app.Workers
		o.Progress = app.Progress
		scan, err := risk.Scan(ctx, model, o)
		if err != nil {
			return err
		}
		app.Note(scan.Notes)
		if err := compareWithEqSim(ctx, app, model, in.Schedule, scan); err != nil {
			return err
		}
		return show(app, s.Name, scan, func(f *cli.Figures) { addFigures(app, f, in, scan, given) })
	})
}

// grid returns even steps from 0 to fmax, or nil for the scan's own grid.
func grid(fmax float64, steps int) ([]float64, error) {
	if fmax == 0 && steps == defaultSteps {
		return nil, nil
	}
	if steps < 2 || steps > mostSteps || !(fmax > 0) {
		return nil, errors.New("-steps must be from 2 to 100000, and goes with an -fmax above zero")
	}
	f := make([]float64, steps)
	for i := range f {
		f[i] = fmax * float64(i) / float64(steps-1)
	}
	return f, nil
}

func show(app *cli.App, name string, r risk.ScanResult, figures func(*cli.Figures)) error {
	results := cli.Object{"yield": r.Yield}
	mcErrors := cli.Object{}
	add := func(key string, value fishref.Value, e risk.MCError) {
		results[key] = value
		mcErrors[key] = e.SE
	}
	e := r.MCErrors
	add("fmsy_median_landings", r.Fmsy, e.Fmsy)
	add("fmsy_lower", r.FmsyLower, e.FmsyLower)
	add("fmsy_upper", r.FmsyUpper, e.FmsyUpper)
	add("msy_median_landings", r.MSY, e.MSY)
	add("f05", r.F05, e.F05)
	add("f10", r.F10, e.F10)
	add("f50", r.F50, e.F50)
	add("fcrash05", r.Fcrash05, e.Fcrash05)
	add("fcrash50", r.Fcrash50, e.Fcrash50)
	add("f_mean_yield", r.FMeanYield, e.FMeanYield)

	points := report.ScanPointsTable(r)
	points.Title = name + ": the long term"
	rows := report.ScanTable(r)
	return app.Show(cli.Output{
		JSON: cli.Object{
			"stock":    name,
			"settings": r.Settings,
			"curve":    columnsOf(rows),
			"results":  results,
			"mc_error": mcErrors,
		},
		Tables:  []report.Table{points, rows},
		Figures: figures,
	})
}

func columnsOf(scan report.Table) map[string][]fishref.Value {
	keys := []string{"f", "ssb_p05", "ssb_p50", "ssb_p95", "landings_p50", "catch_p50", "p_below_blim"}
	columns := map[string][]fishref.Value{}
	for _, row := range scan.Rows {
		for j, key := range keys {
			columns[key] = append(columns[key], row[j].Value)
		}
	}
	return columns
}
