// Rule-trial repeats the study of HCR1 to HCR4 in section 3.2 of ICES (2013), on
// a stock built from its growth parameters.
package main

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls"
	"github.com/fishref/fishref/dls/lifehistory"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/hcr"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// The study's spans, in years.
const (
	developing  = 15
	overfishing = 25
	managed     = 25
	surveyed    = 10 // before the rule begins
)

const defaultReplicates = 200

// A trial is one history of F, and how each rule did after it.
type trial struct {
	name        string
	history     []float64
	evaluations []hcr.Evaluation
}

func main() {
	app := cli.New("rule-trial", "Four data-limited rules on a simulated stock, after two histories of overfishing.", 0)
	var traits lifehistory.Traits
	var lc fishref.Value
	app.Float64Var(&traits.Linf, "linf", 50, "the asymptotic length, in cm")
	app.Float64Var(&traits.K, "k", 0, "the growth rate (default: from Linf)")
	sigma := app.Float64("sigma", 0, "the sd of log recruitment; the study had none")
	app.ValueVar(&lc, "lc", "the `length` at first capture (default: that of the first age, as in the study)")
	app.TakeZero("sigma", "linf")

	app.Run(func(ctx context.Context) error {
		life, err := lifehistory.Build(traits)
		if err != nil {
			return err
		}
		model, err := life.Model(*sigma, 0)
		if err != nil {
			return err
		}
		msy, err := refpoints.MSY(life.Schedule, life.Curve)
		if err != nil {
			return err
		}
		unfished, err := risk.EquilibriumStart(model, 0)
		if err != nil {
			return err
		}
		lref, err := dls.Lref(lc.Or(life.LengthAtAge[0]), traits.Linf)
		if err != nil {
			return err
		}

		// F rises from nothing to twice Fmsy, and then perhaps stays there.
		highestF := 2 * msy.F
		var rise []float64
		for year := range developing {
			rise = append(rise, highestF*float64(year)/(developing-1))
		}
		plateau := slices.Repeat([]float64{highestF}, overfishing)
		trials := []trial{
			{name: "development", history: rise},
			{name: "overexploitation", history: slices.Concat(rise, plateau)},
		}
		for i := range trials {
			t := &trials[i]
			t.evaluations, err = hcr.Compare(ctx, model, unfished, t.procedures(lref), hcr.Options{
				History:    t.history,
				Years:      managed,
				Sampling:   hcr.Sampling{Survey: trawl(life), SurveyAtAgeSD: 0.2, LengthAtAge: life.LengthAtAge},
				Replicates: cmp.Or(app.Replicates, defaultReplicates),
				Seed:       app.Seed,
				Workers:    app.Workers,
			})
			if err != nil {
				return err
			}
			for _, e := range t.evaluations {
				app.NoteOn(e.Name+" after "+t.name, e.Notes)
			}
		}
		return show(app, life.Traits, msy, trials)
	})
}

// trawl is the study's survey: it is made in the first quarter, and its
// catchability levels off with age.
func trawl(life lifehistory.Stock) risk.Survey {
	survey := risk.Survey{Timing: 0.25}
	for i := range life.LengthAtAge {
		age := float64(i + 1)
		survey.Catchability = append(survey.Catchability, math.Exp(-math.Exp(-math.Exp(0.2*age))))
	}
	return survey
}

// A lateSurvey gives its rule an index that starts in one year, and grows from there.
type lateSurvey struct {
	rule      dls.Rule
	firstYear int
}

func (l lateSurvey) Apply(h dls.History) (dls.Advice, error) {
	h.Index = h.Index.Within(fishref.Range{First: l.firstYear, Last: h.Index.Span().Last})
	return l.rule.Apply(h)
}

func (t trial) procedures(lref float64) []hcr.Procedure {
	inLoop := func(rule dls.TrendRule) hcr.Rule {
		return dls.InLoop(lateSurvey{rule: rule, firstYear: len(t.history) - surveyed + 1})
	}
	return []hcr.Procedure{
		{Name: "HCR1", Rule: inLoop(dls.TrendRule{})},
		{Name: "HCR2", Rule: inLoop(dls.TrendRule{Lref: lref})},
		{Name: "HCR3", Rule: inLoop(dls.TrendRule{Interval: true})},
		{Name: "HCR4", Rule: inLoop(dls.TrendRule{Interval: true, Lref: lref})},
	}
}

func show(app *cli.App, traits lifehistory.Traits, msy refpoints.Equilibrium, trials []trial) error {
	table := report.Table{
		Name:  "trial",
		Title: "Simulated stock: medians when the rule begins, and after 25 years",
		Header: []string{
			"History", "Rule",
			"SSB/Bmsy before", "SSB/Bmsy after", "F/Fmsy after", "Catch/MSY after", "Catch change", "Above Bmsy",
		},
	}
	var results []cli.Object
	for _, t := range trials {
		for _, e := range t.evaluations {
			end := e.Years[len(e.Years)-1]
			before := e.Years[len(t.history)].SSB.Median / msy.SSB
			after := end.SSB.Median / msy.SSB
			verdict := "no"
			if after > 1 {
				verdict = "yes"
			}
			table.Rows = append(table.Rows, []report.Cell{
				report.Word(t.name),
				report.Word(e.Name),
				report.Number(before),
				report.Number(after),
				report.Number(end.F.Median / msy.F),
				report.Number(end.Catch.Median / msy.Yield),
				report.Number(e.Performance.CatchVariability.Value),
				report.Word(verdict),
			})
			results = append(results, cli.Object{
				"history":     t.name,
				"rule":        e.Name,
				"ssb_before":  before,
				"ssb_after":   after,
				"performance": e.Performance,
			})
		}
	}
	return app.Show(cli.Output{
		JSON:   cli.Object{"traits": traits, "msy": msy, "results": results},
		Tables: []report.Table{table},
		Figures: func(f *cli.Figures) {
			for _, t := range trials {
				title := "Simulated stock after " + t.name + "; the rules begin in year 1"
				f.Add(report.Series(title, "Median SSB / Bmsy", t.paths(msy.SSB), app.Labels))
				f.Rename(t.name, "")
			}
		},
	})
}

// paths returns each rule's median SSB over Bmsy.
func (t trial) paths(bmsy float64) (paths []stock.Column) {
	for _, e := range t.evaluations {
		var ssb []float64
		for _, y := range e.Years {
			ssb = append(ssb, y.SSB.Median/bmsy)
		}
		paths = append(paths, stock.Column{Name: e.Name, Series: fishref.NewSeries(1-len(t.history), ssb)})
	}
	return paths
}
