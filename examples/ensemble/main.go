// Ensemble gives reference points and stock status over many assessments of one stock.
package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/risk"
	"github.com/fishref/fishref/stock"
)

// The simulated ensemble has so many members by default, and at most.
const (
	usualDraws = 100
	mostDraws  = 10_000
)

func main() {
	app := cli.New("ensemble",
		"Points and status over each iteration and assessment of the paths; by default of a simulated stock.",
		math.MaxInt)
	var o risk.EnsembleOptions
	app.NumbersVar(&o.Weights, "weights", 0,
		"`weights` in order: one for each path, which its members share, or one for each member (default: equal members)")
	cli.ChoiceVar(app, &o.Basis, "basis", "the `points` to judge by: msy (default), spr, or given for the files' own")
	app.Float64Var(&o.PercentSPR, "percent-spr", 0, "the `percentage` of unfished spawners per recruit (default 40)")
	curveOf := app.CurveFlag()

	app.Run(func(ctx context.Context) error {
		if len(app.Paths) > 0 {
			app.Unused("nothing is simulated", "replicates", "seed")
		} else if app.Replicates > mostDraws {
			return fmt.Errorf("-replicates must be at most %d", mostDraws)
		}
		draws := func() []cli.Sample {
			app.Labels.Stock = cmp.Or(app.Labels.Stock, "Simulated haddock")
			return simulated.Haddocks(cmp.Or(app.Replicates, usualDraws), app.Seed)
		}
		taken, err := cli.TakeEach(app, draws, func(e stock.Entry) (member, fishref.Notes) {
			return memberOf(app, e, curveOf, o.Basis)
		})
		if err != nil {
			return err
		}
		app.Labels.Stock = cmp.Or(app.Labels.Stock, "Ensemble")
		app.Note(notesOnMeasures(taken))
		var members []risk.Member
		for _, m := range taken {
			members = append(members, m.Member)
		}
		o.Weights, err = memberWeights(app, o.Weights, len(members))
		if err != nil {
			return err
		}
		if len(members) == 1 {
			app.Assume("there is only one member, so the intervals and chances hold no uncertainty")
		}

		o.Workers = app.Workers
		o.Progress = app.Progress
		r, err := risk.Ensemble(ctx, members, o)
		if err != nil {
			return err
		}
		app.Note(r.Notes)
		isJudged := slices.ContainsFunc(r.Members, func(m risk.MemberPoints) bool {
			return m.Weight > 0 && m.SSBRatio.IsDefined() && m.FRatio.IsDefined()
		})
		if !isJudged {
			return errors.New("no member has an SSB, an F and both of its points; the notes say why")
		}

		return app.Show(cli.Output{
			JSON: cli.Object{
				"fmsy":      r.Fmsy.Median(),
				"bmsy":      r.Bmsy.Median(),
				"msy":       r.MSY.Median(),
				"year":      r.Status.Year,
				"ssb_ratio": r.Status.SSBRatio.Median(),
				"f_ratio":   r.Status.FRatio.Median(),
				"kobe":      r.Status.Kobe,
				"details":   r,
			},
			Tables: []report.Table{intervals(app.Labels.Stock, r), quadrants(r.Status)},
			Extra:  []report.Table{byMember(r)},
			Figures: func(f *cli.Figures) {
				f.Add(report.Kobe(r, app.Labels))
				f.Add(report.EnsembleHistory(r, app.Labels))
			},
		})
	})
}

// memberOf takes what it can of an assessment. One that lacks a part is still a member.
func memberOf(
	app *cli.App, e stock.Entry, curveOf cli.CurveChoice, basis risk.StatusBasis,
) (member, fishref.Notes) {
	m := member{Member: risk.Member{Name: e.Name}}
	var notes fishref.Notes
	lacking := func(part string, err error) (member, fishref.Notes) {
		return m, notes.With(fishref.NoteLeftOut, "there is no %s: %v", part, err)
	}
	if e.Err != nil {
		return lacking("assessment", e.Err)
	}
	s := e.Stock
	history, err := s.History()
	if err != nil {
		return lacking("history", err)
	}
	m.SSB = history.SSB
	m.SSBIs = measureOfSSB(s)
	m.F = history.Fbar

	if basis == risk.AgainstGiven {
		// A file's points go with its own measures of SSB and F.
		m.FRef = s.Reported.Points.Fmsy
		m.BRef = s.Reported.Points.Bmsy
		if s.Summary.SSB.Len() > 0 {
			m.SSB = s.Summary.SSB
		}
		m.FIs = ownMeasureOfF(s)
		if s.Reported.FBasis != "" {
			m.F = s.Reported.F
			notes = notes.With(fishref.NoteAssumed,
				"F is the file's own series (%s), which goes with its points, and is not the stock's Fbar", m.FIs)
		}
		return m, notes
	}

	schedule, notes, err := app.Schedule(s)
	if err != nil {
		return lacking("schedule", err)
	}
	m.Schedule = schedule
	curve, curveNotes, err := curveOf(s)
	if err != nil {
		return lacking("curve", err)
	}
	m.Curve = curve
	if curve == nil {
		for _, recruits := range history.Recruits.Values {
			m.Recruits += recruits / float64(history.Recruits.Len())
		}
		notes = notes.With(fishref.NoteAssumed, "with no curve, recruitment is the mean of all years")
	}
	return m, notes.Merge(curveNotes)
}
