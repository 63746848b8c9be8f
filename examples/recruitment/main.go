// Recruitment fits every stock-recruit model to a stock, and checks the best.
package main

import (
	"cmp"
	"context"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

func main() {
	app := cli.New("recruitment", "Stock-recruit fits; by default to North Sea cod.", 1)
	knots := app.Int("knots", 20, "the NSR spline's knots")
	df := app.Float64("df", 0, "its degrees of freedom (default: by GCV)")

	app.Run(func(context.Context) error {
		s, pairs, err := app.Pairs(cli.Cod)
		if err != nil {
			return err
		}
		models := []srr.Model{
			srr.HockeyStickModel{}, srr.RickerModel{}, srr.BevertonHoltModel{}, srr.NSRModel{Knots: *knots, DF: *df},
			srr.SmoothHockeyStickModel{}, srr.ShepherdModel{}, srr.KernelModel{}, srr.ConstantModel{},
		}
		weights, err := srr.AICWeights(pairs, models)
		if err != nil {
			return err
		}

		out := cli.Object{"pairs": pairs.Len(), "recruit_age": s.RecruitAge}
		if s.RecruitAge == nil && !s.Paired {
			out["recruit_age"] = s.Ages().First
		}
		table := report.Table{Name: "fits", Title: s.Name + ": stock-recruit fits", Header: []string{"Model", "Sigma", "Rho", "Log-likelihood", "df", "AIC", "AIC weight", "Parameters"}}
		var fits []srr.Fit[srr.Curve]
		var curves []srr.Draw
		for i, m := range models {
			fit, err := m.Fit(pairs)
			if err != nil {
				return err
			}
			fits, curves = append(fits, fit), append(curves, fit.Draw())
			app.Note(fit.Notes)
			object, text := describe(fit, pairs)
			out[fit.Model] = object
			table.Rows = append(table.Rows, append(report.Row(fit.Model, fit.Sigma, fit.Rho, fit.LogLik, fit.Parameters, fit.AIC, weights[i]), report.Word(text)))
		}

		best := slices.MinFunc(fits, func(a, b srr.Fit[srr.Curve]) int { return cmp.Compare(a.AIC, b.AIC) })
		checks, failure := srr.Diagnose(pairs, best.Curve, srr.DiagnoseOptions{})
		if failure == nil {
			out["diagnostics"] = checks
			app.Note(checks.Notes)
		}
		return app.Show(cli.Output{JSON: out, Tables: []report.Table{table}, Figures: func(add func(report.Figure, error)) {
			add(report.StockRecruit(pairs, report.Overlay{Curves: curves[:4], Band: []srr.Draw{best.Draw()}}, app.Labels))
			if failure == nil {
				cli.Named(add, "residuals", " about the "+best.Model+" curve")(report.Residuals(pairs, checks, app.Labels))
			}
		}})
	})
}

// describe returns a fit for JSON, and its parameters in words.
func describe(fit srr.Fit[srr.Curve], pairs srr.Data) (object cli.Object, text string) {
	atEdge := fit.Notes.Has(fishref.NoteBoundary)
	object = cli.Object{"sigma": fit.Sigma, "rho": fit.Rho, "loglik": fit.LogLik, "aic": fit.AIC, "aicc": fit.AICc, "edf": fit.Parameters, "mse": fit.MSE, "gcv": fit.GCV, "at_edge": atEdge}
	add := func(key string, v fishref.Value) {
		if object[key] = v; text != "" {
			text += ", "
		}
		text += key + " " + report.Optional(v).Text
	}
	switch c := fit.Curve.(type) {
	case srr.HockeyStick:
		add("slope", fishref.Defined(c.Slope))
		add("breakpoint", fishref.Defined(c.Breakpoint))
		object["alternatives"] = fit.Alternatives
	case srr.SmoothHockeyStick:
		add("slope", fishref.Defined(c.Slope))
		add("breakpoint", fishref.Defined(c.Breakpoint))
	case srr.Ricker:
		add("a", fishref.Defined(c.A))
		add("b", fishref.Defined(c.B))
	case srr.BevertonHolt:
		// At either limit the usual two parameters describe no curve; the inverses do.
		object["inverse_slope"], object["inverse_asymptote"] = c.InverseSlope, c.InverseAsymptote
		if atEdge {
			object["asymptote"], object["half_ssb"], text = nil, nil, "at its limit; see the note"
			break
		}
		add("asymptote", c.Asymptote())
		add("half_ssb", c.HalfSSB())
	case srr.Shepherd:
		add("slope", fishref.Defined(c.Slope))
		add("threshold", fishref.Defined(c.Threshold))
		add("gamma", fishref.Defined(c.Gamma))
	case srr.Constant:
		add("recruits", fishref.Defined(c.Recruits))
	case srr.NSR:
		add("knots", fishref.Defined(float64(len(c.Coefficients))))
		var ssb, recruits []float64
		for _, p := range []float64{0.1, 0.3, 0.5, 0.7, 0.9} {
			at, _ := dls.QuantilePoint(fishref.NewSeries(1, pairs.SSB), p, fishref.Range{}) // the pairs are valid
			ssb, recruits = append(ssb, at), append(recruits, c.Recruitment(at))
		}
		object["ssb"], object["recruits"] = ssb, recruits
	}
	return object, text
}
