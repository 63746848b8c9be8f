package main

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/reported"
)

func show(app *cli.App, s stock.Stock, in inputs, r results) error {
	own := cli.Object{}
	out := cli.Object{
		"stock":      s.Name,
		"curve":      in.CurveName,
		"f_basis":    in.Fishery.FBasis,
		"spawning":   spawningOf(s, in.Fishery),
		"yield":      in.Fishery.Yield,
		"spr_target": r.percent / 100,
		"fleets":     r.fleets,
		"reported":   own,
	}
	for _, p := range r.points {
		out[p.key] = p.ours
		own[p.key] = p.own
	}
	app.Note(r.notes)
	if in.CurveName == ownCurve {
		app.Note(notesOnMisses(r.points))
	}

	tables := []report.Table{pointsTable(s, in.Fishery, r.points)}
	if len(r.fleets) > 1 {
		tables = append(tables, fleetsTable(r.fleets))
	}
	return app.Show(cli.Output{
		JSON:    out,
		Tables:  tables,
		Figures: func(f *cli.Figures) { addFigure(app, f, in, r.points) },
	})
}

// spawningOf allows for a stock of one set of tables, whose maturity leaves out the males.
func spawningOf(s stock.Stock, f perrecruit.Fishery) perrecruit.Spawning {
	if s.Reported.SSBBasis == reported.FemaleBiomass {
		return perrecruit.FemaleBiomass
	}
	return f.Spawning
}

// notesOnMisses names the amounts that are not the file's own, though the curve is.
func notesOnMisses(points []point) (notes fishref.Notes) {
	const closePercent = 2
	var misses []string
	for _, p := range points {
		if gap := p.difference().Or(0); p.isAmount && math.Abs(gap) > closePercent {
			misses = append(misses, fmt.Sprintf("%s by %+.3g%%", p.name, gap))
		}
	}
	if len(misses) == 0 {
		return nil
	}
	return notes.With(fishref.NoteInconsistent, "these differ from the file's own: %s. If no other note says why, "+
		"the model may use other years, count another yield or hold a fleet fixed: see -years, -yield and -fixed",
		strings.Join(misses, ", "))
}

func pointsTable(s stock.Stock, f perrecruit.Fishery, points []point) report.Table {
	measures := fmt.Sprintf("F: %s; SSB: %s; yield: %s", f.FBasis, spawningOf(s, f), f.Yield)
	t := report.Table{
		Name:   "msy",
		Title:  s.Name + ": equilibria (" + strings.ReplaceAll(measures, "_", " ") + ")",
		Header: []string{"Quantity", "Value"},
	}
	hasOwn := slices.ContainsFunc(points, func(p point) bool { return p.own.IsDefined() })
	if hasOwn {
		t.Header = append(t.Header, "File's own", "Difference (%)")
	}
	hasReasons := slices.ContainsFunc(points, func(p point) bool { return !p.ours.IsDefined() })
	if hasReasons {
		t.Header = append(t.Header, "Reason")
	}

	for _, p := range points {
		row := []report.Cell{report.Word(p.name), report.Optional(p.ours)}
		if hasOwn {
			row = append(row, ownCells(p)...)
		}
		if hasReasons {
			row = append(row, report.Word(p.ours.Reason()))
		}
		t.Rows = append(t.Rows, row)
	}
	return t
}

// ownCells are blank where the file has no such point.
func ownCells(p point) []report.Cell {
	cells := make([]report.Cell, 2)
	if own, ok := p.own.Get(); ok {
		cells[0] = report.Number(own)
	}
	if gap, ok := p.difference().Get(); ok {
		cells[1] = report.Cell{Text: fmt.Sprintf("%+.2f", gap), Value: fishref.Defined(gap)}
	}
	return cells
}

func fleetsTable(fleets []perrecruit.FleetCatch) report.Table {
	t := report.Table{
		Name:   "fleets",
		Title:  "The fleets at MSY",
		Header: []string{"Fleet", "Apical F", "Landings", "Dead discards"},
	}
	for _, f := range fleets {
		t.Rows = append(t.Rows, report.Row(f.Name, f.ApicalF, f.Landings, f.Discards))
	}
	return t
}

// addFigure draws the equilibria up to twice the highest of Fmsy, the SPR target and F0.1.
func addFigure(app *cli.App, figures *cli.Figures, in inputs, points []point) {
	const (
		steps       = 200
		beyondMarks = 2
	)
	var marks []report.Mark
	var highest float64
	for _, p := range points {
		if slices.Contains([]string{"fmsy", "f_spr", "f01"}, p.key) {
			marks = append(marks, report.Mark{Name: p.name, Value: p.ours})
			highest = max(highest, p.ours.Or(0))
		}
	}
	var curve []refpoints.Equilibrium
	for i := range steps + 1 {
		// An F may have no equilibrium, and the line then leaves it out.
		e, err := refpoints.FisheryEquilibriumAt(in.Fishery, in.Curve, beyondMarks*highest*float64(i)/steps)
		if err == nil {
			curve = append(curve, e.Equilibrium)
		}
	}
	if len(curve) == 0 || highest == 0 {
		app.LeaveOut("there is no figure, as there are no equilibria to draw")
		return
	}
	figures.Add(report.YieldCurve(curve, marks, app.Labels))
}
