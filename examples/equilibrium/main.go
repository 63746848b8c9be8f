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

func main() {
	app := cli.New("equilibrium", "One long-term scan over F; by default of North Sea cod.", 1)
	var o risk.ScanOptions
	var clip, rho fishref.Value
	hockey := app.Numbers("hockey", 4, "a fixed hockey stick, as `SLOPE,BREAK,SIGMA,RHO` (default: the three-curve bootstrap)")
	app.Float64Var(&o.Fcv, "fcv", 0, "the advice error's innovation sd; ICES uses 0.212")
	app.Float64Var(&o.Fphi, "fphi", 0, "its autocorrelation; ICES uses 0.423")
	app.Float64Var(&o.Blim, "blim", 0, "the SSB whose risk is wanted")
	app.Float64Var(&o.Btrigger, "btrigger", 0, "the SSB below which F is cut")
	app.Float64Var(&o.SSBcv, "ssbcv", 0, "the error in the SSB that the trigger sees")
	fmax := app.Float64("fmax", 0, "the highest F of the grid (default: one that suits the stock)")
	steps := app.Int("steps", 40, "the number of F values from 0 to -fmax")
	app.ValueVar(&clip, "clip", "limit recruitment errors to so many `sigmas`, or 0 for no limit (default 3)")
	app.ValueVar(&rho, "rho", "the auto`correlation` of recruitment in the bootstrap (default: estimated)")
	app.BoolVar(&app.Data.MeanBiology, "mean-biology", false, "hold biology at its mean")
	app.BoolVar(&app.Data.MeanSelectivity, "mean-selectivity", false, "hold selectivity at its mean")

	app.Run(func(ctx context.Context) error {
		s, in, err := app.Inputs(cli.Cod)
		if err != nil {
			return err
		}
		model := in.Model
		if h := *hockey; h != nil {
			model.Recruitment = []srr.Draw{{Model: "hockey", Curve: srr.HockeyStick{Slope: h[0], Breakpoint: h[1]}, Sigma: h[2], Rho: h[3]}}
		} else {
			e, err := srr.Bootstrap(ctx, in.Pairs, nil, srr.BootstrapOptions{Replicates: app.Replicates, Rho: rho, Seed: app.Seed, Workers: app.Workers})
			if err != nil {
				return err
			}
			model.Recruitment = e.Draws
		}
		model.Clip = clip

		if *steps < 2 || *steps > 100_000 || !(*fmax >= 0) || (*fmax == 0 && *steps != 40) {
			return errors.New("-steps must be from 2 to 100000, and goes with an -fmax above zero")
		}
		for i := 0; i < *steps && *fmax > 0; i++ {
			o.F = append(o.F, *fmax*float64(i)/float64(*steps-1))
		}
		o.Replicates, o.Seed, o.Workers, o.Progress = app.Replicates, app.Seed, app.Workers, app.Progress
		r, err := risk.Scan(ctx, model, o)
		if err != nil {
			return err
		}
		app.Note(r.Notes)

		points := report.MarksTable("points", s.Name+": the long term", []report.Mark{
			{Name: "Fmsy", Value: r.Fmsy}, {Name: "Fmsy lower", Value: r.FmsyLower}, {Name: "Fmsy upper", Value: r.FmsyUpper}, {Name: "MSY", Value: r.MSY},
			{Name: "F at 5% risk", Value: r.F05}, {Name: "F at 10% risk", Value: r.F10}, {Name: "F at 50% risk", Value: r.F50},
			{Name: "Fcrash05", Value: r.Fcrash05}, {Name: "Fcrash50", Value: r.Fcrash50},
		})
		return app.Show(cli.Output{
			JSON: cli.Object{"stock": s.Name, "settings": r.Settings, "curve": curve(r), "results": cli.Object{
				"fmsy_median_landings": r.Fmsy, "fmsy_lower": r.FmsyLower, "fmsy_upper": r.FmsyUpper, "msy_median_landings": r.MSY,
				"f05": r.F05, "f10": r.F10, "f50": r.F50, "fcrash05": r.Fcrash05, "fcrash50": r.Fcrash50, "f_mean_yield": r.FMeanYield, "yield": r.Yield,
			}},
			Tables:  []report.Table{points, report.ScanTable(r)},
			Figures: func(add func(report.Figure, error)) { add(report.Scan(r, in.History, app.Labels)) },
		})
	})
}

// curve returns the columns of the scan's table.
func curve(r risk.ScanResult) map[string][]fishref.Value {
	columns := map[string][]fishref.Value{}
	for _, row := range report.ScanTable(r).Rows {
		for j, key := range []string{"f", "ssb_p05", "ssb_p50", "ssb_p95", "landings_p50", "catch_p50", "p_below_blim"} {
			columns[key] = append(columns[key], row[j].Value)
		}
	}
	return columns
}
