// Index fits the model that suits a table of survey data. It smooths a yearly index
// and finds its reference point, standardises a table of tows, or runs a catch-survey
// analysis.
package main

import (
	"context"
	"errors"
	"slices"

	"github.com/fishref/fishref/dls/index"
	"github.com/fishref/fishref/examples/internal/cli"
)

// A kind is what a table holds.
type kind string

const (
	yearlyIndex kind = "index"
	towByTow    kind = "tows"
	twoStages   kind = "catch_survey"
)

// A program is the flags of the three analyses.
type program struct {
	*cli.App
	kind        kind
	arima       index.ARIMAOptions
	tows        towFlags
	catchSurvey catchSurveyFlags
	// add serves both the smoother and the lognormal model.
	add float64
}

func main() {
	p := &program{App: cli.New("index",
		"Models of a yearly index, of tows, or of a catch and two stages; by default on Gulf of Maine lobster.", 1)}
	cli.ChoiceVar(p.App, &p.kind, "table", "the `kind` of table: index, tows or catch-survey (default: by its columns)")
	p.Float64Var(&p.add, "add", 0, "add this `constant` before taking logs, so that zeros can be used")
	p.addARIMAFlags()
	p.addTowFlags()
	p.addCatchSurveyFlags()
	p.Run(p.analyse)
}

func (p *program) analyse(ctx context.Context) error {
	t, unreadable := p.readTable()
	if unreadable != nil && len(p.Paths) > 0 && isPipe(p.Paths[0]) {
		return unreadable // it cannot be read again
	}
	if p.kind == "" {
		p.kind = p.kindOf(t)
	}
	switch p.kind {
	case yearlyIndex:
		p.Unused("the table is of a yearly index", slices.Concat(onlyForTows, onlyForCatchSurvey)...)
		return p.smooth(ctx, t)
	case towByTow:
		if unreadable != nil {
			return unreadable
		}
		p.Unused("the table is of tows", slices.Concat(onlyForARIMA, onlyForCatchSurvey)...)
		return p.standardise(ctx, t)
	case twoStages:
		if unreadable != nil {
			return unreadable
		}
		p.Unused("the table is of a catch and two stages", slices.Concat(onlyForARIMA, onlyForTows)...)
		return p.analyseCatchSurvey(t)
	}
	return errors.New("-table must be index, tows or catch-survey")
}

// kindOf goes by the flags and the columns. The table is nil if the path holds none,
// and the library's own readers then look for an index.
func (p *program) kindOf(t *table) kind {
	switch {
	case p.tows.factors != "" || p.tows.covariates != "" || p.tows.effortColumn != "":
		return towByTow
	case p.catchSurvey.postRecruitsColumn != "":
		return twoStages
	case t == nil:
		return yearlyIndex
	case t.looksLikeTows():
		p.Assume("the years repeat, so each row is taken as a tow")
		return towByTow
	case t.Column(postRecruitKeys...) >= 0 && !p.Given("index-column"):
		return twoStages
	}
	return yearlyIndex
}
