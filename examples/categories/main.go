// Categories repeats the study in section 3.1 of ICES (2013): does advice grow
// more cautious as data are taken away? There is no feedback, so all three
// categories advise on the very same histories.
package main

import (
	"cmp"
	"context"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/sample"
	"github.com/fishref/fishref/stock/xsa"
)

const past, future = 15, 30

func main() {
	app := cli.New("categories", "Advice from ICES categories 1, 2 and 3 on the same simulated cod-like stock.", 0)
	app.Run(func(ctx context.Context) error {
		schedules, _, err1 := sample.Cod().Schedules(stock.ScheduleOptions{})
		if err1 != nil {
			return err1
		}
		unfished, err1 := schedules[0].At(0)
		curve, err2 := srr.RickerFromSteepness(0.9, 500, unfished.SPR)
		msy, err3 := refpoints.MSY(schedules[0], curve)
		if err := cmp.Or(err1, err2, err3); err != nil {
			return err
		}
		model := risk.Model{Biology: schedules, Recruitment: []srr.Draw{{Curve: curve, Sigma: 0.5}}}

		assessment, trigger := hcr.XSA{Options: xsa.Options{ShrinkSE: 0.5, Tolerance: 1e-4}}, msy.SSB/2
		categories := []hcr.Procedure{
			{Name: "category 1", Rule: hcr.ICESRule{Fmsy: msy.F, Btrigger: trigger}, Assessment: assessment},
			{Name: "category 2", Rule: dls.Category2{Btrigger: trigger}, Assessment: assessment},
			{Name: "category 3", Rule: dls.InLoop(dls.IndexRule{FromCatch: true, Buffer: true, BufferWaived: 1.5})},
		}
		table := report.Table{Name: "ratios", Title: "Simulated cod: the median ratio of advice, which is above 1 if fewer data give more caution",
			Header: []string{"History", "Catchability", "1 over 2", "1 over 3", "2 over 3", "Not converged"}}
		panels := []report.SpreadPanel{{Axis: "Advice of category 1 over 2"}, {Axis: "Advice of category 1 over 3"}, {Axis: "Advice of category 2 over 3"}}
		var results []cli.Object
		for _, history := range []struct {
			name     string
			from, to float64
		}{{"well managed", 1, 1}, {"becoming overfished", 1, 2}, {"overfished", 2, 2}, {"recovering", 2, 1}} {
			for q, catchability := range []string{"constant", "rising"} {
				start, err := risk.EquilibriumStart(model, history.from*msy.F)
				if err != nil {
					return err
				}
				o := hcr.Options{
					StatusQuo: true, KeepRuns: true, Replicates: cmp.Or(app.Replicates, 50), Seed: app.Seed, Workers: app.Workers,
					// Rising catchability goes from 0.7 to 1 over the 30 years.
					Sampling: hcr.Sampling{CatchAtAgeSD: 0.1, SurveyAtAgeSD: 0.3, CatchabilityTrend: float64(q) * 0.0119},
				}
				for year := -past; year < future; year++ {
					f := msy.F * (history.from + (history.to-history.from)*min(max(float64(year-9)/10, 0), 1))
					if year < 0 {
						o.History = append(o.History, f)
					} else {
						o.FixedF = append(o.FixedF, f)
					}
				}
				var advice [3][]float64
				failures := 0
				for i, p := range categories {
					o.UnreportedDiscards = i == 1
					e, err := hcr.Evaluate(ctx, model, start, p, o)
					if err != nil {
						return fmt.Errorf("%s, %s: %w", p.Name, history.name, err)
					}
					advice[i], failures = asCatch(e), failures+e.NotConverged
				}
				var ratios [3]fishref.Distribution
				for i, pair := range [][2]int{{0, 1}, {0, 2}, {1, 2}} {
					var xs []float64
					for k, x := range advice[pair[0]] {
						xs = append(xs, x/advice[pair[1]][k])
					}
					if ratios[i], err = risk.DistributionOf(xs); err != nil {
						return err
					}
					panels[i].Spreads = append(panels[i].Spreads, report.Spread{Name: history.name + ", q " + catchability, Distribution: ratios[i]})
				}
				table.Rows = append(table.Rows, append([]report.Cell{report.Word(history.name)}, report.Row(catchability, ratios[0].Median, ratios[1].Median, ratios[2].Median, float64(failures))...))
				results = append(results, cli.Object{"history": history.name, "catchability": catchability, "one_over_two": ratios[0], "one_over_three": ratios[1], "two_over_three": ratios[2], "not_converged": failures})
				app.Progress(len(results), 8)
			}
		}
		return app.Show(cli.Output{JSON: cli.Object{"results": results}, Tables: []report.Table{table},
			Figures: func(add func(report.Figure, error)) {
				add(report.Spreads("Simulated cod: ratios of advice", panels, app.Labels))
			}})
	})
}

// asCatch lists all advice. Category 2 sees and advises on landings alone, so its
// advice is raised by the discards of its last data year.
func asCatch(e hcr.Evaluation) (advice []float64) {
	for _, run := range e.Runs {
		for t, x := range run.Advice.Values {
			if e.Settings.UnreportedDiscards {
				x *= run.Catch[past+t-2] / run.Landings[past+t-2]
			}
			advice = append(advice, x)
		}
	}
	return advice
}
