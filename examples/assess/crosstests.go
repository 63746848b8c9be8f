package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/stock"
	"github.com/fishref/fishref/stock/diagnostic"
)

// crossTests tests two forms of XSA against each one's fit, and against the assessment in
// the files if they have one. A test that cannot be made gets a note, and the rest go on.
func crossTests(ctx context.Context, app *cli.App, s stock.Stock, o settings) ([]diagnostic.Result, error) {
	own := diagnostic.XSA{Name: "XSA", Options: o.bootstrap.XSA}
	rival := own
	rival.Options.ShrinkSE = cmp.Or(o.rivalSE, defaultRivalSE)
	rival.Name = fmt.Sprintf("XSA (shrinkage SE %g)", rival.Options.ShrinkSE)
	methods := []diagnostic.XSA{own, rival}
	if rival.Options.ShrinkSE == own.Options.ShrinkSE {
		app.LeaveOut("there is no rival XSA, as -rival-shrink-se is the same as -shrink-se")
		methods = methods[:1]
	}

	var truths []diagnostic.Fit
	for _, m := range methods {
		fit, err := m.Fit(ctx, s)
		if errors.Is(err, fishref.ErrNotConverged) {
			app.LeaveOut("%s is not taken as a truth: %v", m.Name, err)
			continue
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %w", m.Name, err)
		}
		truths = append(truths, fit)
	}
	const ofFiles = "the files"
	if !s.N.IsZero() && !s.F.IsZero() {
		truths = append(truths, diagnostic.Fit{Name: ofFiles, N: s.N, F: s.F})
	}

	o.tests.Replicates = app.Replicates
	o.tests.Seed = app.Seed
	o.tests.Workers = app.Workers
	o.tests.Progress = app.Progress
	var tests []diagnostic.Result
	for _, truth := range truths {
		for _, m := range methods {
			test, err := diagnostic.CrossTest(ctx, s, truth, m, o.tests)
			isUnsuited := truth.Name == ofFiles && errors.Is(err, fishref.ErrInvalid)
			if isUnsuited || errors.Is(err, fishref.ErrNotConverged) {
				app.LeaveOut("%s is not tested against %s: %v", m.Name, truth.Name, err)
				continue
			}
			if err != nil {
				return nil, err
			}
			noteTest(app, test)
			tests = append(tests, test)
		}
	}
	return tests, nil
}

// noteTest names the test only in its count of failures. The other notes are about the data.
func noteTest(app *cli.App, test diagnostic.Result) {
	for _, note := range test.Notes {
		if note.Code == fishref.NoteNotConverged {
			app.NoteOn(test.Method+" against "+test.Truth, fishref.Notes{note})
		} else {
			app.Note(fishref.Notes{note})
		}
	}
}
