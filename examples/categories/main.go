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

// The years before the advice begins, and those with advice.
const (
	past   = 15
	future = 30
)

const defaultReplicates = 100 // as in the study

// A history takes F from one multiple of Fmsy to another.
type history struct {
	name     string
	from, to float64
}

var histories = []history{
	{name: "well managed", from: 1, to: 1},
	{name: "becoming overfished", from: 1, to: 2},
	{name: "overfished", from: 2, to: 2},
	{name: "recovering", from: 2, to: 1},
}

// A catchability is the survey's, with its yearly trend.
type catchability struct {
	name  string
	trend float64
}

var catchabilities = []catchability{
	{name: "constant"},
	{name: "rising", trend: 0.0119}, // from 0.7 to 1 over the 30 years
}

// A result holds the ratios of advice between the categories in one scenario.
type result struct {
	history, catchability                  string
	oneOverTwo, oneOverThree, twoOverThree fishref.Distribution
	notConverged                           int
}

func main() {
	app := cli.New("categories", "Advice from ICES categories 1, 2 and 3 on the same simulated cod-like stock.", 0)

	app.Run(func(ctx context.Context) error {
		cod, err := newStudy()
		if err != nil {
			return err
		}
		var results []result
		for _, h := range histories {
			for _, q := range catchabilities {
				r, err := cod.run(ctx, app, h, q)
				if err != nil {
					return err
				}
				results = append(results, r)
				app.Progress(len(results), len(histories)*len(catchabilities))
			}
		}
		return show(app, results)
	})
}

type study struct {
	model      risk.Model
	fmsy       float64
	categories [3]hcr.Procedure
}

func newStudy() (study, error) {
	schedules, _, err := sample.Cod().Schedules(stock.ScheduleOptions{})
	if err != nil {
		return study{}, err
	}
	unfished, err := schedules[0].At(0)
	if err != nil {
		return study{}, err
	}
	// R0 only sets the scale, which no ratio depends on.
	const steepness, r0 = 0.9, 500
	curve, err := srr.RickerFromSteepness(steepness, r0, unfished.SPR)
	if err != nil {
		return study{}, err
	}
	msy, err := refpoints.MSY(schedules[0], curve)
	if err != nil {
		return study{}, err
	}

	assessment := hcr.XSA{Options: xsa.Options{ShrinkSE: 0.5, Tolerance: 1e-4}}
	trigger := msy.SSB / 2
	return study{
		model: risk.Model{Biology: schedules, Recruitment: []srr.Draw{{Curve: curve, Sigma: 0.5}}},
		fmsy:  msy.F,
		categories: [3]hcr.Procedure{
			{Name: "category 1", Rule: hcr.ICESRule{Fmsy: msy.F, Btrigger: trigger}, Assessment: assessment},
			{Name: "category 2", Rule: dls.Category2{Btrigger: trigger}, Assessment: assessment},
			{Name: "category 3", Rule: dls.InLoop(dls.IndexRule{FromCatch: true, Buffer: true, BufferWaived: 1.5})},
		},
	}, nil
}

// path returns F in every year. It changes over the middle ten years of advice.
func (h history) path(fmsy float64) (f []float64) {
	const lastSteadyYear, changingYears = 9, 10
	for year := -past; year < future; year++ {
		changed := min(max(float64(year-lastSteadyYear)/changingYears, 0), 1)
		f = append(f, fmsy*(h.from+(h.to-h.from)*changed))
	}
	return f
}

func (s study) run(ctx context.Context, app *cli.App, h history, q catchability) (result, error) {
	start, err := risk.EquilibriumStart(s.model, h.from*s.fmsy)
	if err != nil {
		return result{}, err
	}
	f := h.path(s.fmsy)
	o := hcr.Options{
		History:    f[:past],
		FixedF:     f[past:],
		StatusQuo:  true,
		Sampling:   hcr.Sampling{CatchAtAgeSD: 0.1, SurveyAtAgeSD: 0.3, CatchabilityTrend: q.trend},
		KeepRuns:   true,
		Replicates: cmp.Or(app.Replicates, defaultReplicates),
		Seed:       app.Seed,
		Workers:    app.Workers,
	}

	r := result{history: h.name, catchability: q.name}
	var advice [3][]float64
	for i, p := range s.categories {
		_, seesOnlyLandings := p.Rule.(dls.Category2)
		o.UnreportedDiscards = seesOnlyLandings
		e, err := hcr.Evaluate(ctx, s.model, start, p, o)
		if err != nil {
			return result{}, fmt.Errorf("%s, %s: %w", p.Name, h.name, err)
		}
		advice[i] = allAdvice(e)
		r.notConverged += e.NotConverged
	}

	r.oneOverTwo, err = ratio(advice[0], advice[1])
	if err != nil {
		return result{}, err
	}
	r.oneOverThree, err = ratio(advice[0], advice[2])
	if err != nil {
		return result{}, err
	}
	r.twoOverThree, err = ratio(advice[1], advice[2])
	if err != nil {
		return result{}, err
	}
	return r, nil
}

// allAdvice lists the advice as it was given. That of category 2 is on landings,
// which are all that it sees.
func allAdvice(e hcr.Evaluation) (advice []float64) {
	for _, run := range e.Runs {
		advice = append(advice, run.Advice.Values...)
	}
	return advice
}

func ratio(over, under []float64) (fishref.Distribution, error) {
	ratios := make([]float64, len(over))
	for i := range ratios {
		ratios[i] = over[i] / under[i]
	}
	return risk.DistributionOf(ratios)
}

func show(app *cli.App, results []result) error {
	table := report.Table{
		Name:   "ratios",
		Title:  "Simulated cod: the median ratio of advice, which is above 1 if fewer data give more caution",
		Header: []string{"History", "Catchability", "1 over 2", "1 over 3", "2 over 3", "Not converged"},
	}
	panels := []report.SpreadPanel{
		{Axis: "Advice of category 1 over 2"},
		{Axis: "Advice of category 1 over 3"},
		{Axis: "Advice of category 2 over 3"},
	}
	var objects []cli.Object
	for _, r := range results {
		table.Rows = append(table.Rows, []report.Cell{
			report.Word(r.history),
			report.Word(r.catchability),
			report.Number(r.oneOverTwo.Median),
			report.Number(r.oneOverThree.Median),
			report.Number(r.twoOverThree.Median),
			report.Number(float64(r.notConverged)),
		})
		for i, d := range []fishref.Distribution{r.oneOverTwo, r.oneOverThree, r.twoOverThree} {
			spread := report.Spread{Name: r.history + ", q " + r.catchability, Distribution: d}
			panels[i].Spreads = append(panels[i].Spreads, spread)
		}
		objects = append(objects, cli.Object{
			"history":        r.history,
			"catchability":   r.catchability,
			"one_over_two":   r.oneOverTwo,
			"one_over_three": r.oneOverThree,
			"two_over_three": r.twoOverThree,
			"not_converged":  r.notConverged,
		})
	}
	return app.Show(cli.Output{
		JSON:    cli.Object{"results": objects},
		Tables:  []report.Table{table},
		Figures: func(f *cli.Figures) { f.Add(report.Spreads("Simulated cod: ratios of advice", panels, app.Labels)) },
	})
}
