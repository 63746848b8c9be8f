// Perrecruit gives the reference points that need no stock-recruit curve.
package main

import (
	"context"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/perrecruit"
	"github.com/fishref/fishref/refpoints"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

func main() {
	app := cli.New("perrecruit", "Yield and spawners per recruit; by default of North Sea cod.", 1)
	app.Run(func(context.Context) error {
		s, err := app.Stock(cli.Cod)
		if err != nil {
			return err
		}
		schedule, notes, err := app.Schedule(s)
		if err != nil {
			return err
		}
		unfished, err := schedule.At(0)
		if err != nil {
			return err
		}
		// Only three of the points need the pairs, so the rest go on without them.
		pairs, pairNotes, noPairs := s.Pairs(app.Data.Pairs)
		app.Note(notes, pairNotes)
		fromPairs := func(point func(perrecruit.Schedule, srr.Data) (float64, error)) fishref.Value {
			if noPairs != nil {
				return fishref.ValueOf(0, noPairs)
			}
			return fishref.ValueOf(point(schedule, pairs))
		}

		marks := []report.Mark{
			{Name: "F0.1", Value: fishref.ValueOf(perrecruit.F01(schedule))}, {Name: "Fmax", Value: fishref.ValueOf(perrecruit.Fmax(schedule))},
			{Name: "F35%", Value: fishref.ValueOf(perrecruit.FPercentSPR(schedule, 35))}, {Name: "F40%", Value: fishref.ValueOf(perrecruit.FPercentSPR(schedule, 40))},
			{Name: "Fmed", Value: fromPairs(refpoints.Fmed)}, {Name: "Flow", Value: fromPairs(refpoints.Flow)}, {Name: "Fhigh", Value: fromPairs(refpoints.Fhigh)},
			{Name: "F30%", Value: fishref.ValueOf(perrecruit.FPercentSPR(schedule, 30))}, {Name: "SPR at F = 0", Value: fishref.Defined(unfished.SPR)},
			{Name: "Generation time", Value: fishref.ValueOf(perrecruit.GenerationTime(schedule))},
		}
		out := cli.Object{"schedule": schedule}
		for i, key := range []string{"f01", "fmax", "f35", "f40", "fmed", "flow", "fhigh", "f30", "spr0", "generation_time"} {
			out[key] = marks[i].Value
		}
		return app.Show(cli.Output{JSON: out, Tables: []report.Table{report.MarksTable("per-recruit", s.Name+": per recruit", marks)},
			Figures: func(add func(report.Figure, error)) { add(report.PerRecruit(schedule, marks[:5], app.Labels)) }})
	})
}
