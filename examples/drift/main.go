// Drift gives reference points year by year as biology and selectivity change, and dynamic B0.
package main

import (
	"cmp"
	"context"
	"fmt"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// usualWindow is that of Kovalev and Tretyak.
const usualWindow = 3

type inputs struct {
	// Spawners are of the sex that counts in SSB, in the Years and all that adjoin them.
	Years, Spawners []perrecruit.Year
	Curve           srr.Curve
	// Biology and Selectivity are the years at which each is held still.
	Biology, Selectivity fishref.Range
	// ExtraLag counts only with a curve.
	ExtraLag int
}

func main() {
	app := cli.New("drift", "Reference points year by year, and dynamic B0; by default of a simulated stock.", 1)
	app.PoolsIterations = true
	var o refpoints.YearlyOptions
	var dynamic refpoints.DynamicOptions
	var history fishref.Range
	app.IntVar(&o.Window, "window", 0, "the `years` that are averaged (default 3)")
	app.Float64Var(&o.PercentSPR, "percent-spr", 0, "the `percentage` of unfished spawners per recruit (default 40)")
	app.Float64Var(&o.Blim, "blim", 0, "the SSB whose Flim is wanted, or 0 for none")
	app.RangeVar(&history, "history", "the `years` to show; dynamic B0 still undoes earlier fishing (default: all)")
	app.ValueVar(&dynamic.PriorFishing, "prior-fishing",
		"F before the first year of the data, as a `multiple` of that year's (default 1)")
	app.TakeZero("blim")
	curveOf := app.CurveFlag()

	app.Run(func(context.Context) error {
		app.NoSimulation()
		s, in, err := cli.Take(app, simulated.Haddock, func(s stock.Stock) (inputs, fishref.Notes, error) {
			return inputsOf(app, s, history, curveOf)
		})
		if err != nil {
			return err
		}

		// The points as all things changed, and then with each cause held still.
		o.Window = cmp.Or(o.Window, min(usualWindow, len(in.Years)))
		changing, err := refpoints.ByYear(in.Years, in.Curve, o)
		if err != nil {
			return err
		}
		app.Note(changing.Notes)
		result := cli.Object{"points": changing}
		runs := []refpoints.Yearly{changing}
		hold := func(key string, biology, selectivity fishref.Range) {
			held := o
			held.HoldBiology = biology
			held.HoldSelectivity = selectivity
			run, err := refpoints.ByYear(in.Years, in.Curve, held)
			if err != nil {
				result[key] = nil
				app.LeaveOut("%s is not worked out: %v; set Years to others", key, err)
				return
			}
			result[key] = run
			runs = append(runs, run)
		}
		hold("biology_held", in.Biology, fishref.Range{})
		hold("selectivity_held", fishref.Range{}, in.Selectivity)
		if !app.Given("json") && !app.Given("out") {
			app.Unused("only -json and -out show the points with a cause held still", "years", "selectivity-years")
		}

		// Dynamic B0 needs N, so the points go on without it.
		unfished := func(key string, curve srr.Curve, extraLag int) refpoints.Dynamic {
			dynamic.ExtraLag = extraLag
			d, err := refpoints.DynamicB0(in.Spawners, curve, dynamic)
			if err != nil {
				result[key] = nil
				app.LeaveOut("%s is not worked out: %v", key, err)
				return d
			}
			d = within(d, spanOf(in.Years))
			result[key] = d
			app.Note(d.Notes)
			return d
		}
		asEstimated := unfished("dynamic_b0", nil, 0)
		var byCurve refpoints.Dynamic
		if in.Curve != nil {
			byCurve = unfished("dynamic_b0_by_curve", in.Curve, in.ExtraLag)
		}

		tables := []report.Table{pointsTable(s.Name, changing)}
		if asEstimated.B0.Len() > 0 {
			tables = append(tables, depletionTable(asEstimated, byCurve))
		}
		return app.Show(cli.Output{
			JSON:   result,
			Tables: tables,
			Figures: func(f *cli.Figures) {
				f.Add(report.Drift(runs, app.Labels))
				if asEstimated.B0.Len() > 0 {
					f.Add(report.DynamicB0(asEstimated, app.Labels))
					f.Rename("dynamic-b0", ", with recruits as estimated")
				}
				if byCurve.B0.Len() > 0 {
					f.Add(report.DynamicB0(byCurve, app.Labels))
					f.Rename("dynamic-b0-by-curve", ", with the curve's deviations kept")
				}
			},
		})
	})
}

func inputsOf(
	app *cli.App, s stock.Stock, history fishref.Range, curveOf cli.CurveChoice,
) (inputs, fishref.Notes, error) {
	o := stock.ScheduleOptions{Years: history, Fill: app.Data.Fill, Yield: app.Data.Yield}
	years, notes, err := s.Yearly(o)
	if err != nil {
		return inputs{}, nil, err
	}
	if !history.IsZero() {
		o.Years = widened(s, o, spanOf(years))
	}
	spawners, more, err := s.YearlySpawners(o)
	if err != nil {
		return inputs{}, nil, err
	}
	isFilled := func(n fishref.Note) bool { return n.Code == fishref.NoteFilled }
	notes = slices.DeleteFunc(notes, isFilled).Merge(more) // the wider years have those gaps too
	if followed := spanOf(spawners); followed.First < years[0].Year {
		notes = notes.With(fishref.NoteAssumed, "dynamic B0 undoes the fishing since %d, and is shown from %d",
			followed.First, years[0].Year)
	}
	in := inputs{Years: years, Spawners: spawners}
	in.Biology = cmp.Or(app.Data.Years, s.Until(years[len(years)-1].Year).RecentYears())
	if app.Data.Years.IsZero() && years[0].Year > in.Biology.First {
		in.Biology.First = years[0].Year
		in.Biology.Last = max(in.Biology.First, in.Biology.Last)
	}
	in.Selectivity = cmp.Or(app.Data.SelectivityYears, in.Biology)

	curve, curveNotes, err := curveOf(s)
	if err != nil {
		return in, notes.With(fishref.NoteLeftOut, "there is no curve: %v", err), nil
	}
	if curve != nil {
		in.Curve = curve
		in.ExtraLag = app.Data.Pairs.ExtraLag
	}
	return in, notes.Merge(curveNotes), nil
}

func pointsTable(name string, r refpoints.Yearly) report.Table {
	columns := []struct {
		header string
		of     func(refpoints.YearPoints) fishref.Value
	}{
		{header: "SPR at F = 0", of: func(p refpoints.YearPoints) fishref.Value { return p.SPR0 }},
		{header: "F0.1", of: func(p refpoints.YearPoints) fishref.Value { return p.F01 }},
		{header: "Fmax", of: func(p refpoints.YearPoints) fishref.Value { return p.Fmax }},
		{
			header: fmt.Sprintf("F%g%%", r.Settings.PercentSPR),
			of:     func(p refpoints.YearPoints) fishref.Value { return p.FSPR },
		},
		{header: "Fmsy", of: func(p refpoints.YearPoints) fishref.Value { return p.Fmsy }},
		{header: "Bmsy", of: func(p refpoints.YearPoints) fishref.Value { return p.Bmsy }},
		{header: "MSY", of: func(p refpoints.YearPoints) fishref.Value { return p.MSY }},
		{header: "Flim", of: func(p refpoints.YearPoints) fishref.Value { return p.Flim }},
	}
	if r.Settings.Blim == 0 {
		columns = columns[:len(columns)-1]
	}
	t := report.Table{
		Name:   "points-by-year",
		Title:  fmt.Sprintf("%s: points of the %d-year means that end in each year", name, r.Settings.Window),
		Header: []string{"Year"},
	}
	for _, c := range columns {
		t.Header = append(t.Header, c.header)
	}
	for _, p := range r.Years {
		row := report.Row(fmt.Sprint(p.Year))
		for _, c := range columns {
			row = append(row, report.Optional(c.of(p)))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

func depletionTable(asEstimated, byCurve refpoints.Dynamic) report.Table {
	t := report.Table{Name: "depletion", Title: "Dynamic B0", Header: []string{"Year", "SSB", "B0", "SSB / B0"}}
	columns := []fishref.Series{asEstimated.SSB, asEstimated.B0, asEstimated.Depletion}
	if byCurve.B0.Len() > 0 {
		t.Header = append(t.Header, "B0 by the curve", "SSB / that")
		columns = append(columns, byCurve.B0, byCurve.Depletion)
	}
	for _, year := range asEstimated.SSB.Years {
		row := report.Row(fmt.Sprint(year))
		for _, series := range columns {
			value := fishref.Undefined("there are no spawners")
			if x, ok := series.At(year); ok {
				value = fishref.Defined(x)
			}
			row = append(row, report.Optional(value))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}
