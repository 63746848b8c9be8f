// Assess fits XSA and asks how far it can be trusted: its bootstrap, the retrospective
// test for large bias, and self-tests and cross-tests.
package main

import (
	"cmp"
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/examples/internal/simulated"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/diagnostic"
	"github.com/fishref/fishref/stock/xsa"
)

const (
	// mostPaths has room for the catch, and a file for each of many surveys.
	mostPaths = 20
	// defaultReplicates is below the library's, as there is a bootstrap for each peel. It divides
	// a projection's 1000, so each draw is used equally often.
	defaultReplicates = 200
	defaultRivalSE    = 0.3
)

// settings are the program's own flags.
type settings struct {
	bootstrap xsa.BootstrapOptions
	peels     int
	bias      diagnostic.LargeBiasOptions
	tests     diagnostic.Options
	rivalSE   float64
}

// results are what the program shows. Without peels, retro and bias are nil.
type results struct {
	bootstrap xsa.BootstrapResult
	retro     *xsa.RetrospectiveResult
	bias      *diagnostic.LargeBiasResult
	tests     []diagnostic.Result
}

func main() {
	const about = "XSA, its bootstrap, and tests for bias; by default on a simulated stock. Later paths add surveys."
	app := cli.New("assess", about, mostPaths)
	var o settings
	app.PointerVar(&o.bootstrap.XSA.PlateauAge, "plateau-age", "the `age` from which catchability is constant")
	app.Float64Var(&o.bootstrap.XSA.ShrinkSE, "shrink-se", 2, "the standard error of F shrinkage")
	app.IntVar(&o.bootstrap.XSA.TaperYears, "taper-years", 0, "the span of a tricubic time taper")
	app.BoolVar(&o.bootstrap.WholeYears, "whole-years", false, "bootstrap all of a survey's ages in a year together")
	app.IntVar(&o.peels, "peels", 5, "the number of retrospective assessments")
	app.Float64Var(&o.bias.Level, "level", 0.9, "the level of each peel's interval")
	app.Float64Var(&o.rivalSE, "rival-shrink-se", defaultRivalSE, "-shrink-se for the other XSA of the cross-tests")
	app.ValueVar(&o.tests.CatchSD, "catch-sd", "the log `SD` of the simulated catch (default: from the residuals)")
	app.ValueVar(&o.tests.SurveySD, "survey-sd", "the log `SD` of the simulated surveys (default: from the residuals)")
	app.IntVar(&o.tests.AgedFish, "aged-fish", 0, "simulate age compositions as samples of so many fish")
	timeSurveys := app.SurveyTimingFlag()
	app.TakeZero("peels", "taper-years", "catch-sd", "survey-sd")

	app.Run(func(ctx context.Context) error {
		s, _, err := cli.Take(app, simulated.Roundfish, func(s stock.Stock) (stock.Stock, fishref.Notes, error) {
			h := s.Summary
			notes := cli.UnusedColumns(s, h.Recruits, h.SSB, h.Fbar, h.Catch, h.Landings, h.Discards)
			s.Notes = nil
			s.Columns = nil
			return s, notes, nil
		})
		if err != nil {
			return err
		}
		if len(s.Surveys) == 0 {
			return errors.New("XSA needs a survey at age; give its file as a further path")
		}
		if err := timeSurveys(s.Surveys); err != nil {
			return err
		}

		var r results
		o.bootstrap.Replicates = cmp.Or(app.Replicates, defaultReplicates)
		o.bootstrap.Seed = app.Seed
		o.bootstrap.Workers = app.Workers
		o.bootstrap.Progress = app.Progress
		r.bootstrap, err = xsa.Bootstrap(ctx, s, o.bootstrap)
		if err != nil {
			return err
		}
		app.Note(r.bootstrap.Notes)
		if err := r.testPeels(ctx, app, s, o); err != nil {
			return err
		}
		r.tests, err = crossTests(ctx, app, s, o)
		if err != nil {
			return err
		}
		return r.show(app)
	})
}

// testPeels bootstraps each retrospective assessment, and tests it for large bias.
func (r *results) testPeels(ctx context.Context, app *cli.App, s stock.Stock, o settings) error {
	if o.peels == 0 {
		app.Unused("there are no peels", "level")
		return nil
	}
	if len(r.bootstrap.SSB) == 0 && len(r.bootstrap.F) == 0 {
		app.LeaveOut("there is no test for large bias, as it needs SSB or mean F")
		app.Unused("there is no test for large bias", "peels", "level")
		return nil
	}
	retro, err := xsa.Retrospective(ctx, s, xsa.RetrospectiveOptions{
		XSA:        o.bootstrap.XSA,
		Peels:      o.peels,
		Replicates: o.bootstrap.Replicates,
		WholeYears: o.bootstrap.WholeYears,
		Seed:       app.Seed,
		Workers:    app.Workers,
		Progress:   app.Progress,
	})
	if err != nil {
		return err
	}
	app.Note(retro.Notes)
	if len(retro.Peels) == 0 {
		app.LeaveOut("there is no test for large bias, as no peel converged")
		return nil
	}
	bias, err := diagnostic.LargeBias(retro.Reference.Stock, retro.Peels, o.bias)
	if err != nil {
		return err
	}
	app.Note(bias.Notes)
	r.retro = &retro
	r.bias = &bias
	return nil
}
