// Rules compares harvest control rules in a closed loop, one of them written here.
package main

import (
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
)

// codBlim is in thousand tonnes, as the sample is.
const codBlim = 70

// The rules begin after the years that are already decided, and are judged once
// the stock has had time to settle under them.
const (
	decidedYears  = 2
	settlingYears = 10
	managedYears  = 30 // the closed loop's default
)

// stepper is a user's rule with memory: it moves F by a tenth each year, up if
// SSB is above its target and down if not. Each replicate gets its own copy.
type stepper struct{ f, ceiling, target float64 }

func (r *stepper) Advise(s *hcr.Situation) (risk.Target, error) {
	const step = 0.1
	ssb, err := s.SSB(hcr.AssessmentYear)
	if err != nil {
		return risk.Target{}, err
	}
	if ssb > r.target {
		r.f = min(r.f*(1+step), r.ceiling)
	} else {
		r.f *= 1 - step
	}
	return risk.Target{Quantity: risk.F, Value: r.f}, nil
}

func main() {
	app := cli.New("rules", "Harvest control rules in a closed loop; by default for North Sea cod, with Blim 70.", 1)
	app.PoolsIterations = true
	app.UsesLowestSSB = true
	blim := app.Float64("blim", 0, "Blim (default: from the stock type)")

	app.Run(func(ctx context.Context) error {
		s, _, err := app.Assessment(cli.Cod)
		if err != nil {
			return err
		}
		if len(app.Paths) == 0 && *blim == 0 {
			*blim = codBlim
		}
		points, err := ices.Derive(ctx, s, ices.Options{
			Data:       app.Data,
			Blim:       *blim,
			Replicates: app.Replicates,
			Seed:       app.Seed,
			Workers:    app.Workers,
		})
		if err != nil {
			return err
		}
		app.Note(points.Notes)
		start, err := app.Start(s)
		if err != nil {
			return err
		}
		if !points.Fmsy.Value.IsDefined() {
			return errors.New("the rules need an Fmsy: " + points.Fmsy.Basis)
		}

		app.Assume("performance is over the last 20 of 30 years, " +
			"with an assessment error of 0.2 and an implementation error of 0.1")
		begins := start.Year + decidedYears
		all, err := hcr.Compare(ctx, points.Inputs.Model, start, procedures(points, start.F), hcr.Options{
			Implementation: hcr.Noise{SD: 0.1},
			Blim:           points.Blim.Value.Or(0),
			Flim:           points.Flim.Value.Or(0),
			Window:         fishref.Range{First: begins + settlingYears, Last: begins + managedYears - 1},
			Replicates:     app.Replicates,
			Seed:           app.Seed,
			Workers:        app.Workers,
			Progress:       app.Progress,
		})
		if err != nil {
			return err
		}
		for _, e := range all {
			app.NoteOn(e.Name, e.Notes)
		}
		return show(app, points, start, all)
	})
}

// icesRule is the place of the ICES advice rule among the procedures.
const icesRule = 2

func procedures(points ices.Result, statusQuo float64) []hcr.Procedure {
	fmsy := points.Fmsy.Value.Or(0)
	blim := points.Blim.Value.Or(0)
	trigger := points.MSYBtrigger.Value.Or(0)
	advice := hcr.ICESRule{Fmsy: fmsy, Btrigger: trigger, Blim: blim}
	limited := hcr.ChangeLimit{
		Rule:      advice,
		Down:      fishref.Defined(0.15),
		Up:        fishref.Defined(0.15),
		FreeBelow: blim,
		FullAbove: trigger,
	}
	own := &stepper{f: fmsy, ceiling: points.FmsyUpper.Value.Or(fmsy), target: trigger}
	all := []hcr.Procedure{
		{Name: "Status quo F", Rule: hcr.ConstantF{F: statusQuo}},
		{Name: "Constant Fmsy", Rule: hcr.ConstantF{F: fmsy}},
		{Name: "ICES advice rule", Rule: advice},
		{Name: "ICES, 15% limit", Rule: limited},
		{Name: "ICES, every 3 years", Rule: hcr.MultiYear{Rule: advice, Years: 3}},
		{Name: "Own rule: stepper", Rule: own},
	}
	for i := range all {
		all[i].Assessment = &hcr.Shortcut{Error: hcr.Noise{SD: 0.2, Rho: 0.5}}
	}
	return all
}

func show(app *cli.App, points ices.Result, start risk.Start, all []hcr.Evaluation) error {
	marks := report.Marks{
		SSB: []report.Mark{{Name: "Blim", Value: points.Blim.Value}},
		F:   []report.Mark{{Name: "Fmsy", Value: points.Fmsy.Value}},
	}
	return app.Show(cli.Output{
		JSON:   cli.Object{"rules": all},
		Tables: []report.Table{report.PerformanceTable(all)},
		Figures: func(f *cli.Figures) {
			f.Add(report.TradeOffs(all, app.Labels))
			f.Add(report.Fans(all[icesRule].Years, marks, app.Labels))
			f.Rename("fans", " under the ICES advice rule")
			addDiagram(app, f, points, start)
		},
	})
}
