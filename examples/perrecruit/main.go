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
		app.NoSimulation()
		s, data, err := app.PairsAndSchedule(cli.Cod)
		if err != nil {
			return err
		}
		if data.NoSchedule != nil {
			return data.NoSchedule
		}
		schedule := data.Schedule
		unfished, err := schedule.At(0)
		if err != nil {
			return err
		}

		// Only three of the points need the pairs, so the rest go on without them.
		fromPairs := func(point func(perrecruit.Schedule, srr.Data) (float64, error)) fishref.Value {
			if data.NoPairs != nil {
				return fishref.ValueOf(0, data.NoPairs)
			}
			return fishref.ValueOf(point(schedule, data.Pairs))
		}

		points := cli.NewPoints()
		points.Add("f01", "F0.1", fishref.ValueOf(perrecruit.F01(schedule)))
		points.Add("fmax", "Fmax", fishref.ValueOf(perrecruit.Fmax(schedule)))
		points.Add("f35", "F35%", fishref.ValueOf(perrecruit.FPercentSPR(schedule, 35)))
		points.Add("f40", "F40%", fishref.ValueOf(perrecruit.FPercentSPR(schedule, 40)))
		points.Add("fmed", "Fmed", fromPairs(refpoints.Fmed))
		drawn := points.Marks
		points.Add("flow", "Flow", fromPairs(refpoints.Flow))
		points.Add("fhigh", "Fhigh", fromPairs(refpoints.Fhigh))
		points.Add("f30", "F30%", fishref.ValueOf(perrecruit.FPercentSPR(schedule, 30)))
		points.Add("spr0", "SPR at F = 0", fishref.Defined(unfished.SPR))
		points.Add("generation_time", "Generation time", fishref.ValueOf(perrecruit.GenerationTime(schedule)))
		points.JSON["schedule"] = schedule

		return app.Show(cli.Output{
			JSON:    points.JSON,
			Tables:  []report.Table{report.MarksTable("per-recruit", s.Name+": per recruit", points.Marks)},
			Figures: func(f *cli.Figures) { f.Add(report.PerRecruit(schedule, drawn, app.Labels)) },
		})
	})
}
