package main

import (
	"errors"
	"fmt"
	"reflect"
	"strings"

	"github.com/fishref/fishref"
	"github.com/fishref/fishref/examples/internal/cli"
	"github.com/fishref/fishref/srr"
	"github.com/fishref/fishref/stock"
)

// An extension holds the flags that extend the parametric fits.
type extension struct {
	options srr.ExtendedOptions
	// covariates are headers of columns.
	covariates   string
	covariatesAt []float64
	covariateLag int
	steepnessSD  fishref.Value
}

func (x *extension) addFlags(app *cli.App) {
	o := &x.options
	app.BoolVar(&o.AR1, "ar1", false, "estimate autocorrelation inside the likelihood; sigma is then marginal")
	cli.ChoiceVar(app, &o.Errors, "errors", "their `distribution`: lognormal (the default), normal or laplace")

	app.YearsVar(&o.Regimes.Starts, "regimes", "the spawning `years` in which a new regime starts")
	app.BoolVar(&o.Regimes.Search, "search-regime", false, "search for the start of one more regime")
	app.IntVar(&o.Regimes.Shortest, "shortest-regime", 0, "the fewest `pairs` that the search leaves (default 15%)")
	app.Func("regimes-differ", "the `parts` that differ, of level, shape and sigma (default level)", x.setParts)
	app.IntVar(&o.Regimes.At, "regime-at", 0, "a `year` of the regime to report (default: the last)")

	app.StringVar(&x.covariates, "covariates", "", "the `columns` that log recruitment also depends on, or year")
	app.NumbersVar(&x.covariatesAt, "covariates-at", 0, "their `values` for the curves (default: their medians)")
	app.IntVar(&x.covariateLag, "covariate-lag", 0, "the `years` from spawning to when they act")

	app.Float64Var(&o.Steepness.Median, "steepness", 0, "the `median` of a prior for Beverton-Holt's steepness")
	app.ValueVar(&x.steepnessSD, "steepness-sd", "its `sd` on the logit scale; 0 fixes steepness")
	app.Float64Var(&o.Steepness.SPR0, "spr0", 0, "unfished SSB per recruit for that prior, in the units of the pairs")
}

func (x *extension) setParts(text string) error {
	r := &x.options.Regimes
	r.Level, r.Shape, r.Sigma = false, false, false
	for part := range strings.SplitSeq(text, ",") {
		switch strings.TrimSpace(part) {
		case "level":
			r.Level = true
		case "shape":
			r.Shape = true
		case "sigma":
			r.Sigma = true
		default:
			return fmt.Errorf("%q is not level, shape or sigma", part)
		}
	}
	return nil
}

// resolve completes the options from the flags and the stock's columns.
func (x *extension) resolve(app *cli.App, s stock.Stock, pairs srr.Data) error {
	prior := &x.options.Steepness
	sd, hasSD := x.steepnessSD.Get()
	hasAny := hasSD || prior.Median != 0 || prior.SPR0 != 0
	hasAll := hasSD && prior.Median != 0 && prior.SPR0 != 0
	if hasAny && !hasAll {
		return errors.New("a steepness prior needs all of -steepness, -steepness-sd and -spr0")
	}
	prior.LogitSD = sd
	prior.Fixed = hasSD && sd == 0

	if x.covariates == "" {
		app.Unused("there are no -covariates", "covariates-at", "covariate-lag")
		return nil
	}
	names := strings.Split(x.covariates, ",")
	if x.covariatesAt != nil && len(x.covariatesAt) != len(names) {
		return fmt.Errorf("-covariates-at has %d values for %d covariates", len(x.covariatesAt), len(names))
	}
	for i, name := range names {
		c := srr.Covariate{Name: strings.TrimSpace(name)}
		column, err := s.Column(c.Name)
		if err != nil && strings.EqualFold(c.Name, "year") {
			column, err = trend(pairs, x.covariateLag), nil
		}
		if err != nil {
			return fmt.Errorf("-covariates: %w", err)
		}
		c.Values = column.Values
		for _, year := range column.Years {
			c.Years = append(c.Years, year-x.covariateLag)
		}
		if x.covariatesAt != nil {
			c.At = fishref.Defined(x.covariatesAt[i])
		}
		x.options.Covariates = append(x.options.Covariates, c)
	}
	return nil
}

// trend returns the years in which a covariate acts, as a column of their own.
func trend(pairs srr.Data, lag int) (column fishref.Series) {
	for i := range pairs.Len() {
		year := pairs.Year(i) + lag
		column.Years = append(column.Years, year)
		column.Values = append(column.Values, float64(year))
	}
	return column
}

// curveName leaves out the options, which the name of an extended fit has.
func curveName(m srr.ExtendedModel) string { return srr.RecordOf(m.Model).Name }

func (x *extension) hasRegimes() bool {
	return len(x.options.Regimes.Starts) > 0 || x.options.Regimes.Search
}

// apply returns the models, each with those options that it can take.
func (x *extension) apply(app *cli.App, models []srr.Model) (extended []srr.Model) {
	for _, model := range models {
		o := x.options
		if _, ok := model.(srr.BevertonHoltModel); !ok && o.Steepness.Median != 0 {
			app.LeaveOut("the steepness prior is used for the bevholt curve alone")
			o.Steepness = srr.SteepnessPrior{}
		}
		if _, ok := model.(srr.ConstantModel); ok && o.Regimes.Shape {
			app.Assume("constant recruitment has no shape, so its level differs by regime")
			o.Regimes.Level = true
			o.Regimes.Shape = false
		}
		switch {
		case reflect.ValueOf(o).IsZero():
		case isSmoother(model):
			app.LeaveOut("nsr and kernel keep independent lognormal errors, and have no regimes or covariates")
		default:
			model = srr.ExtendedModel{Model: model, Options: o}
		}
		extended = append(extended, model)
	}
	return extended
}

func isSmoother(model srr.Model) bool {
	switch model.(type) {
	case srr.NSRModel, srr.KernelModel:
		return true
	}
	return false
}
