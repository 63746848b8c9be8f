package main

import (
	"context"
	"errors"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/dls/length"
	"github.com/fishref/fishref/dls/production"
	"github.com/fishref/fishref/examples/internal/cli"
)

// addIndicators sets the length-based indicators beside the advice.
func (r *results) addIndicators(app *cli.App, data length.Data, o settings) error {
	if len(data.Samples) == 0 || o.linf == 0 {
		return errors.New("-indicators needs a file of length frequencies, and -linf")
	}
	// The rules take Lc from the highest mode, so the indicators beside them do too.
	options := length.IndicatorOptions{Linf: o.linf, Lmat: o.lmat, LcFrom: length.HighestMode}
	indicators, err := length.Indicators(data, options)
	if err != nil {
		return err
	}
	indicators.Notes = data.Notes.Merge(indicators.Notes)
	app.Note(indicators.Notes)
	r.Lengths = &indicators
	return nil
}

// addProduction sets the advice of a state-space production model beside the rule's.
func (r *results) addProduction(ctx context.Context, app *cli.App, indexTiming fishref.Value) error {
	const fewestDraws = 16 // four for each of the sampler's four chains
	h := r.History
	if h.Catch.Len() == 0 || h.Index.Len() == 0 {
		return errors.New("-production needs a catch and an index")
	}
	if err := cli.CheckIndexTiming(indexTiming); err != nil {
		return err
	}
	sampler := production.StateSpaceOptions{Seed: app.Seed, Workers: app.Workers, Progress: app.Progress}
	if app.Replicates != 0 {
		sampler.Replicates = max(app.Replicates, fewestDraws)
	}
	data := production.Data{Catch: h.Catch, Indices: []production.Index{{Series: h.Index, TimeOfYear: indexTiming}}}
	posterior, err := production.StateSpace(ctx, data, sampler)
	if err != nil {
		return err
	}
	advice, err := posterior.Advise(production.AdviceOptions{})
	if err != nil {
		return err
	}
	advice.Notes = app.InFlags(advice.Notes).With(fishref.NoteAssumed,
		"the production model starts from an unfished stock; to set that and the priors, use the production program")
	app.Note(advice.Notes)
	r.Production = &advice
	r.ProductionStatus = posterior.Years
	return nil
}
