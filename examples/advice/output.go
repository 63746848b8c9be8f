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
	return cli.Output{
		JSON:    object,
		Tables:  tables,
		Figures: func(f *cli.Figures) { f.AddAll(report.AdviceFigures(r, app.Labels)) },
	}
}

func valuesOf(p ices.Points) cli.Object {
	return cli.Object{
		"blim":            p.Blim.Value,
		"bpa":             p.Bpa.Value,
		"flim":            p.Flim.Value,
		"fpa":             p.Fpa.Value,
		"fp05":            p.Fp05.Value,
		"fp05_no_trigger": p.Fp05NoTrigger.Value,
		"fmsy":            p.Fmsy.Value,
		"fmsy_lower":      p.FmsyLower.Value,
		"fmsy_upper":      p.FmsyUpper.Value,
		"msy_btrigger":    p.MSYBtrigger.Value,
		"f01":             p.F01.Value,
		"fmax":            p.Fmax.Value,
	}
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

	others := o.Figures
	o.Figures = func(f *cli.Figures) {
		others(f)
		f.Add(report.Sensitivity(r, l))
	}
}
