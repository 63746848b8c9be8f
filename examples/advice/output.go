package main

import (
	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/refpoints/ices"
	"github.com/fishref/fishref/report"
)

func outputOf(app *cli.App, r ices.Result) cli.Output {
	tables := []report.Table{report.PointsTable(r), report.CandidatesTable(r)}
	if r.Status != nil {
		tables = append(tables, report.StatusTable(r))
	}
	object := valuesOf(r.Points)
	object["stock"] = r.Stock
	object["type"] = r.Type
	object["points"] = r.Points
	object["candidates"] = r.Candidates
	object["evidence"] = r.Evidence
	object["shares"] = r.Shares
	object["status"] = r.Status
	object["settings"] = r.Settings
	var escapement ices.EscapementPoints
	if r.Escapement != nil {
		escapement = *r.Escapement
	}
	object["lifespan"] = r.Lifespan
	object["bescapement"] = escapement.Bescapement.Value
	object["fcap"] = escapement.Fcap.Value
	object["replicates"] = r.Replicates
	mcErrors := errorsOf(r.Points)
	mcErrors["fcap"] = errorOf(escapement.Fcap)
	object["mc_error"] = mcErrors
	return cli.Output{
		JSON:    object,
		Tables:  tables,
		Figures: func(f *cli.Figures) { f.AddAll(report.AdviceFigures(r, app.Labels)) },
	}
}

// byKey returns one thing of each point that has a key of its own.
func byKey(p ices.Points, of func(ices.Point) fishref.Value) cli.Object {
	return cli.Object{
		"blim":            of(p.Blim),
		"bpa":             of(p.Bpa),
		"flim":            of(p.Flim),
		"fpa":             of(p.Fpa),
		"fp05":            of(p.Fp05),
		"fp05_no_trigger": of(p.Fp05NoTrigger),
		"fmsy":            of(p.Fmsy),
		"fmsy_lower":      of(p.FmsyLower),
		"fmsy_upper":      of(p.FmsyUpper),
		"msy_btrigger":    of(p.MSYBtrigger),
		"f01":             of(p.F01),
		"fmax":            of(p.Fmax),
	}
}

func valuesOf(p ices.Points) cli.Object {
	return byKey(p, func(point ices.Point) fishref.Value { return point.Value })
}

func errorsOf(p ices.Points) cli.Object { return byKey(p, errorOf) }

// errorOf is zero for a point that no seed can move, and undefined where the point is.
func errorOf(p ices.Point) fishref.Value {
	if p.Value.IsDefined() && p.MCError == (fishref.Value{}) {
		return fishref.Defined(0)
	}
	return p.MCError
}

func addSensitivity(o *cli.Output, r ices.SensitivityResult, l report.Labels) {
	var rows []cli.Object
	for _, a := range r.Alternatives {
		row := valuesOf(a.Points)
		row["choice"] = a.Choice
		row["name"] = a.Name
		row["points"] = a.Points
		row["status"] = a.Status
		row["notes"] = append(fishref.Notes{}, a.Notes...)
		rows = append(rows, row)
	}
	o.JSON["sensitivity"] = rows
	o.JSON["sensitivity_effects"] = r.Effects
	o.Tables = append(o.Tables, report.SensitivityTable(r), report.EffectsTable(r))
	if notes := report.SensitivityNotesTable(r); len(notes.Rows) > 0 {
		o.Tables = append(o.Tables, notes)
	}

	others := o.Figures
	o.Figures = func(f *cli.Figures) {
		others(f)
		f.Add(report.Sensitivity(r, l))
	}
}
