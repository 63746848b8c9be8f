// Rules compares harvest control rules in a closed loop, one of them written here.
package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
)

// stepper is a user's rule with memory: it moves F by a tenth each year, up if
// SSB is above its target and down if not. Each replicate gets its own copy.
type stepper struct{ f, ceiling, target float64 }

func (r *stepper) Advise(s *hcr.Situation) (risk.Target, error) {
	ssb, err := s.SSB(hcr.AssessmentYear)
	if ssb > r.target {
		r.f = min(r.f*1.1, r.ceiling)
	} else {
		r.f *= 0.9
	}
	return risk.Target{Quantity: risk.F, Value: r.f}, err
}

func main() {
	app := cli.New("rules", "Harvest control rules in a closed loop; by default for North Sea cod, with Blim 70.", 1)
	blim := app.Float64("blim", 0, "Blim (default: from the stock type)")

	app.Run(func(ctx context.Context) error {
		s, err := app.Stock(cli.Cod)
		if err != nil {
			return err
		}
		if len(app.Paths) == 0 {
			*blim = cmp.Or(*blim, 70)
		}
		points, err1 := ices.Derive(ctx, s, ices.Options{Data: app.Data, Blim: *blim, Replicates: app.Replicates, Seed: app.Seed, Workers: app.Workers})
		survivors, notes, err2 := s.Survivors()
		if err := cmp.Or(err1, err2); err != nil {
			return err
		}
		app.Note(points.Notes, notes)
		fmsy, ok := points.Fmsy.Value.Get()
		if !ok {
			return errors.New("the rules need an Fmsy: " + points.Fmsy.Basis)
		}
		limit, trigger := points.Blim.Value.Or(0), points.MSYBtrigger.Value.Or(0)

		advice := hcr.ICESRule{Fmsy: fmsy, Btrigger: trigger, Blim: limit}
		assessment := &hcr.Shortcut{Error: hcr.Noise{SD: 0.2, Rho: 0.5}}
		procedures := []hcr.Procedure{
			{Name: "Status quo F", Rule: hcr.ConstantF{F: survivors.F}},
			{Name: "Constant Fmsy", Rule: hcr.ConstantF{F: fmsy}},
			{Name: "ICES advice rule", Rule: advice},
			{Name: "ICES, 15% limit", Rule: hcr.ChangeLimit{Rule: advice, Down: fishref.Defined(0.15), Up: fishref.Defined(0.15), FreeBelow: limit, FullAbove: trigger}},
			{Name: "ICES, every 3 years", Rule: hcr.MultiYear{Rule: advice, Years: 3}},
			{Name: "Own rule: stepper", Rule: &stepper{f: fmsy, ceiling: points.FmsyUpper.Value.Or(fmsy), target: trigger}},
		}
		for i := range procedures {
			procedures[i].Assessment = assessment
		}
		app.Assume("performance is over the last 20 of 30 years, with an assessment error of 0.2 and an implementation error of 0.1")
		all, err := hcr.Compare(ctx, points.Inputs.Model, risk.Start(survivors), procedures, hcr.Options{
			Implementation: hcr.Noise{SD: 0.1}, Blim: limit, Flim: points.Flim.Value.Or(0), Window: fishref.Range{First: survivors.Year + 12, Last: survivors.Year + 31},
			Replicates: app.Replicates, Seed: app.Seed, Workers: app.Workers, Progress: app.Progress,
		})
		if err != nil {
			return err
		}
		for _, e := range all {
			for _, n := range e.Notes {
				app.Note(fishref.Notes{{Code: n.Code, Text: e.Name + ": " + n.Text}})
			}
		}
		marks := report.Marks{SSB: []report.Mark{{Name: "Blim", Value: points.Blim.Value}}, F: []report.Mark{{Name: "Fmsy", Value: points.Fmsy.Value}}}
		return app.Show(cli.Output{JSON: cli.Object{"rules": all}, Tables: []report.Table{report.PerformanceTable(all)},
			Figures: func(add func(report.Figure, error)) {
				add(report.TradeOffs(all, app.Labels))
				cli.Named(add, "fans", " under the ICES advice rule")(report.Fans(all[2].Years, marks, app.Labels))
			}})
	})
}
