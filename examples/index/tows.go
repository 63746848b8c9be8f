package main

import (
	"context"
	"math"
	"strconv"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/internal/base/format"
	"github.com/fishref/fishref/report"
)

type towFlags struct {
	index.GLMOptions
	factors, covariates, effortColumn string
}

var onlyForTows = []string{"model", "average", "factors", "covariates", "effort-column"}

func (p *program) addTowFlags() {
	f := &p.tows
	cli.ChoiceVar(p.App, &f.Model, "model", "tows: the `model`: delta-lognormal (default), lognormal or quasi-poisson")
	cli.ChoiceVar(p.App, &f.Average, "average", "tows: the `mean` over the factors: link-mean (default) or cell-mean")
	p.StringVar(&f.factors, "factors", "", "tows: the `headers` of classes, as in area,vessel")
	p.StringVar(&f.covariates, "covariates", "",
		"tows: the `headers` of numbers, as in temperature,log(depth)^2@150 for a quadratic held at a depth of 150")
	p.StringVar(&f.effortColumn, "effort-column", "", "tows: the `header` of the effort by which each catch is divided")
}

// standardise turns tows into a yearly index.
func (p *program) standardise(ctx context.Context, t *table) error {
	p.OnlyDataFlags("the table is of tows", append(tableFlags, "catch-column", "index-column")...)
	p.NoSimulation()
	tows, err := p.readTows(t)
	if err != nil {
		return err
	}
	o := p.tows.GLMOptions
	o.Add = p.add
	r, err := index.FitGLM(ctx, tows, o)
	if err != nil {
		return err
	}
	p.Note(r.Notes)
	if len(tows.Factors) == 0 {
		p.Unused("there are no factors", "average")
	}
	means := p.deltaMeans(tows, r.Years)

	title := p.Labels.Stock + ": standardised index"
	for _, held := range r.Held {
		title += ", at " + held.Name + " " + format.Number(held.At)
	}
	tables := []report.Table{standardisedTable(title, r, means)}
	if len(r.Levels) > 0 {
		tables = append(tables, levelsTable(r))
	}
	return p.Show(cli.Output{
		JSON:    cli.Object{"index": r.Index, "delta_means": means, "details": r},
		Tables:  tables,
		Extra:   []report.Table{coefficientsTable(r)},
		Figures: func(f *cli.Figures) { f.Add(report.GLM(r, p.Labels)) },
	})
}

// A deltaMean is that of one year's tows, with no standardisation.
type deltaMean struct {
	Year int           `json:"year"`
	Mean fishref.Value `json:"mean"`
	SE   fishref.Value `json:"se"`
}

func (p *program) deltaMeans(tows index.Tows, years []index.GLMYear) (means []deltaMean) {
	for _, y := range years {
		var rates []float64
		for i, rate := range tows.CatchRates {
			if tows.Years[i] == y.Year && !math.IsNaN(rate) {
				rates = append(rates, rate)
			}
		}
		d, err := index.DeltaMean(rates)
		p.NoteOn(strconv.Itoa(y.Year), d.Notes)
		means = append(means, deltaMean{Year: y.Year, Mean: fishref.ValueOf(d.Mean, err), SE: d.SE})
	}
	return means
}

func standardisedTable(title string, r index.GLM, means []deltaMean) report.Table {
	t := report.Table{
		Name:   "index",
		Title:  title,
		Header: []string{"Year", "Tows", "Positive", "Plain mean", "Delta mean", "Index", "SE of log", "2.5%", "97.5%"},
	}
	for i, y := range r.Years {
		t.Rows = append(t.Rows, append(
			report.Row(strconv.Itoa(y.Year), float64(y.Tows), float64(y.PositiveTows), y.Nominal),
			report.Optional(means[i].Mean),
			report.Optional(y.Index),
			report.Optional(y.LogSE),
			report.Optional(y.Interval.Lower),
			report.Optional(y.Interval.Upper),
		))
	}
	return t
}

func levelsTable(r index.GLM) report.Table {
	t := report.Table{Name: "levels", Title: "Levels fitted", Header: []string{"Factor", "Level", "Tows", "Positive"}}
	for _, level := range r.Levels {
		counts := report.Row(level.Name, float64(level.Tows), float64(level.PositiveTows))
		t.Rows = append(t.Rows, append([]report.Cell{report.Word(level.Factor)}, counts...))
	}
	return t
}

func coefficientsTable(r index.GLM) report.Table {
	t := report.Table{Name: "coefficients", Title: "Coefficients", Header: []string{"Part", "Term", "Estimate", "SE"}}
	add := func(name string, part *index.Regression) {
		for _, c := range part.Coefficients {
			t.Rows = append(t.Rows, append([]report.Cell{report.Word(name)}, report.Row(c.Name, c.Estimate, c.SE)...))
		}
	}
	if r.Presence != nil {
		add("presence", r.Presence)
	}
	add("catch rate", r.CatchRate)
	return t
}
