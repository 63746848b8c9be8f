package main

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/report"
	"github.com/fishref/fishref/srr"
)

// A sampling holds the flags that ask for a posterior.
type sampling struct {
	model  string
	priors srr.Priors
}

func (s *sampling) addFlags(app *cli.App) {
	cli.ChoiceVar(app, &s.model, "mcmc", "sample the posterior of one parametric `curve`, such as ricker")
	app.Func("prior", "a lognormal prior for it, as `name=median,log-sd`; may be repeated", s.addPrior)
}

func (s *sampling) addPrior(text string) error {
	byName := map[string]*srr.Prior{
		"slope":      &s.priors.Slope,
		"recruits":   &s.priors.Recruits,
		"breakpoint": &s.priors.Breakpoint,
		"b":          &s.priors.B,
		"half-ssb":   &s.priors.HalfSSB,
		"threshold":  &s.priors.Threshold,
		"gamma":      &s.priors.Gamma,
		"sigma":      &s.priors.Sigma,
	}
	name, numbers, _ := strings.Cut(text, "=")
	prior, isKnown := byName[strings.ReplaceAll(name, "_", "-")]
	if !isKnown {
		return fmt.Errorf("%q is not one of %q", name, slices.Sorted(maps.Keys(byName)))
	}
	if *prior != nil {
		return fmt.Errorf("%s has a prior already", name)
	}
	medianText, sdText, _ := strings.Cut(numbers, ",")
	median, err := positive(medianText)
	if err != nil {
		return fmt.Errorf("the median: %w", err)
	}
	logSD, err := positive(sdText)
	if err != nil {
		return fmt.Errorf("the log sd: %w", err)
	}
	*prior = distuv.LogNormal{Mu: math.Log(median), Sigma: logSD}
	return nil
}

func positive(text string) (float64, error) {
	x, err := strconv.ParseFloat(strings.TrimSpace(text), 64)
	if err != nil || !(x > 0) || math.IsInf(x, 0) {
		return 0, fmt.Errorf("%q is not a number above zero", text)
	}
	return x, nil
}

// check refuses what cannot be sampled, before anything is fitted.
func (s *sampling) check(o srr.ExtendedOptions) error {
	curves := []string{"hockey", "ricker", "bevholt", "smooth_hockey", "shepherd", "constant"}
	switch {
	case s.model == "":
		return nil
	case !slices.Contains(curves, s.model):
		return fmt.Errorf("-mcmc is %q; it must be hockey, ricker, bevholt, smooth-hockey, shepherd or constant",
			s.model)
	case o.Regimes.Search:
		return errors.New("-mcmc cannot search for a regime; run -search-regime alone, and give its year to -regimes")
	}
	return nil
}

// run adds the posterior of the model that was named to the output.
func (s *sampling) run(ctx context.Context, app *cli.App, c comparison, out *results) error {
	chosen := slices.IndexFunc(c.fits, func(f srr.Fit[srr.Curve]) bool { return f.Model == s.model })
	posterior, err := srr.MCMC(ctx, c.pairs, c.models[chosen], srr.MCMCOptions{
		Replicates: app.Replicates,
		Priors:     s.priors,
		Seed:       app.Seed,
		Workers:    app.Workers,
		Progress:   app.Progress,
	})
	if err != nil {
		return err
	}
	app.Note(posterior.Notes)

	table := report.Table{
		Name:   "posterior",
		Title:  "Posterior of the " + s.model + " curve",
		Header: []string{"Parameter", "5%", "Median", "95%", "Effective draws", "R-hat"},
	}
	for _, p := range posterior.Parameters {
		d := p.Distribution
		table.Rows = append(table.Rows, report.Row(p.Name, d.P05, d.Median, d.P95, p.ESS, p.RHat))
	}
	out.tables = append(out.tables, table)
	out.json["posterior"] = cli.Object{"model": s.model, "parameters": posterior.Parameters}
	return nil
}
